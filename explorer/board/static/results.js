// Answers from the server. Keeps one request open for the newest scene; dropping it cancels its work.
import { Refusal, appAddress, explain, fetchMethods, lines, post } from "./api.js";
import { parse } from "./answers/unpacking.js";

const RETRY_MS = 1500;

export class Results {
  hasServer = true;
  #controller = null;
  #waiting = null;
  #unanswered = new Set();
  #retry = null;

  catalogue() {
    return fetchMethods();
  }

  async recording(scene, spec, window) {
    return parse(await (await post("/steps", { scene: { ...scene, panels: [spec] }, window })).text());
  }

  async map(scene, signal) {
    return parse(await (await post("/map", scene, signal)).text());
  }

  async rows(scene, rows, signal) {
    return (await post("/rows", { scene: { ...scene, preparation: null }, rows }, signal)).json();
  }

  async clues(scene) {
    return parse(await (await post("/clues", { ...scene, preparation: null })).text());
  }

  async written(kind, content) {
    return (await post(`/export/${kind}`, content)).text();
  }

  async sceneOfLink(packed) {
    return (await post("/link", { packed })).json();
  }

  get address() {
    return appAddress();
  }

  // During a drag, each scene waits for the last one's quick panels, so that the picture keeps up.
  ask(request, { patiently = false } = {}) {
    this.#waiting = request;
    if (!patiently || this.#unanswered.size === 0) this.#send();
  }

  stop() {
    clearTimeout(this.#retry);
    this.#controller?.abort();
  }

  async #send() {
    this.stop();
    const request = this.#waiting;
    const { signal } = (this.#controller = new AbortController());
    const { scene } = request;
    const unfinished = new Set(scene.panels.keys());
    this.#waiting = null;
    this.#unanswered = new Set(unfinished);
    try {
      // The preparation of a wide file is large, and no panel needs it.
      const lean = { ...request, scene: { ...scene, preparation: null } };
      for await (const update of lines(await post("/panels", lean, signal))) {
        if (signal.aborted) return;
        this.onUpdate(update, scene);
        this.#unanswered.delete(update.panel);
        if (update.state !== "working") unfinished.delete(update.panel);
        if (this.#waiting && this.#unanswered.size === 0) return void this.#send();
      }
      if (unfinished.size) throw new Error("The answer was cut short.");
    } catch (error) {
      if (signal.aborted) return;
      this.#unanswered.clear();
      if (error instanceof Refusal) {
        for (const panel of unfinished) this.onUpdate({ panel, state: "failed", message: error.message }, scene);
      } else {
        this.onTrouble(explain(error));
        this.#retry = setTimeout(() => this.ask(this.#waiting ?? request), RETRY_MS);
      }
    }
  }
}
