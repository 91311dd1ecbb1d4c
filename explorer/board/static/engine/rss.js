// @ts-check
// The relaxed selective subset (Flores-Velazco and Mount).
//
// A point with a kept point in its ball is right, since that friend is nearer than any enemy. Going from the border
// outwards, a point is kept if its own ball has no kept point yet.

import { written } from "./counts.js";
import { Coverage } from "./coverage.js";
import { ascending } from "./ties.js";

/** @import { Sample } from "./sample.js" */
/** @import { Selection } from "./types.js" */

/**
 * @param {Sample} sample
 * @returns {Selection}
 */
export function rss(sample) {
  const coverage = new Coverage(sample);
  const kept = [];
  const steps = [];
  for (const point of ascending(sample.radii)) {
    if (coverage.isCovered(point)) continue;
    const served = coverage.coverWith(point);

    kept.push(point);
    const reason =
      "Points with smaller balls go first. This one has no kept point in its ball, so it " +
      `is kept. That gives ${written(served.length)} more of the balls a kept point.`;
    steps.push({ radius: sample.radii[point], settled: served, reason });
  }
  return { kept, steps };
}
