// @ts-check
// Which kept pictures the map has room for, and where. A tile is the frame of one picture, in a panel's pixels.

/** @import { Board, Picture } from "../types.js" */
/** @typedef {{ row: number, code: number, left: number, top: number, width: number, height: number }} Tile */

// A tile's longer side, in pixels, is this share of the room that each kept point in view has.
const SHARE_OF_ROOM = 0.32;
const LARGEST_SIDE = 52;
// A picture is drawn no smaller than its own pixels, but within these bounds.
const [SMALLEST_SIDE, SMALLEST_SIDE_IF_DETAILED] = [17, 26];
// Tiles leave the rest of a panel to the points.
const MOST_COVER = 0.25;
const GAP_PIXELS = 2;
// A tile may step aside by these shares of its size, with which it still lies on its point.
const STEPS = [0, -0.35, 0.35].flatMap((across) => [0, -0.35, 0.35].map((down) => [across, down]));

/** @type {WeakMap<Picture, number[]>} */
const rankings = new WeakMap();

/**
 * The positions among the kept points, those that decide the most points first.
 * @param {Picture} picture
 */
function byImportance(picture) {
  let ranking = rankings.get(picture);
  if (!ranking) {
    const { rows } = picture.kept;
    const decided = new Map(Array.from(rows, (row) => [row, 0]));
    const countOf = (/** @type {number} */ row) => decided.get(row) ?? 0;
    for (const row of picture.servedBy ?? []) decided.set(row, countOf(row) + 1);
    ranking = [...rows.keys()].toSorted((first, second) => countOf(rows[second]) - countOf(rows[first]));
    rankings.set(picture, ranking);
  }
  return ranking;
}

/**
 * @param {Tile} first
 * @param {Tile} second
 */
const overlap = (first, second) =>
  Math.abs(first.left - second.left) < first.width + GAP_PIXELS &&
  Math.abs(first.top - second.top) < first.height + GAP_PIXELS;

/**
 * @param {{ view: Board["view"], size: number }} pen
 * @param {Picture} picture with its kept points on the map
 * @param {number[]} shape a picture's height and width
 * @returns {Tile[]}
 */
export function placeTiles({ view, size }, picture, [pixelsDown, pixelsAcross]) {
  const { rows, x, y, classes } = picture.kept;
  const inView = byImportance(picture).filter((at) => view.shows(view.left(x[at]), view.top(y[at]), 0));
  const area = view.width * view.height;
  const longer = Math.max(pixelsDown, pixelsAcross);
  const smallest = size * Math.min(SMALLEST_SIDE_IF_DETAILED, Math.max(SMALLEST_SIDE, longer));
  const side = Math.max(smallest, Math.min(size * LARGEST_SIDE, SHARE_OF_ROOM * Math.sqrt(area / inView.length)));
  const [width, height] = [pixelsAcross, pixelsDown].map((pixels) => Math.ceil((side * pixels) / longer));
  const most = Math.floor((MOST_COVER * area) / side ** 2);
  // Where only some can be shown, tiles that stepped aside would crowd the points out.
  const steps = inView.length > most ? STEPS.slice(0, 1) : STEPS;
  /** @type {Tile[]} */
  const tiles = [];
  for (const at of inView) {
    if (tiles.length === most) break;
    const candidates = steps.map(([across, down]) => {
      const left = Math.round(view.left(x[at]) + (across - 0.5) * width);
      const top = Math.round(view.top(y[at]) + (down - 0.5) * height);
      return { row: rows[at], code: classes[at], left, top, width, height };
    });
    const free = candidates.find((candidate) => !tiles.some((tile) => overlap(tile, candidate)));
    if (free) tiles.push(free);
  }
  return tiles;
}

/**
 * @param {Tile[]} tiles
 * @param {number} across
 * @param {number} down
 * @returns {number} the row whose picture is at that pixel, or -1
 */
export function rowOfTileAt(tiles, across, down) {
  const holds = (/** @type {Tile} */ { left, top, width, height }) =>
    across >= left && across <= left + width && down >= top && down <= top + height;
  return tiles.find(holds)?.row ?? -1;
}
