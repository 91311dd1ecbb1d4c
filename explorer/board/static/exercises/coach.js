// @ts-check
// Runs the exercise of a workbench's scene: it shows the prompt and the mark, and chooses the tool.
import { sameExercise } from "../answers/question.js";
import { Refusal, explain } from "../api.js";
import { h } from "../dom.js";
import { KeepFewPoints } from "./keep_few_points.js";
import { PickNextPoint } from "./pick_next_point.js";

/** @import { Clues, Mark, Panel, Position, Scene, Workbench } from "../types.js" */

const PRACTICE = "This is for practice and not for exams, since the solution is in the file.";
const RETRY_MS = 1500;
/** @type {Mark} */
const DRAGGING = { state: "checking", heading: "Let go to have this marked.", text: "Wrong points have red rings." };

/**
 * @param {string} name
 * @param {() => unknown} onclick
 */
const action = (name, onclick) => h("button", { type: "button", onclick }, name);

/**
 * Text that has not changed is left alone, so that a screen reader does not repeat it.
 * @param {HTMLElement} element
 * @param {string} text
 */
function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export class Coach {
  /** @type {KeepFewPoints | PickNextPoint | null} null without an exercise, and until its clues have come */
  task = null;
  /** @type {{ scene: Scene, clues?: Clues, trouble?: string } | null} */
  #request = null;
  #showsSolution = false;

  /** @param {Workbench} board */
  constructor(board) {
    this.board = board;
    this.prompt = h("p", { class: "prompt", tabindex: 0, dir: "auto", hidden: true });
    this.heading = h("strong");
    this.text = h("span");
    this.mark = h("p", { class: "mark", role: "status" }, this.heading, " ", this.text);
    this.help = h("p", { class: "help" });
    this.keys = h("p", { class: "help keys" });
    this.restart = action("Start again", () => this.#restart());
    this.solution = action("Show a solution", () => this.#toggleSolution());
    this.leave = action("Leave the exercise", () => this.#leave());
    this.leave.title = "Keep these points, and get all the tools back";
    const save = action("Save my answer", () => this.#save());
    this.element = h(
      "div",
      { class: "marking", hidden: true },
      this.mark,
      h("div", { class: "choices" }, this.restart, this.solution, save, this.leave),
      this.help,
      this.keys,
      h("small", {}, PRACTICE),
    );
  }

  get isActive() {
    return Boolean(this.board.scene?.exercise);
  }

  get tool() {
    return this.task?.tool ?? "pan";
  }

  /** Brings the task up to date with the board's scene. Any change of scene puts a shown solution away. */
  follow() {
    const { scene, panels } = this.board;
    if (scene !== this.task?.scene) this.#showsSolution = false;
    const clues = scene.exercise && this.#cluesTo(scene);
    const wasShown = Boolean(this.task);
    if (!clues) this.task = null;
    else if (scene.exercise?.kind === "next") this.task = new PickNextPoint(scene, clues);
    else this.task = new KeepFewPoints(scene, clues, this.#showsSolution);
    if (!wasShown && !scene.exercise) return;
    panels[0].caption = scene.exercise ? { name: "Exercise", detail: "", ...this.task?.caption } : {};
    panels[0].invalidate("marks");
  }

  /** The scene whose answer the panel draws, or null while no point is kept. */
  get sceneToAsk() {
    if (!this.task?.shown.kept.length) return null;
    return { ...this.board.scene, exercise: undefined, source: null, panels: [this.task.shown] };
  }

  /** @param {Scene} scene */
  #cluesTo(scene) {
    if (!this.#request || !sameExercise(this.#request.scene, scene)) void this.#fetchClues(scene);
    return this.#request?.clues;
  }

  /** @param {Scene} scene */
  async #fetchClues(scene) {
    const { board } = this;
    const request = (this.#request = { scene });
    const isWanted = () => this.#request === request && !board.closing.signal.aborted;
    try {
      Object.assign(request, { clues: await board.results.clues(scene) });
    } catch (error) {
      Object.assign(request, { trouble: explain(error) });
      if (!(error instanceof Refusal)) setTimeout(() => isWanted() && this.#fetchClues(scene), RETRY_MS);
    }
    if (isWanted()) board.ask();
  }

  /** The points that a press can hit: those that are not set aside. */
  get targets() {
    const { points } = this.board.scene;
    const radii = this.task && this.#request?.clues?.radii;
    return radii ? { x: Array.from(radii, (radius, row) => (radius ? points.x[row] : NaN)), y: points.y } : points;
  }

  /** @param {Position} position */
  rowAt({ left, top, reach }) {
    return this.board.view.pick(this.targets, left, top, reach);
  }

  /**
   * @param {Panel} panel
   * @param {Position | null} position
   */
  hover(panel, position) {
    const row = position ? this.rowAt(position) : -1;
    panel.inspect(row < 0 ? null : this.task?.describe(panel, row), position?.top);
  }

  #restart() {
    if (this.task) this.board.edit(this.task.restarted);
  }

  #toggleSolution() {
    this.#showsSolution = !this.#showsSolution;
    this.board.panels[0].forget();
    this.board.show(this.board.scene);
  }

  hideSolution() {
    if (this.#showsSolution) this.#toggleSolution();
  }

  #leave() {
    const { exercise: _, ...scene } = this.board.viewedScene;
    this.board.load({ ...scene, panels: [this.task?.panelOnLeaving ?? scene.panels[0]] });
  }

  async #save() {
    try {
      await this.board.exportMenu.saveScene();
    } catch (error) {
      this.board.warn(explain(error));
    }
  }

  /** @returns {Mark} */
  get #currentMark() {
    const { panels, scene, gestureStart } = this.board;
    const [{ stale, answer }] = panels;
    const trouble = this.task ? !stale && answer.message : this.#request?.trouble;
    if (trouble) return { state: "failed", heading: "This cannot be marked.", text: trouble };
    if (!this.task) return { state: "checking", heading: "Getting ready…", text: "" };
    if (gestureStart && gestureStart !== scene) return DRAGGING;
    return this.task.mark(stale || answer.state !== "done" ? null : answer.picture);
  }

  update() {
    const { board, task } = this;
    const { exercise } = board.scene;
    this.prompt.hidden = this.element.hidden = !exercise;
    if (!exercise) return board.element.removeAttribute("data-exercise");
    board.element.dataset.exercise = exercise.kind;
    const { state, heading, text } = this.#currentMark;
    this.mark.dataset.state = state;
    write(this.prompt, exercise.prompt);
    write(this.heading, heading);
    write(this.text, text);
    write(this.help, task?.help ?? "");
    write(this.keys, task ? `With the keyboard: Tab goes to the plot. ${task.keys}` : "");
    write(this.solution, this.#showsSolution ? "Back to my answer" : "Show a solution");
    this.solution.hidden = exercise.kind !== "keep";
    this.solution.toggleAttribute("disabled", !task);
    this.restart.toggleAttribute("disabled", !task?.isBegun);
    // Only Explore, which says where its points come from, has something to go on with.
    this.leave.hidden = !board.component.data.origin;
  }
}
