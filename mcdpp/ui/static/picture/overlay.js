// Ties a scene, which speaks in names, to the nodes and links of the picture.

import { assignLanes } from "./lanes.js";
import { fanOut } from "./lines.js";

const NEARLY_FULL = 90;

/** The properties that a picture takes from its scene. */
export function overlayOf(scene, nodes, links, projection) {
  const known = (things, ids) => ids.map((id) => things.get(id)).filter(Boolean);
  const lines = scene.demands.map((demand, index) => {
    const route = scene.routes[index];
    const [from, to] = [nodes.get(demand.source), nodes.get(demand.target)];
    return { ...demand, ...route, index, from, to, passes: new Set(route?.nodes), hasMoved: scene.moved.includes(index) };
  });
  const routes = lines.filter((line) => line.links);
  assignLanes(routes, links);

  const chosenLine = lines[scene.chosenRoute];
  const partners = scene.diversityGroups.filter((indices) => indices.includes(chosenLine?.index)).flat();
  const highlighted = new Set(scene.highlighted ?? (chosenLine ? [chosenLine.index, ...partners] : []));
  const [sites, alerts] = [new Set(scene.sites), new Set([...scene.alertNodes, ...scene.cutOff])];
  const picked = new Map(scene.picked.map((id, index) => [id, index + 1]));
  for (const [id, node] of nodes) {
    Object.assign(node, { isSite: sites.has(id), isAlert: alerts.has(id), isPicked: picked.get(id) });
    Object.assign(node, { isLit: false, ends: 0, routes: [] });
  }
  for (const line of lines) {
    for (const end of known(nodes, [line.source, line.target])) end.ends++;
    for (const node of known(nodes, line.nodes ?? [line.source, line.target])) {
      if (line.links) node.routes.push(line);
      node.isLit ||= highlighted.has(line.index);
    }
  }
  for (const link of links.values()) link.load = null;
  for (const [id, text, percent] of scene.loads) if (links.has(id)) links.get(id).load = { text, percent };

  return {
    routes, chosenLine, highlighted,
    chosenRoute: chosenLine?.links && chosenLine,
    demands: fanOut(lines.filter((line) => !line.links && line.from && line.to)),
    traces: scene.traces.map((trace) => {
      const line = lines[trace.index];
      return { line, lines: stepsOf(trace, nodes, links).filter((step) => !line?.links?.includes(step.id)) };
    }),
    groups: scene.groups.map((group) => ({ ...group, lines: known(links, group.links), members: known(nodes, group.nodes) })),
    spots: scene.spots.map((spot) => ({ ...spot, world: spot.points.map((point) => projection.toWorld(...point)) })),
    parts: scene.parts.map((part) => ({ ...part, lines: known(links, part.links) })),
    marks: {
      unbuiltLinks: [...links.values()].filter((link) => link.isUnbuilt),
      alertLinks: known(links, scene.alertLinks),
      pinnedLinks: known(links, scene.pinnedLinks),
      avoidedLinks: known(links, scene.avoidedLinks),
      avoidedNodes: known(nodes, scene.avoidedNodes),
      viaNodes: known(nodes, scene.viaNodes),
      fullLinks: [...links.values()].filter((link) => link.load?.percent >= NEARLY_FULL),
      outLinks: [...links.values()].filter((link) => link.isOut),
      outNodes: [...nodes.values()].filter((node) => node.isOut),
    },
  };
}

/** A link that has been deleted since is a straight step between its ends. */
function stepsOf(trace, nodes, links) {
  return trace.links.flatMap((id, hop) => {
    const ends = [nodes.get(trace.nodes[hop]), nodes.get(trace.nodes[hop + 1])];
    const link = links.get(id);
    if (link && ends.includes(link.from) && ends.includes(link.to)) return [link];
    return ends.every(Boolean) ? [{ get course() { return ends.map((node) => node.screen); } }] : [];
  });
}
