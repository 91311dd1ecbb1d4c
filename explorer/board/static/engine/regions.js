// @ts-check
// The class regions of weighted kept points, right to a pixel, in three steps:
// 1. Find the winner at each node of a fine grid. A quadtree fills whole squares that only one class can win.
// 2. Where an edge of the grid has two winners, halve it to find each border that crosses it.
// 3. Join those crossings, cell by cell, into closed loops.
import { Corner, joinInCell, simplified, takeLoop } from "./loops.js";
import { Rivalry } from "./rivals.js";

/** @typedef {import("./rivals.js").Site} Site */
/** @typedef {ArrayLike<number>} Numbers */
/** @typedef {{ rows: Numbers, x: Numbers, y: Numbers, weights: Numbers, classes: Numbers }} KeptPoints */
/** @typedef {{ class: number, arcs: Float64Array, lengths: number[] }} Region */

// Nodes are this far apart, so that every disc with a radius of one pixel holds one.
const STEP_PIXELS = 1.4;
// The quadtree's smallest squares have this many nodes on a side.
const BLOCK_NODES = 4;
// An edge is halved this often, which places a crossing to a fiftieth of a pixel.
const HALVINGS = 5;
// With more rivals than this in a block, cells are smaller than pixels and a crossing's place does not show.
const MOST_RIVALS_FOR_HALVING = 48;
// A simplified loop strays by at most this much.
const STRAY_PIXELS = 0.08;

/** @type {Site} wins the grid's outermost nodes, which closes every loop */
const OUTSIDE = { x: NaN, y: NaN, weight: NaN, row: -1, class: -1 };

/** The winner at each node of a grid. A node's coordinates are its column and its line. */
class Winners {
  /**
   * @param {Site[]} sites
   * @param {string} metric
   * @param {number} columns
   * @param {number} lines
   */
  constructor(sites, metric, columns, lines) {
    this.columns = columns;
    this.lines = lines;
    this.rivalry = new Rivalry(metric);
    this.byRow = new Map([OUTSIDE, ...sites].map((site) => [site.row, site]));
    /** The winner's row at each node, line after line. Away from borders, any row of the winning class. */
    this.rows = new Int32Array(columns * lines);
    /** @type {Map<number, Site[]>} the rivals in each block that a border may cross, by the block's first node */
    this.rivals = new Map();
    let side = BLOCK_NODES;
    while (side < columns || side < lines) side *= 2;
    this.settle(sites, 0, 0, side);
    this.rows.fill(OUTSIDE.row, 0, columns).fill(OUTSIDE.row, -columns);
    for (let node = columns; node < this.rows.length; node += columns) this.rows.fill(OUTSIDE.row, node - 1, node + 1);
  }

  /**
   * Finds the winners in a square of nodes.
   * @param {Site[]} sites all that may win there
   * @param {number} left
   * @param {number} bottom
   * @param {number} side
   */
  settle(sites, left, bottom, side) {
    const { columns, lines, rows, rivalry } = this;
    if (left >= columns || bottom >= lines) return;
    const right = Math.min(left + side, columns);
    const top = Math.min(bottom + side, lines);
    const half = side / 2;
    // The square reaches one node further each way, to hold the edges that leave it.
    const rivals = rivalry.rivalsIn(sites, { x: left + half - 0.5, y: bottom + half - 0.5, reach: half + 0.5 });
    if (rivals.every((site) => site.class === rivals[0].class)) {
      const { row } = rivals[0];
      for (let y = bottom; y < top; y++) for (let x = left; x < right; x++) rows[y * columns + x] = row;
    } else if (side > BLOCK_NODES) {
      this.settle(rivals, left, bottom, half);
      this.settle(rivals, left + half, bottom, half);
      this.settle(rivals, left, bottom + half, half);
      this.settle(rivals, left + half, bottom + half, half);
    } else {
      this.rivals.set(bottom * columns + left, rivals);
      for (let y = bottom; y < top; y++)
        for (let x = left; x < right; x++) rows[y * columns + x] = rivalry.winner(rivals, x, y).row;
    }
  }

  /**
   * The borders that cross the edge from one node to the next, in order. Each is a corner of the class that ends there.
   * @param {number} x
   * @param {number} y
   * @param {number} across 1 for the edge to the right, else 0
   * @param {number} up 1 for the edge upwards, else 0
   */
  crossings(x, y, across, up) {
    const { columns, rows, byRow } = this;
    const from = byRow.get(rows[y * columns + x]) ?? OUTSIDE;
    const to = byRow.get(rows[(y + up) * columns + x + across]) ?? OUTSIDE;
    const rivals = this.rivals.get((y - (y % BLOCK_NODES)) * columns + x - (x % BLOCK_NODES)) ?? [];
    const isRough = from === OUTSIDE || to === OUTSIDE || !rivals.length || rivals.length > MOST_RIVALS_FOR_HALVING;
    /** @type {Corner[]} */
    const found = [];
    this.halve(found, rivals, from, to, x, y, across, up, isRough ? 0 : HALVINGS);
    return found;
  }

  /**
   * Adds to `found` the crossings on a piece of an edge, whose ends are won by `from` and `to`.
   * @param {Corner[]} found
   * @param {Site[]} rivals
   * @param {Site} from
   * @param {Site} to
   * @param {number} x where the piece starts
   * @param {number} y
   * @param {number} across how far it runs
   * @param {number} up
   * @param {number} halvings
   */
  halve(found, rivals, from, to, x, y, across, up, halvings) {
    const middleX = x + across / 2;
    const middleY = y + up / 2;
    if (halvings > 0) {
      // A third site may win in the middle, with a sliver that no node falls in.
      const middle = this.rivalry.winner(rivals, middleX, middleY);
      if (middle !== from) this.halve(found, rivals, from, middle, x, y, across / 2, up / 2, halvings - 1);
      if (middle !== to) this.halve(found, rivals, middle, to, middleX, middleY, across / 2, up / 2, halvings - 1);
    } else if (from.class !== to.class) {
      const corner = new Corner(middleX, middleY, from, to);
      corner.twin = new Corner(middleX, middleY, to, from);
      corner.twin.twin = corner;
      found.push(corner);
    }
  }
}

/**
 * Links the corners of every loop.
 * @param {Winners} winners
 * @returns {Corner[]} the corners on the grid's level edges, of which every loop around a node has some
 */
function linkedCorners(winners) {
  const { columns, lines, rows } = winners;
  /** @type {Corner[]} */
  const none = [];
  /** @type {Corner[]} */
  const corners = [];
  // A cell takes its lower and left crossings from the cells that came before it.
  const lower = Array.from({ length: columns }, () => none);
  let left = none;
  for (let y = 0; y < lines - 1; y++) {
    for (let x = 0, node = y * columns; x < columns - 1; x++, node++) {
      const upperRight = rows[node + columns + 1];
      const isUpperEven = upperRight === rows[node + columns];
      const isRightEven = upperRight === rows[node + 1];
      if (isUpperEven && isRightEven && upperRight === rows[node]) continue;
      const upper = isUpperEven ? none : winners.crossings(x, y + 1, 1, 0);
      const right = isRightEven ? none : winners.crossings(x + 1, y, 0, 1);
      const entries = [];
      for (const corner of lower[x]) entries.push(corner);
      for (const corner of right) entries.push(corner);
      for (let at = upper.length - 1; at >= 0; at--) entries.push(upper[at].twin);
      for (let at = left.length - 1; at >= 0; at--) entries.push(left[at].twin);
      if (entries.length > 0) joinInCell(entries);
      for (const corner of upper) corners.push(corner, corner.twin);
      lower[x] = upper;
      left = right;
    }
  }
  return corners;
}

/**
 * Where each class wins within a box, as closed loops with the region on their left.
 * @param {KeptPoints} kept
 * @param {string} metric "euclidean", "manhattan" or "chebyshev"
 * @param {Numbers} box x low, x high, y low and y high
 * @param {number} pixelSize the side of a pixel, in the plane's units
 * @returns {Region[]} by increasing class. An arc is x0, y0, x1, y1 and a bulge, which is zero here.
 */
export function traceRegions(kept, metric, box, pixelSize) {
  if (kept.rows.length === 0) return [];
  const step = STEP_PIXELS * pixelSize;
  // The grid covers the box, and has a frame of one more node all around it.
  const columns = Math.ceil((box[1] - box[0]) / step) + 3;
  const lines = Math.ceil((box[3] - box[2]) / step) + 3;
  const sites = Array.from(kept.rows, (row, at) => ({
    x: (kept.x[at] - box[0]) / step + 1,
    y: (kept.y[at] - box[2]) / step + 1,
    weight: kept.weights[at],
    row,
    class: kept.classes[at],
  })).toSorted((first, second) => first.row - second.row);

  /** @type {Map<number, { arcs: number[], lengths: number[] }>} */
  const regions = new Map();
  const planeX = (/** @type {Corner} */ { x }) => box[0] + (x - 1) * step;
  const planeY = (/** @type {Corner} */ { y }) => box[2] + (y - 1) * step;
  for (const start of linkedCorners(new Winners(sites, metric, columns, lines))) {
    if (!start.next || start.own === OUTSIDE) continue;
    const loop = simplified(takeLoop(start), STRAY_PIXELS / STEP_PIXELS);
    const region = regions.get(start.own.class) ?? { arcs: [], lengths: [] };
    regions.set(start.own.class, region);
    for (let at = 1; at < loop.length; at++)
      region.arcs.push(planeX(loop[at - 1]), planeY(loop[at - 1]), planeX(loop[at]), planeY(loop[at]), 0);
    region.lengths.push(loop.length - 1);
  }
  return [...regions]
    .map(([code, { arcs, lengths }]) => ({ class: code, arcs: new Float64Array(arcs), lengths }))
    .toSorted((first, second) => first.class - second.class);
}
