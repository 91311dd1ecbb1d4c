// @ts-check
// Undoes the server's packing of arrays, and of what an exported page stores.

/**
 * @param {string} base64
 * @returns {Uint8Array<ArrayBuffer>}
 */
function bytes(base64) {
  // The quick way is too new for Safari before 18.2, and for TypeScript's list of built-ins.
  const quickly = Reflect.get(Uint8Array, "fromBase64")?.(base64);
  return quickly ?? Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** @param {string} text JSON whose arrays of numbers may be packed */
export function parse(text) {
  return JSON.parse(text, (_, value) => {
    if (value?.f8 !== undefined) return new Float64Array(bytes(value.f8).buffer);
    if (value?.i4 !== undefined) return new Int32Array(bytes(value.i4).buffer);
    return value;
  });
}

/** @param {string} packed such JSON, gzipped and in base64 */
export async function parseCompressed(packed) {
  const text = new Response(bytes(packed)).body?.pipeThrough(new DecompressionStream("gzip"));
  return parse(await new Response(text).text());
}
