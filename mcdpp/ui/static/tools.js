// What the pointer does on each page. A tool turns gestures into the actions of canvas/actions.py.

import { element, iconButton } from "./dom.js";

export const TOOLS = {
  view: viewTool,
  network: networkTool,
  demands: demandTool,
  sites: siteTool,
  groups: pointingTool("group", "Click links to add them to the risk group, or to take them out."),
  rules: pointingTool("rule", "Click a demand to choose it. Click nodes and links for it to avoid."),
  failures: pointingTool("fail", "Click a link or a node to fail it.",
    "Click a link, a node or the name of a risk group to fail it."),
  outages: pointingTool("fail", "Click a link of a route to see what its loss costs."),
};

/** Reports what is clicked, and leaves the meaning to the server. */
function pointingTool(kind, hint, hintWithGroups = hint) {
  return (viewer, send) => {
    const history = kind === "fail" ? {} : historyOf(viewer, send);
    return {
      ...history,
      update(scene) {
        history.update?.(scene);
        viewer.hint.textContent = scene.groups.some((group) => group.isNamed) ? hintWithGroups : hint;
      },
      click(thing) {
        viewer.mark(null);
        const { node, link, group, demand } = thing ?? {};
        send({ kind, node: node?.id, link: link?.id, group: group?.name, demand: demand?.index });
      },
    };
  };
}

function viewTool(viewer, send) {
  return {
    click(thing) {
      viewer.mark(thing?.node ? thing : null);
      if (!viewer.picture.scene.selectable) return;
      const route = thing?.node ? onlyRouteThrough(viewer.picture, thing.node) : thing?.route;
      send({ kind: "select", route: route?.index ?? null, node: thing?.node?.id, link: thing?.link?.id });
    },
  };
}

function onlyRouteThrough({ routes }, node) {
  const through = routes.filter((route) => route.passes.has(node.id));
  return through.length === 1 ? through[0] : null;
}

function networkTool(viewer, send) {
  const { picture } = viewer;
  let draws = true;
  const targetAt = (from, point) => {
    const node = draws && picture.thingAt(point, { nodesOnly: true })?.node;
    return node && node.id !== from.id ? node : null;
  };
  const tool = {
    ...historyOf(viewer, send),
    click(thing, point) {
      if (thing || picture.marked || !draws) return viewer.mark(thing);
      send({ kind: "add_node", name: unused("N", picture.nodes), ...picture.coordinatesAt(point) });
    },
    drag(from, point) {
      const node = targetAt(from, point);
      picture.gesture = { from, to: node?.screen ?? point, joins: Boolean(node) };
      picture.hovered = node && { node };
      picture.redraw();
    },
    drop(from, point) {
      const node = targetAt(from, point);
      viewer.mark(null);
      if (node) send({ kind: "add_link", link_id: unused("L", picture.links), source: from.id, target: node.id });
      else send({ kind: "move_node", name: from.id, ...picture.coordinatesAt(point) });
    },
    remove() {
      const { node, link } = picture.marked ?? {};
      viewer.mark(null);
      if (node) send({ kind: "delete_node", name: node.id });
      if (link) send({ kind: "delete_link", link_id: link.id });
    },
    marked(thing) {
      const { node, link } = thing ?? {};
      if (node) {
        const rename = (name) => send({ kind: "rename_node", name: node.id, new_name: name });
        const setService = (in_service) => send({ kind: "set_node_service", name: node.id, in_service });
        inspect(viewer, "Node", [field(viewer, "Name", { value: node.id }, rename)], serviceBox(viewer, node, setService));
      } else if (link) {
        const setCost = (cost) => send({ kind: "set_cost", link_id: link.id, cost: Number(cost) });
        const input = { type: "number", min: 0, step: "any", value: link.cost ?? "" };
        const setGroups = (text) => send({ kind: "set_groups", link_id: link.id, text });
        const groups = { value: link.groups ?? "", required: false, placeholder: "Duct 1; Bridge" };
        const setService = (in_service) => send({ kind: "set_link_service", link_id: link.id, in_service });
        const fields = [field(viewer, "Cost", input, setCost), field(viewer, "Risk groups", groups, setGroups)];
        inspect(viewer, `Link ${link.id}: ${link.from.id} – ${link.to.id}`, fields, serviceBox(viewer, link, setService));
      } else inspect(viewer, null);
    },
  };

  const modes = [
    ["Draw", "Click to add a node. Drag it to move it, or onto another to link."],
    ["Arrange", "Drag a node to move it. Click a node or link to change or delete it."],
  ].map(([label, hint], index) => element("button", {
    onclick() {
      draws = index === 0;
      tool.cursor = draws ? "crosshair" : "grab";
      viewer.hint.textContent = hint;
      modes.forEach((button, other) => (button.ariaPressed = String(other === index)));
    },
  }, label));
  modes[0].onclick();
  viewer.toolbar.prepend(element("div", { className: "group" }, ...modes));
  return tool;
}

function demandTool(viewer, send) {
  const { picture } = viewer;
  const join = (from, to) => {
    viewer.mark(null);
    if (to && to.id !== from.id) send({ kind: "add_demand", source: from.id, target: to.id });
  };
  const follow = (from, point) => {
    const node = picture.thingAt(point, { nodesOnly: true })?.node;
    picture.gesture = { from, to: node?.screen ?? point, joins: Boolean(node) };
    picture.redraw();
  };
  const tool = {
    ...historyOf(viewer, send),
    click(thing) {
      const from = picture.marked?.node;
      if (from && thing?.node) join(from, thing.node);
      else viewer.mark(thing?.link || thing?.group ? null : thing);
    },
    hover: (point) => picture.marked?.node && follow(picture.marked.node, point),
    drag: follow,
    drop: (from, point) => join(from, picture.thingAt(point, { nodesOnly: true })?.node),
    remove() {
      const demand = picture.marked?.demand;
      viewer.mark(null);
      if (demand) send({ kind: "delete_demand", index: demand.index, source: demand.from.id, target: demand.to.id });
    },
    marked(thing) {
      const { node, demand } = thing ?? {};
      viewer.hint.textContent = node ? `Now click the other end of the demand from ${node.id}.`
        : "Click two nodes to add a demand. Click a demand to delete it.";
      inspect(viewer, demand && `Demand ${demand.index + 1}: ${demand.from.id} – ${demand.to.id}`);
    },
  };
  tool.marked(null);
  return tool;
}

function siteTool(viewer, send) {
  viewer.hint.textContent = "Click nodes to pick them as sites, in order.";
  return {
    ...historyOf(viewer, send),
    click(thing) {
      viewer.mark(null);
      if (thing?.node) send({ kind: "pick_site", name: thing.node.id });
    },
  };
}

function historyOf(viewer, send) {
  const step = (kind) => (viewer.mark(null), send({ kind }));
  const undo = iconButton("undo", "Undo", () => step("undo"));
  const redo = iconButton("redo", "Redo", () => step("redo"));
  viewer.toolbar.append(element("div", { className: "group" }, undo, redo));
  return {
    step,
    update({ canUndo, canRedo }) {
      undo.disabled = !canUndo;
      redo.disabled = !canRedo;
    },
  };
}

function inspect(viewer, title, fields = [], ...besideDelete) {
  const { inspector } = viewer;
  inspector.hidden = !title;
  if (!title) return inspector.replaceChildren();
  const remove = element("button", { className: "danger", onclick: () => viewer.tool.remove() }, "Delete");
  inspector.replaceChildren(element("strong", {}, title), ...fields, element("div", {}, ...besideDelete, remove));
}

function serviceBox(viewer, { isOut }, commit) {
  const onchange = ({ target }) => {
    viewer.stage.focus({ preventScroll: true });
    commit(target.checked);
  };
  return element("label", {}, element("input", { type: "checkbox", checked: !isOut, onchange }), "In service");
}

/** An input that hands on its value once: on Enter, or when the focus leaves it. */
function field(viewer, label, properties, commit) {
  const input = element("input", { required: true, ...properties, ariaLabel: label });
  let saved = input.value;
  input.onfocus = () => input.select();
  input.onblur = () => {
    if (input.value.trim() === saved || (input.required && !input.value.trim()) || !input.checkValidity()) return;
    commit((saved = input.value.trim()));
  };
  input.onkeydown = (event) => {
    event.stopPropagation();
    if (event.key === "Escape") input.value = saved;
    else if (event.key !== "Enter" || !input.reportValidity()) return;
    viewer.stage.focus({ preventScroll: true });
    viewer.mark(null);
  };
  return element("label", {}, element("span", {}, label), input);
}

function unused(prefix, taken) {
  let number = taken.size + 1;
  while (taken.has(`${prefix}${number}`)) number++;
  return `${prefix}${number}`;
}
