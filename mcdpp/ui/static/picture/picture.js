// A network with its demands and routes on vis-network, the engine that pyvis bundles.
// vis-network holds the nodes and the camera. Lines are painted on its canvas by paint.js, because its own
// edges cannot follow a geometry, and shrink to nothing as the camera moves out.

import { themeAt } from "../dom.js";
import { Course } from "./courses.js";
import { framing } from "./framing.js";
import { Glider } from "./gliding.js";
import { paintLabels } from "./labels.js";
import { placeLanes } from "./lanes.js";
import { courseOf, distanceTo, fanOut } from "./lines.js";
import { overlayOf } from "./overlay.js";
import { paintBelowNodes, paintGesture, paintNode } from "./paint.js";
import { boundsOf, MAX_SCALE, mercatorFor, plane } from "./projection.js";
import { routeWidth } from "./routes.js";
import { paintSigns } from "./signs.js";
import { paintScaleBar, paintSpots, placeSpots } from "./spots.js";

const NODE_REACH = 11;
const LINE_REACH = 6;
const NEIGHBOURS = 60;
const DEMAND_SAG = 0.12;
/** In a view that is narrower, the outlines are too coarse: they would put towns into the sea. */
const LOCAL_METRES = 60000;
const VISIT_METRES = 400;

export class Picture {
  nodes = new Map();
  links = new Map();
  /** The drawn courses by their packed form, so that an edit unpacks only what is new. */
  courses = new Map();
  /** What is selected and what is under the pointer: null, or `{node}`, `{link, line}`, `{line}`, `{group}` or `{spot}`. */
  marked = null;
  hovered = null;
  gesture = null;
  /** Where a site will be once it has a name. */
  draftSite = null;
  /** Until the user moves the camera or draws, it frames what matters; `showsAll` makes that every node. */
  followsNetwork = true;
  showsAll = false;
  /** The size that the picture is framed and painted for, or null if it has changed while out of sight. */
  #shownSize = null;

  /** `controls` gives the elements that lie on top of the picture. */
  constructor(container, controls) {
    Object.assign(this, { container, controls });
    this.dataSet = new vis.DataSet();
    this.vis = new vis.Network(container, { nodes: this.dataSet }, {
      autoResize: false,
      physics: false,
      layout: { improvedLayout: false },
      interaction: { dragNodes: false, selectable: false, zoomSpeed: 1.2 },
      nodes: { shape: "custom", ctxRenderer: ({ ctx, id }) => this.#nodeRenderer(ctx, id) },
    });
    this.vis.on("beforeDrawing", (context) => this.scene && this.#beginFrame(context));
    this.vis.on("afterDrawing", (context) => this.scene && this.#endFrame(context));
    this.glider = new Glider(this);
    // vis-network tells of a drag before it moves the camera.
    for (const event of ["zoom", "dragging"]) this.vis.on(event, () => queueMicrotask(() => {
      this.followsNetwork = false;
      this.glider.follow();
    }));
    this.resizing = new ResizeObserver(() => this.#resize());
    this.resizing.observe(container);
    document.fonts.ready.then(() => this.redraw());
  }

  destroy() {
    this.resizing.disconnect();
    this.glider.end();
    this.vis.destroy();
    this.scene = null;
  }

  /** `network` has nodes and edges as pyvis lists them; `scene` is what lies on top of it. */
  show(network, scene) {
    // vis-network redraws as soon as its nodes change, and the scene before does not fit the new links.
    this.scene = null;
    const isAnother = network !== this.network && this.#setNetwork(network);
    this.#setScene(scene);
    if (isAnother) Object.assign(this, { followsNetwork: true, showsAll: false });
    if (!this.container.clientWidth) this.#shownSize = null;
    else if (this.followsNetwork) this.fit();
    this.redraw();
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => this.#paint());
  }

  fit() {
    this.#moveTo(framing(this));
    this.followsNetwork = true;
    this.#project();
  }

  zoom(factor, position = this.vis.getViewPosition()) {
    this.followsNetwork = false;
    this.#moveTo({ position, scale: Math.min(this.vis.getScale() * factor, MAX_SCALE) });
  }

  /** Whether this is a picture to look at, rather than one to edit. */
  get isView() {
    return ["view", "failures", "outages", "cuts", "gaps"].includes(this.scene.tool);
  }

  get isAboutLinks() {
    return ["network", "groups", "failures", "outages", "cuts"].includes(this.scene.tool);
  }

  /** Centres `node`, close enough for its neighbours to be told apart. */
  focus(node) {
    this.zoom(1, { ...node.world });
    this.#project();
    for (let steps = 0; this.visibleNodes.length > NEIGHBOURS && steps < 16; steps++) {
      this.zoom(1.3);
      this.#project();
    }
  }

  /** Centres `spot`, close enough to see how wide it is. */
  visit(spot) {
    const [a, b] = [spot.world[0], spot.world.at(-1)];
    const unit = this.projection.metresAt(a);
    const span = Math.max(VISIT_METRES / unit, 3 * Math.hypot(a.x - b.x, a.y - b.y), (5 * spot.radius) / unit);
    this.zoom(this.view.height / span / this.vis.getScale(), { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
    this.visited = String(spot.points);
  }

  visitNext(spots) {
    this.visit(spots[(spots.findIndex((spot) => String(spot.points) === this.visited) + 1) % spots.length]);
  }

  coveredBoxes() {
    const { left, top } = this.container.getBoundingClientRect();
    const boxes = Array.from(this.controls(), (control) => control.getBoundingClientRect());
    return boxes.filter(({ width }) => width).map(({ x, y, width, height }) => ({ x: x - left, y: y - top, width, height }));
  }

  coordinatesAt(point) {
    return this.projection.fromWorld(this.view.toWorld(point), this.view.scale);
  }

  thingAt(point, { nodesOnly = false } = {}) {
    this.#project();
    const under = ({ x, y, width, height }) => point.x >= x && point.x <= x + width && point.y >= y && point.y <= y + height;
    const fromNode = ({ screen }) => Math.hypot(screen.x - point.x, screen.y - point.y);
    const gap = nearest(this.spots.filter((spot) => spot.name), NODE_REACH + 3, (spot) => distanceTo(spot.course, point));
    if (gap) return { spot: gap };
    const node = nearest(this.visibleNodes, NODE_REACH, fromNode);
    // A number may lie on the very link that a click is meant for, so where links are clicked, it gives way to them.
    const numbered = !nodesOnly && !this.isAboutLinks && this.numbers?.find(under)?.line;
    if (numbered && !(node && fromNode(node) < NODE_REACH / 2)) return { line: numbered };
    if (node || nodesOnly) return node && { node };
    const spot = this.scene.tool === "view" && nearest(this.spots, NODE_REACH + 3, fromNode);
    if (spot) return { spot };
    const group = this.scene.tool !== "network" && this.labels?.find((label) => label.group && under(label))?.group;
    if (group) return { group };
    const nearestOf = (lines) => nearest(lines, LINE_REACH, (line) => distanceTo(line.course, point));
    const demand = !this.isAboutLinks && nearestOf(this.demands);
    if (demand) return { line: demand };
    const lane = nearestOf(this.visibleLinks.flatMap((link) => link.lanes));
    const link = nearestOf(this.visibleLinks);
    const isOnLane = lane && !(link && distanceTo(link.course, point) + 2 < distanceTo(lane.course, point) && !link.lanes.length);
    return isOnLane ? { link: lane.link, line: lane.route } : link && { link };
  }

  /** vis-network would paint the move in a frame of its own, on top of ours. */
  #moveTo(camera) {
    this.vis.body.emitter.emit("_blockRedraw");
    this.vis.moveTo(camera);
    this.vis.body.emitter.emit("_allowRedraw");
    this.redraw();
  }

  /** A move to the next page is reported as a change of size too. */
  #resize() {
    const { clientWidth, clientHeight } = this.container;
    const size = [clientWidth, clientHeight].join();
    if (!clientWidth || size === this.#shownSize) return;
    this.#shownSize = size;
    this.vis.body.emitter.emit("setSize");
    if (this.scene && this.followsNetwork) this.fit();
    // A new size has cleared the canvas, so this cannot wait for the next frame.
    this.#paint();
  }

  #paint() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    this.glider.end();
    if (!this.container.clientWidth) this.#shownSize = null;
    else if (this.scene) this.vis.redraw();
  }

  /** Returns whether this is another network, and not an edit of the one before. */
  #setNetwork(network) {
    const before = this.nodes;
    const strangers = network.nodes.filter((node) => !before.has(node.id)).length;
    const isAnother = network.onMap !== this.onMap || (strangers > 1 && strangers > network.nodes.length / 2);
    if (isAnother) this.projection = (network.onMap ? mercatorFor : plane)(network.nodes);
    const known = isAnother ? new Map() : this.courses;
    this.courses = new Map(network.edges.filter((edge) => edge.course).map(({ course }) =>
      [course, known.get(course) ?? new Course(course, this.projection)]));
    Object.assign(this, { network, onMap: network.onMap });

    const { toWorld } = this.projection;
    this.nodes = new Map(network.nodes.map(({ id, x, y, ...facts }) => [id, { id, ...facts, world: toWorld(x, y), degree: 0 }]));
    const links = network.edges.map(({ from, to, course, ...facts }) => ({
      ...facts, from: this.nodes.get(from), to: this.nodes.get(to), drawn: this.courses.get(course),
    }));
    for (const { from, to } of links) from.degree++, to.degree++;
    this.links = new Map(fanOut(links).map((link) => [link.id, link]));

    const moved = [...this.nodes.values()].filter(({ id, world }) =>
      world.x !== before.get(id)?.world.x || world.y !== before.get(id)?.world.y);
    const gone = [...before.keys()].filter((id) => !this.nodes.has(id));
    if (gone.length) this.dataSet.remove(gone.map(visId));
    if (moved.length) this.dataSet.update(moved.map(({ id, world }) => ({ id: visId(id), ...world })));
    // vis-network skips nodes whose box is out of view, and does not renew the box of a custom shape.
    for (const { id } of moved) this.vis.body.nodes[visId(id)].updateBoundingBox(this.vis.canvas.getContext());
    return isAnother;
  }

  #setScene(scene) {
    this.scene = scene;
    this.theme = themeAt(this.container);
    Object.assign(this, overlayOf(scene, this.nodes, this.links, this.projection));
    this.marked = this.#renewed(this.marked);
    this.hovered = this.#renewed(this.hovered);
    this.view = null;
    this.#project();
  }

  #renewed(thing) {
    const node = thing?.node && this.nodes.get(thing.node.id);
    const link = thing?.link && this.links.get(thing.link.id);
    return node ? { node } : link ? { link } : null;
  }

  /** Brings every screen position up to date with the camera. */
  #project() {
    const [scale, origin] = [this.vis.getScale(), this.vis.canvasToDOM({ x: 0, y: 0 })];
    const { clientWidth: width, clientHeight: height } = this.container;
    const camera = [scale, origin.x, origin.y, width, height].join();
    if (camera === this.view?.camera) return;
    const view = (this.view = {
      camera, scale, origin, width, height,
      toScreen: ({ x, y }) => ({ x: x * scale + origin.x, y: y * scale + origin.y }),
      toWorld: ({ x, y }) => ({ x: (x - origin.x) / scale, y: (y - origin.y) / scale }),
      shows(points, margin = 0) {
        const { left, right, top, bottom } = boundsOf(points);
        return right > -margin && left < width + margin && bottom > -margin && top < height + margin;
      },
    });
    if (this.onMap) {
      view.turn = this.projection.turn * scale;
      view.isLocal = (width / scale) * this.projection.metresAt(view.toWorld({ x: 0, y: height / 2 })) < LOCAL_METRES;
    }
    for (const node of this.nodes.values()) node.screen = view.toScreen(node.world);
    for (const link of this.links.values()) link.course = courseOf(link, view);
    for (const demand of this.demands) demand.course = courseOf(demand, view, DEMAND_SAG);
    this.visibleNodes = [...this.nodes.values()].filter((node) => view.shows([node.screen]));
    this.visibleLinks = [...this.links.values()].filter((link) => view.shows(link.course));
    const lengths = Float64Array.from(this.visibleLinks, ({ from, to }) =>
      Math.hypot(from.screen.x - to.screen.x, from.screen.y - to.screen.y)).sort();
    const spacing = lengths[lengths.length >> 1] ?? Math.sqrt((width * height) / (this.visibleNodes.length + 1));
    this.size = Math.min(1.2, 0.3 + spacing / 65);
    // Sites and routes stay bold in a dense network, as long as there are few of them.
    const perSite = Math.sqrt((width * height) / (this.visibleNodes.filter((node) => node.isSite).length + 1));
    this.emphasis = Math.max(this.size, Math.min(0.8, perSite / 190));
    placeLanes(this.routes, routeWidth(this), Math.max(13, 0.55 * spacing) * this.scene.magnification);
    placeSpots(this);
  }

  #beginFrame(context) {
    this.frameStart = performance.now();
    this.#project();
    context.save();
    context.setTransform(this.vis.canvas.pixelRatio, 0, 0, this.vis.canvas.pixelRatio, 0, 0);
    paintBelowNodes(context, this);
  }

  #nodeRenderer(context, id) {
    const node = this.scene && this.nodes.get(id.slice(1));
    const paint = () => node?.screen && paintNode(context, this, node);
    // vis-network paints "external labels" last, which keeps sites above the other nodes.
    const steps = node?.isSite ? { drawNode() {}, drawExternalLabel: paint } : { drawNode: paint };
    return { ...steps, nodeDimensions: { width: 1, height: 1 } };
  }

  #endFrame(context) {
    this.signs = paintSigns(context, this);
    paintGesture(context, this);
    const spots = paintSpots(context, this);
    this.scaleBar = this.onMap && paintScaleBar(context, this);
    Object.assign(this, paintLabels(context, this, spots), { paintedView: this.view });
    context.restore();
    this.glider.frameTime = performance.now() - this.frameStart;
  }
}

// vis-network keeps nodes in a plain object, where a name such as "constructor" is already taken.
const visId = (name) => `:${name}`;

function nearest(things, reach, distanceOf) {
  let found = null;
  for (const thing of things) {
    const distance = distanceOf(thing);
    if (distance <= reach) [found, reach] = [thing, distance];
  }
  return found;
}
