// @ts-check
// Which kept points can win somewhere in a square, and which of them wins at a spot.
import { distance } from "./metrics.js";
import { asClose, endOfTies } from "./ties.js";

/**
 * A kept point. Its rank is its position among the kept points in the order of their rows, which lists of sites keep.
 * @typedef {{ x: number, y: number, weight: number, rank: number, class: number }} Site
 */
/** @typedef {{ x: number, y: number, reach: number }} Square its centre, and half of its side */

/**
 * The site at the least weighted distance from a spot. A tie goes to the lowest row.
 * @param {Site[]} sites
 * @param {string} metric
 * @param {number} x
 * @param {number} y
 */
export function winnerAt(sites, metric, x, y) {
  let best = sites[0];
  let least = Infinity;
  // From the last row to the first, the last tie to be met is the lowest row that ties with the least.
  for (let at = sites.length - 1; at >= 0; at--) {
    const site = sites[at];
    const weighted = distance(metric, x - site.x, y - site.y) / site.weight;
    if (asClose(weighted, least)) {
      best = site;
      if (weighted < least) least = weighted;
    }
  }
  return best;
}

/**
 * The sites that may win somewhere in a square. The winner at its centre beats the others all over it.
 * @param {Site[]} sites
 * @param {string} metric
 * @param {Square} square
 */
export function rivalsIn(sites, metric, square) {
  const best = winnerAt(sites, metric, square.x, square.y);
  return sites.filter((site) => site === best || !beatsAllOver(best, site, metric, square));
}

/**
 * Whether `best` is sure to beat `other` at every spot of a square.
 * @param {Site} best
 * @param {Site} other
 * @param {string} metric
 * @param {Square} square
 */
function beatsAllOver(best, other, metric, { x, y, reach }) {
  // `best` wins where its distance is at most `ratio` times that of `other`. The lower row wins the ties too.
  const ratio = best.rank < other.rank ? endOfTies(best.weight) / other.weight : best.weight / endOfTies(other.weight);
  const bestX = x - best.x;
  const bestY = y - best.y;
  const otherX = x - other.x;
  const otherY = y - other.y;
  if (metric === "chebyshev") return leadsOnEverySide(bestX, bestY, otherX, otherY, ratio, reach);
  // Turned by 45°, the Manhattan metric is the Chebyshev metric.
  if (metric === "manhattan")
    return leadsOnEverySide(bestX + bestY, bestX - bestY, otherX + otherY, otherX - otherY, ratio, 2 * reach);
  // A squared Euclidean distance is a sum with one term for each axis.
  return leastLead(bestX, otherX, ratio, reach) + leastLead(bestY, otherY, ratio, reach) >= 0;
}

/**
 * The least of (ratio × (other + shift))² − (best + shift)², over the shifts within `reach` of zero.
 * @param {number} best an offset from one site, along an axis
 * @param {number} other the offset from the other site
 * @param {number} ratio
 * @param {number} reach
 */
function leastLead(best, other, ratio, reach) {
  const curvature = ratio * ratio - 1;
  const slope = ratio * ratio * other - best;
  const dipsWithin = Math.abs(slope) < curvature * reach;
  const shift = dipsWithin ? -slope / curvature : slope > 0 ? -reach : reach;
  return (ratio * (other + shift)) ** 2 - (best + shift) ** 2;
}

/**
 * A Chebyshev distance is the largest of four signed offsets: x, −x, y and −y. So one site beats another all over
 * a square if each of its four stays below `ratio` times one of the other's.
 * @param {number} bestX the offset of the square's centre from the one site
 * @param {number} bestY
 * @param {number} otherX the offset of the square's centre from the other site
 * @param {number} otherY
 * @param {number} ratio
 * @param {number} reach
 */
function leadsOnEverySide(bestX, bestY, otherX, otherY, ratio, reach) {
  const belowAny = ratio * (Math.max(Math.abs(otherX), Math.abs(otherY)) - reach) - reach;
  // Offsets to the same side grow together across the square, which gives a closer bound.
  const drift = Math.abs(ratio - 1) * reach;
  return (
    bestX <= Math.max(belowAny, ratio * otherX - drift) &&
    bestY <= Math.max(belowAny, ratio * otherY - drift) &&
    -bestX <= Math.max(belowAny, -ratio * otherX - drift) &&
    -bestY <= Math.max(belowAny, -ratio * otherY - drift)
  );
}
