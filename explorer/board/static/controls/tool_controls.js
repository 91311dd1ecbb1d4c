// @ts-check
// The tools. The chosen one says what a press on a panel does.
import { whileDrawable } from "./control.js";
import { ICONS } from "../dom.js";
import {
  BRUSH_PIXELS,
  ERASER_PIXELS,
  add,
  brush,
  choose,
  erase,
  look,
  move,
  probe,
  spot,
  weighOrPan,
} from "../tools.js";

/** @import { Board, Gesture, Panel, Position } from "../types.js" */
/** @import { Control } from "./control.js" */

/**
 * @typedef {object} Tool
 * @property {string} id
 * @property {(board: Board, panel: Panel, from: Position) => Gesture} begin
 * @property {number} [ringPixels] the radius of a ring that follows the pointer
 * @property {Pick<Control, "name" | "help" | "hint" | "keys" | "icon">} [button] if users choose it themselves
 */

/** @type {Tool[]} */
const TOOLS = [
  {
    id: "add",
    begin: add,
    button: {
      name: "Add",
      help: "Click the ground to add a point, or a point to inspect it",
      hint: "Alt+click adds one anywhere",
      keys: ["A"],
      icon: ICONS.add,
    },
  },
  {
    id: "brush",
    begin: brush,
    ringPixels: BRUSH_PIXELS,
    button: {
      name: "Brush",
      help: "Spray points",
      keys: ["B"],
      icon: "M5 6h.1M10 4h.1M14 7h.1M8 10h.1M4 13h.1M12 12h.1M16 12h.1M9 16h.1M14 16h.1",
    },
  },
  {
    id: "move",
    begin: move,
    button: {
      name: "Move",
      help: "Drag a point, or the ground to pan",
      keys: ["M"],
      icon: "M10 3v14M3 10h14M8 5l2-2 2 2M8 15l2 2 2-2M5 8l-2 2 2 2M15 8l2 2-2 2",
    },
  },
  {
    id: "erase",
    begin: erase,
    ringPixels: ERASER_PIXELS,
    button: { name: "Erase", help: "Rub out points", keys: ["E"], icon: "M8 16l-4-4 8-8 5 5-7 7zM7 9l5 5M10 16h7" },
  },
  {
    id: "weigh",
    begin: weighOrPan,
    button: {
      name: "Weigh",
      help: "Condense by hand: click a point to keep or drop it; drag up or down for its weight",
      keys: ["W"],
      icon: "M10 3a7 7 0 1 0 .1 0M10 8a2 2 0 1 0 .1 0",
    },
  },
  {
    id: "probe",
    begin: probe,
    button: {
      name: "Probe",
      help: "See which kept point wins at a spot, and by how much",
      keys: ["I"],
      icon: "M8.5 3a5.5 5.5 0 1 0 .1 0M12.5 12.5l4.5 4.5",
    },
  },
  // Lessons, exercises and the map set these. Shift and the middle button also pan.
  { id: "pan", begin: look },
  { id: "spot", begin: spot },
  { id: "choose", begin: choose },
];

/** @param {string} id */
export function toolNamed(id) {
  const tool = TOOLS.find((each) => each.id === id);
  if (!tool) throw new Error(`There is no tool named ${id}.`);
  return tool;
}

/**
 * @param {Tool} tool
 * @returns {Control[]}
 */
function controlsOf({ id, button }) {
  if (!button) return [];
  return [
    {
      ...button,
      id,
      group: "tools",
      showsName: true,
      isOffered: whileDrawable,
      isPressed: (board) => board.tool === id,
      perform: (board) => board.setTool(id),
    },
  ];
}

export const TOOL_CONTROLS = TOOLS.flatMap(controlsOf);
