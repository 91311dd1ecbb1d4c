// @ts-check
// Each panel's method on all the features of the open file. It is asked for one panel at a time, after the panels.
import { Refusal, explain } from "../api.js";
import { BY_HAND, hidesFeatures } from "../words.js";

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
 * @typedef {{ question: unknown[], figures: Figures, controller: AbortController, isRunning: boolean }} Request
 */

const EDITED = { missing: "edited", message: "The points were edited, so they differ from the file's." };
const NOT_OPEN = { missing: "file not open", message: "That needs the file itself, opened in the app." };
const CHOSEN_BY_HAND = { missing: "by hand", message: "A choice by hand belongs to the picture." };
// After the connection is lost, the figures are asked for again this much later.
const RETRY_MS = 3000;

/** @param {any} panel */
const isFinished = (panel) => !panel.stale && panel.answer.state !== "working";

export class AllFeatures {
  /** @type {Map<number, Request>} by the panel's position */
  #requests = new Map();

  /** @param {any} board */
  constructor(board) {
    this.board = board;
  }

  /**
   * @param {any} panel
   * @returns {Figures}
   */
  figuresOf(panel) {
    const request = this.#requests.get(panel.position);
    return this.#obstacle(panel) ?? (request && this.#isCurrent(request, panel) ? request.figures : {});
  }

  // Drops what the scene has outdated, and asks for the next figures if their turn has come.
  follow() {
    const { panels, scene, coach } = this.board;
    const isSolving = panels.some((/** @type {any} */ panel) => panel.answer.state === "working");
    for (const [position, request] of this.#requests) {
      const panel = panels[position];
      // A search runs for its whole time limit, and would take the processor from a panel's own.
      const isInTheWay = request.isRunning && isSolving && panel?.method.anytime;
      if (!panel || isInTheWay || !this.#isCurrent(request, panel)) this.#drop(position);
    }
    if (!hidesFeatures(scene) || coach.isActive) return;
    if ([...this.#requests.values()].some((request) => request.isRunning)) return;
    if (panels.some((/** @type {any} */ panel) => panel.stale)) return;
    /** @type {any[]} */
    const due = panels.filter(
      (/** @type {any} */ panel) => isFinished(panel) && !this.#obstacle(panel) && !this.#requests.has(panel.position),
    );
    const next = due.find((panel) => !panel.method.anytime) ?? (isSolving ? null : due[0]);
    if (next) this.#ask(next);
  }

  stop() {
    for (const position of this.#requests.keys()) this.#drop(position);
  }

  /** @param {any} panel */
  #obstacle(panel) {
    const { scene, results } = this.board;
    if (!scene.file || !results.offers("all-features")) return NOT_OPEN;
    if (scene.edited) return EDITED;
    return panel.spec.method === BY_HAND ? CHOSEN_BY_HAND : null;
  }

  /** @param {any} panel */
  #questionOf({ spec }) {
    const { scene, catalogue } = this.board;
    return [scene.points, scene.file, scene.settings, scene.held_out, spec.method, spec.size, catalogue.pluginVersion];
  }

  /**
   * @param {Request} request
   * @param {any} panel
   */
  #isCurrent({ question }, panel) {
    return this.#questionOf(panel).every((part, at) => part === question[at]);
  }

  /** @param {number} position */
  #drop(position) {
    this.#requests.get(position)?.controller.abort();
    this.#requests.delete(position);
  }

  /** @param {any} panel */
  async #ask(panel) {
    const { board } = this;
    const controller = new AbortController();
    /** @type {Request} */
    const request = { question: this.#questionOf(panel), figures: {}, controller, isRunning: true };
    this.#requests.set(panel.position, request);
    try {
      for await (const figures of await board.results.allFeatures(board.scene, panel.spec, controller.signal)) {
        Object.assign(request.figures, figures);
        board.schedule();
      }
    } catch (error) {
      if (controller.signal.aborted) return;
      Object.assign(request.figures, { missing: "no answer", message: explain(error) });
      if (!(error instanceof Refusal)) setTimeout(() => this.#retry(request), RETRY_MS);
    }
    request.isRunning = false;
    board.schedule();
  }

  /** @param {Request} request */
  #retry(request) {
    if (request.controller.signal.aborted) return;
    request.question = [];
    this.board.schedule();
  }
}
