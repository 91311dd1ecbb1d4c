// @ts-check
// What the map must not be read without. It stands under the panels, and in their exported figure.
import { lacksFile, showsMap, whole } from "../words.js";

/** @import { Board } from "../types.js" */

export const NEEDS_FILE = "Computing anew needs the file.";

/**
 * Each sentence is short enough for a figure of one panel.
 * @param {Pick<Board, "map">} board
 */
export function sentencesOnMap({ map: { sample } }) {
  return [
    "The map only lays the points out, keeping neighbors together.",
    "It has no boundaries, balls or axes, since none would be true.",
    ...(sample ? [`It shows a sample of ${whole(sample.length)}; other points lie on their nearest.`] : []),
  ];
}

/** @param {Pick<Board, "scene" | "map">} board */
export function captionOf(board) {
  if (!showsMap(board.scene)) return "";
  const onSaving = lacksFile(board.scene) ? ["These results were saved.", NEEDS_FILE] : [];
  return [...sentencesOnMap(board), ...onSaving].join(" ");
}
