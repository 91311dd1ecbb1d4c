// @ts-check
// How crowded each part of a panel is, so that marks and lines give way there and nowhere else.

/** @typedef {{ width: number, height: number }} Area */
/** @typedef {{ left: number, top: number }} Spot */
/**
 * @typedef {{ moveTo(x: number, y: number): void, lineTo(x: number, y: number): void,
 *   arc(x: number, y: number, radius: number, from: number, to: number): void }} Path
 */

// Lines are measured in cells of this side.
const LINE_CELL_PIXELS = 6;
// Where lines would cover more of the ground than this, they are drawn faintly.
const MOST_COVER_FOR_FULL_LINES = 0.17;
// Where they would cover more than this, they are left out.
const MOST_COVER_FOR_FAINT_LINES = 0.36;

/** Amounts added up in square cells. What lies outside the panel counts for nothing. */
export class Grid {
  /**
   * @param {Area} area
   * @param {number} side of a cell, in pixels
   */
  constructor({ width, height }, side) {
    this.side = side;
    // A border of empty cells gives every cell eight neighbors.
    this.columns = Math.ceil(width / side) + 2;
    this.rows = Math.ceil(height / side) + 2;
    this.amounts = new Float32Array(this.columns * this.rows);
  }

  /**
   * @param {number} left
   * @param {number} top
   * @returns {number} -1 outside the panel
   */
  cellAt(left, top) {
    const column = Math.floor(left / this.side) + 1;
    const row = Math.floor(top / this.side) + 1;
    return column > 0 && column < this.columns - 1 && row > 0 && row < this.rows - 1 ? row * this.columns + column : -1;
  }

  /**
   * @param {number} left
   * @param {number} top
   */
  add(left, top, amount = 1) {
    const cell = this.cellAt(left, top);
    if (cell >= 0) this.amounts[cell] += amount;
  }

  /**
   * The total in a spot's cell and the eight around it.
   * @param {number} left
   * @param {number} top
   */
  around(left, top) {
    const { amounts, columns } = this;
    const cell = this.cellAt(left, top);
    if (cell < 0) return 0;
    let total = 0;
    for (let middle = cell - columns; middle <= cell + columns; middle += columns)
      total += amounts[middle - 1] + amounts[middle] + amounts[middle + 1];
    return total;
  }
}

/**
 * For each spot, how many spots lie in the three by three cells around it, itself among them.
 * @param {Area} area
 * @param {Spot[]} spots
 * @param {number} side
 */
export function crowdsAround(area, spots, side) {
  const grid = new Grid(area, side);
  for (const { left, top } of spots) grid.add(left, top);
  return spots.map(({ left, top }) => grid.around(left, top));
}

/**
 * A number that looks random, so that neither the order of the rows nor their class decides.
 * @param {number} position
 */
export function lotOf(position) {
  // This is an integer hash. Each shift folds high bits into low ones, and each product by a large odd number spreads
  // low bits upwards. The last shift drops the lowest byte, which is mixed least.
  const mixed = Math.imul(position ^ (position >>> 7), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 8;
}

/**
 * One spot from each cell, drawn by lot. So each class shows in proportion to its share there.
 * @template {Spot} T
 * @param {Area} area
 * @param {T[]} spots
 * @param {number} side
 */
export function onePerCell(area, spots, side) {
  const grid = new Grid(area, side);
  const cells = spots.map(({ left, top }) => grid.cellAt(left, top));
  const best = grid.amounts;
  cells.forEach((cell, at) => {
    if (cell >= 0) best[cell] = Math.max(best[cell], lotOf(at));
  });
  return spots.filter((_, at) => best[cells[at]] === lotOf(at));
}

/** A path that also remembers its pieces, so that it can be filled whole and outlined in part. */
export class TracedPath {
  /** @type {number[]} for each straight piece, where it starts and where it ends */
  segments = [];
  /** @type {number[][]} */
  circles = [];
  #left = 0;
  #top = 0;

  /** @param {Path} whole */
  constructor(whole) {
    this.whole = whole;
  }

  /** @type {Path["moveTo"]} */
  moveTo(left, top) {
    this.whole.moveTo(left, top);
    this.#left = left;
    this.#top = top;
  }

  /** @type {Path["lineTo"]} */
  lineTo(left, top) {
    this.whole.lineTo(left, top);
    // A long line is cut up, since it may be crowded along a part of its way only.
    const reach = Math.max(Math.abs(left - this.#left), Math.abs(top - this.#top));
    for (let pieces = Math.ceil(reach / LINE_CELL_PIXELS); pieces > 0; pieces--) {
      const nextLeft = this.#left + (left - this.#left) / pieces;
      const nextTop = this.#top + (top - this.#top) / pieces;
      this.segments.push(this.#left, this.#top, nextLeft, nextTop);
      this.#left = nextLeft;
      this.#top = nextTop;
    }
  }

  /** @type {Path["arc"]} */
  arc(left, top, radius, from, to) {
    this.whole.arc(left, top, radius, from, to);
    this.circles.push([left, top, radius]);
  }
}

/**
 * Splits each outline into the part that has room, and the part to draw faintly. The rest is left out.
 * @param {{ surface: { path(): Path }, view: Area }} pen
 * @param {TracedPath[]} outlines
 * @param {number} width of the line, in pixels
 */
export function legibleParts({ surface, view }, outlines, width) {
  const grid = new Grid(view, LINE_CELL_PIXELS);
  const span = 3 * LINE_CELL_PIXELS;
  const coverPerPixel = width / span ** 2;
  for (const { segments, circles } of outlines) {
    for (let at = 0; at < segments.length; at += 4) {
      const length = Math.sqrt((segments[at + 2] - segments[at]) ** 2 + (segments[at + 3] - segments[at + 1]) ** 2);
      grid.add(segments[at], segments[at + 1], coverPerPixel * length);
    }
    for (const [left, top, radius] of circles)
      grid.add(left, top, coverPerPixel * Math.min(2 * Math.PI * radius, span));
  }
  return outlines.map(({ whole, segments, circles }) => {
    /** @type {number[]} */
    const covers = [];
    for (let at = 0; at < segments.length; at += 4)
      covers.push(grid.around(segments[at], segments[at + 1]) || grid.around(segments[at + 2], segments[at + 3]));
    if (!circles.length && covers.every((cover) => cover <= MOST_COVER_FOR_FULL_LINES))
      return { full: whole, faint: surface.path() };
    const [full, faint] = [surface.path(), surface.path()];
    const partFor = (/** @type {number} */ cover) =>
      cover <= MOST_COVER_FOR_FULL_LINES ? full : cover <= MOST_COVER_FOR_FAINT_LINES ? faint : null;
    let previous = null;
    for (let at = 0; at < segments.length; at += 4) {
      const part = partFor(covers[at / 4]);
      const continues = part === previous && segments[at] === segments[at - 2] && segments[at + 1] === segments[at - 1];
      if (!continues) part?.moveTo(segments[at], segments[at + 1]);
      part?.lineTo(segments[at + 2], segments[at + 3]);
      previous = part;
    }
    for (const [left, top, radius] of circles) {
      const part = partFor(grid.around(left + radius, top));
      part?.moveTo(left + radius, top);
      part?.arc(left, top, radius, 0, 2 * Math.PI);
    }
    return { full, faint };
  });
}
