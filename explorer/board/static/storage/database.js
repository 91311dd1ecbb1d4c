// @ts-check
// The browser's one database. "steps" holds undo steps, and "last" the scenes that were shown last.

// The name and the version stay as released: a tab that is still open would block an upgrade.
const NAME = "wnn-explorer-history";
const VERSION = 1;
const STORES = /** @type {const} */ (["steps", "last"]);

/** @type {Promise<IDBDatabase> | undefined} */
let database;

// Keys sort by age.
export const newKey = () => `${Date.now()}-${Math.random()}`;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
export function settled(request) {
  return new Promise((resolve, reject) => {
    request.addEventListener("success", () => resolve(request.result));
    request.addEventListener("error", () => reject(request.error));
  });
}

/** @param {(typeof STORES)[number]} name */
export async function store(name) {
  if (!database) {
    const opening = indexedDB.open(NAME, VERSION);
    opening.addEventListener("upgradeneeded", () => STORES.forEach((each) => opening.result.createObjectStore(each)));
    database = settled(opening);
  }
  return (await database).transaction(name, "readwrite").objectStore(name);
}
