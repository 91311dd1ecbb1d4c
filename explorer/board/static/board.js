// Linked panels over one scene. The course's pages use it as it is; Workbench adds the tools.
import { Cursor } from "./input/cursor.js";
import { h } from "./dom.js";
import { sample } from "./edits.js";
import { earlierAnswers } from "./answers/warm_starts.js";
import { describePoint, describeSpot } from "./inspect.js";
import { LIGHT, themeOf } from "./look.js";
import { PointMap } from "./map/point_map.js";
import { paintPoints } from "./paint.js";
import { Panel } from "./panel.js";
import { listen } from "./pointer.js";
import { RowStore } from "./rows/store.js";
import { CanvasSurface } from "./surfaces.js";
import { View, boxOf, contains, windowAround } from "./view.js";
import { listenToWheel } from "./input/wheel.js";
import { BY_HAND, HAND_METHOD, plural, showsMap } from "./words.js";

export const GAP = 10;
const NARROWEST_PANEL = 250;
const USUAL_SCREEN_HEIGHT = 768;
const LONE_PANEL_SIZE = 1.25;
const PRESENTED_SIZE = 1.25;

export class Board {
  scene = null;
  panels = [];
  catalogue = { methods: {} };
  theme = LIGHT;
  view = new View([-1, 1, -1, 1], 300, 300);
  size = 1;
  tool = "pan";
  enlarged = null;
  gestureStart = null;
  asked = null;
  #scheduled = false;
  #pointsCanvas = document.createElement("canvas");
  #pointsFor = [];
  #hasBox = false;
  // What must stay in view while the panels change shape. Null means: as the user now sees it.
  #framed = null;
  // The point that was pressed, which stays inspected until the next press: { panel, rows, row, advice }.
  #pinned = null;
  #lastPinnedRow = -1;

  // `results` is the source of answers: the server, or the engine of an exported page.
  constructor(component, results) {
    this.component = component;
    this.grid = h("div", { class: "grid" });
    this.alert = h("div", { class: "alert", role: "alert" });
    this.element = h("div", { class: "board" }, this.alert, this.grid);
    component.parentElement.append(this.element);
    this.element.board = this;
    this.results = results;
    this.map = new PointMap(this);
    this.rows = new RowStore(this);
    results.onUpdate = (update, scene) => this.#take(update, scene);
    results.onTrouble = (message) => this.warn(message, "connection");
    this.closing = new AbortController();
    this.resizing = new ResizeObserver(() => this.layOut());
    this.resizing.observe(this.element);
    window.addEventListener("resize", () => this.layOut(), { signal: this.closing.signal });
  }

  async receive(component) {
    this.component = component;
    await (this.started ??= this.start());
    if (this.closing.signal.aborted) return;
    this.matchTheme();
    this.obey(this.component.data);
  }

  matchTheme() {
    this.theme = themeOf(this.element);
    this.element.dataset.theme = this.theme === LIGHT ? "light" : "dark";
    this.repaint();
  }

  async start() {
    this.catalogue = await this.results.catalogue().catch(() => this.catalogue);
  }

  obey({ scene, token, captions, tool, presenting }) {
    this.setTool(tool);
    this.size = (scene.panels.length === 1 ? LONE_PANEL_SIZE : 1) * (presenting ? PRESENTED_SIZE : 1);
    this.element.classList.toggle("large", presenting);
    if (token !== this.token) {
      // The user's zoom stands until the page asks for another view.
      const sameView = this.scene && String(boxOf(scene)) === String(boxOf(this.scene));
      this.token = token;
      this.show(scene, sameView ? null : boxOf(scene));
    }
    this.panels.forEach((panel, position) => (panel.caption = captions[position] ?? {}));
    this.layOut();
  }

  destroy() {
    this.closing.abort();
    this.resizing.disconnect();
    this.results.stop();
    this.map.stop();
    this.element.remove();
  }

  methodNamed(name) {
    if (name === BY_HAND) return HAND_METHOD;
    return Object.hasOwn(this.catalogue.methods, name)
      ? this.catalogue.methods[name]
      : { name, title: name, description: "" };
  }

  setTool(tool) {
    if (tool !== this.tool) this.#unpin();
    this.tool = this.element.dataset.tool = tool;
  }

  warn(message, kind = "action") {
    this.alert.replaceChildren(...[message].flat().filter(Boolean));
    this.alert.dataset.kind = kind;
  }

  // Shows a scene. A box comes with unrelated points, whose old pictures must go at once.
  show(scene, box = null) {
    const previous = this.scene;
    this.scene = scene;
    this.#pinned = null;
    this.map.follow(scene);
    this.element.classList.toggle("mapped", showsMap(scene));
    this.#matchPanels();
    for (const panel of this.panels) {
      const method = panel.spec.method;
      if (box || (method !== previous?.panels[panel.position]?.method && method !== BY_HAND)) panel.forget();
      panel.inspect(null);
      panel.invalidate("points", "marks");
      if (showsMap(scene)) panel.invalidate("kept");
    }
    if (box) {
      this.window = windowAround(box);
      this.view = new View(box, this.view.width, this.view.height);
      this.#hasBox = true;
      this.#framed = box;
      this.layOut();
      this.repaint();
    }
    if (this.grid.clientWidth) this.#framed = null;
    this.ask();
  }

  // Where the points are drawn.
  get placed() {
    return showsMap(this.scene) ? this.map.placed : this.scene.points;
  }

  mapChanged() {
    this.repaint();
    if (!this.#pinned) return;
    this.#pinned.inspection = null;
    this.#showPinned(this.#pinned.panel);
  }

  // The scene whose answers the panels show, or null if there is nothing to ask.
  get sceneToAsk() {
    return this.scene;
  }

  ask() {
    // A drag waits for the last answer, but none will come to a question that was dropped.
    const patiently = Boolean(this.gestureStart && this.asked);
    const scene = (this.asked = this.sceneToAsk);
    for (const panel of this.panels) panel.stale = Boolean(scene);
    if (scene) {
      const request = { scene, window: this.window, earlier: earlierAnswers(this.panels, scene) };
      this.results.ask(request, { patiently });
    } else {
      this.results.stop();
      for (const panel of this.panels) panel.take({ state: "idle" });
    }
    this.refresh();
  }

  edit(scene) {
    if (scene !== this.scene) this.show(scene);
  }

  takeSample(size) {
    this.edit(sample(this.scene, size));
  }

  beginGesture() {
    this.#unpin();
    this.gestureStart = this.scene;
  }

  endGesture() {
    const before = this.gestureStart;
    this.gestureStart = null;
    if (before !== this.scene) this.finishEdit(before);
  }

  finishEdit() {}

  // The browser took the touch for scrolling, so whatever it changed is taken back.
  cancelGesture() {
    this.edit(this.gestureStart);
    this.gestureStart = null;
  }

  get framedBox() {
    return this.view.boxHolding(this.placed);
  }

  report(change) {
    this.component.setTriggerValue("change", change);
  }

  setBox(box) {
    this.#framed = null;
    this.view = new View(box, this.view.width, this.view.height);
    this.repaint();
    this.#widenWindow();
  }

  #widenWindow() {
    if (!this.#hasBox || showsMap(this.scene) || contains(this.window, this.view.visible)) return;
    this.window = windowAround(this.view.visible);
    this.ask();
  }

  enlarge(panel) {
    this.enlarged = this.enlarged === panel ? null : panel;
    this.layOut();
  }

  #matchPanels() {
    const wanted = this.scene.panels.length;
    if (wanted === this.panels.length) return;
    for (const panel of this.panels.splice(wanted)) panel.element.remove();
    while (this.panels.length < wanted) {
      const panel = this.createPanel(this.panels.length);
      this.panels.push(panel);
      this.grid.append(panel.element);
    }
    this.enlarged = null;
    this.layOut();
    this.repaint();
  }

  createPanel(position) {
    const panel = new Panel(this, position);
    listen(this, panel);
    listenToWheel(this, panel.plot);
    panel.cursor = new Cursor(this, panel);
    return panel;
  }

  #take(update, scene) {
    const panel = this.panels[update.panel];
    if (this.alert.dataset.kind === "connection") this.warn(null);
    if (!panel) return;
    panel.take(update, scene);
    panel.stale = scene !== this.asked;
    if (update.picture) this.pictureChanged(panel);
    if (panel === this.#pinned?.panel) this.#showPinned(panel);
    this.schedule();
  }

  pictureChanged() {}

  rivalOf() {
    return null;
  }

  // Whether a finger that lands here means to drag, and not to scroll the page.
  grabs() {
    return false;
  }

  /** @returns {object[]} */
  passingMarks() {
    return [];
  }

  hover(panel, position, { pressed = false } = {}) {
    if (this.tool === "probe") {
      const spot = position && this.view.at(position.left, position.top);
      for (const each of this.panels) {
        each.inspect(
          spot && each.picture && each.fitsPoints ? describeSpot(this.scene, each.picture, spot) : null,
          position?.top,
        );
      }
      return;
    }
    const looking = position && !pressed && panel.fitsPoints && !panel.frame;
    const row = looking ? panel.keptRowAt(position) : -1;
    const isPinned = panel === this.#pinned?.panel && this.#isNearPinned(position);
    if (row < 0 || isPinned) this.#showPinned(panel);
    else panel.inspect(describePoint(panel, row), position.top);
  }

  // Of several rows on one spot, each press shows the next.
  pin(panel, rows, advice = null) {
    if (!rows.length) return;
    const row = rows[(rows.indexOf(this.#lastPinnedRow) + 1) % rows.length];
    this.#lastPinnedRow = row;
    this.#unpin();
    this.#pinned = { panel, rows, row, advice };
    this.#showPinned(panel);
  }

  #unpin() {
    this.#pinned?.panel.inspect(null);
    this.#pinned = null;
  }

  #isNearPinned(position) {
    const { x, y } = this.placed;
    const { row } = this.#pinned;
    if (position && this.#pinned.panel.tileAt(position.left, position.top) === row) return true;
    return position && this.view.pick({ x: [x[row]], y: [y[row]] }, position.left, position.top, position.reach) === 0;
  }

  #showPinned(panel) {
    if (panel !== this.#pinned?.panel) return panel.inspect(null);
    const { rows, row, advice } = this.#pinned;
    const shown = this.#pinned.inspection;
    if (shown && shown === panel.inspection && this.#pinned.answer === panel.answer) return;
    const { lines, marks } = describePoint(panel, row);
    if (rows.length > 1) lines.push(`${plural(rows.length, "point")} share this spot. Press again for the next.`);
    if (advice) lines.push(h("small", {}, advice));
    Object.assign(this.#pinned, { inspection: { lines, marks }, answer: panel.answer });
    panel.inspect(this.#pinned.inspection, this.view.top(this.placed.y[row]));
  }

  arrange(count, width) {
    const columns = [count, 2, 1].find((n) => n <= count && (n === 1 || width / n >= NARROWEST_PANEL));
    const grown = Math.max(1, Math.min(window.innerHeight, window.innerWidth) / USUAL_SCREEN_HEIGHT);
    return { columns, height: Math.min(grown * this.component.data.height, (1.1 * width) / columns) };
  }

  layOut() {
    const available = this.grid.clientWidth;
    if (!this.scene || available === 0) return;
    for (const panel of this.panels) panel.element.hidden = Boolean(this.enlarged) && this.enlarged !== panel;
    this.element.classList.toggle("single", this.panels.length === 1);
    const { columns, height } = this.arrange(this.enlarged ? 1 : this.panels.length, available);
    const size = [Math.floor((available - GAP * (columns - 1)) / columns), Math.floor(height)];
    this.grid.style.setProperty("--columns", columns);
    if (size[0] === this.view.width && size[1] === this.view.height) return;
    this.grid.style.setProperty("--plot-width", `${size[0]}px`);
    this.grid.style.setProperty("--plot-height", `${size[1]}px`);
    this.#framed ??= this.framedBox;
    this.view = new View(this.#framed, ...size);
    this.repaint();
    this.#widenWindow();
  }

  // Every panel shows the same sample, so it is painted once and copied.
  pointsLayer() {
    const { view, theme, size } = this;
    const inputs = [this.placed, view, theme, size];
    if (inputs.some((input, at) => input !== this.#pointsFor[at])) {
      const surface = new CanvasSurface(this.#pointsCanvas, view.width, view.height, window.devicePixelRatio);
      paintPoints({ surface, view, theme, size }, this.placed, showsMap(this.scene));
      this.#pointsFor = inputs;
    }
    return this.#pointsCanvas;
  }

  repaint() {
    for (const panel of this.panels) panel.invalidate();
  }

  schedule() {
    if (this.#scheduled) return;
    this.#scheduled = true;
    requestAnimationFrame(() => {
      this.#scheduled = false;
      for (const panel of this.panels) if (!panel.element.hidden) panel.paint();
      this.refresh();
    });
  }

  refresh() {
    this.showWords();
  }

  showWords() {
    this.element.dataset.points = this.scene.points.x.length;
    this.element.toggleAttribute("data-has-map", this.map.isShown);
    for (const panel of this.panels) panel.showWords();
  }
}
