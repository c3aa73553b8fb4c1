import { sentence, setList, setRows, setText, words } from "./dom.js";

const SIDES = { us: "us", them: "opponents" };

function describe({ game, hold }) {
  if (hold) return "Standing still";
  const restart = game.restart && words(game.restart) + (game.taker ? ` for ${SIDES[game.taker]}` : "");
  if (game.phase === "positioning") return `Positioning: ${restart}`;
  if (game.phase === "started") return restart ? `Playing, after ${restart}` : "Playing";
  return sentence(game.phase);
}

export function showScoreboard(state) {
  const { game } = state;
  const seconds = Math.floor(game.clock);
  setText("team", state.team);
  setText("score", `${game.our_goals} : ${game.their_goals}`);
  setText("clock", `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`);
  setText("period", sentence(words(game.period)));
  setText("game-state", describe(state));
  document.getElementById("game-state").dataset.phase = state.hold ? "stopped" : game.phase;
}

export function showProblems({ problems }) {
  setList("problems", problems);
}

export function showRobots({ robots }) {
  const percent = (share) => (share === null ? "–" : `${Math.round(100 * share)} %`);
  setRows("robots", robots.map((r) => [r.id, words(r.role), words(r.skill), percent(r.battery)]));
}

function bookings({ game, yellow_cards: yellow }) {
  const counts = (title, us, them) => (us || them) && `${title}: us ${us}, opponents ${them}`;
  return [
    counts("Robots off", game.our_robots_off, game.their_robots_off),
    counts("Yellow cards", yellow.us, yellow.them),
    ...game.substituted.map((robot) => `Robot ${robot} must leave`),
    ...game.alive_checks.map((robot) => `Robot ${robot} must show it is alive`),
  ].filter(Boolean);
}

function describeCall({ command, team, robot }) {
  return [sentence(words(command)), SIDES[team], robot && `robot ${robot}`].filter(Boolean).join(" · ");
}

export function showReferee(state) {
  const { address, label, calls } = state.referee;
  const link = {
    none: "No referee box",
    down: `No link to ${address}`,
    waiting: `Waiting to be accepted by ${address}`,
    up: `Connected to ${address} as ${label}`,
  };
  setText("referee-link", link[state.referee.state]);
  setList("bookings", bookings(state));
  setList("calls", calls.map(describeCall).reverse());
}
