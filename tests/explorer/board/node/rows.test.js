// @ts-check
// What the card and the sheet say of rows, and how the rows are fetched.
import { Refusal } from "../../../../explorer/board/static/api.js";
import {
  decidedBy,
  keptByClass,
  membersOf,
  mistakesOf,
  standingOf,
} from "../../../../explorer/board/static/rows/deciding.js";
import { marksFor } from "../../../../explorer/board/static/rows/lighting.js";
import { coloursOf, hasBlankGround } from "../../../../explorer/board/static/rows/pixels.js";
import { noteOnMistakes, panelToList } from "../../../../explorer/board/static/rows/sheet.js";
import { RowStore } from "../../../../explorer/board/static/rows/store.js";
import { assert, sceneOf, standIn, test } from "./harness.js";

/** @import { Board, Panel, Picture, Scene } from "../../../../explorer/board/static/types.js" */

const ints = (/** @type {number[]} */ ...values) => Int32Array.from(values);
const scene = sceneOf();

/**
 * Rows 0, 1 and 4 are kept. Row 3 is held out, and misled by row 1.
 * @param {object} [changes]
 * @returns {Picture}
 */
const pictureOf = (changes) =>
  standIn({
    rule: "nn",
    kept: { rows: ints(4, 0, 1), classes: ints(1, 0, 0), weights: Float64Array.of(1, 1, 1) },
    servedBy: ints(0, 1, 1, 1, 4, 4),
    enemies: ints(4, 4, 4, -1, 2, 2),
    wrong: ints(),
    setAside: ints(),
    heldOut: ints(3),
    mistakes: { rows: ints(3), misledBy: ints(1) },
    ...changes,
  });

test("a kept row decides itself and those that it labels, but no held-out row", () => {
  assert.deepEqual(decidedBy(pictureOf(), 1), [1, 2]);
  assert.deepEqual(decidedBy(pictureOf(), 2), []);
});

test("kept rows are listed by class, those that decide the most first", () => {
  const listed = keptByClass(pictureOf()).map(({ code, kept }) => [code, kept.flatMap(Object.values)]);
  assert.deepEqual(listed, [
    [0, [1, 2, 0, 1]],
    [1, [4, 2]],
  ]);
});

test("a row that is kept as another class is listed, and misleads, as that class", () => {
  const picture = pictureOf({ kept: { rows: ints(1), classes: ints(2), weights: [1] } });
  assert.equal(keptByClass(picture)[0].code, 2);
  assert.deepEqual(mistakesOf(scene, picture), [{ row: 3, misledBy: 1, given: 2 }]);
});

test("a card has the row, the kept row that labels it and its enemy, where there are such", () => {
  const rowsOn = (/** @type {number} */ row) => membersOf(scene, pictureOf(), row).map((member) => member.row);
  assert.deepEqual([2, 1, 3].map(rowsOn), [
    [2, 1, 4],
    [1, 4],
    [3, 1],
  ]);
  assert.equal(membersOf(scene, undefined, 2).length, 1);
});

test("each standing has its sentence", () => {
  /** @type {[number, object, string][]} */
  const cases = [
    [0, {}, "It is kept. It decides only itself."],
    [1, { rule: "wnn" }, "It is kept, with weight 1. It decides 2 points, itself included."],
    [1, { heldOut: ints() }, "It is kept. It decides 3 points, itself included. It gets 1 other point wrong."],
    [2, {}, "It is dropped, and is labelled correctly."],
    [2, { wrong: ints(2) }, "It is dropped, and is wrong, since another class ties with it."],
    [2, { setAside: ints(2) }, "It is set aside, since a row of another class has the same features."],
    [2, { servedBy: null }, "It is dropped, and no kept point labels it."],
    [3, {}, "It is held out, and is wrongly given class A."],
  ];
  for (const [row, changes, sentence] of cases) assert.equal(standingOf(scene, pictureOf(changes), row), sentence);
});

const endsWith = (/** @type {number[]} */ x) => {
  const board = { placed: { ...scene.points, x }, rows: {} };
  const marks = marksFor(standIn(board), pictureOf(), membersOf(scene, pictureOf(), 2));
  return marks.flatMap((mark) => Reflect.get(mark, "to") ?? []).map(([across]) => across);
};

test("lines lead to the rows that have a place, and nothing is marked before the map has come", () => {
  assert.deepEqual(endsWith([0, 1, 2, 5, 6, 7]), [1, 6]);
  assert.deepEqual(endsWith([0, 1, 2, 5, NaN, 7]), [1]);
  assert.deepEqual(endsWith(Array(6).fill(NaN)), []);
});

test("the sheet counts the mistakes, or says how to hold points out", () => {
  assert.match(noteOnMistakes(pictureOf({ heldOut: ints(3, 5) }), true), /^1 of 2 held-out points is wrong/);
  assert.match(noteOnMistakes(pictureOf({ mistakes: { rows: ints() } }), true), /no mistake/);
  assert.match(noteOnMistakes(pictureOf({ heldOut: ints() }), true), /points, choose a share under Settings/);
  assert.match(noteOnMistakes(pictureOf({ heldOut: ints() }), false), /open the file/);
});

/** @type {(size: number, state: string) => Panel} */
const panelOf = (size, state) =>
  standIn({ fitsPoints: true, answer: { state, picture: { kept: { rows: Array(size) } } } });

test("the sheet lists the panel shown alone, else the chosen one, else the smallest finished set", () => {
  const panels = [panelOf(9, "done"), panelOf(5, "done"), panelOf(2, "working")];
  assert.equal(panelToList({ panels, enlarged: null }, null), panels[1]);
  assert.equal(panelToList({ panels, enlarged: null }, 0), panels[0]);
  assert.equal(panelToList({ panels, enlarged: null }, 3), panels[1]);
  assert.equal(panelToList({ panels, enlarged: panels[2] }, 0), panels[2]);
});

test("ink on a blank ground is drawn dark on white, and any other picture as it is", () => {
  const dot = Uint8Array.of(0, 0, 0, 0, 0, 255, 255, 0, 0, 0, 0, 0);
  assert.equal(hasBlankGround([dot], [3, 4]), true);
  assert.equal(hasBlankGround([dot.map((level) => 255 - level)], [3, 4]), false);
  assert.equal(hasBlankGround([new Uint8Array(12)], [2, 2, 3]), false);
  assert.deepEqual([...coloursOf(Uint8Array.of(0, 200), [1, 2], true)], [255, 255, 255, 255, 55, 55, 55, 255]);
  assert.deepEqual([...coloursOf(Uint8Array.of(1, 2, 3, 4, 5, 6), [2, 1, 3], false)], [1, 2, 3, 255, 4, 5, 6, 255]);
});

/** @param {Error} [refusal] */
function storeOf(refusal) {
  /** @type {number[][]} */
  const asked = [];
  /** @type {(scene: Scene, rows: number[]) => Promise<object>} */
  const rows = async ({ title }, wanted) => {
    asked.push(wanted);
    if (refusal) throw refusal;
    return { columns: ["name"], imageShape: null, rows: wanted.map((row) => ({ cells: [`${title} ${row}`] })) };
  };
  /** @type {Board} */
  const board = standIn({ scene, panels: [], closing: new AbortController(), results: { rows } });
  return { board, asked, store: new RowStore(board) };
}

const settled = () => new Promise((resolve) => setTimeout(resolve));

test("rows that are wanted together are fetched together, and once", async () => {
  const { board, asked, store } = storeOf();
  let arrivals = 0;
  store.want([1, 2], () => arrivals++);
  store.want([2, 3]);
  await settled();
  board.scene = { ...scene, held_out: 0.3 };
  store.want([1, 3], () => arrivals++);
  await settled();
  assert.deepEqual([asked, arrivals, store.recordOf(3)], [[[1, 2, 3]], 1, { cells: ["Drawing 3"] }]);
});

test("thousands of rows go in batches that the server accepts", async () => {
  const { asked, store } = storeOf();
  store.want([...Array(4100).keys()]);
  await settled();
  assert.equal(asked.flat().length, 4100);
  assert.ok(asked.every((batch) => batch.length <= 2000));
});

test("an answer about one file is never shown for another", async () => {
  const { board, store } = storeOf();
  store.want([1], () => assert.fail("These rows are no longer on show."));
  await Promise.resolve();
  board.scene = { ...scene, title: "Other", file: { token: "other" } };
  await settled();
  assert.equal(store.recordOf(1), undefined);
  store.want([1]);
  await settled();
  assert.deepEqual(store.recordOf(1), { cells: ["Other 1"] });
});

test("a row that the server refuses is unknown, and is not asked for again", async () => {
  const { asked, store } = storeOf(new Refusal("The file is lost."));
  store.want([1]);
  await settled();
  assert.equal(store.pictureOf(1), null);
  await settled();
  assert.deepEqual([asked.length, store.recordOf(1)], [1, null]);
});
