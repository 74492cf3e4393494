// The two marks that everything is made of, in screen pixels.

/** Without a `width`, each line has its own. */
export function stroke(context, lines, { colour, width, dash = [], alpha = 1, cap = "round" }) {
  Object.assign(context, { strokeStyle: colour, globalAlpha: alpha, lineCap: cap });
  // One stroke a line is many times faster than one path of thousands.
  for (const line of lines) {
    const thickness = (context.lineWidth = width ?? line.width);
    if (dash.length) context.setLineDash(dash.map((length) => length * Math.max(thickness, 1)));
    context.beginPath();
    for (const { x, y } of line.course) context.lineTo(x, y);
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
