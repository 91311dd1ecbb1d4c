// Turns mouse, pen and touch into gestures. Two fingers, the wheel and the middle button steer the view.
import { TOOLS } from "./tools.js";

const DRAG_PIXELS = 4;

export function listen(board, panel) {
  const { plot } = panel;
  const down = new Map();
  let gesture = null;

  function position(event) {
    const { left, top } = plot.getBoundingClientRect();
    return {
      left: event.clientX - left,
      top: event.clientY - top,
      reach: (event.pointerType === "touch" ? 18 : 9) * board.size,
    };
  }

  function pinch(id, to) {
    const other = [...down].find(([key]) => key !== id)[1];
    const from = down.get(id);
    const span = (finger) => Math.max(1, Math.hypot(finger.left - other.left, finger.top - other.top));
    board.setBox(board.view.panned((to.left - from.left) / 2, (to.top - from.top) / 2));
    board.setBox(board.view.zoomed(span(to) / span(from), (to.left + other.left) / 2, (to.top + other.top) / 2));
  }

  function finish(completed) {
    if (!gesture) return;
    if (completed) gesture.end?.(gesture.moved);
    gesture = null;
    board.endGesture();
  }

  plot.addEventListener("pointerdown", (event) => {
    if (event.button === 2) return;
    const from = position(event);
    plot.setPointerCapture(event.pointerId);
    down.set(event.pointerId, from);
    if (down.size > 1) return finish(false);
    board.beginGesture();
    const penEraser = event.button === 5 && board.tool === "add";
    const tool = event.button === 1 || event.shiftKey ? "pan" : penEraser ? "erase" : board.tool;
    gesture = { ...TOOLS[tool](board, panel, from), from, moved: false };
  });

  plot.addEventListener("pointermove", (event) => {
    const to = position(event);
    if (!down.has(event.pointerId)) return board.hover(panel, to);
    if (down.size === 2) pinch(event.pointerId, to);
    down.set(event.pointerId, to);
    if (!gesture) return;
    gesture.moved ||= Math.hypot(to.left - gesture.from.left, to.top - gesture.from.top) > DRAG_PIXELS;
    if (!gesture.moved) return;
    board.hover(panel, to, { pressed: true });
    gesture.move(to);
  });

  for (const type of ["pointerup", "pointercancel"]) {
    plot.addEventListener(type, (event) => down.delete(event.pointerId) && finish(type === "pointerup"));
  }

  plot.addEventListener("pointerleave", (event) => event.pointerType === "touch" || board.hover(panel, null));

  plot.addEventListener(
    "wheel",
    (event) => {
      // On a page of reading matter the plain wheel belongs to the page.
      if (!board.wheelZooms && !event.ctrlKey) return;
      event.preventDefault();
      const { left, top } = position(event);
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      board.setBox(board.view.zoomed(Math.exp(-Math.max(-200, Math.min(200, pixels)) / 400), left, top));
    },
    { passive: false },
  );
}
