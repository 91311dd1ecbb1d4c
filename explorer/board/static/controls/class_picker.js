// @ts-check
// The toolbar's buttons for the class to draw.
import { ICONS, button, h } from "../dom.js";
import { DRAWABLE_CLASSES, labelOf } from "../edits.js";
import { fitsToolbar } from "../explaining/legend.js";
import { swatch } from "../look.js";

/** @import { Workbench } from "../types.js" */

const MOST_WITH_NAMES = 3;

/**
 * The digits in the keyboard's order, from 1 to 0.
 * @param {number} code
 */
export const keyOfClass = (code) => String((code + 1) % 10);

export class ClassPicker {
  /** @type {HTMLElement} */
  element = h("div", { class: "group classes", role: "group", "aria-label": "Class to draw" });
  #shown = "";

  /** @param {Workbench} board */
  constructor(board) {
    this.board = board;
  }

  /**
   * @param {number} code
   * @param {boolean} showsName
   * @returns {HTMLElement}
   */
  #choice(code, showsName) {
    const { scene, drawnClass, theme } = this.board;
    const label = labelOf(scene, code);
    const properties = {
      type: "button",
      "aria-label": `Class ${label}`,
      title: `Draw class ${label} (${keyOfClass(code)})`,
      "aria-pressed": String(code === drawnClass),
      onclick: () => this.board.setClass(code),
    };
    return h("button", properties, swatch(theme, code), showsName && h("span", { class: "label" }, label));
  }

  update() {
    const { scene, drawnClass, theme } = this.board;
    const state = JSON.stringify([scene.labels, drawnClass, theme.ink]);
    if (state === this.#shown) return;
    this.#shown = state;
    const count = Math.min(DRAWABLE_CLASSES, Math.max(2, scene.labels.length, drawnClass + 1));
    const showsNames = count <= MOST_WITH_NAMES && fitsToolbar(scene.labels);
    const choices = Array.from({ length: count }, (_, code) => this.#choice(code, showsNames));
    const hadFocus = this.element.matches(":focus-within");
    this.element.replaceChildren(...choices);
    if (count < DRAWABLE_CLASSES) {
      this.element.append(button(ICONS.add, "New class", "Draw a new class", () => this.board.setClass(count)));
    }
    if (hadFocus) choices[drawnClass]?.focus();
  }
}
