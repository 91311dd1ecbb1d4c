// Keyboard shortcuts. They stand back while someone types, or works in a dialog.
import { CONTROLS } from "./controls/board_controls.js";
import { shortcutFor } from "./input/shortcuts.js";

export function listenToKeys(board) {
  const onKey = (event) => {
    const [target] = event.composedPath();
    const busy =
      target.matches?.("input:not([type=range]), textarea") ||
      (target.matches?.("select") && !event.ctrlKey && !event.metaKey) ||
      target.closest?.("[role=dialog], [role=slider], [role=menu]");
    const shortcut = !busy && board.scene && shortcutFor(CONTROLS, board, event);
    if (!shortcut) return;
    event.preventDefault();
    shortcut();
  };
  window.addEventListener("keydown", onKey, { signal: board.closing.signal });
}
