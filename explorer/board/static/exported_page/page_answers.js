// @ts-check
// An exported page's source of answers, in place of the server: what the app stored, or else the engine.
import { questionOf, sameProblem, sameQuestion } from "../answers/question.js";
import { Refusal } from "../api.js";
import { METHODS, MOST_POINTS } from "../engine/condense.js";
import { NEEDS_FILE } from "../map/caption.js";
import { Problem, groundInView } from "./page_pictures.js";
import { BY_HAND, showsMap, whole } from "../words.js";

/** @import { Answer, Catalogue, Layout, PanelSpec, Points, Scene, Step } from "../types.js" */

/**
 * What explorer/exports/handout.py puts into the page.
 * @typedef {object} Stored
 * @property {Scene} scene
 * @property {number} version of the scene's format
 * @property {string} memory the name under which the browser keeps work in this page
 * @property {Catalogue} catalogue
 * @property {Answer[]} answers one for each of the scene's panels
 * @property {(Step[] | null)[]} steps one list for each panel
 * @property {Points | null} fresh further points of the scene's example
 * @property {object | null} clues to the scene's exercise
 * @property {Layout | null} map
 * @property {{ columns: string[], imageShape: number[] | null, records: Record<number, object> } | null} rows
 *   the cells or pictures of a map's kept rows and mistakes
 */

/** @type {Record<string, string[]>} for each rule, the methods that work here */
const SUBSTITUTES = { nn: ["rss", "mss", "cnn"], bc: ["bc-greedy"], wnn: ["wnn-greedy"] };
const TOO_MANY = `This page computes for up to ${whole(MOST_POINTS)} points. For more, use the app.`;
/** @type {Answer} */
const NOT_STORED = { state: "failed", message: NEEDS_FILE };
// Beyond this many points an answer takes several frames, so the edit is painted first.
const MOST_POINTS_ANSWERED_AT_ONCE = 600;
const PAUSE_MS = 30;
// The held-out errors are measured once the points have been still for this long.
const REST_MS = 200;

/** @param {{ method: string }} spec */
const worksHere = ({ method }) => method === BY_HAND || Object.hasOwn(METHODS, method);

export class PageAnswers {
  hasServer = false;
  /** @type {(update: Answer & { panel: number }, scene: Scene) => void} */
  onUpdate = () => {};
  /** @type {Stored} */
  #stored;
  /** @type {{ scene: Scene, problem: Problem, answers: WeakMap<PanelSpec, Answer> } | null} */
  #latest = null;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @param {Stored} stored */
  constructor(stored) {
    this.#stored = stored;
    for (const { picture } of stored.answers) if (picture?.ground) picture.ground = groundInView;
  }

  async catalogue() {
    return this.#stored.catalogue;
  }

  async clues() {
    return this.#stored.clues;
  }

  async map() {
    return this.#stored.map;
  }

  /**
   * @param {Scene} _scene
   * @param {number[]} positions
   */
  async rows(_scene, positions) {
    const { columns = [], imageShape = null, records } = this.#stored.rows ?? {};
    return { columns, imageShape, rows: positions.map((position) => records?.[position] ?? null) };
  }

  /** @param {{ scene: Scene }} request */
  ask({ scene }) {
    this.stop();
    if (scene.points.x.length <= MOST_POINTS_ANSWERED_AT_ONCE) this.#answerPanels(scene);
    else this.#timer = setTimeout(() => this.#answerPanels(scene), PAUSE_MS);
  }

  /** @param {Scene} scene */
  #answerPanels(scene) {
    const answers = scene.panels.map((spec) => this.#answer(scene, spec));
    for (const [panel, answer] of answers.entries()) this.onUpdate({ panel, ...answer }, scene);
    const measureErrors = () => {
      for (const [panel, answer] of answers.entries()) {
        if (!answer.picture || answer.picture.heldOutError !== undefined) continue;
        answer.picture.heldOutError = this.#workFor(scene).problem.heldOutError(answer.picture.kept);
        this.onUpdate({ panel, ...answer }, scene);
      }
    };
    this.#timer = setTimeout(measureErrors, REST_MS);
  }

  stop() {
    clearTimeout(this.#timer);
  }

  /**
   * @param {Scene} scene
   * @param {PanelSpec} spec
   */
  async recording(scene, spec) {
    let steps = this.#stored.steps[this.#storedPosition(scene, spec)];
    if (!steps) {
      const { problem } = this.#workFor(scene);
      if (problem.rows.length > MOST_POINTS) throw new Refusal(TOO_MANY);
      steps = Object.hasOwn(METHODS, spec.method) ? problem.steps(spec) : [];
    }
    if (!steps.length) throw new Refusal("There are no steps to play for these points.");
    return { steps: steps.map((step) => Object.assign({ ground: groundInView }, step)) };
  }

  /**
   * The scene file, which is all that this page writes as text. The format allows leaving out the checksum.
   * @param {"scene"} _kind
   * @param {object} scene
   */
  async written(_kind, scene) {
    return JSON.stringify({ format: "wnn-scene", version: this.#stored.version, ...scene, file: undefined });
  }

  /**
   * @param {Scene} scene
   * @param {PanelSpec} spec
   * @returns {number} -1 if the app did not answer this
   */
  #storedPosition(scene, spec) {
    const original = this.#stored.scene;
    const asked = questionOf(scene, spec);
    return original.panels.findIndex((panel) => sameQuestion(questionOf(original, panel), asked));
  }

  /** @param {Scene} scene */
  #workFor(scene) {
    if (!this.#latest || !sameProblem(scene, this.#latest.scene)) {
      const problem = new Problem(scene, scene.source ? this.#stored.fresh : null);
      this.#latest = { scene, problem, answers: new WeakMap() };
    }
    return this.#latest;
  }

  /**
   * @param {Scene} scene
   * @param {PanelSpec} spec
   */
  #answer(scene, spec) {
    if (showsMap(scene)) return this.#stored.answers[this.#storedPosition(scene, spec)] ?? NOT_STORED;
    const { problem, answers } = this.#workFor(scene);
    let answer = answers.get(spec);
    if (!answer) {
      const stored = this.#stored.answers[this.#storedPosition(scene, spec)];
      const isUsable = stored?.picture || (stored && !worksHere(spec));
      answer = isUsable ? stored : this.#computed(problem, spec, scene.panels);
      answers.set(spec, answer);
    }
    return answer;
  }

  /**
   * @param {Problem} problem
   * @param {PanelSpec} spec
   * @param {PanelSpec[]} panels
   * @returns {Answer}
   */
  #computed(problem, spec, panels) {
    if (problem.rows.length === 0) return { state: "empty" };
    if (!worksHere(spec)) {
      const rule = this.#stored.catalogue.methods[spec.method]?.rule ?? "wnn";
      const unused = SUBSTITUTES[rule].find((name) => panels.every(({ method }) => method !== name));
      return { state: "needs-app", substitute: unused ?? SUBSTITUTES[rule][0] };
    }
    if (problem.rows.length > MOST_POINTS) return { state: "too-large", limit: MOST_POINTS, message: TOO_MANY };
    try {
      return problem.answer(spec);
    } catch (error) {
      return { state: "failed", message: /** @type {Error} */ (error).message };
    }
  }
}
