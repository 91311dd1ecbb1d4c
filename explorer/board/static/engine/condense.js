// @ts-check
// The engine's front door: run a method, check a subset that was chosen elsewhere, or classify a spot.
//
// The engine serves the exported page, which has no server. It gives the same answers as the Python library `wnn`, and
// tests/test_engine.py holds it to that. To read it, begin with the words in types.js, then rules.js and greedy.js.

import { checkMetric, checkSubset, isCoordinate } from "./checks.js";
import { cnn } from "./cnn.js";
import { written } from "./counts.js";
import { everything } from "./everything.js";
import { greedy } from "./greedy.js";
import { mss } from "./mss.js";
import { rss } from "./rss.js";
import { verdict, winnerAt } from "./rules.js";
import { Sample } from "./sample.js";

/** @import { Classifier, Condensed, Points, Rule, Selection, Subset } from "./types.js" */

// The methods measure every pair of points. Beyond this many, the page would no longer keep up with a hand.
export const MOST_POINTS = 2000;

/** @type {Record<string, { rule: Rule, select: (sample: Sample) => Selection }>} */
export const METHODS = {
  "1nn": { rule: "nn", select: everything },
  cnn: { rule: "nn", select: cnn },
  rss: { rule: "nn", select: rss },
  mss: { rule: "nn", select: mss },
  "bc-greedy": { rule: "bc", select: greedy },
  "wnn-greedy": { rule: "wnn", select: greedy },
};

/**
 * A checked copy of the points, which any number of methods can share.
 * @param {Points} points
 * @param {string} metric
 */
export function sampleOf(points, metric) {
  return new Sample(points, metric);
}

/**
 * Keep a few points that still classify all the rest.
 * @param {Sample} sample
 * @param {string} method a name in METHODS
 */
export function condense(sample, method) {
  if (!Object.hasOwn(METHODS, method)) {
    throw new Error(`Unknown method "${method}". Use one of: ${Object.keys(METHODS).join(", ")}.`);
  }
  if (sample.size === 0) throw new Error("There are no points to condense.");
  if (sample.rowCount > MOST_POINTS) {
    const limit = `This page condenses up to ${written(MOST_POINTS)} points`;
    throw new Error(`${limit}, and there are ${written(sample.rowCount)}. For more, open the scene in the app.`);
  }
  const { rule, select } = METHODS[method];
  const isTrivial = sample.hasOneClass && select !== everything;
  return resultOf(sample, rule, isTrivial ? onePoint(sample, rule) : sample.selection(select));
}

/**
 * Make a result from any subset, so as to see which points it gets wrong.
 * @param {Sample} sample
 * @param {Subset} subset
 */
export function verify(sample, subset) {
  checkSubset(subset, sample.rowCount);
  const { weights, classes } = subset;
  const pointOf = new Map(sample.rows.map((row, point) => [row, point]));
  const points = Array.from(subset.kept, (row) => pointOf.get(row) ?? -1);
  // A kept point may since have been dragged onto an enemy and set aside. It is passed over.
  /** @param {ArrayLike<number>} values */
  const usable = (values) => Array.from(values).filter((_, place) => points[place] >= 0);

  /** @type {Selection} */
  const selection = { kept: usable(points) };
  if (selection.kept.length === 0) throw new Error("No point is kept. Choose Weigh, and click a point to keep it.");
  if (weights && subset.rule !== "nn") selection.weights = usable(weights);
  if (classes?.length) {
    selection.classes = usable(classes);
    const known = new Set(sample.classes);
    const stray = selection.classes.findIndex((each) => !known.has(each));
    if (stray >= 0) throw new Error(`Kept row ${sample.rows[selection.kept[stray]]} has a class that no point has.`);
  }
  return resultOf(sample, /** @type {Rule} */ (subset.rule), selection);
}

/**
 * The class that the kept points give to a spot.
 * @param {Classifier} kept
 * @param {string} metric
 * @param {number} x
 * @param {number} y
 */
export function classify(kept, metric, x, y) {
  checkMetric(metric);
  if (kept.rows.length === 0) throw new Error("No point is kept, so no spot has a class.");
  if (!isCoordinate(x) || !isCoordinate(y)) throw new Error(`The spot (${x}, ${y}) is too far out to measure.`);
  return kept.classes[winnerAt(kept, metric, x, y)];
}

/**
 * With one class, any one point will do.
 * @param {Sample} sample
 * @param {Rule} rule
 * @returns {Selection}
 */
function onePoint(sample, rule) {
  return { kept: [0], weights: [rule === "nn" ? 1 : sample.radii[0]] };
}

/**
 * The selection in rows as they were given, with its verdict. That is measured, and never assumed.
 * @param {Sample} sample
 * @param {Rule} rule
 * @param {Selection} selection
 * @returns {Condensed}
 */
function resultOf(sample, rule, selection) {
  const { kept } = selection;
  const weights = selection.weights?.slice() ?? kept.map(() => 1);
  const classes = selection.classes ?? kept.map((point) => sample.classes[point]);
  /** @param {number[]} points */
  const asRows = (points) => points.map((point) => sample.rows[point]);
  const steps = (selection.steps ?? []).map(({ radius, settled, reason }) => ({
    radius,
    settled: asRows(settled),
    reason,
  }));
  return { rule, rows: asRows(kept), weights, classes, ...verdict(sample, rule, { kept, weights, classes }), steps };
}
