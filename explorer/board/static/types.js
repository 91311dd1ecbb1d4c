// @ts-check
// The shapes that the board's scripts share. scene.py, exercise.py, pictures.py and clues.py define them.

/**
 * @typedef {{ x: number[], y: number[], classes: number[], rows?: (number | null)[],
 *   reserved?: boolean[] }} Points
 * @typedef {{ method: string, kept: number[], weights: number[], rule: string }} PanelSpec
 * @typedef {[number, number, number, number] | number[]} Box
 * @typedef {{ title: string, points: Points, labels: string[], panels: PanelSpec[], settings: { metric: string },
 *   held_out?: number, edited?: boolean, view?: Box | null, exercise?: Exercise,
 *   features?: { shown: number, total: number } }} Scene
 * @typedef {{ kept: number[], weights: number[] }} Choice
 * @typedef {{ kind: string, prompt: string, rule?: string, at_most?: number, solution?: Choice, start?: Choice,
 *   method?: string, rounds?: number, given?: number, picks?: number[] }} Exercise
 * @typedef {{ row: number, right: Int32Array, open: Int32Array, gains: Int32Array, holders?: Int32Array }} Round
 * @typedef {{ radii: Float64Array, kept: number[], rounds: Round[] }} Clues
 * @typedef {{ state: string, heading: string, text: string }} Mark what an exercise says of the answer so far
 * @typedef {{ rows: Int32Array, x: Float64Array, y: Float64Array, weights: Float64Array }} Kept
 * @typedef {{ scene: Scene, bound: number, count: number }} Extension
 * @typedef {{ position: number, method: { anytime?: boolean }, answer: { picture?: { kept: Kept } },
 *   pictureScene: Scene, extension: Extension | null }} Panel
 */

// oxlint-disable-next-line require-module-specifiers -- this makes the file a module
export {};
