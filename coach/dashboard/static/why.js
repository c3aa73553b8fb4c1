import { byId, fill, sentence, setList, setText, words, writeParts } from "./dom.js";
import { selected } from "./page.js";

const fixed = (value) => (value ?? 0).toFixed(2);

function note(robot, { session }) {
  if (!robot) return "Choose a robot that is heard.";
  if (!robot.detail) return session.mode === "replay" ? "The recording has no reasons here." : "Asking for its reasons…";
  if (robot.detail.halt) return `It stands still: ${robot.detail.halt}.`;
  if (!robot.skill) return "No skill can run, so it stands still.";
  return robot.detail.cut ? "Some reasons are left out to fit the link." : "";
}

// Recordings of 0.1.0 say "benched" for "suspended".
const NO_CONDITION = /^(finished$|suspended:|benched:|weight is 0$|its pass was|has just failed)/;
const OUTCOMES = ["running", "ready", "blocked"];
const outcomeOf = ({ skill, blocked_by: blocker }, robot) => (blocker ? "blocked" : skill === robot.skill ? "running" : "ready");

function showVerdict(element, { skill, score, parts, blocked_by: blocker, outcome }) {
  const sum = parts.reduce((total, [, value]) => total + value, 0);
  const weight = sum && Math.abs(score - sum) > 0.005 ? score / sum : 1;
  element.className = outcome;
  element.classList.toggle("brief", Boolean(blocker) && parts.length < 2);
  element.title = parts.map(([name]) => name).join(", ");
  writeParts(element, {
    name: sentence(words(skill)),
    outcome: { blocked: `✕ ${NO_CONDITION.test(blocker) ? "" : "needs: "}${blocker}`, running: "▶ running", ready: "could run" }[outcome],
    score: fixed(score),
    parts: parts.map(([name, value]) => `${name} ${fixed(value)}`).join("  +  ") + (weight === 1 ? "" : `,  × ${fixed(weight)}`),
  });
  fill(element.querySelector(".bar"), "i", parts, (piece, [name, value]) => {
    piece.style.width = `${100 * value * weight}%`;
    piece.title = name;
  });
}

export function showWhy(_, page) {
  if (page.tab !== "why") return;
  const robot = selected();
  const verdicts = (robot?.detail?.verdicts ?? []).map((each) => ({ ...each, outcome: outcomeOf(each, robot) }));
  // Blocked skills go by name, so that the one you are watching stays where it is.
  const group = ({ outcome }) => OUTCOMES.indexOf(outcome);
  const rank = ({ outcome, score }) => (outcome === "blocked" ? 0 : score);
  verdicts.sort((one, other) => group(one) - group(other) || rank(other) - rank(one) || one.skill.localeCompare(other.skill));
  setText("why-title", robot ? `Robot ${robot.id}${robot.role ? ` as ${words(robot.role)}` : ""}` : "");
  setText("why-note", note(robot, page));
  setList("vetoes", (robot?.detail?.vetoes ?? []).map((veto) => `Guard: ${veto}`));
  fill(byId("verdicts"), "#verdict", verdicts, showVerdict);
}
