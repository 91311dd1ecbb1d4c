// Maps the plane to a panel's pixels, at one scale for both axes. A box is [x low, x high, y low, y high].
import { showsMap } from "./words.js";

// A map lies between -1 and 1, and the pictures at its edge reach a little further.
const MAP_BOX = [-1.07, 1.07, -1.07, 1.07];

export class View {
  constructor(box, width, height) {
    Object.assign(this, { box, width, height });
    this.scale = Math.min(width / (box[1] - box[0]), height / (box[3] - box[2]));
    this.centreX = (box[0] + box[1]) / 2;
    this.centreY = (box[2] + box[3]) / 2;
  }

  left(x) {
    return this.width / 2 + (x - this.centreX) * this.scale;
  }

  top(y) {
    return this.height / 2 - (y - this.centreY) * this.scale;
  }

  at(left, top) {
    return [this.centreX + (left - this.width / 2) / this.scale, this.centreY - (top - this.height / 2) / this.scale];
  }

  // To a tenth of a pixel or finer: drawn points stay short in links and files.
  roundedAt(left, top) {
    const decimals = Math.ceil(Math.log10(this.scale)) + 1;
    return this.at(left, top).map((value) =>
      decimals >= 0 && decimals <= 100 ? Number(value.toFixed(decimals)) : value,
    );
  }

  shows(left, top, margin) {
    return left > -margin && left < this.width + margin && top > -margin && top < this.height + margin;
  }

  get visible() {
    const [[left, top], [right, bottom]] = [this.at(0, 0), this.at(this.width, this.height)];
    return [left, right, bottom, top];
  }

  // The box, widened to hold every point that shows beyond it.
  boxHolding({ x, y }) {
    const [box, visible, margin] = [[...this.box], this.visible, 8 / this.scale];
    [x, y].forEach((values, axis) => {
      const [low, high] = [2 * axis, 2 * axis + 1];
      for (let row = 0; row < values.length; row++) {
        const beyond = values[row] < this.box[low] || values[row] > this.box[high];
        if (!beyond || !this.shows(this.left(x[row]), this.top(y[row]), 0)) continue;
        box[low] = Math.min(box[low], Math.max(visible[low], values[row] - margin));
        box[high] = Math.max(box[high], Math.min(visible[high], values[row] + margin));
      }
    });
    return box;
  }

  panned(right, down) {
    return this.box.map((value, side) => value + (side < 2 ? -right : down) / this.scale);
  }

  zoomed(factor, left, top) {
    const fixed = this.at(left, top);
    const box = this.box.map((value, side) => fixed[side >> 1] + (value - fixed[side >> 1]) / factor);
    const [span, size] = [Math.max(box[1] - box[0], box[3] - box[2]), Math.max(...box.map(Math.abs))];
    return span > size * 1e-11 && span > 1e-100 && size < 1e100 ? box : this.box;
  }

  // The nearest of some points within `reach` pixels, or -1.
  pick({ x, y }, left, top, reach) {
    let [found, best] = [-1, reach * reach];
    for (let row = 0; row < x.length; row++) {
      const gap = (this.left(x[row]) - left) ** 2 + (this.top(y[row]) - top) ** 2;
      if (gap <= best) [found, best] = [row, gap];
    }
    return found;
  }
}

export function boxAround({ x, y }) {
  if (x.length === 0) return [-1, 1, -1, 1];
  const ranges = [x, y].map((values) => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ]);
  const span = Math.max(...ranges.map(([low, high]) => high - low));
  const margin = span > 0 ? span * (x.length < 12 ? 0.3 : 0.06) : Math.max(1, Math.abs(x[0]), Math.abs(y[0]));
  return ranges.flatMap(([low, high]) => [low - margin, high + margin]);
}

export const wholeBox = (scene) => (showsMap(scene) ? MAP_BOX : boxAround(scene.points));

export const boxOf = (scene) => scene.view ?? wholeBox(scene);

export const contains = (outer, inner) =>
  outer.every((value, side) => (side % 2 ? value >= inner[side] : value <= inner[side]));

// The ground that regions must fill. It is snapped, so that visitors ask the same question.
export function windowAround(box) {
  const step = 2 ** Math.ceil(Math.log2(Math.max(box[1] - box[0], box[3] - box[2])));
  const centre = [0, 2].map((side) => Math.round((box[side] + box[side + 1]) / 2 / step) * step);
  return centre.flatMap((middle) => [middle - 8 * step, middle + 8 * step]);
}
