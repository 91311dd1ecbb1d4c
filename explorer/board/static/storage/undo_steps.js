// @ts-check
// Undo steps and the browser's last scene, in IndexedDB. Each step is written once, under its own key.
import { newKey, settled, store } from "./database.js";

/** @import { Scene } from "../types.js" */
/** @typedef {{ scene: Scene }} Step */

// Closed tabs leave their steps behind, so the oldest go once there are this many.
const MOST_STEPS = 1500;

/** @type {WeakMap<Step, string>} */
const keys = new WeakMap();

/**
 * @param {string} memory
 * @returns {string[][]} the keys of this tab's past steps, and of its future ones
 */
const listed = (memory) => JSON.parse(sessionStorage.getItem(`wnn-history:${memory}`) ?? "[[], []]");

/**
 * @param {string} memory
 * @param {{ past: Step[], future: Step[] }} history
 * @param {Scene} scene
 */
export async function shelveHistory(memory, { past, future }, scene) {
  const fresh = [...past, ...future].filter((step) => !keys.has(step));
  for (const step of fresh) keys.set(step, newKey());
  const before = listed(memory).flat();
  const now = [past, future].map((steps) => steps.map((step) => keys.get(step)));
  sessionStorage.setItem(`wnn-history:${memory}`, JSON.stringify(now));
  const steps = await store("steps");
  const wanted = new Set(now.flat());
  for (const step of fresh) steps.put(step, keys.get(step));
  for (const key of before) if (!wanted.has(key)) steps.delete(key);
  if (scene.points.x.length) await settled((await store("last")).put(scene, memory));
}

/**
 * @param {string} memory
 * @returns {Promise<Step[][]>} the past, and the future
 */
export async function shelvedHistory(memory) {
  const steps = await store("steps");
  const read = async (/** @type {string} */ key) => {
    const step = await settled(steps.get(key));
    if (step) keys.set(step, key);
    return step ? [step] : [];
  };
  const found = await Promise.all(listed(memory).map(async (side) => (await Promise.all(side.map(read))).flat()));
  for (const key of (await settled(steps.getAllKeys())).slice(0, -MOST_STEPS)) steps.delete(key);
  return found;
}

/**
 * @param {string} memory
 * @returns {Promise<Scene | undefined>}
 */
export const lastScene = async (memory) => settled((await store("last")).get(memory));
