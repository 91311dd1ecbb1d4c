// @ts-check
// Joins the crossings of a grid's edges into closed loops, and drops the corners that a loop can do without.

/** @typedef {import("./rivals.js").Site} Site */

/** A corner of a loop, on the border between the site `own`, whose class the loop surrounds, and the site `other`. */
export class Corner {
  /** @type {Corner | null} the corner that follows, with the region on the left */
  next = null;
  /** @type {Corner} the same spot in the other class's loop */
  twin = this;

  /**
   * @param {number} x
   * @param {number} y
   * @param {Site} own
   * @param {Site} other
   */
  constructor(x, y, own, other) {
    this.x = x;
    this.y = y;
    this.own = own;
    this.other = other;
  }
}

/**
 * Draws the borders within one cell of the grid, from the crossings on its edges, each listed rightwards or upwards.
 * @param {Corner[]} lower
 * @param {Corner[]} right
 * @param {Corner[]} upper
 * @param {Corner[]} left
 */
export function joinInCell(lower, right, upper, left) {
  const count = lower.length + right.length + upper.length + left.length;
  if (count === 0) return;
  // The corners at which a loop enters the cell, anticlockwise. At each, the twin's loop leaves it.
  const entries = Array(count);
  let filled = 0;
  for (let at = 0; at < lower.length; at++) entries[filled++] = lower[at];
  for (let at = 0; at < right.length; at++) entries[filled++] = right[at];
  for (let at = upper.length - 1; at >= 0; at--) entries[filled++] = upper[at].twin;
  for (let at = left.length - 1; at >= 0; at--) entries[filled++] = left[at].twin;
  if (count === 2) joinPair(entries[0], entries[1]);
  else joinSeveral(entries);
}

/**
 * Draws one border, which the loops on its two sides follow in opposite directions.
 * @param {Corner} first
 * @param {Corner} second
 */
function joinPair(first, second) {
  first.next = second.twin;
  second.next = first.twin;
}

/** @param {Corner[]} entries */
function joinSeveral(entries) {
  // The border between two sites runs straight through. This keeps a sliver in one piece, however thin.
  for (const entry of entries) {
    if (entry.next) continue;
    const exit = entries.find(({ own, other, next }) => !next && own === entry.other && other === entry.own);
    if (exit) joinPair(entry, exit);
  }
  const loose = entries.filter(({ next }) => !next);
  if (loose.length === 2) joinPair(loose[0], loose[1]);
  else joinInMiddle(loose);
}

/**
 * Lets three or more borders meet.
 * @param {Corner[]} entries
 */
function joinInMiddle(entries) {
  const x = entries.reduce((sum, entry) => sum + entry.x, 0) / entries.length;
  const y = entries.reduce((sum, entry) => sum + entry.y, 0) / entries.length;
  const exits = entries.map(({ twin }) => twin);
  for (const entry of entries) {
    const at = exits.findIndex(({ own }) => own.class === entry.own.class);
    entry.next = new Corner(x, y, entry.own, entry.other);
    entry.next.next = exits.splice(at, 1)[0];
  }
}

/**
 * The loop through a corner, which ends with that corner again. Its links are undone, so it is taken only once.
 * @param {Corner} start
 */
export function takeLoop(start) {
  const loop = [start];
  for (let corner = start; corner.next;) {
    const next = corner.next;
    corner.next = null;
    loop.push(next);
    corner = next;
  }
  return loop;
}

/**
 * Douglas and Peucker's simplification: a stretch becomes one line if none of its corners strays far from that line.
 * @param {Corner[]} loop
 * @param {number} tolerance how far a corner may stray
 */
export function simplified(loop, tolerance) {
  const corners = [loop[0]];
  const ends = [loop.length - 1];
  for (let first = 0; ends.length > 0;) {
    const last = ends[ends.length - 1];
    const stray = farthestStray(loop, first, last, tolerance);
    if (stray >= 0) {
      ends.push(stray);
    } else {
      corners.push(loop[last]);
      ends.pop();
      first = last;
    }
  }
  return corners;
}

/**
 * The position of the corner farthest from the line between two others, or -1 if all are within the tolerance.
 * @param {Corner[]} loop
 * @param {number} first
 * @param {number} last
 * @param {number} tolerance
 */
function farthestStray(loop, first, last, tolerance) {
  const { x, y } = loop[first];
  const lineX = loop[last].x - x;
  const lineY = loop[last].y - y;
  const perSquaredLength = 1 / (lineX * lineX + lineY * lineY || 1);
  let farthest = -1;
  let most = tolerance * tolerance;
  for (let at = first + 1; at < last; at++) {
    const offsetX = loop[at].x - x;
    const offsetY = loop[at].y - y;
    const along = (offsetX * lineX + offsetY * lineY) * perSquaredLength;
    const share = along < 0 ? 0 : along > 1 ? 1 : along;
    const squaredGap = (offsetX - share * lineX) ** 2 + (offsetY - share * lineY) ** 2;
    if (squaredGap > most) {
      farthest = at;
      most = squaredGap;
    }
  }
  return farthest;
}
