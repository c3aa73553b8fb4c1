// The part of the practice controls that breaks and mends simulated robots.
import { control } from "./api.js";
import { byId, setList, setOptions, setText } from "./dom.js";
import { page } from "./page.js";

export function setUpFaults({ fault_kinds, wheels }) {
  const kind = byId("fault-kind");
  setOptions("fault-kind", fault_kinds);
  byId("fault-wheel").max = wheels;
  kind.onchange = () => (byId("fault-wheel").parentElement.hidden = !kind.value.includes("wheel"));
  kind.onchange();
  byId("mend").onclick = () => control("fault", { robot: page.robot, kind: null });
  byId("fault").onsubmit = (event) => {
    event.preventDefault();
    const lasts = byId("fault-lasts").valueAsNumber || null;
    const wheel = (byId("fault-wheel").valueAsNumber || 1) - 1; // people count from 1, the key from 0
    control("fault", { robot: page.robot, kind: kind.value, lasts, wheel });
  };
}

export function showFaults({ controls }, { robot }) {
  byId("faults").hidden = !controls.simulated;
  for (const id of ["break", "mend"]) byId(id).disabled = robot === null;
  setText("faults-title", `Rehearse a fault${controls.faults.length ? ` (${controls.faults.length} now)` : ""}`);
  setList("active-faults", controls.faults);
}
