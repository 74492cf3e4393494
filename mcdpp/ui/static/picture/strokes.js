// The two marks that everything is made of, in screen pixels.

import { clipped } from "./lines.js";

const FAR = 8000;

/** Without a `width`, each line has its own. */
export function stroke(context, lines, { colour, width, dash = [], alpha = 1, cap = "round" }) {
  Object.assign(context, { strokeStyle: colour, globalAlpha: alpha, lineCap: cap });
  // One stroke a line is many times faster than one path of thousands.
  for (const line of lines) {
    const thickness = (context.lineWidth = width ?? line.width);
    if (dash.length) context.setLineDash(dash.map((length) => length * Math.max(thickness, 1)));
    context.beginPath();
    // Close up, a course runs for millions of pixels, and each dash out of sight would cost time.
    const isLong = dash.length && line.course.some(({ x, y }) => Math.abs(x) > FAR || Math.abs(y) > FAR);
    for (const run of isLong ? clipped(line.course, context.canvas, 20) : [line.course]) {
      context.moveTo(run[0].x, run[0].y);
      for (let i = 1; i < run.length; i++) context.lineTo(run[i].x, run[i].y);
    }
    context.stroke();
  }
  context.setLineDash([]);
  context.globalAlpha = 1;
}

export function disc(context, { x, y }, radius, colour, alpha) {
  Object.assign(context, { fillStyle: colour, globalAlpha: alpha });
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
  context.globalAlpha = 1;
}
