import { COLOURS } from "./colours.js";

const STRIPES = 12;

export function drawCarpet(pen, { field }) {
  const [end, side, stripe] = [field.length / 2, field.width / 2, field.length / STRIPES];
  const corner = [end + field.border, side + field.border];
  pen.box(corner.map((value) => -value), corner, { fill: COLOURS.surround });
  pen.box([-end, -side], [end, side], { fill: COLOURS.carpet });
  for (let index = 0; index < STRIPES; index += 2) {
    pen.box([index * stripe - end, -side], [(index + 1) * stripe - end, side], { fill: "#ffffff06" });
  }
}

/** The lines and goals. The field's figures run to the outside of its lines. */
export function drawLines(pen, { field }) {
  const [end, side, inset] = [field.length / 2, field.width / 2, field.line_width / 2];
  const [x, y] = [end - inset, side - inset];
  const line = { stroke: COLOURS.line, width: field.line_width * 0.6 };
  const mark = (at) => pen.arc([at, 0], 0.075, { fill: COLOURS.line });
  pen.box([-x, -y], [x, y], line);
  pen.line([[0, -y], [0, y]], line);
  pen.arc([0, 0], field.centre_circle_radius - inset, line);
  mark(0);
  for (const sign of [-1, 1]) {
    const area = (depth, width) =>
      pen.box([sign * x, inset - width / 2], [sign * (end - depth + inset), width / 2 - inset], line);
    area(field.penalty_area_depth, field.penalty_area_width);
    area(field.goal_area_depth, field.goal_area_width);
    mark(sign * (end - field.penalty_mark));
    pen.box([sign * end, -field.goal_width / 2], [sign * (end + field.goal_depth), field.goal_width / 2], {
      stroke: sign < 0 ? COLOURS.us : COLOURS.them,
      width: 0.08,
    });
  }
  [[-x, -y], [x, -y], [x, y], [-x, y]].forEach((at, quarter) => {
    const from = (quarter * Math.PI) / 2;
    pen.arc(at, field.corner_arc_radius - 2 * inset, line, from, from + Math.PI / 2);
  });
}
