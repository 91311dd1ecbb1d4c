// @ts-check
// A pointer for the keyboard. Arrows move it, Enter clicks, Space holds and lets go, N jumps to a point.
import { keyOf, shortcutFor } from "./shortcuts.js";
import { PLAYBACK } from "../controls/playback_controls.js";
import { toolNamed } from "../controls/tool_controls.js";

/** @import { Board, Gesture, Panel, Position, Workbench } from "../types.js" */

// How far an arrow key moves the cursor.
const STEP_PIXELS = 10;
// With Shift it moves less, so that every pixel can be reached.
const FINE_STEP_PIXELS = 1;
// A press hits a point that is this near.
const REACH_PIXELS = 9;
const ARROWS = new Map([
  ["arrowleft", [-1, 0]],
  ["arrowright", [1, 0]],
  ["arrowup", [0, -1]],
  ["arrowdown", [0, 1]],
]);
const HELP = "Arrows move the cursor, N jumps to a point, Enter clicks, and Space holds and lets go.";

export class Cursor {
  /** @type {number[] | null} in the plane's coordinates; null until a key has been pressed */
  #spot = null;
  /** @type {Gesture | null} */
  #held = null;
  #visited = -1;

  /**
   * @param {Board | Workbench} board
   * @param {Panel} panel
   */
  constructor(board, panel) {
    this.board = board;
    this.panel = panel;
    /** @type {HTMLElement} */
    const plot = panel.plot;
    plot.tabIndex = 0;
    plot.setAttribute("aria-description", HELP);
    plot.addEventListener("keydown", (event) => this.#press(event));
    for (const type of ["blur", "pointerdown"]) plot.addEventListener(type, () => this.#hide(), { capture: true });
    const noteFocus = () => board.element.classList.toggle("by-keyboard", plot.matches(":focus-visible"));
    for (const type of ["focus", "keyup", "blur"]) plot.addEventListener(type, noteFocus);
  }

  get marks() {
    if (!this.#spot) return [];
    const ring = { kind: "rings", at: [this.#spot], colour: "accent", radius: this.#held ? 6 : 11 };
    return [ring, { kind: "crosses", at: [this.#spot], colour: "accent" }];
  }

  /** @returns {Position} */
  get #position() {
    const { view } = this.board;
    const [x, y] = this.#spot ?? [view.centreX, view.centreY];
    return { left: view.left(x), top: view.top(y), reach: REACH_PIXELS };
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const key = keyOf(event);
    const playing = "player" in this.board && shortcutFor(Object.values(PLAYBACK), this.board, event);
    if (playing || event.ctrlKey || event.metaKey || (event.altKey && key !== "enter")) return;
    const arrow = ARROWS.get(key);
    if (arrow) this.#step(arrow.map((sign) => sign * (event.shiftKey ? FINE_STEP_PIXELS : STEP_PIXELS)));
    else if (key === "n" && !this.#held) this.#jump(event.shiftKey ? -1 : 1);
    else if (key !== "enter" && key !== " ") return;
    else if (this.#held) this.#letGo(true);
    else if (!this.#spot) this.#step([0, 0]);
    else this.#hold(key === "enter", event.altKey);
    event.preventDefault();
    this.panel.invalidate("marks");
  }

  /** @param {number[]} offset */
  #step([right, down]) {
    const { view } = this.board;
    const { left, top } = this.#position;
    const to = [Math.max(0, Math.min(view.width, left + right)), Math.max(0, Math.min(view.height, top + down))];
    this.#spot = view.at(...to);
    this.#held?.move?.(this.#position);
    this.board.hover(this.panel, this.#position, { pressed: Boolean(this.#held) });
  }

  /**
   * To the next point in view; under Weigh, to the next kept one, unless an exercise asks which to keep.
   * @param {number} direction
   */
  #jump(direction) {
    const { view, scene, placed, tool } = this.board;
    const onlyKept = tool === "weigh" && this.panel.fitsPoints && !scene.exercise;
    const { x, y } = (onlyKept && this.panel.picture?.kept) || placed;
    const shown = [...x.keys()].filter((row) => view.shows(view.left(x[row]), view.top(y[row]), 0));
    if (!shown.length) return;
    this.#visited = (Math.max(0, this.#visited + shown.length) + direction) % shown.length;
    this.#spot = [x[shown[this.#visited]], y[shown[this.#visited]]];
    this.#step([0, 0]);
  }

  /**
   * @param {boolean} briefly
   * @param {boolean} insists on adding a point, even on top of another
   */
  #hold(briefly, insists) {
    const from = { ...this.#position, insists };
    this.board.beginGesture();
    this.#held = toolNamed(this.board.tool).begin(this.board, this.panel, from);
    if (briefly) this.#letGo(false);
  }

  /** @param {boolean} moved */
  #letGo(moved) {
    this.#held?.end?.(moved);
    this.#held = null;
    this.board.endGesture();
  }

  #hide() {
    if (this.#held) this.#letGo(true);
    if (this.#spot) this.board.hover(this.panel, null);
    this.#spot = null;
    this.panel.invalidate("marks");
  }
}
