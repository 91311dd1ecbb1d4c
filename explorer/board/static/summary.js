// The notes and the table under the panels.
import { h } from "./dom.js";
import { MOST_POINTS_DRAWN } from "./paint.js";
import { term } from "./term.js";
import { BY_HAND, duration, percent, place, plural, proof, verdict, whole } from "./words.js";

// Each column, with the term of the glossary that explains it.
const COLUMNS = [
  ["Method"],
  ["Kept", "kept"],
  ["Share kept", "share kept"],
  ["Consistent", "consistent"],
  ["Held-out error", "held-out error"],
  ["Time"],
  ["Proof", "proof"],
];
const [ROW_PIXELS, NOTES_PIXELS] = [26, 30];

function cells(panel) {
  const { answer, method } = panel;
  const { picture, seconds, state } = answer;
  if (!picture) return [method.title, ...COLUMNS.slice(1).map(() => (state === "working" ? "…" : "–"))];
  const size = picture.kept.rows.length;
  return [
    method.title,
    whole(size),
    percent(size / picture.n),
    picture.wrong.length ? verdict(picture) + (method.consistent === false ? ", by design" : "") : "yes",
    picture.heldOutError === null ? "–" : picture.heldOutError === undefined ? "…" : percent(picture.heldOutError),
    seconds === undefined ? (state === "working" ? "…" : "–") : duration(seconds),
    proof(panel) ?? "–",
  ];
}

function notes(board) {
  const { scene, panels, catalogue, disagreeWith } = board;
  const { x, y, classes } = scene.points;
  const shown = (name) => panels.find((panel) => panel.spec.method === name && panel.answer.picture);
  const pictures = panels.filter((panel) => panel.current).map((panel) => panel.answer.picture);
  const setAside = pictures[0]?.setAside ?? [];
  const [hand, greedy] = [shown(BY_HAND), shown("wnn-greedy")].map((panel) => panel?.answer.picture);
  return [
    catalogue.error,
    setAside.length > 0 &&
      `${plural(setAside.length, "point")} set aside (×): ${place(x[setAside[0]], y[setAside[0]])}${setAside.length > 1 ? ", for one," : ""} carries more than one label, so its majority label stands.`,
    pictures[0]?.heldOut.length > 0 &&
      "Pale, ringed points are held out: no method sees them, so they test its answers.",
    x.length > 0 &&
      classes.every((code) => code === classes[0]) &&
      "There is one class, so one point is enough. Draw a second class.",
    x.length > MOST_POINTS_DRAWN &&
      `All points are condensed; at most ${whole(MOST_POINTS_DRAWN)} are drawn at a time.`,
    pictures.some(({ rule, ground }) => rule !== "bc" && !ground) &&
      "Regions are left out where too many points are kept.",
    hand?.wrong.length === 0 && hand.kept.rows.length < greedy?.kept.rows.length && "You beat the greedy.",
    panels[disagreeWith] && `Purple hatching: where a panel disagrees with ${panels[disagreeWith].method.title}.`,
    panels.some((panel) => panel.answer.picture?.rule === "bc") &&
      "In a ball cover, blank ground is in no ball, and hatched ground is in balls of several classes.",
    shown("bc-greedy") && greedy && "WNN greedy keeps the same points, and its weights give all the ground a class.",
  ].filter(Boolean);
}

export class Summary {
  constructor(board) {
    this.board = board;
    this.notes = h("p", { class: "notes" });
    this.body = h("tbody");
    this.head = h("tr");
    this.element = h(
      "div",
      { class: "summary" },
      this.notes,
      h(
        "div",
        { class: "scroller", tabindex: 0, role: "region", "aria-label": "Results" },
        h("table", {}, h("thead", {}, this.head), this.body),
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
    const { scene, panels, catalogue } = this.board;
    const [across, up] = scene.axes;
    const about = [
      plural(scene.points.x.length, "point"),
      (across !== "x" || up !== "y") && `${across} across, ${up} up`,
    ];
    const title = `${scene.title || "Drawing"}${scene.edited ? ", edited" : ""}`;
    const heading = `${title} (${about.filter(Boolean).join("; ")}). `;
    const [sentences, rows] = [notes(this.board).join(" "), panels.map(cells)];
    const content = JSON.stringify([heading, sentences, rows, Boolean(catalogue.glossary)]);
    if (content === this.shown) return;
    this.shown = content;
    this.notes.replaceChildren(h("strong", {}, heading), sentences);
    this.head.replaceChildren(
      ...COLUMNS.map(([name, key]) => h("th", { scope: "col" }, term(name, catalogue.glossary?.[key]))),
    );
    this.body.replaceChildren(
      ...rows.map(([name, ...rest]) =>
        h(
          "tr",
          {},
          h("th", { scope: "row" }, name),
          rest.map((cell) => h("td", {}, cell)),
        ),
      ),
    );
  }
}
