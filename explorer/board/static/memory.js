// The scene outlives a reload or a server restart in the browser, separately for each tab.
// sessionStorage is written at once but is small; IndexedDB takes the scenes that do not fit.
import { settled } from "./storage/undo_steps.js";

const PREFIX = "wnn-explorer-1:";
const MOST_POINTS_IN_SESSION = 40_000;
const LARGE_SCENES_KEPT = 8;

async function shelf() {
  const opening = indexedDB.open("wnn-explorer", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("scenes");
  return (await settled(opening)).transaction("scenes", "readwrite").objectStore("scenes");
}

const readSession = (name) => JSON.parse(sessionStorage.getItem(PREFIX + name));
const turns = new Map();

export async function remember(name, entry) {
  const turn = Symbol();
  turns.set(name, turn);
  if (entry.scene.points.x.length <= MOST_POINTS_IN_SESSION) {
    sessionStorage.setItem(PREFIX + name, JSON.stringify(entry));
    return;
  }
  const store = await shelf();
  const [previous, key] = [readSession(name)?.shelved, `${Date.now()}-${Math.random()}`];
  const older = await settled(store.getAllKeys());
  for (const stale of older.slice(0, -LARGE_SCENES_KEPT)) store.delete(stale);
  if (turns.get(name) !== turn) return;
  await settled(store.put(entry, key));
  if (turns.get(name) !== turn) return;
  sessionStorage.setItem(PREFIX + name, JSON.stringify({ shelved: key }));
  if (previous) store.delete(previous);
}

export async function recall(name) {
  try {
    const entry = readSession(name);
    return entry?.shelved ? await settled((await shelf()).get(entry.shelved)) : entry;
  } catch {
    return null; // Storage is switched off; saving will say so.
  }
}
