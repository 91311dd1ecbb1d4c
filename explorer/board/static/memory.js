// The scene outlives a reload or a server restart in the browser, separately for each tab.
// sessionStorage is written at once but is small; IndexedDB takes the scenes that do not fit.
import { dropLargeScene, largeScene, storeLargeScene } from "./storage/large_scenes.js";

const PREFIX = "wnn-explorer-1:";
const MOST_POINTS_IN_SESSION = 40_000;

const readSession = (name) => JSON.parse(sessionStorage.getItem(PREFIX + name));
const turns = new Map();

export async function remember(name, entry) {
  const turn = Symbol();
  turns.set(name, turn);
  if (entry.scene.points.x.length <= MOST_POINTS_IN_SESSION && !entry.scene.saved) {
    sessionStorage.setItem(PREFIX + name, JSON.stringify(entry));
    return;
  }
  const key = await storeLargeScene(entry, () => turns.get(name) === turn);
  if (!key) return;
  const previous = readSession(name)?.shelved;
  sessionStorage.setItem(PREFIX + name, JSON.stringify({ shelved: key }));
  if (previous) await dropLargeScene(previous);
}

export async function recall(name) {
  try {
    const entry = readSession(name);
    return entry?.shelved ? await largeScene(entry.shelved) : entry;
  } catch {
    return null; // Storage is switched off; saving will say so.
  }
}
