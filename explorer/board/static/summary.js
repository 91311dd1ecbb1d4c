// The notes and the table under the panels.
import { h } from "./dom.js";
import { notes } from "./explaining/notes.js";
import { term } from "./explaining/term.js";
import { duration, percent, plural, proof, verdict, whole } from "./words.js";

// Each column, with the term of the glossary that explains it.
const COLUMNS = {
  method: ["Method"],
  kept: ["Kept", "kept"],
  share: ["Share kept", "share kept"],
  consistent: ["Consistent", "consistent"],
  error: ["Held-out error", "held-out error"],
  time: ["Time"],
  proof: ["Proof", "proof"],
};
const ORDER = Object.keys(COLUMNS);
const [ROW_PIXELS, NOTES_PIXELS] = [26, 30];

function errorText(error) {
  if (error === undefined) return "…";
  return error === null ? "–" : percent(error);
}

function cells(panel) {
  const { answer, method } = panel;
  const { picture, seconds, state } = answer;
  const blank = state === "working" ? "…" : "–";
  if (!picture) return { ...Object.fromEntries(ORDER.map((column) => [column, blank])), method: method.title };
  const size = picture.kept.rows.length;
  return {
    method: method.title,
    kept: whole(size),
    share: percent(size / picture.n),
    consistent: picture.wrong.length ? verdict(picture) + (method.consistent === false ? ", by design" : "") : "yes",
    error: picture.errorWithheld ? "withheld" : errorText(picture.heldOutError),
    time: seconds === undefined ? blank : duration(seconds),
    proof: proof(panel) ?? "–",
  };
}

export class Summary {
  constructor(board) {
    this.board = board;
    this.notes = h("p", { class: "notes" });
    this.body = h("tbody");
    this.head = h("thead");
    this.element = h(
      "div",
      { class: "summary" },
      this.notes,
      h(
        "div",
        { class: "scroller", tabindex: 0, role: "region", "aria-label": "Results" },
        h("table", {}, this.head, this.body),
      ),
    );
  }

  // Fixed, so that a note that comes and goes does not resize the panels under the pen.
  get usualHeight() {
    return NOTES_PIXELS + ROW_PIXELS * (this.board.panels.length + 1);
  }

  update() {
    this.#showText();
    this.board.panels.forEach((panel, position) =>
      this.body.children[position].classList.toggle("outdated", panel.outdated),
    );
  }

  #showText() {
    const { scene, catalogue } = this.board;
    const [across, up] = scene.axes;
    const about = [
      plural(scene.points.x.length, "point"),
      (across !== "x" || up !== "y") && `${across} across, ${up} up`,
    ];
    const title = `${scene.title || "Drawing"}${scene.edited ? ", edited" : ""}`;
    const heading = `${title} (${about.filter(Boolean).join("; ")}). `;
    const sentences = notes(this.board).join(" ");
    const rows = this.board.panels.map(cells);
    const content = JSON.stringify([heading, sentences, rows, Boolean(catalogue.glossary)]);
    if (content === this.shown) return;
    this.shown = content;
    this.notes.replaceChildren(h("strong", {}, heading), sentences);
    this.#showTable(rows);
  }

  #showTable(rows) {
    const { glossary } = this.board.catalogue;
    const headings = Object.values(COLUMNS).map(([name, key]) =>
      h("th", { scope: "col" }, term(name, glossary?.[key])),
    );
    this.head.replaceChildren(h("tr", {}, headings));
    const cell = (row, column) =>
      column === "method" ? h("th", { scope: "row" }, row[column]) : h("td", {}, row[column]);
    this.body.replaceChildren(
      ...rows.map((row) =>
        h(
          "tr",
          {},
          ORDER.map((column) => cell(row, column)),
        ),
      ),
    );
  }
}
