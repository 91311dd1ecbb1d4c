// Condensing by hand: keep and drop points, and change their weights.
import { handPanel, setPanel } from "./edits.js";
import { BY_HAND } from "./words.js";

const PIXELS_PER_DOUBLING = 70;

// Weighing in a method's panel starts from that method's answer.
function handSpec(panel) {
  if (panel.spec.method === BY_HAND) return panel.spec;
  return panel.fitsPoints ? handPanel(panel.answer.picture.kept) : null;
}

function setWeight(board, panel, row, weight) {
  const spec = handSpec(panel);
  const position = spec.kept.indexOf(row);
  const bounded = Math.min(1e100, Math.max(1e-100, weight));
  const changed =
    position < 0
      ? { kept: [...spec.kept, row], weights: [...spec.weights, bounded] }
      : { weights: spec.weights.with(position, bounded) };
  board.edit(setPanel(board.scene, panel.position, { ...spec, ...changed }));
}

function drop(board, panel, row) {
  const spec = handSpec(panel);
  const position = spec.kept.indexOf(row);
  const changed = { kept: spec.kept.toSpliced(position, 1), weights: spec.weights.toSpliced(position, 1) };
  board.edit(setPanel(board.scene, panel.position, { ...spec, ...changed }));
}

export function keepOrDrop(board, panel, row, weight = 1) {
  if (handSpec(panel).kept.includes(row)) drop(board, panel, row);
  else setWeight(board, panel, row, weight);
}

export function weigh(board, panel, from) {
  const [spec, { points }, { view }] = [handSpec(panel), board.scene, board];
  if (!spec) return null;
  const keptPoints = { x: spec.kept.map((row) => points.x[row]), y: spec.kept.map((row) => points.y[row]) };
  const targets = board.coach?.targets ?? points;
  const position = view.pick(keptPoints, from.left, from.top, from.reach);
  const row = position >= 0 ? spec.kept[position] : view.pick(targets, from.left, from.top, from.reach);
  if (row < 0) return null;
  // A new point starts as heavy as the kept point nearest to it.
  const weight = spec.weights[view.pick(keptPoints, from.left, from.top, Infinity)] ?? 1;
  return {
    move: ({ top }) => setWeight(board, panel, row, weight * 2 ** ((from.top - top) / PIXELS_PER_DOUBLING)),
    end: (moved) => moved || keepOrDrop(board, panel, row, weight),
  };
}
