// @ts-check
// Finds the control that a key press means.

/** @import { Control } from "../controls/control.js" */
/** @import { Workbench } from "../types.js" */

/** @typedef {Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">} Press */

// The keys that a control spells otherwise than the browser does.
const SPELLINGS = new Map([
  [" ", "space"],
  ["escape", "esc"],
  ["arrowleft", "←"],
  ["arrowright", "→"],
]);

/**
 * On a layout without Latin letters, a key counts as the letter in its place.
 * @param {Press} press
 */
export function keyOf({ key, code }) {
  const [, place] = /^(?:Key|Digit)(.)$/.exec(code) ?? [];
  return (place && !/^[a-z]$/i.test(key) ? place : key).toLowerCase();
}

/**
 * ⌘ counts as Ctrl. Shift counts only beside them, since some layouts need it for digits.
 * @param {Press} press
 */
function spellingOf(press) {
  const key = SPELLINGS.get(keyOf(press)) ?? keyOf(press);
  if (press.ctrlKey || press.metaKey) return press.shiftKey ? `ctrl+shift+${key}` : `ctrl+${key}`;
  return press.altKey ? `alt+${key}` : key;
}

/**
 * @param {Control[]} controls
 * @param {Workbench} board
 * @param {Press} press
 * @returns {(() => void) | null} what the first offered control with that key does
 */
export function shortcutFor(controls, board, press) {
  const pressed = spellingOf(press);
  for (const control of controls) {
    const key = control.keys?.find((each) => each.toLowerCase() === pressed);
    if (!key || !control.isOffered(board)) continue;
    return () => {
      if (!control.isDisabled?.(board)) control.perform?.(board, { key });
    };
  }
  return null;
}
