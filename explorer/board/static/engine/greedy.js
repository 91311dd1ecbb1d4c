// @ts-check
// The paper's Algorithm 1: a greedy cover by nearest-enemy balls, whose radii are the weights.
//
// A covered point is right. Its distance over weight is below 1 for the centre that covers it, and at least 1 for
// every kept enemy, since no ball holds an enemy.

import { written } from "./counts.js";

/** @import { Sample } from "./sample.js" */
/** @import { Selection } from "./types.js" */

/**
 * @param {Sample} sample
 * @returns {Selection}
 */
export function greedy(sample) {
  const { radii, points } = sample;
  const kept = [];
  const steps = [];
  // For each ball, how many uncovered points it holds. Counting afresh in each round would take n³ steps, not n².
  const counts = new Int32Array(sample.size);
  tally(sample, counts, points, +1);

  const uncovered = new Set(points);
  while (uncovered.size > 0) {
    const centre = fullest(counts);
    const covered = sample.friendsOf(centre).filter((point) => sample.ballHolds(centre, point) && uncovered.has(point));
    for (const point of covered) uncovered.delete(point);
    tally(sample, counts, covered, -1);

    kept.push(centre);
    const reason =
      `This point's ball holds ${written(covered.length)} of the points that are not yet covered. ` +
      "No other ball holds more, so the point is kept.";
    steps.push({ radius: radii[centre], settled: covered, reason });
  }
  return { kept, weights: kept.map((centre) => radii[centre]), steps };
}

/**
 * For each of `points`, add `change` to the count of every ball that holds it.
 * @param {Sample} sample
 * @param {Int32Array} counts
 * @param {number[]} points
 * @param {number} change
 */
function tally(sample, counts, points, change) {
  for (const point of points) {
    for (const centre of sample.friendsOf(point)) {
      if (sample.ballHolds(centre, point)) counts[centre] += change;
    }
  }
}

/**
 * The centre of the ball with the highest count. A tie goes to the earliest.
 * @param {Int32Array} counts
 */
function fullest(counts) {
  let best = 0;
  for (let centre = 1; centre < counts.length; centre++) {
    if (counts[centre] > counts[best]) best = centre;
  }
  return best;
}
