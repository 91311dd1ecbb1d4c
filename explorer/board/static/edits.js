// Scenes are never changed in place: each edit returns a new one, and undo keeps the old.
import { asksAllOf } from "./answers/question.js";
import { BY_HAND, showsMap } from "./words.js";

export const DRAWABLE_CLASSES = 10;

function withLabelsUpTo(labels, code) {
  const all = [...labels];
  for (let number = 0; all.length <= code; number++) {
    const name = number < 26 ? String.fromCharCode(65 + number) : String(number);
    if (!all.includes(name)) all.push(name);
  }
  return all;
}

export const labelOf = (scene, code) => withLabelsUpTo(scene.labels, code)[code];

// Only a file's points have rows. In scenes of version 2, a preparation is the only sign of a file.
function asEdited(scene) {
  return scene.points.rows || scene.preparation ? { ...scene, edited: true } : scene;
}

export function addPoints(scene, spots, code) {
  const { x, y, classes, rows, reserved } = scene.points;
  const points = {
    x: x.concat(spots.map((spot) => spot[0])),
    y: y.concat(spots.map((spot) => spot[1])),
    classes: classes.concat(spots.map(() => code)),
    ...(rows && { rows: rows.concat(spots.map(() => null)) }),
    ...(reserved && { reserved: reserved.concat(spots.map(() => false)) }),
  };
  return asEdited({ ...scene, points, labels: withLabelsUpTo(scene.labels, code) });
}

export function movePoint(scene, row, [x, y]) {
  const { points } = scene;
  return asEdited({ ...scene, points: { ...points, x: points.x.with(row, x), y: points.y.with(row, y) } });
}

function keepOnly(scene, stays) {
  const newRows = new Int32Array(scene.points.x.length);
  let count = 0;
  for (let row = 0; row < newRows.length; row++) newRows[row] = stays(row) ? count++ : -1;
  if (count === newRows.length) return scene;
  const staying = (values) => values.filter((_, row) => newRows[row] >= 0);
  const points = Object.fromEntries(Object.entries(scene.points).map(([name, values]) => [name, staying(values)]));
  const panels = scene.panels.map((panel) => ({
    ...panel,
    kept: panel.kept.map((row) => newRows[row]).filter((row) => row >= 0),
    weights: panel.weights.filter((_, position) => newRows[panel.kept[position]] >= 0),
  }));
  return { ...scene, points, panels };
}

export function erasePoints(scene, stays) {
  const rest = keepOnly(scene, stays);
  return rest === scene ? scene : asEdited(rest);
}

export function clear(scene) {
  const { edited: _, features: __, ...empty } = keepOnly(scene, () => false);
  const origin = { source: null, file: null, preparation: null, sampled_from: null };
  const points = { x: [], y: [], classes: [] };
  return { ...empty, ...origin, points, title: "Drawing", labels: ["A", "B"], axes: ["x", "y"] };
}

export function sample(scene, size) {
  let [wanted, left] = [size, scene.points.x.length];
  const sampled_from = scene.sampled_from ?? left;
  return { ...keepOnly(scene, () => Math.random() * left-- < wanted && wanted-- > 0), sampled_from };
}

// A claim was made of these points, settings, methods and sizes, and of no others.
export function withoutStaleClaim(scene, before) {
  if (!scene.claim || asksAllOf(scene, before)) return scene;
  return { ...scene, claim: "", title: scene.title === scene.claim ? "Drawing" : scene.title };
}

export const methodPanel = (method) => ({ method, kept: [], weights: [], rule: "wnn" });

export function handPanel({ rows, weights }, rule = "wnn") {
  return { method: BY_HAND, kept: Array.from(rows), weights: Array.from(weights), rule };
}

// For an export: a method may have given its kept points labels of their own.
export const shownPanel = ({ kept, rule }) => ({ ...handPanel(kept, rule), classes: Array.from(kept.classes) });

export const setPanel = (scene, position, panel) => ({ ...scene, panels: scene.panels.with(position, panel) });

// New points under the old panels and settings. Rows chosen by hand mean nothing there, nor does an exercise.
export function withPointsOf(scene, other) {
  if (scene.exercise || other.exercise) return other;
  const carried = scene.panels.map((panel, position) =>
    panel.method === BY_HAND ? (other.panels[position] ?? other.panels[0]) : panel,
  );
  // A map opens on its own few quick methods, and hands them on to no plane.
  const panels = showsMap(scene) || showsMap(other) ? other.panels : carried;
  return { ...other, panels, settings: scene.settings, held_out: other.source ? 0 : scene.held_out };
}
