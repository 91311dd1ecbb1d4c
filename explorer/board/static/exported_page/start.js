// @ts-check
// Starts the board in an exported page, which has no server.
import { PageAnswers } from "./page_answers.js";
import { parseCompressed } from "../answers/unpacking.js";
import { Workbench } from "../workbench.js";

/** @import { Stored } from "./page_answers.js" */

/** @param {HTMLElement} main */
async function open(main) {
  /** @type {Stored} */
  const stored = await parseCompressed(main.dataset.stored ?? "");
  // In the app this is Streamlit's component, and a page of controls listens to it.
  const host = { parentElement: main, data: { scene: stored.scene, memory: stored.memory }, setTriggerValue() {} };
  const board = new Workbench(host, new PageAnswers(stored));
  await board.receive(host);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => board.matchTheme());
  const reset = document.querySelector("header button");
  reset?.addEventListener("click", () => board.load(stored.scene));
  reset?.removeAttribute("hidden");
  // This comes last, so that the message stays if anything above fails.
  main.querySelector(".unstarted")?.remove();
}

document.querySelectorAll("main").forEach(open);
