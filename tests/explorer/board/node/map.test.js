// @ts-check
// The view on all features: its map, the pictures on it, and what it offers.
import { sceneToSave } from "../../../../explorer/board/static/answers/for_export.js";
import { sameProblem } from "../../../../explorer/board/static/answers/question.js";
import { Refusal } from "../../../../explorer/board/static/api.js";
import { CONTROLS } from "../../../../explorer/board/static/controls/board_controls.js";
import { withPointsOf } from "../../../../explorer/board/static/edits.js";
import { PageAnswers } from "../../../../explorer/board/static/exported_page/page_answers.js";
import { captionOf } from "../../../../explorer/board/static/map/caption.js";
import { PointMap } from "../../../../explorer/board/static/map/point_map.js";
import { placeTiles, rowOfTileAt } from "../../../../explorer/board/static/map/tiles.js";
import { View } from "../../../../explorer/board/static/view.js";
import { featuresShown } from "../../../../explorer/board/static/words.js";
import { assert, sceneOf, specOf, standIn, test } from "./harness.js";

/** @import { Board, Layout, Picture, Scene, Workbench } from "../../../../explorer/board/static/types.js" */

const zeros = [0, 0, 0];
const mapped = sceneOf({
  points: { x: zeros, y: zeros, classes: [0, 0, 1], rows: [0, 1, 2] },
  all_features: { count: 64, image_shape: [8, 8] },
  file: { token: "t" },
});
const saved = { ...mapped, file: null, saved: {} };
const LAYOUT = { x: Float64Array.of(10, 20, 30), y: Float64Array.of(5, 0, -5), sample: null };
const turn = () => new Promise((resolve) => setTimeout(resolve));

// A map whose requests the test answers by hand.
function waitingMap() {
  /** @type {{ resolve: (layout: Layout) => void, reject: (error: Error) => void }[]} */
  const requests = [];
  const results = { map: () => new Promise((resolve, reject) => requests.push({ resolve, reject })) };
  return { map: new PointMap(standIn({ results, mapChanged() {} })), requests };
}

test("points are nowhere until the map has come, and then in the unit square at one scale", async () => {
  const { map, requests } = waitingMap();
  /** @type {Picture} */
  const picture = standIn({ kept: { rows: Int32Array.of(2) } });
  map.follow(mapped);
  assert.deepEqual([map.notice, map.withPlaces(picture).kept.x[0]], ["Laying out the map…", NaN]);
  requests[0].resolve(LAYOUT);
  await turn();
  assert.deepEqual([...map.placed.x, ...map.placed.y], [-1, 0, 1, 0.5, 0, -0.5]);
  assert.deepEqual([map.notice, map.withPlaces(picture).kept.x[0]], ["", 1]);
});

test("a map outlasts other methods and hold-outs, and a late one for another distance is dropped", async () => {
  const { map, requests } = waitingMap();
  map.follow(mapped);
  map.follow({ ...mapped, held_out: 0.3, panels: [specOf("cnn")] });
  assert.equal(requests.length, 1);
  map.follow({ ...mapped, settings: { ...mapped.settings, metric: "manhattan" } });
  requests[0].resolve(LAYOUT);
  requests[1].reject(new Refusal("The file is gone."));
  await turn();
  assert.deepEqual([map.isShown, map.notice], [false, "The file is gone."]);
  map.follow(sceneOf());
  assert.deepEqual([requests.length, map.notice], [2, ""]);
});

test("two saved scenes of the same rows ask different questions", () => {
  assert.ok(sameProblem(saved, structuredClone(saved)));
  assert.ok(!sameProblem(saved, { ...saved, saved: { map: "another" } }));
});

test("pictures lie on their points and never overlap, the busiest first, and zooming shows them all", () => {
  const rows = Int32Array.from({ length: 100 }, (_, row) => row);
  const x = Float64Array.from(rows, (row) => (row % 10) / 50 - 0.09);
  const y = Float64Array.from(rows, (row) => Math.floor(row / 10) / 50 - 0.09);
  /** @type {Picture} */
  const picture = standIn({ kept: { rows, x, y, classes: rows }, servedBy: Int32Array.of(7, 42, 42, -1) });
  const counts = [1, 0.1].map((reach) => {
    /** @type {Board["view"]} */
    const view = standIn(new View([-reach, reach, -reach, reach], 500, 500));
    const tiles = placeTiles({ view, size: 1 }, picture, [8, 8]);
    assert.equal(tiles[0].row, 42);
    for (const { row, left, top, width, height } of tiles) {
      assert.equal(rowOfTileAt(tiles, view.left(x[row]), view.top(y[row])), row);
      const touching = tiles.filter((tile) => Math.abs(tile.left - left) < width && Math.abs(tile.top - top) < height);
      assert.equal(touching.length, 1);
    }
    return tiles.length;
  });
  assert.ok(counts[0] < 20);
  assert.equal(counts[1], 100);
});

/** @param {Scene} scene */
function offeredIn(scene) {
  /** @type {Workbench} */
  const board = standIn({ scene, results: { hasServer: true } });
  const offered = CONTROLS.filter(({ group, isOffered }) => group && isOffered(board));
  return offered.map(({ id }) => id).join(" ");
}

test("a map offers nothing that draws, and without its file nothing that computes", () => {
  assert.equal(offeredIn(mapped), "undo redo fit search compare settings export present");
  assert.equal(offeredIn(saved), "undo redo fit export present");
});

test("the words say what is condensed, what is a sample, and what needs the file", () => {
  assert.equal(featuresShown(mapped), "on all 64 features");
  assert.match(featuresShown(sceneOf({ features: { shown: 2, total: 64 } })), /^condenses the picture/);
  assert.doesNotMatch(captionOf(standIn({ scene: mapped, map: {} })), /sample|file/);
  assert.match(
    captionOf(standIn({ scene: saved, map: { sample: new Int32Array(5000) } })),
    /sample of 5,000.*needs the file/,
  );
  assert.equal(captionOf(standIn({ scene: sceneOf(), map: {} })), "");
});

test("a map and a plane each keep their own panels", () => {
  const plane = sceneOf({ panels: [specOf("nn-ip"), specOf("cnn")] });
  assert.equal(withPointsOf(plane, mapped).panels, mapped.panels);
  assert.equal(withPointsOf(mapped, plane).panels, plane.panels);
});

test("a map is saved with the sets on show, and not before they have come", () => {
  const picture = { kept: { rows: [0, 2], weights: [1, 1], classes: [0, 1] }, rule: "nn" };
  const panel = { spec: mapped.panels[0], position: 0, current: true, answer: { state: "done", picture } };
  /** @type {Workbench} */
  const board = standIn({ viewedScene: mapped, panels: [panel] });
  assert.deepEqual(sceneToSave(board).panels, [
    specOf("rss", { kept: [0, 2], weights: [1, 1], classes: [0, 1], rule: "nn" }),
  ]);
  panel.current = false;
  assert.throws(() => sceneToSave(board), /no result yet/);
});

test("an exported page never condenses its map in place of the features", () => {
  const page = new PageAnswers(standIn({ scene: mapped, answers: [{ state: "done" }], catalogue: { methods: {} } }));
  /** @type {string[]} */
  const states = [];
  page.onUpdate = ({ state }) => states.push(state);
  page.ask({ scene: { ...mapped, panels: [...mapped.panels, specOf("cnn")] } });
  page.stop();
  assert.deepEqual(states, ["done", "failed"]);
});
