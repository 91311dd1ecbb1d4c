// @ts-check
// Plotly takes every touch for itself: the page cannot scroll, and a tap selects the mark that was tapped before.
// Once touches are kept from it, the browser scrolls as usual, and turns a tap into a move and a click of the mouse.

/** @param {Event} event */
function keepFromPlotly(event) {
  if (event.target instanceof Element && event.target.closest(".js-plotly-plot")) event.stopPropagation();
}

export default function listen() {
  document.addEventListener("touchstart", keepFromPlotly, { capture: true, passive: true });
  return () => document.removeEventListener("touchstart", keepFromPlotly, { capture: true });
}
