// @ts-check
// The board in a page that needs no server. It shows stored answers, so nothing can be edited.
import { parse } from "./api.js";
import { boxOf, contains } from "./view.js";
import { Workbench } from "./workbench.js";

/** @import { Box, Scene } from "./types.js" */

/**
 * @typedef {{ scene: Scene, window: Box, methods: Record<string, { has_steps: boolean }>, answers: object[],
 *   recordings: (object | null)[], glossary: Record<string, string> }} Stored
 */

class Handout extends Workbench {
  /**
   * @param {HTMLElement} parentElement
   * @param {Stored} stored
   */
  constructor(parentElement, stored) {
    super({ parentElement, data: {} });
    this.stored = stored;
    this.catalogue = { methods: stored.methods, glossary: stored.glossary };
    stored.scene.panels.forEach(({ method }, position) => {
      if (Object.hasOwn(stored.methods, method))
        stored.methods[method].has_steps = Boolean(stored.recordings[position]);
    });
    this.matchTheme();
    this.show(stored.scene, boxOf(stored.scene));
    stored.answers.forEach((answer, panel) => this.results.onUpdate({ panel, ...answer }, stored.scene));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.matchTheme());
  }

  ask() {}

  save() {}

  /** @param {{ position: number }} panel */
  async recordingOf({ position }) {
    return this.stored.recordings[position];
  }

  /** @param {string} tool */
  setTool(tool) {
    super.setTool(tool === "probe" ? tool : "pan");
  }

  /** @param {Box} box */
  setBox(box) {
    const [across, up] = [box[1] - box[0], box[3] - box[2]].map((side) => 2 * side);
    const around = [box[0] - across, box[1] + across, box[2] - up, box[3] + up];
    if (contains(this.stored.window, around)) super.setBox(box);
  }
}

/** @param {HTMLElement} main */
async function open(main) {
  const bytes = Uint8Array.from(atob(main.dataset.stored ?? ""), (character) => character.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Handout(main, parse(await new Response(text).text()));
}

document.querySelectorAll("main").forEach(open);
