// The mu-field editor. Weights are a draft, in this browser alone, until they are sent or saved.
import { ask, control } from "./api.js";
import { heatColour } from "./colours.js";
import { byId, fill, sentence, setOptions, setText, words, write, writeParts } from "./dom.js";
import { page, update } from "./page.js";

const REFRESH_MS = 250;
const PALETTE = Array.from({ length: 256 }, (_, level) => [...heatColour(level / 255), 255]);

const drafts = new Map();
let answer = null;
let shownTerm = null;
let [asked, askedAt, busy] = ["", 0, false];

const field = () => byId("mu-field").value;
const draft = () => drafts.get(field()) ?? drafts.set(field(), {}).get(field());
const fixed = (value) => (value ?? 0).toFixed(2);
const same = (one, other) => Math.abs(one - other) < 1e-6; // the coach answers with six decimals
const terms = () => answer?.maps.slice(1) ?? [];
const weight = ({ name, sent }) => draft()[name] ?? sent;

function paint(canvas, levels, { columns, rows }) {
  if (canvas.width !== columns || canvas.height !== rows) [canvas.width, canvas.height] = [columns, rows];
  const [image, bytes] = [new ImageData(columns, rows), atob(levels)];
  for (let cell = 0; cell < bytes.length; cell++) image.data.set(PALETTE[bytes.charCodeAt(cell)], 4 * cell);
  canvas.getContext("2d").putImageData(image, 0, 0);
}

function setWeight(name, value) {
  if (!Number.isFinite(value)) return;
  draft()[name] = value;
  update();
}

function showMap(element, map, index) {
  const [number, slider] = element.querySelectorAll("input");
  const [thumbnail, image] = [element.querySelector("button"), element.querySelector("canvas")];
  const name = index ? map.name : null;
  const title = index ? sentence(words(name)) : "Total";
  paint(image, map.levels, answer);
  element.classList.toggle("total", !index);
  element.classList.toggle("changed", Boolean(index) && !same(weight(map), map.saved));
  element.title = index ? `${title}: saved as ${map.saved}` : "";
  writeParts(element, { name: title });
  thumbnail.ariaLabel = `Show ${title} on the field`;
  thumbnail.ariaPressed = name === shownTerm;
  thumbnail.onclick = () => {
    shownTerm = name;
    showAnswer();
  };
  if (name === shownTerm) {
    page.heat = { image, low: answer.low, high: answer.high, best: map.best };
    setText("lowest", `${title}: ${fixed(map.lowest)}`);
    setText("highest", fixed(map.highest));
    const points = map.best.map(({ point, value }, at) => `${"ABCDE"[at]} (${point.map((v) => v.toFixed(1)).join(", ")}) = ${fixed(value)}`);
    setText("best", points.length ? points.join("\n") : "It is the same everywhere.");
  }
  if (!index) return;
  const reach = Math.max(1, 2 * Math.abs(map.saved));
  [slider.min, slider.max] = [-reach, reach];
  for (const input of [number, slider]) {
    input.ariaLabel = `Weight of ${title}`;
    input.oninput = () => setWeight(name, input.valueAsNumber);
    if (input !== document.activeElement) input.value = weight(map);
  }
}

function showAnswer() {
  if (answer && !terms().some(({ name }) => name === shownTerm)) shownTerm = null;
  page.heat = null;
  setText("best", "");
  byId("scale").hidden = !answer;
  fill(byId("terms"), "#term", answer?.maps ?? [], showMap);
  update();
}

/** At once after a change, a few times a second as play moves on, and never two at a time. */
async function refresh(state) {
  const wish = { field: field(), robot: page.robot, weights: draft() };
  const key = JSON.stringify(wish);
  const replay = page.session.mode === "replay";
  const due = performance.now() - askedAt > REFRESH_MS && (!replay || state.time !== answer?.time);
  if (busy || (key === asked && !due)) return;
  [asked, askedAt, busy] = [key, performance.now(), true];
  try {
    answer = await ask("mu", { ...wish, time: state.time });
    setText("mu-note", answer.note);
  } catch (error) {
    if (answer?.field !== wish.field) answer = null;
    setText("mu-note", `⚠ ${error.message}`);
  }
  busy = false;
  showAnswer();
  if (replay) setTimeout(update, REFRESH_MS + 10);
}

function status({ controls }, { file }) {
  const differs = (key) => terms().some((term) => !same(weight(term), term[key]));
  if (!controls) return differs("saved") ? "Changed in this view only." : "As recorded.";
  const sent = differs("sent") ? (controls.locked ? "Sending is locked" : "Not sent") : "Sent";
  const kept = controls.has_file ? `as in ${file}` : "the defaults";
  return `${sent} · ${differs("saved") ? "not saved" : kept}`;
}

export function setUpEditor() {
  setOptions("mu-field", page.session.mu_fields);
  paint(byId("ramp"), btoa(String.fromCharCode(...PALETTE.keys())), { columns: PALETTE.length, rows: 1 });
  const act = (name) => async () => {
    await control(name, { field: field(), weights: draft() });
    asked = "";
  };
  byId("mu-field").onchange = () => update();
  byId("mu-send").onclick = act("weights");
  byId("mu-save").onclick = act("save");
  byId("mu-reset").onclick = () => {
    const changed = terms().filter(({ saved, sent }) => !same(saved, sent));
    drafts.set(field(), Object.fromEntries(changed.map(({ name, saved }) => [name, saved])));
    showAnswer();
  };
}

export function showEditor(state, { tab, robot, session }) {
  if (tab !== "editor") return;
  if (robot === null) return setText("mu-note", "Choose a robot that is heard.");
  refresh(state);
  setText("mu-robot", `for robot ${robot}`);
  setText("mu-status", answer ? status(state, session) : "");
  byId("mu-send").disabled = !answer || !session.may_control || Boolean(state.controls?.locked);
  byId("mu-save").disabled = !answer || !session.may_control;
  fill(byId("mu-robots"), "li", state.roster, (chip, id) => {
    const has = state.robots.find((each) => each.id === id)?.has_weights;
    write(chip, `${id} ${has ? "✓" : "…"}`);
    chip.title = `Robot ${id} ${has ? "has" : "does not yet have"} the weights that were sent`;
    chip.classList.toggle("has", Boolean(has));
  });
}
