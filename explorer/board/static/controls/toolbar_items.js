// @ts-check
// Makes the toolbar's elements from the controls' declarations.
import { buttonFor, showState } from "./control.js";
import { menu } from "../dom.js";

/** @import { Control, Widget } from "./control.js" */
/** @import { Workbench } from "../types.js" */

/**
 * @param {Control} control
 * @param {Workbench} board
 * @returns {{ element: HTMLElement, content?: Widget }}
 */
function build(control, board) {
  if (control.widget) {
    const content = control.widget(board);
    return { element: content.element, content };
  }
  if (control.menu) {
    const content = control.menu(board);
    const element = menu(control.icon, control.name, content.element);
    element.addEventListener("toggle", () => control.perform?.(board, {}));
    return { element, content };
  }
  return { element: buttonFor(control, board) };
}

/**
 * @param {Control} control
 * @param {Workbench} board
 * @returns {Widget & Pick<Control, "group">}
 */
export function toolbarItem(control, board) {
  const { element, content } = build(control, board);
  function update() {
    showState(control, board, element);
    content?.update();
  }
  return { group: control.group, element, update };
}
