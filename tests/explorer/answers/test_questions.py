"""What the app asks of each method, and the Python that it exports for the answers."""

import numpy as np
import pytest

import wnn
from explorer.answers.panels import question_for
from explorer.exports import writers
from explorer.scenes import examples
from explorer.scenes.scene import Panel, Scene, Source
from explorer.workers import tasks

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NOISY = Source(dataset="moons", size=120, flipped=0.2)
BUILT_IN = [name for name, method in wnn.METHODS.items() if not method.plugin]


def question(method, **settings):
    return question_for(examples.scene_of(NOISY, settings=settings), Panel(method=method))


@pytest.mark.parametrize("setting", ["seed", "time_limit", "max_errors"])
def test_a_setting_changes_the_key_of_just_the_methods_that_heed_it(setting):
    changed = [m for m in BUILT_IN if question(m).key() != question(m, **{setting: 3}).key()]
    assert changed
    assert changed == [name for name in BUILT_IN if setting in wnn.METHODS[name].heeds]


def test_the_seed_reaches_optinet():
    found = set()
    for seed in range(8):
        asked = question("optinet", seed=seed)
        rows = tasks.condense(None, asked).result.indices.tolist()
        assert rows == wnn.condense(asked.X, asked.y, "optinet", seed=seed).indices.tolist()
        found.add(tuple(rows))
    assert len(found) > 1


def exported(scene):
    names = {}
    exec(writers.snippet(scene), names)
    return names["results"]


@pytest.mark.parametrize("method", [*(m for m in BUILT_IN if wnn.METHODS[m].anytime), "by-hand"])
def test_python_gives_the_set_that_a_panel_shows_however_it_was_found(method):
    scene = examples.scene_of(NOISY, held_out=0.3)
    positions = [40, 3, 17]
    rule = wnn.METHODS[method].rule if method in wnn.METHODS else "wnn"
    weights = [1, 1, 1] if rule == "nn" else [1 / 3, 0.7, 2.0]
    shown = Panel(
        method=method, kept=scene.sample_rows[positions].tolist(), weights=weights, rule=rule
    )
    (result,) = exported(scene.model_copy(update={"panels": [shown]}))
    assert result.indices.tolist() == positions
    assert result.weights.tolist() == weights
    assert result.rule == rule


def test_python_keeps_labels_chosen_by_hand_and_reads_many_points_back(tmp_path, monkeypatch):
    count = 600
    # The first axis looks like a column of row numbers, which a reader might leave out.
    points = {"x": list(range(count)), "y": [0.5, 2.5] * 300, "classes": [0] * 300 + [1] * 300}
    panel = {"method": "by-hand", "kept": [0, 599], "weights": [1, 2], "classes": [1, 0]}
    scene = Scene.checked({"points": points, "labels": ["a", "b"], "panels": [panel]})
    monkeypatch.chdir(tmp_path)
    (tmp_path / "points.csv").write_text(writers.points_csv(scene))
    (result,) = exported(scene)
    assert result.labels.tolist() == ["b", "a"]
    np.testing.assert_array_equal(result.model.points, [[0, 0.5], [599, 2.5]])
