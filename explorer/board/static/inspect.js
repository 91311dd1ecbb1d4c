// What to say and mark about the spot under the pointer. Each returns { lines, marks }.
import { spotsOf } from "./paint.js";
import { place, plural, short } from "./words.js";

const DISTANCES = {
  euclidean: Math.hypot,
  manhattan: (dx, dy) => Math.abs(dx) + Math.abs(dy),
  chebyshev: (dx, dy) => Math.max(Math.abs(dx), Math.abs(dy)),
};
const TIE = 1 - 1e-9;

export function describeKept({ points, labels }, { kept, servedBy, metric, rule }, position) {
  const [row, enemy, code] = [kept.rows[position], kept.enemies[position], kept.classes[position]];
  const at = [kept.x[position], kept.y[position]];
  const lines = [
    `Class ${labels[code]} at ${place(...at)}`,
    `${rule === "bc" ? "Radius" : "Weight"} ${short(kept.weights[position])}`,
  ];
  const marks = [];
  if (servedBy) {
    const served = [];
    servedBy.forEach((server, other) => server === row && served.push(other));
    lines.push(`Serves ${plural(served.length, "point")}`);
    marks.push({ kind: "lines", from: at, to: spotsOf(points, served.slice(0, 1500)), colour: code, faint: true });
  }
  if (enemy >= 0) {
    const [other] = spotsOf(points, [enemy]);
    const radius = DISTANCES[metric](other[0] - at[0], other[1] - at[1]);
    lines.push(`Nearest enemy ${short(radius)} away`);
    marks.push({ kind: "ball", at, radius, metric, colour: code, dashed: true });
    marks.push({ kind: "lines", from: at, to: [other], dashed: true }, { kind: "rings", at: [other] });
  }
  return { lines, marks };
}

export function describeSpot({ labels }, { kept, metric, rule }, spot) {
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
  const rival = best((at) => kept.classes[at] !== kept.classes[winner]);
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
