// Reads the keyboard, the on-screen controls and gamepads. Each moves the robot only while it is held,
// and after `letGo` only once it has been pressed anew.

const KEYS = {
  KeyW: [0, 1, 0], ArrowUp: [0, 1, 0], KeyS: [0, -1, 0], ArrowDown: [0, -1, 0],
  KeyA: [-1, 0, 0], ArrowLeft: [-1, 0, 0], KeyD: [1, 0, 0], ArrowRight: [1, 0, 0],
  KeyQ: [0, 0, 1], KeyE: [0, 0, -1],
};
const DEAD_MAN_KEY = "Space";
const ACTION_KEYS = { KeyH: "handler", KeyK: "pass", KeyL: "lob" };
// Buttons of the W3C's standard gamepad: the shoulders, and X, A and Y.
const DEAD_MAN_BUTTONS = [4, 5];
const ACTION_BUTTONS = { 2: "handler", 0: "pass", 3: "lob" };
const DEAD_ZONE = 0.15;

const beyondDeadZone = (value) => (Math.sign(value) * Math.max(Math.abs(value) - DEAD_ZONE, 0)) / (1 - DEAD_ZONE) || 0;

/** `isOn` says whether input counts, `onChange` is told of each, and `onAction` of handler, pass and lob. */
export function hands({ stick, turners, isOn, onChange, onAction, onInterrupt }) {
  const keys = new Set();
  const pointers = new Map();
  /** For each gamepad whose dead-man was seen released, the buttons that were down at the last look. */
  const gamepads = new Map();

  function onKey(event) {
    const { code, type } = event;
    // Some systems send no keyup while Meta is down.
    if (event.ctrlKey || event.metaKey || event.altKey || code === "Escape") return onInterrupt();
    const wasHeld = type === "keyup" && keys.delete(code);
    const ours = isOn() && !event.target.closest?.("header, form") && !(event.shiftKey && code === "KeyS");
    if (ours && type === "keydown" && !event.repeat) {
      if (code === DEAD_MAN_KEY || KEYS[code]) keys.add(code);
      if (ACTION_KEYS[code] && keys.has(DEAD_MAN_KEY)) onAction(ACTION_KEYS[code]);
    }
    // Space must press no button, and a held Enter must not go on kicking.
    const steering = KEYS[code] && (keys.has(DEAD_MAN_KEY) || event.target === stick);
    if (ours && (code === DEAD_MAN_KEY || steering || (event.key === "Enter" && event.repeat))) {
      event.preventDefault();
      event.stopPropagation();
    }
    if (wasHeld || (ours && !event.repeat)) onChange();
  }

  function holdable(element, push) {
    let box; // as it was at the press: a warning may move the page under a resting finger
    const lift = ({ pointerId }) => pointers.delete(pointerId) && onChange();
    element.onpointerdown = (event) => {
      if (event.button !== 0 || !isOn()) return;
      element.setPointerCapture(event.pointerId);
      box = element.getBoundingClientRect();
      pointers.set(event.pointerId, push(event, box));
      onChange();
    };
    element.onpointermove = (event) => {
      if (!(event.buttons & 1)) lift(event);
      if (pointers.has(event.pointerId)) pointers.set(event.pointerId, push(event, box));
    };
    element.onpointerup = element.onpointercancel = element.onlostpointercapture = lift;
    element.oncontextmenu = (event) => {
      event.preventDefault(); // a long press opens no menu
      event.stopPropagation();
    };
  }

  function fromGamepads() {
    const pads = [...(navigator.getGamepads?.() ?? [])].filter((pad) => pad?.connected);
    for (const index of gamepads.keys()) if (!pads.some((pad) => pad.index === index)) gamepads.delete(index);
    // Without the standard mapping, an axis may be a trigger that rests at full scale.
    return pads.filter((pad) => pad.mapping !== "" && document.hasFocus()).flatMap(({ index, buttons, axes }) => {
      const [down, before] = [buttons.map((button) => button.pressed), gamepads.get(index)];
      const held = DEAD_MAN_BUTTONS.some((button) => down[button]);
      if (!held || before) gamepads.set(index, down);
      if (!held || !before) return [];
      for (const [button, action] of Object.entries(ACTION_BUTTONS)) if (down[button] && !before[button]) onAction(action);
      return [[axes[0], -axes[1], -axes[2]].map(beyondDeadZone)];
    });
  }

  holdable(stick, ({ clientX, clientY }, { x, y, width, height }) => {
    return [(2 * (clientX - x)) / width - 1, 1 - (2 * (clientY - y)) / height, 0].map(beyondDeadZone);
  });
  turners.forEach((element, index) => holdable(element, () => [0, 0, index ? -1 : 1]));
  for (const type of ["keydown", "keyup"]) addEventListener(type, onKey, true);
  for (const type of ["blur", "pagehide", "contextmenu", "dragstart", "gamepaddisconnected"]) addEventListener(type, onInterrupt);
  for (const type of ["visibilitychange", "freeze"]) document.addEventListener(type, onInterrupt);

  return {
    /** [right, up, turn], each from -1 to 1; null while nothing is held. */
    read() {
      const typed = keys.has(DEAD_MAN_KEY) ? [...keys].map((code) => KEYS[code] ?? [0, 0, 0]) : [];
      const pushes = [...typed, ...pointers.values(), ...fromGamepads()];
      if (!pushes.length) return null;
      const [right, up, turn] = [0, 1, 2].map((axis) => pushes.reduce((sum, push) => sum + push[axis], 0));
      const length = Math.max(1, Math.hypot(right, up));
      return [right / length, up / length, Math.max(-1, Math.min(turn, 1))];
    },
    letGo() {
      for (const held of [keys, pointers, gamepads]) held.clear();
    },
  };
}
