// @ts-check
// No rule can give one location two classes. So the rows at a location vote, and the losers are set aside.

/** @import { Points } from "./types.js" */

/**
 * The rows whose class is not their location's most common one, ascending. A tie goes to the earliest row.
 * @param {Points} points
 */
export function outvoted({ x, y, classes }) {
  const locations = Array.from(x, (_, row) => `${x[row]},${y[row]}`);
  /** @type {Map<string, number[]>} */
  const voters = new Map();
  locations.forEach((location, row) => {
    const rows = voters.get(location);
    if (rows) rows.push(row);
    else voters.set(location, [row]);
  });

  const losers = [];
  for (const rows of voters.values()) {
    if (rows.length === 1) continue;
    const winner = mostCommon(rows.map((row) => classes[row]));
    for (const row of rows) if (classes[row] !== winner) losers.push(row);
  }
  return losers.toSorted((a, b) => a - b);
}

/** @param {number[]} ballots */
function mostCommon(ballots) {
  const votes = new Map();
  for (const ballot of ballots) votes.set(ballot, (votes.get(ballot) ?? 0) + 1);
  return ballots.reduce((leader, ballot) => (votes.get(ballot) > votes.get(leader) ? ballot : leader));
}
