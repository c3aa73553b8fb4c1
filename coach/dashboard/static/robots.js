import { byId, fill, millis, percent, sentence, words, writeParts } from "./dom.js";
import { page, update } from "./page.js";

const SILENT = { role: "not heard", skill: "", battery: null, cycle_time: null, loss: null, age: null, warnings: [] };

export function showRobots({ roster, robots }) {
  fill(byId("robots"), "#robot-card", roster, (card, id) => {
    const heard = robots.find((robot) => robot.id === id);
    const robot = heard ?? SILENT;
    writeParts(card, {
      number: id,
      role: sentence(words(robot.role || "no role")) + (robot.forced ? " (forced)" : ""),
      skill: words(robot.skill) + (robot.has_ball ? " · has ball" : ""),
      battery: percent(robot.battery),
      cycle: millis(robot.cycle_time, robot.cycle_time < 0.01 ? 1 : 0),
      loss: percent(robot.loss),
      age: millis(robot.age),
      flags: robot.warnings.length ? `⚠ ${robot.warnings.join(" · ")}` : "",
    });
    for (const figure of card.querySelectorAll(".figures > span")) figure.hidden = figure.lastChild.textContent === "–";
    card.title = robot.warnings.join("\n");
    card.classList.toggle("silent", !heard);
    card.ariaPressed = id === page.robot;
    card.onclick = () => update({ robot: id });
  });
}

/** The digits choose the first, second, ... robot of the list. */
export function setUpRobotKeys() {
  addEventListener("keydown", ({ key, target, ctrlKey, altKey, metaKey }) => {
    if (ctrlKey || altKey || metaKey || target.matches("[type=number], [type=password]")) return;
    const robot = /^[1-9]$/.test(key) && page.state?.roster[key - 1];
    if (robot) update({ robot });
  });
}
