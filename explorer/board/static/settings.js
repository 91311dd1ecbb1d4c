import { h, select, setOptions } from "./dom.js";
import { methodPanel } from "./edits.js";
import { showsMap } from "./words.js";

const METRICS = [
  ["euclidean", "L2: straight line"],
  ["manhattan", "L1: along the axes"],
  ["chebyshev", "L∞: largest step"],
];
const SHARES = [0, 0.1, 0.2, 0.3, 0.5].map((share) => [share, share ? `${100 * share}%` : "None"]);
const SPARE_METHODS = ["rss", "bc-greedy", "wnn-greedy", "nn-ip", "mss"];
const SPARE_ON_MAP = ["wnn-greedy", "rss", "fcnn", "mss", "cnn"];

export const panelChoices = (board) =>
  board.panels.map((panel) => [panel.position, `${panel.position + 1}. ${panel.method.title}`]);

export class Settings {
  constructor(board) {
    this.board = board;
    this.inputs = {
      metric: select("Distance", METRICS, (metric) => this.#set({ metric })),
      time_limit: this.#number("time_limit", "Time limit", 1, 600),
      seed: this.#number("seed", "Random seed", 0, 999_999),
      max_errors: this.#number("max_errors", "Errors allowed", 0, 999_999),
    };
    this.count = select(
      "Panels",
      [1, 2, 3, 4].map((count) => [count, String(count)]),
      (count) => this.#setCount(Number(count)),
    );
    this.rival = select("Show disagreement with", [], (value) =>
      board.setDisagreement(value === "" ? null : Number(value)),
    );
    this.share = select("Hold out", SHARES, (share) => board.edit({ ...board.scene, held_out: Number(share) }));
    const row = (name, help, input) => h("label", {}, h("span", {}, name, h("small", {}, help)), input);
    this.rivalRow = row("Disagreement", "Hatch where others differ from", this.rival);
    this.element = h(
      "div",
      { class: "rows" },
      row("Distance", "How nearness is measured", this.inputs.metric),
      row("Panels", "How many to show", this.count),
      this.rivalRow,
      row("Hold out", "Points set apart to measure error", this.share),
      board.results.hasServer && [
        row("Time limit", "Seconds for solvers and plug-ins", this.inputs.time_limit),
        row("Errors allowed", "Points the search may get wrong", this.inputs.max_errors),
        row("Random seed", "For methods that choose at random", this.inputs.seed),
      ],
    );
  }

  #number(name, label, min, max) {
    const input = h("input", { type: "number", min, max, "aria-label": label });
    input.addEventListener("change", () => {
      input.value = Math.min(input.max, Math.max(min, Math.round(Number(input.value))));
      this.#set({ [name]: Number(input.value) });
    });
    return input;
  }

  #set(changes) {
    const { scene } = this.board;
    this.board.edit({ ...scene, settings: { ...scene.settings, ...changes } });
  }

  #setCount(count) {
    const { scene } = this.board;
    const known = (showsMap(scene) ? SPARE_ON_MAP : SPARE_METHODS).filter(
      (name) => name in this.board.catalogue.methods,
    );
    const spare = known.filter((name) => !scene.panels.some(({ method }) => method === name));
    this.board.edit({ ...scene, panels: [...scene.panels, ...spare.map(methodPanel)].slice(0, count) });
  }

  update() {
    const { settings, panels, held_out } = this.board.scene;
    this.rivalRow.hidden = showsMap(this.board.scene);
    if (held_out !== this.shownShare) this.share.value = this.shownShare = held_out ?? 0;
    if (settings !== this.shownSettings)
      for (const [name, input] of Object.entries(this.inputs)) input.value = settings[name];
    const limit = this.inputs.time_limit;
    limit.max = this.board.catalogue.longestTimeLimit ?? limit.max;
    if (settings.time_limit > limit.max && limit.value === String(settings.time_limit)) limit.value = limit.max;
    if (panels !== this.shownPanels) {
      this.count.value = panels.length;
      setOptions(this.rival, [["", "Off"], ...panelChoices(this.board)]);
    }
    [this.shownSettings, this.shownPanels] = [settings, panels];
  }
}
