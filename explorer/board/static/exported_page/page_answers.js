// @ts-check
// An exported page's source of answers, in place of the server: what the app stored, or else the engine.
import { Refusal } from "../api.js";
import { METHODS, MOST_POINTS } from "../engine/condense.js";
import { Question, groundInView } from "./page_pictures.js";
import { BY_HAND, whole } from "../words.js";

/** @import { Points } from "../types.js" */

/**
 * What explorer/handout.py puts into the page.
 * @typedef {object} Stored
 * @property {any} scene
 * @property {number} version of the scene's format
 * @property {string} memory the name under which the browser keeps work in this page
 * @property {{ methods: Record<string, any>, glossary: Record<string, string> }} catalogue
 * @property {any[]} answers one for each of the scene's panels
 * @property {(any[] | null)[]} steps one list for each panel
 * @property {Points | null} fresh further points of the scene's example
 * @property {object | null} clues to the scene's exercise
 */

const ONLY_IN_THE_APP = new Set([
  "search",
  "compare",
  "solvers",
  "link",
  "page",
  "points",
  "snippet",
  "kept",
  "model",
  "all-features",
  "exercise",
]);
/** @type {Record<string, string[]>} for each rule, the methods that work here */
const SUBSTITUTES = { nn: ["rss", "mss", "cnn"], bc: ["bc-greedy"], wnn: ["wnn-greedy"] };
const TOO_MANY = `This page computes for up to ${whole(MOST_POINTS)} points. For more, use the app.`;
// Beyond this many points an answer takes several frames, so the edit is painted first.
const MOST_POINTS_ANSWERED_AT_ONCE = 600;
const PAUSE_MS = 30;
// The held-out errors are measured once the points have been still for this long.
const REST_MS = 200;

/**
 * @param {ArrayLike<number>} first
 * @param {ArrayLike<number>} second
 */
const sameNumbers = (first, second) =>
  first.length === second.length && Array.prototype.every.call(first, (value, at) => value === second[at]);

/**
 * Points are compared by content, because undo and reloads bring copies.
 * @param {any} first
 * @param {any} second
 */
const sameQuestion = (first, second) =>
  ["x", "y", "classes"].every((name) => sameNumbers(first.points[name], second.points[name])) &&
  sameNumbers(first.points.reserved ?? [], second.points.reserved ?? []) &&
  first.settings.metric === second.settings.metric &&
  first.held_out === second.held_out &&
  Boolean(first.source) === Boolean(second.source);

/**
 * @param {any} first
 * @param {any} second
 */
const samePanel = (first, second) =>
  first.method === second.method &&
  (first.method !== BY_HAND ||
    (first.rule === second.rule && sameNumbers(first.kept, second.kept) && sameNumbers(first.weights, second.weights)));

/** @param {{ method: string }} spec */
const worksHere = ({ method }) => method === BY_HAND || Object.hasOwn(METHODS, method);

export class PageAnswers {
  /** @type {(update: object, scene: object) => void} */
  onUpdate = () => {};
  /** @type {Stored} */
  #stored;
  /** @type {{ scene: any, question: Question, answers: WeakMap<object, object> } | null} */
  #latest = null;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @param {Stored} stored */
  constructor(stored) {
    this.#stored = stored;
    for (const { picture } of stored.answers) if (picture?.ground) picture.ground = groundInView;
  }

  /** @param {string} control */
  offers(control) {
    return !ONLY_IN_THE_APP.has(control);
  }

  async catalogue() {
    return this.#stored.catalogue;
  }

  async clues() {
    return this.#stored.clues;
  }

  /** @param {{ scene: any }} request */
  ask({ scene }) {
    this.stop();
    if (scene.points.x.length <= MOST_POINTS_ANSWERED_AT_ONCE) this.#answerPanels(scene);
    else this.#timer = setTimeout(() => this.#answerPanels(scene), PAUSE_MS);
  }

  /** @param {any} scene */
  #answerPanels(scene) {
    const answers = scene.panels.map((/** @type {any} */ spec) => this.#answer(scene, spec));
    for (const [panel, answer] of answers.entries()) this.onUpdate({ panel, ...answer }, scene);
    const measureErrors = () => {
      for (const [panel, answer] of answers.entries()) {
        if (!answer.picture || answer.picture.heldOutError !== undefined) continue;
        answer.picture.heldOutError = this.#workFor(scene).question.heldOutError(answer.picture.kept);
        this.onUpdate({ panel, ...answer }, scene);
      }
    };
    this.#timer = setTimeout(measureErrors, REST_MS);
  }

  stop() {
    clearTimeout(this.#timer);
  }

  /**
   * @param {any} scene
   * @param {any} spec
   */
  async recording(scene, spec) {
    let steps = this.#stored.steps[this.#storedPosition(scene, spec)];
    if (!steps) {
      const { question } = this.#workFor(scene);
      if (question.rows.length > MOST_POINTS) throw new Refusal(TOO_MANY);
      steps = Object.hasOwn(METHODS, spec.method) ? question.steps(spec) : [];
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
   * @param {any} scene
   * @param {any} spec
   * @returns {number} -1 if the app did not answer this
   */
  #storedPosition(scene, spec) {
    const original = this.#stored.scene;
    if (!sameQuestion(scene, original)) return -1;
    return original.panels.findIndex((/** @type {any} */ panel) => samePanel(panel, spec));
  }

  /** @param {any} scene */
  #workFor(scene) {
    if (!this.#latest || !sameQuestion(scene, this.#latest.scene)) {
      const question = new Question(scene, scene.source ? this.#stored.fresh : null);
      this.#latest = { scene, question, answers: new WeakMap() };
    }
    return this.#latest;
  }

  /**
   * @param {any} scene
   * @param {any} spec
   */
  #answer(scene, spec) {
    const { question, answers } = this.#workFor(scene);
    if (!answers.has(spec)) {
      const stored = this.#stored.answers[this.#storedPosition(scene, spec)];
      const isUsable = stored?.picture || (stored && !worksHere(spec));
      answers.set(spec, isUsable ? stored : this.#computed(question, spec, scene.panels));
    }
    return answers.get(spec);
  }

  /**
   * @param {Question} question
   * @param {any} spec
   * @param {{ method: string }[]} panels
   */
  #computed(question, spec, panels) {
    if (question.rows.length === 0) return { state: "empty" };
    if (!worksHere(spec)) {
      const rule = this.#stored.catalogue.methods[spec.method]?.rule ?? "wnn";
      const unused = SUBSTITUTES[rule].find((name) => panels.every(({ method }) => method !== name));
      return { state: "needs-app", substitute: unused ?? SUBSTITUTES[rule][0] };
    }
    if (question.rows.length > MOST_POINTS) return { state: "too-large", limit: MOST_POINTS, message: TOO_MANY };
    try {
      return question.answer(spec);
    } catch (error) {
      return { state: "failed", message: /** @type {Error} */ (error).message };
    }
  }
}
