import { words } from "./dom.js";

export const COLOURS = {
  surround: "#153f2c",
  carpet: "#1b5238",
  line: "#a9c7b6",
  us: "#5cc8ff",
  them: "#f08bd2",
  ball: "#ffc233",
  ink: "#10151c",
  text: "#ffffff",
};

const located = (robots) => robots.filter((robot) => robot.pose);

export function drawTargets(pen, { robots }) {
  const style = { stroke: `${COLOURS.us}70` };
  for (const { pose, target } of located(robots).filter((robot) => robot.target)) {
    pen.line(pose, target, { ...style, dash: [0.15, 0.15] });
    pen.arc(target, 0.08, style);
  }
}

/** Opponents are hollow and ours solid, so that colour is not needed to tell them apart. */
export function drawOpponents(pen, { opponents, robot_radius: radius }) {
  for (const { position } of opponents) {
    pen.arc(position, radius, { fill: COLOURS.ink, stroke: COLOURS.them, width: 0.07 });
  }
}

export function drawRobots(pen, { robots, robot_radius: radius }) {
  const pixels = radius * pen.scale;
  for (const { id, pose, role, has_ball: hasBall } of located(robots)) {
    const front = { stroke: hasBall ? COLOURS.ball : COLOURS.text, width: 0.08 };
    pen.arc(pose, radius, { fill: COLOURS.us });
    pen.arc(pose, radius + 0.07, front, pose[2] - 0.6, pose[2] + 0.6);
    pen.text(pose, id, { fill: COLOURS.ink, size: Math.max(9, 1.4 * pixels), below: 1 });
    pen.text(pose, words(role), { fill: COLOURS.text, size: 12, below: pixels + 14 });
  }
}

export function drawBall(pen, { ball, ball_radius: radius }) {
  if (!ball) return;
  const soon = ball.position.map((value, axis) => value + 0.3 * ball.velocity[axis]);
  pen.line(ball.position, soon, { stroke: `${COLOURS.ball}90`, width: 0.05 });
  pen.arc(ball.position, Math.max(radius, 6 / pen.scale), { fill: COLOURS.ball, stroke: COLOURS.ink, width: 0.03 });
}
