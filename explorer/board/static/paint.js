// Paints a panel's layers. A pen is { surface, view, theme, size }; size scales marks and text.
import { TracedPath, crowdsAround, legibleParts, onePerCell } from "./painting/crowding.js";
import { addCircle, colourOf } from "./look.js";
import { fillMarkers, markerPaths, placeMarkers } from "./painting/markers.js";
import { addBall, addSegment, classPaths } from "./outlines.js";
import { FONT } from "./surfaces.js";
import { short } from "./words.js";

export const MOST_POINTS_DRAWN = 20_000;
const MOST_KEPT_POINTED_AT = 6;
const PIXELS_PER_WEIGHT_LABEL = 7_000;
const FAINT_LINE_OPACITY = 0.35;
// A kept point's mark has a bold ring above this radius, in pixels. Below it, a ring would hide the colour.
const LEAST_BOLD_RADIUS = 3;
// Marks of faults are counted in three by three cells of this side. A crowd gets one mark to a cell.
const FAULT_CELL_PIXELS = 13;
const MOST_FAULTS_AT_FULL_SIZE = 6;
const MOST_FAULTS_ALL_MARKED = 16;
// A label clears the ring around its point, and the panel's frame.
const LABEL_GAP_PIXELS = 12;
const LABEL_EDGE_PIXELS = 4;
const SIDES = { above: [0, -1], below: [0, 1], left: [-1, 0], right: [1, 0] };

function hatchOverlap({ surface, view, size }, first, second, colour, opacity, same = () => false) {
  const lines = surface.path();
  for (let left = -view.height; left < view.width; left += 5 * size) {
    lines.moveTo(left, view.height);
    lines.lineTo(left + view.height, 0);
  }
  for (const [code, path] of first) {
    for (const [otherCode, other] of second) {
      if (same(code, otherCode)) continue;
      surface.clipped(path, () => surface.clipped(other, () => surface.stroke(lines, colour, size, { opacity })));
    }
  }
}

export function paintGround(pen, picture, rival) {
  const { surface, view, theme, size } = pen;
  const traced = classPaths({ path: () => new TracedPath(surface.path()) }, view, picture);
  const paths = new Map([...traced].map(([code, { whole }]) => [code, whole]));
  for (const [code, path] of paths) surface.fill(path, colourOf(theme, code), theme.wash);
  const isCover = picture.rule === "bc";
  if (isCover) hatchOverlap(pen, paths, paths, theme.ink, 0.4, (code, other) => code >= other);
  // Every border between regions has two sides, so one class's outline adds nothing.
  const codes = [...traced.keys()].slice(isCover ? 0 : 1);
  const outlines = codes.map((code) => traced.get(code));
  const width = picture.kept.rows.length > 300 ? 0.7 : (isCover ? 1 : 1.15) * size;
  legibleParts(pen, outlines, width / size).forEach(({ full, faint }, at) => {
    const [colour, opacity] = isCover ? [colourOf(theme, codes[at]), 0.75] : [theme.ink, 1];
    surface.stroke(full, colour, width, { opacity });
    surface.stroke(faint, colour, width, { opacity: FAINT_LINE_OPACITY });
  });
  if (rival)
    hatchOverlap(pen, paths, classPaths(surface, view, rival), theme.accent, 0.95, (code, other) => code === other);
}

function countVisible(view, { x, y }) {
  let count = 0;
  for (let row = 0; row < x.length; row++) count += view.shows(view.left(x[row]), view.top(y[row]), 0);
  return count;
}

// An odd stride is never zero, and does not fall into step with classes that alternate.
const strideFor = (visible) => Math.ceil(visible / MOST_POINTS_DRAWN) | 1;

// Marks shrink as they crowd, and grow back on zooming in.
function radiusFor({ view, size }, visible, share, least, most) {
  const room = Math.sqrt((view.width * view.height) / Math.max(1, visible));
  return Math.max(least, Math.min(most * size, room * share));
}

// A map has no regions to show the classes, so its points are larger.
export function paintPoints(pen, points, isMap) {
  const visible = countVisible(pen.view, points);
  const radius = radiusFor(pen, visible, isMap ? 0.125 : 0.09, 0.9, 3);
  fillMarkers(pen, placeMarkers(pen.view, points, { stride: strideFor(visible), radius, least: 0.9 }), 0.85);
}

// The markers take their size from all the kept points, of which `kept` may be a part.
export function paintKeptMarkers(pen, { kept, rule }, all = kept) {
  const { surface, view, theme, size } = pen;
  const visible = countVisible(view, all);
  const radius = radiusFor(pen, visible, 0.1, 1.4, 5);
  const middle = all.weights.toSorted()[all.weights.length >> 1];
  const radiusOf = (at) =>
    radius * (rule === "wnn" ? Math.min(1.55, Math.max(0.72, (kept.weights[at] / middle) ** 0.35)) : 1);
  const markers = placeMarkers(view, kept, { stride: strideFor(visible), radius, least: 1.4, radiusOf });
  const isBold = (marker) => radius * marker.shrink > LEAST_BOLD_RADIUS;
  const small = markers.filter((marker) => !isBold(marker));
  // A thin outline goes under every fill, and only where there is room, so that it covers no colour.
  const outlined = small.filter((marker) => marker.hasRoom);
  for (const path of markerPaths(surface, outlined).values()) surface.stroke(path, theme.ink, 1);
  fillMarkers(pen, small, 1);
  for (const [code, path] of markerPaths(surface, markers.filter(isBold))) {
    surface.stroke(path, theme.paper, 3.6 * size, { opacity: 0.9 });
    surface.fill(path, colourOf(theme, code));
    surface.stroke(path, theme.ink, 1.3 * size);
  }
  return { visible, radiusOf };
}

export function paintKept(pen, { kept, rule }) {
  const { view, size } = pen;
  const { visible, radiusOf } = paintKeptMarkers(pen, { kept, rule });
  if (kept.x.length <= MOST_KEPT_POINTED_AT) paintPointers(pen, kept);
  const roomy = visible * PIXELS_PER_WEIGHT_LABEL * size <= view.width * view.height;
  if (rule === "wnn" && roomy) paintWeights(pen, kept, radiusOf);
}

// Where a few kept points are the whole story, an arrow at the edge leads to each one out of view.
function paintPointers({ surface, view, theme, size }, kept) {
  const written = [];
  kept.x.forEach((x, at) => {
    const [right, down] = [view.left(x) - view.width / 2, view.top(kept.y[at]) - view.height / 2];
    if (view.shows(view.left(x), view.top(kept.y[at]), 0)) return;
    const inside = Math.min((view.width / 2 - 4) / Math.abs(right), (view.height / 2 - 4) / Math.abs(down));
    const [left, top] = [view.width / 2 + right * inside, view.height / 2 + down * inside];
    const [length, arrow] = [Math.hypot(right, down), surface.path()];
    const [along, across] = [(15 * size * right) / length, (15 * size * down) / length];
    arrow.moveTo(left, top);
    for (const side of [-0.5, 0.5]) arrow.lineTo(left - along - side * across, top - across + side * along);
    arrow.lineTo(left, top);
    surface.fill(arrow, colourOf(theme, kept.classes[at]));
    surface.stroke(arrow, theme.ink, 1.2);
    if (written.some((spot) => Math.hypot(spot[0] - left, spot[1] - top) < 16 * size)) return;
    written.push([left, top]);
    const align = Math.abs(along) < Math.abs(across) ? "center" : along > 0 ? "end" : "start";
    const style = { colour: theme.ink, size: 12.5 * size, halo: theme.paper, align };
    surface.text(`kept, ${short(length / view.scale)} away`, left - 1.3 * along, top - 1.9 * across + 4 * size, style);
  });
}

// A weight is left unwritten where it would hide another, or a kept point; hovering still tells it.
function paintWeights({ surface, view, theme, size }, kept, radiusOf) {
  const style = { colour: theme.ink, size: 11.5 * size, align: "center", halo: theme.paper };
  const written = [];
  const markers = Array.from(kept.x, (x, at) => [view.left(x), view.top(kept.y[at])]).filter((spot) =>
    view.shows(...spot, 0),
  );
  kept.weights.forEach((weight, at) => {
    const left = view.left(kept.x[at]);
    const top = view.top(kept.y[at]) - Math.max(1.35 * radiusOf(at) + 4 * size, 13 * size);
    const hits = (spots, middle, across, down) =>
      spots.some(([x, y]) => Math.abs(x - left) < across * size && Math.abs(y - middle) < down * size);
    if (!view.shows(left, top, -10 * size) || hits(written, top, 32, 13) || hits(markers, top - 4 * size, 20, 10))
      return;
    written.push([left, top]);
    surface.text(short(weight), left, top, style);
  });
}

export function paintAxes({ surface, view, theme, size }) {
  const rough = (75 * size) / view.scale;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough * 0.9);
  const [xLow, xHigh, yLow, yHigh] = view.visible;
  const between = (low, high) => {
    const first = Math.ceil(low / step);
    return Array.from({ length: Math.max(0, Math.floor(high / step) - first + 1) }, (_, tick) => (first + tick) * step);
  };
  const name = (value) => String(Number(value.toPrecision(12)));
  const [ticks, style] = [surface.path(), { colour: theme.faint, size: 10.5 * size }];
  for (const x of between(xLow, xHigh).filter((x) => view.left(x) > 20 && view.left(x) < view.width - 12)) {
    ticks.moveTo(view.left(x), view.height);
    ticks.lineTo(view.left(x), view.height - 4);
    surface.text(name(x), view.left(x), view.height - 7, { ...style, align: "center" });
  }
  for (const y of between(yLow, yHigh).filter((y) => view.top(y) > 10 && view.top(y) < view.height - 22)) {
    ticks.moveTo(0, view.top(y));
    ticks.lineTo(4, view.top(y));
    surface.text(name(y), 7, view.top(y) + 3.5 * size, style);
  }
  surface.stroke(ticks, theme.faint, 1);
}

let ruler;

function labelWidth(text, size) {
  ruler ??= document.createElement("canvas").getContext("2d");
  ruler.font = `600 ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

// Marks are annotations in the plane's coordinates, from a page, a hover or the playback.
const MARKS = {
  painted: (pen, { paint }) => paint(pen),
  ball({ surface, view, size }, { at, radius, metric = "euclidean", filled, dashed }, colour) {
    const path = surface.path();
    addBall(path, view, metric, ...at, radius);
    if (filled) surface.fill(path, colour, 0.12);
    surface.stroke(path, colour, 1.8 * size, { dash: dashed ? [6, 4] : [] });
  },
  lines({ surface, view, size }, { from, to, faint, dashed }, colour) {
    const path = surface.path();
    for (const end of to) addSegment(path, view, from, end);
    surface.stroke(path, colour, faint ? 1 : 2 * size, { opacity: faint ? 0.55 : 1, dash: dashed ? [5, 4] : [] });
  },
  rings({ surface, view, size }, { at, radius = 7 }, colour) {
    const path = surface.path();
    for (const [x, y] of at)
      if (view.shows(view.left(x), view.top(y), 20)) addCircle(path, view.left(x), view.top(y), radius * size);
    surface.stroke(path, colour, (radius < 6 ? 1.2 : 2) * size);
  },
  dots({ surface, view, theme, size }, { at, radius = at.length > 500 ? 1.6 : 3.4 }, colour) {
    const path = surface.path();
    for (const [x, y] of at) addCircle(path, view.left(x), view.top(y), radius * size);
    surface.fill(path, theme.paper, 0.6);
    surface.stroke(path, colour, 0.8);
  },
  crosses({ surface, view, size }, { at, radius = at.length > 50 ? 2.5 : 6 }, colour) {
    const [path, arm] = [surface.path(), radius * size];
    for (const [x, y] of at) {
      for (const slope of [-1, 1]) {
        path.moveTo(view.left(x) - arm, view.top(y) - slope * arm);
        path.lineTo(view.left(x) + arm, view.top(y) + slope * arm);
      }
    }
    surface.stroke(path, colour, (arm < 4 ? 1 : 2.2) * size);
  },
  // A label moves to the other side of its spot, or along the edge, rather than leave the panel.
  text({ surface, view, theme, size }, { at, text, side = "below" }, colour) {
    const [left, top] = [view.left(at[0]), view.top(at[1])];
    if (!view.shows(left, top, 1)) return;
    const style = { colour, size: 13 * size, bold: true, halo: theme.paper, align: "center" };
    const [across, down] = SIDES[side];
    const middle = (spot, direction, length, room) => {
      const [least, most] = [length / 2 + LABEL_EDGE_PIXELS, room - length / 2 - LABEL_EDGE_PIXELS];
      const offset = direction * (LABEL_GAP_PIXELS * size + length / 2);
      const fitting = [spot + offset, spot - offset].find((centre) => centre >= least && centre <= most);
      return fitting ?? Math.max(least, Math.min(most, spot + offset));
    };
    const baseline = middle(top, down, style.size, view.height) + 0.33 * style.size;
    surface.text(text, middle(left, across, labelWidth(text, style.size), view.width), baseline, style);
  },
};

// A mark with a `smallRadius` takes it where its spots are many, and marks only some of a crowd.
function thinned({ view, size }, mark) {
  if (!mark.smallRadius) return [mark];
  const side = FAULT_CELL_PIXELS * size;
  const spots = mark.at.map((at) => ({ at, left: view.left(at[0]), top: view.top(at[1]) }));
  const crowds = crowdsAround(view, spots, side);
  const between = (least, most) => spots.filter((_, at) => crowds[at] > least && crowds[at] <= most);
  const small = [
    ...between(MOST_FAULTS_AT_FULL_SIZE, MOST_FAULTS_ALL_MARKED),
    ...onePerCell(view, between(MOST_FAULTS_ALL_MARKED, Infinity), side),
  ];
  return [
    { ...mark, at: between(0, MOST_FAULTS_AT_FULL_SIZE).map(({ at }) => at) },
    { ...mark, at: small.map(({ at }) => at), radius: Math.min(mark.radius, mark.smallRadius) },
  ];
}

export function paintMarks(pen, marks) {
  for (const mark of marks.flatMap((each) => thinned(pen, each))) {
    const { colour = "ink" } = mark;
    MARKS[mark.kind](pen, mark, typeof colour === "number" ? colourOf(pen.theme, colour) : pen.theme[colour]);
  }
}

export const spotsOf = ({ x, y }, rows) => Array.from(rows.slice(0, MOST_POINTS_DRAWN), (row) => [x[row], y[row]]);

export function faultMarks(points, { wrong, setAside, heldOut }, alarming) {
  return [
    {
      kind: "dots",
      at: spotsOf(points, heldOut),
      colour: "faint",
      radius: heldOut.length > 500 ? 1.6 : 3.4,
      smallRadius: 2.8,
    },
    {
      kind: "rings",
      at: spotsOf(points, wrong),
      colour: alarming ? "alarm" : "faint",
      radius: wrong.length > 200 || !alarming ? 4 : 6.5,
      smallRadius: 3,
    },
    {
      kind: "crosses",
      at: spotsOf(points, setAside),
      colour: "faint",
      radius: setAside.length > 50 ? 2.5 : 6,
      smallRadius: 2.5,
    },
  ];
}
