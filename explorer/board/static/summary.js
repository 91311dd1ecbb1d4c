// The notes and the table under the panels.
import { cellsOnAllFeatures, errorText, noteOnAllFeatures } from "./answers/all_features_columns.js";
import { h } from "./dom.js";
import { notes } from "./explaining/notes.js";
import { term } from "./explaining/term.js";
import { duration, hidesFeatures, percent, plural, proof, verdict, whole } from "./words.js";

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
const USUAL_ORDER = Object.keys(COLUMNS);
// Where the picture hides features, the columns to be compared are neighbors, and fit a phone together.
const ON_ALL_FEATURES = ["kept", "error"];
const IN_THE_PICTURE = [...ON_ALL_FEATURES, "share", "consistent", "time", "proof"];
// The headings over those two groups, the note under them, and a second line of notes above.
const ALL_FEATURES_PIXELS = 58;
const [ROW_PIXELS, NOTES_PIXELS] = [26, 30];

function cells(panel) {
  const { answer, method } = panel;
  const { picture, seconds, state } = answer;
  const blank = state === "working" ? "…" : "–";
  if (!picture) return { ...Object.fromEntries(USUAL_ORDER.map((column) => [column, blank])), method: method.title };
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

function usualTable({ panels }) {
  const rows = panels.map(cells).map((row) => USUAL_ORDER.map((column) => cell(row[column])));
  return { groups: [], columns: USUAL_ORDER.map((column) => cell(column)), rows, note: "" };
}

function tableWithAllFeatures({ scene, panels, allFeatures }) {
  const figures = panels.map((panel) => allFeatures.figuresOf(panel));
  const rows = panels.map((panel, position) => {
    const own = cells(panel);
    const { shownError, missing } = figures[position];
    if (!scene.held_out && (!missing || shownError !== undefined)) own.error = errorText(shownError);
    const beside = cellsOnAllFeatures(figures[position]);
    const inPicture = IN_THE_PICTURE.map((column) => own[column]);
    return [cell(own.method), ...group(beside, "all-features", ON_ALL_FEATURES.length), ...group(inPicture)];
  });
  const { shown, total } = scene.features;
  const groups = [
    cell(""),
    ...group([`On all ${whole(total)} features`], "all-features", ON_ALL_FEATURES.length),
    ...group([`On the ${shown} in the picture`], "", IN_THE_PICTURE.length),
  ];
  const columns = [cell("method"), ...group(ON_ALL_FEATURES, "all-features"), ...group(IN_THE_PICTURE)];
  const hasSearch = panels.some((panel) => panel.method.anytime);
  return { groups, columns, rows, note: noteOnAllFeatures(scene, figures, hasSearch) };
}

const cell = (text, attributes = {}) => ({ text, attributes });

// Neighboring cells, which share a width of so many columns.
function group(texts, kind = "", width = texts.length) {
  const colspan = width > texts.length && width / texts.length;
  return texts.map((text, at) => cell(text, { class: `${kind} ${at === 0 ? "first" : ""}`.trim() || null, colspan }));
}

export class Summary {
  constructor(board) {
    this.board = board;
    this.notes = h("p", { class: "notes" });
    this.body = h("tbody");
    this.head = h("thead");
    this.footnote = h("p", { class: "footnote" });
    this.element = h(
      "div",
      { class: "summary" },
      this.notes,
      h(
        "div",
        { class: "scroller", tabindex: 0, role: "region", "aria-label": "Results" },
        h("table", {}, this.head, this.body),
      ),
      this.footnote,
    );
  }

  // Fixed, so that a note that comes and goes does not resize the panels under the pen.
  get usualHeight() {
    const extra = hidesFeatures(this.board.scene) ? ALL_FEATURES_PIXELS : 0;
    return NOTES_PIXELS + ROW_PIXELS * (this.board.panels.length + 1) + extra;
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
    const table = hidesFeatures(scene) ? tableWithAllFeatures(this.board) : usualTable(this.board);
    const content = JSON.stringify([heading, sentences, table, Boolean(catalogue.glossary)]);
    if (content === this.shown) return;
    this.shown = content;
    this.notes.replaceChildren(h("strong", {}, heading), sentences);
    this.#showTable(table);
  }

  #showTable({ groups, columns, rows, note }) {
    const { glossary } = this.board.catalogue;
    const groupHeadings = groups.map(({ text, attributes }) => h(text ? "th" : "td", attributes, text));
    const headings = columns.map(({ text, attributes }) => {
      const [name, key] = COLUMNS[text];
      return h("th", { scope: "col", ...attributes }, term(name, glossary?.[key]));
    });
    this.head.replaceChildren(h("tr", {}, headings));
    if (groups.length) this.head.prepend(h("tr", { class: "groups" }, groupHeadings));
    this.head.parentElement.classList.toggle("grouped", groups.length > 0);
    this.footnote.textContent = note;
    this.body.replaceChildren(
      ...rows.map(([name, ...rest]) =>
        h(
          "tr",
          {},
          h("th", { scope: "row" }, name.text),
          rest.map(({ text, attributes }) => h("td", attributes, text)),
        ),
      ),
    );
  }
}
