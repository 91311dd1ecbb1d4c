// Plays a method's recorded steps. The whole run comes in one answer, so frames need no server.
import { explain } from "./api.js";
import { buttonFor } from "./controls/control.js";
import { PLAYBACK } from "./controls/playback_controls.js";
import { ICONS, h, icon, select } from "./dom.js";
import { spotsOf } from "./paint.js";
import { whole } from "./words.js";

const SPEEDS = [
  [1800, "Slow"],
  [900, "Normal"],
  [250, "Fast"],
  [40, "Very fast"],
];

export class Player {
  panel = null;
  #timer = null;

  constructor(board) {
    this.board = board;
    this.toggle = buttonFor(PLAYBACK.playOrPause, board);
    this.slider = h("input", {
      type: "range",
      min: 1,
      "aria-label": "Step",
      oninput: () => this.jump(Number(this.slider.value)),
    });
    this.speed = select("Speed", SPEEDS, () => this.#setPlaying(Boolean(this.#timer)));
    this.speed.value = SPEEDS[1][0];
    this.sentence = h("p", { class: "sentence" });
    this.element = h(
      "div",
      { class: "player", hidden: true },
      buttonFor(PLAYBACK.previous, board),
      this.toggle,
      buttonFor(PLAYBACK.next, board),
      this.slider,
      this.speed,
      this.sentence,
      buttonFor(PLAYBACK.close, board),
    );
  }

  async open(panel) {
    const { board } = this;
    const { scene } = board;
    try {
      const { steps } = await board.results.recording(scene, panel.spec, board.window);
      if (scene !== board.scene || !panel.current) return;
      this.close();
      Object.assign(this, { panel, steps });
    } catch (error) {
      return board.warn(explain(error));
    }
    this.slider.max = this.steps.length;
    this.element.hidden = false;
    this.#show(1);
    this.#setPlaying(true);
    board.layOut();
    this.element.scrollIntoView({ block: "nearest" });
  }

  close() {
    if (!this.panel) return;
    this.#setPlaying(false);
    this.panel.frame = null;
    this.panel.invalidate();
    this.panel = null;
    this.element.hidden = true;
    if (!this.board.gestureStart) this.board.layOut();
  }

  playOrPause() {
    this.#setPlaying(!this.#timer);
  }

  #setPlaying(on) {
    clearInterval(this.#timer);
    if (on && this.step === this.steps.length) this.#show(1);
    const advance = () => (this.step < this.steps.length ? this.#show(this.step + 1) : this.#setPlaying(false));
    this.#timer = on ? setInterval(advance, Number(this.speed.value)) : null;
    this.toggle.replaceChildren(icon(on ? ICONS.pause : ICONS.play));
    this.toggle.setAttribute("aria-label", on ? "Pause" : "Play");
  }

  jump(step) {
    this.#setPlaying(false);
    this.#show(Math.max(1, Math.min(this.steps.length, step)));
  }

  #show(step) {
    const { panel, steps } = this;
    const { picture } = panel.answer;
    const { radius, settled, reason } = steps[step - 1];
    const kept = Object.fromEntries(
      Object.entries(picture.kept).map(([name, values]) => [name, values.subarray(0, step)]),
    );
    const ground = steps.slice(0, step).findLast((earlier) => earlier.ground)?.ground;
    const [at] = spotsOf(kept, [step - 1]);
    const marks = [
      { kind: "rings", at: spotsOf(this.board.scene.points, settled), colour: "accent", radius: 4.5 },
      ...(radius ? [{ kind: "ball", at, radius, metric: picture.metric, colour: "accent", filled: true }] : []),
      { kind: "rings", at: [at], colour: "accent", radius: 12 },
    ];
    panel.frame = { picture: { ...picture, kept, ground }, marks };
    panel.invalidate("ground", "kept", "marks");
    this.step = this.slider.value = step;
    this.sentence.replaceChildren(h("strong", {}, `Step ${whole(step)} of ${whole(steps.length)}. `), reason);
  }
}
