// @ts-check
// A board for a first visit. Its view stays put, it names no terms on hover, and a click does one thing.
import { spotsOf } from "../paint.js";
import { WeightSliderBoard } from "./weight_sliders.js";
import { boxOf } from "../view.js";
import { keepOrDrop } from "../weigh.js";

/** @import { Panel, Scene } from "../types.js" */

// The few points stand far apart, so a click need not be exact.
const REACH_PIXELS = 26;
const HOVER_RING_PIXELS = 10;
// The page's heading and its buttons share the screen with the plot.
const PIXELS_AROUND_PLOT = 270;
const LEAST_PLOT_PIXELS = 260;
// Points and letters grow with the plot, from their usual size on a phone.
const LEAST_MARK_SIZE = 1.25;
const PLOT_PIXELS_PER_MARK_SIZE = 480;

export class PracticeBoard extends WeightSliderBoard {
  showsAxes = false;
  #hoveredRow = -1;

  /** @returns {Scene} */
  get #scene() {
    return /** @type {Scene} */ (/** @type {unknown} */ (this.scene));
  }

  /** @returns {"spot" | "point" | "keep" | "nothing"} */
  get #click() {
    return this.component.data.click;
  }

  /** @param {{ left: number, top: number }} position */
  #rowAt({ left, top }) {
    if (this.#click !== "point" && this.#click !== "keep") return -1;
    return this.view.pick(this.#scene.points, left, top, REACH_PIXELS);
  }

  /**
   * The spot tool reports a click as a pair of coordinates.
   * @param {number[] | object} change
   */
  report(change) {
    if (!Array.isArray(change)) return super.report(change);
    if (this.#click === "spot") return super.report({ spot: change });
    const row = this.#rowAt({ left: this.view.left(change[0]), top: this.view.top(change[1]) });
    if (row < 0) return;
    if (this.#click === "point") return super.report({ row });
    const { kept } = this.#scene.panels[0];
    const isLast = kept.length === 1 && kept[0] === row;
    if (!isLast) keepOrDrop(this, this.panels[0], row);
  }

  // While nothing is kept there is no rule to ask the server about.
  get sceneToAsk() {
    return this.#scene.panels[0].kept.length ? this.scene : null;
  }

  setBox() {}

  layOut() {
    this.size = Math.max(LEAST_MARK_SIZE, this.grid.clientWidth / PLOT_PIXELS_PER_MARK_SIZE);
    super.layOut();
  }

  /**
   * The plot has the shape of its view, so that a phone has room for the words under it.
   * @param {number} count
   * @param {number} width
   */
  arrange(count, width) {
    const [left, right, bottom, top] = boxOf(this.#scene);
    const tallest = Math.max(LEAST_PLOT_PIXELS, window.innerHeight - PIXELS_AROUND_PLOT);
    return { columns: count, height: Math.min(tallest, (width * (top - bottom)) / (right - left)) };
  }

  /**
   * @param {Panel} panel
   * @param {{ left: number, top: number } | null} position
   */
  hover(panel, position) {
    this.#hoveredRow = position ? this.#rowAt(position) : -1;
    const elsewhere = this.#click === "spot" ? "crosshair" : "default";
    panel.plot.style.cursor = this.#hoveredRow < 0 ? elsewhere : "pointer";
    panel.invalidate("marks");
  }

  passingMarks() {
    if (this.#hoveredRow < 0) return [];
    const at = spotsOf(this.#scene.points, [this.#hoveredRow]);
    return [{ kind: "rings", at, colour: "faint", radius: HOVER_RING_PIXELS }];
  }
}
