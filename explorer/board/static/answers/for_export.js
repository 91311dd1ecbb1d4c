// @ts-check
// What an export takes from the panels. A set goes out only with the question that it answers.
import { Refusal } from "../api.js";
import { shownPanel } from "../edits.js";
import { BY_HAND } from "../words.js";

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
 * @param {Workbench} board
 * @param {number} position
 */
export function sceneOnAllFeatures({ scene, panels, allFeatures }, position) {
  const { chosen, message } = allFeatures.figuresOf(panels[position]);
  if (!chosen) throw new Refusal(message ?? "That panel has no result on all the features yet.");
  return { ...scene, panels: [{ ...chosen, method: BY_HAND }] };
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
