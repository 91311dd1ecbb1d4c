// @ts-check
// The buttons in a panel's corner.
import { always, whileDrawable } from "./control.js";
import { ICONS } from "../dom.js";

/** @import { Control } from "./control.js" */

/** @type {Control} */
export const ENLARGE = {
  id: "enlarge",
  name: "Enlarge",
  help: "Show this panel alone, or all again",
  icon: "M12 3h5v5M17 3l-6 6M8 17H3v-5M3 17l6-6",
  isOffered: always,
  perform: (board, { panel }) => panel && board.enlarge(panel),
};

/** @type {Control} */
export const PLAY_STEPS = {
  id: "play-steps",
  name: "Play the steps",
  help: "Watch this method choose its points",
  icon: ICONS.play,
  isOffered: whileDrawable,
  perform: (board, { panel }) => panel && board.player.open(panel),
};
