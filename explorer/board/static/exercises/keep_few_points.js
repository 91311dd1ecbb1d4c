// @ts-check
// The exercise "keep at most k points and get none wrong". Its answer is the scene's one panel.
import { handPanel, methodPanel, setPanel } from "../edits.js";
import { describePoint } from "../inspect.js";
import { keepOrDrop } from "../weigh.js";
import { plural, whole } from "../words.js";

/** @import { Choice, Clues, Exercise, Mark, Panel, Scene } from "../types.js" */

/** @type {Record<string, { name: string, method: string, help: string }>} */
const RULES = {
  nn: {
    name: "Nearest neighbor (NN)",
    method: "rss",
    help: "Each point gets the class of the nearest kept point.",
  },
  bc: {
    name: "Ball cover (BC)",
    method: "bc-greedy",
    help: "Each point must lie inside the ball of a kept point.",
  },
  wnn: {
    name: "With weights (WNN)",
    method: "wnn-greedy",
    help: "Drag a kept point up to make it heavier, so that it reaches farther, or down to make it lighter.",
  },
};
const KEYS = "N goes to the next point, and Enter keeps or drops it.";
const WEIGHT_KEYS = "Space holds it, the up and down arrows change its weight, and Space lets go.";

export class KeepFewPoints {
  /**
   * @param {Scene} scene
   * @param {Clues} clues
   * @param {boolean} showsSolution in place of the student's answer
   */
  constructor(scene, clues, showsSolution) {
    const { rule, at_most, solution, start } = /** @type {Required<Exercise>} */ (scene.exercise);
    this.scene = scene;
    this.radii = clues.radii;
    this.rule = rule;
    this.atMost = at_most;
    this.showsSolution = showsSolution;
    this.start = this.#panelOf(start ?? { kept: [], weights: [] });
    this.answer = this.#panelOf(scene.panels[0]);
    this.shown = showsSolution ? this.#panelOf(solution) : this.answer;
  }

  /**
   * The exercise decides the rule, and under NN and BC the weights, whatever a saved answer says.
   * @param {Choice} choice
   */
  #panelOf({ kept, weights }) {
    const rows = [...new Set(kept)].filter((row) => this.radii[row] > 0);
    const given = new Map(kept.map((row, at) => [row, weights[at]]));
    return handPanel({ rows, weights: rows.map((row) => this.#fixedWeight(row) ?? given.get(row) ?? 1) }, this.rule);
  }

  /** @param {number} row */
  #fixedWeight(row) {
    return { nn: 1, bc: this.radii[row] }[this.rule];
  }

  get tool() {
    if (this.showsSolution) return "pan";
    return this.rule === "wnn" ? "weigh" : "choose";
  }

  get caption() {
    return { name: this.showsSolution ? "A solution" : RULES[this.rule].name };
  }

  get help() {
    return `Click or tap a point to keep it, and again to drop it. ${RULES[this.rule].help}`;
  }

  get keys() {
    return this.rule === "wnn" ? `${KEYS} ${WEIGHT_KEYS}` : KEYS;
  }

  get isBegun() {
    return JSON.stringify(this.answer) !== JSON.stringify(this.start);
  }

  get restarted() {
    return setPanel(this.scene, 0, this.start);
  }

  get panelOnLeaving() {
    return this.answer.kept.length ? this.answer : methodPanel(RULES[this.rule].method);
  }

  /**
   * @param {Panel} panel
   * @param {number} row
   */
  describe(panel, row) {
    return describePoint(panel, row);
  }

  /**
   * @param {Panel} panel
   * @param {number} row
   */
  choose(panel, row) {
    const { x, y } = this.scene.points;
    const keptHere = this.answer.kept.find((other) => x[other] === x[row] && y[other] === y[row]);
    keepOrDrop(panel.board, panel, keptHere ?? row, this.#fixedWeight(row));
  }

  /**
   * @param {{ wrong: Int32Array } | null | undefined} picture the answer for `shown`, or null until it has come
   * @returns {Mark}
   */
  mark(picture) {
    const count = this.shown.kept.length;
    const allowed = `You may keep up to ${plural(this.atMost, "point")}.`;
    if (this.showsSolution) {
      const text = `It keeps ${plural(count, "point")}. Your own answer is safe, and this one does not count as yours.`;
      return { state: "solution", heading: "This is one solution.", text };
    }
    if (count === 0) return { state: "open", heading: "No point is kept yet.", text: allowed };
    if (!picture) return { state: "checking", heading: "Checking…", text: "" };
    const [wrong, extra] = [picture.wrong.length, count - this.atMost];
    const keeps = `You keep ${plural(count, "point")}`;
    if (wrong === 0 && extra <= 0) {
      const better = extra < 0 ? ` That is ${whole(-extra)} fewer than you may keep.` : "";
      return { state: "solved", heading: "Solved.", text: `${keeps}, and no point is wrong.${better}` };
    }
    const limit = whole(this.atMost);
    const size = extra > 0 ? `${keeps}, which is ${whole(extra)} too many.` : `${keeps} of the ${limit} allowed.`;
    if (wrong === 0) return { state: "open", heading: "Nearly: no point is wrong.", text: size };
    const fault = this.rule === "bc" ? "in no kept ball" : "wrong";
    const heading = `Not yet: ${plural(wrong, "point")} ${wrong === 1 ? "is" : "are"} ${fault}.`;
    return { state: "open", heading, text: `${wrong === 1 ? "It has a red ring" : "They have red rings"}. ${size}` };
  }
}
