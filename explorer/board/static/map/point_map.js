// @ts-check
// Where the map of a scene on all features puts its points. It is asked for apart, so no count waits for it.
import { sameMap } from "../answers/question.js";
import { Refusal, explain } from "../api.js";
import { showsMap } from "../words.js";

/** @import { Board, Layout, Picture, Placed, Scene } from "../types.js" */

// After the connection is lost, the map is asked for again this much later.
const RETRY_MS = 3000;

/**
 * Fits a layout into the square from -1 to 1, at one scale. So the view is known before the map has come.
 * @param {Layout} layout
 */
function inUnitSquare({ x, y }) {
  const [across, up] = [x, y].map((values) => {
    const low = values.reduce((least, value) => Math.min(least, value));
    const high = values.reduce((most, value) => Math.max(most, value));
    return { middle: (low + high) / 2, reach: (high - low) / 2 };
  });
  const reach = Math.max(across.reach, up.reach) || 1;
  return {
    x: x.map((value) => (value - across.middle) / reach),
    y: y.map((value) => (value - up.middle) / reach),
  };
}

/**
 * Until the map has come, every point is nowhere: it is neither painted nor hit.
 * @param {number[]} classes
 * @returns {Placed}
 */
function unplaced(classes) {
  const nowhere = new Float64Array(classes.length).fill(NaN);
  return { x: nowhere, y: nowhere, classes };
}

export class PointMap {
  placed = unplaced([]);
  isShown = false;
  /** @type {Int32Array | null} the rows that were laid out, if not all were */
  sample = null;
  #trouble = "";
  /** @type {{ scene: Scene, controller: AbortController } | null} */
  #request = null;
  /** @type {WeakMap<Picture, Picture>} */
  #pictures = new WeakMap();

  /** @param {Pick<Board, "results" | "mapChanged">} board */
  constructor(board) {
    this.board = board;
  }

  // What a panel says in place of the map.
  get notice() {
    if (!this.#request || this.isShown) return "";
    return this.#trouble || "Laying out the map…";
  }

  /**
   * Drops the map if the scene has outdated it, and asks for the scene's own.
   * @param {Scene} scene
   */
  follow(scene) {
    if (this.#request && sameMap(this.#request.scene, scene)) return;
    this.stop();
    this.isShown = false;
    this.sample = null;
    this.#trouble = "";
    if (!showsMap(scene)) return;
    this.#place(unplaced(scene.points.classes));
    this.#request = { scene, controller: new AbortController() };
    this.#ask(scene, this.#request.controller.signal);
  }

  stop() {
    this.#request?.controller.abort();
    this.#request = null;
  }

  /**
   * A picture with its kept points at their places on the map.
   * @param {Picture} picture
   */
  withPlaces(picture) {
    let moved = this.#pictures.get(picture);
    if (!moved) {
      const { rows } = picture.kept;
      const [x, y] = [this.placed.x, this.placed.y].map((values) => Float64Array.from(rows, (row) => values[row]));
      moved = { ...picture, kept: { ...picture.kept, x, y } };
      this.#pictures.set(picture, moved);
    }
    return moved;
  }

  /** @param {Placed} placed */
  #place(placed) {
    this.placed = placed;
    this.#pictures = new WeakMap();
  }

  /**
   * @param {Scene} scene
   * @param {AbortSignal} signal
   */
  async #ask(scene, signal) {
    try {
      const layout = await this.board.results.map(scene, signal);
      if (signal.aborted) return;
      this.#place({ ...inUnitSquare(layout), classes: scene.points.classes });
      this.sample = layout.sample;
      this.isShown = true;
    } catch (error) {
      if (signal.aborted) return;
      this.#trouble = explain(error);
      if (!(error instanceof Refusal)) setTimeout(() => signal.aborted || this.#ask(scene, signal), RETRY_MS);
    }
    this.board.mapChanged();
  }
}
