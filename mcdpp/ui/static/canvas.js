// The canvas as a Streamlit component. Streamlit merges quick events, so actions are numbered and sent again
// until the server acknowledges them.

import { onceRemoved, scaled } from "./dom.js";
import { loadScript } from "./libraries.js";
import { previewed } from "./preview.js";
import { TOOLS } from "./tools.js";
import { Viewer } from "./viewer.js";

await loadScript("vis-network.js");

const mounted = new WeakMap();

export default function render({ parentElement, data, setStateValue }) {
  if (!parentElement.isConnected) return undefined;
  if (!mounted.has(parentElement)) mounted.set(parentElement, new Canvas(parentElement));
  const canvas = mounted.get(parentElement);
  canvas.receive(data, setStateValue);
  return onceRemoved(parentElement, () => mounted.delete(parentElement) && canvas.viewer.destroy());
}

class Canvas {
  sender = Math.random().toString(36).slice(2);
  sent = 0;
  pending = [];

  constructor(parent) {
    this.viewer = new Viewer(parent);
  }

  receive(data, setStateValue) {
    const { viewer, data: before } = this;
    Object.assign(this, { data, setStateValue });
    const acknowledged = data.acknowledged[this.sender] ?? 0;
    this.pending = data.token === before?.token ? this.pending.filter(({ n }) => n > acknowledged) : [];
    if (data.network !== before?.network) this.network = JSON.parse(data.network);
    viewer.root.style.setProperty("--reserved", scaled(data.reserved));
    if (data.scene.tool !== before?.scene.tool) {
      viewer.mark(null);
      viewer.toolbar.replaceChildren();
      viewer.hint.textContent = "";
      viewer.tool = TOOLS[data.scene.tool](viewer, (action) => this.send(action));
    }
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
