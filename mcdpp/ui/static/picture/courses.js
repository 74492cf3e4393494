// A drawn course, with only as many of its points as the zoom can show.

const STEPS_A_DEGREE = 1e6;
const SLACK_PIXELS = 0.4;

export class Course {
  #weights = null;
  #level = null;
  #points = null;

  /** `packed` comes from canvas/packed_courses.py. */
  constructor(packed, { toWorld, turn }) {
    const steps = unpacked(packed);
    const [xs, ys] = [new Float64Array(steps.length / 2), new Float64Array(steps.length / 2)];
    let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let i = 0; i < xs.length; i++) {
      const point = toWorld(steps[2 * i] / STEPS_A_DEGREE, steps[2 * i + 1] / STEPS_A_DEGREE);
      // At the edge of the map a course goes on, or it would streak back across the world.
      const x = (xs[i] = point.x - (i && turn * Math.round((point.x - xs[i - 1]) / turn)));
      ys[i] = point.y;
      left = Math.min(left, x), right = Math.max(right, x), top = Math.min(top, point.y), bottom = Math.max(bottom, point.y);
    }
    Object.assign(this, { xs, ys, corners: [{ x: left, y: top }, { x: right, y: bottom }] });
  }

  pointsAt(scale) {
    const level = Math.floor(Math.log2(SLACK_PIXELS / scale));
    if (level !== this.#level) {
      const [weights, least] = [(this.#weights ??= weightsOf(this.xs, this.ys)), 2 ** level];
      [this.#level, this.#points] = [level, []];
      for (let i = 0; i < weights.length; i++) if (weights[i] >= least) this.#points.push({ x: this.xs[i], y: this.ys[i] });
    }
    return this.#points;
  }
}

function unpacked(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new Int32Array(bytes.buffer);
}

/** For each point, the widest tolerance at which Douglas and Peucker's simplification keeps it. */
function weightsOf(xs, ys) {
  const weights = new Float32Array(xs.length).fill(Infinity);
  const spans = [0, xs.length - 1];
  while (spans.length) {
    const last = spans.pop(), first = spans.pop();
    if (last - first < 2) continue;
    const dx = xs[last] - xs[first], dy = ys[last] - ys[first], square = dx * dx + dy * dy || 1;
    let farthest = (first + last) >> 1, most = 0;
    for (let i = first + 1; i < last; i++) {
      const x = xs[i] - xs[first], y = ys[i] - ys[first];
      const share = Math.max(0, Math.min(1, (x * dx + y * dy) / square));
      const away = (x - share * dx) ** 2 + (y - share * dy) ** 2;
      if (away > most) farthest = i, most = away;
    }
    weights[farthest] = Math.min(Math.sqrt(most), weights[first], weights[last]);
    spans.push(first, farthest, farthest, last);
  }
  return weights;
}
