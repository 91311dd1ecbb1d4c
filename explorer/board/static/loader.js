// Streamlit inlines this file. The rest of the board loads from the server as modules.
// Streamlit's own script shows where the app is, under any base path or proxy.
const own = document.querySelector('script[src*="static/js/"]')?.src ?? new URL("/a/b/c", window.location.href);
// All calls wait on one promise, because several imports of one module settle in any order.
const ready = import(new URL("../../_explorer/static/mount.js", own).href);
const TROUBLE =
  "The panels did not load. Start the app with “wnn explore” or “streamlit run explorer/app.py”, then reload.";

export default function (component) {
  ready.then(
    ({ mount }) => mount(component),
    () => component.parentElement.replaceChildren(TROUBLE),
  );
  return () => ready.then(({ unmount }) => unmount(component));
}
