"""Plug-ins that heed options, that have a newer method's name, or that answer at random."""

import json
import pickle

import numpy as np
import pytest

import wnn
from tests.samples import scattered
from wnn._condensing import sending
from wnn._condensing.methods import BUILT_IN, OPEN_NAMES, forget_plugin

X, y = scattered(0, 36)
DICE = """
import numpy as np, wnn
random = np.random.default_rng(0)
wnn.method("dice")(lambda X, y: random.permutation(len(y))[: random.integers(1, len(y) + 1)])
"""


@pytest.fixture(autouse=True)
def nothing_received(monkeypatch):
    monkeypatch.setattr(sending, "_waiting", {})
    monkeypatch.setattr(sending, "_unpacked", {})


def rows(method, **options):
    return wnn.condense(X, y, method, **options).indices.tolist()


def as_another_process(monkeypatch, name):
    monkeypatch.setattr(sending, "_TOKEN", sending._TOKEN + "'")
    forget_plugin(name)


def test_a_plugin_gets_a_count_and_the_seed():
    wnn.method("mine", heeds=("size", "seed"))(lambda X, y, seed, size: range(seed, size))
    assert rows("mine", size=4, seed=2) == [2, 3]
    assert [len(rows("mine", size=size)) for size in (None, 0.5, 99)] == [6, 18, 36]
    wnn.method("own", heeds="size")(lambda X, y, size=2: range(size))
    assert (rows("own"), rows("own", size=1)) == ([0, 1], [0])


def test_what_a_plugin_heeds_is_checked():
    with pytest.raises(ValueError, match="but not 'effort'"):
        wnn.method("mine", heeds=("effort",))
    with pytest.raises(ValueError, match=r"must take \(X, y, seed\)"):
        wnn.method("mine", heeds=("seed",))(lambda X, y: [0])


def test_what_a_plugin_heeds_is_sent_with_it(monkeypatch):
    wnn.method("mine", heeds=("size", "seed"))(lambda X, y, size, seed: range(seed, size))
    work = sending.with_plugins(rows, ["mine"])
    as_another_process(monkeypatch, "mine")
    assert work("mine", size=3, seed=1) == [1, 2]


@pytest.mark.parametrize("name", OPEN_NAMES)
def test_a_plugin_hides_a_newer_method_until_its_file_drops_it(name, tmp_path):
    file = tmp_path / "plugin.py"
    file.write_text(f"import wnn\nwnn.method({name!r})(lambda X, y: [5])")
    wnn.load_plugin(file)
    assert rows(name) == [5]
    assert len(rows(BUILT_IN["random"], size=4)) == 4
    file.write_text("import wnn\nwnn.method('other')(lambda X, y: [5])")
    wnn.load_plugin(file)
    assert wnn.METHODS.get(name) is BUILT_IN.get(name)


def test_another_process_runs_the_random_that_the_sender_meant(monkeypatch):
    with_built_in = pickle.dumps(wnn.CondensedNeighborsClassifier("random"))
    wnn.method("random")(lambda X, y: [5])
    with_plugin = pickle.dumps(wnn.CondensedNeighborsClassifier("random"))
    assert pickle.loads(with_plugin).fit(X, y).sample_indices_.tolist() == [5]
    as_another_process(monkeypatch, "random")
    assert pickle.loads(with_plugin).fit(X, y).sample_indices_.tolist() == [5]
    assert len(pickle.loads(with_built_in).fit(X, y).sample_indices_) == 6


def test_a_challenge_holds_the_answer_that_failed(run, tmp_path):
    file = tmp_path / "dice.py"
    file.write_text(DICE)
    found = json.loads(run("challenge", "dice", "--plugin", file, "--json").out)
    checked = wnn.verify(found["points"], found["labels"], found["indices"], rule="nn")
    assert checked.wrong.tolist() == found["wrong"] != []
    assert not found["repeatable"]
    told = run("challenge", "dice", "--plugin", file).err
    assert f"kept the rows {found['indices']}, and got the rows {found['wrong']} wrong" in told


def test_a_challenge_gives_its_seed_to_the_method():
    wnn.method("mine", heeds=("seed",))(lambda X, y, seed: [seed % len(y)])
    found = wnn.challenge("mine", seed=7)
    assert found.repeatable
    np.testing.assert_array_equal(found.result.indices, [7 % len(found.labels)])
