// @ts-check
// Names every class, where the toolbar has no room for their labels.
import { h } from "./dom.js";
import { swatch } from "./look.js";

const MOST_NAMED_IN_TOOLBAR = 3;
const LONGEST_NAME_IN_TOOLBAR = 8;

/** @param {string[]} labels */
export const fitsToolbar = (labels) =>
  labels.length <= MOST_NAMED_IN_TOOLBAR && labels.every((label) => label.length <= LONGEST_NAME_IN_TOOLBAR);

export class Legend {
  /** @type {HTMLElement} */
  element = h("ul", { class: "legend", "aria-label": "Classes" });
  #shown = "";

  /**
   * @param {string[]} labels
   * @param {{ ink: string }} theme
   */
  update(labels, theme) {
    const state = JSON.stringify([labels, theme.ink]);
    if (state === this.#shown) return;
    this.#shown = state;
    this.element.classList.toggle("spare", fitsToolbar(labels));
    this.element.replaceChildren(...labels.map((label, code) => h("li", {}, swatch(theme, code), label)));
  }
}
