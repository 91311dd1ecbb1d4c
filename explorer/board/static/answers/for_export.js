// @ts-check
// What an export takes from the panels. A set goes out only with the question that it answers.
import { Refusal } from "../api.js";
import { shownPanel } from "../edits.js";
import { showsMap } from "../words.js";

/** @import { Panel, Workbench } from "../types.js" */

// As Text in explorer/scenes/checked.py.
const LONGEST_MESSAGE = 500;

/** @param {Panel} panel */
const currentSet = ({ current, answer }) => (current && answer.picture ? shownPanel(answer.picture) : null);

/** @param {Panel} panel */
const isBlank = ({ stale, answer }) => !stale && ["failed", "too-large", "empty"].includes(answer.state);

/**
 * @param {Workbench} board
 * @param {number} position
 */
export function sceneOfPanel({ scene, panels }, position) {
  const chosen = currentSet(panels[position]);
  if (!chosen) throw new Refusal("That panel has no result yet.");
  return { ...scene, panels: [chosen] };
}

/**
 * Without its file a map's results cannot be computed again, so its panels are saved with the sets that they show.
 * @param {Workbench} board
 */
export function sceneToSave({ viewedScene, panels }) {
  if (!showsMap(viewedScene)) return viewedScene;
  const specs = panels.map((panel) => {
    const { spec, position } = panel;
    const chosen = currentSet(panel);
    if (!chosen && !isBlank(panel)) throw new Refusal(`Panel ${position + 1} has no result yet.`);
    return { ...spec, kept: [], weights: [], classes: [], ...chosen, method: spec.method };
  });
  return { ...viewedScene, panels: specs };
}

/**
 * A search or a plug-in may not find the same set twice, so its panel is sent with the set that it shows.
 * @param {Panel} panel
 */
function reproducibleSpec(panel) {
  const { spec, method, position } = panel;
  if (!method.anytime && !method.plugin) return spec;
  const chosen = currentSet(panel);
  if (!chosen) throw new Refusal(`Panel ${position + 1} has no result yet.`);
  return { ...spec, ...chosen, method: spec.method };
}

/** @param {Workbench} board */
export function sceneWithShownSets({ scene, panels }) {
  const specs = panels.filter((panel) => !isBlank(panel)).map(reproducibleSpec);
  if (specs.length === 0) throw new Refusal("No panel has a result.");
  return { ...scene, panels: specs };
}

/**
 * The request of explorer/exports/handout.py.
 * @param {Workbench} board
 */
export function handoutOf({ viewedScene, panels }) {
  const shown = panels.map((panel) => {
    const { answer, bound, stale } = panel;
    const chosen = currentSet(panel);
    if (chosen) return { chosen, bound, seconds: answer.seconds };
    return { message: stale ? undefined : answer.message?.slice(0, LONGEST_MESSAGE) };
  });
  return { scene: viewedScene, shown };
}
