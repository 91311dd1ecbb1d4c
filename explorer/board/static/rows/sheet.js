// @ts-check
// The sheet under the panels: one panel's kept rows by class, and then its held-out mistakes.
import { h } from "../dom.js";
import { plural, showsMap, whole } from "../words.js";
import { describeOnMap } from "./card.js";
import { keptByClass, mistakesOf } from "./deciding.js";
import { Listing } from "./listing.js";
import { RowList } from "./row_list.js";

/** @import { Panel, Picture, Workbench } from "../types.js" */

/** @param {Panel} panel */
const sizeOf = ({ answer, fitsPoints }) =>
  (fitsPoints && answer.state === "done" && answer.picture?.kept.rows.length) || Infinity;

/**
 * The panel that is shown alone, or else the reader's choice, or else the one with the smallest finished set.
 * @param {Pick<Workbench, "panels" | "enlarged">} board
 * @param {number | null} chosen
 */
export function panelToList({ panels, enlarged }, chosen) {
  const smallest = panels.reduce((best, panel) => (sizeOf(panel) < sizeOf(best) ? panel : best));
  return enlarged ?? panels[chosen ?? -1] ?? smallest;
}

/**
 * @param {Picture} picture
 * @param {boolean} canCompute whether the board has the file
 */
export function noteOnMistakes({ heldOut, mistakes }, canCompute) {
  if (!heldOut.length) {
    const advice = "choose a share under Settings, Hold out.";
    const how = canCompute ? advice : `open the file in the app, and ${advice}`;
    return `No points are held out. To see the mistakes on new points, ${how}`;
  }
  const count = mistakes?.rows.length ?? 0;
  const tested = plural(heldOut.length, "held-out point");
  if (!count) return `There is no mistake on the ${tested}.`;
  return `${whole(count)} of ${tested} ${count === 1 ? "is" : "are"} wrong. Each is followed by the kept point that misled it.`;
}

export class Sheet {
  /** @type {number | null} the position of the panel that the reader chose */
  #chosen = null;
  /** @type {Map<string, number>} */
  #lengths = new Map();
  /** @type {unknown[]} all that the lists were last made from */
  #shown = [];
  #shownChoices = "";

  /** @param {Workbench} board */
  constructor(board) {
    this.board = board;
    const actions = {
      point: (/** @type {number | null} */ row) => this.#point(row),
      press: (/** @type {number} */ row) => this.#press(row),
      lengthen: (/** @type {string} */ list, /** @type {number} */ length) => {
        this.#lengths.set(list, length);
        this.#render();
      },
    };
    this.kept = new RowList("Kept points", actions);
    this.mistakes = new RowList("Held-out mistakes", actions);
    this.choices = h("div", { class: "group", role: "group", "aria-label": "Whose kept points to list" });
    this.kept.header.append(this.choices);
    this.element = h("div", { class: "sheet", hidden: true }, this.kept.element, this.mistakes.element);
  }

  get #panel() {
    return panelToList(this.board, this.#chosen);
  }

  get #picture() {
    const panel = this.#panel;
    return showsMap(this.board.scene) && panel.fitsPoints ? panel.answer.picture : undefined;
  }

  update() {
    const { scene, theme } = this.board;
    this.element.hidden = !showsMap(scene);
    this.element.classList.toggle("waiting", this.#panel.outdated);
    this.#showChoices();
    const inputs = [scene.points, this.#panel, this.#picture, theme];
    if (inputs.every((input, at) => input === this.#shown[at])) return;
    if (inputs[0] !== this.#shown[0] || inputs[1] !== this.#shown[1]) this.#lengths.clear();
    this.#shown = inputs;
    this.#render();
  }

  #showChoices() {
    const { panels, enlarged } = this.board;
    this.choices.hidden = panels.length < 2 || Boolean(enlarged);
    const titles = JSON.stringify(panels.map(({ method }) => method.title));
    if (titles !== this.#shownChoices) {
      this.#shownChoices = titles;
      const choice = (/** @type {Panel} */ { method, position }) =>
        h("button", { type: "button", onclick: () => this.#choose(position) }, method.title);
      this.choices.replaceChildren(...panels.map(choice));
    }
    const listed = this.#panel;
    panels.forEach((panel, at) => this.choices.children[at].setAttribute("aria-pressed", String(panel === listed)));
  }

  /** @param {number} position */
  #choose(position) {
    this.#chosen = position;
    this.update();
  }

  #render() {
    const { board } = this;
    const picture = this.#picture;
    this.mistakes.element.hidden = !picture;
    if (!picture) {
      this.kept.show("This panel has no result to list.", []);
      this.mistakes.show("", []);
      return;
    }
    const { hasPictures } = board.rows;
    const listing = new Listing(board, this.#lengths);
    const kept = plural(picture.kept.rows.length, hasPictures ? "picture" : "row");
    const figure = hasPictures ? "Under each is the number of points that it decides" : "Each decides some points";
    const note = `${this.#panel.method.title} keeps ${kept}. ${figure}, itself included. Press one to see them on the map.`;
    const canCompute = board.results.hasServer && Boolean(board.scene.file);
    this.element.classList.toggle("of-pictures", hasPictures);
    this.kept.show(note, listing.kept(keptByClass(picture)));
    this.mistakes.show(noteOnMistakes(picture, canCompute), listing.mistakes(mistakesOf(board.scene, picture)));
    board.rows.want(listing.rows, () => picture === this.#picture && this.#render());
  }

  /** @param {number | null} row */
  #point(row) {
    const { board } = this;
    const panel = this.#panel;
    if (row === null) board.hover(panel, null);
    else if (this.#picture) panel.inspect(describeOnMap(panel, row), board.view.top(board.placed.y[row]));
  }

  /** @param {number} row */
  #press(row) {
    const { board } = this;
    const panel = this.#panel;
    board.pin(panel, [row]);
    panel.element.scrollIntoView({ block: "nearest" });
  }
}
