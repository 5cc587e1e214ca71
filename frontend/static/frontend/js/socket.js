// A websocket that comes back by itself, unless the user may no longer see what it is about.
import { ApiError, api, showProblem } from "./api.js";

const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [1000, 15_000];

// `path` names both the socket and its thing in the API, as "ships/7/" does.
export function listen(path, onMessage, { page = "", lost }) {
  let wait = FIRST_WAIT_MS;
  function open() {
    const socket = new WebSocket(`${location.origin.replace("http", "ws")}/ws/${path}?page=${encodeURIComponent(page)}`);
    socket.onmessage = ({ data }) => {
      wait = FIRST_WAIT_MS;
      onMessage(JSON.parse(data));
    };
    socket.onclose = () => setTimeout(retry, wait);
  }
  async function retry() {
    wait = Math.min(2 * wait, LONGEST_WAIT_MS);
    try {
      await api(path);
      open();
    } catch (error) {
      if (error.status < 500) showProblem(error.status === 401 ? error : new ApiError(lost));
      else setTimeout(retry, wait);
    }
  }
  open();
}
