// @ts-check
// A board with sliders for weights. Streamlit's own sliders say nothing until they are let go.
import { Board } from "../board.js";
import { h } from "../dom.js";
import { setPanel } from "../edits.js";

/** @import { Scene } from "../types.js" */

const RANGE = { type: "range", min: 0.2, max: 3, step: 0.05 };

export class WeightSliderBoard extends Board {
  /**
   * @param {{ parentElement: HTMLElement, data: { scene: Scene, sliders: string[] } }} component
   * @param {object} results
   */
  constructor(component, results) {
    super(component, results);
    const { scene, sliders } = component.data;
    const rows = sliders.map((label, position) => {
      const value = scene.panels[0].weights[position];
      const input = h("input", { ...RANGE, value, "aria-label": label });
      const shown = h("output", {}, value.toFixed(2));
      input.addEventListener("input", () => {
        shown.textContent = Number(input.value).toFixed(2);
        const now = /** @type {Scene} */ (/** @type {unknown} */ (this.scene));
        const [panel] = now.panels;
        this.edit(setPanel(now, 0, { ...panel, weights: panel.weights.with(position, Number(input.value)) }));
      });
      return h("label", {}, label, input, shown);
    });
    if (rows.length) this.element.append(h("div", { class: "weight-sliders" }, rows));
  }

  /**
   * The page hears of every change at once, for its caption.
   * @param {Scene} scene
   */
  edit(scene) {
    super.edit(scene);
    const [{ kept, weights }] = scene.panels;
    this.report({ points: scene.points, kept, weights });
  }
}
