// @ts-check
// What tabs.py does inside a page. This runs before the page's own scripts.

// A board stores its view a little after the last zoom, even if it has gone by then.
const LATE_SAVE_MS = 350;
/** @type {WebSocket[]} */
const sockets = [];
let lateSaves = Promise.resolve();

class NotedSocket extends WebSocket {
  /** @param {ConstructorParameters<typeof WebSocket>} all */
  constructor(...all) {
    super(...all);
    sockets.push(this);
  }
}

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.addEventListener("success", () => resolve(request.result));
    request.addEventListener("error", () => reject(request.error));
  });
}

function canRest() {
  const isConnected = sockets.at(-1)?.readyState === WebSocket.OPEN;
  // A toast would outlast the change of page.
  const hasToast = document.querySelector("[data-testid=stToast]") !== null;
  return isConnected && !hasToast && document.querySelector(".st-key-menu") !== null;
}

/**
 * Streamlit takes this for the Back button, and changes the page without a load.
 * @param {string} address
 */
function switchTo(address) {
  lateSaves = new Promise((resolve) => {
    setTimeout(resolve, LATE_SAVE_MS);
  });
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  window.history.replaceState(null, "", address);
  window.dispatchEvent(new PopStateEvent("popstate"));
}

/** @param {number[]} bytes */
function tellServer(bytes) {
  sockets.at(-1)?.send(new Uint8Array(bytes));
}

/**
 * The page keeps its database open, so that can be emptied but not deleted.
 * @param {string} name
 */
async function emptyDatabase(name) {
  const database = await resultOf(indexedDB.open(name));
  const empty = (/** @type {string} */ store) => database.transaction(store, "readwrite").objectStore(store).clear();
  await Promise.all(Array.from(database.objectStoreNames, (store) => resultOf(empty(store))));
  database.close();
}

async function emptyStorage() {
  await lateSaves;
  const databases = await indexedDB.databases();
  await Promise.all(databases.map(({ name = "" }) => emptyDatabase(name)));
  sessionStorage.clear();
  localStorage.clear();
}

Object.assign(window, { WebSocket: NotedSocket, canRest, switchTo, tellServer, emptyStorage });
