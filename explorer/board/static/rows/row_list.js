// @ts-check
// One part of the sheet, and how it answers the pointer and the keys. Its many buttons are one stop for Tab.
import { h } from "../dom.js";

/**
 * @typedef {object} Actions
 * @property {(row: number | null) => void} point the pointer or the focus has come to a row, or left it
 * @property {(row: number) => void} press
 * @property {(list: string, length: number) => void} lengthen
 */

const STEPS = new Map([
  ["ArrowLeft", -1],
  ["ArrowUp", -1],
  ["ArrowRight", 1],
  ["ArrowDown", 1],
  ["Home", -Infinity],
  ["End", Infinity],
]);

/**
 * @param {Event} event
 * @returns {DOMStringMap} the data of the row or the button on which it happened
 */
function dataUnder({ target }) {
  const item = target instanceof Element && target.closest("[data-row], [data-list]");
  return item instanceof HTMLElement ? item.dataset : {};
}

export class RowList {
  /** @type {HTMLElement[]} */
  #buttons = [];
  // The position of the button that Tab leads to.
  #stop = 0;
  /** @type {string | undefined} */
  #pointedRow;

  /**
   * @param {string} name
   * @param {Actions} actions
   */
  constructor(name, actions) {
    this.actions = actions;
    this.header = h("div", { class: "sheet-heading" }, h("h2", {}, name));
    this.note = h("p", { class: "sheet-note" });
    /** @type {HTMLElement} */
    this.body = h("div", { class: "scroller", "aria-description": "The arrow keys lead from one to the next." });
    this.element = h("section", { "aria-label": name }, this.header, this.note, this.body);
    this.body.addEventListener("click", (event) => this.#press(dataUnder(event)));
    this.body.addEventListener("keydown", (event) => this.#step(event));
    // Not "pointerover", which a scroll under a resting pointer would also set off.
    this.body.addEventListener(
      "pointermove",
      (event) => event.pointerType === "touch" || this.#point(dataUnder(event)),
    );
    this.body.addEventListener("focusin", (event) => this.#point(dataUnder(event)));
    for (const type of ["pointerleave", "focusout"]) this.body.addEventListener(type, () => this.#point({}));
  }

  /**
   * The focus stays at its place in the list.
   * @param {string} note
   * @param {(Node | string)[]} content
   */
  show(note, content) {
    const focused = this.#buttons.findIndex((button) => button.matches(":focus"));
    this.note.textContent = note;
    this.body.replaceChildren(...content);
    this.#buttons = [...this.body.querySelectorAll("button")];
    for (const button of this.#buttons) button.tabIndex = -1;
    const stop = this.#moveStop(focused < 0 ? this.#stop : focused);
    if (focused >= 0) stop?.focus({ preventScroll: true });
  }

  /**
   * @param {number} position
   * @returns {HTMLElement | undefined}
   */
  #moveStop(position) {
    this.#buttons[this.#stop]?.setAttribute("tabindex", "-1");
    this.#stop = Math.max(0, Math.min(this.#buttons.length - 1, position));
    this.#buttons[this.#stop]?.setAttribute("tabindex", "0");
    return this.#buttons[this.#stop];
  }

  /** @param {KeyboardEvent} event */
  #step(event) {
    const step = STEPS.get(event.key);
    if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.#moveStop(this.#buttons.findIndex((button) => button === event.target) + step)?.focus();
  }

  /** @param {DOMStringMap} data */
  #point({ row }) {
    if (row === this.#pointedRow) return;
    this.#pointedRow = row;
    this.actions.point(row === undefined ? null : Number(row));
  }

  /** @param {DOMStringMap} data */
  #press({ row, list, length }) {
    if (list) this.actions.lengthen(list, Number(length));
    else if (row) this.actions.press(Number(row));
  }
}
