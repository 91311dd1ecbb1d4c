// @ts-check
// A checked, labelled sample in which every location has one class. It is what the algorithms work on.

import { checkMetric, checkPoints } from "./checks.js";
import { outvoted } from "./locations.js";
import { distance } from "./metrics.js";
import { closer } from "./ties.js";

/** @import { Points, Selection } from "./types.js" */

export class Sample {
  /** @type {Float64Array | null} */
  #radii = null;
  /** @type {Map<number, number[]>} */
  #members = new Map();
  #selections = new Map();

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
    for (const each of this.classes) this.#members.set(each, []);
    for (const point of this.points) this.friendsOf(point).push(point);
    this.hasOneClass = this.#members.size === 1;
  }

  /**
   * The points of this point's class, itself among them, ascending. Only their balls can hold it.
   * @param {number} point
   */
  friendsOf(point) {
    return /** @type {number[]} */ (this.#members.get(this.classes[point]));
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
   * What an algorithm selects here. It runs once, since the ball cover and the WNN greedy keep the same points.
   * @param {(sample: Sample) => Selection} select
   * @returns {Selection}
   */
  selection(select) {
    if (!this.#selections.has(select)) this.#selections.set(select, select(this));
    return this.#selections.get(select);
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
    const radii = new Float64Array(this.size).fill(Infinity);
    // Each class meets the classes before it, so that every pair of enemies is measured once.
    /** @type {number[]} */
    const earlier = [];
    for (const members of this.#members.values()) {
      for (const point of members) {
        for (const enemy of earlier) {
          const between = this.distance(point, enemy);
          if (between < radii[point]) radii[point] = between;
          if (between < radii[enemy]) radii[enemy] = between;
        }
      }
      earlier.push(...members);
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
