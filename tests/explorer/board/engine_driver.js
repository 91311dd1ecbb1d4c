// @ts-check
// Puts the questions of test_engine.py to the engine: JSON in on standard input, and JSON out.

// @ts-expect-error Node's own types are not installed.
import { readFileSync } from "node:fs";
import {
  METHODS,
  MOST_POINTS,
  classify,
  condense,
  sampleOf,
  verify,
} from "../../../explorer/board/static/engine/condense.js";

/** @import { Condensed, Points, Subset } from "../../../explorer/board/static/engine/types.js" */

/**
 * @typedef {object} Case
 * @property {Points} points
 * @property {string} metric
 * @property {(string | Subset)[]} questions each a method's name, or a subset to verify
 * @property {[number, number][]} spots
 */

/** @param {() => object} work */
function orError(work) {
  try {
    return work();
  } catch (error) {
    return { error: /** @type {Error} */ (error).message };
  }
}

/**
 * @param {Case} given
 * @param {Condensed} result
 */
function predictions({ points, metric, spots }, { rows, weights, classes }) {
  const kept = { rows, weights, classes, x: rows.map((row) => points.x[row]), y: rows.map((row) => points.y[row]) };
  return spots.map(([x, y]) => classify(kept, metric, x, y));
}

/** @param {Case} given */
function answers(given) {
  const sample = sampleOf(given.points, given.metric);
  return given.questions.map((question) =>
    orError(() => {
      const result = typeof question === "string" ? condense(sample, question) : verify(sample, question);
      return { ...result, setAside: sample.setAside, predictions: predictions(given, result) };
    }),
  );
}

/** @type {Case[]} */
const cases = JSON.parse(readFileSync(0, "utf8"));
const results = cases.map((given) => orError(() => answers(given)));
console.log(JSON.stringify({ methods: METHODS, mostPoints: MOST_POINTS, results }));
