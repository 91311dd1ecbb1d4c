// Turns mouse, pen and touch into gestures. Two fingers and the middle button steer the view.
import { toolNamed } from "./controls/tool_controls.js";

const DRAG_PIXELS = 4;
const SWIPE_PIXELS = 12;
const REST_MS = 400;

export function listen(board, panel) {
  const { plot } = panel;
  const down = new Map();
  let gesture = null;
  let waiting = null;

  function position(event) {
    const { left, top } = plot.getBoundingClientRect();
    return {
      left: event.clientX - left,
      top: event.clientY - top,
      reach: (event.pointerType === "touch" ? 18 : 9) * board.size,
      byTouch: event.pointerType === "touch",
      insists: event.altKey,
    };
  }

  function pinch(id, to) {
    const other = [...down].find(([key]) => key !== id)[1];
    const from = down.get(id);
    const span = (finger) => Math.max(1, Math.hypot(finger.left - other.left, finger.top - other.top));
    board.setBox(board.view.panned((to.left - from.left) / 2, (to.top - from.top) / 2));
    board.setBox(board.view.zoomed(span(to) / span(from), (to.left + other.left) / 2, (to.top + other.top) / 2));
  }

  function begin(tool, from) {
    stopWaiting();
    board.beginGesture();
    gesture = { ...toolNamed(tool).begin(board, panel, from), from, moved: false };
  }

  function finish(completed) {
    if (!gesture) return;
    if (completed) gesture.end?.(gesture.moved);
    gesture = null;
    if (completed) board.endGesture();
    else board.cancelGesture();
  }

  function stopWaiting() {
    clearTimeout(waiting?.timer);
    waiting = null;
  }

  plot.addEventListener("pointerdown", (event) => {
    if (event.button === 2) return;
    const from = position(event);
    plot.setPointerCapture(event.pointerId);
    down.set(event.pointerId, from);
    stopWaiting();
    if (down.size > 1) return finish(gesture?.moved);
    const penEraser = event.button === 5 && board.tool === "add";
    const tool = event.button === 1 || event.shiftKey ? "pan" : penEraser ? "erase" : board.tool;
    // A finger may mean to scroll. It acts as a tap, once it has rested, or when it sets off sideways.
    if (event.pointerType !== "touch" || board.presenting || board.grabs(from)) begin(tool, from);
    else waiting = { from, timer: setTimeout(() => begin(tool, from), REST_MS) };
  });

  plot.addEventListener("pointermove", (event) => {
    const to = position(event);
    if (!down.has(event.pointerId)) return board.hover(panel, to);
    if (down.size === 2) pinch(event.pointerId, to);
    down.set(event.pointerId, to);
    if (waiting) {
      const [across, along] = ["left", "top"].map((side) => Math.abs(to[side] - waiting.from[side]));
      if (along > SWIPE_PIXELS / 2 && 2 * along > across) stopWaiting();
      else if (across > SWIPE_PIXELS) begin(board.tool === "add" ? "pan" : board.tool, waiting.from);
    }
    if (!gesture) return;
    gesture.moved ||= Math.hypot(to.left - gesture.from.left, to.top - gesture.from.top) > DRAG_PIXELS;
    if (!gesture.moved) return;
    board.hover(panel, to, { pressed: true });
    gesture.move(to);
  });

  for (const type of ["pointerup", "pointercancel"]) {
    plot.addEventListener(type, (event) => {
      if (!down.delete(event.pointerId)) return;
      if (waiting && type === "pointerup") begin(board.tool, waiting.from);
      stopWaiting();
      finish(type === "pointerup");
    });
  }

  // Once a gesture or a pinch has begun, the page must neither scroll nor offer its menu.
  for (const type of ["touchmove", "contextmenu"]) {
    const keep = (event) => (gesture || down.size > 1) && event.cancelable && event.preventDefault();
    plot.addEventListener(type, keep, { passive: false });
  }

  plot.addEventListener("pointerleave", (event) => event.pointerType === "touch" || board.hover(panel, null));
}
