// @ts-check
// The one definition of "the same question". An answer is stored with its question, and holds while that is the same.
import { BY_HAND } from "../words.js";

/** @import { Catalogue, PanelSpec, Points, Scene } from "../types.js" */

/**
 * What a panel asks. It only points at parts that never change, so it costs nothing to make or to keep.
 * @typedef {{ scene: Scene, spec: PanelSpec, pluginVersion?: string | null }} Question
 */

/**
 * @param {Scene} scene
 * @param {PanelSpec} spec
 * @param {Catalogue} [catalogue] tells of an edit to a plug-in's file
 * @returns {Question}
 */
export function questionOf(scene, spec, catalogue) {
  return { scene, spec, pluginVersion: catalogue?.methods[spec.method]?.plugin ? catalogue.pluginVersion : null };
}

/**
 * Equal points may be copies, after a reload or a load. Each pair is compared once, and not in every frame.
 * @type {WeakMap<Points, WeakMap<Points, boolean>>}
 */
const compared = new WeakMap();

/**
 * Plain data. A missing part equals a null one, since the server writes what the browser leaves out.
 * @param {unknown} first
 * @param {unknown} second
 * @returns {boolean}
 */
function sameData(first, second) {
  if ((first ?? null) === (second ?? null)) return true;
  if (!first || !second || typeof first !== "object" || typeof second !== "object") return false;
  const names = Object.keys({ ...first, ...second });
  return names.every((name) => sameData(Reflect.get(first, name), Reflect.get(second, name)));
}

/**
 * @param {unknown[]} first
 * @param {unknown[]} second
 */
function sameList(first = [], second = []) {
  if (first === second) return true;
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

/**
 * Whether row numbers mean the same in both.
 * @param {Points} first
 * @param {Points} second
 */
export function samePoints(first, second) {
  if (first === second) return true;
  const verdicts = compared.get(first) ?? new WeakMap();
  if (!verdicts.has(second)) {
    const columns = /** @type {const} */ (["x", "y", "classes", "rows", "reserved"]);
    const isSame = columns.every((name) => sameList(first[name], second[name]));
    compared.set(first, verdicts.set(second, isSame));
  }
  return Boolean(verdicts.get(second));
}

/**
 * @param {Scene} first
 * @param {Scene} second
 */
export const sameSettings = (first, second) => sameData(first.settings, second.settings);

/**
 * The part of a question that all of a scene's panels share. The origin counts, because it gives the test points
 * and all the features.
 * @param {Scene} first
 * @param {Scene} second
 */
export function sameProblem(first, second) {
  if (first === second) return true;
  return (
    (first.held_out ?? 0) === (second.held_out ?? 0) &&
    sameSettings(first, second) &&
    sameData(first.source, second.source) &&
    sameRows(first, second)
  );
}

/**
 * @param {Scene} first
 * @param {Scene} second
 */
export function sameRows(first, second) {
  if (first === second) return true;
  const origins = /** @type {const} */ (["file", "all_features", "saved"]);
  return origins.every((name) => sameData(first[name], second[name])) && samePoints(first.points, second.points);
}

/**
 * A map depends on the rows and the distance, and not on the methods, the seed or the hold-out.
 * @param {Scene} first
 * @param {Scene} second
 */
export const sameMap = (first, second) => first.settings.metric === second.settings.metric && sameRows(first, second);

/**
 * @param {PanelSpec} first
 * @param {PanelSpec} second
 */
function sameSpec(first, second) {
  if (first.method !== second.method) return false;
  if (first.method !== BY_HAND) return sameData(first.size, second.size);
  const lists = /** @type {const} */ (["kept", "weights", "classes"]);
  return first.rule === second.rule && lists.every((name) => sameList(first[name], second[name]));
}

/**
 * @param {Question | null | undefined} first nothing, if no question has been asked
 * @param {Question} second
 */
export function sameQuestion(first, second) {
  if (!first) return false;
  return (
    first.pluginVersion === second.pluginVersion &&
    sameSpec(first.spec, second.spec) &&
    sameProblem(first.scene, second.scene)
  );
}

/**
 * Whether a scene still asks every question of an earlier one. It may have further panels.
 * @param {Scene} scene
 * @param {Scene} earlier
 */
export function asksAllOf(scene, earlier) {
  return earlier.panels.every((spec, position) => {
    const now = scene.panels[position];
    return now && sameQuestion(questionOf(earlier, spec), questionOf(scene, now));
  });
}

/**
 * An exercise's clues answer a question about its own method, whatever the student has done so far.
 * @param {Scene} first
 * @param {Scene} second
 */
export function sameExercise(first, second) {
  const terms = /** @type {const} */ (["kind", "method", "given", "rounds"]);
  return terms.every((name) => first.exercise?.[name] === second.exercise?.[name]) && sameProblem(first, second);
}
