// @ts-check
// The sheet's lists, as pictures or as a table. Each shows its first items and offers more, so thousands cost nothing.
import { h } from "../dom.js";
import { plural, whole } from "../words.js";
import { cellsOf, classTag, columnHeadings, rowName, thumbnail } from "./showing.js";

/** @import { Board } from "../types.js" */
/** @import { KeptClass, Mistake } from "./deciding.js" */

// How many items a list shows at first. The kept rows' allowance is shared among the classes.
const FIRST = { classes: 30, keptPictures: 240, keptRows: 16, mistakenPictures: 40, mistakenRows: 10 };
const LEAST_OF_A_CLASS = 3;
// A press shows as many again, within these bounds.
const [LEAST_MORE, MOST_MORE] = [20, 200];

/** One rendering of the lists. */
export class Listing {
  /** @type {number[]} the rows whose cells or pictures it needs */
  rows = [];

  /**
   * @param {Board} board
   * @param {Map<string, number>} lengths of the lists that the reader has made longer, by their names
   */
  constructor(board, lengths) {
    this.board = board;
    this.lengths = lengths;
  }

  /**
   * @template Item
   * @param {string} list
   * @param {Item[]} items
   * @param {number} first
   * @returns {[Item[], HTMLElement | null]} those to show, and the button for more
   */
  #beginning(list, items, first) {
    const length = this.lengths.get(list) ?? first;
    const rest = items.length - length;
    if (rest <= 0) return [items, null];
    const step = Math.min(rest, MOST_MORE, Math.max(LEAST_MORE, length));
    const text = step < rest ? `Show ${whole(step)} more of ${whole(rest)}` : `Show ${whole(step)} more`;
    const data = { "data-list": list, "data-length": length + step };
    return [items.slice(0, length), h("button", { type: "button", class: "show-more", ...data }, text)];
  }

  /**
   * @param {number} row
   * @param {string} about
   * @param {...(Node | string)} content
   */
  #button(row, about, ...content) {
    this.rows.push(row);
    const name = `${rowName(this.board.scene, row)}, ${about}`;
    return h("button", { type: "button", "data-row": row, "aria-label": name, title: name }, ...content);
  }

  /**
   * @param {number} row
   * @param {string} about
   * @param {Node | string} caption
   */
  #tile(row, about, caption) {
    return this.#button(row, about, thumbnail(this.board.rows, row), caption);
  }

  /**
   * @param {number} row
   * @param {string} about
   * @param {Node | string} figure what stands between its name and its cells
   * @param {{ prefix?: string, compared?: number }} [options]
   */
  #line(row, about, figure, { prefix, compared } = {}) {
    const button = this.#button(row, about, rowName(this.board.scene, row));
    const name = h("th", { scope: "row" }, prefix && h("small", {}, prefix), button);
    return h("tr", { "data-row": row }, name, h("td", {}, figure), cellsOf(this.board.rows, row, compared));
  }

  /**
   * @param {string} figure the heading of the second column
   * @param {HTMLElement[]} bodies
   */
  #table(figure, bodies) {
    const headings = h("tr", {}, h("td"), h("th", { scope: "col" }, figure), columnHeadings(this.board.rows));
    return h("table", { class: "cells" }, h("thead", {}, headings), bodies);
  }

  /** @param {KeptClass[]} all */
  kept(all) {
    const { hasPictures } = this.board.rows;
    const [classes, moreClasses] = this.#beginning("classes", all, FIRST.classes);
    const allowance = hasPictures ? FIRST.keptPictures : FIRST.keptRows;
    const first = Math.max(LEAST_OF_A_CLASS, Math.floor(allowance / Math.min(all.length, FIRST.classes)));
    const groups = classes.map(({ code, kept }) => {
      const [shown, more] = this.#beginning(`class ${code}`, kept, first);
      const name = [classTag(this.board, code), h("small", {}, `${whole(kept.length)} kept`)];
      const items = shown.map(({ row, decides }) => {
        const about = `decides ${plural(decides, "point")}`;
        return hasPictures ? this.#tile(row, about, whole(decides)) : this.#line(row, about, whole(decides));
      });
      if (hasPictures)
        return h("div", { class: "kept-class" }, h("p", {}, name), h("div", { class: "tiles" }, items, more));
      const heading = h("th", { scope: "rowgroup", colspan: 1000 }, h("p", {}, name, more));
      return h("tbody", { class: "kept-class" }, h("tr", { class: "heading-row" }, heading), items);
    });
    return [...(hasPictures ? groups : [this.#table("Decides", groups)]), moreClasses ?? ""];
  }

  /** @param {Mistake[]} all */
  mistakes(all) {
    if (!all.length) return [];
    const { board } = this;
    const { labels, points } = board.scene;
    const { hasPictures } = board.rows;
    const [shown, more] = this.#beginning("mistakes", all, hasPictures ? FIRST.mistakenPictures : FIRST.mistakenRows);
    const pairs = shown.map(({ row, misledBy, given }) => {
      const [truth, verdict] = [classTag(board, points.classes[row]), classTag(board, given)];
      const aboutMistake = `of class ${labels[points.classes[row]]}, taken for ${labels[given]}`;
      const aboutKept = `the kept point of class ${labels[given]} that misled it`;
      if (hasPictures) {
        const [mistake, kept] = [this.#tile(row, aboutMistake, truth), this.#tile(misledBy, aboutKept, verdict)];
        return h("div", { class: "mistake" }, mistake, h("span", { "aria-hidden": "true" }, "→"), kept);
      }
      const mistake = this.#line(row, aboutMistake, truth);
      const kept = this.#line(misledBy, aboutKept, verdict, { prefix: "misled by", compared: row });
      return h("tbody", { class: "mistake" }, mistake, kept);
    });
    return [hasPictures ? h("div", { class: "tiles" }, pairs) : this.#table("Class", pairs), more ?? ""];
  }
}
