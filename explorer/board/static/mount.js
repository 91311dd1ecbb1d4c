// Streamlit calls the component again on every change of data or theme; a board is built once.
import { Board } from "./board.js";
import { recall } from "./memory.js";
import { PracticeBoard } from "./lessons/practice.js";
import { Results } from "./results.js";
import { WeightSliderBoard } from "./lessons/weight_sliders.js";
import { Workbench } from "./workbench.js";

const boards = new WeakMap();
const earlierCalls = new WeakMap();

export async function mount(component) {
  const { parentElement, data } = component;
  if (data.mode === "recall") {
    component.setStateValue("scene", (await recall(data.memory))?.scene ?? false);
    return;
  }
  if (!boards.has(parentElement)) {
    const Kind = { workbench: Workbench, sliders: WeightSliderBoard, practice: PracticeBoard }[data.mode] ?? Board;
    boards.set(parentElement, new Kind(component, new Results()));
  }
  const board = boards.get(parentElement);
  earlierCalls.set(board, board.component);
  await board.receive(component);
}

// Streamlit also cleans up after a call that a newer one overtook. The board then stays.
export async function unmount(component) {
  const board = boards.get(component.parentElement);
  if (!component.parentElement.isConnected) {
    board?.destroy();
    boards.delete(component.parentElement);
  } else if (board?.component === component) {
    await board.receive(earlierCalls.get(board));
  }
}
