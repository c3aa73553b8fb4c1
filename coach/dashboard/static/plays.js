import { byId, fill, sentence, setList, setText, words, write } from "./dom.js";

const LONGEST = 50; // steps listed for a play whose code is not at hand
// Robots repeat the end of a play for half a second, which is too short to read.
let latest = null;

function markOf(index, { step, outcome }) {
  if (index < step || outcome === "completed") return ["done", "✓"];
  if (index > step) return ["to-come", "·"];
  return outcome ? ["ended", "✕"] : ["running", "▶"];
}

function note(play, isCurrent) {
  if (!play) return "No play is on.";
  const cast = play.cast.map(({ part, robot }) => `${words(part)}: robot ${robot}`).join(", ");
  const end = play.outcome ? sentence(play.outcome) + (play.reason && `: ${play.reason}`) : isCurrent ? "Under way" : "Over";
  return `${end}. ${sentence(cast)}.`;
}

export function showPlays(state, page) {
  const { current = null, records = [] } = state?.plays ?? {};
  latest = current ?? (page.session.mode === "replay" ? null : latest);
  if (page.tab !== "plays") return;
  const count = latest ? Math.min(Math.max(latest.steps.length, latest.step + 1), LONGEST) : 0;
  const steps = Array.from({ length: count }, (_, index) => latest.steps[index] ?? `step ${index + 1}`);
  setText("play-name", latest ? sentence(words(latest.name)) : "");
  setText("play-note", note(latest, Boolean(current)));
  fill(byId("play-steps"), "li", steps, (item, text, index) => {
    const [kind, mark] = markOf(index, latest);
    item.className = kind;
    write(item, `${mark} ${sentence(text)}`);
  });
  const lines = records.map(({ name, tried, completed }) => `${sentence(words(name))}: ${completed} of ${tried} completed`);
  setList("play-records", lines.length ? lines.sort() : ["No play has been tried yet."]);
}
