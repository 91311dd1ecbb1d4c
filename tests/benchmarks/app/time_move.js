// @ts-check
// A stopwatch for a drag: from the pointer's next move, until four panels are painted for the moved points.

/** @import { Board, Panel } from "../../../explorer/board/static/types.js" */
/** @typedef {{ panels: (Panel & { paint?: () => void })[], showWords?: () => void }} Timed */

/** @param {{ board: Timed & Pick<Board, "scene"> }} element */
export function timeNextMove({ board }) {
  const before = board.scene.points;
  const isAnswered = () => board.scene.points !== before && board.panels.every((panel) => panel.current);
  return new Promise((resolve) => {
    let started = 0;
    const start = () => (started = performance.now());
    window.addEventListener("pointermove", start, { once: true, capture: true });
    // The board paints its panels in turn, and then shows its words.
    board.showWords = () => {
      Object.getPrototypeOf(board).showWords.call(board);
      if (!isAnswered() || !painted) return;
      delete board.showWords;
      delete last.paint;
      resolve(performance.now() - started);
    };
    let painted = false;
    const last = board.panels[board.panels.length - 1];
    last.paint = () => {
      Object.getPrototypeOf(last).paint.call(last);
      painted = isAnswered();
    };
  });
}
