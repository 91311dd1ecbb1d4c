// @ts-check
// How each method chooses its next point: the rule in words, what a point offers, and why a pick is right or wrong.
import { plural, whole } from "../words.js";

/** @import { Round } from "../types.js" */

/**
 * @typedef {object} Facts
 * @property {Round} round
 * @property {Float64Array} radii
 * @property {number} last the row that was kept last, or -1
 *
 * @typedef {object} Reasons
 * @property {string} name
 * @property {string} rule under which the points kept so far are drawn
 * @property {string} help
 * @property {(facts: Facts, row: number) => string} offer what the student may know of a point before picking it
 * @property {(facts: Facts, row: number, rival: number) => string} label a few words beside a point
 * @property {(facts: Facts, row: number) => string} right
 * @property {(facts: Facts, row: number) => string} wrong
 */

const LEAST_DIGITS = 3;
const MOST_DIGITS = 12;

/**
 * A radius, with digits enough to tell it from that of the method's point and of a rival.
 * @param {Facts} facts
 * @param {number} row
 */
function radiusOf({ round, radii }, row, rival = round.row) {
  const tied = row === rival || (round.right.includes(row) && round.right.includes(rival));
  const alike = (/** @type {number} */ digits) => radii[row].toPrecision(digits) === radii[rival].toPrecision(digits);
  let digits = LEAST_DIGITS;
  if (!tied) while (digits < MOST_DIGITS && alike(digits)) digits++;
  return String(Number(radii[row].toPrecision(digits)));
}

/** @type {Reasons["wrong"]} */
const largerBall = (facts, row) =>
  `Your point's ball has radius ${radiusOf(facts, row)}. ` +
  `The purple point's is smaller, ${radiusOf(facts, facts.round.row, row)}`;

/** @type {Reasons} */
const GREEDY = {
  name: "The greedy",
  rule: "bc",
  help:
    "The greedy keeps the point whose ball holds the most uncovered points. " +
    "A ball stops at the nearest point of another class. Pale points are covered: they lie in a kept ball.",
  offer: ({ round }, row) => `Its ball holds ${plural(round.gains[row], "uncovered point")}.`,
  label: ({ round }, row) => `holds ${whole(round.gains[row])}`,
  right: ({ round }, row) => `Its ball held ${plural(round.gains[row], "uncovered point")}, and no ball held more.`,
  wrong: ({ round }, row) =>
    `Your point's ball holds ${plural(round.gains[row], "uncovered point")}. ` +
    `The purple point's ball holds ${whole(round.gains[round.row])}.`,
};

const COVERED_BALLS =
  "A ball stops at the nearest point of another class. Pale points are covered: their ball holds a kept point.";

/** @type {Reasons} */
const RSS = {
  name: "Relaxed selective subset (RSS)",
  rule: "nn",
  help: `RSS keeps the uncovered point with the smallest ball. ${COVERED_BALLS}`,
  offer: (facts, row) =>
    `Its ball has radius ${radiusOf(facts, row)}, and holds ${facts.round.open.includes(row) ? "no" : "a"} kept point.`,
  label: (facts, row, rival) => (facts.round.open.includes(row) ? `radius ${radiusOf(facts, row, rival)}` : "covered"),
  right: (facts, row) => `Its ball has radius ${radiusOf(facts, row)}, and no uncovered point had a smaller one.`,
  wrong: (facts, row) =>
    facts.round.open.includes(row)
      ? `${largerBall(facts, row)}, and it is uncovered too.`
      : "Your point is covered, since its ball holds a kept point. " +
        "Of the uncovered points, none has a smaller ball than the purple one.",
};

/** @type {Reasons} */
const MSS = {
  name: "Modified selective subset (MSS)",
  rule: "nn",
  help:
    "MSS looks at the points that lie in the ball of an uncovered point, even their own, " +
    `and keeps the one whose own ball is smallest. ${COVERED_BALLS} A dashed ball is an uncovered point's.`,
  offer: (facts, row) =>
    `Its ball has radius ${radiusOf(facts, row)}. Keeping it would cover ${plural(facts.round.gains[row], "point")}.`,
  label: (facts, row, rival) => (facts.round.gains[row] ? `radius ${radiusOf(facts, row, rival)}` : "covers nothing"),
  right: (facts, row) =>
    `It lay in an uncovered point's ball, and no such point had a smaller radius than its ${radiusOf(facts, row)}.`,
  wrong: (facts, row) =>
    facts.round.gains[row] > 0
      ? `${largerBall(facts, row)}, and it also lies in the ball of an uncovered point.`
      : "Your point lies in no uncovered point's ball, so keeping it would cover nothing. " +
        "Of the points that would cover something, none has a smaller ball than the purple one.",
};

/** @type {Reasons} */
const CNN = {
  name: "Condensed nearest neighbor (CNN)",
  rule: "nn",
  help:
    "CNN goes through the points by number, on from the one that it kept last, and starts over at the end. " +
    "It keeps the first that the kept points get wrong. " +
    "Wrong points have red rings, and the next few show their numbers.",
  offer: ({ round }, row) => `It is number ${row + 1}, and is ${round.open.includes(row) ? "wrong" : "not wrong"}.`,
  label: (_, row) => String(row + 1),
  right: ({ round, last }) =>
    last < 0
      ? "CNN starts with the first point."
      : `Number ${round.row + 1} was the next wrong point after number ${last + 1}.`,
  wrong({ round, last }, row) {
    const [yours, next] = [`number ${row + 1}`, `number ${round.row + 1}`];
    if (last < 0) return `Your point is ${yours}. CNN starts with the first point, ${next}, in purple.`;
    const onward = `on from number ${last + 1}${round.row < last ? " and starting over" : ""}`;
    return round.open.includes(row)
      ? `The kept points do get ${yours} wrong. But going ${onward}, CNN meets ${next} first, in purple.`
      : `Your point, ${yours}, already gets its own class, so CNN has no need of it. ` +
          `Going ${onward}, the next wrong point is ${next}, in purple.`;
  },
};

/** @type {Record<string, Reasons>} */
export const REASONS = { "wnn-greedy": GREEDY, "bc-greedy": GREEDY, rss: RSS, mss: MSS, cnn: CNN };
