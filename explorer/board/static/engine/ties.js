// @ts-check
// The one rule for comparing distances: within a relative 1e-9 they tie, and ties go by row.
// Without it, rounding would decide between points that are equally far on paper, as on any grid.

const TOLERANCE = 1e-9;

/**
 * Whether `first` is smaller than `second` by more than a tie.
 * @param {number} first
 * @param {number} second
 */
export function closer(first, second) {
  return first < second * (1 - TOLERANCE);
}

/**
 * Whether `value` is below `least`, or ties with it.
 * @param {number} value
 * @param {number} least
 */
export function asClose(value, least) {
  return value * (1 - TOLERANCE) <= least;
}

/**
 * The distance at which the ties with `value` end.
 * @param {number} value
 */
export function endOfTies(value) {
  return value / (1 - TOLERANCE);
}

/**
 * Positions by increasing value, with tied values in their given order.
 * @param {Float64Array} values
 */
export function ascending(values) {
  const order = Array.from(values.keys()).toSorted((a, b) => values[a] - values[b]);
  // A tie can pass along a chain of values, so the ranks are counted off before they are compared.
  const ranks = new Int32Array(values.length);
  for (let place = 1; place < order.length; place++) {
    const before = order[place - 1];
    const stepsUp = closer(values[before], values[order[place]]);
    ranks[order[place]] = ranks[before] + (stepsUp ? 1 : 0);
  }
  return order.toSorted((a, b) => ranks[a] - ranks[b] || a - b);
}
