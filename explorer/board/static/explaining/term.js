// @ts-check
// Words that show their meaning from the glossary on hover, focus or tap.
import { h } from "../dom.js";

/**
 * @param {string} words
 * @param {string | undefined} meaning
 * @returns {HTMLElement}
 */
export function term(words, meaning) {
  if (!meaning) return h("span", {}, words);
  return h("span", { class: "term", tabindex: 0, "data-meaning": meaning, "aria-description": meaning }, words);
}
