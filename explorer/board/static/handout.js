// @ts-check
// Starts the board in an exported page, which has no server.
import { parse } from "./api.js";
import { PageAnswers } from "./page_answers.js";
import { Workbench } from "./workbench.js";

/** @import { Stored } from "./page_answers.js" */

/**
 * @param {string} packed JSON, gzipped and in base64
 * @returns {Promise<Stored>}
 */
async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return parse(await new Response(text).text());
}

/** @param {HTMLElement} main */
async function open(main) {
  const stored = await unpack(main.dataset.stored ?? "");
  // In the app this is Streamlit's component, and a page of controls listens to it.
  const host = { parentElement: main, data: { scene: stored.scene, memory: stored.memory }, setTriggerValue() {} };
  const board = new Workbench(host, new PageAnswers(stored));
  await board.receive(host);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => board.matchTheme());
  document.querySelector("header button")?.addEventListener("click", () => board.load(stored.scene));
}

document.querySelectorAll("main").forEach(open);
