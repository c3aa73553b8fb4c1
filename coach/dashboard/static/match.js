import { byId, fill, minutes, sentence, setList, setText, words, writeParts } from "./dom.js";

const SIDES = { us: "us", them: "opponents" };
const SPELLINGS = {
  KICKOFF: "Kick-off",
  FREEKICK: "Free kick",
  GOALKICK: "Goal kick",
  THROWIN: "Throw-in",
  SUBGOAL: "Take back a goal",
  GAMEOVER: "Game over",
};

/** A referee's command or a restart, as people write it. */
export const title = (name) => SPELLINGS[name.replaceAll("_", "").toUpperCase()] ?? sentence(words(name));

function describe({ game, hold }) {
  if (game.period === "over") return "Match over";
  if (hold) return "Standing still";
  const restart = game.restart && title(game.restart) + (game.taker ? ` for ${SIDES[game.taker]}` : "");
  if (game.phase === "positioning") return sentence(restart || "positioning");
  return game.phase === "started" ? "Playing" : sentence(game.phase);
}

function mode({ controls }, session) {
  if (session.mode === "replay") return `Replay of ${session.name}`;
  if (controls.locked) return "Match: controls locked";
  return controls.simulated ? "Simulation" : "No referee box";
}

export function showScoreboard(state, { session }) {
  const { game } = state;
  setText("team", state.team);
  setText("score", `${game.our_goals} : ${game.their_goals}`);
  setText("clock", minutes(game.clock));
  setText("period", game.period === "over" ? "" : sentence(words(game.period)));
  setText("game-state", describe(state));
  setText("mode", mode(state, session));
  byId("game-state").dataset.phase = state.hold ? "stopped" : game.phase;
}

/** How the match has ended, if it has. The coach of `teamrt play` leaves after that, which is no fault. */
export function result(state) {
  if (state?.game.period !== "over" || !state.controls) return null;
  return `The match is over: ${state.team} ${state.game.our_goals}, opponents ${state.game.their_goals}.`;
}

export function showProblems(state, { trouble }) {
  const ended = result(state);
  // A team that has finished is not kept from playing; only Stop all is still worth a warning.
  const calm = ended && (trouble || (state.referee.state === "down" && !state.controls.stopped));
  setList("problems", calm ? [ended] : trouble ? [trouble] : state.problems);
  byId("banner").classList.toggle("calm", Boolean(calm));
  byId("release").hidden = Boolean(trouble) || !state.controls?.stopped;
}

function bookings({ game, yellow_cards: yellow }) {
  const counts = (title, us = 0, them = 0) => (us || them) && `${title}: us ${us}, opponents ${them}`;
  return [
    counts("Robots off", game.our_robots_off, game.their_robots_off),
    counts("Yellow cards", yellow.us, yellow.them),
    ...game.substituted.map((robot) => `Robot ${robot} must leave`),
    ...game.alive_checks.map((robot) => `Robot ${robot} must show it is alive`),
  ].filter(Boolean);
}

function describeCall({ command, team, robot }) {
  return [title(command), SIDES[team], robot && `robot ${robot}`].filter(Boolean).join(" · ");
}

/** Live, the match clock and how long ago; in a replay, the player's time. */
function showCall(row, call, { time, controls }) {
  const ago = time - call.time;
  writeParts(row, {
    when: controls ? minutes(call.clock) : minutes(call.time, 1),
    what: describeCall(call),
    ago: !controls ? "" : ago < 60 ? `${Math.floor(ago)} s ago` : `${Math.floor(ago / 60)} min ago`,
  });
}

export function showReferee(state) {
  setList("bookings", bookings(state));
  fill(byId("calls"), "#call", [...state.calls].reverse(), (row, call) => showCall(row, call, state));
}
