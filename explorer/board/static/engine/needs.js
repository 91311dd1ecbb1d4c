// @ts-check
// Bookkeeping for the methods in which every point needs a kept point in its own ball.

/** @import { Sample } from "./sample.js" */

export class Needs {
  #sample;
  #met;

  /** @param {Sample} sample */
  constructor(sample) {
    this.#sample = sample;
    this.#met = new Uint8Array(sample.size);
  }

  /** @param {number} point */
  isMet(point) {
    return this.#met[point] === 1;
  }

  /**
   * Give `candidate` to every ball that holds it and has no kept point yet. Returns the centres of those balls.
   * @param {number} candidate
   */
  meetWith(candidate) {
    const served = [];
    for (const centre of this.#sample.friendsOf(candidate)) {
      if (this.isMet(centre) || !this.#sample.ballHolds(centre, candidate)) continue;
      this.#met[centre] = 1;
      served.push(centre);
    }
    return served;
  }
}
