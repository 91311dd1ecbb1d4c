// Streamlit inlines this file. The rest of the board loads from the server as modules.
export default function (component) {
  const ready = import(new URL("/_explorer/static/mount.js", window.location.href).href);
  ready.then(({ mount }) => mount(component));
  return () => ready.then(({ unmount }) => unmount(component));
}
