// @ts-check
// The three rules. A kept point's score at a spot is its distance over its weight, and the lowest score wins.
// NN is the case in which all the weights are 1. Under BC a weight is a radius, so a score below 1 is inside the ball.

import { distance } from "./metrics.js";
import { asClose, closer } from "./ties.js";

/** @import { Sample } from "./sample.js" */
/** @import { Classifier, Rule } from "./types.js" */

/**
 * Whether a point is strictly right, given the scores of its best kept friend and enemy. A tie counts as wrong.
 * @param {Rule} rule
 * @param {number} friend
 * @param {number} enemy
 */
function isRight(rule, friend, enemy) {
  if (rule === "bc" && (!closer(friend, 1) || closer(enemy, 1))) return false;
  return closer(friend, enemy);
}

/**
 * The rows that the kept points get wrong, and for each row the kept friend that scores best there, or -1.
 * @param {Sample} sample
 * @param {Rule} rule
 * @param {{ kept: number[], weights: number[], classes: number[] }} selection
 */
export function verdict(sample, rule, { kept, weights, classes }) {
  // Of tied friends the earliest row serves. Going from the last row to the first, that is the last tie to be met.
  // Taking one class at a time changes no answer, and is quicker: the processor then guesses the branch below.
  const order = Array.from(kept.keys()).toSorted((a, b) => classes[a] - classes[b] || kept[b] - kept[a]);
  const wrong = [];
  const servedBy = Array.from({ length: sample.rowCount }, () => -1);
  for (let point = 0; point < sample.size; point++) {
    let friend = Infinity;
    let enemy = Infinity;
    let server = -1;
    for (const place of order) {
      const score = sample.distance(point, kept[place]) / weights[place];
      if (classes[place] !== sample.classes[point]) {
        if (score < enemy) enemy = score;
      } else if (asClose(score, friend)) {
        if (score < friend) friend = score;
        server = kept[place];
      }
    }
    const row = sample.rows[point];
    if (friend < Infinity) servedBy[row] = sample.rows[server];
    if (!isRight(rule, friend, enemy)) wrong.push(row);
  }
  return { wrong, servedBy };
}

/**
 * Which of the kept points decides a spot, as a place in their lists. A tie goes to the earliest row.
 * @param {Classifier} kept
 * @param {string} metric
 * @param {number} x
 * @param {number} y
 */
export function winnerAt(kept, metric, x, y) {
  /** @param {number} place */
  const scoreOf = (place) => distance(metric, x - kept.x[place], y - kept.y[place]) / kept.weights[place];
  let least = Infinity;
  for (let place = 0; place < kept.weights.length; place++) least = Math.min(least, scoreOf(place));
  let winner = -1;
  for (let place = 0; place < kept.weights.length; place++) {
    if (asClose(scoreOf(place), least) && (winner < 0 || kept.rows[place] < kept.rows[winner])) winner = place;
  }
  return winner;
}
