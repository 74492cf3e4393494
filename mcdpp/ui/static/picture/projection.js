// Between a node's own coordinates and vis-network's, which are whole numbers with y growing downwards.

const PER_DEGREE = 10000;
const RADIAN = 180 / Math.PI;
const MAX_LATITUDE = 85;

const rounded = (value, digits) => Number(value.toFixed(Math.min(Math.max(digits, 0), 20)));

export const mercator = {
  toWorld(lon, lat) {
    const angle = Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, lat)) / RADIAN;
    return { x: lon * PER_DEGREE, y: -Math.asinh(Math.tan(angle)) * RADIAN * PER_DEGREE };
  },
  fromWorld: ({ x, y }) => ({
    x: rounded(Math.max(-180, Math.min(180, x / PER_DEGREE)), 4),
    y: rounded(Math.atan(Math.sinh(-y / PER_DEGREE / RADIAN)) * RADIAN, 4),
  }),
  home: [{ x: -8, y: 40 }, { x: 26, y: 58 }],
};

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
