// Shows actions at once, before the server has answered. The server's answer always replaces the preview.

export function previewed(network, scene, actions) {
  for (const action of actions) {
    const { nodes, edges, ...changes } = PREVIEWS[action.kind]?.(action, network, scene) || {};
    if (nodes || edges) network = { ...network, nodes: nodes ?? network.nodes, edges: edges ?? network.edges };
    scene = { ...scene, ...changes };
    if (action.kind === "undo") scene.canRedo = true;
    else if (action.kind !== "select") scene.canUndo = true;
  }
  return [network, scene];
}

const has = (items, id) => items.some((item) => item.id === id);

const PREVIEWS = {
  add_node: ({ name, x, y }, { nodes }) => (has(nodes, name) ? {} : { nodes: [...nodes, { id: name, x, y }] }),
  place_site: (site, network) => PREVIEWS.add_node(site, network),
  move_node: ({ name, x, y }, { nodes }) => ({ nodes: nodes.map((n) => (n.id === name ? { ...n, x, y } : n)) }),
  rename_node({ name, new_name }, { nodes, edges }, { sites, routes, demands }) {
    const renamed = (id) => (id === name ? new_name : id);
    return has(nodes, new_name) ? {} : {
      nodes: nodes.map((node) => ({ ...node, id: renamed(node.id) })),
      edges: edges.map((edge) => ({ ...edge, from: renamed(edge.from), to: renamed(edge.to) })),
      sites: sites.map(renamed),
      routes: routes.map((route) => ({ ...route, nodes: route.nodes.map(renamed) })),
      demands: demands.map((line) => ({ ...line, source: renamed(line.source), target: renamed(line.target) })),
    };
  },
  // A site stays until the user has agreed to lose its demands.
  delete_node: ({ name }, { nodes, edges }, { sites }) => (sites.includes(name) ? {} : {
    nodes: nodes.filter((node) => node.id !== name),
    edges: edges.filter((edge) => edge.from !== name && edge.to !== name),
  }),
  add_link: ({ link_id, source, target }, { nodes, edges }) =>
    (has(nodes, source) && has(nodes, target) ? { edges: [...edges, { id: link_id, from: source, to: target }] } : {}),
  // Any other way to write a number is left to the server.
  set_cost: ({ link_id, cost }, { edges }) =>
    /^\d+(\.\d\d?)?$/.test(cost) && { edges: edges.map((e) => (e.id === link_id ? { ...e, cost: Number(cost) } : e)) },
  set_link_service: ({ link_id, in_service }, { edges }) =>
    ({ edges: edges.map((edge) => (edge.id === link_id ? { ...edge, isOut: !in_service } : edge)) }),
  set_node_service: ({ name, in_service }, { nodes }) =>
    ({ nodes: nodes.map((node) => (node.id === name ? { ...node, isOut: !in_service } : node)) }),
  delete_link: ({ link_id }, { edges }) => ({ edges: edges.filter((edge) => edge.id !== link_id) }),
  add_demand: ({ source, target }, _, { demands, sites }) => ({
    demands: [...demands, { source, target }], sites: [...sites, source, target],
  }),
  delete_demand({ index }, _, { demands, routes }) {
    const without = (lines) => lines.filter((_, other) => other !== index);
    return { demands: without(demands), routes: without(routes), chosenRoute: null, moved: [], traces: [], diversityGroups: [] };
  },
  pick_site: ({ name }, _, { picked }) => ({
    picked: picked.includes(name) ? picked.filter((other) => other !== name) : [...picked, name],
  }),
  select: ({ route }) => ({ chosenRoute: route }),
};
