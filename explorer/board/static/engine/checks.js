// @ts-check
// Says what is wrong with the input, before any algorithm sees it.

import { METRICS } from "./metrics.js";
import { RULES } from "./types.js";

/** @import { Points, Subset } from "./types.js" */

// Squares of larger coordinates overflow.
const LARGEST_COORDINATE = 1e150;

/** @param {string} metric */
export function checkMetric(metric) {
  if (!METRICS.includes(metric)) throw new Error(`Unknown metric "${metric}". Use one of: ${METRICS.join(", ")}.`);
}

/** @param {number} value */
export function isCoordinate(value) {
  return Number.isFinite(value) && Math.abs(value) <= LARGEST_COORDINATE;
}

/** @param {Points} points */
export function checkPoints({ x, y, classes }) {
  if (y.length !== x.length || classes.length !== x.length) {
    throw new Error("Every point needs an x, a y and a class.");
  }
  for (let row = 0; row < x.length; row++) {
    if (!isCoordinate(x[row]) || !isCoordinate(y[row])) {
      const limit = `coordinates must be finite and within ±${LARGEST_COORDINATE}`;
      throw new Error(`Row ${row} lies at (${x[row]}, ${y[row]}); ${limit}.`);
    }
    if (!Number.isInteger(classes[row])) throw new Error(`The class of row ${row} must be a whole number.`);
  }
}

/**
 * @param {Subset} subset
 * @param {number} rowCount
 */
export function checkSubset({ kept, weights, rule, classes }, rowCount) {
  if (!RULES.includes(rule)) throw new Error(`Unknown rule "${rule}". Use one of: ${RULES.join(", ")}.`);
  if (weights && weights.length !== kept.length) throw new Error("Every kept point needs one weight.");
  if (classes?.length && classes.length !== kept.length) throw new Error("Every kept point needs one class.");
  const seen = new Set();
  for (const row of Array.from(kept)) {
    if (!Number.isInteger(row) || row < 0 || row >= rowCount) {
      throw new Error(`Index ${row} is no row of these ${rowCount} points.`);
    }
    if (seen.has(row)) throw new Error(`Index ${row} is given more than once.`);
    seen.add(row);
  }
  for (const weight of Array.from(weights ?? [])) {
    if (!Number.isFinite(weight) || weight <= 0) {
      throw new Error(`Weights must be positive and finite, but one is ${weight}.`);
    }
  }
}
