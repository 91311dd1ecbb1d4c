// @ts-check
// Which kept points can win somewhere in a square, and which of them wins at a spot.
const SHRINK = 1 - 1e-9;

/** @typedef {{ x: number, y: number, weight: number, row: number, class: number }} Site a kept point */
/** @typedef {{ x: number, y: number, reach: number }} Square its centre, and half of its side */

/** The rivalry of kept points under one metric. Every list of sites is in the order of their rows. */
export class Rivalry {
  /** @param {string} metric */
  constructor(metric) {
    this.isRound = metric === "euclidean";
    this.isDiamond = metric === "manhattan";
  }

  /**
   * @param {Site} site
   * @param {number} x
   * @param {number} y
   */
  weightedDistance(site, x, y) {
    const across = Math.abs(x - site.x);
    const up = Math.abs(y - site.y);
    if (this.isRound) return Math.sqrt(across * across + up * up) / site.weight;
    return (this.isDiamond ? across + up : Math.max(across, up)) / site.weight;
  }

  /**
   * The site at the least weighted distance from a spot. A tie goes to the lowest row.
   * @param {Site[]} sites
   * @param {number} x
   * @param {number} y
   */
  winner(sites, x, y) {
    let best = sites[0];
    let least = this.weightedDistance(best, x, y);
    for (let at = 1; at < sites.length; at++) {
      const distance = this.weightedDistance(sites[at], x, y);
      if (distance < least * SHRINK) {
        best = sites[at];
        least = distance;
      }
    }
    return best;
  }

  /**
   * The sites that may win somewhere in a square. The winner at its centre beats the others all over it.
   * @param {Site[]} sites
   * @param {Square} square
   */
  rivalsIn(sites, square) {
    const best = this.winner(sites, square.x, square.y);
    const rivals = [];
    for (const site of sites) if (site === best || !this.beatsAllOver(best, site, square)) rivals.push(site);
    return rivals;
  }

  /**
   * Whether `best` is sure to beat `other` at every spot of a square.
   * @param {Site} best
   * @param {Site} other
   * @param {Square} square
   */
  beatsAllOver(best, other, { x, y, reach }) {
    // `best` wins where its distance is at most `ratio` times that of `other`.
    const ratio = (best.weight / other.weight) * (best.row < other.row ? 1 / SHRINK : SHRINK);
    const bestX = x - best.x;
    const bestY = y - best.y;
    const otherX = x - other.x;
    const otherY = y - other.y;
    // A squared Euclidean distance is a sum with one term for each axis.
    if (this.isRound) return leastLead(bestX, otherX, ratio, reach) + leastLead(bestY, otherY, ratio, reach) >= 0;
    if (!this.isDiamond) return leadsOnEverySide(bestX, bestY, otherX, otherY, ratio, reach);
    // Turned by 45°, the Manhattan metric is the Chebyshev metric.
    return leadsOnEverySide(bestX + bestY, bestX - bestY, otherX + otherY, otherX - otherY, ratio, 2 * reach);
  }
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
