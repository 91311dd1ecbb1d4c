// @ts-check
import { questionOf, sameExercise, sameQuestion } from "../../../../explorer/board/static/answers/question.js";
import { assert, sceneOf, specOf, test } from "./harness.js";

/** @import { Scene } from "../../../../explorer/board/static/types.js" */

const scene = sceneOf({ panels: [specOf("wnn-fit", { size: 4 })], source: { dataset: "moons", seed: 0 } });
const { points, settings } = scene;
const asked = (/** @type {Scene} */ each) => questionOf(each, each.panels[0]);

/** @type {Record<string, Partial<Scene>>} */
const CHANGES = {
  "a moved point": { points: { ...points, y: points.y.with(5, 1) } },
  "a point's class": { points: { ...points, classes: points.classes.with(0, 1) } },
  "the reserved points": { points: { ...points, reserved: points.x.map(() => true) } },
  "the distance": { settings: { ...settings, metric: "manhattan" } },
  "the seed": { settings: { ...settings, seed: 1 } },
  "the hold-out": { held_out: 0.2 },
  "the example": { source: { dataset: "moons", seed: 1 } },
  "the file": { file: { token: "t" } },
  "the method": { panels: [specOf("rss")] },
  "the size": { panels: [specOf("wnn-fit", { size: 30 })] },
};
for (const [name, change] of Object.entries(CHANGES)) {
  test(`${name} makes another question`, () => {
    assert.equal(sameQuestion(asked(scene), asked({ ...scene, ...change })), false);
  });
}

test("a copy with another title, view and neighbor asks the same", () => {
  const copy = structuredClone({ ...scene, title: "Other", view: [0, 1, 0, 1], file: null });
  assert.ok(sameQuestion(asked(scene), asked({ ...copy, panels: [...copy.panels, specOf("cnn")] })));
});

test("a choice by hand is part of the question", () => {
  const chosen = specOf("by-hand", { kept: [0, 3], weights: [1, 1] });
  assert.ok(sameQuestion(questionOf(scene, chosen), questionOf(scene, structuredClone(chosen))));
  for (const change of [{ kept: [0, 4] }, { weights: [1, 2] }, { rule: "nn" }, { classes: [1, 0] }]) {
    assert.equal(sameQuestion(questionOf(scene, chosen), questionOf(scene, { ...chosen, ...change })), false);
  }
});

test("an edit to a plug-in changes only its own question", () => {
  const methods = { mine: { name: "mine", title: "Mine", description: "", plugin: true } };
  const survives = (/** @type {string} */ method) =>
    sameQuestion(
      questionOf(scene, specOf(method), { methods, pluginVersion: "1" }),
      questionOf(scene, specOf(method), { methods, pluginVersion: "2" }),
    );
  assert.deepEqual([survives("mine"), survives("rss")], [false, true]);
});

test("a student's picks leave the exercise the same, and its method does not", () => {
  const exercise = { kind: "next", prompt: "", method: "rss" };
  const posed = { ...scene, exercise };
  assert.ok(sameExercise(posed, { ...scene, exercise: { ...exercise, picks: [2] } }));
  assert.equal(sameExercise(posed, { ...scene, exercise: { ...exercise, method: "mss" } }), false);
});

test("two copies of the points are read once, however often they are compared", () => {
  let reads = 0;
  const x = new Proxy([...points.x], { get: (values, name) => (reads++, Reflect.get(values, name)) });
  const copy = { ...scene, points: { ...points, x } };
  assert.ok(sameQuestion(asked(scene), asked(copy)));
  const readsAtFirst = reads;
  assert.ok(sameQuestion(asked(scene), asked(copy)));
  assert.equal(reads, readsAtFirst);
});
