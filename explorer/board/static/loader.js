// Streamlit inlines this file. The rest of the board loads from the server as modules.
// All calls wait on one promise, because several imports of one module settle in any order.
const ready = import(new URL("/_explorer/static/mount.js", window.location.href).href);

export default function (component) {
  ready.then(({ mount }) => mount(component));
  return () => ready.then(({ unmount }) => unmount(component));
}
