import { parse } from "./answers/unpacking.js";

// A function, because it would throw in a page exported to a blob: or data: address.
export const appAddress = () => new URL("../..", import.meta.url).href;
const route = (path) => `${appAddress()}_explorer${path}`;

export class Refusal extends Error {}

export async function post(path, content, signal) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(route(path), { method: "POST", headers, body: JSON.stringify(content), signal });
  if (response.status >= 500) throw new Error(response.statusText);
  if (response.status === 413) throw new Refusal("This scene is larger than the server, or its proxy, accepts.");
  if (!response.ok) throw new Refusal(await response.text());
  return response;
}

export const fetchMethods = async () => (await fetch(route("/methods"))).json();

export const explain = (error) =>
  error instanceof Refusal ? error.message : "The server did not answer. Your points are safe here.";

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
