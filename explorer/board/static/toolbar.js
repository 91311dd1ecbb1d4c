import { CONTROLS } from "./controls/board_controls.js";
import { toolbarItem } from "./controls/toolbar_items.js";
import { h } from "./dom.js";

export class Toolbar {
  constructor(board) {
    this.items = CONTROLS.filter(({ group }) => group).map((control) => toolbarItem(control, board));
    const pick = (name) => this.items.filter(({ group }) => group === name).map(({ element }) => element);
    this.element = h(
      "div",
      { class: "toolbar", role: "toolbar", "aria-label": "Tools" },
      h("div", { class: "group tools" }, pick("tools")),
      pick("classes"),
      h("div", { class: "group" }, pick("edits")),
      h("div", { class: "actions" }, pick("actions")),
    );
    const closeOutside = (event) => this.closeMenus(event.composedPath());
    window.addEventListener("pointerdown", closeOutside, { signal: board.closing.signal });
  }

  get openMenus() {
    return [...this.element.querySelectorAll("details[open]")];
  }

  closeMenus(spared = []) {
    for (const details of this.openMenus) if (!spared.includes(details)) details.open = false;
  }

  update() {
    for (const item of this.items) item.update();
  }
}
