// Turns arcs and balls into paths for the current zoom.
import { addCircle } from "./look.js";

const FLAT_PIXELS = 0.05;
const MARGIN = 20;
const DEEPEST = 48;
const ARC = 5;

// Halves an arc until it is flat or out of sight. What lies out of sight is pressed against a
// frame around the panel, which fills the same pixels and keeps coordinates small.
function addArc(path, view, x0, y0, x1, y1, bulge, depth = 0) {
  const [right, bottom] = [view.width + MARGIN, view.height + MARGIN];
  const sag = (Math.abs(bulge) * Math.hypot(x1 - x0, y1 - y0)) / 2;
  const unseen =
    Math.max(x0, x1) + sag < -MARGIN / 2 ||
    Math.max(y0, y1) + sag < -MARGIN / 2 ||
    Math.min(x0, x1) - sag > right - MARGIN / 2 ||
    Math.min(y0, y1) - sag > bottom - MARGIN / 2;
  if (unseen || depth > DEEPEST || (sag < FLAT_PIXELS && view.shows(x0, y0, MARGIN) && view.shows(x1, y1, MARGIN))) {
    path.lineTo(clamp(x1, right), clamp(y1, bottom));
    return;
  }
  const [x, y] = [(x0 + x1 - bulge * (y1 - y0)) / 2, (y0 + y1 + bulge * (x1 - x0)) / 2];
  const half = bulge / (1 + Math.sqrt(1 + bulge * bulge));
  addArc(path, view, x0, y0, x, y, half, depth + 1);
  addArc(path, view, x, y, x1, y1, half, depth + 1);
}

const clamp = (value, most) => Math.min(most, Math.max(-MARGIN, value));

function start(path, view, left, top) {
  path.moveTo(clamp(left, view.width + MARGIN), clamp(top, view.height + MARGIN));
}

function addChain(path, view, arcs, first, count) {
  start(path, view, view.left(arcs[first * ARC]), view.top(arcs[first * ARC + 1]));
  for (let at = first * ARC; at < (first + count) * ARC; at += ARC) {
    addArc(
      path,
      view,
      view.left(arcs[at]),
      view.top(arcs[at + 1]),
      view.left(arcs[at + 2]),
      view.top(arcs[at + 3]),
      arcs[at + 4],
    );
  }
}

export function addSegment(path, view, from, to) {
  addChain(path, view, [...from, ...to, 0], 0, 1);
}

// Corners run clockwise on screen, as canvas circles do, so that overlapping balls add up.
const BALLS = {
  euclidean: {
    corners: [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ],
    bulge: -Math.tan(Math.PI / 8),
  },
  manhattan: {
    corners: [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ],
    bulge: 0,
  },
  chebyshev: {
    corners: [
      [1, 1],
      [-1, 1],
      [-1, -1],
      [1, -1],
    ],
    bulge: 0,
  },
};

export function addBall(path, view, metric, x, y, radius) {
  const [left, top, size] = [view.left(x), view.top(y), radius * view.scale];
  if (!view.shows(left, top, size + MARGIN)) return;
  if (metric === "euclidean" && size < 200) return addCircle(path, left, top, size);
  const corners = BALLS[metric].corners.map(([dx, dy]) => [left + size * dx, top + size * dy]);
  start(path, view, ...corners.at(-1));
  corners.forEach((corner, turn) => addArc(path, view, ...corners.at(turn - 1), ...corner, BALLS[metric].bulge));
}

export function addRectangle(path, width, height) {
  path.moveTo(0, 0);
  for (const corner of [
    [width, 0],
    [width, height],
    [0, height],
    [0, 0],
  ])
    path.lineTo(...corner);
}

// A path per class: its region, or under ball cover the union of its balls.
export function classPaths(surface, view, picture) {
  const { rule, metric, kept } = picture;
  // An exported page traces the regions for each view.
  const ground = typeof picture.ground === "function" ? picture.ground(picture, view) : picture.ground;
  const paths = new Map();
  const pathOf = (code) => paths.get(code) ?? paths.set(code, surface.path()).get(code);
  if (rule === "bc") {
    kept.weights.forEach((radius, at) =>
      addBall(pathOf(kept.classes[at]), view, metric, kept.x[at], kept.y[at], radius),
    );
  }
  for (const region of ground ?? []) {
    let first = 0;
    for (const length of region.lengths) {
      addChain(pathOf(region.class), view, region.arcs, first, length);
      first += length;
    }
  }
  return paths;
}
