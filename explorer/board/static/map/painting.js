// @ts-check
// Paints what is kept on the map: a picture where there is room for it, and otherwise a marker.
import { placeTiles } from "./tiles.js";
import { colourOf } from "../look.js";
import { addRectangle } from "../outlines.js";
import { paintKeptMarkers, spotsOf } from "../paint.js";

/** @import { CanvasSurface } from "../surfaces.js" */
/** @import { Board, Kept, Panel, Picture } from "../types.js" */
/** @import { Tile } from "./tiles.js" */
/** @typedef {{ surface: CanvasSurface, view: Board["view"], theme: Board["theme"], size: number }} Pen */

const FRAME_PIXELS = 1.5;
const MARKER_SIZE_AMONG_TILES = 0.7;
// More mistakes than this get small crosses.
const MOST_LARGE_CROSSES = 50;

/**
 * @param {Pick<Pen, "view" | "size">} pen
 * @param {Board} board
 * @param {Picture} picture
 */
function tilesOf(pen, { scene }, picture) {
  const shape = scene.all_features?.image_shape;
  return shape ? placeTiles(pen, picture, shape) : [];
}

/**
 * @param {Kept} kept
 * @param {Tile[]} tiles
 */
function withoutTiles({ rows, x, y, classes, weights }, tiles) {
  const tiled = new Set(tiles.map(({ row }) => row));
  const stays = (/** @type {number} */ _, /** @type {number} */ at) => !tiled.has(rows[at]);
  return { x: x.filter(stays), y: y.filter(stays), classes: classes.filter(stays), weights: weights.filter(stays) };
}

/**
 * @param {Pen} pen
 * @param {Board} board
 * @param {Picture} picture
 * @returns {Tile[]} those that were painted. A picture that has not come yet is asked for.
 */
export function paintKeptOnMap(pen, board, picture) {
  const { surface, theme, size } = pen;
  const tiles = tilesOf(pen, board, picture).filter(({ row }) => board.rows.pictureOf(row));
  const markerPen = tiles.length ? { ...pen, size: MARKER_SIZE_AMONG_TILES * size } : pen;
  paintKeptMarkers(markerPen, { kept: withoutTiles(picture.kept, tiles), rule: picture.rule }, picture.kept);
  for (const { row, code, left, top, width, height } of tiles) {
    const frame = surface.path();
    addRectangle(frame, width, height);
    surface.shifted(left, top, () => {
      surface.image(board.rows.pictureOf(row), width, height);
      surface.stroke(frame, colourOf(theme, code), FRAME_PIXELS * size);
    });
  }
  return tiles;
}

/**
 * In a plane the regions show which held-out points get another class. The map has none, so it marks them.
 * @param {Board} board
 * @param {Picture} picture
 */
export function mistakeMarks({ placed }, { mistakes }) {
  if (!mistakes?.rows.length) return [];
  const radius = mistakes.rows.length > MOST_LARGE_CROSSES ? 2.5 : 4;
  return [{ kind: "crosses", at: spotsOf(placed, mistakes.rows), colour: "alarm", radius, smallRadius: 2.5 }];
}

/**
 * A figure is painted once, so it waits for the pictures that it has room for.
 * @param {Pick<Pen, "view" | "size">} pen
 * @param {Board} board
 * @param {Panel[]} panels
 */
export async function fetchPictures(pen, board, panels) {
  const tiles = panels.flatMap(({ picture }) => (picture ? tilesOf(pen, board, picture) : []));
  const missing = tiles.map(({ row }) => row).filter((row) => board.rows.recordOf(row) === undefined);
  if (missing.length) await new Promise((resolve) => board.rows.want(missing, () => resolve(null)));
}
