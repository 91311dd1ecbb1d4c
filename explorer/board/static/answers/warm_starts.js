// @ts-check
// What slow panels showed last, so that the server starts from there after an edit or "Keep going".
import { handPanel } from "../edits.js";
import { sameSettings } from "./question.js";

/** @import { Kept, Panel, Points, Scene } from "../types.js" */

/**
 * Erasing renumbers the rows, so a kept point is looked for at its place; a dragged one kept its row.
 * @param {Kept} kept
 * @param {Points} before
 * @param {Points} points
 */
function rowsNow(kept, before, { x, y }) {
  if (before.x.length === x.length) return kept;
  const weightAt = new Map(Array.from(kept.weights, (weight, at) => [`${kept.x[at]} ${kept.y[at]}`, weight]));
  const across = new Set(kept.x);
  const rows = [...x.keys()].filter((row) => across.has(x[row]) && weightAt.has(`${x[row]} ${y[row]}`));
  return { rows, weights: rows.map((row) => weightAt.get(`${x[row]} ${y[row]}`)) };
}

/**
 * @param {Panel[]} panels
 * @param {Scene} scene
 */
export function earlierAnswers(panels, scene) {
  return Object.fromEntries(
    panels.flatMap((panel) => {
      const { method, answer, answered, position } = panel;
      if (!method.anytime || !answer.picture || !answered) return [];
      // Another seed or distance asks for a fresh search.
      if (!sameSettings(answered.scene, scene)) return [];
      const start = handPanel(rowsNow(answer.picture.kept, answered.scene.points, scene.points));
      return [[position, { start, extensions: panel.extension?.count ?? 0 }]];
    }),
  );
}
