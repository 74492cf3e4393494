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

  /** A large network comes as an address, and is fetched once. */
  receive(data, setStateValue) {
    this.latest = data;
    if (data.network === this.data?.network) return this.#take(data, this.network, setStateValue);
    if (data.network.startsWith("{")) return this.#take(data, JSON.parse(data.network), setStateValue);
    if (this.fetching?.address !== data.network) {
      this.fetching = { address: data.network, network: fetch(data.network).then((response) => response.json()) };
    }
    this.viewer.root.ariaBusy = "true";
    return this.fetching.network.then((network) => this.latest === data && this.#take(data, network, setStateValue), () => {
      this.fetching = null;
      if (this.latest === data) this.viewer.hint.textContent = "The network could not be loaded. Reload the page.";
    });
  }

  #take(data, network, setStateValue) {
    const { viewer, data: before } = this;
    Object.assign(this, { data, network, setStateValue });
    const acknowledged = data.acknowledged[this.sender] ?? 0;
    this.pending = data.token === before?.token ? this.pending.filter(({ n }) => n > acknowledged) : [];
    viewer.root.style.setProperty("--reserved", scaled(data.reserved));
    if (data.scene.tool !== before?.scene.tool) viewer.use(TOOLS[data.scene.tool], this.network);
    // A running solve sends the same picture several times a second.
    const state = JSON.stringify([data.scene, this.pending, getComputedStyle(viewer.root).color]);
    if (state !== this.state || data.network !== before.network) this.show();
    this.state = state;
    viewer.root.ariaBusy = String(this.pending.length > 0);
  }

  send(action) {
    this.viewer.picture.followsNetwork &&= ["select", "fail", "cut"].includes(action.kind);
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
