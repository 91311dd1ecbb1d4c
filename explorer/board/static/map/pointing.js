// @ts-check
// What a press on the map hits.

/** @import { Panel, Position } from "../types.js" */

/**
 * A drawn picture, or else the rows on the nearest spot, kept ones first.
 * @param {Panel} panel
 * @param {Position} position
 */
export function rowsOnMap(panel, { left, top, reach }) {
  const tiled = panel.tileAt(left, top);
  if (tiled >= 0) return [tiled];
  const { view, placed } = panel.board;
  const hit = view.pick(placed, left, top, reach);
  if (hit < 0) return [];
  const { x, y, classes } = placed;
  const kept = new Set(panel.fitsPoints ? panel.picture?.kept.rows : []);
  const rows = [...classes.keys()].filter((row) => x[row] === x[hit] && y[row] === y[hit]);
  return rows.toSorted((first, second) => Number(kept.has(second)) - Number(kept.has(first)));
}
