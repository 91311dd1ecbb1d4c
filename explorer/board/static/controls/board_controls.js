// @ts-check
// The controls of the whole board. Their order is that of the toolbar, and of two with one key the first offered acts.
import { ClassPicker, keyOfClass } from "./class_picker.js";
import { always, whileComputable, whileDrawable, withSolvers } from "./control.js";
import { PLAYBACK } from "./playback_controls.js";
import { TOOL_CONTROLS } from "./tool_controls.js";
import { ICONS } from "../dom.js";
import { DRAWABLE_CLASSES, clear, methodPanel, setPanel } from "../edits.js";
import { Settings } from "../settings.js";
import { showsMap } from "../words.js";

/** @import { Scene } from "../types.js" */
/** @import { Control } from "./control.js" */

const SEARCH = "wnn-search";
const MOST_LARGE_PANELS = 3;
const CLASS_KEYS = Array.from({ length: DRAWABLE_CLASSES }, (_, code) => keyOfClass(code));

/**
 * The ball cover repeats the greedy's points, so its panel is the one to give up. A map has room for a third.
 * @param {Scene} scene
 */
function withSearch(scene) {
  if (showsMap(scene) && scene.panels.length < MOST_LARGE_PANELS)
    return { ...scene, panels: [...scene.panels, methodPanel(SEARCH)] };
  const repeated = scene.panels.findIndex(({ method }) => method === "bc-greedy");
  return setPanel(scene, repeated >= 0 ? repeated : scene.panels.length - 1, methodPanel(SEARCH));
}

/** @type {Control} */
export const LEAVE_PRESENTER_VIEW = {
  id: "leave-presenter-view",
  name: "Leave the presenter view",
  keys: ["Esc"],
  icon: ICONS.close,
  className: "leave",
  isOffered: (board) => board.presenting,
  perform: (board) => board.present(false),
};

/** @type {Control[]} */
export const CONTROLS = [
  ...Object.values(PLAYBACK),
  ...TOOL_CONTROLS,
  {
    id: "classes",
    name: "Class to draw",
    keys: CLASS_KEYS,
    group: "classes",
    isOffered: whileDrawable,
    widget: (board) => new ClassPicker(board),
    perform: (board, { key = "" }) => board.setClass(CLASS_KEYS.indexOf(key)),
  },
  {
    id: "undo",
    name: "Undo",
    keys: ["Ctrl+Z"],
    icon: "M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
    group: "edits",
    isOffered: always,
    isDisabled: (board) => board.history.past.length === 0,
    perform: (board) => board.travel("undo"),
  },
  {
    id: "redo",
    name: "Redo",
    keys: ["Ctrl+Shift+Z", "Ctrl+Y", "Ctrl+Shift+Y"],
    icon: "M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3",
    group: "edits",
    isOffered: always,
    isDisabled: (board) => board.history.future.length === 0,
    perform: (board) => board.travel("redo"),
  },
  {
    id: "clear",
    name: "Clear",
    help: "Remove all points",
    icon: "M4 6h12M8 6V4h4v2M6 6l1 11h6l1-11",
    group: "edits",
    isOffered: whileDrawable,
    perform: (board) => board.edit(clear(board.scene)),
  },
  {
    id: "fit",
    name: "Fit",
    help: "Zoom to all points",
    hint: "Ctrl and the wheel zoom",
    keys: ["F"],
    icon: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
    group: "edits",
    isOffered: always,
    perform: (board) => board.fit(),
  },
  {
    id: "search",
    name: "Free the weights",
    help: "Let each kept point have any weight, so that far fewer points are enough",
    icon: "M10 3l2 5 5 2-5 2-2 5-2-5-5-2 5-2z",
    group: "actions",
    showsName: true,
    className: "primary",
    isOffered: withSolvers,
    isDisabled: (board) => board.scene.panels.some(({ method }) => method === SEARCH),
    perform: (board) => board.edit(withSearch(board.scene)),
  },
  {
    id: "compare",
    name: "Compare",
    help: "Test these methods on new points, beside all the points and random ones",
    icon: "M3 3v14h14M6 6l3 6 7 1",
    group: "actions",
    showsName: true,
    isOffered: withSolvers,
    perform: (board) => board.component.setTriggerValue("compare", true),
  },
  {
    id: "settings",
    name: "Settings",
    icon: "M3 6h14M3 14h14M7 4v4M13 12v4",
    group: "actions",
    isOffered: whileComputable,
    menu: (board) => new Settings(board),
  },
  {
    id: "export",
    name: "Export",
    icon: "M10 3v10M6 9l4 4 4-4M4 17h12",
    group: "actions",
    isOffered: always,
    menu: (board) => board.exportMenu,
    // An export takes what the panel shows, which must be the student's own answer.
    perform: (board) => board.coach.hideSolution(),
  },
  {
    id: "present",
    name: "Present",
    help: "Presenter view: large panels, no controls",
    keys: ["P"],
    icon: "M3 4h14v9H3zM10 13v4M7 17h6",
    group: "actions",
    isOffered: always,
    perform: (board) => board.present(!board.presenting),
  },
  {
    id: "close-menu",
    name: "Close the menu",
    keys: ["Esc"],
    isOffered: (board) => board.toolbar.openMenus.length > 0,
    perform: (board) => board.toolbar.closeMenus(),
  },
  LEAVE_PRESENTER_VIEW,
];
