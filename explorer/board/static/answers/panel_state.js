// @ts-check
// A panel's latest answer, and whether it still holds. Panel adds the elements and the painting.
import { questionOf, samePoints, sameQuestion } from "./question.js";

/** @import { Answer, Board, Extension, Scene } from "../types.js" */
/** @import { Question } from "./question.js" */

/** @type {Answer} */
const STARTING = { state: "working", stage: "starting" };

/**
 * A sentence on why the method stopped before it was done, or nothing if it did not.
 * @param {Answer} answer
 */
export function whyStopped({ gaveWay, cutShort }) {
  if (gaveWay) return "Stopped early for other visitors, with the best set found.";
  return cutShort ? "Time ran out, so more time may give a better set." : "";
}

export class PanelState {
  answer = STARTING;
  /** @type {Question | null} the question that the answer's picture belongs to */
  answered = null;
  // Whether nothing has come back for the latest request.
  stale = true;
  /** @type {Extension | null} */
  #extension = null;

  /**
   * @param {Board} board
   * @param {number} position
   */
  constructor(board, position) {
    this.board = board;
    this.position = position;
  }

  get spec() {
    return this.board.scene.panels[this.position];
  }

  get method() {
    return this.board.methodNamed(this.spec.method);
  }

  /** @param {Scene} scene */
  #questionIn(scene) {
    return questionOf(scene, scene.panels[this.position] ?? this.spec, this.board.catalogue);
  }

  // An exercise asks about what it shows, which may be a solution and not the scene's own panel.
  get question() {
    return this.#questionIn(this.board.asked ?? this.board.scene);
  }

  // Whether the picture answers the question. Only then may it be exported, or its proof be shown.
  get current() {
    return Boolean(this.answer.picture) && sameQuestion(this.answered, this.question);
  }

  // Whether the picture's row numbers hold. That is enough to mark and inspect points while the next one comes.
  get fitsPoints() {
    if (!this.answer.picture || !this.answered) return false;
    return samePoints(this.answered.scene.points, this.board.scene.points);
  }

  // Its numbers belong to an earlier question.
  get outdated() {
    return this.stale || (this.answer.state === "working" && !this.current);
  }

  // The presses of "Keep going" count for as long as the question stays the same.
  get extension() {
    return this.#extension && sameQuestion(this.#extension.question, this.question) ? this.#extension : null;
  }

  get bound() {
    const { lowerBound, picture } = this.answer;
    const latest = this.current ? (lowerBound ?? picture?.lowerBound) : null;
    return Math.max(latest ?? 0, this.extension?.bound ?? 0);
  }

  get proven() {
    const { state, picture } = this.answer;
    return state === "done" && this.current && this.bound > 0 && this.bound === picture?.kept.rows.length;
  }

  keepGoing() {
    this.#extension = { question: this.question, bound: this.bound, count: (this.extension?.count ?? 0) + 1 };
    this.board.ask();
  }

  /**
   * The last picture stays while the next is worked on.
   * @param {Answer} update
   * @param {Scene} [scene] the one that was asked about
   * @returns {boolean} whether the picture has changed
   */
  take(update, scene) {
    const question = scene ? this.#questionIn(scene) : null;
    if (update.picture || update.state !== "working") {
      this.answer = { ...update };
      this.answered = question;
      return true;
    }
    // A bound for the new question says nothing of the old picture, which Undo could make current again.
    const isOfPicture = question && sameQuestion(this.answered, question);
    this.answer = { ...update, picture: this.answer.picture, lowerBound: isOfPicture ? update.lowerBound : null };
    return false;
  }

  forget() {
    this.take({ state: "empty" });
    this.answer = { ...STARTING };
  }
}
