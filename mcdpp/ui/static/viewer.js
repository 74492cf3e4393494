// A picture with what every canvas has: search, zoom, a tooltip, and the pointer passed on to a tool.

import { amount, element, iconButton } from "./dom.js";
import { Picture } from "./picture/picture.js";
import { legendOf } from "./picture/signs.js";

const CLICK_SLACK = 5;
const MAX_SUGGESTIONS = 8;
const PNG_WIDTH = 2400;

export class Viewer {
  /** May have `click` and `doubleClick(thing, point)`, `drag` and `drop(node, point)`, `hover(point)` and `remove()`.
   * While it `picksPlace`, a click means the place, whatever lies there. */
  tool = {};

  /** `send` takes the actions of the tools. */
  constructor(parent, send) {
    this.send = send;
    this.stage = element("div", { className: "stage", tabIndex: 0, role: "application", ariaLabel: "Network" });
    this.tooltip = element("div", { className: "tooltip", hidden: true });
    this.hint = element("div", { className: "hint" });
    this.legend = element("div", { className: "legend" });
    this.toolbar = element("div", { className: "bar top left" });
    this.inspector = element("div", { className: "inspector", hidden: true });
    const zoom = element("div", { className: "bar bottom right" }, element("div", { className: "group" },
      iconButton("plus", "Zoom in", () => this.picture.zoom(1.6)),
      iconButton("minus", "Zoom out", () => this.picture.zoom(1 / 1.6)),
      iconButton("fit", "Show the whole network", () => {
        this.picture.showsAll = true;
        this.picture.fit();
      }),
      iconButton("picture", "Save the picture as PNG", () => this.savePng(), "PNG")));
    this.root = element("div", { className: "mcdpp-canvas" },
      this.stage, this.toolbar, this.#search(), zoom, element("div", { className: "notes" }, this.legend, this.hint),
      this.inspector, this.tooltip);
    parent.append(this.root);
    this.picture = new Picture(this.stage, () => this.root.querySelectorAll(".bar > :not(.suggestions)"));
    Object.assign(this.root, { viewer: this, picture: this.picture });
    this.#listen();
  }

  destroy() {
    this.listening.abort();
    this.picture.destroy();
    this.root.remove();
  }

  show(network, scene) {
    this.picture.show(network, scene);
    this.legend.replaceChildren(...legendOf(this.picture));
  }

  /** Takes up another tool. A selected link stays so, and a selected node unless the tool would act on it. */
  use(makeTool, network) {
    const { picture } = this;
    this.toolbar.replaceChildren();
    this.inspector.hidden = true;
    this.hint.textContent = "";
    this.tool = makeTool(this, network);
    picture.gesture = picture.draftSite = null;
    if (picture.marked?.node && this.tool.hover) picture.marked = null;
  }

  select(route) {
    if (route !== (this.picture.scene.chosenRoute ?? null)) this.send({ kind: "select", route });
  }

  mark(thing) {
    this.picture.marked = thing;
    this.picture.gesture = null;
    this.tool.marked?.(thing);
    this.picture.redraw();
  }

  savePng() {
    const { vis: network, scene } = this.picture;
    const screen = network.canvas;
    this.picture.glider.end();
    // vis-network takes its resolution from this method alone.
    screen._determinePixelRatio = () => Math.max(2, PNG_WIDTH / this.stage.clientWidth);
    network.redraw();
    const href = screen.frame.canvas.toDataURL("image/png");
    delete screen._determinePixelRatio;
    network.redraw();
    element("a", { href, download: scene.pngName }).click();
  }

  #listen() {
    const { stage, picture } = this;
    this.listening = new AbortController();
    const options = { capture: true, signal: this.listening.signal };
    const pointOf = ({ clientX, clientY }) => {
      const { left, top } = stage.getBoundingClientRect();
      return { x: clientX - left, y: clientY - top };
    };
    let press = null;

    stage.addEventListener("pointerdown", (event) => {
      if (event.button || !picture.scene) return;
      stage.focus({ preventScroll: true });
      const point = pointOf(event);
      const thing = picture.thingAt(point);
      press = { point, thing, drags: Boolean(thing?.node && this.tool.drag) };
      this.tooltip.hidden = true;
      // Unless it is kept from vis-network, a drag pans the view.
      if (press.drags) event.stopPropagation();
    }, options);

    const pressedNode = () => picture.nodes.get(press.thing.node.id) ?? press.thing.node;
    window.addEventListener("pointermove", (event) => {
      if (!press) return;
      const point = pointOf(event);
      press.moved ||= Math.hypot(point.x - press.point.x, point.y - press.point.y) > CLICK_SLACK;
      if (press.moved && press.drags) this.tool.drag(pressedNode(), point);
    }, options);

    window.addEventListener("pointerup", (event) => {
      if (!press) return;
      if (!press.moved) this.#click(picture.thingAt(press.point), press.point);
      else if (press.drags) this.tool.drop(pressedNode(), pointOf(event));
      press = null;
    }, options);
    window.addEventListener("pointercancel", () => press && ((press = null), this.mark(null)), options);

    stage.addEventListener("pointermove", (event) => press || this.#hover(pointOf(event)), options);
    stage.ondblclick = (event) => this.tool.doubleClick?.(picture.thingAt(pointOf(event)), pointOf(event));
    stage.onpointerleave = () => this.#hover(null);
    stage.onkeydown = (event) => {
      const letter = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
      if (event.key === "Delete") this.tool.remove?.();
      else if (event.key === "Escape") this.#click(null, null);
      else if (letter === "z" || letter === "y") this.tool.step?.(letter === "y" || event.shiftKey ? "redo" : "undo");
      else return;
      event.preventDefault();
    };
  }

  /** With every tool, a line's number or arc selects it, and an empty place lets go. Escape has no `point`. */
  #click(thing, point) {
    const { tool } = this;
    if (point && tool.picksPlace) return tool.click(null, point);
    if (thing?.spot && !thing.spot.name) return this.picture.visit(thing.spot);
    if (thing?.line && !thing.link && !tool.takesLines) {
      this.mark(null);
      return this.select(thing.line.index);
    }
    if (!thing && !tool.keepsSelection) this.select(null);
    if (point) tool.click?.(thing, point);
    else this.mark(null);
  }

  #hover(point) {
    const { picture, tooltip } = this;
    if (!picture.scene || picture.glider.isGliding) return;
    const thing = point && !this.tool.picksPlace ? picture.thingAt(point) : null;
    const subject = (some) => some?.node ?? some?.link ?? some?.group ?? some?.spot;
    if (subject(thing) !== subject(picture.hovered) || thing?.line !== picture.hovered?.line) picture.redraw();
    picture.hovered = thing;
    this.stage.style.cursor = thing ? "pointer" : (this.tool.cursor ?? "grab");
    tooltip.hidden = !thing;
    if (point) this.tool.hover?.(point);
    if (!thing) return;
    tooltip.textContent = describe(thing);
    tooltip.style.left = `${Math.max(4, Math.min(point.x + 14, picture.view.width - tooltip.offsetWidth - 4))}px`;
    tooltip.style.top = `${Math.min(point.y + 16, picture.view.height - tooltip.offsetHeight - 4)}px`;
  }

  #search() {
    const list = element("div", { className: "suggestions" });
    const input = element("input", { type: "search", placeholder: "Find a node", ariaLabel: "Find a node" });
    const choose = (node) => {
      input.value = "";
      list.replaceChildren();
      this.picture.focus(node);
      this.mark({ node });
      this.stage.focus({ preventScroll: true });
    };
    const matches = () => {
      const wanted = folded(input.value.trim());
      const found = wanted ? [...this.picture.nodes.values()].filter(({ id }) => folded(id).includes(wanted)) : [];
      const place = ({ id }) => folded(id).indexOf(wanted);
      return found.sort((a, b) => place(a) - place(b) || a.id.length - b.id.length).slice(0, MAX_SUGGESTIONS);
    };
    input.oninput = () => {
      const buttons = matches().map((node) => element("button", { onclick: () => choose(node) }, node.id));
      const none = input.value.trim() ? [element("p", {}, "No such node")] : [];
      list.replaceChildren(...(buttons.length ? buttons : none));
    };
    input.onkeydown = (event) => {
      event.stopPropagation();
      if (event.key === "Enter") matches().slice(0, 1).forEach(choose);
    };
    return element("div", { className: "bar top right search" }, input, list);
  }
}

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function describe({ node, link, line, group, spot }) {
  const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
  const part = node ?? link;
  const cost = link?.cost === undefined ? "" : `, cost ${amount(link.cost)}`;
  return [
    node && `${node.id}\n${node.isSite ? "Site with " : ""}${counted(node.degree, "link")}`,
    group && `${group.name}\nRisk group of ${counted(group.lines.length, "link")} and ${counted(group.members.length, "node")}`,
    spot?.title,
    line?.title,
    line?.details,
    link && `Link ${link.id}: ${link.from.id} – ${link.to.id}${cost}`,
    link && (link.load?.text ?? (link.capacity && `Capacity ${link.capacity}`)),
    part?.groups && `Risk groups: ${part.groups}`,
    link?.isUnbuilt && "Still to be built",
    part?.isOut && "Out of service",
  ].filter(Boolean).join("\n");
}
