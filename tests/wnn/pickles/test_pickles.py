"""What each release pickled loads whole, and new pickles name no module that may move."""

import copy
import gzip
import io
import json
import pickle
import subprocess
import sys
from dataclasses import replace

import joblib
import numpy as np
import pytest
from sklearn.base import clone

import wnn
from tests import FROZEN, ROOT
from tests.wnn.pickles.freeze import QUERIES, TEXT, X, Y, answers, given
from wnn import _pickles
from wnn._problem.sample import Sample

# The pipeline's scaler was pickled by whichever scikit-learn was installed then.
pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning")

FOLDER = FROZEN / "pickles"
SAMPLES = ["52113b7", "dfc9be7", "version-1"]
LOADERS = {
    "pickle": lambda sample: pickle.loads(pickled(sample)),
    "joblib": lambda sample: joblib.load(FOLDER / f"{sample}.joblib"),
}
COPIERS = {
    "as loaded": lambda things: things,
    "pickled again": lambda things: pickle.loads(pickle.dumps(things)),
    "deep copy": copy.deepcopy,
}


def pickled(sample):
    return gzip.decompress((FOLDER / f"{sample}.pickle.gz").read_bytes())


def of_kind(sample, kind):
    things = LOADERS["pickle"](sample)
    found = {name: thing for name, thing in things.items() if isinstance(thing, kind)}
    assert len(found) >= 6
    return found


def assert_same(found, expected, where):
    if isinstance(expected, list):
        assert len(found) == len(expected), where
        for one, other in zip(found, expected, strict=True):
            assert_same(one, other, where)
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=1e-9, abs=1e-12), where
    else:
        assert found == expected, where


@pytest.mark.slow
@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize("loader", LOADERS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_everything_answers_as_it_did_when_it_was_pickled(sample, loader, copier):
    things = COPIERS[copier](LOADERS[loader](sample))
    recorded = json.loads((FOLDER / f"{sample}.json").read_text())
    assert list(things) == list(recorded)
    for name, thing in things.items():
        found = answers(name, thing)
        for key, expected in recorded[name].items():
            assert_same(found[key], expected, (name, key))


@pytest.mark.slow
@pytest.mark.parametrize(
    "load",
    [
        "import gzip, pickle; things = pickle.load(gzip.open('{}/52113b7.pickle.gz'))",
        "import joblib; things = joblib.load('{}/dfc9be7.joblib')",
    ],
)
def test_a_process_that_has_not_imported_wnn_loads_them(load):
    program = load.format("tests/frozen/pickles") + "; print(things['estimator unfitted'])"
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.stdout.strip() == "CondensedNeighborsClassifier(method='cnn', seed=3)", done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.filterwarnings("ignore:seed has no effect")
def test_estimators_show_themselves_and_fit_again(sample):
    parameters = set(wnn.CondensedNeighborsClassifier().get_params())
    for name, estimator in of_kind(sample, wnn.CondensedNeighborsClassifier).items():
        assert set(estimator.get_params()) == parameters
        assert "CondensedNeighborsClassifier" in estimator._repr_html_()
        fresh = clone(estimator).fit(given(name, X), Y)
        if "unfitted" not in name:
            np.testing.assert_array_equal(fresh.sample_indices_, estimator.sample_indices_, name)
            queries = given(name, QUERIES)
            scores = estimator.decision_function(queries)
            np.testing.assert_allclose(scores, fresh.decision_function(queries), err_msg=name)
        refitted = estimator.fit(given(name, X), Y)
        np.testing.assert_array_equal(refitted.sample_indices_, fresh.sample_indices_, name)


@pytest.mark.parametrize("sample", SAMPLES)
def test_models_save_as_json(sample):
    for name, model in of_kind(sample, wnn.Model).items():
        if "precomputed" in name or "function" in name:
            with pytest.raises(ValueError, match="cannot be saved as JSON"):
                model.to_json()
        else:
            saved = wnn.load_model(replace(model).to_json().encode())
            queries = given(name, QUERIES)
            np.testing.assert_array_equal(saved.predict(queries), model.predict(queries), name)


@pytest.mark.parametrize("sample", SAMPLES)
def test_results_are_drawn_encoded_and_improved(sample):
    things = LOADERS["pickle"](sample)
    assert wnn.plot(things["result plane"], things["estimator plane"]).data
    result = things["result euclidean"]
    assert result.labels.tolist() == TEXT[result.indices].tolist()
    assert sorted(wnn.theory.encode(result).kept) == sorted(result.indices)
    improved = wnn.condense(X, TEXT, "wnn-search", effort=0.01, start=result)
    assert improved.consistent
    assert len(improved.indices) <= len(result.indices)


def test_new_pickles_name_one_thing_in_wnn():
    named = set()

    class Watcher(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(f"{module}.{name}")
            return super().find_class(module, name)

    kinds = (wnn.Condensed, wnn.Model, wnn.Preparation, wnn.CondensedNeighborsClassifier)
    Watcher(io.BytesIO(pickle.dumps(of_kind("dfc9be7", kinds)))).load()
    others = {name for name in named if not name.startswith("numpy")}
    assert others == {"wnn._pickles.blank", "math.dist"}


def test_a_later_version_is_refused_by_name(monkeypatch):
    monkeypatch.setattr("wnn._pickles.versioned.VERSION", _pickles.VERSION + 1)
    later = pickle.dumps(wnn.condense(X, Y))
    with pytest.raises(ValueError, match=rf"version {_pickles.VERSION + 1}.*Upgrade wnn"):
        pickle.loads(later)


def test_what_was_measured_is_not_measured_again(monkeypatch):
    result = wnn.condense(X, Y)
    expected = [result.served_by.tolist(), result.nearest_enemy.tolist()]
    loaded = pickle.loads(pickle.dumps(result))
    monkeypatch.delattr(Sample, "contest")
    monkeypatch.delattr(Sample, "pairs")
    assert [loaded.served_by.tolist(), loaded.nearest_enemy.tolist()] == expected


class Annotated(wnn.CondensedNeighborsClassifier):
    def __init__(self, note="none"):
        super().__init__(method="cnn")
        self.note = note


def test_a_subclass_keeps_its_class_and_its_attributes():
    loaded = pickle.loads(pickle.dumps(Annotated("mine")))
    assert (type(loaded), loaded.note, loaded.method) == (Annotated, "mine", "cnn")


def archive(**arrays):
    file = io.BytesIO()
    np.savez(file, **arrays)
    return file.getvalue()


FILES = {
    "no header": b"1,2,a\n3,4,b\n5,7,a\n",
    "gaps and a constant": b"x,y,z,kind\n1,,5,a\n3,4,5,b\n5,7,5,a\n6,1,5,b\n",
    "libsvm": b"1 1:0.5 3:2\n-1 2:1\n1 1:4\n",
    "arrays": archive(X=X, y=Y),
}


@pytest.mark.parametrize("standardise", [False, True])
@pytest.mark.parametrize("kind", FILES)
def test_points_from_any_file_pickle_with_their_preparation(kind, standardise):
    points = wnn.read_points(FILES[kind], standardise=standardise)
    loaded = pickle.loads(pickle.dumps(points))
    assert loaded.preparation.to_dict() == points.preparation.to_dict()
