// A panel's own controls on the Explore page: its method, and playback.
import { buttonFor, whileComputable } from "./controls/control.js";
import { PLAY_STEPS } from "./controls/panel_controls.js";
import { h } from "./dom.js";
import { handPanel, methodPanel, setPanel } from "./edits.js";
import { SizeSlider } from "./controls/size_slider.js";
import { BY_HAND, HAND_METHOD, showsMap } from "./words.js";

// A method stands in the first group that it fits.
const GROUPS = [
  ["Yours", (method) => method.plugin || method === HAND_METHOD],
  ["Baselines, to set beside a method", (method) => ["random", "kmeans"].includes(method.name)],
  ["For noisy labels: some points may be wrong", (method) => !method.consistent],
  ["Exact: the fewest points, with a proof", (method) => method.exact],
  ["With weights (WNN) or balls", (method) => method.rule !== "nn"],
  ["Nearest neighbor (NN), without weights", () => true],
];

export class Picker {
  constructor(board, panel) {
    Object.assign(this, { board, panel });
    this.select = h("select", {
      "aria-label": `Method of panel ${panel.position + 1}`,
      onchange: () => this.#choose(this.select.value),
      onkeydown: () => (this.byKeyboard = true),
      onpointerdown: () => (this.byKeyboard = false),
    });
    this.play = buttonFor(PLAY_STEPS, board, panel);
    this.sizer = new SizeSlider(board, panel);
    panel.detail.before(this.sizer.element);
    panel.corner.prepend(this.play);
  }

  #choose(method) {
    const { board, panel } = this;
    const start = panel.fitsPoints ? panel.answer.picture.kept : { rows: [], weights: [] };
    board.edit(setPanel(board.scene, panel.position, method === BY_HAND ? handPanel(start) : methodPanel(method)));
    if (method === BY_HAND) board.setTool("weigh");
    // After a click the shortcuts should work again; the keyboard keeps its place.
    if (!this.byKeyboard) this.select.blur();
  }

  update() {
    const { board, panel } = this;
    if (this.listed !== board.catalogue.pluginVersion || !this.select.length) {
      this.listed = board.catalogue.pluginVersion;
      const methods = [...Object.values(board.catalogue.methods), HAND_METHOD];
      const option = ({ name, title, description }) => h("option", { value: name, title: description }, title);
      const group = (entry) =>
        h(
          "optgroup",
          { label: entry[0] },
          methods.filter((method) => GROUPS.find(([, fits]) => fits(method)) === entry).map(option),
        );
      const groups = GROUPS.toReversed().map(group);
      this.select.replaceChildren(...groups.filter((each) => each.children.length));
    }
    if (this.select.value !== panel.spec.method) this.select.value = panel.spec.method;
    const byHand = this.select.querySelector(`[value="${BY_HAND}"]`);
    byHand.hidden = byHand.disabled = showsMap(board.scene);
    this.sizer.update();
    const isChoosable = panel.element.classList.toggle("choosable", whileComputable(board));
    if (!isChoosable) this.select.remove();
    else if (!this.select.isConnected) panel.picker.append(this.select);
    this.play.hidden = !panel.method.has_steps || !panel.answer.picture || !PLAY_STEPS.isOffered(board);
  }
}
