// Between a node's own coordinates and vis-network's, which are whole numbers with y growing downwards.

// vis-network zooms in to 10 pixels a unit, which is then about 11 cm a pixel.
const PER_DEGREE = 100000;
export const MAX_SCALE = 10;
const METRES_A_DEGREE = 111320;
const RADIAN = 180 / Math.PI;
const MAX_LATITUDE = 85;

const rounded = (value, digits) => Number(value.toFixed(Math.min(Math.max(digits, 0), 20)));

/** The map begins at the longitude `west`, and goes once around the world. */
const mercatorFrom = (west) => ({
  west,
  turn: 360 * PER_DEGREE,
  toWorld(lon, lat) {
    const angle = Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, lat)) / RADIAN;
    const turns = lon < west ? 1 : lon > west + 360 ? -1 : 0;
    return { x: (lon + 360 * turns) * PER_DEGREE, y: -Math.asinh(Math.tan(angle)) * RADIAN * PER_DEGREE };
  },
  /** As precise as a click at this `scale` can be. */
  fromWorld({ x, y }, scale) {
    const digits = Math.max(4, Math.ceil(Math.log10(scale * PER_DEGREE)));
    const lon = Math.max(west, Math.min(west + 360, x / PER_DEGREE));
    return {
      x: rounded(lon > 180 ? lon - 360 : lon, digits),
      y: rounded(Math.atan(Math.sinh(-y / PER_DEGREE / RADIAN)) * RADIAN, digits),
    };
  },
  /** The metres of one unit. */
  metresAt: ({ y }) => METRES_A_DEGREE / PER_DEGREE / Math.cosh(y / PER_DEGREE / RADIAN),
  home: [{ x: -8, y: 40 }, { x: 26, y: 58 }],
});

export const mercator = mercatorFrom(-180);

/** A network that leaves more than half of the world empty is never cut in two, even if it lies across the Pacific. */
export function mercatorFor(nodes) {
  const lons = Float64Array.from(nodes, ({ x }) => (x > 180 ? x - 360 : x)).sort();
  const after = lons.findIndex((lon, i) => i && lon - lons[i - 1] > 180);
  return after < 0 ? mercator : mercatorFrom((lons[after - 1] + lons[after]) / 2);
}

/** A plane scaled so that `nodes` spread over about 100,000 units. */
export function plane(nodes) {
  const { left, right, top, bottom } = boundsOf(nodes);
  const extent = nodes.length > 1 ? Math.max(right - left, bottom - top) : 0;
  const exponent = 5 - Math.round(Math.log10(extent || 1000));
  const unit = 10 ** exponent;
  return {
    toWorld: (x, y) => ({ x: x * unit, y: -y * unit }),
    fromWorld: ({ x, y }) => ({ x: rounded(x / unit, exponent - 1), y: rounded(-y / unit, exponent - 1) }),
    home: [{ x: 0, y: 0 }, { x: 600, y: 400 }],
  };
}

export function boundsOf(points) {
  const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}
