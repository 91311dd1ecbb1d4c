// @ts-check
// From a picture's bytes to a canvas. A shape is [height, width] for grey, and [height, width, 3] for colour.

// A grey level below this counts as blank.
const BLANK_LEVEL = 32;

/** @param {string} base64 */
export const decodePixels = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/**
 * Whether the edges of grey pictures are mostly zero. Their numbers are then amounts of ink, and not of light.
 * @param {Uint8Array[]} pictures
 * @param {number[]} shape
 */
export function hasBlankGround(pictures, [height, width, channels]) {
  if (channels) return false;
  const isOnEdge = (/** @type {number} */ at) => at < width || at >= (height - 1) * width || (at + 1) % width < 2;
  const edge = [...Array(height * width).keys()].filter(isOnEdge);
  const blank = pictures.reduce((sum, pixels) => sum + edge.filter((at) => pixels[at] < BLANK_LEVEL).length, 0);
  return 2 * blank > edge.length * pictures.length;
}

/**
 * Red, green, blue and opacity for each pixel. Ink is drawn dark on white.
 * @param {Uint8Array} pixels
 * @param {number[]} shape
 * @param {boolean} isInk
 */
export function coloursOf(pixels, [height, width, channels], isInk) {
  const colours = new Uint8ClampedArray(4 * height * width).fill(255);
  for (let at = 0; at < height * width; at++) {
    for (let channel = 0; channel < 3; channel++) {
      const level = channels ? pixels[channels * at + channel] : pixels[at];
      colours[4 * at + channel] = isInk ? 255 - level : level;
    }
  }
  return colours;
}

/**
 * @param {Uint8Array} pixels
 * @param {number[]} shape
 * @param {boolean} isInk
 */
export function canvasOf(pixels, shape, isInk) {
  const [height, width] = shape;
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(coloursOf(pixels, shape, isInk), width, height), 0, 0);
  return canvas;
}
