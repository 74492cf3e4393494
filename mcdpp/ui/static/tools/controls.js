// What tools put on the canvas: buttons for modes and history, and the box that edits what is selected.

import { element, iconButton } from "../dom.js";

/** Returns an object whose `name` is that of the mode in force. */
export function modesOf(viewer, modes, first = 0) {
  const mode = {};
  const buttons = modes.map(([name, hint, cursor]) => element("button", {
    onclick() {
      Object.assign(mode, { name, cursor });
      viewer.hint.textContent = hint;
      for (const button of buttons) button.ariaPressed = String(button.textContent === name);
    },
  }, name));
  mode.choose = (index) => buttons[index].onclick();
  mode.choose(first);
  viewer.toolbar.prepend(element("div", { className: "group" }, ...buttons));
  return mode;
}

export function historyOf(viewer) {
  const step = (kind) => (viewer.mark(null), viewer.send({ kind }));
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

export function inspect(viewer, title, fields = [], ...besideDelete) {
  const { inspector } = viewer;
  inspector.hidden = !title;
  if (!title) return inspector.replaceChildren();
  const remove = element("button", { className: "danger", onclick: () => viewer.tool.remove() }, "Delete");
  inspector.replaceChildren(element("strong", { title }, title), ...fields, element("div", {}, ...besideDelete, remove));
}

export function serviceBox(viewer, { isOut }, commit) {
  const onchange = ({ target }) => {
    viewer.stage.focus({ preventScroll: true });
    commit(target.checked);
  };
  return element("label", {}, element("input", { type: "checkbox", checked: !isOut, onchange }), "In service");
}

/** An input that hands on its text once: on Enter, or when the focus leaves it. The server reads the numbers. */
export function field(viewer, label, properties, commit) {
  const input = element("input", { ...properties, ariaLabel: label });
  let saved = input.value;
  input.onfocus = () => input.select();
  input.onblur = () => {
    if (input.value.trim() !== saved && (input.value.trim() || !input.required)) commit((saved = input.value.trim()));
  };
  input.onkeydown = (event) => {
    event.stopPropagation();
    // The click on a link has put the focus here, and until something is typed these keys still mean the link.
    const isForCanvas = event.key === "Delete" || ((event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key));
    if (input.isUntouched && isForCanvas) {
      viewer.stage.focus({ preventScroll: true });
      return viewer.stage.onkeydown(event);
    }
    input.isUntouched &&= ["Control", "Meta", "Shift"].includes(event.key);
    if (event.key === "Escape") input.value = saved;
    else if (event.key !== "Enter" || !input.reportValidity()) return;
    viewer.stage.focus({ preventScroll: true });
    viewer.mark(null);
  };
  input.onpointerdown = input.oninput = () => (input.isUntouched = false);
  return element("label", {}, element("span", {}, label), input);
}
