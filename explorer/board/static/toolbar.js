import { button, h, menu } from "./dom.js";
import { DRAWABLE_CLASSES, clear, labelOf, methodPanel, setPanel } from "./edits.js";
import { ExportMenu } from "./exports.js";
import { fitsToolbar } from "./explaining/legend.js";
import { swatch } from "./look.js";
import { Settings } from "./settings.js";

const SEARCH = "wnn-search";
const COMPARE_HELP = "For every method, chart the points kept against the error on new points";
const TOOLS = [
  ["pan", "Look", "Drag to pan, and click a point to inspect it"],
  ["add", "Add", "Click the ground to add a point, or a point to inspect it. Alt+click adds one anywhere (A)"],
  ["brush", "Brush", "Spray points (B)"],
  ["move", "Move", "Drag a point, or the ground to pan (M)"],
  ["erase", "Erase", "Rub out points (E)"],
  ["weigh", "Weigh", "Condense by hand: click a point to keep or drop it; drag up or down for its weight (W)"],
  ["probe", "Probe", "See which kept point wins at a spot, and by how much (I)"],
];

export class Toolbar {
  #classesFor = "";

  constructor(board) {
    this.board = board;
    const named = { showName: true };
    this.tools = new Map(
      TOOLS.map(([tool, name, help]) => [tool, button(tool, name, help, () => board.setTool(tool), named)]),
    );
    this.classes = h("div", { class: "group classes", role: "group", "aria-label": "Class to draw" });
    this.undo = button("undo", "Undo", "Undo (Ctrl+Z)", () => board.travel("undo"));
    this.redo = button("redo", "Redo", "Redo (Ctrl+Shift+Z)", () => board.travel("redo"));
    this.search = button(
      "search",
      "Free the weights",
      "Let each kept point have any weight, so that far fewer points are enough",
      () => this.#showSearch(),
      named,
    );
    this.search.classList.add("primary");
    this.settings = new Settings(board);
    this.exports = new ExportMenu(board);
    const compare = () =>
      board.component.setTriggerValue("compare", { scene: board.viewedScene, width: window.innerWidth });
    this.controls = {
      ...Object.fromEntries(this.tools),
      classes: this.classes,
      undo: this.undo,
      redo: this.redo,
      clear: button("clear", "Clear", "Remove all points", () => board.edit(clear(board.scene))),
      fit: button("fit", "Fit", "Zoom to all points (F). Ctrl and the wheel zoom", () => board.fit()),
      search: this.search,
      compare: button("compare", "Compare", COMPARE_HELP, compare, named),
      settings: menu("settings", "Settings", this.settings.element),
      export: menu("export", "Export", this.exports.element),
      present: button("present", "Present", "Presenter view: large panels, no controls (P)", () => board.present(true)),
    };
    this.controls.export.addEventListener("toggle", () => board.coach.hideSolution());
    const pick = (...names) => names.map((name) => this.controls[name]);
    this.element = h(
      "div",
      { class: "toolbar", role: "toolbar", "aria-label": "Tools" },
      h("div", { class: "group tools" }, [...this.tools.values()]),
      this.classes,
      h("div", { class: "group" }, pick("undo", "redo", "clear", "fit")),
      h("div", { class: "actions" }, pick("search", "compare", "settings", "export", "present")),
    );
    const closeOutside = (event) => this.closeMenus(event.composedPath());
    window.addEventListener("pointerdown", closeOutside, { signal: board.closing.signal });
  }

  closeMenus(spared = []) {
    const open = [...this.element.querySelectorAll("details[open]")].filter((menu) => !spared.includes(menu));
    for (const details of open) details.open = false;
    return open.length > 0;
  }

  // The ball cover repeats the greedy's points, so its panel is the one to give up.
  #showSearch() {
    const { scene } = this.board;
    const repeated = scene.panels.findIndex(({ method }) => method === "bc-greedy");
    this.board.edit(setPanel(scene, repeated >= 0 ? repeated : scene.panels.length - 1, methodPanel(SEARCH)));
  }

  #showClasses() {
    const { scene, drawnClass, theme } = this.board;
    const count = Math.min(DRAWABLE_CLASSES, Math.max(2, scene.labels.length, drawnClass + 1));
    const state = JSON.stringify([scene.labels, drawnClass, theme.ink]);
    if (state === this.#classesFor) return;
    this.#classesFor = state;
    const choices = Array.from({ length: count }, (_, code) => {
      const label = labelOf(scene, code);
      const properties = {
        type: "button",
        "aria-label": `Class ${label}`,
        title: `Draw class ${label} (${(code + 1) % 10})`,
      };
      const state = { "aria-pressed": String(code === drawnClass), onclick: () => this.board.setClass(code) };
      return h(
        "button",
        { ...properties, ...state },
        swatch(theme, code),
        count <= 3 && fitsToolbar(scene.labels) && h("span", { class: "label" }, label),
      );
    });
    const more =
      count < DRAWABLE_CLASSES && button("add", "New class", "Draw a new class", () => this.board.setClass(count));
    const hadFocus = this.classes.matches(":focus-within");
    this.classes.replaceChildren(...choices, ...(more ? [more] : []));
    if (hadFocus) choices[drawnClass]?.focus();
  }

  update() {
    const { tool, history, scene } = this.board;
    for (const [name, element] of this.tools) element.setAttribute("aria-pressed", String(name === tool));
    for (const [name, element] of Object.entries(this.controls)) element.hidden = !this.board.offers(name);
    // Looking needs a tool of its own only where nothing can be added.
    this.controls.pan.hidden ||= this.board.offers("add");
    this.undo.disabled = history.past.length === 0;
    this.redo.disabled = history.future.length === 0;
    this.search.disabled = scene.panels.some(({ method }) => method === SEARCH);
    this.#showClasses();
    this.settings.update();
    this.exports.update();
  }
}
