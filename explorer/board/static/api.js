export const APP = new URL("../..", import.meta.url).href;
const ROOT = `${APP}_explorer`;

export class Refusal extends Error {}

export async function post(path, content, signal) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(ROOT + path, { method: "POST", headers, body: JSON.stringify(content), signal });
  if (response.status >= 500) throw new Error(response.statusText);
  if (response.status === 413) throw new Refusal("This scene is larger than the server, or its proxy, accepts.");
  if (!response.ok) throw new Refusal(await response.text());
  return response;
}

export const fetchMethods = async () => (await fetch(`${ROOT}/methods`)).json();

export const explain = (error) =>
  error instanceof Refusal ? error.message : "The server did not answer. Your points are safe here.";

function bytes(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

// Undoes the server's `pack`.
export function parse(text) {
  return JSON.parse(text, (_, value) => {
    if (value?.f8 !== undefined) return new Float64Array(bytes(value.f8).buffer);
    if (value?.i4 !== undefined) return new Int32Array(bytes(value.i4).buffer);
    return value;
  });
}

export async function* lines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const parts = chunk.value.split("\n");
    parts[0] = rest + parts[0];
    rest = parts.pop();
    yield* parts.map(parse);
  }
}
