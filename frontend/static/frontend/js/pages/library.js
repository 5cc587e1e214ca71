import { api } from "../api.js";
import { byId, html, show } from "../dom.js";

byId("upload")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = new FormData(event.target);
  if (!form.get("hull").name) form.delete("hull");
  event.submitter.disabled = true;
  try {
    location.assign(`/ships/${(await api("ships/", "POST", form)).id}/overview/`);
  } catch (error) {
    const lines = error.problems?.map(({ place, cause }) => (place ? `${place}: ${cause}` : cause)) ?? [];
    show(byId("upload-problems"), (lines.length ? lines : [error.message]).slice(0, 12).map((line) => html("p", {}, line)));
    event.submitter.disabled = false;
  }
});
