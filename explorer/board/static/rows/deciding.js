// @ts-check
// Which kept point decides which rows, and how a row stands in a result. A row is a position in the scene's points.
import { plural } from "../words.js";

/** @import { Picture, Scene } from "../types.js" */

/**
 * @typedef {{ row: number, decides: number }} KeptRow
 * @typedef {{ code: number, kept: KeptRow[] }} KeptClass
 * @typedef {{ row: number, misledBy: number, given: number }} Mistake `given` is the class that the row was given
 * @typedef {{ role: string, row: number, code: number, line?: "solid" | "dashed" }} Member one of the rows on a card
 */

/** @type {WeakMap<Picture, Map<number, number[]>>} */
const decidedIn = new WeakMap();

/**
 * The condensed rows that a kept row decides, itself among them. Held-out rows are left out.
 * @param {Picture} picture
 * @param {number} keptRow
 */
export function decidedBy(picture, keptRow) {
  if (!decidedIn.has(picture)) {
    /** @type {Map<number, number[]>} */
    const lists = new Map(Array.from(picture.kept.rows, (row) => [row, []]));
    const heldOut = new Set(picture.heldOut);
    picture.servedBy?.forEach((decider, row) => heldOut.has(row) || lists.get(decider)?.push(row));
    decidedIn.set(picture, lists);
  }
  return decidedIn.get(picture)?.get(keptRow) ?? [];
}

/**
 * The kept rows under the class that they are kept as. Those that decide the most come first.
 * @param {Picture} picture
 * @returns {KeptClass[]}
 */
export function keptByClass(picture) {
  /** @type {KeptClass[]} */
  const classes = [];
  picture.kept.rows.forEach((row, at) => {
    const code = picture.kept.classes[at];
    classes[code] ??= { code, kept: [] };
    classes[code].kept.push({ row, decides: decidedBy(picture, row).length });
  });
  const present = classes.filter(Boolean);
  for (const { kept } of present)
    kept.sort((first, second) => second.decides - first.decides || first.row - second.row);
  return present;
}

/**
 * The held-out mistakes, in the order of their true classes.
 * @param {Scene} scene
 * @param {Picture} picture
 * @returns {Mistake[]}
 */
export function mistakesOf({ points }, { kept, mistakes }) {
  if (!mistakes) return [];
  const keptAs = new Map(Array.from(kept.rows, (row, at) => [row, kept.classes[at]]));
  const found = Array.from(mistakes.rows, (row, at) => {
    const misledBy = mistakes.misledBy[at];
    return { row, misledBy, given: keptAs.get(misledBy) ?? points.classes[misledBy] };
  });
  return found.toSorted((first, second) => points.classes[first.row] - points.classes[second.row]);
}

/**
 * The inspected row, the kept row that labels it, and its nearest enemy, as far as it has them.
 * @param {Scene} scene
 * @param {Picture | undefined} picture
 * @param {number} row
 * @returns {Member[]}
 */
export function membersOf({ points }, picture, row) {
  /** @type {Member[]} */
  const members = [{ role: "This point", row, code: points.classes[row] }];
  const decider = picture?.servedBy?.[row] ?? -1;
  if (picture && decider >= 0 && decider !== row) {
    const code = picture.kept.classes[picture.kept.rows.indexOf(decider)];
    members.push({ role: "Labelled by", row: decider, code, line: "solid" });
  }
  const enemy = picture?.enemies?.[row] ?? -1;
  if (enemy >= 0) members.push({ role: "Nearest enemy", row: enemy, code: points.classes[enemy], line: "dashed" });
  return members;
}

/**
 * @param {Scene} scene
 * @param {Picture} picture
 * @param {number} position among the kept rows
 */
function standingOfKept({ points, labels }, picture, position) {
  const [row, code] = [picture.kept.rows[position], picture.kept.classes[position]];
  const relabelled = code === points.classes[row] ? "" : ` as class ${labels[code]}`;
  const weight = Number(picture.kept.weights[position].toPrecision(3));
  const weighted = picture.rule === "nn" ? "" : `, with ${picture.rule === "bc" ? "radius" : "weight"} ${weight}`;
  const decided = decidedBy(picture, row);
  const others = decided.filter((other) => other !== row);
  const wrongly = others.filter((other) => points.classes[other] !== code).length;
  const itself = others.length < decided.length ? ", itself included" : "";
  let decides = `It decides ${plural(decided.length, "point")}${itself}.`;
  if (itself && !others.length) decides = "It decides only itself.";
  const faults = wrongly ? ` It gets ${plural(wrongly, "other point")} wrong.` : "";
  return `It is kept${relabelled}${weighted}. ${decides}${faults}`;
}

/**
 * A sentence or two on what a result makes of a row.
 * @param {Scene} scene
 * @param {Picture} picture
 * @param {number} row
 */
export function standingOf(scene, picture, row) {
  const position = picture.kept.rows.indexOf(row);
  if (position >= 0) return standingOfKept(scene, picture, position);
  if (picture.setAside.includes(row)) return "It is set aside, since a row of another class has the same features.";
  const standing = picture.heldOut.includes(row) ? "It is held out" : "It is dropped";
  const code = picture.kept.classes[picture.kept.rows.indexOf(picture.servedBy?.[row] ?? -1)];
  if (code === undefined) return `${standing}, and no kept point labels it.`;
  if (code !== scene.points.classes[row]) return `${standing}, and is wrongly given class ${scene.labels[code]}.`;
  if (!picture.wrong.includes(row)) return `${standing}, and is labelled correctly.`;
  const cause =
    picture.rule === "bc" ? "it does not lie in balls of its own class alone" : "another class ties with it";
  return `${standing}, and is wrong, since ${cause}.`;
}
