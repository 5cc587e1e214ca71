// The slider that plays a plan on the map.
import { duration } from "../format.js";

const FRAME_MS = 320;

export class Player {
  #timer = null;

  constructor(element, onMoment) {
    Object.assign(this, { element, onMoment });
    [this.button, this.slider, this.caption] = ["button", "input", "output"].map((tag) => element.querySelector(tag));
    this.slider.addEventListener("input", () => (this.#pause(), this.#goTo(Number(this.slider.value))));
    this.button.addEventListener("click", () => (this.#timer === null ? this.#play() : this.#pause()));
  }

  // Shows the plan's end. With no timeline, the player is put away.
  load(timeline) {
    this.#pause();
    this.timeline = timeline;
    this.element.hidden = !(timeline?.length > 1);
    if (!timeline) return;
    this.slider.max = timeline.length - 1;
    this.#goTo(timeline.length - 1);
  }

  #goTo(index) {
    const [moment, last] = [this.timeline[index], this.timeline.at(-1)];
    this.slider.value = index;
    const stage = moment === last ? "Finished" : `Step ${moment.step} of ${last.step}`;
    this.caption.value = index ? `${stage} · ${duration(moment.minutes)}` : "As she lies";
    this.slider.setAttribute("aria-valuetext", this.caption.value);
    this.onMoment(moment);
  }

  #play() {
    if (this.slider.value === this.slider.max) this.#goTo(0);
    this.button.textContent = "Pause";
    this.#timer = setInterval(() => {
      this.#goTo(Number(this.slider.value) + 1);
      if (this.slider.value === this.slider.max) this.#pause();
    }, FRAME_MS);
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = null;
    this.button.textContent = "Play";
  }
}
