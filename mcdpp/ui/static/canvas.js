// The canvas as a Streamlit component. Streamlit merges quick events, so actions are numbered and sent again
// until the server acknowledges them.

import { onceRemoved, scaled } from "./dom.js";
import { loadScript } from "./libraries.js";
import { previewed } from "./tools/preview.js";
import { TOOLS } from "./tools/tools.js";
import { Viewer } from "./viewer.js";

await loadScript("vis-network.js");

const mounted = new WeakMap();
/** The workbench's canvas outlives its page and moves into the next, with its zoom and what is selected. */
let travelling = null;

export default function render({ parentElement, data, setStateValue }) {
  if (!parentElement.isConnected) return undefined;
  const isNew = !mounted.has(parentElement);
  if (isNew) mounted.set(parentElement, canvasFor(parentElement, data.workbench));
  const canvas = mounted.get(parentElement);
  if (canvas.viewer.root.parentNode === parentElement) canvas.receive(data, setStateValue);
  if (isNew && canvas.pending.length) canvas.post();
  return onceRemoved(parentElement, () =>
    mounted.delete(parentElement) && !canvas.workbench && canvas.viewer.destroy());
}

function canvasFor(parent, workbench) {
  if (!workbench) return new Canvas(parent, null);
  if (travelling?.workbench === workbench) parent.append(travelling.viewer.root);
  else {
    travelling?.viewer.destroy();
    travelling = new Canvas(parent, workbench);
  }
  return travelling;
}

class Canvas {
  sender = Math.random().toString(36).slice(2);
  sent = 0;
  pending = [];

  constructor(parent, workbench) {
    this.viewer = new Viewer(parent, (action) => this.send(action));
    this.workbench = workbench;
  }

  receive(data, setStateValue) {
    const { viewer, data: before } = this;
    Object.assign(this, { data, setStateValue });
    const acknowledged = data.acknowledged[this.sender] ?? 0;
    this.pending = data.token === before?.token ? this.pending.filter(({ n }) => n > acknowledged) : [];
    if (data.network !== before?.network) this.network = JSON.parse(data.network);
    viewer.root.style.setProperty("--reserved", scaled(data.reserved));
    if (data.scene.tool !== before?.scene.tool) viewer.use(TOOLS[data.scene.tool], this.network);
    // A running solve sends the same picture several times a second.
    const state = JSON.stringify([data.scene, this.pending, getComputedStyle(viewer.root).color]);
    if (state !== this.state || data.network !== before.network) this.show();
    this.state = state;
  }

  send(action) {
    this.viewer.picture.followsNetwork &&= ["select", "fail"].includes(action.kind);
    this.state = null;
    this.pending.push({ ...action, n: ++this.sent });
    this.show();
    this.post();
  }

  post() {
    this.setStateValue("outbox", { token: this.data.token, sender: this.sender, actions: [...this.pending] });
  }

  show() {
    const { picture, tool, inspector, root } = this.viewer;
    const [network, scene] = previewed(this.network, this.data.scene, this.pending);
    this.viewer.show(network, scene);
    tool.update?.(scene);
    if (!inspector.matches(":focus-within")) tool.marked?.(picture.marked);
    root.ariaBusy = String(this.pending.length > 0);
    root.classList.toggle("empty", !network.nodes.length);
  }
}
