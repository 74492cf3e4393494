// Which parts of the canvas are taken by labels, on a coarse grid.

export const CELL = 4;

export class Room {
  constructor({ width, height }) {
    Object.assign(this, { width, height, columns: Math.ceil(width / CELL) + 1 });
    this.taken = new Set();
  }

  isFree(box) {
    const inside = box.x >= 0 && box.y >= 0 && box.x + box.width <= this.width && box.y + box.height <= this.height;
    return inside && !this.#cells(box).some((cell) => this.taken.has(cell));
  }

  /** `air` is kept free around the box too. */
  take({ x, y, width, height }, air = 0) {
    const box = { x: x - air, y: y - air, width: width + 2 * air, height: height + 2 * air };
    for (const cell of this.#cells(box)) this.taken.add(cell);
  }

  #cells({ x, y, width, height }) {
    const cells = [];
    const right = Math.min(x + width, this.width);
    for (let row = Math.floor(y / CELL); row * CELL < y + height; row++) {
      for (let column = Math.max(0, Math.floor(x / CELL)); column * CELL < right; column++) {
        cells.push(row * this.columns + column);
      }
    }
    return cells;
  }
}
