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

  line(from, to, style) {
    this.paint((path) => [from, to].forEach((point) => path.lineTo(point[0], point[1])), style);
  }

  text([x, y], text, { fill, size, below = 0 }) {
    const { context } = this;
    context.save();
    context.translate(x, y);
    context.scale(1 / this.scale, -1 / this.scale);
    context.font = `600 ${size}px system-ui, sans-serif`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.fillStyle = fill;
    context.fillText(text, 0, below);
    context.restore();
  }
}

/** A view that fits the field to `canvas` and calls each layer with a pen and the state. */
export function fieldView(canvas, layers) {
  const context = canvas.getContext("2d");
  return (state) => {
    const { length, width, border } = state.field;
    const [across, down] = [canvas.clientWidth, canvas.clientHeight];
    const pixels = [across, down].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
    const scale = Math.min(across / (length + 2 * border), down / (width + 2 * border));
    const zoom = scale * devicePixelRatio;
    context.resetTransform();
    context.clearRect(0, 0, ...pixels);
    context.setTransform(zoom, 0, 0, -zoom, pixels[0] / 2, pixels[1] / 2);
    const pen = new Pen(context, scale);
    for (const layer of layers) layer(pen, state);
  };
}
