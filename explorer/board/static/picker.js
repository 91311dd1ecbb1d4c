// A panel's own controls on the Explore page: its method, and playback.
import { button, h } from "./dom.js";
import { handPanel, methodPanel, setPanel } from "./edits.js";
import { BY_HAND, HAND_METHOD } from "./words.js";

const GROUPS = { nn: "Nearest neighbour (NN)", bc: "Ball cover (BC)", wnn: "Weighted nearest neighbour (WNN)" };

export class Picker {
  constructor(board, panel) {
    Object.assign(this, { board, panel });
    this.select = h("select", {
      "aria-label": `Method of panel ${panel.position + 1}`,
      onchange: () => this.#choose(this.select.value),
      onkeydown: () => (this.byKeyboard = true),
      onpointerdown: () => (this.byKeyboard = false),
    });
    this.play = button("play", "Play the steps", "Watch this method choose its points", () => board.player.open(panel));
    panel.picker.append(this.select);
    panel.corner.prepend(this.play);
  }

  #choose(method) {
    const { board, panel } = this;
    const start = panel.current ? panel.answer.picture.kept : { rows: [], weights: [] };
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
      const group = ([rule, label]) =>
        h("optgroup", { label }, methods.filter((method) => method.rule === rule).map(option));
      this.select.replaceChildren(...Object.entries(GROUPS).map(group));
    }
    if (this.select.value !== panel.spec.method) this.select.value = panel.spec.method;
    this.play.hidden = !panel.method.has_steps || !panel.answer.picture;
  }
}
