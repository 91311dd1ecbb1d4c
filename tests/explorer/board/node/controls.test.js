// @ts-check
import { assert, sceneOf, specOf, standIn, test } from "./harness.js";
import { CONTROLS } from "../../../../explorer/board/static/controls/board_controls.js";
import { tooltipOf } from "../../../../explorer/board/static/controls/control.js";
import { toolNamed } from "../../../../explorer/board/static/controls/tool_controls.js";
import { shortcutFor } from "../../../../explorer/board/static/input/shortcuts.js";

/** @import { Press } from "../../../../explorer/board/static/input/shortcuts.js" */
/** @import { Workbench } from "../../../../explorer/board/static/types.js" */

const IN_AN_EXERCISE = { scene: sceneOf({ exercise: { kind: "keep", prompt: "" } }) };
const TOOLS = ["add", "brush", "move", "erase", "weigh", "probe"];

/** A board that notes what is asked of it. */
function recordingBoard({ isPlaying = false, hasOpenMenu = false, ...changes } = {}) {
  /** @type {unknown[][]} */
  const calls = [];
  /** @param {string[]} names */
  const recorders = (...names) =>
    Object.fromEntries(
      names.map((name) => [name, (/** @type {unknown[]} */ ...given) => calls.push([name, ...given])]),
    );
  /** @type {Workbench} */
  const board = standIn({
    scene: sceneOf(),
    results: { hasServer: true },
    history: { past: [{}], future: [{}] },
    presenting: false,
    toolbar: { openMenus: hasOpenMenu ? [{}] : [], ...recorders("closeMenus") },
    player: {
      panel: isPlaying ? {} : null,
      step: 2,
      steps: [1, 2, 3, 4],
      ...recorders("jump", "playOrPause", "close"),
    },
    ...recorders("setTool", "setClass", "travel", "fit", "present"),
    ...changes,
  });
  return { board, calls };
}

/**
 * @param {Partial<Press>} press
 * @param {object} [state] of the board
 * @returns {unknown[][] | null} what was asked of the board, or null if the key is left to the browser
 */
function callsAfter(press, state) {
  const { board, calls } = recordingBoard(state);
  const shortcut = shortcutFor(CONTROLS, board, standIn({ code: "", ...press }));
  shortcut?.();
  return shortcut && calls;
}

/** @param {object} state */
function inToolbar(state) {
  const { board } = recordingBoard(state);
  return CONTROLS.filter((control) => control.group && control.isOffered(board)).map(({ id }) => id);
}

/** @param {string} id */
const controlNamed = (id) => CONTROLS.filter((control) => control.id === id)[0];

test("each control has an id of its own, a way to reach it, and something to do", () => {
  assert.equal(new Set(CONTROLS.map(({ id }) => id)).size, CONTROLS.length);
  for (const { id, group, keys, icon, widget, menu, perform } of CONTROLS) {
    assert.ok(group || keys, id);
    assert.ok(!group || icon || widget, id);
    assert.ok(perform || (!keys && (menu || widget)), id);
  }
});

test("only Esc is shared, and no control takes the N or Enter of the keyboard's cursor", () => {
  const keys = [...CONTROLS.flatMap((control) => control.keys ?? []), "N", "Enter"].map((key) => key.toLowerCase());
  assert.deepEqual(new Set(keys.filter((key, at) => keys.indexOf(key) !== at)), new Set(["esc"]));
});

test("an exported page offers all of the toolbar but what needs a solver", () => {
  const inPage = inToolbar({ results: { hasServer: false } });
  for (const id of [...TOOLS, "classes", "clear", "settings", "export"]) assert.ok(inPage.includes(id), id);
  assert.deepEqual(
    inToolbar({}).filter((id) => !inPage.includes(id)),
    ["search", "compare"],
  );
});

test("an exercise offers nothing that changes the points or gives the answer away", () => {
  assert.deepEqual(inToolbar(IN_AN_EXERCISE), ["undo", "redo", "fit", "export", "present"]);
  for (const key of "abmewi12") assert.equal(callsAfter({ key }, IN_AN_EXERCISE), null, key);
});

test("letters choose tools, on any layout and in either case", () => {
  for (const [at, key] of [..."abmewi"].entries()) assert.deepEqual(callsAfter({ key }), [["setTool", TOOLS[at]]]);
  assert.deepEqual(callsAfter({ key: "B", shiftKey: true }), [["setTool", "brush"]]);
  assert.deepEqual(callsAfter({ key: "и", code: "KeyB" }), [["setTool", "brush"]]);
  assert.deepEqual(callsAfter({ key: "a", code: "KeyQ" }), [["setTool", "add"]]);
});

test("digits choose classes, also where they need Shift", () => {
  assert.deepEqual(callsAfter({ key: "1" }), [["setClass", 0]]);
  assert.deepEqual(callsAfter({ key: "0" }), [["setClass", 9]]);
  assert.deepEqual(callsAfter({ key: "2", code: "Digit2", shiftKey: true }), [["setClass", 1]]);
});

test("Ctrl and ⌘ undo and redo, if there is a step", () => {
  assert.deepEqual(callsAfter({ key: "z", ctrlKey: true }), [["travel", "undo"]]);
  assert.deepEqual(callsAfter({ key: "Z", metaKey: true, shiftKey: true }), [["travel", "redo"]]);
  assert.deepEqual(callsAfter({ key: "y", ctrlKey: true }), [["travel", "redo"]]);
  assert.deepEqual(callsAfter({ key: "z", ctrlKey: true }, { history: { past: [], future: [] } }), []);
});

test("the browser keeps its own keys", () => {
  const presses = [{ key: "f", ctrlKey: true }, { key: "p", metaKey: true }, { key: "e", altKey: true }, { key: " " }];
  for (const press of presses) assert.equal(callsAfter(press), null, press.key);
});

test("Esc closes the playback, then a menu, and then the presenter view", () => {
  const esc = { key: "Escape" };
  assert.deepEqual(callsAfter(esc, { isPlaying: true, hasOpenMenu: true, presenting: true }), [["close"]]);
  assert.deepEqual(callsAfter(esc, { hasOpenMenu: true, presenting: true }), [["closeMenus"]]);
  assert.deepEqual(callsAfter(esc, { presenting: true }), [["present", false]]);
});

test("the playback's keys work only while it is open", () => {
  for (const [key, step] of Object.entries({ ArrowLeft: 1, PageUp: 1, ArrowRight: 3, PageDown: 3, Home: 1, End: 4 })) {
    assert.deepEqual(callsAfter({ key }, { isPlaying: true }), [["jump", step]]);
    assert.equal(callsAfter({ key }), null);
  }
  assert.deepEqual(callsAfter({ key: " " }, { isPlaying: true }), [["playOrPause"]]);
});

test("the search takes the ball cover's panel, or else the last, and is then disabled", () => {
  const search = controlNamed("search");
  const cases = [
    { before: ["bc-greedy", "rss"], after: ["wnn-search", "rss"] },
    { before: ["mss", "rss"], after: ["mss", "wnn-search"] },
  ];
  for (const { before, after } of cases) {
    /** @type {Workbench} */
    const board = standIn({ scene: sceneOf({ panels: before.map((method) => specOf(method)) }) });
    board.edit = (scene) => (board.scene = scene);
    assert.equal(search.isDisabled?.(board), false);
    search.perform?.(board, {});
    assert.deepEqual(
      board.scene.panels.map(({ method }) => method),
      after,
    );
    assert.equal(search.isDisabled?.(board), true);
  }
});

test("a tooltip names the key", () => {
  assert.equal(tooltipOf(controlNamed("undo")), "Undo (Ctrl+Z)");
  assert.equal(tooltipOf(controlNamed("fit")), "Zoom to all points (F). Ctrl and the wheel zoom");
  assert.equal(tooltipOf(controlNamed("clear")), "Remove all points");
});

test("the tools that lessons and exercises set exist, and an unknown one is named", () => {
  for (const id of ["pan", "spot", "choose"]) assert.equal(typeof toolNamed(id).begin, "function");
  assert.throws(() => toolNamed("lasso"), /no tool named lasso/);
});
