// One panel: its title, its line of explanation and three stacked canvases.
import { buttonFor, withSolvers } from "./controls/control.js";
import { ENLARGE } from "./controls/panel_controls.js";
import { h } from "./dom.js";
import { PanelState, whyStopped } from "./answers/panel_state.js";
import { methodPanel, setPanel } from "./edits.js";
import { mistakeMarks, paintKeptOnMap } from "./map/painting.js";
import { rowOfTileAt } from "./map/tiles.js";
import { faultMarks, paintAxes, paintGround, paintKept, paintMarks } from "./paint.js";
import { CanvasSurface } from "./surfaces.js";
import { featuresShown, proof, qualifiers, showsMap, tally, verdict, whole } from "./words.js";

export class Panel extends PanelState {
  caption = {};
  inspection = null;
  frame = null;
  #dirty = new Set();
  #tiles = [];

  constructor(board, position) {
    super(board, position);
    this.canvases = Object.fromEntries(
      ["ground", "points", "kept", "marks"].map((name) => [name, h("canvas", { class: name })]),
    );
    this.name = h("span", { class: "method" });
    this.picker = h("span", { class: "picker" }, this.name);
    this.outcome = h("span", { class: "outcome" });
    this.terms = h("div", { class: "terms" });
    this.detail = h("p", { class: "detail" });
    this.bar = h("progress", { max: 1, "aria-label": "Progress" });
    this.notice = h("div", { class: "notice", role: "status" });
    this.tip = h("div", { class: "tip", role: "tooltip", "aria-live": "polite" });
    this.plot = h("div", { class: "plot", role: "img" }, Object.values(this.canvases));
    this.corner = h("div", { class: "corner" }, buttonFor(ENLARGE, board, this));
    const help = "Search and prove for up to twice as long, from this set";
    this.more = h(
      "button",
      { type: "button", class: "more", title: help, onclick: () => this.keepGoing() },
      "Keep going",
    );
    const stage = h("div", { class: "stage" }, this.plot, this.bar, this.notice, this.more, this.tip, this.corner);
    this.element = h(
      "section",
      { class: "panel" },
      h("div", { class: "heading" }, h("div", { class: "title" }, this.picker, this.outcome, this.terms), this.detail),
      stage,
    );
  }

  get picture() {
    if (!showsMap(this.board.scene)) return this.frame?.picture ?? this.answer.picture;
    return this.fitsPoints ? this.board.map.withPlaces(this.answer.picture) : undefined;
  }

  tileAt(left, top) {
    return rowOfTileAt(this.#tiles, left, top);
  }

  keptRowAt({ left, top, reach }) {
    const [tiled, { kept }] = [this.tileAt(left, top), this.picture];
    return tiled >= 0 ? tiled : (kept.rows[this.board.view.pick(kept, left, top, reach)] ?? -1);
  }

  get title() {
    return (this.caption.name ?? this.method.title) + this.#outcomeText();
  }

  // Otherwise a wrong point is a fact, and no alarm.
  get #aimsAtAll() {
    return this.method.consistent !== false;
  }

  get qualifiers() {
    const { picture } = this.answer;
    const hasResult = picture && this.caption.result !== false;
    return hasResult ? qualifiers(picture, this.answered.scene) : featuresShown(this.board.scene);
  }

  take(update, scene) {
    if (super.take(update, scene)) this.invalidate("ground", "kept", "marks");
  }

  invalidate(...layers) {
    for (const layer of layers.length ? layers : Object.keys(this.canvases)) this.#dirty.add(layer);
    this.board.schedule();
  }

  #outcomeText() {
    const { picture } = this.answer;
    if (!picture || this.caption.result === false) return "";
    if (this.frame) return ` · ${tally(this.frame.picture)} so far`;
    const size = picture.kept.rows.length;
    if (this.bound && this.bound < size) return ` · ${whole(size)} · the minimum is at least ${whole(this.bound)}`;
    return ` · ${tally(picture)} · ${verdict(picture)}`;
  }

  #detailText() {
    const { state, stage } = this.answer;
    const unproven = state === "done" && this.bound && !this.proven;
    if (this.caption.detail != null && !unproven) return this.caption.detail;
    if (state === "working") return `${stage[0].toUpperCase()}${stage.slice(1)}…`;
    if (whyStopped(this.answer)) return whyStopped(this.answer);
    if (unproven) return "No proof in time, so this is the best set found.";
    if (!this.proven) return this.method.description;
    return `P${proof(this).slice(1)}: under this rule, no smaller set is consistent.`;
  }

  #noticeContent() {
    const { state, message, limit, waiting, picture } = this.answer;
    if (state === "working" && waiting && !picture) return [waiting];
    if (state === "empty") return ["No points yet. Click to add some."];
    if (state === "failed") return [message];
    if (state === "needs-app") return this.#offerSubstitute();
    if (state !== "too-large") return [this.board.map.notice].filter(Boolean);
    const size = Math.min(limit, this.method.exact ? 200 : limit);
    const offer = h(
      "button",
      { type: "button", onclick: () => this.board.takeSample(size) },
      `Use a sample of ${whole(size)}`,
    );
    return [message ?? `${this.method.title} is for up to ${whole(limit)} points.`, offer];
  }

  #offerSubstitute() {
    const { board, position } = this;
    const substitute = board.methodNamed(this.answer.substitute);
    const onclick = () => board.edit(setPanel(board.scene, position, methodPanel(substitute.name)));
    const offer = h("button", { type: "button", onclick }, `Use ${substitute.title} here`);
    return [`${this.method.title} needs the app. This page has its answer for the original scene only.`, offer];
  }

  showWords() {
    const { state, fraction, picture } = this.answer;
    Object.assign(this.element.dataset, { state: this.stale ? "stale" : state, method: this.spec.method });
    this.element.classList.toggle("outdated", this.outdated);
    this.name.textContent = this.caption.name ?? this.method.title;
    this.outcome.textContent = this.#outcomeText();
    this.outcome.title = this.board.catalogue.glossary?.[picture?.wrong.length ? "wrong" : "consistent"] ?? "";
    this.terms.textContent = this.qualifiers;
    this.element.classList.toggle("qualified", Boolean(this.qualifiers));
    this.outcome.classList.toggle("bad", Boolean(picture?.wrong.length) && !this.frame && this.#aimsAtAll);
    this.detail.textContent = this.detail.title = this.#detailText();
    this.plot.setAttribute("aria-label", `${this.title} ${this.qualifiers}`.trim());
    const unfinished = !this.stale && state === "done" && !this.proven && (this.bound || whyStopped(this.answer));
    this.more.hidden = !unfinished || !withSolvers(this.board);
    this.bar.hidden = state !== "working";
    this.bar.value = fraction ?? 0;
    if (this.noticeFor !== this.answer || this.mapNotice !== this.board.map.notice)
      this.notice.replaceChildren(...this.#noticeContent());
    [this.noticeFor, this.mapNotice] = [this.answer, this.board.map.notice];
  }

  get lastingMarks() {
    if (showsMap(this.board.scene) && !this.board.map.isShown) return [];
    const faults =
      this.fitsPoints && !this.frame && this.caption.result !== false
        ? faultMarks(this.board.placed, this.answer.picture, this.#aimsAtAll)
        : [];
    if (showsMap(this.board.scene) && this.picture) faults.push(...mistakeMarks(this.board, this.picture));
    return [...faults, ...(this.caption.marks ?? []), ...(this.frame?.marks ?? [])];
  }

  paintGround(pen) {
    if (showsMap(this.board.scene)) return;
    if (this.picture) paintGround(pen, this.picture, this.board.rivalOf(this));
    if (this.board.showsAxes !== false) paintAxes(pen);
  }

  // Returns the tiles of the pictures that it drew.
  paintKept(pen) {
    if (this.picture && showsMap(this.board.scene)) return paintKeptOnMap(pen, this.board, this.picture);
    if (this.picture) paintKept(pen, this.picture);
    return [];
  }

  paint() {
    const { view, theme, size } = this.board;
    const painters = {
      ground: (pen) => this.paintGround(pen),
      points: ({ surface }) => surface.context.drawImage(this.board.pointsLayer(), 0, 0, view.width, view.height),
      kept: (pen) => (this.#tiles = this.paintKept(pen)),
      marks: (pen) =>
        paintMarks(pen, [
          ...this.lastingMarks,
          ...this.board.passingMarks(this),
          ...this.cursor.marks,
          ...(this.inspection?.marks ?? []),
        ]),
    };
    for (const layer of this.#dirty) {
      const surface = new CanvasSurface(this.canvases[layer], view.width, view.height, window.devicePixelRatio);
      surface.context.globalAlpha = 1;
      painters[layer]({ surface, view, theme, size });
    }
    this.#dirty.clear();
  }

  inspect(inspection, top = 0) {
    if (!inspection && !this.inspection) return;
    this.inspection = inspection;
    this.tip.replaceChildren(...(inspection?.lines ?? []).map((line) => h("div", {}, line)));
    this.tip.classList.toggle("low", top < this.board.view.height / 2);
    this.invalidate("marks");
  }
}
