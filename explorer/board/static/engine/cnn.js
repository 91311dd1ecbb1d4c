// @ts-check
// Hart's condensed nearest neighbor rule (1968).
//
// It goes through the points and keeps each one that the kept points get wrong. A new kept point can spoil an enemy
// that was right before, so it goes through them again until none is wrong.

import { closer, endOfTies } from "./ties.js";

/** @import { Sample } from "./sample.js" */
/** @import { Selection } from "./types.js" */

/**
 * @param {Sample} sample
 * @returns {Selection}
 */
export function cnn(sample) {
  const standings = new Standings(sample);
  const kept = [];
  const steps = [];
  for (let pass = 1; standings.wrong.includes(true); pass++) {
    const keptBefore = kept.length;
    for (const point of sample.points) {
      if (!standings.wrong[point]) continue;
      const reached = standings.reachedBy(point);
      if (reached.length === 0) continue;
      const mended = standings.keep(point, reached);

      kept.push(point);
      const reason = kept.length === 1 ? "The first point is kept, as a start." : reasonOn(pass);
      steps.push({ radius: 0, settled: mended, reason });
    }
    // Keeping a point puts it right, unless its distance to a kept enemy has rounded to zero.
    if (kept.length === keptBefore) throw sample.tooCloseError(standings.wrong.indexOf(true));
  }
  return { kept, steps };
}

/** @param {number} pass */
function reasonOn(pass) {
  const start = `On pass ${pass} through the sample`;
  return `${start}, this is the next point that the kept points get wrong, so it is kept too.`;
}

/** For each point, the distances to its nearest kept friend and enemy, and whether that makes it wrong. */
class Standings {
  /** @param {Sample} sample */
  constructor(sample) {
    this.sample = sample;
    this.toFriend = new Float64Array(sample.size).fill(Infinity);
    this.toEnemy = new Float64Array(sample.size).fill(Infinity);
    // Only the nearer of the two, and ties with it, decide anything. A new kept point beyond that changes nothing.
    this.reach = new Float64Array(sample.size).fill(Infinity);
    this.wrong = sample.points.map(() => true);
  }

  /**
   * The points that `candidate` would have a say over.
   * @param {number} candidate
   */
  reachedBy(candidate) {
    return this.sample.points.filter((point) => this.sample.distance(candidate, point) < this.reach[point]);
  }

  /**
   * Note a new kept point. Returns the points that it puts right.
   * @param {number} kept
   * @param {number[]} reached
   */
  keep(kept, reached) {
    const { sample, toFriend, toEnemy, reach, wrong } = this;
    const mended = [];
    for (const point of reached) {
      const side = sample.classes[point] === sample.classes[kept] ? toFriend : toEnemy;
      side[point] = Math.min(side[point], sample.distance(kept, point));
      reach[point] = endOfTies(Math.min(toFriend[point], toEnemy[point]));
      const isRight = closer(toFriend[point], toEnemy[point]);
      if (isRight && wrong[point]) mended.push(point);
      wrong[point] = !isRight;
    }
    wrong[kept] = false;
    reach[kept] = 0;
    return mended;
  }
}
