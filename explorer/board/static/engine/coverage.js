// @ts-check
// Bookkeeping for the methods in which every point needs a kept point in its own ball.

/** @import { Sample } from "./sample.js" */

export class Coverage {
  #sample;
  #covered;

  /** @param {Sample} sample */
  constructor(sample) {
    this.#sample = sample;
    this.#covered = new Uint8Array(sample.size);
  }

  /** @param {number} point */
  isCovered(point) {
    return this.#covered[point] === 1;
  }

  /**
   * Give `candidate` to every ball that holds it and has no kept point yet. Returns the centres of those balls.
   * @param {number} candidate
   */
  coverWith(candidate) {
    const served = [];
    for (const centre of this.#sample.friendsOf(candidate)) {
      if (this.isCovered(centre) || !this.#sample.ballHolds(centre, candidate)) continue;
      this.#covered[centre] = 1;
      served.push(centre);
    }
    return served;
  }
}
