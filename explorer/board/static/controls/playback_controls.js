// @ts-check
// The controls of the playback of a method's steps.
import { ICONS } from "../dom.js";

/** @import { Control } from "./control.js" */
/** @import { Workbench } from "../types.js" */

/** @param {Workbench} board */
const duringPlayback = (board) => Boolean(board.player.panel);

/** @satisfies {Record<string, Control>} */
export const PLAYBACK = {
  previous: {
    id: "previous-step",
    name: "Previous step",
    keys: ["←", "PageUp"],
    icon: "M5 4v12M15 4l-7 6 7 6z",
    isOffered: duringPlayback,
    perform: ({ player }) => player.jump(player.step - 1),
  },
  playOrPause: {
    id: "play-or-pause",
    name: "Play",
    help: "Play or pause",
    keys: ["Space"],
    icon: ICONS.play,
    isOffered: duringPlayback,
    perform: ({ player }) => player.playOrPause(),
  },
  next: {
    id: "next-step",
    name: "Next step",
    keys: ["→", "PageDown"],
    icon: "M15 4v12M5 4l7 6-7 6z",
    isOffered: duringPlayback,
    perform: ({ player }) => player.jump(player.step + 1),
  },
  first: {
    id: "first-step",
    name: "First step",
    keys: ["Home"],
    isOffered: duringPlayback,
    perform: ({ player }) => player.jump(1),
  },
  last: {
    id: "last-step",
    name: "Last step",
    keys: ["End"],
    isOffered: duringPlayback,
    perform: ({ player }) => player.jump(player.steps.length),
  },
  close: {
    id: "close-playback",
    name: "Close the playback",
    keys: ["Esc"],
    icon: ICONS.close,
    isOffered: duringPlayback,
    perform: ({ player }) => player.close(),
  },
};
