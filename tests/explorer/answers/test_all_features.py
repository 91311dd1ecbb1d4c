"""The table's figures on all the features, against the library's own."""

import asyncio
import json
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import wnn
from explorer.answers import all_features, comparison, wide
from explorer.scenes.scene import BY_HAND, Scene
from explorer.workers.pool import Job, Pool
from tests.explorer.answers.test_comparison import offer
from tests.explorer.workers.test_server import count_for_ever, double

X = np.random.default_rng(0).integers(0, 50, (150, 5)).astype(float)
Y = np.where(X[:, 2] + X[:, 3] > 50, "high", "low")
LINES = [",".join([*map(str, row), label]) for row, label in zip(X, Y, strict=True)]
CONTENT = "\n".join(["a,b,c,d,e,label", *LINES]).encode()
SAMPLE = np.arange(1, 150, 2)


def scene_of(method="wnn-greedy", **fields):
    """A sample of the file's rows, on two of its columns."""
    usual = {
        "file": {"token": "five features", "label": "label", "axes": ["a", "b"]},
        "features": {"shown": 2, "total": 5},
        "panels": [{"method": method}],
    }
    return Scene.of(wnn.Points(X[SAMPLE, :2], Y[SAMPLE], rows=SAMPLE), **(usual | fields))


def figures_of(scene, content=CONTENT):
    async def listen():
        lines = [json.loads(line) async for line in all_features.stream(scene, content)]
        return {name: value for line in lines for name, value in line.items()}

    with ThreadPoolExecutor(1) as thread:  # Playwright may have a loop running in this one.
        return thread.submit(asyncio.run, listen()).result()


def condensed_without(held):
    rows = SAMPLE[~held]
    result = wnn.condense(X[rows], Y[rows])
    return result, np.mean(result.predict(X[SAMPLE[held]]) != Y[SAMPLE[held]])


def test_a_sample_that_holds_points_out_is_measured_on_those_and_exported(tmp_path):
    scene = scene_of(held_out=0.2)
    expected, error = condensed_without(scene.is_held_out)
    figures = figures_of(scene)
    assert figures["chosen"]["kept"] == scene.sample_rows[expected.indices].tolist()
    assert figures["error"] == error
    chosen = scene_of(held_out=0.2, panels=[figures["chosen"] | {"method": BY_HAND}])
    (tmp_path / "model.json").write_text(all_features.model_json(chosen, CONTENT))
    model = wnn.load_model(tmp_path / "model.json")
    assert model.predict(X).tolist() == expected.predict(X).tolist()


def test_compare_and_the_table_give_one_error_on_all_the_features(monkeypatch):
    offer(monkeypatch, "wnn-greedy")
    tested = comparison.with_test_points(scene_of())
    expected, error = condensed_without(tested.is_held_out)
    widened = wide.widened(tested, wide.points_of(tested, CONTENT))
    (outcome,) = comparison.compare(widened, lambda title, share: None).outcomes
    assert (outcome.kept, outcome.error) == (len(expected.indices), error)
    assert figures_of(scene_of())["error"] == error


@pytest.mark.parametrize(
    ("fields", "content", "words"),
    [
        ({"edited": True}, CONTENT, "were edited"),
        ({"file": None}, None, "needs the file"),
        ({}, None, "no longer holds"),
        ({"features": {"shown": 2, "total": 100_000}}, CONTENT, "up to 50 points"),
        ({"method": "unknown"}, CONTENT, "no method named"),
    ],
)
def test_missing_figures_have_a_reason(fields, content, words):
    figures = figures_of(scene_of(**fields), content)
    assert set(figures) == {"missing", "message"}
    assert words in figures["message"]


def test_background_work_gives_way_even_with_nothing_to_show():
    pool = Pool(size=1)
    job = Job(count_for_ever, (), True, is_worth_showing=lambda _: False, in_background=True)
    try:
        with pool.watch("background", job):
            while job.progress is None:
                time.sleep(0.01)
            assert pool.run("panel", Job(double, (21,), can_yield=True)) == 42
            assert job.gave_way
    finally:
        pool.close()
