// @ts-check
// The three ways to measure a distance: L2, L1 and L∞.

export const METRICS = ["euclidean", "manhattan", "chebyshev"];

/**
 * The distance between two spots that lie `dx` apart across and `dy` apart upwards.
 * @param {string} metric
 * @param {number} dx
 * @param {number} dy
 */
export function distance(metric, dx, dy) {
  // Math.hypot is slower, and rounds differently from the library.
  if (metric === "euclidean") return Math.sqrt(dx * dx + dy * dy);
  if (metric === "manhattan") return Math.abs(dx) + Math.abs(dy);
  return Math.max(Math.abs(dx), Math.abs(dy));
}
