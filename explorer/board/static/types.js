// @ts-check
// The shapes that the board's scripts share, and what a checked script may ask of the board and its panels.

/** @import { Question } from "./answers/question.js" */
/** @import { PointMap } from "./map/point_map.js" */
/** @import { RowStore } from "./rows/store.js" */
/** @import { View } from "./view.js" */

/**
 * A scene, as scene.py and exercise.py define it. It is never changed in place.
 * @typedef {{ x: number[], y: number[], classes: number[], rows?: (number | null)[],
 *   reserved?: boolean[] }} Points
 * @typedef {{ method: string, kept: number[], weights: number[], rule: string, classes?: number[],
 *   size?: number }} PanelSpec
 * @typedef {{ metric: string, seed: number, time_limit: number, max_errors: number }} Settings
 * @typedef {[number, number, number, number] | number[]} Box
 * @typedef {{ kept: number[], weights: number[] }} Choice
 * @typedef {{ kind: string, prompt: string, rule?: string, at_most?: number, solution?: Choice, start?: Choice,
 *   method?: string, rounds?: number, given?: number, picks?: number[] }} Exercise
 *
 * @typedef {object} Scene
 * @property {string} title
 * @property {string} [claim]
 * @property {Points} points
 * @property {string[]} labels
 * @property {string[]} axes
 * @property {PanelSpec[]} panels
 * @property {Settings} settings
 * @property {number} held_out
 * @property {object | null} [source] the example that the points came from
 * @property {object | null} [file] the open file that they came from
 * @property {number | null} [sampled_from]
 * @property {boolean} [edited]
 * @property {Box | null} [view]
 * @property {Exercise} [exercise]
 * @property {{ shown: number, total: number }} [features]
 * @property {{ count: number, image_shape?: number[] | null }} [all_features] if the methods run on them, under a map
 * @property {object} [saved] the map, results and pictures that a saved scene brought, which only the server reads
 */

/**
 * Answers, as pictures.py, panels.py, clues.py and catalogue.py send them.
 * @typedef {{ row: number, right: Int32Array, open: Int32Array, gains: Int32Array, holders?: Int32Array }} Round
 * @typedef {{ radii: Float64Array, kept: number[], rounds: Round[] }} Clues
 * @typedef {{ rows: Int32Array, x: Float64Array, y: Float64Array, classes: Int32Array, weights: Float64Array }} Kept
 * @typedef {{ name: string, title: string, description: string, rule?: string, anytime?: boolean, exact?: boolean,
 *   consistent?: boolean, plugin?: boolean, has_steps?: boolean, options?: string[], heeds?: string[] }} Method
 * @typedef {{ methods: Record<string, Method>, glossary?: Record<string, string>, pluginVersion?: string | null,
 *   error?: string | null }} Catalogue
 * @typedef {{ settled: ArrayLike<number>, radius?: number | null, reason: string, ground?: unknown }} Step
 *
 * @typedef {{ x: Float64Array, y: Float64Array, sample: Int32Array | null }} Layout of a map
 * @typedef {{ x: number[] | Float64Array, y: number[] | Float64Array, classes: number[] }} Placed
 * @typedef {{ columns: string[], imageShape: number[] | null,
 *   rows: ({ cells?: string[], pixels?: string } | null)[] }} Records
 *
 * @typedef {object} Picture
 * @property {number} n how many points were condensed
 * @property {string} rule
 * @property {string} metric
 * @property {Kept} kept
 * @property {Int32Array | null} servedBy
 * @property {Int32Array} [enemies] each point's nearest, on all features
 * @property {{ rows: Int32Array, misledBy: Int32Array }} [mistakes] among the held-out points
 * @property {Int32Array} wrong
 * @property {Int32Array} setAside
 * @property {Int32Array} heldOut
 * @property {number | null} lowerBound
 * @property {number | null} [heldOutError] undefined while it is being measured
 * @property {boolean} errorWithheld
 * @property {unknown} ground the regions, or a function that traces them
 *
 * @typedef {object} Answer
 * @property {"working" | "done" | "empty" | "idle" | "failed" | "too-large" | "needs-app"} state
 * @property {Picture} [picture]
 * @property {string} [stage]
 * @property {number | null} [lowerBound]
 * @property {number} [seconds]
 * @property {string} [message]
 * @property {number} [limit]
 * @property {string} [substitute]
 * @property {boolean} [gaveWay]
 * @property {boolean} [cutShort] the time limit made a fit stop or hurry
 *
 * @typedef {object} AnswerSource the server, or the engine of an exported page
 * @property {boolean} hasServer
 * @property {(scene: Scene) => Promise<Clues>} clues
 * @property {(scene: Scene, signal: AbortSignal) => Promise<Layout>} map
 * @property {(scene: Scene, rows: number[], signal?: AbortSignal) => Promise<Records>} rows
 * @property {(kind: string, content: object) => Promise<string>} written
 */

/**
 * @typedef {{ state: string, heading: string, text: string }} Mark what an exercise says of the answer so far
 * @typedef {{ question: Question, bound: number, count: number }} Extension the presses of "Keep going"
 * @typedef {{ left: number, top: number, reach: number }} Position of a pointer, in a panel's pixels
 * @typedef {{ move?: (to: Position) => void, end?: (moved: boolean) => void }} Gesture what follows a press
 * @typedef {{ lines: (string | Node)[], marks: object[], tappedRow?: number }} Inspection
 *
 * @typedef {object} Panel
 * @property {Board} board
 * @property {number} position
 * @property {PanelSpec} spec
 * @property {Method} method
 * @property {Question} question what the board's scene asks of it
 * @property {Answer} answer
 * @property {Question | null} answered the question that the answer's picture belongs to
 * @property {Picture | undefined} picture the answer's, or a frame of its playback
 * @property {boolean} fitsPoints whether the picture's rows are those of the scene's points
 * @property {boolean} current whether the picture answers the panel's question
 * @property {boolean} stale whether nothing has come back for the latest request
 * @property {boolean} outdated whether its numbers belong to an earlier question
 * @property {number} bound
 * @property {boolean} proven
 * @property {Extension | null} extension
 * @property {{ name?: string, detail?: string, marks?: object[], result?: boolean }} caption
 * @property {Inspection | null} inspection
 * @property {string} title
 * @property {HTMLElement} element
 * @property {HTMLElement} plot
 * @property {(left: number, top: number) => number} tileAt the row whose picture is drawn at that pixel, or -1
 * @property {(inspection: Inspection | null | undefined, top?: number) => void} inspect
 * @property {(...layers: ("ground" | "points" | "kept" | "marks")[]) => void} invalidate
 * @property {() => void} forget
 */

/**
 * What every board has, in a lesson too.
 * @typedef {object} Board
 * @property {Scene} scene
 * @property {Scene | null} asked the scene of the latest request, which in an exercise is not the board's own
 * @property {Placed} placed where the points are drawn: in the plane, or on the map
 * @property {PointMap} map
 * @property {RowStore} rows
 * @property {Panel[]} panels
 * @property {Panel | null} enlarged the panel that is shown alone
 * @property {Catalogue} catalogue
 * @property {AnswerSource} results
 * @property {View & { width: number, height: number }} view
 * @property {string} tool
 * @property {{ classes: string[], ink: string, alarm: string }} theme
 * @property {Scene | null} gestureStart the scene before the drag that is under way
 * @property {HTMLElement} element
 * @property {AbortController} closing
 * @property {{ data: { origin?: object }, setTriggerValue: (name: string, value: unknown) => void }} component
 * @property {(scene: Scene) => void} edit
 * @property {(scene: Scene, box?: Box | null) => void} show
 * @property {(name: string) => Method} methodNamed
 * @property {() => void} ask
 * @property {() => void} schedule
 * @property {() => void} mapChanged
 * @property {(panel: Panel, rows: number[]) => void} pin
 * @property {() => void} beginGesture
 * @property {() => void} endGesture
 * @property {(tool: string) => void} setTool
 * @property {(box: Box) => void} setBox
 * @property {(panel: Panel) => void} enlarge
 * @property {(message: string | null) => void} warn
 * @property {(panel: Panel, position: Position | null, options?: { pressed?: boolean }) => void} hover
 */

/**
 * What the Explore page's board and an exported page's have besides.
 * @typedef {object} WorkbenchParts
 * @property {Scene} viewedScene the scene with the view as it is now
 * @property {{ past: object[], future: object[] }} history
 * @property {number} drawnClass
 * @property {boolean} presenting
 * @property {number | null} disagreeWith the position of the panel that the others are compared with
 * @property {{ isActive: boolean, hideSolution: () => void }} coach
 * @property {{ openMenus: Element[], closeMenus: () => void }} toolbar
 * @property {{ element: HTMLElement, update: () => void, saveScene: () => Promise<void> }} exportMenu
 * @property {{ panel: Panel | null, step: number, steps: Step[], open: (panel: Panel) => void, close: () => void,
 *   jump: (step: number) => void, playOrPause: () => void }} player
 * @property {(scene: Scene) => void} load
 * @property {(direction: "undo" | "redo") => void} travel
 * @property {() => void} fit
 * @property {(on: boolean) => void} present
 * @property {(code: number) => void} setClass
 *
 * @typedef {Board & WorkbenchParts} Workbench
 */

// oxlint-disable-next-line require-module-specifiers -- this makes the file a module
export {};
