"""Plug-ins reach other processes."""

import pickle
import threading

import joblib
import numpy as np
import pytest
from sklearn.model_selection import GridSearchCV, cross_validate
from sklearn.pipeline import make_pipeline

import wnn
from tests import FROZEN
from wnn._condensing import sending
from wnn._condensing.methods import registry

X = np.arange(24.0)[:, None]
y = np.arange(24) % 2
FILE = """
import threading
import wnn
from beside_the_sent import COUNT

lock = threading.Lock()

@wnn.method("from-file")
def from_file(X, y):
    with lock:
        return range(COUNT)
"""


@pytest.fixture(autouse=True)
def nothing_received(monkeypatch):
    monkeypatch.setattr(sending, "_waiting", {})
    monkeypatch.setattr(sending, "_unpacked", {})


def register_first(count):
    wnn.method("first")(lambda X, y: range(count))


def load_first(count, folder):
    (folder / "beside_the_sent.py").write_text(f"COUNT = {count}" + "\n" * count)
    (folder / "sent.py").write_text(FILE)
    wnn.load_plugin(folder / "sent.py")


def kept(estimator, X, y):
    return len((estimator[-1] if hasattr(estimator, "steps") else estimator).sample_indices_)


def from_another_process(estimator, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sending, "_TOKEN", "another")
        return pickle.dumps(estimator)


@pytest.mark.slow
def test_workers_run_the_latest_version_of_each_plug_in(tmp_path):
    for count in (2, 5):
        register_first(count)
        load_first(count + 1, tmp_path)
        grid = {"method": ["first", "from-file"]}
        search = GridSearchCV(
            wnn.CondensedNeighborsClassifier(), grid, scoring=kept, cv=2, n_jobs=2
        )
        assert search.fit(X, y).cv_results_["mean_test_score"].tolist() == [count, count + 1]
        pipeline = make_pipeline(wnn.CondensedNeighborsClassifier("from-file"))
        scores = cross_validate(pipeline, X, y, scoring=kept, cv=2, n_jobs=2)["test_score"]
        assert scores.tolist() == [count + 1] * 2


@pytest.mark.slow
def test_experiments_send_a_file_s_plug_in(tmp_path):
    load_first(3, tmp_path)
    alone = wnn.experiments.split_trial(X, y, ["from-file"], splits=2)
    with joblib.parallel_config(n_jobs=2):
        assert wnn.experiments.split_trial(X, y, ["from-file"], splits=2) == alone


def test_plug_ins_in_two_folders_each_import_their_own_module(tmp_path):
    for name, count in (("one", 4), ("other", 7), ("one", 5)):
        (tmp_path / name).mkdir(exist_ok=True)
        load_first(count, tmp_path / name)
        assert len(wnn.condense(X, y, "from-file").indices) == count


def test_a_stored_estimator_does_not_replace_the_user_s_plug_in(monkeypatch):
    register_first(2)
    stored = from_another_process(wnn.CondensedNeighborsClassifier("first"), monkeypatch)
    register_first(3)
    assert len(pickle.loads(stored).fit(X, y).sample_indices_) == 3


def test_an_estimator_opens_and_predicts_where_its_plug_in_cannot_go(monkeypatch):
    lock = threading.Lock()
    wnn.method("locked")(lambda X, y: [0, 1] if lock else [])
    fitted = wnn.CondensedNeighborsClassifier("locked").fit(X, y)
    stored = from_another_process(fitted, monkeypatch)
    del registry["locked"]
    opened = pickle.loads(stored)
    assert opened.predict(X[:2]).tolist() == [0, 1]
    assert "locked" not in wnn.METHODS
    with pytest.raises(ValueError, match=r"'locked' could not be sent.*lock"):
        opened.fit(X, y)


def test_a_plug_in_may_refer_to_an_estimator(monkeypatch):
    inner = wnn.CondensedNeighborsClassifier("1nn")
    wnn.method("outer")(lambda X, y: inner.fit(X, y).sample_indices_[:4])
    stored = from_another_process(wnn.CondensedNeighborsClassifier("outer"), monkeypatch)
    del registry["outer"]
    assert len(pickle.loads(stored).fit(X, y).sample_indices_) == 4


def test_a_fitted_estimator_holds_no_plug_in_that_it_does_not_use():
    fitted = wnn.CondensedNeighborsClassifier().fit(X, y)
    before = pickle.dumps(fitted)
    register_first(2)
    assert pickle.dumps(fitted) == before


@pytest.mark.slow
def test_workers_get_a_plug_in_that_was_registered_after_a_stored_one_was_opened(monkeypatch):
    register_first(2)
    stored = from_another_process(wnn.CondensedNeighborsClassifier("first"), monkeypatch)
    del registry["first"]
    opened = pickle.loads(stored)
    register_first(3)
    scores = cross_validate(opened, X, y, scoring=kept, cv=2, n_jobs=2)["test_score"]
    assert scores.tolist() == [3, 3]


def test_a_frozen_estimator_fits_with_the_plug_in_that_it_holds():
    opened = pickle.loads((FROZEN / "pickles/version-1-plug-in.pickle").read_bytes())
    assert "every-third" not in wnn.METHODS
    assert opened.fit(X, y).sample_indices_.tolist() == list(range(0, len(X), 3))
