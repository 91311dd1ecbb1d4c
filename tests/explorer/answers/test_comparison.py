"""What the Compare page works out and exports, against the library, and what a click opens."""

import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

import wnn
from explorer.answers import comparison, wide
from explorer.answers.comparison import Plan
from explorer.exports.comparison_script import script
from explorer.scenes import examples
from explorer.scenes.files import Reader
from explorer.scenes.scene import OpenFile, Panel, Settings, Source, panels
from explorer.server.uploads import Upload
from explorer.workers import catalogue

SCENE = examples.scene_of(Source(dataset="moons", size=40, noise=0.4))
FAULTY = """
import os, time, wnn
wnn.method("sound")(lambda X, y: range(len(y)))
wnn.method("raises")(lambda X, y: 1 / 0)
wnn.method("hangs")(lambda X, y: time.sleep(600))
wnn.method("dies")(lambda X, y: os._exit(1))
"""


def picture_of(scene):
    return wnn.Points(scene.points.coordinates, scene.named_labels)


def finished(plan):
    *_, last = comparison.states_of(plan)
    assert (last.share_done, last.running) == (1, ())
    return last


def assert_same_runs(found, expected):
    def rows(each):
        return sorted(each.runs.drop(columns="seconds").to_csv(index=False).splitlines())

    assert len(rows(found)) > 2
    assert rows(found) == rows(expected)


def result_of(source):
    names = {}
    exec(source, names)
    return names["comparison"]


@pytest.mark.slow
def test_digits_gives_the_library_s_figures_on_all_64_features():
    digits = wnn.datasets.load("digits")
    content = pd.DataFrame(digits.X).add_prefix("pixel").assign(label=digits.y).to_csv(index=False)
    scene = Reader(content.encode(), {}).scene(OpenFile(token="", label="label"), "digits")
    points = wide.points_of(scene, Reader(content.encode(), {}))
    found = finished(Plan(points, ["fcnn"], scene.settings, repeats=3)).comparison
    assert points.X.shape == (1797, 64)
    assert_same_runs(found, wnn.compare(digits.X, digits.y, ["fcnn"], repeats=3))


@pytest.mark.slow
@pytest.mark.parametrize("scene", [SCENE, SCENE.changed(source=None, labels=["it's", '"b"\n'])])
def test_the_python_repeats_the_runs_of_all_the_parts(scene):
    settings = Settings(metric="manhattan", seed=4)
    plan = Plan(picture_of(scene), ["nn-ip", "rss", "random"], settings, [4, 9], repeats=3)
    assert [part.methods for part in plan.parts()] == [["rss", "random"], ["nn-ip"]]
    shown, repeated = finished(plan).comparison, result_of(script(plan, scene, None))
    assert_same_runs(shown, repeated)
    assert shown.sentences == repeated.sentences


@pytest.mark.slow
@pytest.mark.parametrize("step", [1, 2])
def test_the_python_reads_a_file_as_the_page_did(step, tmp_path, monkeypatch):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.lognormal(0, 2, (80, 3)), columns=list("abc"))
    frame["coat"] = random.choice(["silk", "wool", "felt"], 80)
    frame["label"] = np.where(frame.a > frame.c, "high", "low")
    frame.loc[::7, "c"] = np.nan
    upload = Upload("it's.csv", frame.to_csv(index=False).encode())
    file = OpenFile(token="", label="label", axes=["a", "b"], standardise=True, categories=True)
    scene = Reader(upload.content, {}).scene(file, "")
    scene = scene.changed(points={name: values[::step] for name, values in scene.points})
    opened = wide.Opened(Reader(upload.content, {}), upload.name)
    plan = Plan(wide.points_of(scene, opened.reader), ["cnn"], scene.settings, repeats=3)
    monkeypatch.chdir(tmp_path)
    (tmp_path / upload.name).write_bytes(upload.content)
    assert plan.points.X.shape == (80 // step, 6)
    assert_same_runs(finished(plan).comparison, result_of(script(plan, scene, opened)))


def test_a_method_that_does_not_apply_has_a_reason():
    points, settings = wnn.datasets.load("banana", 200), Settings(metric="manhattan")
    assert [
        comparison.obstacle(name, points, settings) for name in ("rss", "vss", "wnn-exact")
    ] == [
        None,
        "It needs the Euclidean distance.",
        "It is for up to 100 points.",
    ]


@pytest.mark.slow
def test_each_failing_plug_in_is_named_and_hides_no_other(monkeypatch, tmp_path):
    (plugin := tmp_path / "mine.py").write_text(FAULTY)
    monkeypatch.setenv(catalogue.PLUGIN_VARIABLE, str(plugin))
    monkeypatch.setattr(catalogue, "_current", catalogue.current())
    catalogue.refresh()

    def plan(*methods, **limit):
        return Plan(picture_of(SCENE), methods, SCENE.settings, repeats=2, **limit)

    state = finished(plan("raises", "sound", "dies", "rss"))
    assert {"rss", "sound"} <= set(state.comparison.runs.method)
    assert "ZeroDivisionError in line 4" in state.comparison.failures["raises"]
    assert "ended without an answer" in state.stopped["dies",]
    state = finished(plan("hangs", "rss", plugin_seconds=0.2))
    assert "No answer within" in state.stopped["hangs",]
    assert "rss" in set(state.comparison.runs.method)


def test_a_result_opens_at_its_size_and_spares_a_choice_by_hand():
    by_hand, fit = Panel(method="by-hand", kept=[0], weights=[1]), Panel(method="wnn-fit", size=7)
    scene = SCENE.changed(panels=[*panels("rss", "mss", "cnn"), by_hand])
    shown, position = comparison.opened(scene, fit)
    assert (position, shown.panels) == (2, [*panels("rss", "mss"), fit, by_hand])
    assert comparison.opened(scene, Panel(method="mss")) == (scene, 1)
    assert comparison.opened(SCENE.changed(panels=panels("rss")), fit)[1] == 1


def page_of_a_method_that_hung():
    from unittest.mock import patch

    import wnn
    from explorer.answers import comparison
    from explorer.scenes.scene import Settings
    from explorer.views import verdict

    points = wnn.datasets.load("moons", 40)
    so_far = wnn.compare(points, methods=["rss"], repeats=2)
    states = (each for each in [comparison.State(so_far, {("rss",): "No answer within 2 s."})])
    with patch.object(comparison, "states_of", return_value=states):
        verdict.show(comparison.Plan(points, ["rss"], Settings()), str)


@pytest.mark.slow
def test_no_python_is_offered_when_every_method_was_stopped():
    page = AppTest.from_function(page_of_a_method_that_hung, default_timeout=60).run()
    assert not page.exception
    assert [button.label for button in page.get("download_button")] == ["Runs as CSV"]
