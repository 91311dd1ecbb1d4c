// @ts-check
// The shapes that the engine's files hand to each other.
//
// A "row" is a point's number as it was given. A "point" is its number in the sample, which leaves out the rows that
// are set aside. A point's friends have its class, and its enemies have another. Its ball reaches to its nearest enemy.

/**
 * How kept points classify: by the nearest one, by the balls that cover a spot, or by distance over weight.
 * @typedef {"nn" | "bc" | "wnn"} Rule
 */

/**
 * @typedef {object} Points
 * @property {ArrayLike<number>} x
 * @property {ArrayLike<number>} y
 * @property {ArrayLike<number>} classes
 */

/**
 * One point being kept, as the algorithm saw it.
 * @typedef {object} Step
 * @property {number} radius of the ball around it that the algorithm looked at, or 0
 * @property {number[]} settled those that it newly covered or put right, ascending
 * @property {string} reason a sentence on why it was chosen
 */

/**
 * What an algorithm hands back, in the sample's numbering.
 * @typedef {object} Selection
 * @property {number[]} kept in the order chosen
 * @property {number[]} [weights] ones, if left out
 * @property {number[]} [classes] those of the kept points, if left out
 * @property {Step[]} [steps] one for each kept point
 */

/**
 * A weighted subset and its verdict, in rows.
 * @typedef {object} Condensed
 * @property {Rule} rule
 * @property {number[]} rows the kept rows, in the order chosen
 * @property {number[]} weights of the kept rows: ones under NN, radii under BC
 * @property {number[]} classes of the kept rows
 * @property {number[]} wrong the rows, other than those set aside, that are not strictly right
 * @property {number[]} servedBy for each row, its nearest kept friend in weighted distance, or -1
 * @property {Step[]} steps
 */

/**
 * A subset that was chosen elsewhere, in rows.
 * @typedef {object} Subset
 * @property {ArrayLike<number>} kept
 * @property {ArrayLike<number> | null} [weights] ones, if left out
 * @property {string} rule
 * @property {ArrayLike<number> | null} [classes] those of the kept rows, if left out or empty
 */

/**
 * The classifier alone, without the sample.
 * @typedef {Points & { rows: ArrayLike<number>, weights: ArrayLike<number> }} Classifier
 */

/** @type {readonly string[]} */
export const RULES = ["nn", "bc", "wnn"];
