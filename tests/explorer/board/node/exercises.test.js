// @ts-check
import { assert, sceneOf, specOf, standIn, test } from "./harness.js";
import { KeepFewPoints } from "../../../../explorer/board/static/exercises/keep_few_points.js";
import { PickNextPoint } from "../../../../explorer/board/static/exercises/pick_next_point.js";
import { BY_HAND } from "../../../../explorer/board/static/words.js";

/** @import { Clues, Inspection, Panel, Scene } from "../../../../explorer/board/static/types.js" */

// The six points lie at 0, 1, 2 and 5, 6, 7. Each radius is the distance to the other class.
const radii = Float64Array.of(5, 4, 3, 3, 4, 5);
/** @type {Clues} Every ball holds its whole class, so the greedy's first round is a tie of all six. */
const CLUES = {
  radii,
  kept: [0, 3],
  rounds: [
    standIn({ row: 0, right: [0, 1, 2, 3, 4, 5], open: [0, 1, 2, 3, 4, 5], gains: [3, 3, 3, 3, 3, 3] }),
    standIn({ row: 3, right: [3, 4, 5], open: [3, 4, 5], gains: [0, 0, 0, 3, 3, 3] }),
  ],
};

/**
 * @param {number[]} kept each with the weight 7
 */
function keepTask(kept, { rule = "nn", showsSolution = false, clues = CLUES } = {}) {
  const exercise = { kind: "keep", prompt: "", rule, at_most: 2, solution: { kept: [2, 3], weights: [1, 1] } };
  const answer = specOf(BY_HAND, { kept, weights: kept.map(() => 7) });
  return new KeepFewPoints(sceneOf({ exercise, panels: [answer] }), clues, showsSolution);
}

/** @param {number[]} picks */
const pickTask = (picks) =>
  new PickNextPoint(sceneOf({ exercise: { kind: "next", prompt: "", method: "wnn-greedy", picks } }), CLUES);

/** @param {number[]} rows */
const withWrong = (...rows) => ({ wrong: Int32Array.from(rows) });

/** @param {Scene} scene */
function panelOf(scene) {
  /** @type {Panel} */
  const panel = standIn({
    position: 0,
    spec: scene.panels[0],
    board: { scene, edit: (/** @type {Scene} */ edited) => (panel.board.scene = edited) },
    inspect: (/** @type {Inspection} */ inspection) => (panel.inspection = inspection),
  });
  return panel;
}

test("a set is solved only if it is small enough and gets no point wrong", () => {
  assert.equal(keepTask([2, 3]).mark(withWrong()).state, "solved");
  assert.equal(keepTask([2, 3]).mark(null).state, "checking");
  assert.equal(keepTask([]).mark(null).heading, "No point is kept yet.");
  assert.equal(keepTask([2]).mark(withWrong(3, 4, 5)).heading, "Not yet: 3 points are wrong.");
  assert.deepEqual(keepTask([1, 2, 3]).mark(withWrong()), {
    state: "open",
    heading: "Nearly: no point is wrong.",
    text: "You keep 3 points, which is 1 too many.",
  });
});

test("the rule decides the weights, whatever a saved answer says", () => {
  assert.deepEqual(keepTask([0, 3], { rule: "nn" }).answer.weights, [1, 1]);
  assert.deepEqual(keepTask([0, 3], { rule: "bc" }).answer.weights, [5, 3]);
  assert.deepEqual(keepTask([0, 3], { rule: "wnn" }).answer.weights, [7, 7]);
});

test("a repeated row counts once, and one that is set aside not at all", () => {
  const clues = { ...CLUES, radii: radii.with(1, 0) };
  assert.deepEqual(keepTask([0, 0, 1, 3], { clues }).answer.kept, [0, 3]);
});

test("a shown solution can't be edited, and never counts as the student's", () => {
  const task = keepTask([0], { showsSolution: true });
  assert.deepEqual(task.shown.kept, [2, 3]);
  assert.equal(task.tool, "pan");
  assert.equal(task.mark(withWrong()).state, "solution");
  assert.deepEqual(task.panelOnLeaving.kept, [0]);
});

test("a click keeps a point or drops it, and starting again drops all", () => {
  const task = keepTask([0]);
  const keptAfter = (/** @type {number} */ row) => {
    const panel = panelOf(task.scene);
    task.choose(panel, row);
    return panel.board.scene.panels[0].kept;
  };
  assert.deepEqual([keptAfter(3), keptAfter(0)], [[0, 3], []]);
  assert.deepEqual(task.restarted.panels[0].kept, []);
  assert.deepEqual([task.isBegun, keepTask([]).isBegun], [true, false]);
});

test("a pick that ties is right, and the method's own point is kept", () => {
  const task = pickTask([1]);
  assert.equal(task.mark().state, "right");
  assert.match(task.mark().text, /It ties/);
  assert.deepEqual(task.shown.kept, [0]);
});

test("a miss is explained, and the round stays open", () => {
  assert.deepEqual(pickTask([0, 1]).mark(), {
    state: "wrong",
    heading: "Round 2 of 2: not that one.",
    text: "Your point's ball holds 0 uncovered points. The purple point's ball holds 3. Pick again.",
  });
});

test("only a run with no miss is solved, and picks after the end change nothing", () => {
  assert.equal(pickTask([0, 3]).mark().heading, "Solved: 2 of 2 right at the first try.");
  assert.equal(pickTask([0, 1, 3]).mark().heading, "Finished: 1 of 2 right at the first try.");
  assert.deepEqual(pickTask([0, 3, 1]).mark(), pickTask([0, 3]).mark());
  assert.equal(pickTask([0, 3]).tool, "pan");
});

test("a second miss replaces the first", () => {
  const task = pickTask([0, 1]);
  const panel = panelOf(task.scene);
  task.choose(panel, 2, { top: 0 });
  assert.deepEqual(panel.board.scene.exercise?.picks, [0, 2]);
});

test("a finger's first tap only shows what a point offers", () => {
  const task = pickTask([]);
  const panel = panelOf(task.scene);
  task.choose(panel, 4, { top: 0, byTouch: true });
  assert.deepEqual(panel.inspection?.lines, ["Its ball holds 3 uncovered points.", "Tap it again to pick it."]);
  assert.equal(panel.board.scene, task.scene);
  task.choose(panel, 4, { top: 0, byTouch: true });
  assert.deepEqual(panel.board.scene.exercise?.picks, [4]);
});
