// Driving by hand. The page only ever renews a short lease; coach/dashboard/driving.py has the rules.
import { control } from "./api.js";
import { byId, setText, toast } from "./dom.js";
import { driveLine } from "./drive-line.js";
import { hands } from "./hands.js";
import { page, selected, update } from "./page.js";

const TICK_MS = 33;
const HICCUP_MS = 750;
const MOST_WAITING = 5;
const KICK_MS = 500;
const TURN_PER_SPEED = 2.5; // rad/s for each m/s of the slider

let input, ticker, line;
/** { robot, name, serial, time, kicks, lob, kickedAt, answeredAt }, while anything is asked of a robot. */
let session = null;
let handler = false;
let inputFor = null;
let tickedAt = 0;

const frame = () => document.querySelector("[name=frame]:checked").value;
const isOn = () => page.tab === "drive" && page.state && !document.hidden && !obstacle();

/** Why this page may not drive now. */
function obstacle() {
  const { state, session: coach, trouble, robot } = page;
  if (trouble) return "The coach is not heard.";
  if (state.controls.locked) return state.controls.locked;
  if (!coach.may_control) return "These controls need the token.";
  if (state.hold) return `The robots stand still: ${state.hold}.`;
  if (!line?.isOpen()) return "Connecting…";
  if (robot === null) return "Choose a robot.";
  return selected() ? null : `Robot ${robot} is not heard.`;
}

function begin() {
  if (session) return session;
  const name = crypto.getRandomValues(new Uint32Array(2)).join("-");
  session = { robot: page.robot, name, serial: 0, time: page.state.time, kicks: 0, lob: false, kickedAt: 0, answeredAt: Date.now() };
  return session;
}

function finish() {
  if (session) line.send({ robot: session.robot, session: session.name, end: true });
  [session, handler] = [null, false];
  showStick(null);
}

/** Whatever is still held counts for nothing until it is pressed anew. */
function interrupt() {
  input.letGo();
  finish();
}

function velocity([right, up, turn]) {
  const speed = byId("drive-speed").valueAsNumber;
  const [x, y] = frame() === "field" ? [right, up] : [up, -right];
  return [x * speed, y * speed, turn * speed * TURN_PER_SPEED];
}

function send(own, wish) {
  const { robot, name, time, lob } = own;
  // A click that could not be delivered in time must not kick later.
  const kicks = Date.now() - own.kickedAt < KICK_MS ? own.kicks : 0;
  line.send({ robot, session: name, serial: ++own.serial, time, kicks, lob, ...wish }, (answer) => {
    if (own !== session) return;
    if (answer.error) giveUp(answer.error);
    else [own.time, own.answeredAt] = [answer.time, Date.now()];
  });
}

/** The next repaint opens another. */
function hangUp() {
  interrupt();
  line?.close();
  line = null;
}

function giveUp(why) {
  interrupt();
  toast(why, true);
}

function tick() {
  const pause = Math.abs(Date.now() - tickedAt);
  tickedAt = Date.now();
  if (!isOn() || inputFor !== page.robot) {
    inputFor = page.robot;
    return interrupt();
  }
  // By the wall clock, which also runs while the computer sleeps.
  if (session && Math.abs(Date.now() - session.answeredAt) > HICCUP_MS) {
    const why =
      pause > HICCUP_MS / 2
        ? `this page stood still for ${(pause / 1000).toFixed(1)} s, as its computer is busy`
        : `the coach did not answer for ${HICCUP_MS / 1000} s, as its computer or the network is busy`;
    giveUp(`Driving was interrupted: ${why}. Let go, and press again.`);
    return hangUp();
  }
  const push = input.read();
  const kicking = session && Date.now() - session.kickedAt < KICK_MS;
  if (!push && !handler && !kicking) return finish();
  showStick(push);
  begin();
  if (line.waiting() < MOST_WAITING) send(session, { velocity: velocity(push ?? [0, 0, 0]), frame: frame(), handler });
}

function act(action) {
  if (!isOn()) return;
  if (action === "handler") handler = !handler;
  else if (Date.now() - begin().kickedAt > KICK_MS) {
    Object.assign(session, { kicks: session.kicks + 1, lob: action === "lob", kickedAt: Date.now() });
  }
}

function showStick(push) {
  const [right, up] = push ?? [0, 0];
  byId("stick").classList.toggle("held", Boolean(push));
  byId("knob").style.translate = `${100 * right}% ${-100 * up}%`;
  byId("drive-handler").ariaPressed = handler;
}

export function setUpDriving({ manual_speed: fastest }) {
  const [stick, slider] = [byId("stick"), byId("drive-speed")];
  const turners = [byId("turn-left"), byId("turn-right")];
  input = hands({ stick, turners, isOn, onChange: tick, onAction: act, onInterrupt: interrupt });
  for (const action of ["handler", "pass", "lob"]) byId(`drive-${action}`).onclick = () => act(action);
  for (const radio of document.querySelectorAll("[name=frame]")) radio.onchange = () => (interrupt(), update());
  slider.max = fastest;
  slider.oninput = () => update();
  byId("hand-back").onclick = () => {
    interrupt();
    control("role", { robot: page.robot, role: null });
  };
  // After a click the arrow keys must steer, and not go on to the next panel.
  byId("tab-drive").addEventListener("click", ({ detail }) => detail && requestAnimationFrame(() => stick.focus({ preventScroll: true })));
}

function status(robot) {
  if (!robot) return "";
  if (!robot.by_hand) return "It plays by itself. The first press takes it out of play.";
  if (robot.faults.length) return `At most a crawl, relative to the robot, and no kicks: ${robot.faults.join("; ")}.`;
  return session ? "Driving." : "It stands still until you drive it or hand it back.";
}

export function showDriving(_, { tab, robot }) {
  if ((tab === "drive") !== Boolean(ticker)) {
    ticker = tab === "drive" ? setInterval(tick, TICK_MS) : clearInterval(ticker);
    inputFor = robot;
    hangUp();
  }
  if (tab !== "drive") return;
  if (!page.trouble) line ??= driveLine(hangUp);
  const why = obstacle();
  setText("drive-title", robot === null ? "Drive" : `Drive robot ${robot}`);
  setText("drive-status", why ?? status(selected()));
  setText("drive-speed-text", `${byId("drive-speed").valueAsNumber.toFixed(1)} m/s`);
  byId("drive-status").classList.toggle("warning", Boolean(why) || selected().faults.length > 0);
  byId("drive-controls").disabled = Boolean(why);
  byId("hand-back").disabled = !selected()?.by_hand || Boolean(page.state.controls.locked);
  byId("stick").dataset.up = frame() === "field" ? "+y" : "ahead";
}
