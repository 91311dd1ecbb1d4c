// @ts-check
// What slow panels showed last, so that the server starts from there after an edit or "Keep going".
import { handPanel } from "../edits.js";

/** @import { Kept, Panel, Points, Scene } from "../types.js" */

/**
 * A panel's requests to keep going count for as long as its question is the same.
 * @param {Panel} panel
 * @param {Scene} scene
 */
export function extensionOf({ extension, position }, scene) {
  const asked = extension?.scene;
  const same =
    asked?.points === scene.points &&
    asked.settings === scene.settings &&
    asked.held_out === scene.held_out &&
    asked.panels[position] === scene.panels[position];
  return same ? extension : null;
}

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
      const { method, answer, pictureScene, position } = panel;
      if (!method.anytime || !answer.picture) return [];
      const extensions = extensionOf(panel, scene)?.count ?? 0;
      // Another seed or distance asks for a fresh search.
      if (pictureScene.settings !== scene.settings) return [];
      const start = handPanel(rowsNow(answer.picture.kept, pictureScene.points, scene.points));
      return [[position, { start, extensions }]];
    }),
  );
}
