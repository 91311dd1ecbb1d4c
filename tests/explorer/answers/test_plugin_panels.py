"""What panels make of plug-ins: their options, their names, and a challenge's finding."""

import numpy as np
import pytest

import wnn
from explorer.answers.panels import checked_by_hand, question_for
from explorer.exports import writers
from explorer.scenes.scene import BY_HAND, Panel, Scene, Settings
from explorer.views import challenging
from explorer.workers import catalogue, tasks

POINTS = wnn.datasets.load("moons", 25)


@pytest.fixture
def offer(tmp_path, monkeypatch):
    """Put a plug-in in the catalogue, and load it in this process as a worker would."""

    def load(code):
        file = tmp_path / "plugin.py"
        file.write_text(f"import numpy as np\nimport wnn\n{code}")
        plugin = tasks.Plugin(str(file), code)
        found = {each["name"]: each for each in tasks.list_plugin_methods(None, plugin)}
        known = catalogue.Catalogue(catalogue._BUILT_IN | found, plugin)
        monkeypatch.setattr(catalogue, "_current", known)

    monkeypatch.setattr(tasks, "_loaded", [])
    return load


def shown(scene):
    panel = scene.panels[0]
    if panel.method == BY_HAND:
        return checked_by_hand(scene, panel)
    return tasks.condense(None, question_for(scene, panel)).result


def test_a_plugin_gets_the_slider_s_size_and_the_scene_s_seed(offer):
    offer("wnn.method('mine', heeds=('size', 'seed'))(lambda X, y, size, seed: range(seed, size))")
    assert "size" in catalogue.current().methods["mine"]["options"]
    keys = set()
    for size, seed in ((3, 0), (3, 1), (4, 1), (None, 1)):
        panel = Panel(method="mine", size=size)
        scene = Scene.of(POINTS, panels=[panel], settings=Settings(seed=seed))
        assert shown(scene).indices.tolist() == list(range(seed, size or 5))
        keys.add(question_for(scene, panel).key())
    assert len(keys) == 4


def test_a_saved_scene_runs_the_plugin_named_random_while_there_is_one(offer, monkeypatch):
    scene = Scene.from_file(Scene.of(POINTS, panels=[Panel(method="random")]).to_file())
    offer("wnn.method('random')(lambda X, y: [7])")
    assert shown(scene).indices.tolist() == [7]
    assert "load_plugin" in writers.snippet(scene)
    monkeypatch.setattr(catalogue, "_current", catalogue.Catalogue(catalogue._BUILT_IN))
    assert len(shown(scene).indices) == 5


@pytest.mark.parametrize(
    ("code", "is_live"),
    [
        (
            "r = np.random.default_rng(0)\nwnn.method('mine')(lambda X, y: [r.choice(len(y))])",
            False,
        ),
        ("wnn.method('mine', heeds=['seed'])(lambda X, y, seed: [seed % len(y)])", True),
    ],
)
def test_a_challenge_s_scene_shows_the_answer_that_failed(offer, code, is_live):
    offer(code)
    found = wnn.challenge("mine", seed=3)
    scene = Scene.from_link(challenging.scene_of(found, "mine", 3).to_link())
    assert (scene.panels[0].method == "mine") == is_live
    assert not shown(scene).consistent
    np.testing.assert_array_equal(shown(scene).indices, found.result.indices)
