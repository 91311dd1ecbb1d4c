// @ts-check
// No condensing: the baseline.

/** @import { Sample } from "./sample.js" */
/** @import { Selection } from "./types.js" */

/**
 * @param {Sample} sample
 * @returns {Selection}
 */
export function everything(sample) {
  return { kept: sample.points };
}
