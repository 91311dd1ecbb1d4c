// @ts-check
// What a control's declaration holds, and the button that follows from it.
import { button } from "../dom.js";
import { lacksFile, showsMap } from "../words.js";

/** @import { Panel, Workbench } from "../types.js" */

/**
 * @typedef {{ element: HTMLElement, update: () => void }} Widget
 * @typedef {{ key?: string, panel?: Panel }} Cause the key that was pressed, or the panel whose button it was
 *
 * @typedef {object} Control
 * @property {string} id
 * @property {string} name on its button, and for screen readers
 * @property {string} [help] its tooltip, which gets the first key. Without it the name serves.
 * @property {string} [hint] a second sentence for the tooltip
 * @property {string[]} [keys] such as "F", "Ctrl+Shift+Z", "Space", "Esc" or "←"
 * @property {string} [icon] an SVG path in a box of 20 by 20
 * @property {"tools" | "classes" | "edits" | "actions"} [group] where it stands in the toolbar, if it does
 * @property {boolean} [showsName] beside the icon
 * @property {string} [className] of its button
 * @property {(board: Workbench) => boolean} isOffered If not, it is hidden and its keys do nothing.
 * @property {(board: Workbench) => boolean} [isDisabled] It is then greyed, and its keys do nothing.
 * @property {(board: Workbench) => boolean} [isPressed]
 * @property {(board: Workbench, cause: Cause) => unknown} [perform]
 * @property {(board: Workbench) => Widget} [menu] what it opens. It then performs whenever the menu opens or closes.
 * @property {(board: Workbench) => Widget} [widget] what stands in the toolbar, in place of a button
 */

export const always = () => true;

/** @param {Pick<Workbench, "scene">} board */
const outsideExercises = (board) => !board.scene.exercise;

/**
 * A place on a map stands for no features, so nothing can be drawn there.
 * @param {Pick<Workbench, "scene">} board
 */
export const whileDrawable = (board) => outsideExercises(board) && !showsMap(board.scene);

/**
 * A map without its file has only the results that were saved with it.
 * @param {Pick<Workbench, "scene">} board
 */
export const whileComputable = (board) => outsideExercises(board) && !lacksFile(board.scene);

/**
 * An exported page has no server, and so no solver.
 * @param {Pick<Workbench, "scene" | "results">} board
 */
export const withSolvers = (board) => board.results.hasServer && whileComputable(board);

/** @param {Control} control */
export function tooltipOf({ name, help = name, hint, keys }) {
  const first = keys ? `${help} (${keys[0]})` : help;
  return hint ? `${first}. ${hint}` : first;
}

/**
 * @param {Control} control
 * @param {Workbench} board
 * @param {Panel} [panel] for a button in a panel
 * @returns {HTMLElement}
 */
export function buttonFor(control, board, panel) {
  const perform = () => control.perform?.(board, { panel });
  const element = button(control.icon, control.name, tooltipOf(control), perform, { showName: control.showsName });
  element.dataset.control = control.id;
  if (control.className) element.classList.add(control.className);
  return element;
}

/**
 * Makes a control's element show whether it is offered, disabled and pressed.
 * @param {Control} control
 * @param {Workbench} board
 * @param {HTMLElement} element
 */
export function showState({ isOffered, isDisabled, isPressed }, board, element) {
  element.hidden = !isOffered(board);
  if (isDisabled) element.toggleAttribute("disabled", isDisabled(board));
  if (isPressed) element.setAttribute("aria-pressed", String(isPressed(board)));
}
