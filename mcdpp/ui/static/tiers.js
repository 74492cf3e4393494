// The tiers of an offer as cards side by side, whose rows line up. They are radio buttons, so arrow keys work.

import { element } from "./dom.js";

export default function render({ parentElement, data, setStateValue }) {
  const cards = parentElement.querySelector(".tiers")
    ?? parentElement.appendChild(element("div", { className: "tiers", role: "radiogroup", ariaLabel: "Tier" }));
  const content = JSON.stringify(data.tiers);
  if (content !== cards.content) {
    cards.content = content;
    cards.style.setProperty("--rows", 1 + Math.max(...data.tiers.map(({ figures }) => figures.length), 1));
    const prices = data.tiers.flatMap(({ figures }) => figures.filter(({ tone }) => tone === "price"));
    cards.style.setProperty("--longest", Math.max(...prices.map(({ value }) => value.length), 7));
    cards.replaceChildren(...data.tiers.map(card));
  }
  // An answer to an earlier click must not take a later one back.
  if (cards.awaited === data.chosen) cards.awaited = null;
  for (const input of cards.querySelectorAll("input")) input.checked = input.value === (cards.awaited ?? data.chosen);
  cards.onchange = ({ target }) => setStateValue("chosen", (cards.awaited = target.value));
}

function card({ key, title, state, figures, whyNot }) {
  const head = element("div", { className: "head" },
    element("input", { type: "radio", name: "tier", value: key, ariaLabel: title }),
    element("strong", {}, title),
    element("small", { className: state.tone }, state.text));
  const rows = figures.map(({ name, value, note, tone }) => element("div", { className: "figure" },
    element("small", {}, name), element("strong", { className: tone }, value), element("small", {}, note)));
  return element("label", { className: "tier" }, head, ...rows, ...(whyNot ? [element("p", {}, whyNot)] : []));
}
