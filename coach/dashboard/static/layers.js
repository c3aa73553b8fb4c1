import { COLOURS } from "./colours.js";
import { byId, fill, words, write } from "./dom.js";
import { distance } from "./field.js";
import { page as chosen, selected, update } from "./page.js";
import { drawCarpet, drawLines } from "./pitch.js";

const STRAY = 0.4;
const ROOM_FOR_WORDS = 480; // pixels of width; on a phone, words would cover the robots and each other

const located = (robots) => robots.filter((robot) => robot.pose);
const label = { fill: COLOURS.text, halo: COLOURS.halo, size: 11 };
const shownHeat = ({ tab, heat }) => (tab === "editor" ? heat : null);

function drawHeat(pen, _, page) {
  const heat = shownHeat(page);
  if (heat) pen.image(heat.image, heat.low, heat.high);
}

function drawBestPoints(pen, _, page) {
  shownHeat(page)?.best.forEach(({ point: [x, y] }, index) => {
    const size = 10 / pen.scale;
    const diamond = [[x - size, y], [x, y + size], [x + size, y], [x, y - size], [x - size, y]];
    pen.line(diamond, { fill: COLOURS.text, stroke: COLOURS.ink });
    pen.text([x, y], "ABCDE"[index], { fill: COLOURS.ink, size: 10, below: 1 });
  });
}

function drawZones(pen) {
  const style = { fill: `${COLOURS.zone}22`, stroke: COLOURS.zone, width: 0.04, dash: [0.2, 0.12] };
  for (const { name, low, high, radius } of selected()?.detail?.zones ?? []) {
    pen.around(low, high, radius, style);
    const top = [(low[0] + high[0]) / 2, high[1] + radius];
    if (radius > 1 && innerWidth > ROOM_FOR_WORDS) pen.text(top, name, { ...label, fill: COLOURS.zone, below: -9 });
  }
}

function drawPaths(pen, { robots }, page) {
  for (const { id, pose, path, target } of located(robots).filter((robot) => robot.target)) {
    const stroke = id === page.robot ? COLOURS.text : `${COLOURS.us}b0`;
    pen.line([pose, ...path, target], { stroke, width: 0.05, dash: [0.16, 0.12] });
    pen.cross(target, 0.12, { stroke, width: 0.05 });
  }
}

/** Opponents are hollow and ours solid, so that colour is not needed to tell them apart. */
function drawOpponents(pen, { opponents, robot_radius: radius }) {
  for (const { position } of opponents) {
    pen.arc(position, radius, { fill: COLOURS.ink, stroke: COLOURS.them, width: 0.07 });
  }
}

function drawRobots(pen, { robots, robot_radius: radius }, page) {
  for (const { id, pose, has_ball: hasBall } of located(robots)) {
    const front = { stroke: hasBall ? COLOURS.ball : COLOURS.text, width: hasBall ? 0.14 : 0.08 };
    if (id === page.robot) pen.arc(pose, radius + 0.22, { fill: "#ffffff30", stroke: COLOURS.text, width: 0.03 });
    pen.arc(pose, radius, { fill: COLOURS.us, stroke: COLOURS.ink, width: 0.03 });
    pen.arc(pose, radius + 0.07, front, pose[2] - 0.6, pose[2] + 0.6);
    pen.text(pose, id, { fill: COLOURS.ink, size: Math.max(10, 1.6 * radius * pen.scale), below: 1 });
  }
}

/** Below the robot, or above it if less is in the way there. */
function drawLabels(pen, { robots, opponents, ball, robot_radius: radius, field }) {
  const [across, down, gap] = [70, 20, (radius + 0.22) * pen.scale + 14].map((pixels) => pixels / pen.scale);
  const reach = field.length / 2 + field.border - across / 2;
  const things = [...located(robots).map(({ pose }) => pose), ...[...opponents, ball].filter(Boolean).map((each) => each.position)];
  const labels = [];
  const within = (points, [x, y], width) => points.filter((at) => Math.abs(at[0] - x) < width && Math.abs(at[1] - y) < down).length;
  const crowd = (at) => within(things, at, across / 2) + 2 * within(labels, at, across);
  for (const { pose, role, skill } of located(robots)) {
    const x = Math.max(-reach, Math.min(pose[0], reach));
    const [under, over] = [[x, pose[1] - gap], [x, pose[1] + gap]];
    const at = crowd(over) < crowd(under) ? over : under;
    labels.push(at);
    pen.text(at, words(role), { ...label, below: -6 });
    pen.text(at, words(skill), { ...label, fill: "#bfe6fb", size: 10, below: 6 });
  }
}

/** Each robot's own sighting is a ring. It gets the robot's number where it strays from the rest. */
function drawSightings(pen, { robots, ball: fused, ball_radius: radius }, page) {
  for (const { id, ball } of robots.filter((robot) => robot.ball)) {
    const own = id === page.robot;
    pen.arc(ball.position, radius + 0.1, { stroke: `${COLOURS.ball}${own ? "ff" : "a0"}`, width: own ? 0.05 : 0.03 });
    if (fused && distance(ball.position, fused.position) < STRAY) continue;
    pen.text(ball.position, id, { ...label, fill: COLOURS.ball, size: 9, below: 1 });
  }
}

function drawBall(pen, { ball, ball_radius: radius }) {
  if (!ball) return;
  const soon = ball.position.map((value, axis) => value + 0.3 * ball.velocity[axis]);
  const size = Math.max(radius, 4.5 / pen.scale) * (1 + Math.min(ball.height, 2) / 2);
  pen.line([ball.position, soon], { stroke: `${COLOURS.ball}90`, width: 0.05 });
  pen.arc(ball.position, size, { fill: COLOURS.ball, stroke: COLOURS.ink, width: 0.03 });
}

/** Squares, where all that the team believes is round. */
function drawTruth(pen, { truth, robot_radius: robotRadius, ball_radius: ballRadius }) {
  if (!truth) return;
  const square = ([x, y], half, stroke) => pen.box([x - half, y - half], [x + half, y + half], { stroke, width: 0.03 });
  for (const { team, pose } of truth.robots) square(pose, robotRadius + 0.05, `${COLOURS[team]}b0`);
  for (const position of truth.obstacles) square(position, robotRadius + 0.05, `${COLOURS.them}b0`);
  if (truth.ball) square(truth.ball, ballRadius + 0.07, COLOURS.text);
}

function drawDrag(pen, _, { drag }) {
  if (!drag) return;
  pen.line([drag.from, drag.to], { stroke: COLOURS.text, width: 0.04 });
  pen.arc(drag.to, 0.2, { stroke: COLOURS.text, width: 0.06 });
}

/** From the bottom up. Those with a title can be switched off. */
export const LAYERS = [
  { draw: drawCarpet },
  { draw: drawHeat },
  { draw: drawLines },
  { draw: drawZones, name: "zones", title: "Keep-out zones" },
  { draw: drawPaths, name: "paths", title: "Paths" },
  { draw: drawOpponents },
  { draw: drawLabels, name: "labels", title: "Roles and skills" },
  { draw: drawBestPoints },
  { draw: drawRobots },
  { draw: drawSightings, name: "sightings", title: "Each robot's ball" },
  { draw: drawTruth, name: "truth", title: "Truth (squares)" },
  { draw: drawBall },
  { draw: drawDrag },
];

if (innerWidth <= ROOM_FOR_WORDS) chosen.hidden.add("labels");

export function showLayerSwitches({ truth }, { hidden }) {
  const switches = LAYERS.filter(({ name, title }) => title && (truth || name !== "truth"));
  fill(byId("layers"), "#layer", switches, ({ children: [box, text] }, { name, title }) => {
    write(text, title);
    box.checked = !hidden.has(name);
    box.onchange = () => {
      hidden[box.checked ? "delete" : "add"](name);
      update();
    };
  });
}
