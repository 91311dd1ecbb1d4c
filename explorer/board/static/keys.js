// Keyboard shortcuts. They stand back while someone types, or works in a dialog.
const TOOL_KEYS = { a: "add", b: "brush", m: "move", e: "erase", w: "weigh", i: "probe" };

// On a layout without Latin letters, a key counts as the letter in its place.
export function keyOf({ key, code }) {
  const [, place] = /^(?:Key|Digit)(.)$/.exec(code) ?? [];
  return (place && !/^[a-z]$/i.test(key) ? place : key).toLowerCase();
}

function shortcutFor(board, event) {
  const key = keyOf(event);
  if (event.ctrlKey || event.metaKey) {
    if (key === "z") return () => board.travel(event.shiftKey ? "redo" : "undo");
    return key === "y" ? () => board.travel("redo") : null;
  }
  if (event.altKey) return null;
  const playing = board.player.shortcutFor(event.key);
  if (playing) return playing;
  if (Object.hasOwn(TOOL_KEYS, key) && board.offers(TOOL_KEYS[key])) return () => board.setTool(TOOL_KEYS[key]);
  if (/^\d$/.test(key) && board.offers("classes")) return () => board.setClass((Number(key) + 9) % 10);
  if (key === "f") return () => board.fit();
  if (key === "p") return () => board.present(!board.presenting);
  if (key === "escape") return () => board.toolbar.closeMenus() || board.present(false);
  return null;
}

export function listenToKeys(board) {
  const onKey = (event) => {
    const [target] = event.composedPath();
    const busy =
      target.matches?.("input:not([type=range]), textarea") ||
      (target.matches?.("select") && !event.ctrlKey && !event.metaKey) ||
      target.closest?.("[role=dialog], [role=slider], [role=menu]");
    const shortcut = !busy && board.scene && shortcutFor(board, event);
    if (!shortcut) return;
    event.preventDefault();
    shortcut();
  };
  window.addEventListener("keydown", onKey, { signal: board.closing.signal });
}
