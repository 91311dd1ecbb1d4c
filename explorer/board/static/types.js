// @ts-check
// The shapes that the board's scripts share. explorer/scene.py and server/pictures.py define them.

/**
 * @typedef {{ x: number[], y: number[], classes: number[] }} Points
 * @typedef {{ method: string, kept: number[], weights: number[], rule: string }} PanelSpec
 * @typedef {[number, number, number, number] | number[]} Box
 * @typedef {{ title: string, points: Points, labels: string[], panels: PanelSpec[], settings: object,
 *   held_out?: number, edited?: boolean, view?: Box | null }} Scene
 * @typedef {{ rows: Int32Array, x: Float64Array, y: Float64Array, weights: Float64Array }} Kept
 * @typedef {{ scene: Scene, bound: number, count: number }} Extension
 * @typedef {{ position: number, method: { anytime?: boolean }, answer: { picture?: { kept: Kept } },
 *   pictureScene: Scene, extension: Extension | null }} Panel
 */

// oxlint-disable-next-line require-module-specifiers -- this makes the file a module
export {};
