// @ts-check
// Places the points' markers, so that every class shows in a crowd and the last one painted hides none.
import { crowdsAround, lotOf, onePerCell } from "./crowding.js";
import { addMarker, colourOf } from "../look.js";

/** @import { View } from "../view.js" */
/** @typedef {{ left: number, top: number, code: number, radius: number, shrink: number, hasRoom: boolean }} Marker */
/**
 * @template Path
 * @typedef {{ path: () => Path, fill: (path: Path, colour: string, opacity: number) => void }} Surface
 */

// A marker just outside the panel still reaches into it.
const MARGIN_PIXELS = 12;
// Crowds are counted in a square three markers wide. With more than this many there, markers shrink.
const MOST_AT_FULL_SIZE = 8;
// Markers that cannot shrink any more have room for an outline only in a crowd up to this.
const MOST_WITH_OUTLINES = 3;
// In a crowd, classes take this many turns at being painted.
const TURNS = 4;

/**
 * @param {View & { width: number, height: number }} view
 * @param {{ x: ArrayLike<number>, y: ArrayLike<number>, classes: ArrayLike<number> }} points
 * @param {{ stride: number, radius: number, least: number, radiusOf?: (row: number) => number }} sizes
 *   the step between drawn rows, a usual marker's radius, the least that it shrinks to, and each marker's own
 * @returns {Marker[]}
 */
export function placeMarkers(view, { x, y, classes }, { stride, radius, least, radiusOf = () => radius }) {
  /** @type {Marker[]} */
  const markers = [];
  for (let row = x.length - 1; row >= 0; row -= stride) {
    const [left, top] = [view.left(x[row]), view.top(y[row])];
    if (view.shows(left, top, MARGIN_PIXELS))
      markers.push({ left, top, code: classes[row], radius: radiusOf(row), shrink: 1, hasRoom: true });
  }
  const crowds = crowdsAround(view, markers, 2 * radius + 1);
  /** @type {Marker[]} */
  const apart = [];
  /** @type {Marker[]} */
  const piled = [];
  markers.forEach((marker, at) => {
    const fitting = radius * Math.sqrt(MOST_AT_FULL_SIZE / crowds[at]);
    marker.shrink = Math.min(radius, Math.max(least, fitting)) / radius;
    marker.radius *= marker.shrink;
    marker.hasRoom = fitting >= least * Math.sqrt(MOST_AT_FULL_SIZE / MOST_WITH_OUTLINES);
    if (fitting < least) piled.push(marker);
    else apart.push(marker);
  });
  // Of a pile, only the top could be seen.
  return apart.concat(onePerCell(view, piled, 1.5 * least));
}

/**
 * @template Path
 * @param {Surface<Path>} surface
 * @param {Marker[]} markers
 * @returns {Map<number, Path>} a path for each class
 */
export function markerPaths(surface, markers) {
  const paths = new Map();
  for (const { code, left, top, radius } of markers) {
    if (!paths.has(code)) paths.set(code, surface.path());
    addMarker(paths.get(code), code, left, top, radius);
  }
  return paths;
}

/**
 * @template Path
 * @param {{ surface: Surface<Path>, theme: object }} pen
 * @param {Marker[]} markers
 * @param {number} opacity
 */
export function fillMarkers({ surface, theme }, markers, opacity) {
  for (let turn = 0; turn < TURNS; turn++) {
    const share = markers.filter(({ hasRoom }, at) => (hasRoom ? 0 : lotOf(at) % TURNS) === turn);
    const paths = [...markerPaths(surface, share)].toSorted(([first], [second]) => first - second);
    for (const [code, path] of turn % 2 ? paths.toReversed() : paths)
      surface.fill(path, colourOf(theme, code), opacity);
  }
}
