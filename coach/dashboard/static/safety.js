// Why a robot is slow or stands still, its suspended skills, and the buttons that release it.
import { control } from "./api.js";
import { byId, fill, sentence, words, write } from "./dom.js";
import { page } from "./page.js";

// These hold for the whole team, and the page says so elsewhere.
const COMMON = ["referee", "hold"];
const ALARMING = ["locked", "out_of_service"];

export function showSafety({ roster, robots }) {
  roster.forEach((id, index) => {
    const robot = robots.find((each) => each.id === id);
    showOnCard(byId("robots").children[index], robot);
  });
  const waiting = page.session.mode === "replay" ? [] : robots.filter((robot) => robot.safety.releasable);
  fill(byId("releases"), "button", waiting, (button, { id }) => {
    write(button, `Release robot ${id}`);
    button.title = "Only when everybody is clear of it: it may set off at once.";
    button.onclick = () => control("release-robot", { robot: id });
  });
}

function showOnCard(card, robot) {
  const { state = "", reason = "", words: why = "" } = robot?.safety ?? {};
  const badge = card.querySelector(".safety");
  // A fault is among the card's warnings already.
  const told = COMMON.includes(reason) || robot?.faults.includes(why);
  write(badge, sentence(words(state)) + (why && !told ? `: ${why}` : ""));
  badge.dataset.level = ALARMING.includes(state) ? "alarm" : why && !COMMON.includes(reason) ? "notice" : "";
  fill(card.querySelector(".suspended"), "span", robot?.suspended ?? [], (line, { skill, error }) =>
    write(line, `Suspended ${words(skill)}${error && `: ${error}`}`),
  );
}
