// @ts-check
// The table's columns on all the features, which stand beside the picture's own, and the note that explains them.
import { RESERVED_SHARE, percent, whole } from "../words.js";

/** @import { Scene } from "../types.js" */
/** @import { Figures } from "./all_features.js" */

// As _HELD_OUT_SHARE in explorer/answers/all_features.py, and SECONDS_EACH in comparison.py beside it.
const HELD_OUT = "30%";
const SECONDS_EACH = 3;

/** @param {number | null | undefined} error undefined while it is being measured */
export function errorText(error) {
  if (error === undefined) return "…";
  return error === null ? "–" : percent(error);
}

/**
 * The size and the error, or one cell that says why both are missing.
 * @param {Figures} figures
 */
export function cellsOnAllFeatures({ chosen, unproven, error, missing }) {
  if (!chosen) return missing ? [missing] : ["…", "…"];
  const size = `${whole(chosen.kept.length)}${unproven ? ", unproven" : ""}`;
  return [size, error === undefined && missing ? missing : errorText(error)];
}

/**
 * @param {Scene} scene
 * @param {Figures[]} figures one for each panel
 * @param {boolean} hasSearch whether a panel's method works against the clock
 */
export function noteOnAllFeatures(scene, figures, hasSearch) {
  const all = `all ${whole(scene.features?.total ?? 0)} features`;
  const reasons = [...new Set(figures.flatMap(({ message }) => message ?? []))].join(" ");
  if (figures.every(({ chosen, missing }) => missing && !chosen)) return `There are no figures on ${all}. ${reasons}`;
  const hurried = hasSearch && scene.settings.time_limit > SECONDS_EACH;
  const haste = hurried ? ` and searches up to ${SECONDS_EACH} seconds` : "";
  const mayBeWithheld = scene.points.reserved && scene.held_out > RESERVED_SHARE;
  const onHeldOut = mayBeWithheld
    ? `The errors on ${all} do not use the plane.`
    : "Both errors are measured on the same held-out points.";
  const method = scene.held_out
    ? onHeldOut
    : `Sizes are for all ${whole(scene.points.x.length)} points. Each error comes from a second run, ` +
      `which holds out ${HELD_OUT} of them${haste}.`;
  return `The picture shows only part of the data. ${method} ${reasons}`.trim();
}
