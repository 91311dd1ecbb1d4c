"""What Compare works out, what a click opens, and where its labels go."""

from itertools import combinations

import numpy as np
import pytest

import wnn
from explorer.answers import comparison
from explorer.answers.comparison import Entry, Outcome
from explorer.answers.split import Split
from explorer.charts import comparison_chart
from explorer.charts.label_placing import place_labels
from explorer.scenes import examples
from explorer.scenes.scene import Panel, Scene, Settings, Source, panels
from explorer.workers import catalogue

SCENE = examples.scene_of(Source(dataset="moons", size=40))
FAULTY = """
import os, time, wnn
wnn.method("sound")(lambda X, y: range(len(y)))
wnn.method("raises")(lambda X, y: 1 / 0)
wnn.method("hangs")(lambda X, y: time.sleep(600))
wnn.method("dies")(lambda X, y: os._exit(1))
"""


def offer(monkeypatch, *names):
    methods = {name: catalogue.current().methods[name] for name in names}
    monkeypatch.setattr(catalogue, "_BUILT_IN", methods)
    monkeypatch.setattr(catalogue, "_current", catalogue.Catalogue(methods))


def compared(scene):
    tested = comparison.with_test_points(scene)
    return comparison.compare(tested, Split.of(tested), lambda title, share: None)


def outcome(method, kept=5, error=0.1, consistent=True, cut_short=False, **setting):
    entry = Entry(method, **setting)
    return Outcome(entry, method, False, kept, error, consistent, cut_short=cut_short)


def test_a_drawing_is_tested_on_the_points_that_its_panel_will_hold_out(monkeypatch):
    offer(monkeypatch, "rss")
    found = compared(Scene.of(wnn.datasets.load("moons", 80, noise=0.4)))
    scene, _ = comparison.opened(found.scene, found.outcomes[0])
    X, y, held = scene.points.coordinates, scene.points.codes, scene.is_held_out
    expected = wnn.condense(X[~held], y[~held], "rss")
    assert held.sum() == 24
    assert found.outcomes[0].kept == len(expected.indices)
    assert found.outcomes[0].error == np.mean(expected.predict(X[held]) != y[held])


def test_a_method_that_does_not_apply_is_named_with_its_reason(monkeypatch):
    offer(monkeypatch, "rss", "vss", "wnn-exact")
    found = compared(examples.scene_of(examples.FIRST, settings=Settings(metric="manhattan")))
    assert found.left_out == {
        wnn.METHODS["vss"].title: "It needs the Euclidean distance.",
        wnn.METHODS["wnn-exact"].title: "It is for up to 100 points.",
    }


@pytest.mark.slow
def test_each_failing_plug_in_is_named_and_hides_no_other(monkeypatch, tmp_path):
    offer(monkeypatch, "rss")
    (plugin := tmp_path / "mine.py").write_text(FAULTY)
    monkeypatch.setenv(catalogue.PLUGIN_VARIABLE, str(plugin))
    catalogue.refresh()
    monkeypatch.setattr(
        "explorer.answers.panels.timeout_for",
        lambda scene, question: 0.2 if question.method == "hangs" else 90,
    )
    found = compared(SCENE)
    assert [each.entry.method for each in found.outcomes] == ["rss", "sound"]
    assert "ZeroDivisionError in line 4" in found.left_out["raises"]
    assert "No answer within" in found.left_out["hangs"]
    assert "ended without an answer" in found.left_out["dies"]
    plugin.write_text("import nothing_of_this_name")
    catalogue.refresh()
    (reason,) = compared(SCENE).left_out.values()
    assert reason.startswith("The plug-in did not load.")


def test_a_result_opens_with_its_settings_and_spares_a_choice_by_hand():
    by_hand = Panel(method="by-hand", kept=[0], weights=[1])
    scene = SCENE.model_copy(update={"panels": [*panels("rss", "mss", "cnn"), by_hand]})
    search = outcome("wnn-search", max_errors=4, cut_short=True)
    shown, position = comparison.opened(scene, search)
    assert (position, shown.panels) == (2, [*panels("rss", "mss", "wnn-search"), by_hand])
    assert (shown.settings.max_errors, shown.settings.time_limit) == (4, 3)
    shown, position = comparison.opened(scene, outcome("wnn-fit", size=7))
    assert (position, shown.settings) == (2, scene.settings)
    assert shown.panels == [*panels("rss", "mss"), Panel(method="wnn-fit", size=7), by_hand]
    assert comparison.opened(scene, outcome("mss")) == (scene, 1)


def test_the_best_few_each_win_at_one_thing():
    outcomes = [
        outcome("1nn", 100, 0.10),
        outcome("guess", 2, 0.4, consistent=False),
        outcome("small", 6, 0.105, consistent=False),
        outcome("right", 20, 0.15),
        outcome("accurate", 40, 0.05),
    ]
    winners = comparison_chart.best_few(outcomes).values()
    assert [each.title for each in winners] == ["small", "right", "accurate"]


@pytest.mark.parametrize("spread", [0, 10, 60])
def test_labels_stay_apart_and_inside_a_phone_s_plot(spread):
    random, area = np.random.default_rng(spread), np.array([238, 356])
    anchors = np.clip(random.normal([150, 60], spread, (10, 2)), 0, area)
    sizes = np.column_stack([random.uniform(50, 160, 10), np.full(10, 17)])
    centres = np.array([centre for centre, _ in place_labels(anchors, sizes, anchors, area, 60)])
    assert ((centres >= sizes / 2) & (centres <= area - sizes / 2)).all()
    for one, other in combinations(range(10), 2):
        assert (abs(centres[one] - centres[other]) >= (sizes[one] + sizes[other]) / 2).any()
        assert (abs(centres[one] - anchors[other]) >= sizes[one] / 2).any()
