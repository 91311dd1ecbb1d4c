// @ts-check
// What a panel takes for current, and what an export takes from it.
import { handoutOf, sceneOfPanel, sceneWithShownSets } from "../../../../explorer/board/static/answers/for_export.js";
import { PanelState } from "../../../../explorer/board/static/answers/panel_state.js";
import { earlierAnswers } from "../../../../explorer/board/static/answers/warm_starts.js";
import { withoutStaleClaim } from "../../../../explorer/board/static/edits.js";
import { PageAnswers } from "../../../../explorer/board/static/exported_page/page_answers.js";
import { assert, sceneOf, specOf, standIn, test } from "./harness.js";

/** @import { Answer, Scene, Workbench } from "../../../../explorer/board/static/types.js" */

/**
 * A set with its proof.
 * @param {number[]} rows
 * @returns {Answer}
 */
function proofOf(rows) {
  const kept = { rows, weights: rows.map(() => 1), classes: rows.map(() => 0) };
  return { state: "done", picture: standIn({ kept, rule: "nn", lowerBound: rows.length, heldOutError: null }) };
}

const first = sceneOf({ panels: [specOf("search", { size: 2 })] });

function answeredBoard() {
  /** @type {Workbench} */
  const board = standIn({ catalogue: { methods: {} }, methodNamed: () => ({ anytime: true }), ask() {} });
  const panel = new PanelState(board, 0);
  const show = (/** @type {Scene} */ scene) =>
    Object.assign(board, { scene, asked: scene, viewedScene: scene, panels: [panel] });
  show(first);
  panel.take(proofOf([2, 3]), first);
  panel.stale = false;
  return { board, panel, show };
}

/** @type {Record<string, Scene>} */
const CHANGED = {
  distance: { ...first, settings: { ...first.settings, metric: "manhattan" } },
  size: { ...first, panels: [specOf("search", { size: 4 })] },
  "hold-out": { ...first, held_out: 0.2 },
};

for (const [name, changed] of Object.entries(CHANGED)) {
  test(`after a change of ${name}, the old set and its proof are neither current nor exported`, () => {
    const { board, panel, show } = answeredBoard();
    assert.deepEqual([panel.current, panel.proven, handoutOf(board).shown[0].bound], [true, true, 2]);
    show(changed);
    panel.take({ state: "working", stage: "starting" }, changed);
    assert.deepEqual([panel.current, panel.bound, panel.outdated, panel.fitsPoints], [false, 0, true, true]);
    assert.deepEqual(handoutOf(board).shown, [{ message: undefined }]);
    assert.throws(() => sceneOfPanel(board, 0), /no result yet/);
    assert.throws(() => sceneWithShownSets(board), /no result yet/);
    panel.take({ ...proofOf([0, 5]), state: "working" }, changed);
    assert.deepEqual(sceneOfPanel(board, 0).panels[0].kept, [0, 5]);
  });

  test(`a change of ${name} ends a claim and the presses of Keep going`, () => {
    const { board, panel, show } = answeredBoard();
    panel.keepGoing();
    assert.equal(earlierAnswers(board.panels, first)[0].extensions, 1);
    show(changed);
    assert.equal(panel.extension, null);
    assert.equal(withoutStaleClaim({ ...changed, claim: "Two do." }, first).claim, "");
  });
}

test("a further panel leaves a claim standing, and a removed one ends it", () => {
  const wider = { ...first, claim: "Two do.", panels: [...first.panels, specOf("rss")] };
  assert.equal(withoutStaleClaim(wider, first), wider);
  assert.equal(withoutStaleClaim({ ...wider, panels: first.panels }, wider).claim, "");
});

test("after Undo, the old set does not take the bound of the undone question", () => {
  const { panel, show } = answeredBoard();
  show(CHANGED.distance);
  panel.take({ state: "working", lowerBound: 5 }, CHANGED.distance);
  show(first);
  assert.deepEqual([panel.current, panel.bound], [true, 2]);
});

test("in an exported page, two fit panels of sizes 4 and 30 each show their own set", () => {
  const sizes = [4, 30];
  const scene = sceneOf({ panels: sizes.map((size) => specOf("wnn-fit", { size })) });
  const answers = sizes.map((size) => proofOf([...Array(size).keys()]));
  const page = new PageAnswers(standIn({ scene, answers, catalogue: { methods: {} } }));
  /** @type {(number | string)[]} */
  const shown = [];
  page.onUpdate = ({ panel, state, picture }) => (shown[panel] = picture?.kept.rows.length ?? state);
  // A reload brings a copy of the scene.
  page.ask({ scene: structuredClone(scene) });
  assert.deepEqual(shown, [4, 30]);
  page.ask({ scene: { ...scene, held_out: 0.2 } });
  page.stop();
  assert.deepEqual(shown, ["needs-app", "needs-app"]);
});
