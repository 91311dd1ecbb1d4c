// @ts-check
// The class regions of weighted kept points, right to a pixel, in three steps:
// 1. Find the winner at each node of a fine grid. A quadtree fills whole squares that only one class can win.
// 2. Where an edge of the grid has two winners, halve it to find each border that crosses it.
// 3. Join those crossings, cell by cell, into closed loops.
import { Corner, joinInCell, simplified, takeLoop } from "./loops.js";
import { rivalsIn, winnerAt } from "./rivals.js";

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
const OUTSIDE = { x: NaN, y: NaN, weight: NaN, rank: -1, class: -1 };
/** @type {Corner[]} */
const NO_CROSSINGS = [];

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
    this.sites = sites;
    this.metric = metric;
    /** The winner's rank at each node, line after line. Away from borders, that of any site of the winning class. */
    this.ranks = new Int32Array(columns * lines);
    this.blocksPerLine = Math.ceil(columns / BLOCK_NODES);
    /** @type {(Site[] | undefined)[]} the rivals in each block that a border may cross */
    this.rivals = Array(this.blocksPerLine * Math.ceil(lines / BLOCK_NODES)).fill(undefined);
    let side = BLOCK_NODES;
    while (side < columns || side < lines) side *= 2;
    this.settle(sites, 0, 0, side);
    const { ranks } = this;
    ranks.fill(OUTSIDE.rank, 0, columns).fill(OUTSIDE.rank, -columns);
    for (let node = columns; node < ranks.length; node += columns) ranks[node - 1] = ranks[node] = OUTSIDE.rank;
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  siteAt(x, y) {
    const rank = this.ranks[y * this.columns + x];
    return rank === OUTSIDE.rank ? OUTSIDE : this.sites[rank];
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  blockAt(x, y) {
    return Math.floor(y / BLOCK_NODES) * this.blocksPerLine + Math.floor(x / BLOCK_NODES);
  }

  /**
   * Finds the winners in a square of nodes.
   * @param {Site[]} sites all that may win there
   * @param {number} left
   * @param {number} bottom
   * @param {number} side
   */
  settle(sites, left, bottom, side) {
    const { columns, lines, ranks, metric } = this;
    if (left >= columns || bottom >= lines) return;
    const right = Math.min(left + side, columns);
    const top = Math.min(bottom + side, lines);
    const half = side / 2;
    // The square reaches one node further each way, to hold the edges that leave it.
    const rivals = rivalsIn(sites, metric, { x: left + half - 0.5, y: bottom + half - 0.5, reach: half + 0.5 });
    if (rivals.every((site) => site.class === rivals[0].class)) {
      const { rank } = rivals[0];
      for (let y = bottom; y < top; y++) for (let x = left; x < right; x++) ranks[y * columns + x] = rank;
    } else if (side > BLOCK_NODES) {
      this.settle(rivals, left, bottom, half);
      this.settle(rivals, left + half, bottom, half);
      this.settle(rivals, left, bottom + half, half);
      this.settle(rivals, left + half, bottom + half, half);
    } else {
      this.rivals[this.blockAt(left, bottom)] = rivals;
      for (let y = bottom; y < top; y++)
        for (let x = left; x < right; x++) ranks[y * columns + x] = winnerAt(rivals, metric, x, y).rank;
    }
  }

  /**
   * The crossings on the edge from one node to the next, in order. Each is a corner of the class before it.
   * @param {number} x
   * @param {number} y
   * @param {number} across 1 for the edge to the right, else 0
   * @param {number} up 1 for the edge upwards, else 0
   */
  crossings(x, y, across, up) {
    const from = this.siteAt(x, y);
    const to = this.siteAt(x + across, y + up);
    const rivals = this.rivals[this.blockAt(x, y)];
    if (rivals && rivals.length <= MOST_RIVALS_FOR_HALVING && from !== OUTSIDE && to !== OUTSIDE)
      return this.halve(rivals, from, to, x, y, across, up, HALVINGS);
    return crossingAt(x + across / 2, y + up / 2, from, to);
  }

  /**
   * The crossings on a piece of an edge, whose ends are won by the two sites `from` and `to`.
   * @param {Site[]} rivals
   * @param {Site} from
   * @param {Site} to
   * @param {number} x where the piece starts
   * @param {number} y
   * @param {number} across how far it runs
   * @param {number} up
   * @param {number} halvings
   * @returns {Corner[]}
   */
  halve(rivals, from, to, x, y, across, up, halvings) {
    while (halvings-- > 0) {
      across /= 2;
      up /= 2;
      const middle = winnerAt(rivals, this.metric, x + across, y + up);
      if (middle === from) {
        x += across;
        y += up;
      } else if (middle !== to) {
        // A third site wins in the middle, perhaps with a sliver that no node falls in.
        const before = this.halve(rivals, from, middle, x, y, across, up, halvings);
        return before.concat(this.halve(rivals, middle, to, x + across, y + up, across, up, halvings));
      }
    }
    return crossingAt(x + across / 2, y + up / 2, from, to);
  }
}

/**
 * The crossing at a spot where one site takes over from another, unless they are of one class.
 * @param {number} x
 * @param {number} y
 * @param {Site} from
 * @param {Site} to
 */
function crossingAt(x, y, from, to) {
  if (from.class === to.class) return NO_CROSSINGS;
  const corner = new Corner(x, y, from, to);
  corner.twin = new Corner(x, y, to, from);
  corner.twin.twin = corner;
  return [corner];
}

/**
 * Links the corners of every loop.
 * @param {Winners} winners
 * @returns {Corner[]} the corners on the grid's level edges, of which every loop around a node has some
 */
function linkedCorners(winners) {
  const { columns, lines, ranks } = winners;
  /** @type {Corner[]} */
  const corners = [];
  // A cell takes its lower and left crossings from the cells that came before it.
  const lower = Array.from({ length: columns }, () => NO_CROSSINGS);
  let left = NO_CROSSINGS;
  for (let y = 0; y < lines - 1; y++) {
    for (let x = 0, node = y * columns; x < columns - 1; x++, node++) {
      const upperRight = ranks[node + columns + 1];
      const isUpperEven = upperRight === ranks[node + columns];
      const isRightEven = upperRight === ranks[node + 1];
      if (isUpperEven && isRightEven && upperRight === ranks[node]) continue;
      const upper = isUpperEven ? NO_CROSSINGS : winners.crossings(x, y + 1, 1, 0);
      const right = isRightEven ? NO_CROSSINGS : winners.crossings(x + 1, y, 0, 1);
      joinInCell(lower[x], right, upper, left);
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
  const byRow = Array.from(kept.rows, (_, at) => at).toSorted((a, b) => kept.rows[a] - kept.rows[b]);
  const sites = byRow.map((at, rank) => ({
    x: (kept.x[at] - box[0]) / step + 1,
    y: (kept.y[at] - box[2]) / step + 1,
    weight: kept.weights[at],
    rank,
    class: kept.classes[at],
  }));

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
