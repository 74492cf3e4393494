// The exported page: the canvas, beside a list of the routes.

import { element } from "../dom.js";
import { loadScript } from "../libraries.js";
import { TOOLS } from "../tools/tools.js";
import { Viewer } from "../viewer.js";

export async function showPage(network, scene) {
  await loadScript("vis-network.js");
  const viewer = new Viewer(document.querySelector("main"), ({ route }) => choose(route));
  const choose = (chosenRoute) => {
    viewer.show(network, { ...scene, chosenRoute });
    entries.forEach((entry, index) => (entry.ariaPressed = String(index === chosenRoute)));
    entries[chosenRoute]?.scrollIntoView({ block: "nearest" });
  };
  const entries = scene.routes.map((route, index) => {
    const hops = route.nodes.map((node, hop) => (hop ? ` –[${route.links[hop - 1]}]– ${node}` : node)).join("");
    const onclick = () => choose(entry.ariaPressed === "true" ? null : index);
    const entry = element("button", { onclick }, scene.demands[index].title, element("small", {}, hops));
    entry.style.borderLeftColor = route.colour;
    return entry;
  });
  document.querySelector("nav").append(...entries);
  viewer.use(TOOLS.view, network);
  choose(null);
}
