import { addViews, page } from "./page.js";

const SILENCE_MS = 3000;
const RETRY_MS = 500;
const RENEW_MS = 1000;

let socket;
let [watched, askedAt] = [null, 0];

/** Follows the coach for good. */
export function follow(handlers) {
  connect(handlers);
  addViews(askForDetail);
}

/** A robot sends its reasons only while a page keeps asking, which a hidden page does not. */
function askForDetail() {
  const wanted = page.tab === "why" || !page.hidden.has("zones");
  const robot = wanted ? page.robot : null;
  const fresh = robot === watched && performance.now() - askedAt < RENEW_MS;
  if (fresh || socket.readyState !== WebSocket.OPEN) return;
  socket.send(JSON.stringify({ watch: robot }));
  [watched, askedAt] = [robot, performance.now()];
}

function connect(handlers) {
  socket = new WebSocket(`ws://${location.host}/api/live`);
  let watchdog = setTimeout(giveUp, SILENCE_MS);

  function giveUp() {
    clearTimeout(watchdog);
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    handlers.onLost();
    setTimeout(connect, RETRY_MS, handlers);
  }

  socket.onopen = handlers.onOpen;
  socket.onclose = giveUp;
  socket.onmessage = ({ data }) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    handlers.onState(JSON.parse(data));
  };
}
