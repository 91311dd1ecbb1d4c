// Streamlit calls the component again on every change of data or theme; a board is built once.
import { Board } from "./board.js";
import { recall } from "./memory.js";
import { Workbench } from "./workbench.js";

const boards = new WeakMap();

export async function mount(component) {
  const { parentElement, data } = component;
  if (data.mode === "recall") {
    component.setStateValue("scene", (await recall(data.memory))?.scene ?? false);
    return;
  }
  if (!boards.has(parentElement)) {
    const Kind = data.mode === "workbench" ? Workbench : Board;
    boards.set(parentElement, new Kind(component));
  }
  await boards.get(parentElement).receive(component);
}

export function unmount({ parentElement }) {
  boards.get(parentElement)?.destroy();
  boards.delete(parentElement);
}
