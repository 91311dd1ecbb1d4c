// @ts-check
// Each panel's method on all the features of the open file. It is asked for one panel at a time, after the panels.
import { Refusal, explain } from "../api.js";
import { BY_HAND, hidesFeatures } from "../words.js";
import { sameQuestion } from "./question.js";

/** @import { Panel, Workbench } from "../types.js" */
/** @import { Question } from "./question.js" */

/**
 * What explorer/answers/all_features.py has sent so far.
 * @typedef {object} Figures
 * @property {{ kept: number[], weights: number[], classes: number[], rule: string }} [chosen]
 * @property {boolean} [unproven]
 * @property {number | null} [error]
 * @property {number | null} [shownError]
 * @property {string} [missing] why there are no more figures, in a word or two
 * @property {string} [message] the same as a sentence
 *
 * @typedef {{ question: Question, figures: Figures, controller: AbortController, isRunning: boolean }} Request
 */

const EDITED = { missing: "edited", message: "The points were edited, so they differ from the file's." };
const NOT_OPEN = { missing: "file not open", message: "That needs the file itself, opened in the app." };
const CHOSEN_BY_HAND = { missing: "by hand", message: "A choice by hand belongs to the picture." };
// After the connection is lost, the figures are asked for again this much later.
const RETRY_MS = 3000;

/** @param {Panel} panel */
const isFinished = (panel) => !panel.stale && panel.answer.state !== "working";

export class AllFeatures {
  /** @type {Map<number, Request>} by the panel's position */
  #requests = new Map();

  /** @param {Workbench} board */
  constructor(board) {
    this.board = board;
  }

  /**
   * @param {Panel} panel
   * @returns {Figures}
   */
  figuresOf(panel) {
    const request = this.#requests.get(panel.position);
    return this.#obstacle(panel) ?? (request && sameQuestion(request.question, panel.question) ? request.figures : {});
  }

  // Drops what the scene has outdated, and asks for the next figures if their turn has come.
  follow() {
    const { panels, scene, coach } = this.board;
    const isSolving = panels.some((panel) => panel.answer.state === "working");
    for (const [position, request] of this.#requests) {
      const panel = panels[position];
      // A search runs for its whole time limit, and would take the processor from a panel's own.
      const isInTheWay = request.isRunning && isSolving && panel?.method.anytime;
      if (!panel || isInTheWay || !sameQuestion(request.question, panel.question)) this.#drop(position);
    }
    if (!hidesFeatures(scene) || coach.isActive) return;
    if ([...this.#requests.values()].some((request) => request.isRunning)) return;
    if (panels.some((panel) => panel.stale)) return;
    const due = panels.filter(
      (panel) => isFinished(panel) && !this.#obstacle(panel) && !this.#requests.has(panel.position),
    );
    const next = due.find((panel) => !panel.method.anytime) ?? (isSolving ? null : due[0]);
    if (next) this.#ask(next);
  }

  stop() {
    for (const position of this.#requests.keys()) this.#drop(position);
  }

  /** @param {Panel} panel */
  #obstacle(panel) {
    const { scene, results } = this.board;
    if (!scene.file || !results.hasServer) return NOT_OPEN;
    if (scene.edited) return EDITED;
    return panel.spec.method === BY_HAND ? CHOSEN_BY_HAND : null;
  }

  /** @param {number} position */
  #drop(position) {
    this.#requests.get(position)?.controller.abort();
    this.#requests.delete(position);
  }

  /** @param {Panel} panel */
  async #ask(panel) {
    const { board } = this;
    const controller = new AbortController();
    /** @type {Request} */
    const request = { question: panel.question, figures: {}, controller, isRunning: true };
    this.#requests.set(panel.position, request);
    try {
      for await (const figures of await board.results.allFeatures(board.scene, panel.spec, controller.signal)) {
        Object.assign(request.figures, figures);
        board.schedule();
      }
    } catch (error) {
      if (controller.signal.aborted) return;
      Object.assign(request.figures, { missing: "no answer", message: explain(error) });
      if (!(error instanceof Refusal)) setTimeout(() => this.#retry(panel.position, request), RETRY_MS);
    }
    if (controller.signal.aborted) return;
    request.isRunning = false;
    this.follow();
    board.schedule();
  }

  /**
   * @param {number} position
   * @param {Request} request
   */
  #retry(position, request) {
    if (request.controller.signal.aborted) return;
    this.#drop(position);
    this.follow();
    this.board.schedule();
  }
}
