import { control } from "./api.js";
import { byId, fill, setText, write } from "./dom.js";

// A full frame leaves out what a robot has learnt, so the last that was heard stays on show.
const latest = new Map();

export function setUpLearning() {
  byId("learnt-save").onclick = () => control("save-learnt");
}

export function showLearning(state, page) {
  if (page.session.mode === "replay") latest.clear();
  for (const { id, learnt } of state?.robots ?? []) if (learnt) latest.set(id, learnt);
  if (page.tab !== "learning") return;
  const rows = latest.get(page.robot) ?? [];
  setText("learnt-title", page.robot ? `Robot ${page.robot}` : "");
  setText("learnt-note", rows.length ? "" : "It has learnt nothing yet, or agent.learning is off.");
  byId("learnt-table").hidden = !rows.length;
  fill(byId("learnt-rows"), "tr", rows, (row, { key, unit, setting, learnt }) => {
    const name = unit ? `${key} (${unit})` : key;
    fill(row, "td", [name, setting.toFixed(3), learnt?.toFixed(3) ?? "–"], (cell, text) => write(cell, text));
  });
  byId("learnt-save").disabled = !latest.size;
}
