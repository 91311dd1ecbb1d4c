// @ts-check
// The size slider of a panel whose method takes a size, with the errors that the size brings.
import { withSolvers } from "./control.js";
import { h } from "../dom.js";
import { setPanel } from "../edits.js";
import { percent } from "../words.js";

/** @import { Board, Panel } from "../types.js" */

// The slider offers at most this many kept points.
const LARGEST_SIZE = 2000;

/**
 * Every size up to 20, and then steps of about a tenth.
 * @param {number} most
 */
function sizesUpTo(most) {
  const sizes = [];
  for (let size = 1; size < most; size += Math.max(1, Math.floor(size / 10))) sizes.push(size);
  return [...sizes, most];
}

export class SizeSlider {
  /** @type {number[]} */
  #sizes = [];

  /**
   * @param {Board} board
   * @param {Panel} panel
   */
  constructor(board, panel) {
    this.board = board;
    this.panel = panel;
    /** @type {HTMLInputElement} */
    this.slider = h("input", { type: "range", min: 0, "aria-label": "Points to keep" });
    // One drag is one step to undo.
    this.slider.addEventListener("input", () => {
      if (!board.gestureStart) board.beginGesture();
      this.#ask(this.#sizes[Number(this.slider.value)]);
    });
    for (const type of ["change", "pointerup", "blur"]) {
      this.slider.addEventListener(type, () => board.gestureStart && board.endGesture());
    }
    const help = "Let the method choose how many points to keep";
    this.auto = h("button", { type: "button", title: help, onclick: () => this.#ask(undefined) }, "Auto");
    this.errors = h("span", { class: "errors" });
    this.element = h("div", { class: "sizer" }, this.slider, this.auto, this.errors);
  }

  /** @param {number | undefined} size */
  #ask(size) {
    const { board, panel } = this;
    if (size !== panel.spec.size) board.edit(setPanel(board.scene, panel.position, { ...panel.spec, size }));
  }

  update() {
    const { method, spec, answer } = this.panel;
    this.element.hidden = !method.options?.includes("size");
    if (this.element.hidden) return;
    this.slider.hidden = this.auto.hidden = !withSolvers(this.board);
    const { picture } = answer;
    const size = spec.size ?? picture?.kept.rows.length ?? 1;
    this.#sizes = sizesUpTo(Math.max(1, Math.min(LARGEST_SIZE, picture?.n ?? this.board.scene.points.x.length)));
    this.slider.max = String(this.#sizes.length - 1);
    this.slider.value = String(this.#sizes.findLastIndex((each) => each <= size));
    this.slider.setAttribute("aria-valuetext", String(size));
    this.auto.setAttribute("aria-pressed", String(!spec.size));
    const heldOut = picture?.heldOutError ?? null;
    // The slider takes the place of the panel's line of explanation, which would say this.
    const caution = answer.cutShort ? "Time ran out. " : "";
    const sample = picture ? `${caution}Error: ${percent(picture.wrong.length / picture.n)} on the sample` : "";
    if (picture?.errorWithheld) this.errors.textContent = `${sample}; held-out error withheld`;
    else this.errors.textContent = heldOut === null ? sample : `${sample}, ${percent(heldOut)} held out`;
  }
}
