// @ts-check
// A tab's scene, where it is too large for sessionStorage. The tab keeps only its key.
import { newKey, settled, store } from "./database.js";

/** @import { Scene } from "../types.js" */
/** @typedef {{ scene: Scene, token?: string }} Entry */

// Closed tabs leave their scenes behind, so only this many older ones stay.
const MOST_KEPT = 8;
const PREFIX = "large:";

/**
 * @param {Entry} entry
 * @param {() => boolean} isLatest whether no newer scene has been saved in its place
 * @returns {Promise<string | null>} its key, or null if it is no longer the latest
 */
export async function storeLargeScene(entry, isLatest) {
  const scenes = await store("last");
  const older = await settled(scenes.getAllKeys(IDBKeyRange.bound(PREFIX, `${PREFIX}\uffff`)));
  // A burst of saves would otherwise push out the scenes of other tabs.
  if (!isLatest()) return null;
  for (const stale of older.slice(0, -MOST_KEPT)) scenes.delete(stale);
  const key = newKey();
  await settled(scenes.put(entry, PREFIX + key));
  if (isLatest()) return key;
  await dropLargeScene(key);
  return null;
}

/** @param {string} key */
export async function dropLargeScene(key) {
  (await store("last")).delete(PREFIX + key);
}

/**
 * @param {string} key
 * @returns {Promise<Entry | undefined>}
 */
export async function largeScene(key) {
  return (await settled((await store("last")).get(PREFIX + key))) ?? movedFromOldDatabase(key);
}

/**
 * The first three releases kept large scenes in a database of their own.
 * @param {string} key
 * @returns {Promise<Entry | undefined>}
 */
async function movedFromOldDatabase(key) {
  const opening = indexedDB.open("wnn-explorer");
  // Looking for it must not create it.
  opening.addEventListener("upgradeneeded", () => opening.transaction?.abort());
  const old = await settled(opening).catch(() => null);
  if (!old) return undefined;
  try {
    const scenes = () => old.transaction("scenes", "readwrite").objectStore("scenes");
    const entry = await settled(scenes().get(key));
    if (!entry) return undefined;
    const moving = (await store("last")).put(entry, PREFIX + key).transaction;
    // If the disk is too full for a copy, the scene still opens, and stays where it was.
    await new Promise((resolve) => {
      moving?.addEventListener("complete", () => resolve(scenes().delete(key)));
      moving?.addEventListener("abort", resolve);
    });
    return entry;
  } finally {
    old.close();
  }
}
