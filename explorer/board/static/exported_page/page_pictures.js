// @ts-check
// From the engine's results to what the board draws: an exported page's counterpart of answers/pictures.py.
import { classify, condense, sampleOf, verify } from "../engine/condense.js";
import { traceRegions } from "../engine/regions.js";
import { BY_HAND, RESERVED_SHARE } from "../words.js";

/** @import { Answer, Kept, PanelSpec, Picture, Points, Scene } from "../types.js" */
/** @import { Sample } from "../engine/sample.js" */
/** @import { View } from "../view.js" */

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
// Regions are traced this far beyond the panel, so that their frame is out of sight.
const MARGIN_PIXELS = 6;

/** @type {WeakMap<object, { view: object, regions: object[] }>} */
const traced = new WeakMap();

/**
 * A picture's regions in one view. This function stands where the server's pictures have their `ground`.
 * @param {Picture} picture
 * @param {View} view
 */
export function groundInView({ kept, metric, rule }, view) {
  if (rule === "bc" || kept.x.length === 0) return [];
  if (traced.get(kept)?.view !== view) {
    const pixel = 1 / view.scale;
    const margin = MARGIN_PIXELS * pixel;
    const [left, right, bottom, top] = view.visible;
    const regions = traceRegions(kept, metric, [left - margin, right + margin, bottom - margin, top + margin], pixel);
    traced.set(kept, { view, regions });
  }
  return traced.get(kept)?.regions;
}

/**
 * @param {Points} points
 * @param {ArrayLike<number>} rows
 */
function only({ x, y, classes }, rows) {
  return {
    x: Array.from(rows, (row) => x[row]),
    y: Array.from(rows, (row) => y[row]),
    classes: Array.from(rows, (row) => classes[row]),
  };
}

/** A scene's points, less those that are held out, as all its panels share them. */
export class Problem {
  /** @type {number[]} the scene's rows that are condensed */
  rows = [];
  /** @type {number[]} */
  heldOut = [];

  /**
   * @param {Scene} scene
   * @param {Points | null} fresh further points of the scene's example, to test on
   */
  constructor(scene, fresh) {
    /** @type {Points} */
    this.points = scene.points;
    this.metric = scene.settings.metric;
    // The same even share of each class as `Scene.is_held_out`.
    const { reserved } = this.points;
    const eligible = scene.held_out <= RESERVED_SHARE ? reserved : undefined;
    const share = eligible ? scene.held_out / RESERVED_SHARE : scene.held_out;
    const counts = scene.labels.map(() => 0);
    this.points.classes.forEach((code, row) => {
      const isEligible = eligible?.[row] ?? true;
      if (isEligible) counts[code] += 1;
      const isHeld = isEligible && (counts[code] * GOLDEN_RATIO) % 1 < share;
      (isHeld ? this.heldOut : this.rows).push(row);
    });
    this.errorWithheld = this.heldOut.some((row) => reserved?.[row] === false);
    const tests = this.heldOut.length ? only(this.points, this.heldOut) : fresh;
    this.tests = this.errorWithheld ? null : tests;
  }

  /** @type {Sample | null} */
  #checked = null;

  // It is made on first use, since it refuses points that a stored answer may still be about.
  get #sample() {
    return (this.#checked ??= sampleOf(only(this.points, this.rows), this.metric));
  }

  /** @param {PanelSpec} spec */
  #result(spec) {
    if (spec.method !== BY_HAND) return condense(this.#sample, spec.method);
    const positions = new Map(this.rows.map((row, position) => [row, position]));
    // A kept point may since have been held out.
    const usable = [...spec.kept.keys()].filter((at) => positions.has(spec.kept[at]));
    const { classes } = spec;
    return verify(this.#sample, {
      kept: usable.map((at) => Number(positions.get(spec.kept[at]))),
      weights: usable.map((at) => spec.weights[at]),
      classes: classes?.length ? usable.map((at) => classes[at]) : undefined,
      rule: spec.rule,
    });
  }

  /** @param {ArrayLike<number>} positions */
  #inScene(positions) {
    return Int32Array.from(positions, (position) => this.rows[position] ?? -1);
  }

  /**
   * This takes longer than all the rest, so `answer` leaves it for later.
   * @param {Kept} kept
   */
  heldOutError(kept) {
    if (!this.tests) return null;
    const { x, y, classes } = this.tests;
    const missed = classes.filter((code, at) => classify(kept, this.metric, x[at], y[at]) !== code);
    return missed.length / classes.length;
  }

  /**
   * The update of one panel.
   * @param {PanelSpec} spec
   * @returns {Answer}
   */
  answer(spec) {
    const started = performance.now();
    const result = this.#result(spec);
    const seconds = spec.method === BY_HAND ? undefined : (performance.now() - started) / 1000;
    const rows = this.#inScene(result.rows);
    const kept = {
      rows,
      x: Float64Array.from(rows, (row) => this.points.x[row]),
      y: Float64Array.from(rows, (row) => this.points.y[row]),
      classes: Int32Array.from(result.classes),
      weights: Float64Array.from(result.weights),
    };
    const servedBy = new Int32Array(this.points.x.length).fill(-1);
    this.#inScene(result.servedBy).forEach((server, position) => (servedBy[this.rows[position]] = server));
    const picture = {
      n: this.rows.length,
      rule: result.rule,
      metric: this.metric,
      kept,
      servedBy,
      wrong: this.#inScene(result.wrong),
      setAside: this.#inScene(this.#sample.setAside),
      heldOut: Int32Array.from(this.heldOut),
      lowerBound: null,
      heldOutError: this.tests ? undefined : null,
      errorWithheld: this.errorWithheld,
      ground: groundInView,
    };
    return { state: "done", picture, seconds };
  }

  /** @param {PanelSpec} spec */
  steps(spec) {
    return this.#result(spec).steps.map((step) => ({ ...step, settled: this.#inScene(step.settled) }));
  }
}
