// The Export menu. The server writes the text files; pictures are painted here.
import { handoutOf, sceneOfPanel, sceneToSave, sceneWithShownSets } from "./answers/for_export.js";
import { Refusal, explain } from "./api.js";
import { h, select, setOptions } from "./dom.js";
import { figurePng, figureSvg } from "./figure.js";
import { panelChoices } from "./settings.js";
import { lacksFile, showsMap } from "./words.js";

// Excel reads a CSV as UTF-8 only after this mark.
const BYTE_ORDER_MARK = "\ufeff";
// An address by which every computer means itself.
const LOOPBACK = /^((.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;
const LOCAL_LINK =
  "It opens on this computer only. To share, send the Web page, which opens in any browser, " +
  "or the Scene file to someone who has the app.";

function download(name, blob) {
  const address = URL.createObjectURL(blob);
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export class ExportMenu {
  constructor(board) {
    this.board = board;
    this.panel = select("Panel to export", [], () => {});
    this.outcome = h("div", { class: "outcome-of-export", role: "status" });
    const item = (name, help, action) =>
      h("button", { type: "button", onclick: () => this.#attempt(action) }, name, h("small", {}, help));
    const file =
      (name, kind, scene = () => sceneToSave(board)) =>
      async () => {
        const text = await board.results.written(kind, scene());
        download(name, new Blob([name.endsWith(".csv") ? BYTE_ORDER_MARK : "", text]));
      };
    this.saveScene = file("scene.json", "scene");
    this.isLocal = LOOPBACK.test(window.location.hostname);
    const reach = this.isLocal ? "Opens on this computer only" : "For anyone who can reach this server";
    const position = () => Number(this.panel.value);
    const shown = () => sceneOfPanel(board, position());
    const page = file("handout.html", "page", () => handoutOf(board));
    const points = file("points.csv", "points", () => board.scene);
    const python = file("panels.py", "snippet", () => sceneWithShownSets(board));
    // Only the Explore page tells the board of an origin, and only it has the dialog.
    const isExplore = Boolean(board.component.data.origin);
    const pose = () => {
      this.element.closest("details").open = false;
      board.component.setTriggerValue("pose", board.viewedScene);
    };
    const inApp = (element) => board.results.hasServer && element;
    // An item is offered only while it makes sense for the scene.
    this.conditions = new Map();
    const offered = (condition, element) => (this.conditions.set(element, condition), element);
    const withFile = (element) => inApp(offered((scene) => !lacksFile(scene), element));
    const inPlane = (element) => offered((scene) => !showsMap(scene), element);
    const sceneItem = item("Scene", "JSON, for Open in the app", this.saveScene);
    this.element = h(
      "div",
      { class: "items" },
      inApp(item("Share link", reach, () => this.#share())),
      this.outcome,
      board.results.hasServer ? sceneItem : inPlane(sceneItem),
      withFile(item("Points", "CSV", points)),
      item("Vector picture", "SVG", async () => download("panels.svg", await figureSvg(board))),
      item("Picture", "PNG", async () => download("panels.png", await figurePng(board))),
      inApp(item("Web page", "HTML that needs no server", page)),
      isExplore && inApp(inPlane(item("Exercise…", "A task that marks itself", pose))),
      withFile(item("Python", "Reproduces these panels", python)),
      inApp(h("label", {}, "From panel", this.panel)),
      inApp(item("Kept points", "CSV with weights", file("kept.csv", "kept", shown))),
      withFile(item("Model", "JSON, for wnn predict", file("model.json", "model", shown))),
    );
  }

  async #attempt(action) {
    this.outcome.replaceChildren();
    try {
      await action();
    } catch (error) {
      this.outcome.replaceChildren(explain(error));
    }
  }

  async #share() {
    let link;
    try {
      link = this.board.linkTo(await this.board.results.written("link", sceneToSave(this.board)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const offer = h(
        "button",
        { type: "button", class: "primary", onclick: () => this.#attempt(this.saveScene) },
        "Download the scene file",
      );
      return this.outcome.replaceChildren(error.message, offer);
    }
    const field = h("input", { readonly: true, value: link, "aria-label": "Link" });
    // The clipboard is closed to pages served over plain HTTP, as in a classroom.
    const copied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    this.outcome.replaceChildren(field, copied ? "Copied." : "Copy this link.");
    if (this.isLocal) this.outcome.append(h("p", {}, LOCAL_LINK));
    field.select();
  }

  update() {
    const { scene } = this.board;
    if (scene !== this.shownScene) this.outcome.replaceChildren();
    if (scene.panels !== this.shownScene?.panels) setOptions(this.panel, panelChoices(this.board));
    for (const [element, isOffered] of this.conditions) element.hidden = !isOffered(scene);
    this.shownScene = scene;
  }
}
