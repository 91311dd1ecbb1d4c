// @ts-check
// A stopwatch for a drag: from the pointer's next move, until four panels are painted for the moved points.

/** @param {{ board: any }} element */
export function timeNextMove({ board }) {
  const before = board.scene.points;
  const isAnswered = () =>
    board.scene.points !== before && board.panels.every((/** @type {any} */ panel) => panel.current);
  return new Promise((resolve) => {
    let started = 0;
    const start = () => (started = performance.now());
    window.addEventListener("pointermove", start, { once: true, capture: true });
    // The board paints its panels in turn, and then shows its words.
    board.showWords = () => {
      Object.getPrototypeOf(board).showWords.call(board);
      if (!isAnswered() || !painted) return;
      delete board.showWords;
      delete board.panels.at(-1).paint;
      resolve(performance.now() - started);
    };
    let painted = false;
    const last = board.panels.at(-1);
    last.paint = () => {
      Object.getPrototypeOf(last).paint.call(last);
      painted = isAnswered();
    };
  });
}
