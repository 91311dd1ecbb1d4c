// @ts-check
// What the tests in this folder share. The type check knows the browser's names, and not Node's modules.
// @ts-expect-error
export { default as assert } from "node:assert/strict";
// @ts-expect-error
export { test } from "node:test";

/** @import { PanelSpec, Scene } from "../../../../explorer/board/static/types.js" */

/**
 * @param {string} method
 * @param {Partial<PanelSpec>} [changes]
 * @returns {PanelSpec}
 */
export const specOf = (method, changes) => ({ method, kept: [], weights: [], rule: "wnn", ...changes });

/**
 * Six points of two classes on a line.
 * @param {Partial<Scene>} [changes]
 * @returns {Scene}
 */
export const sceneOf = (changes) => ({
  title: "Drawing",
  points: { x: [0, 1, 2, 5, 6, 7], y: [0, 0, 0, 0, 0, 0], classes: [0, 0, 0, 1, 1, 1] },
  labels: ["A", "B"],
  axes: ["x", "y"],
  panels: [specOf("rss")],
  settings: { metric: "euclidean", seed: 0, time_limit: 20, max_errors: 0 },
  held_out: 0,
  ...changes,
});

/**
 * Stands in for a large object, such as the board, with only the members that a test needs.
 * @template T
 * @param {object} members
 * @returns {T}
 */
export const standIn = (members) => /** @type {T} */ (members);
