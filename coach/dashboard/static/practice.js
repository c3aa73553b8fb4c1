import { control } from "./api.js";
import { byId, fill, sentence, setOptions, setText, words, write } from "./dom.js";
import { title } from "./match.js";
import { page, selected } from "./page.js";

const PLAY_CALLS = ["START", "STOP", "DROP_BALL"];
const TEAM_CALLS = ["KICKOFF", "FREEKICK", "GOALKICK", "THROWIN", "CORNER", "PENALTY"];

/** The robot for which the user has picked a role, and not yet forced it. */
let pickedFor = null;

const point = () => [byId("point-x").valueAsNumber, byId("point-y").valueAsNumber];

/** The coach leaves out the team and the robot where a command has none. */
function call(command) {
  control("referee", { command, team: document.querySelector("[name=side]:checked").value, robot: page.robot });
}

async function giveRole(role) {
  await control("role", { robot: page.robot, role });
  pickedFor = null;
}

/** The selector follows the robot, except while the user is choosing. */
function showRole(robot) {
  const select = byId("role");
  const role = selected()?.role ?? "";
  if (pickedFor !== robot) pickedFor = null;
  if (pickedFor !== null || (document.activeElement === select && select.dataset.robot === String(robot))) return;
  select.dataset.robot = robot;
  write(select.options[0], sentence(words(role || "no role")));
  select.value = page.session.roles.includes(role) ? role : "";
}

/** Needs nothing from the coach, so that it works before anything else does. */
export function setUpStopAll() {
  byId("stop-all").onclick = () => control("stop");
  byId("release").onclick = () => control("release");
  addEventListener("keydown", (event) => {
    const pressed = event.shiftKey && event.key.toLowerCase() === "s" && !(event.ctrlKey || event.metaKey);
    if (!pressed || event.target.id === "token" || page.session?.mode === "replay") return;
    event.preventDefault();
    if (!event.repeat) control("stop");
  });
}

export function setUpPractice({ commands, roles }) {
  for (const [id, calls] of Object.entries({ "play-calls": PLAY_CALLS, "team-calls": TEAM_CALLS })) {
    fill(byId(id), "button", calls, (button, command) => {
      write(button, title(command));
      button.onclick = () => call(command);
    });
  }
  setOptions("other-call", commands.filter((name) => ![...PLAY_CALLS, ...TEAM_CALLS].includes(name)), title);
  setOptions("role", roles);
  byId("role").prepend(Object.assign(new Option("", ""), { disabled: true, hidden: true }));
  byId("role").onchange = () => (pickedFor = page.robot);
  byId("other-call").value = "PARK";
  byId("give-call").onclick = () => call(byId("other-call").value);
  byId("force-role").onclick = () => giveRole(byId("role").value);
  byId("free-role").onclick = () => giveRole(null);
  byId("place-ball").onclick = () => byId("point").reportValidity() && control("ball", { point: point() });
  byId("point").onsubmit = (event) => {
    event.preventDefault();
    const degrees = byId("point-heading").valueAsNumber;
    control("send", { robot: page.robot, point: point(), heading: Number.isFinite(degrees) ? (degrees * Math.PI) / 180 : null });
  };
}

export function showPractice({ controls }, { robot, session }) {
  const locked = controls.locked ?? (session.may_control ? "" : "These controls need the token.");
  setText("locked", locked);
  byId("locked").hidden = !locked;
  byId("controls").disabled = Boolean(locked);
  byId("place-ball").hidden = !controls.simulated;
  showRole(robot);
  for (const id of ["free-role", "send-robot"]) byId(id).disabled = robot === null;
  byId("force-role").disabled = robot === null || !byId("role").value;
  setText("practice-robot", robot === null ? "Choose a robot" : `Robot ${robot}`);
  setText("drag-hint", `Click the field for a point, or drag a robot${controls.simulated ? " or the ball" : ""}.`);
}
