export const distance = ([x0, y0], [x1, y1]) => Math.hypot(x1 - x0, y1 - y0);

/** Draws in the field frame: metres, +y up. Text sizes are in pixels. */
class Pen {
  constructor(context, scale) {
    this.context = context;
    this.scale = scale;
  }

  paint(trace, { fill, stroke, width = 0.04, dash = [] }) {
    const { context } = this;
    context.beginPath();
    trace(context);
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.lineWidth = width;
      context.setLineDash(dash);
      context.stroke();
    }
  }

  arc([x, y], radius, style, from = 0, to = 2 * Math.PI) {
    this.paint((path) => path.arc(x, y, Math.max(radius, 0), from, to), style);
  }

  box([x0, y0], [x1, y1], style) {
    this.paint((path) => path.rect(x0, y0, x1 - x0, y1 - y0), style);
  }

  line(points, style) {
    this.paint((path) => points.forEach(([x, y]) => path.lineTo(x, y)), style);
  }

  /** Everything within `radius` of the box between two corners. */
  around([x0, y0], [x1, y1], radius, style) {
    const [across, up] = [x1 - x0 + 2 * radius, y1 - y0 + 2 * radius];
    this.paint((path) => path.roundRect(x0 - radius, y0 - radius, across, up, Math.max(radius, 0)), style);
  }

  cross([x, y], size, style) {
    this.line([[x - size, y - size], [x + size, y + size]], style);
    this.line([[x - size, y + size], [x + size, y - size]], style);
  }

  /** The image's first row lies at the lowest y. */
  image(image, [x0, y0], [x1, y1]) {
    this.context.drawImage(image, x0, y0, x1 - x0, y1 - y0);
  }

  text([x, y], text, { fill, size, below = 0, halo }) {
    const { context } = this;
    context.save();
    context.translate(x, y);
    context.scale(1 / this.scale, -1 / this.scale);
    context.font = `600 ${size}px system-ui, sans-serif`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    if (halo) {
      Object.assign(context, { strokeStyle: halo, lineWidth: 3, lineJoin: "round" });
      context.setLineDash([]);
      context.strokeText(text, 0, below);
    }
    context.fillStyle = fill;
    context.fillText(text, 0, below);
    context.restore();
  }
}

/** Fits the field to `canvas`. `show` gives each layer that is switched on a pen. */
export function fieldView(canvas, layers) {
  const context = canvas.getContext("2d");
  let scale = 1;

  function show(state, page) {
    const { length, width, border } = state.field;
    const [across, down] = [canvas.clientWidth, canvas.clientHeight];
    const pixels = [across, down].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
    const [x, y] = [length / 2 + border, width / 2 + border];
    scale = Math.min(across / (2 * x), down / (2 * y));
    const zoom = scale * devicePixelRatio;
    context.resetTransform();
    context.clearRect(0, 0, ...pixels);
    context.setTransform(zoom, 0, 0, -zoom, pixels[0] / 2, pixels[1] / 2);
    context.save();
    context.beginPath();
    context.roundRect(-x, -y, 2 * x, 2 * y, 0.25);
    context.clip();
    const pen = new Pen(context, scale);
    for (const { name, draw } of layers) if (!page.hidden.has(name)) draw(pen, state, page);
    context.restore();
  }

  const pointAt = ({ offsetX, offsetY }) => [
    (offsetX - canvas.clientWidth / 2) / scale,
    (canvas.clientHeight / 2 - offsetY) / scale,
  ];
  return { show, pointAt };
}
