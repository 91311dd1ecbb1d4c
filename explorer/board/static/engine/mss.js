// @ts-check
// The modified selective subset (Barandela, Ferri and Sánchez, 2005).
//
// A point with a kept point in its ball is right, since that friend is nearer than any enemy. Going from the border
// outwards, a point is kept if it lies in any ball that has no kept point yet.

import { written } from "./counts.js";
import { Coverage } from "./coverage.js";
import { ascending } from "./ties.js";

/** @import { Sample } from "./sample.js" */
/** @import { Selection } from "./types.js" */

/**
 * @param {Sample} sample
 * @returns {Selection}
 */
export function mss(sample) {
  const coverage = new Coverage(sample);
  const kept = [];
  const steps = [];
  for (const point of ascending(sample.radii)) {
    const served = coverage.coverWith(point);
    if (served.length === 0) continue;

    kept.push(point);
    const reason =
      "Points with smaller balls go first. This one lies in a ball with no kept point, " +
      `so it is kept. That gives ${written(served.length)} more of the balls a kept point.`;
    steps.push({ radius: sample.radii[point], settled: served, reason });
  }
  return { kept, steps };
}
