// The notes and the table under the panels.
import { h } from "./dom.js";
import { MOST_POINTS_DRAWN } from "./paint.js";
import { BY_HAND, duration, percent, place, plural, proof, verdict, whole } from "./words.js";

const COLUMNS = [
  ["Method", "How the points were chosen"],
  ["Kept", "How many points the method keeps"],
  ["Share kept", "Kept points over all points"],
  ["Consistent", "Checked for every point: its nearest kept friend beats every kept enemy"],
  [
    "Held-out error",
    "The share of wrong answers on points that were not condensed. For your own points, see Hold out under Settings",
  ],
  ["Time", "How long the method took"],
  ["Proof", "Whether no smaller set solves this method's problem"],
];
const [ROW_PIXELS, NOTES_PIXELS] = [27, 52];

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
    picture.heldOutError === null ? "–" : percent(picture.heldOutError),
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
    pictures[0]?.heldOut.length > 0 && "Pale, ringed points are held out.",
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
      "Under ball cover, blank ground is in no ball, and hatched ground is in balls of several labels.",
    shown("bc-greedy") &&
      greedy &&
      "WNN greedy keeps the same points, as it takes those radii for weights; it labels all the ground.",
  ].filter(Boolean);
}

export class Summary {
  constructor(board) {
    this.board = board;
    this.notes = h("p", { class: "notes" });
    this.body = h("tbody");
    const head = h(
      "tr",
      {},
      COLUMNS.map(([name, help]) => h("th", { scope: "col" }, h("abbr", { title: help }, name))),
    );
    this.element = h(
      "div",
      { class: "summary" },
      this.notes,
      h("div", { class: "scroller" }, h("table", {}, h("thead", {}, head), this.body)),
    );
  }

  // Fixed, so that a note that comes and goes does not resize the panels under the pen.
  get usualHeight() {
    return NOTES_PIXELS + ROW_PIXELS * (this.board.panels.length + 1);
  }

  update() {
    const { scene, panels } = this.board;
    const heading = `${scene.title || "Drawing"} (${plural(scene.points.x.length, "point")}, ${scene.axes[1]} against ${scene.axes[0]}). `;
    const [sentences, rows] = [notes(this.board).join(" "), panels.map(cells)];
    const content = JSON.stringify([heading, sentences, rows]);
    if (content === this.shown) return;
    this.shown = content;
    this.notes.replaceChildren(h("strong", {}, heading), sentences);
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
