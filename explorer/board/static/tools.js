// What a press does under each tool. A tool returns a gesture: { move(position), end(moved) }.
import { addPoints, erasePoints, movePoint } from "./edits.js";
import { rowsUnder } from "./inspect.js";
import { rowsOnMap } from "./map/pointing.js";
import { weigh } from "./weigh.js";
import { showsMap } from "./words.js";

export const BRUSH_PIXELS = 22;
export const ERASER_PIXELS = 13;
const SPRAY_EVERY_PIXELS = 7;
// Under Add, a point that is not kept is hit only on its small mark, so that the gaps in a cloud take new points.
const REACH_SHARE_WHEN_ADDING = 0.55;

function pan(board, _panel, from) {
  let last = from;
  return {
    move(to) {
      board.setBox(board.view.panned(to.left - last.left, to.top - last.top));
      last = to;
    },
  };
}

export function look(board, panel, from) {
  const rowsAt = showsMap(board.scene) ? rowsOnMap : rowsUnder;
  return {
    ...pan(board, panel, from),
    end: (moved) => moved || board.pin(panel, rowsAt(panel, from, from.reach)),
  };
}

export function move(board, panel, from) {
  const row = board.view.pick(board.scene.points, from.left, from.top, from.reach);
  if (row < 0) return pan(board, panel, from);
  return {
    ...look(board, panel, from),
    move: ({ left, top }) => board.edit(movePoint(board.scene, row, board.view.roundedAt(left, top))),
  };
}

// A press on a point inspects it, whatever the class being drawn. Only with Alt does it add one there.
export function add(board, panel, from) {
  return {
    ...move(board, panel, from),
    end(moved) {
      if (moved) return;
      const rows = from.insists ? [] : rowsUnder(panel, from, REACH_SHARE_WHEN_ADDING * from.reach);
      const advice = from.byTouch ? "To add a point here, zoom in." : "To add a point here, hold Alt.";
      if (rows.length) board.pin(panel, rows, advice);
      else board.edit(addPoints(board.scene, [board.view.roundedAt(from.left, from.top)], board.drawnClass));
    },
  };
}

// Calls `touch` with spots along the stroke, so that a fast hand leaves no gaps.
function stroke(from, spacing, touch) {
  let last = from;
  touch([from]);
  return {
    move(to) {
      const steps = Math.floor(Math.hypot(to.left - last.left, to.top - last.top) / spacing);
      if (steps === 0) return;
      const along = (side, step) => last[side] + ((to[side] - last[side]) * (step + 1)) / steps;
      touch(Array.from({ length: steps }, (_, step) => ({ left: along("left", step), top: along("top", step) })));
      last = to;
    },
  };
}

export function brush(board, _panel, from) {
  const scatter = ({ left, top }) => {
    const [radius, angle] = [BRUSH_PIXELS * Math.sqrt(Math.random()), 2 * Math.PI * Math.random()];
    return board.view.roundedAt(left + radius * Math.cos(angle), top + radius * Math.sin(angle));
  };
  return stroke(from, SPRAY_EVERY_PIXELS, (spots) =>
    board.edit(addPoints(board.scene, spots.map(scatter), board.drawnClass)),
  );
}

export function erase(board, _panel, from) {
  return stroke(from, ERASER_PIXELS / 3, (spots) => {
    const { view, scene } = board;
    const clearOf = (row) => {
      const [x, y] = [view.left(scene.points.x[row]), view.top(scene.points.y[row])];
      return spots.every(({ left, top }) => (x - left) ** 2 + (y - top) ** 2 > ERASER_PIXELS ** 2);
    };
    board.edit(erasePoints(scene, clearOf));
  });
}

export function probe(board, panel, from) {
  return { move: (to) => board.hover(panel, to), end: (moved) => moved || board.hover(panel, from) };
}

export function spot(board, panel, from) {
  return {
    ...pan(board, panel, from),
    end: (moved) => moved || board.report(board.view.roundedAt(from.left, from.top)),
  };
}

// In an exercise, a click chooses a point, and the exercise says what comes of that.
export function choose(board, panel, from) {
  return {
    ...pan(board, panel, from),
    end(moved) {
      const row = moved ? -1 : board.coach.rowAt(from);
      if (row < 0) panel.inspect(null);
      else board.coach.task.choose(panel, row, from);
    },
  };
}

export const weighOrPan = (...press) => weigh(...press) ?? pan(...press);
