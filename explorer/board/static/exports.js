// The Export menu. The server writes the text files; pictures are painted here.
import { Refusal, explain } from "./api.js";
import { h, select, setOptions } from "./dom.js";
import { shownPanel } from "./edits.js";
import { figurePng, figureSvg } from "./figure.js";
import { panelChoices } from "./settings.js";
import { BY_HAND, hidesFeatures } from "./words.js";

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
      (name, kind, scene = () => board.viewedScene) =>
      async () => {
        const text = await board.results.written(kind, scene());
        download(name, new Blob([name.endsWith(".csv") ? BYTE_ORDER_MARK : "", text]));
      };
    this.saveScene = file("scene.json", "scene");
    this.isLocal = LOOPBACK.test(window.location.hostname);
    const reach = this.isLocal ? "Opens on this computer only" : "For anyone who can reach this server";
    const shown = () => this.#sceneOfChosenPanel();
    const page = file("handout.html", "page", () => this.#handout());
    const python = file("panels.py", "snippet", () => this.#sceneWithShownSets());
    // Only the Explore page tells the board of an origin, and only it has the dialog.
    const isExplore = Boolean(board.component.data.origin);
    const pose = () => {
      this.element.closest("details").open = false;
      board.component.setTriggerValue("pose", board.viewedScene);
    };
    const wideModel = file("model-all-features.json", "all-features", () => this.#sceneOnAllFeatures());
    this.wideModel = item("All-features model", "JSON, for wnn predict", wideModel);
    const offered = (kind, element) => board.results.offers(kind) && element;
    this.element = h(
      "div",
      { class: "items" },
      offered(
        "link",
        item("Share link", reach, () => this.#share()),
      ),
      this.outcome,
      item("Scene", "JSON, for Open in the app", this.saveScene),
      offered("points", item("Points", "CSV", file("points.csv", "points"))),
      item("Vector picture", "SVG", () => download("panels.svg", figureSvg(board))),
      item("Picture", "PNG", async () => download("panels.png", await figurePng(board))),
      offered("page", item("Web page", "HTML that needs no server", page)),
      isExplore && offered("exercise", item("Exercise…", "A task that marks itself", pose)),
      offered("snippet", item("Python", "Reproduces these panels", python)),
      offered("kept", h("label", {}, "From panel", this.panel)),
      offered("kept", item("Kept points", "CSV with weights", file("kept.csv", "kept", shown))),
      offered("model", item("Model", "JSON, for wnn predict", file("model.json", "model", shown))),
      offered("all-features", this.wideModel),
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

  #sceneOfChosenPanel() {
    const panel = this.board.panels[Number(this.panel.value)];
    if (!panel.current || panel.stale) throw new Refusal("That panel has no result yet.");
    return { ...this.board.scene, panels: [shownPanel(panel.answer.picture)] };
  }

  #sceneOnAllFeatures() {
    const { chosen, message } = this.board.allFeatures.figuresOf(this.board.panels[Number(this.panel.value)]);
    if (!chosen) throw new Refusal(message ?? "That panel has no result on all the features yet.");
    return { ...this.board.scene, panels: [{ ...chosen, method: BY_HAND }] };
  }

  // A search or a plug-in may not find the same set twice, so its panel is sent with the set that it shows.
  #sceneWithShownSets() {
    const isBlank = ({ stale, answer }) => !stale && ["failed", "too-large", "empty"].includes(answer.state);
    const panels = this.board.panels
      .filter((panel) => !isBlank(panel))
      .map(({ spec, method, current, stale, answer, position }) => {
        if (!method.anytime && !method.plugin) return spec;
        if (!current || stale) throw new Refusal(`Panel ${position + 1} has no result yet.`);
        return { ...spec, ...shownPanel(answer.picture), method: spec.method };
      });
    if (panels.length === 0) throw new Refusal("No panel has a result.");
    return { ...this.board.scene, panels };
  }

  #handout() {
    const shown = this.board.panels.map(({ current, answer: { picture, seconds, message }, bound }) =>
      current ? { chosen: shownPanel(picture), bound, seconds } : { message: message?.slice(0, 500) },
    );
    return { scene: this.board.viewedScene, shown };
  }

  async #share() {
    let link;
    try {
      link = this.board.linkTo(await this.board.results.written("link", this.board.viewedScene));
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
    this.wideModel.hidden = !hidesFeatures(scene);
    this.shownScene = scene;
  }
}
