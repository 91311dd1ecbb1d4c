// @ts-check
// The key under the panels: what each mark means, and the classes that the toolbar has no room to name.
import { h, svg } from "../dom.js";
import { swatch } from "../look.js";
import { term } from "./term.js";
import { showsMap } from "../words.js";

/** @import { Scene } from "../types.js" */
/** @typedef {{ classes: string[], ink: string, alarm: string }} Theme */

const MOST_NAMED_IN_TOOLBAR = 3;
const LONGEST_NAME_IN_TOOLBAR = 8;
const MOST_CLASSES_WITHOUT_SCROLLING = 12;

/** @param {string[]} labels */
export const fitsToolbar = (labels) =>
  labels.length <= MOST_NAMED_IN_TOOLBAR && labels.every((label) => label.length <= LONGEST_NAME_IN_TOOLBAR);

/**
 * @param {number} radius
 * @param {Record<string, string | number>} style
 */
function disc(radius, style) {
  const halves = `a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
  return svg("0 0 20 20", { d: `M${10 - radius} 10${halves}`, ...style });
}

/**
 * @param {Theme} theme
 * @returns {[Element | null, string, string][]} each mark, its term, and a few words on it
 */
function marks({ classes: [colour], ink, alarm }) {
  return [
    [disc(5.5, { fill: colour, stroke: ink, "stroke-width": 1.4 }), "kept", ""],
    [disc(2.4, { fill: colour }), "dropped", ""],
    [disc(6, { fill: "none", stroke: alarm, "stroke-width": 2 }), "wrong", ": given another class"],
    [
      disc(9, { fill: colour, "fill-opacity": 0.15, stroke: colour }),
      "ball",
      ": stops at the nearest point of another class",
    ],
    [null, "consistent", ": no point is wrong"],
  ];
}

export class Legend {
  /** @type {HTMLElement} */
  element = h("ul", { class: "legend", "aria-label": "Key", tabindex: 0 });
  #shown = "";

  /**
   * @param {Scene} scene
   * @param {Theme} theme
   * @param {Record<string, string>} glossary
   */
  update(scene, theme, glossary = {}) {
    const { labels } = scene;
    const isMap = showsMap(scene);
    const state = JSON.stringify([labels, isMap, theme.ink, glossary.kept]);
    if (state === this.#shown) return;
    this.#shown = state;
    this.element.classList.toggle("spare", !isMap && fitsToolbar(labels));
    this.element.classList.toggle("long", labels.length > MOST_CLASSES_WITHOUT_SCROLLING);
    const inUse = marks(theme).filter(([, name]) => !isMap || name !== "ball");
    const key = inUse.map(([mark, name, gloss]) =>
      h("li", {}, mark, term(name, glossary[name]), h("span", { class: "gloss" }, gloss)),
    );
    const classes = labels.map((label, code) => h("li", { class: "class" }, swatch(theme, code), label));
    this.element.replaceChildren(...key, ...classes);
  }
}
