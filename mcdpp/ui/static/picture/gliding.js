// A picture that is slow to paint slides under the pointer as a still, and is painted anew once it rests.

import { element } from "../dom.js";

const SLOW_MS = 14;
const REST_MS = 160;

export class Glider {
  /** How long the last frame took, in ms. */
  frameTime = 0;
  #from = null;

  constructor(picture) {
    this.picture = picture;
    this.still = element("canvas");
    this.cover = element("div", { className: "still", hidden: true }, this.still);
    picture.container.after(this.cover);
  }

  get isGliding() {
    return Boolean(this.#from);
  }

  /** Called after each move of the camera by the user. */
  follow() {
    if (!this.#from && !(this.frameTime > SLOW_MS && this.#begin())) return;
    const { vis } = this.picture;
    const [ratio, origin] = [vis.getScale() / this.#from.scale, vis.canvasToDOM({ x: 0, y: 0 })];
    const [x, y] = [origin.x - ratio * this.#from.origin.x, origin.y - ratio * this.#from.origin.y];
    this.still.style.transform = `translate(${x}px, ${y}px) scale(${ratio})`;
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.picture.redraw(), REST_MS);
  }

  end() {
    if (!this.#from) return;
    clearTimeout(this.resting);
    this.#from = null;
    this.cover.hidden = true;
    this.picture.vis.body.emitter.emit("_allowRedraw");
  }

  #begin() {
    const { vis, paintedView, theme, onMap } = this.picture;
    const { canvas } = vis.canvas.frame;
    if (!paintedView || !canvas.width) return false;
    Object.assign(this.still, { width: canvas.width, height: canvas.height }).getContext("2d").drawImage(canvas, 0, 0);
    Object.assign(this.cover, { hidden: false }).style.background = onMap && !paintedView.isLocal ? theme.sea : theme.paper;
    vis.body.emitter.emit("_blockRedraw");
    this.#from = paintedView;
    return true;
  }
}
