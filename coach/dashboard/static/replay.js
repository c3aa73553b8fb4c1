// The player. Each browser has its own place in the recording; the server keeps none.
import { ask } from "./api.js";
import { byId, fill, minutes, setOptions, setText } from "./dom.js";
import { eventList } from "./events.js";

const FRAME_MS = 33;
const MOST_MARKS = 400;
const SAME_TIME = 1e-6;

export function startPlayer({ duration, events }, { onState, onLost }) {
  const slider = byId("time");
  let [time, steps, shown, busy, playing] = [0, 0, null, false, null];
  let listed = [];
  const list = eventList(jump);

  /** One request at a time, and always for the newest wish. */
  async function load() {
    if (busy) return;
    busy = true;
    try {
      while (time !== shown || steps) {
        const [wish, step] = [time, Math.sign(steps)];
        steps -= step;
        const state = await ask(`moment?time=${wish}&step=${step}`);
        if (step && time === wish) time = state.time;
        shown = step ? state.time : wish;
        onState(state);
        showPosition();
      }
    } catch (error) {
      steps = 0;
      play(false);
      onLost(error);
    }
    busy = false;
  }

  function showPosition() {
    slider.value = time;
    slider.ariaValueText = minutes(time, 1);
    setText("position", `${minutes(shown, 2)} of ${minutes(duration)}`);
    byId("save-drill").href = `api/drill?time=${shown}`;
    list.follow(time, SAME_TIME);
  }

  function seek(to) {
    steps = 0;
    time = Math.max(0, Math.min(to, duration));
    load();
  }

  function play(on) {
    clearInterval(playing);
    playing = null;
    setText("play", on ? "Pause" : "Play");
    if (!on) return;
    if (time >= duration) time = 0;
    let before = performance.now();
    playing = setInterval(() => {
      const now = performance.now();
      seek(time + ((now - before) / 1000) * byId("speed").value);
      before = now;
      if (time >= duration) play(false);
    }, FRAME_MS);
  }

  function step(direction) {
    play(false);
    steps += direction;
    load();
  }

  function jump(event) {
    play(false);
    if (event) seek(event.time);
  }

  function listEvents() {
    const kind = byId("event-kind").value;
    listed = events.filter((event) => kind === "all" || event.kind === kind);
    list.show(listed);
    list.follow(time, SAME_TIME);
    const marked = listed.length > MOST_MARKS ? listed.filter((event) => event.kind === "goal") : listed;
    fill(byId("marks"), "i", marked, (mark, event) => {
      Object.assign(mark, { className: event.kind, title: event.text, onclick: () => jump(event) });
      mark.style.left = `${(100 * event.time) / duration}%`;
    });
  }

  const actions = {
    play: () => play(playing === null),
    "step-back": () => step(-1),
    "step-on": () => step(1),
    "previous-event": () => jump(listed.findLast((event) => event.time < time - SAME_TIME)),
    "next-event": () => jump(listed.find((event) => event.time > time + SAME_TIME)),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
  const keys = { " ": "play", ArrowLeft: "step-back", ArrowRight: "step-on", PageUp: "previous-event", PageDown: "next-event" };
  addEventListener("keydown", (event) => {
    const { key, target } = event;
    const taken = target !== slider && target.matches(key === " " ? "input, select, button" : "input, select");
    if (!keys[key] || taken || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (event.shiftKey && key.startsWith("Arrow")) seek(time + (key === "ArrowLeft" ? -1 : 1));
    else actions[keys[key]]();
  });
  slider.max = duration;
  slider.oninput = () => seek(slider.valueAsNumber);
  byId("event-kind").onchange = listEvents;
  setOptions("event-kind", ["all", ...new Set(events.map((event) => event.kind))]);
  listEvents();
  load();
}
