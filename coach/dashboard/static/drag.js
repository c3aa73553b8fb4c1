import { control } from "./api.js";
import { byId } from "./dom.js";
import { distance } from "./field.js";
import { page, update } from "./page.js";

const REACH = 0.6;
const LEAST_DRAG = 0.3;

const practising = () => page.state.controls && !page.state.controls.locked;

/** The robot or ball under the pointer. A real robot is dragged only with the Practice panel open. */
function thingAt(point) {
  if (!page.state) return undefined;
  const { robots, truth, ball, controls } = page.state;
  const movable = practising() && page.tab === "practice";
  const things = robots.filter(({ pose }) => pose).map(({ id, pose }) => ({ robot: id, at: pose, movable }));
  if (practising() && controls.simulated) {
    things.push(...[truth?.ball, ball?.position].filter(Boolean).map((at) => ({ at, movable: true })));
  }
  things.sort((one, other) => distance(one.at, point) - distance(other.at, point));
  return things.find(({ at }) => distance(at, point) < REACH);
}

export function setUpDragging(canvas, pointAt) {
  let held;

  function letGo() {
    held = undefined;
    update({ drag: null });
  }

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const point = pointAt(event);
    const thing = thingAt(point);
    if (thing?.robot) update({ robot: thing.robot });
    if (!thing) [byId("point-x").value, byId("point-y").value] = point.map((value) => value.toFixed(1));
    if (thing?.movable) {
      held = { ...thing, from: point };
      canvas.setPointerCapture(event.pointerId);
    }
  };
  canvas.onpointermove = (event) => {
    const point = pointAt(event);
    const thing = held ?? thingAt(point);
    canvas.style.cursor = thing ? (thing.movable ? "grab" : "pointer") : "";
    if (held) update({ drag: { from: held.at, to: point } });
  };
  canvas.onpointerup = (event) => {
    const point = pointAt(event);
    if (held && distance(held.from, point) > LEAST_DRAG) {
      if (held.robot) control("send", { robot: held.robot, point });
      else control("ball", { point });
    }
    letGo();
  };
  canvas.onpointercancel = letGo;
  addEventListener("keydown", ({ key }) => key === "Escape" && letGo());
}
