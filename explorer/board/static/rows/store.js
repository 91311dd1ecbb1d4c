// @ts-check
// What the rows of a file hold: their own cells, or their pictures. Each is fetched once, in a batch with others.
import { sameRows } from "../answers/question.js";
import { Refusal } from "../api.js";
import { canvasOf, decodePixels, hasBlankGround } from "./pixels.js";

/** @import { Board, Records, Scene } from "../types.js" */

/** @typedef {NonNullable<Records["rows"][number]>} RowRecord */

const MOST_ROWS_IN_BATCH = 500;
const RETRY_MS = 3000;

/** What is known of one scene's rows. A record of null means that nobody can tell. */
class Known {
  /** @type {string[]} */
  columns = [];
  /** @type {number[] | null} */
  imageShape = null;
  /** @type {boolean | undefined} It is settled by the first pictures, so that all are drawn alike. */
  isInk;
  /** @type {Map<number, RowRecord | null>} */
  records = new Map();
  /** @type {Map<number, HTMLCanvasElement>} */
  pictures = new Map();
  /** @type {Set<number>} */
  wanted = new Set();
  /** @type {{ rows: number[], onArrival: () => void }[]} */
  waiting = [];
  isFetching = false;

  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
  }

  /**
   * @param {number[]} rows
   * @param {Records | null} batch null if the server refused
   */
  take(rows, batch) {
    rows.forEach((row, at) => {
      this.records.set(row, batch?.rows[at] ?? null);
      this.wanted.delete(row);
    });
    if (!batch?.rows.some(Boolean)) return;
    this.columns = batch.columns;
    this.imageShape = batch.imageShape;
    if (!batch.imageShape) return;
    const pictures = batch.rows.flatMap((record) => record?.pixels ?? []);
    this.isInk ??= hasBlankGround(pictures.map(decodePixels), batch.imageShape);
  }

  /** @param {number[]} rows */
  hasAll(rows) {
    return rows.every((row) => this.records.has(row));
  }
}

export class RowStore {
  // It rises whenever rows arrive.
  version = 0;
  /** @type {Known | null} */
  #latest = null;

  /** @param {Board} board */
  constructor(board) {
    this.board = board;
  }

  get #known() {
    const { scene } = this.board;
    if (!this.#latest || !sameRows(this.#latest.scene, scene)) this.#latest = new Known(scene);
    this.#latest.scene = scene;
    return this.#latest;
  }

  get hasPictures() {
    return Boolean(this.board.scene.all_features?.image_shape ?? this.#known.imageShape);
  }

  get columns() {
    return this.#known.columns;
  }

  /**
   * Undefined until it has come, and null if it never will. This asks for nothing.
   * @param {number} row
   */
  recordOf(row) {
    return this.#known.records.get(row);
  }

  /**
   * The picture at its own size. One that has not come is asked for, and the panels are painted again when it does.
   * @param {number} row
   */
  pictureOf(row) {
    const { records, pictures, imageShape, isInk } = this.#known;
    if (!records.has(row)) this.want([row]);
    const pixels = records.get(row)?.pixels;
    if (!pixels || !imageShape) return null;
    if (!pictures.has(row)) pictures.set(row, canvasOf(decodePixels(pixels), imageShape, Boolean(isInk)));
    return pictures.get(row) ?? null;
  }

  /** @param {number} row */
  urlOf(row) {
    return this.pictureOf(row)?.toDataURL() ?? null;
  }

  /**
   * @param {number[]} rows
   * @param {() => void} [onArrival] called once if any were missing, unless the board has other points by then
   */
  want(rows, onArrival) {
    const known = this.#known;
    if (known.hasAll(rows)) return;
    for (const row of rows) if (!known.records.has(row)) known.wanted.add(row);
    if (onArrival) known.waiting.push({ rows, onArrival });
    if (!known.isFetching) this.#fetchWanted(known);
  }

  /** @param {Known} known */
  async #fetchWanted(known) {
    known.isFetching = true;
    // Whatever else this frame asks for joins the batch.
    await Promise.resolve();
    while (known.wanted.size && known === this.#known && !this.board.closing.signal.aborted) {
      const rows = [...known.wanted].slice(0, MOST_ROWS_IN_BATCH);
      try {
        known.take(rows, await this.board.results.rows(known.scene, rows));
      } catch (error) {
        if (error instanceof Refusal) known.take(rows, null);
        else await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
      if (known === this.#known) this.#announce(known);
    }
    known.isFetching = false;
  }

  /** @param {Known} known */
  #announce(known) {
    this.version += 1;
    const served = known.waiting.filter(({ rows }) => known.hasAll(rows));
    known.waiting = known.waiting.filter(({ rows }) => !known.hasAll(rows));
    for (const { onArrival } of served) onArrival();
    if (known.imageShape) for (const panel of this.board.panels) panel.invalidate("kept", "marks");
  }
}
