// @ts-check
// The sentences under the panels, which say what a visitor could not tell from the pictures.
import { MOST_POINTS_DRAWN } from "../paint.js";
import { BY_HAND, RESERVED_SHARE, place, plural, showsMap, whole } from "../words.js";

/** @import { Picture, Scene, Workbench } from "../types.js" */

const RESERVED = `${100 * RESERVED_SHARE}%`;
const WITHHELD =
  "The picture's error is withheld: the plane was learned from some of the held-out points, " +
  `so it would look too low. Hold out ${RESERVED} or less to see it.`;

/**
 * @param {Scene} scene
 * @param {ArrayLike<number>} rows
 */
function noteOnSetAside(scene, rows) {
  if (rows.length === 0) return false;
  if (showsMap(scene))
    return `${plural(rows.length, "point")} set aside (×): where equal rows differ in label, the majority label stands.`;
  const { x, y } = scene.points;
  const spot = `${place(x[rows[0]], y[rows[0]])}${rows.length > 1 ? ", for one," : ""}`;
  return `${plural(rows.length, "point")} set aside (×): ${spot} carries more than one label, so its majority label stands.`;
}

/**
 * @param {Scene} scene
 * @param {Picture[]} pictures
 */
function notesOnHeldOut(scene, pictures) {
  if (pictures.some((picture) => picture.errorWithheld)) return [WITHHELD];
  return [
    scene.points.reserved &&
      `The plane was learned without ${RESERVED} of the rows, and only those are used to test it.`,
    pictures[0]?.heldOut.length > 0 &&
      "Pale, ringed points are held out: no method sees them, so they test its answers.",
    showsMap(scene) &&
      pictures.some(({ mistakes }) => mistakes?.rows.length) &&
      "Red crosses mark the mistakes among them.",
  ];
}

/** @param {Workbench} board */
export function notes({ scene, panels, catalogue, disagreeWith }) {
  const { x, classes } = scene.points;
  const pictureOf = (/** @type {string} */ method) =>
    panels.find((panel) => panel.spec.method === method && panel.answer.picture)?.answer.picture;
  const pictures = panels.flatMap((panel) => (panel.fitsPoints && panel.answer.picture) || []);
  const [hand, greedy] = [pictureOf(BY_HAND), pictureOf("wnn-greedy")];
  const rival = disagreeWith === null ? undefined : panels[disagreeWith];
  const onPoints = [
    catalogue.error,
    noteOnSetAside(scene, pictures[0]?.setAside ?? []),
    ...notesOnHeldOut(scene, pictures),
    x.length > 0 &&
      classes.every((code) => code === classes[0]) &&
      `There is one class, so one point is enough.${showsMap(scene) ? "" : " Draw a second class."}`,
    x.length > MOST_POINTS_DRAWN &&
      `All points are condensed; at most ${whole(MOST_POINTS_DRAWN)} are drawn at a time.`,
  ];
  const onGround = [
    pictures.some(({ rule, ground }) => rule !== "bc" && !ground) &&
      "Regions are left out where too many points are kept.",
    greedy && hand?.wrong.length === 0 && hand.kept.rows.length < greedy.kept.rows.length && "You beat the greedy.",
    rival && `Purple hatching: where a panel disagrees with ${rival.method.title}.`,
    panels.some((panel) => panel.answer.picture?.rule === "bc") &&
      "In a ball cover, blank ground is in no ball, and hatched ground is in balls of several classes.",
    pictureOf("bc-greedy") &&
      greedy &&
      "WNN greedy keeps the same points, and its weights give all the ground a class.",
  ];
  return [...onPoints, ...(showsMap(scene) ? [] : onGround)].filter(Boolean);
}
