// The Explore page's board: tools, undo, memory, playback, exercises and the presenter view.
import { explain } from "./api.js";
import { Board, GAP } from "./board.js";
import { Coach } from "./exercises/coach.js";
import { LEAVE_PRESENTER_VIEW } from "./controls/board_controls.js";
import { buttonFor } from "./controls/control.js";
import { toolNamed } from "./controls/tool_controls.js";
import { ICONS, button, h } from "./dom.js";
import { withPointsOf, withoutStaleClaim } from "./edits.js";
import { ExportMenu } from "./exports.js";
import { History } from "./history.js";
import { listenToKeys } from "./keys.js";
import { Legend } from "./explaining/legend.js";
import { captionOf } from "./map/caption.js";
import { recall, remember } from "./memory.js";
import { Picker } from "./picker.js";
import { Player } from "./player.js";
import { Sheet } from "./rows/sheet.js";
import { lastScene, shelveHistory, shelvedHistory } from "./storage/undo_steps.js";
import { Summary } from "./summary.js";
import { Toolbar } from "./toolbar.js";
import { boxOf, wholeBox } from "./view.js";
import { plural, showsMap } from "./words.js";

const PLUGIN_POLL_MS = 1000;
const SAVE_VIEW_MS = 300;
const PHONE_WIDTH = 560;
// On a phone, an exercise's mark must fit under the plot.
const MARK_PIXELS = 130;
const PRESENTER_MARK_SIZE = 1.5;
const EXERCISE_MARK_SIZE = 1.3;
// Under a map, the line over the table shows that there is more below.
const BELOW_MAP_PIXELS = 14;
const LINK = "#scene=";

export class Workbench extends Board {
  history = new History();
  drawnClass = 0;
  presenting = false;
  disagreeWith = null;
  #cursor = null;
  #shownSource;
  #reportedSource;

  constructor(component, results) {
    super(component, results);
    this.coach = new Coach(this);
    this.exportMenu = new ExportMenu(this);
    this.toolbar = new Toolbar(this);
    this.player = new Player(this);
    this.summary = new Summary(this);
    this.sheet = new Sheet(this);
    this.legend = new Legend();
    this.mapCaption = h("p", { class: "map-caption" });
    const leave = buttonFor(LEAVE_PRESENTER_VIEW, this);
    this.claim = h("p", { class: "claim" });
    this.tabs = h("div", { class: "tabs group" });
    this.offer = h("div", { class: "offer", role: "status" });
    this.element.prepend(this.toolbar.element, this.claim, this.coach.prompt, this.tabs);
    this.element.append(this.coach.element, this.legend.element, this.mapCaption, this.player.element);
    this.element.append(this.summary.element, this.sheet.element, this.offer, leave);
    this.setTool("add");
    listenToKeys(this);
    window.addEventListener("hashchange", () => this.#openLink(), { signal: this.closing.signal });
  }

  async start() {
    const { scene, memory } = this.component.data;
    const [stored, steps] = await Promise.all([
      recall(memory),
      shelvedHistory(memory).catch(() => [[], []]),
      super.start(),
    ]);
    [this.history.past, this.history.future] = steps;
    const first = stored?.scene ?? scene;
    this.token = stored?.token;
    this.#noteSource(this.component.data.origin);
    this.show(first, boxOf(first));
    if (!stored && !window.location.hash.startsWith(LINK))
      lastScene(memory).then(
        (last) => this.#offer(last),
        () => {},
      );
    await this.#openLink();
    if (this.catalogue.pluginVersion) this.#watchPlugin();
  }

  #offer(last) {
    if (!last || this.history.past.length) return;
    this.offer.replaceChildren(
      h("span", {}, `Last time: ${last.title || "Drawing"}, ${plural(last.points.x.length, "point")}.`),
      h("button", { type: "button", class: "primary", onclick: () => this.load(last) }, "Open it"),
      button(ICONS.close, "Dismiss", "Dismiss", () => this.offer.replaceChildren()),
    );
  }

  obey({ load, origin }) {
    this.#noteSource(origin);
    if (load && load.token !== this.token) {
      this.token = load.token;
      this.load(load.pointsOnly ? withPointsOf(this.scene, load.scene) : load.scene);
    }
    this.#reportSource();
  }

  // The example or file that the page's controls show, which a server restart sets back.
  #noteSource(source) {
    const shown = JSON.stringify(source);
    if (shown !== this.#shownSource) this.#shownSource = this.#reportedSource = shown;
  }

  destroy() {
    this.player.close();
    super.destroy();
  }

  async #openLink() {
    if (!window.location.hash.startsWith(LINK) || !this.results.hasServer) return;
    try {
      this.load(await this.results.sceneOfLink(window.location.hash.slice(LINK.length)));
      // From here on a reload must show the visitor's edits, not the link again.
      window.history.replaceState(window.history.state, "", window.location.pathname + window.location.search);
    } catch (error) {
      this.warn(explain(error));
    }
  }

  linkTo(packed) {
    return `${this.results.address}${LINK}${packed}`;
  }

  async #watchPlugin() {
    while (!this.closing.signal.aborted) {
      const latest = await this.results.catalogue().catch(() => this.catalogue);
      const changed = latest.pluginVersion !== this.catalogue.pluginVersion;
      this.catalogue = latest;
      if (changed) this.ask();
      await new Promise((resolve) => setTimeout(resolve, PLUGIN_POLL_MS));
    }
  }

  get viewedScene() {
    return { ...this.scene, view: this.framedBox };
  }

  save({ viewOnly = false } = {}) {
    const [{ memory }, scene] = [this.component.data, this.viewedScene];
    if (!viewOnly) this.offer.replaceChildren();
    Promise.all([
      remember(memory, { scene, token: this.token }),
      viewOnly || shelveHistory(memory, this.history, scene),
    ]).catch(() =>
      this.warn("This browser could not store the scene, so a reload would lose it. Export the scene file."),
    );
    this.#reportSource();
    this.schedule();
  }

  #reportSource() {
    const origin = { source: this.scene.source, file: this.scene.file ?? null };
    const source = JSON.stringify(origin);
    if (source !== this.#reportedSource) this.component.setTriggerValue("source", origin);
    this.#reportedSource = source;
  }

  get sceneToAsk() {
    return this.coach.isActive ? this.coach.sceneToAsk : this.scene;
  }

  ask() {
    this.coach.follow();
    if (this.coach.isActive && this.tool !== this.coach.tool) this.setTool(this.coach.tool);
    super.ask();
  }

  grabs({ left, top, reach }) {
    const { picture } = this.panels[0];
    const isWeighing = this.coach.isActive && this.tool === "weigh";
    return isWeighing && Boolean(picture) && this.view.pick(picture.kept, left, top, reach) >= 0;
  }

  show(scene, box) {
    const changesTools = (this.coach.isActive && !scene.exercise) || showsMap(scene) !== showsMap(this.scene);
    this.player.close();
    const before = this.scene?.panels ?? [];
    super.show(scene, box);
    if (changesTools) this.setTool("add");
    // Where one panel is shown alone, a change to another brings that one forward.
    const changed = this.panels.filter(
      ({ spec, position }) => spec.method !== before[position]?.method || spec.size !== before[position]?.size,
    );
    if (this.enlarged && changed.length === 1 && changed[0] !== this.enlarged) {
      this.enlarge(changed[0]);
      this.repaint();
    }
  }

  load(scene) {
    this.history.record({ scene: this.scene, box: this.framedBox });
    this.warn(null);
    this.drawnClass = 0;
    this.show(scene, boxOf(scene));
    this.save();
  }

  edit(scene) {
    const before = this.scene;
    super.edit(withoutStaleClaim(scene, this.gestureStart ?? before));
    if (!this.gestureStart && scene !== before) this.finishEdit(before);
  }

  finishEdit(before) {
    this.history.record({ scene: before });
    if (this.alert.dataset.kind === "action") this.warn(null);
    this.save();
  }

  travel(direction) {
    const entry = !this.gestureStart && this.history[direction]({ scene: this.scene, box: this.framedBox });
    if (!entry) return;
    this.show(entry.scene, entry.box);
    this.save();
  }

  setBox(box) {
    super.setBox(box);
    clearTimeout(this.savingView);
    this.savingView = setTimeout(() => this.save({ viewOnly: true }), SAVE_VIEW_MS);
  }

  fit() {
    this.setBox(wholeBox(this.scene));
  }

  setTool(tool) {
    const usable = showsMap(this.scene) ? "pan" : tool;
    super.setTool(this.coach.isActive ? this.coach.tool : usable);
    this.#cursor = null;
    for (const panel of this.panels) {
      panel.inspect(null);
      panel.invalidate("marks");
    }
  }

  setClass(code) {
    this.drawnClass = code;
    this.setTool(this.tool === "brush" ? "brush" : "add");
  }

  setDisagreement(position) {
    this.disagreeWith = position;
    this.repaint();
  }

  rivalOf(panel) {
    const rival = this.panels[this.disagreeWith];
    return rival && rival !== panel ? rival.answer.picture : null;
  }

  pictureChanged(panel) {
    if (panel.position === this.disagreeWith) this.repaint();
  }

  present(on) {
    this.presenting = on;
    this.element.classList.toggle("presenting", on);
    this.layOut();
    this.repaint();
  }

  hover(panel, position, options) {
    if (this.coach.isActive && this.tool !== "pan") return this.coach.hover(panel, options?.pressed ? null : position);
    if (!toolNamed(this.tool).ringPixels) return super.hover(panel, position, options);
    this.#cursor = position && { panel, at: this.view.at(position.left, position.top) };
    panel.invalidate("marks");
  }

  passingMarks(panel) {
    if (this.#cursor?.panel !== panel) return [];
    const colour = this.tool === "brush" ? this.drawnClass : "faint";
    return [{ kind: "rings", at: [this.#cursor.at], radius: toolNamed(this.tool).ringPixels / this.size, colour }];
  }

  createPanel(position) {
    const panel = super.createPanel(position);
    panel.chooser = new Picker(this, panel);
    return panel;
  }

  // A phone shows one panel at a time, so that it and its controls share the screen.
  layOut() {
    const narrow = window.innerWidth <= PHONE_WIDTH && this.panels.length > 1;
    if (narrow) this.enlarged ??= this.panels[0];
    else if (this.element.classList.contains("narrow")) this.enlarged = null;
    this.element.classList.toggle("narrow", narrow);
    const hasLargePlot = this.coach.isActive && window.innerWidth > PHONE_WIDTH;
    this.size = this.presenting ? PRESENTER_MARK_SIZE : hasLargePlot ? EXERCISE_MARK_SIZE : 1;
    super.layOut();
  }

  #showTabs() {
    const state = JSON.stringify(this.panels.map((panel) => [panel.method.title, panel === this.enlarged]));
    if (state === this.shownTabs) return;
    this.shownTabs = state;
    const tab = (panel) => {
      const onclick = () => panel === this.enlarged || (this.player.close(), this.enlarge(panel), this.repaint());
      return h(
        "button",
        { type: "button", "aria-pressed": String(panel === this.enlarged), onclick },
        panel.method.title,
      );
    };
    this.tabs.replaceChildren(...this.panels.map(tab));
  }

  // The panels take the room that the first screen has left, with the table if it fits too.
  arrange(count, width) {
    const columns = this.presenting ? Math.min(count === 3 ? 3 : 2, count) : super.arrange(count, width).columns;
    const rows = Math.ceil(count / columns);
    const shown = this.enlarged ?? this.panels[0];
    const heading = shown.plot.getBoundingClientRect().top - shown.element.getBoundingClientRect().top;
    const top = this.grid.getBoundingClientRect().top + (this.presenting ? 0 : scrolledPast(this.element));
    const below = this.player.element.offsetHeight + this.legend.element.offsetHeight + this.mapCaption.offsetHeight;
    const room = (window.innerHeight - top - below - GAP * rows) / rows - heading;
    const isMarkBelow = this.coach.isActive && this.coach.element.offsetLeft === this.grid.offsetLeft;
    if (isMarkBelow) return { columns, height: Math.max(240, Math.min(width, room - MARK_PIXELS)) };
    if (this.presenting) return { columns, height: Math.max(150, room) };
    if (this.coach.isActive) return { columns, height: Math.max(300, Math.min(width, room)) };
    const side = width / columns;
    if (rows > 1) return { columns, height: Math.min(side, Math.max(360, room)) };
    if (this.element.classList.contains("narrow")) return { columns, height: Math.max(240, Math.min(side, room)) };
    if (showsMap(this.scene)) return { columns, height: Math.max(240, Math.min(1.1 * side, room - BELOW_MAP_PIXELS)) };
    const aboveTable = this.enlarged ? room : room - this.summary.usualHeight;
    const preferred = Math.min(room, side, 280);
    return { columns, height: Math.max(240, Math.min(1.25 * side, Math.max(aboveTable, preferred))) };
  }

  showWords() {
    super.showWords();
    for (const panel of this.panels) panel.chooser.update();
    this.coach.update();
    this.toolbar.update();
    this.summary.update();
    this.sheet.update();
    const caption = captionOf(this);
    if (caption !== this.mapCaption.textContent) this.mapCaption.textContent = caption;
    this.#showTabs();
    // A claim keeps its room until the gesture that ends it is over.
    this.claim.style.visibility = this.scene.claim ? "" : "hidden";
    if (!this.gestureStart) this.claim.textContent = this.scene.claim ?? "";
    this.legend.update(this.scene, this.theme, this.catalogue.glossary);
  }

  refresh() {
    super.refresh();
    // A longer title or legend takes room from the panels, but never under the pen.
    if (!this.gestureStart) this.layOut();
  }
}

function scrolledPast(element) {
  let total = 0;
  for (let node = element; node; node = node.parentNode ?? node.host) total += node.scrollTop ?? 0;
  return total;
}
