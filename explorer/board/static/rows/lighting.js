// @ts-check
// What an inspection draws on the map. The map pales, and the points that matter stand out.
import { fillMarkers } from "../painting/markers.js";
import { decidedBy } from "./deciding.js";

/** @import { Picture, Board } from "../types.js" */
/** @import { CanvasSurface } from "../surfaces.js" */
/** @import { Member } from "./deciding.js" */
/** @typedef {{ surface: CanvasSurface, view: Board["view"], theme: typeof import("../look.js").LIGHT, size: number }} Pen */

const VEIL_OPACITY = 0.65;
const MOST_LIT = 5000;
const MOST_LIT_AT_FULL_SIZE = 300;
const MOST_LINES_TO_LIT = 300;

/** @param {Pen} pen */
function paintVeil({ surface, view, theme }) {
  const whole = surface.path();
  whole.rect(0, 0, view.width, view.height);
  surface.fill(whole, theme.paper, VEIL_OPACITY);
}

/**
 * @param {Pen} pen
 * @param {Board} board
 * @param {number[]} rows
 * @param {number} radius
 */
function paintLit(pen, { placed }, rows, radius) {
  const markers = rows.map((row) => ({
    left: pen.view.left(placed.x[row]),
    top: pen.view.top(placed.y[row]),
    code: placed.classes[row],
    radius: radius * pen.size,
    shrink: 1,
    hasRoom: true,
  }));
  fillMarkers(pen, markers, 1);
}

/**
 * At most so many, spread evenly over the list.
 * @param {number[]} rows
 * @param {number} most
 */
const thinned = (rows, most) => rows.filter((_, at) => at % Math.ceil(rows.length / most) === 0);

/** @param {(pen: Pen) => void} paint */
const painted = (paint) => ({ kind: "painted", paint });

/**
 * @param {Board} board
 * @param {Picture | undefined} picture
 * @param {Member[]} members the inspected row first
 * @returns {object[]}
 */
export function marksFor(board, picture, members) {
  const { x, y } = board.placed;
  const hasPlace = (/** @type {number} */ row) => Number.isFinite(x[row]);
  const spotOf = (/** @type {number} */ row) => [x[row], y[row]];
  const [own] = members;
  if (!hasPlace(own.row)) return [];
  const from = spotOf(own.row);
  const joined = members.slice(1).filter(({ row }) => hasPlace(row));
  const lit = picture ? thinned(decidedBy(picture, own.row).filter(hasPlace), MOST_LIT) : [];
  return [
    painted(paintVeil),
    { kind: "lines", from, to: thinned(lit, MOST_LINES_TO_LIT).map(spotOf), colour: own.code, faint: true },
    painted((pen) => paintLit(pen, board, lit, lit.length > MOST_LIT_AT_FULL_SIZE ? 1.8 : 3)),
    ...joined.flatMap(({ row, line }) => [
      { kind: "lines", from, to: [spotOf(row)], dashed: line === "dashed" },
      painted((pen) => paintLit(pen, board, [row], 4)),
      ...(line === "solid" ? [{ kind: "rings", at: [spotOf(row)], radius: 9 }] : []),
    ]),
    painted((pen) => paintLit(pen, board, [own.row], 4.5)),
    { kind: "rings", at: [from], colour: "accent", radius: 9 },
  ];
}
