// @ts-check
// A checked, labelled sample in which every location has one class. It is what the algorithms work on.

import { checkMetric, checkPoints } from "./checks.js";
import { outvoted } from "./locations.js";
import { distance } from "./metrics.js";
import { closer } from "./ties.js";

/** @import { Points } from "./types.js" */

export class Sample {
  /** @type {Float64Array | null} */
  #radii = null;

  /**
   * @param {Points} given
   * @param {string} metric
   */
  constructor(given, metric) {
    checkMetric(metric);
    checkPoints(given);
    this.metric = metric;
    this.rowCount = given.x.length;
    this.setAside = outvoted(given);
    const isSetAside = new Set(this.setAside);
    /** For each point, its row as given. */
    this.rows = Array.from(given.x, (_, row) => row).filter((row) => !isSetAside.has(row));
    /** The points' own numbers: 0, 1, 2 and so on. */
    this.points = this.rows.map((_, point) => point);
    this.size = this.rows.length;
    this.x = new Float64Array(this.rows.map((row) => given.x[row]));
    this.y = new Float64Array(this.rows.map((row) => given.y[row]));
    this.classes = new Float64Array(this.rows.map((row) => given.classes[row]));
    this.hasOneClass = this.classes.every((each) => each === this.classes[0]);
  }

  /**
   * @param {number} first
   * @param {number} second
   */
  distance(first, second) {
    return distance(this.metric, this.x[first] - this.x[second], this.y[first] - this.y[second]);
  }

  /** The radius of each point's ball: the distance to its nearest enemy. It is found once, for all the methods. */
  get radii() {
    this.#radii ??= this.hasOneClass ? this.#radiiWithoutEnemies() : this.#distancesToEnemies();
    return this.#radii;
  }

  /**
   * Whether `point` lies in the ball around `centre`. The rim does not count, since an enemy stands on it.
   * @param {number} centre
   * @param {number} point
   */
  ballHolds(centre, point) {
    return closer(this.distance(centre, point), this.radii[centre]);
  }

  /**
   * The error for a point whose distance to an enemy is so small that its square rounds to zero.
   * @param {number} point
   */
  tooCloseError(point) {
    const { classes, rows } = this;
    const enemy = classes.findIndex((each, other) => each !== classes[point] && this.distance(point, other) === 0);
    return new Error(`Rows ${rows[point]} and ${rows[enemy]} differ by too little to measure. Scale the points up.`);
  }

  #distancesToEnemies() {
    const { size, classes } = this;
    const radii = new Float64Array(size).fill(Infinity);
    for (let first = 0; first < size; first++) {
      for (let second = first + 1; second < size; second++) {
        if (classes[first] === classes[second]) continue;
        const gap = this.distance(first, second);
        if (gap < radii[first]) radii[first] = gap;
        if (gap < radii[second]) radii[second] = gap;
      }
    }
    if (radii.includes(0)) throw this.tooCloseError(radii.indexOf(0));
    return radii;
  }

  // With no enemy the radius is infinite. A ball that holds every point serves as well, and can be drawn and saved.
  #radiiWithoutEnemies() {
    const farthest = this.points.reduce((most, point) => Math.max(most, this.distance(0, point)), 0);
    return new Float64Array(this.size).fill(4 * farthest || 1);
  }
}
