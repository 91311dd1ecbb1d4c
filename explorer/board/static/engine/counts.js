// @ts-check

// The sentences are English, so their numbers are too, whatever the browser's language.
const ENGLISH = new Intl.NumberFormat("en-US");

/**
 * A count as the library writes it, such as 1,234.
 * @param {number} count
 */
export function written(count) {
  return ENGLISH.format(count);
}
