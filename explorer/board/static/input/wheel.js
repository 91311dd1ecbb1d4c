// @ts-check
// The wheel scrolls the page wherever the page can scroll. Otherwise, or with Ctrl, it zooms.
import { h } from "../dom.js";

/** @import { Board } from "../types.js" */

const HINT_MS = 1600;
// Rounding and a last margin can make a page this much longer than what it shows.
const SLACK_PIXELS = 4;
const PIXELS_PER_LINE = 30;
const MOST_PIXELS_PER_TURN = 200;
// Turning the wheel this far zooms by a factor of e.
const PIXELS_PER_ZOOM = 400;
const ZOOM_KEY = /Mac|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";

/**
 * @param {Element} element
 * @returns {Element | null}
 */
const parentOf = (element) => element.parentElement ?? /** @type {ShadowRoot} */ (element.parentNode)?.host ?? null;

/**
 * Whether scrolling around an element could bring more into view than the padding at the page's end.
 * @param {Element} start
 * @returns {boolean}
 */
function pageScrolls(start) {
  const page = /** @type {Window} */ (start.ownerDocument.defaultView);
  let padding = SLACK_PIXELS;
  for (let element = parentOf(start); element; element = parentOf(element)) {
    const style = page.getComputedStyle(element);
    const isRoot = element === page.document.scrollingElement;
    const scrolls = isRoot ? !/hidden|clip/.test(style.overflowY) : /auto|scroll/.test(style.overflowY);
    padding += parseFloat(style.paddingBottom) || 0;
    if (scrolls && element.scrollHeight - element.clientHeight > padding) return true;
    if (style.position === "fixed") break;
    padding += parseFloat(style.marginBottom) || 0;
  }
  if (page === page.top) return false;
  // A page of another origin cannot be measured, so it is taken to scroll.
  return !page.frameElement || pageScrolls(page.frameElement);
}

/**
 * @param {Board} board
 * @param {HTMLElement} plot
 */
export function listenToWheel(board, plot) {
  const hint = h("div", { class: "tip hint", role: "status" });
  plot.after(hint);
  let hiding = 0;

  /** @param {WheelEvent} event */
  function turn(event) {
    const corner = plot.getBoundingClientRect();
    const [left, top] = [event.clientX - corner.left, event.clientY - corner.top];
    clearTimeout(hiding);
    // A pinch on a touchpad arrives as the wheel with Ctrl.
    if (!event.ctrlKey && !event.metaKey && pageScrolls(plot)) {
      hint.textContent ||= `To zoom, hold ${ZOOM_KEY} and scroll, or pinch.`;
      // An inspection takes the half that the pointer is not in.
      hint.classList.toggle("low", top >= corner.height / 2);
      hiding = setTimeout(() => hint.replaceChildren(), HINT_MS);
      return;
    }
    event.preventDefault();
    hint.replaceChildren();
    const pixels = event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : 1);
    const bounded = Math.max(-MOST_PIXELS_PER_TURN, Math.min(MOST_PIXELS_PER_TURN, pixels));
    board.setBox(board.view.zoomed(Math.exp(-bounded / PIXELS_PER_ZOOM), left, top));
  }

  plot.addEventListener("wheel", turn, { passive: false });
}
