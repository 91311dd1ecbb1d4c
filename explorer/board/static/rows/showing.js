// @ts-check
// The parts that the card and the sheet share: a row's name, its class, its picture and its cells.
import { h } from "../dom.js";
import { swatch } from "../look.js";

/** @import { Board, Scene } from "../types.js" */
/** @import { RowStore } from "./store.js" */

// More columns than this could not be read, and would slow the page.
const MOST_COLUMNS = 60;

/**
 * The number has no commas, so that it can be looked for in an export.
 * @param {Scene} scene
 * @param {number} row
 */
export const rowName = ({ points }, row) => `Row ${points.rows?.[row] ?? row}`;

/**
 * @param {Board} board
 * @param {number} code
 */
export function classTag({ scene, theme }, code) {
  const label = scene.labels[code];
  return h("span", { class: "class-tag", title: `Class ${label}` }, swatch(theme, code), h("span", {}, label));
}

/**
 * A copy of a row's picture, or an empty frame while there is none.
 * @param {RowStore} store
 * @param {number} row
 */
export function thumbnail(store, row) {
  const picture = store.pictureOf(row);
  if (!picture) return h("span", { class: "thumbnail blank" }, store.recordOf(row) === null ? "?" : "");
  const copy = h("canvas", { class: "thumbnail", width: picture.width, height: picture.height });
  copy.getContext("2d").drawImage(picture, 0, 0);
  return copy;
}

/** @param {RowStore} store */
export function columnHeadings({ columns }) {
  const headings = columns.slice(0, MOST_COLUMNS).map((name) => h("th", { scope: "col", title: name }, name));
  const rest = columns.length - MOST_COLUMNS;
  return rest > 0 ? [...headings, h("th", { scope: "col" }, `and ${rest} more`)] : headings;
}

/**
 * @param {RowStore} store
 * @param {number} row
 * @param {number} [compared] a row to stand out from: cells that agree with it are faint
 */
export function cellsOf(store, row, compared = -1) {
  const record = store.recordOf(row);
  if (!record?.cells) {
    const colspan = Math.max(1, Math.min(MOST_COLUMNS, store.columns.length));
    return [h("td", { class: "unknown", colspan }, record === null ? "Its cells need the file." : "…")];
  }
  const others = store.recordOf(compared)?.cells;
  return record.cells.slice(0, MOST_COLUMNS).map((text, at) => {
    if (text === "") return h("td", { class: "gap" }, "empty");
    return h("td", { class: others && (others[at] === text ? "same" : "differs"), title: text }, text);
  });
}
