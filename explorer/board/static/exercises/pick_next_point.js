// @ts-check
// The exercise "pick the point that the method keeps next". Its answer is the exercise's list of picks.
import { handPanel, methodPanel } from "../edits.js";
import { spotsOf } from "../paint.js";
import { REASONS } from "./reasons.js";

/** @import { Clues, Exercise, Mark, Panel, Scene } from "../types.js" */

// More numbers than this would hide the points. Every point still tells its own when it is pointed at.
const MOST_NUMBERED = 8;
const PICK_RING_PIXELS = 10;
const COUNTED_RING_PIXELS = 4.5;

export class PickNextPoint {
  keys = "N goes to the next point, and Enter picks it.";
  roundsDone = 0;
  rightAtOnce = 0;
  /** @type {{ row: number, round: number, isRight: boolean } | null} */
  latest = null;

  /**
   * @param {Scene} scene
   * @param {Clues} clues
   */
  constructor(scene, clues) {
    const { method, given = 0, picks = [] } = /** @type {Required<Exercise>} */ (scene.exercise);
    this.scene = scene;
    this.method = method;
    this.given = given;
    this.picks = picks;
    this.clues = clues;
    this.reasons = REASONS[method];
    for (const row of picks) this.#replay(row);
    const rows = clues.kept.slice(0, given + this.roundsDone);
    const { rule } = this.reasons;
    this.shown = handPanel({ rows, weights: rows.map((row) => (rule === "bc" ? clues.radii[row] : 1)) }, rule);
    this.caption = { name: this.reasons.name, result: false, marks: [...this.#coverMarks(), ...this.#pickMarks()] };
  }

  /** @param {number} row */
  #replay(row) {
    if (!this.#round || this.clues.radii[row] === 0) return;
    const isRight = this.#round.right.includes(row);
    if (isRight && !this.#hasMissed) this.rightAtOnce++;
    this.latest = { row, round: this.roundsDone, isRight };
    if (isRight) this.roundsDone++;
  }

  // There is none once the last is done.
  get #round() {
    return this.clues.rounds[this.roundsDone];
  }

  get #hasMissed() {
    return this.latest?.isRight === false;
  }

  #facts(round = this.roundsDone) {
    const { rounds, radii, kept } = this.clues;
    return { round: rounds[round], radii, last: kept[this.given + round - 1] ?? -1 };
  }

  get tool() {
    return this.#round ? "choose" : "pan";
  }

  get help() {
    return `${this.reasons.help} Hover over a point or tap it to learn about it. Click it, or tap again, to pick it.`;
  }

  get isBegun() {
    return this.picks.length > 0;
  }

  get restarted() {
    return this.#withPicks([]);
  }

  get panelOnLeaving() {
    return methodPanel(this.method);
  }

  /** @param {number[]} picks */
  #withPicks(picks) {
    const exercise = /** @type {Exercise} */ (this.scene.exercise);
    return { ...this.scene, exercise: { ...exercise, picks } };
  }

  /** @param {number} row */
  #isKept(row) {
    const { x, y } = this.scene.points;
    return this.shown.kept.some((other) => x[other] === x[row] && y[other] === y[row]);
  }

  /**
   * @param {Panel} _panel
   * @param {number} row
   */
  describe(_panel, row) {
    const marks = this.#pointMarks(row, "ink");
    if (this.#isKept(row)) return { lines: ["This point is already kept."], marks };
    return { lines: this.#round ? [this.reasons.offer(this.#facts(), row)] : [], marks };
  }

  /**
   * A finger cannot hover, so its first tap only shows what the point offers.
   * @param {Panel} panel
   * @param {number} row
   * @param {{ top: number, byTouch?: boolean }} press
   */
  choose(panel, row, { top, byTouch }) {
    const isKept = this.#isKept(row);
    if (isKept || (byTouch && panel.inspection?.tappedRow !== row)) {
      const { lines, marks } = this.describe(panel, row);
      if (!isKept) lines.push("Tap it again to pick it.");
      return panel.inspect({ lines, marks, tappedRow: row }, top);
    }
    const missesAgain = this.#hasMissed && !this.#round.right.includes(row);
    if (missesAgain && row === this.latest?.row) return;
    panel.board.edit(this.#withPicks([...(missesAgain ? this.picks.slice(0, -1) : this.picks), row]));
  }

  /** @param {ArrayLike<number>} rows */
  #spots(rows) {
    return spotsOf(this.scene.points, rows);
  }

  /**
   * @param {number} row
   * @param {string} colour
   */
  #ball(row, colour) {
    const { metric } = this.scene.settings;
    return { kind: "ball", at: this.#spots([row])[0], radius: this.clues.radii[row], metric, colour };
  }

  /**
   * A point's ring and ball, and under MSS the dashed ball of an uncovered point that holds it.
   * @param {number} row
   * @param {string} colour
   * @returns {object[]}
   */
  #pointMarks(row, colour) {
    const ring = { kind: "rings", at: this.#spots([row]), radius: PICK_RING_PIXELS, colour };
    if (this.method === "cnn") return [ring];
    const holder = this.#round?.holders?.[row] ?? -1;
    const holding = holder < 0 || holder === row ? [] : [{ ...this.#ball(holder, colour), dashed: true }];
    return [{ ...this.#ball(row, colour), filled: true }, ...holding, ring];
  }

  #coverMarks() {
    const { points } = this.scene;
    const rows = [...points.x.keys()];
    const setAside = rows.filter((row) => this.clues.radii[row] === 0);
    const crosses = { kind: "crosses", at: this.#spots(setAside), colour: "faint" };
    if (!this.#round) return [crosses];
    if (this.method === "cnn") return [crosses, ...this.#numberMarks()];
    const open = new Set(this.#round.open);
    const covered = rows.filter((row) => !open.has(row) && !this.#isKept(row));
    return [crosses, { kind: "dots", at: this.#spots(covered), colour: "faint", radius: COUNTED_RING_PIXELS }];
  }

  // The wrong points that CNN meets first, and the point from which it goes on.
  #numberMarks() {
    const { round, last } = this.#facts();
    const inTurn = [...round.open.filter((row) => row > last), ...round.open.filter((row) => row < last)];
    const [lastKept, wrong] = last < 0 ? [[], []] : [[last], inTurn];
    // The earliest is painted last, on top. After a miss, the two points in question have labels of their own.
    const numbered = this.#hasMissed ? [] : inTurn.slice(0, MOST_NUMBERED).toReversed();
    const number = (/** @type {number} */ row) => this.#text(row, `${row + 1}${row === last ? ", kept last" : ""}`);
    return [
      { kind: "rings", at: this.#spots(wrong), colour: "alarm", radius: 6.5, smallRadius: 3 },
      ...[...lastKept, ...numbered].map(number),
    ];
  }

  /**
   * @param {number} row
   * @param {string} text
   */
  #text(row, text, colour = "ink", side = "below") {
    return { kind: "text", at: this.#spots([row])[0], text, colour, side };
  }

  #pickMarks() {
    if (!this.latest) return [];
    const { row, round, isRight } = this.latest;
    const facts = this.#facts(round);
    const best = facts.round.row;
    if (isRight) return [{ kind: "rings", at: this.#spots([best]), radius: PICK_RING_PIXELS, colour: "accent" }];
    // The two labels point away from each other.
    const { y } = this.scene.points;
    const [pickSide, bestSide] = y[row] > y[best] ? ["above", "below"] : ["below", "above"];
    return [
      ...this.#pointMarks(row, "alarm").filter((mark) => !("dashed" in mark)),
      ...this.#pointMarks(best, "accent"),
      this.#text(row, `yours: ${this.reasons.label(facts, row, best)}`, "alarm", pickSide),
      this.#text(best, `next: ${this.reasons.label(facts, best, row)}`, "accent", bestSide),
    ];
  }

  /** @returns {Mark} */
  mark() {
    const total = this.clues.rounds.length;
    const turn = `Round ${this.roundsDone + 1} of ${total}`;
    if (!this.latest) return { state: "open", heading: `${turn}.`, text: "Pick the point that is kept next." };
    const { row, round, isRight } = this.latest;
    const facts = this.#facts(round);
    if (!isRight) {
      const text = `${this.reasons.wrong(facts, row)} Pick again.`;
      return { state: "wrong", heading: `${turn}: not that one.`, text };
    }
    const tie = " It ties with the point in the purple ring, which the method keeps since it comes first in the list.";
    const text = this.reasons.right(facts, row) + (this.#isKept(row) ? "" : tie);
    if (this.#round) return { state: "right", heading: `Right. Now ${turn.toLowerCase()}.`, text };
    const heading = `${this.rightAtOnce === total ? "Solved" : "Finished"}: ${this.rightAtOnce} of ${total}`;
    const state = this.rightAtOnce === total ? "solved" : "finished";
    return { state, heading: `${heading} right at the first try.`, text };
  }
}
