// What to say and mark about the spot under the pointer. Each returns { lines, marks }.
import { spotsOf } from "./paint.js";
import { describeOnMap, linesOnFileRow } from "./rows/card.js";
import { place, plural, short, showsMap } from "./words.js";

const DISTANCES = {
  euclidean: Math.hypot,
  manhattan: (dx, dy) => Math.abs(dx) + Math.abs(dy),
  chebyshev: (dx, dy) => Math.max(Math.abs(dx), Math.abs(dy)),
};
const TIE = 1 - 1e-9;
const MOST_LINES_TO_LABELLED = 1500;

// The rows on the spot that a press hits, a kept one first. A kept point's larger mark has the whole reach.
export function rowsUnder(panel, { left, top, reach }, smallReach) {
  const { view, scene } = panel.board;
  const { x, y } = scene.points;
  const kept = panel.fitsPoints ? panel.picture.kept : { x: [], rows: [] };
  const nearest = view.pick(scene.points, left, top, smallReach);
  const hit = nearest >= 0 ? nearest : kept.rows[view.pick(kept, left, top, reach)];
  if (hit === undefined) return [];
  const rows = [...x.keys()].filter((row) => x[row] === x[hit] && y[row] === y[hit]);
  const keptRows = new Set(kept.rows);
  return rows.sort((first, second) => keptRows.has(second) - keptRows.has(first));
}

// Each kept point's weighted distance from a spot, the one that wins there, and the best of another class.
function contest({ kept, metric }, spot) {
  const scores = kept.weights.map(
    (weight, at) => DISTANCES[metric](kept.x[at] - spot[0], kept.y[at] - spot[1]) / weight,
  );
  const best = (eligible) => {
    let found = -1;
    scores.forEach((score, at) => {
      const tiedEarlier = found >= 0 && score * TIE <= scores[found] && kept.rows[at] < kept.rows[found];
      if (eligible(at) && (found < 0 || score < scores[found] * TIE || tiedEarlier)) found = at;
    });
    return found;
  };
  const winner = best(() => true);
  return { scores, winner, rival: best((at) => kept.classes[at] !== kept.classes[winner]) };
}

function describeKept({ points, labels }, { kept, servedBy, wrong, rule }, position) {
  const [row, code] = [kept.rows[position], kept.classes[position]];
  const weight = rule === "nn" ? "" : `, with ${rule === "bc" ? "radius" : "weight"} ${short(kept.weights[position])}`;
  const relabelled = code === points.classes[row] ? "" : ` as class ${labels[code]}`;
  const sentence = `It is kept${relabelled}${weight}${wrong.includes(row) ? ", and is wrong" : ""}.`;
  if (!servedBy) return { lines: [sentence], marks: [] };
  const [labelled, wrongRows] = [[], new Set(wrong)];
  servedBy.forEach((server, other) => server === row && other !== row && !wrongRows.has(other) && labelled.push(other));
  const to = spotsOf(points, labelled.slice(0, MOST_LINES_TO_LABELLED));
  return {
    lines: [`${sentence} It labels ${plural(labelled.length, "other point")} correctly.`],
    marks: [{ kind: "lines", from: [kept.x[position], kept.y[position]], to, colour: code, faint: true }],
  };
}

function standingOf({ setAside, heldOut, wrong }, row) {
  if (setAside.includes(row)) return "It is set aside, since another class has this very spot.";
  if (heldOut.includes(row)) return "It is held out, to test the kept points.";
  return wrong.includes(row) ? "It is dropped, and is wrong." : "It is dropped.";
}

function describeUnkept({ points, labels }, picture, row) {
  const { kept, rule, wrong } = picture;
  const [at] = spotsOf(points, [row]);
  const { scores, winner, rival } = contest(picture, at);
  const standing = standingOf(picture, row);
  if (winner < 0) return { lines: [`${standing} No point is kept to label it.`], marks: [] };
  const code = kept.classes[winner];
  let outcome = `The ringed kept point labels it ${labels[code]}`;
  if (rule === "bc" && scores[winner] >= TIE) outcome = "It lies in no kept point's ball";
  else if (rule === "bc" && scores[rival] < TIE) outcome = "It lies in balls of several classes";
  else if (code === points.classes[row])
    outcome += wrong.includes(row) ? ", but another class ties with it" : ", correctly";
  const to = spotsOf(kept, [winner]);
  const marks = [
    { kind: "lines", from: at, to, colour: code },
    { kind: "rings", at: to, radius: 10 },
  ];
  return { lines: [`${standing} ${outcome}.`], marks };
}

// Points that are set aside or held out are nobody's enemy.
function describeEnemy({ points, settings }, picture, row) {
  const { x, y, classes } = points;
  const metric = picture?.metric ?? settings.metric;
  const ignored = new Set(picture ? [...picture.setAside, ...picture.heldOut] : []);
  let [enemy, radius] = [-1, Infinity];
  for (let other = 0; other < x.length; other++) {
    if (classes[other] === classes[row] || Math.abs(x[other] - x[row]) >= radius) continue;
    const distance = DISTANCES[metric](x[other] - x[row], y[other] - y[row]);
    if (distance < radius && !ignored.has(other)) [enemy, radius] = [other, distance];
  }
  if (enemy < 0) return { lines: ["There is no point of another class."], marks: [] };
  if (radius === 0) return { lines: [], marks: [] };
  const [at, to] = spotsOf(points, [row, enemy]);
  return {
    lines: [`Its dashed ball reaches to the nearest point of another class, ${short(radius)} away.`],
    marks: [
      { kind: "ball", at, radius, metric, colour: classes[row], dashed: true },
      { kind: "lines", from: at, to: [to], dashed: true },
    ],
  };
}

// While a panel has no result for these points, or is playing its steps, nothing is said of keeping.
export function describePoint(panel, row) {
  const { scene } = panel.board;
  if (showsMap(scene)) return describeOnMap(panel, row);
  const picture = panel.fitsPoints ? panel.answer.picture : null;
  const [at] = spotsOf(scene.points, [row]);
  const heading = `Class ${scene.labels[scene.points.classes[row]]} at ${place(...at)}`;
  const parts = [{ lines: [heading], marks: [{ kind: "rings", at: [at], colour: "accent", radius: 8 }] }];
  if (picture && !panel.frame) {
    const position = picture.kept.rows.indexOf(row);
    parts.push(position < 0 ? describeUnkept(scene, picture, row) : describeKept(scene, picture, position));
  }
  parts.push(describeEnemy(scene, picture, row), { lines: linesOnFileRow(panel.board, row), marks: [] });
  return { lines: parts.flatMap((part) => part.lines), marks: parts.flatMap((part) => part.marks) };
}

export function describeSpot({ labels }, picture, spot) {
  const { kept, rule } = picture;
  const { scores, winner, rival } = contest(picture, spot);
  const towards = (at) => ({
    kind: "lines",
    from: spot,
    to: spotsOf(kept, [at]),
    colour: kept.classes[at],
    dashed: at === rival,
  });
  const measure = rule === "nn" ? "distance" : "weighted distance";
  const lines = [`Class ${labels[kept.classes[winner]]} wins: ${measure} ${short(scores[winner])}`];
  const marks = [towards(winner), { kind: "rings", at: spotsOf(kept, [winner]), radius: 10 }];
  if (rival >= 0) {
    const margin = scores[winner] > 0 ? `, ${(scores[rival] / scores[winner]).toFixed(2)} times as far` : "";
    lines.push(`Class ${labels[kept.classes[rival]]} is next: ${short(scores[rival])}${margin}`);
    marks.push(towards(rival));
  }
  if (rule === "bc" && scores[winner] >= 1) lines.push("In no ball");
  if (rule === "bc" && scores[rival] < 1) lines.push("In balls of several labels");
  return { lines, marks: [...marks, { kind: "crosses", at: [spot] }] };
}
