"""What `wnn.compare` runs, on which rows, and with which seeds."""

import pickle

import joblib
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

import wnn
from wnn._comparing import trials
from wnn._comparing.splits import held_out_by_class
from wnn._condensing.methods import registry

_random = np.random.default_rng(0)
X = _random.normal(size=(90, 3))
Y = np.where(X[:, 0] + 0.5 * _random.normal(size=90) > 0, "pear", "plum")
TEST = {"test": (X[60:], Y[60:])}


@pytest.fixture(autouse=True)
def _own_plugins():
    before = dict(registry)
    yield
    registry.clear()
    registry.update(before)


def record_of(*arguments, **options):
    return wnn.compare(*arguments, **{"repeats": 3, **options})._record


def outcomes_of(record, method):
    return [each for each in record.outcomes if each.method == method]


def figures(record, method="fcnn"):
    found = outcomes_of(record, method)
    return [(each.score.indices.tolist(), each.score.error, each.random.error) for each in found]


@pytest.mark.parametrize("counts", [(50, 50), (2, 2), (1, 2), (1, 1, 3, 40), (2,) * 9, (2, 3)])
def test_each_class_gives_its_share_and_keeps_a_training_row(counts):
    counts = np.array(counts)
    codes = np.random.default_rng(0).permutation(np.repeat(np.arange(len(counts)), counts))
    splits = [held_out_by_class(codes, 0, repeat) for repeat in range(60)]
    tested = np.array([np.bincount(codes[rows], minlength=len(counts)) for rows in splits])
    assert set(tested.sum(axis=1)) == {round(0.3 * counts[counts > 1].sum())}
    assert (tested < counts).all()
    assert (np.abs(tested - 0.3 * counts) < 1.2).all()
    assert set(np.concatenate(splits)) == set(np.flatnonzero(counts[codes] > 1))


@pytest.mark.parametrize("method", ["1nn", "fcnn", "wnn-greedy", "bc-greedy", "enn", "optinet"])
@pytest.mark.parametrize("probing_from", [0, 2000])
def test_a_run_is_what_condense_gives_on_the_training_rows(method, probing_from, monkeypatch):
    monkeypatch.setattr(trials, "_FEWEST_ROWS_TO_PROBE", probing_from)
    monkeypatch.setattr(trials, "_ROWS_PROBED", 20)
    record = record_of(X, Y, [method])
    for outcome, test in zip(outcomes_of(record, method), record.held_out, strict=True):
        training = np.delete(np.arange(len(Y)), test)
        result = wnn.condense(X[training], Y[training], method, seed=outcome.seed or 0)
        assert outcome.score.indices.tolist() == result.indices.tolist()
        assert outcome.score.is_wrong.tolist() == (result.predict(X[test]) != Y[test]).tolist()
        assert outcome.score.consistent == result.consistent
        assert method == "1nn" or len(set(outcome.random.indices)) == outcome.score.size


def test_random_rows_are_scored_by_the_plain_rule():
    for outcome in outcomes_of(record_of(X[:60], Y[:60], "wnn-greedy", **TEST), "wnn-greedy"):
        rows = outcome.random.indices
        nearest = rows[cdist(X[60:], X[rows]).argmin(axis=1)]
        assert outcome.random.error == np.mean(Y[nearest] != Y[60:])


def test_each_split_averages_several_draws_of_random_rows():
    (outcome,) = outcomes_of(record_of(X, Y, "fcnn", repeats=1), "fcnn")
    assert {0, 1} < set(outcome.random.is_wrong) <= {0, 0.2, 0.4, 0.6, 0.8, 1}


def test_labels_of_any_type_give_the_same_runs():
    expected = figures(record_of(X, Y, ["fcnn"]))
    for pear, plum in [(7, 2), (True, False), ((1, 2), (3, 4)), (1, "one")]:
        labels = [pear if label == "pear" else plum for label in Y]
        assert figures(record_of(X, labels, ["fcnn"])) == expected


@pytest.mark.parametrize("has_test_set", [False, True])
def test_sparse_points_frames_and_matrices_give_the_same_runs(has_test_set):
    def runs(shaped, **options):
        if not has_test_set:
            return figures(record_of(shaped(X, X), Y, ["fcnn"], **options))
        test = shaped(X[60:], X[:60]), Y[60:]
        return figures(record_of(shaped(X[:60], X[:60]), Y[:60], ["fcnn"], test=test, **options))

    def frame(rows, training):  # The test rows have their columns in another order.
        whole = pd.DataFrame(rows, columns=list("abc"))
        return whole if len(rows) == len(training) else whole[list("cab")]

    expected = runs(lambda rows, _: rows)
    assert runs(lambda rows, _: csr_array(rows)) == expected
    assert runs(frame) == expected
    assert runs(cdist, metric="precomputed") == expected


def test_a_method_s_runs_do_not_depend_on_what_stands_beside_it():
    alone = record_of(X, Y, "kmeans", sizes=6, repeats=2)
    among = record_of(X, Y, ["fcnn", "random", "kmeans"], sizes=[6], effort=0.1)
    assert figures(alone, "kmeans") == figures(among, "kmeans")[:2]
    assert figures(alone, "kmeans") != figures(record_of(X, Y, "kmeans", 6, seed=1), "kmeans")[:2]


def test_methods_that_heed_a_size_run_at_each():
    record = record_of(X, Y, ["fcnn", "random"], sizes=[4, 0.5, 4], repeats=1)
    assert record.entries == (("1nn", None), ("fcnn", None), ("random", 4), ("random", 0.5))
    assert [each.score.size for each in outcomes_of(record, "random")] == [4, 32]


def test_two_copies_of_a_random_method_get_seeds_of_their_own():
    for name in ("one", "other"):
        wnn.method(name, heeds=("seed",))(lambda X, y, seed: [seed % len(y)])
    record = record_of(X[:60], Y[:60], ["one", "other"], **TEST)
    assert len({each.seed for each in record.outcomes if each.method != "1nn"}) == 6


def test_with_a_test_set_only_what_is_random_runs_again():
    calls = {"fixed": 0, "secretly random": 0}

    @wnn.method("fixed")
    def fixed(X, y):
        calls["fixed"] += 1
        return np.arange(5)

    @wnn.method("secretly random")
    def secretly_random(X, y):
        calls["secretly random"] += 1
        return [calls["secretly random"]]

    record = record_of(X[:60], Y[:60], ["fcnn", *calls], repeats=7, **TEST)
    assert calls == {"fixed": 3, "secretly random": 7}
    fcnn = outcomes_of(record, "fcnn")
    assert len({id(each.score) for each in fcnn}) == 1
    assert len({tuple(each.random.indices) for each in fcnn}) == 7


def test_a_plugin_that_fails_is_named_and_costs_only_that_run():
    answers = iter([[0, 1], [500], [2]])
    wnn.method("shaky")(lambda X, y: next(answers))
    record = record_of(X, Y, ["shaky", "fcnn"])
    (failure,) = record.failures
    assert (failure.method, failure.repeat) == ("shaky", 1)
    assert failure.message.startswith("shaky gave a malformed answer")
    assert [each.repeat for each in outcomes_of(record, "shaky")] == [0, 2]
    assert figures(record) == figures(record_of(X, Y, ["fcnn"]))


def test_a_plugin_called_random_does_not_become_the_baseline():
    expected = figures(record_of(X, Y, ["fcnn"]))
    wnn.method("random")(lambda X, y: [0])
    assert figures(record_of(X, Y, ["random", "fcnn"])) == expected


def test_ctrl_c_in_a_plugin_stops_the_work_and_progress_has_the_runs_so_far():
    seen = []

    @wnn.method("slow")
    def slow(X, y):
        if len(seen) > 2:
            raise KeyboardInterrupt
        return [0]

    with pytest.raises(KeyboardInterrupt):
        wnn.compare(X, Y, ["slow"], progress=seen.append)
    assert [each._record.share_done for each in seen] == [0.05, 0.1, 0.15]


@pytest.mark.slow
def test_other_processes_run_plugins_and_give_the_same_runs():
    wnn.method("mine", heeds=("seed",))(lambda X, y, seed: [seed % 9, 20])
    wnn.method("broken")(lambda X, y: 1 / 0)
    here = record_of(X, Y, ["mine", "broken"])
    with joblib.parallel_config(n_jobs=2):
        there = record_of(X, Y, ["mine", "broken"])
    assert figures(there, "mine") == figures(here, "mine")
    assert there.failures == here.failures != ()


@pytest.mark.slow
def test_on_digits_fcnn_beats_random_rows():
    estimate, low, high = wnn.compare(wnn.datasets.load("digits"), methods=["fcnn"]).difference(
        "fcnn", "random"
    )
    assert low < estimate < high < 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"methods": []}, "methods is empty"),
        ({"methods": ["fcn"]}, "Unknown method 'fcn'"),
        ({"y": None}, "y must hold a label"),
        ({"y": Y[:5]}, "90 points, but y has 5"),
        ({"y": np.zeros(90)}, "one label"),
        ({"y": np.arange(90)}, "No class has two rows"),
        ({"repeats": 0}, "repeats must be"),
        ({"size": 5}, "no option 'size'"),
        ({"sizes": [5]}, "None of these methods heeds a size.*kmeans"),
        ({"sizes": [64], "methods": ["random"]}, "exceeds the 63 training rows"),
        ({"sizes": [], "methods": ["random"]}, "sizes is empty"),
        ({"max_errors": 2}, "max_errors applies to"),
        ({"metric": "precomputed"}, "must be square"),
        ({"test": X}, "Give a pair"),
        ({"test": (X[:, :2], Y)}, "has 2 features, but X has 3"),
        ({"test": (X, np.arange(90) % 2)}, "labels are 0, 1, but"),
        ({"test": (X, (np.arange(90) % 2).astype(str))}, "labels are '0', '1', but"),
        ({"test": (X * np.nan, Y)}, "test set cannot be used. X holds NaN"),
        ({"X": pd.DataFrame({"coat": Y})}, "give the whole DataFrame"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        wnn.compare(**{"X": X, "y": Y, "methods": ["fcnn"], **changes})


def test_classes_that_cannot_be_tested_or_learned_are_noted():
    labels = np.append(Y[:-1], "fig")
    assert "never tested: fig" in record_of(X, labels, "fcnn").notes[0]
    assert "labelled fig" in record_of(X, Y, "fcnn", test=(X, labels)).notes[0]


def table(count=60):
    random = np.random.default_rng(1)
    frame = pd.DataFrame({"span": 100 * X[:count, 0], "mass": X[:count, 1]})
    frame["coat"] = random.choice(["silk", "wool", "felt"], count)
    frame = frame.mask(random.random(frame.shape) < 0.15)
    return frame.assign(kind=Y[:count])


def read(frame, **options):
    usual = {"standardise": True, "categories": True, "fill": True}
    return wnn.read_points(frame, "kind", **usual | options)


@pytest.mark.parametrize("components", [None, 2])
def test_changing_held_out_rows_changes_no_kept_set(components):
    shown = []
    wnn.method("watcher")(lambda X, y: shown.append(X) or [0])
    methods = ["fcnn", "wnn-greedy", "kmeans", "watcher"]
    frame = table()
    before = record_of(read(frame, components=components), None, methods, repeats=1)
    test = before.held_out[0]
    frame.loc[test[:9], ["span", "coat"]] = [1e6, "angora"]
    frame.loc[test[9:], ["mass", "coat"]] = np.nan
    after = record_of(read(frame, components=components), None, methods, repeats=1)
    assert np.array_equal(*shown)
    for one, other in zip(before.outcomes, after.outcomes, strict=True):
        assert np.array_equal(one.score.indices, other.score.indices)
        assert np.array_equal(one.score.weights, other.score.weights)
    assert (before.outcomes[0].score.is_wrong != after.outcomes[0].score.is_wrong).any()


@pytest.mark.filterwarnings("ignore:The model has not seen")
def test_points_prepared_on_some_rows_are_what_a_file_of_those_rows_gives():
    frame = table()
    frame.loc[50, "coat"] = "angora"
    alone = read(frame[:40])
    points = pickle.loads(pickle.dumps(read(frame))).take(np.arange(55)).prepared_on(np.arange(40))
    assert points.feature_names == alone.feature_names
    assert np.array_equal(points.X, alone.preparation.transform(frame[:55]))
    assert points.rows.tolist() == list(range(55))


def test_a_column_with_only_gaps_in_the_training_rows_does_no_harm():
    frame = table()
    frame.loc[:39, ["mass", "coat"]] = np.nan
    assert np.isfinite(read(frame).prepared_on(np.arange(40)).X).all()


@pytest.mark.filterwarnings("ignore:The model has not seen")
def test_a_test_set_in_any_form_is_prepared_as_the_training_rows_were():
    frame = table(90)
    frame.loc[70:, "coat"] = "angora"
    training, test = read(frame[:60]), frame[60:]
    prepared = training.preparation.transform(test), Y[60:]
    expected = figures(record_of(training.X, training.y, "fcnn", test=prepared))
    shuffled = test[["kind", "coat", "mass", "span"]]
    for form in (read(test), wnn.read_table(shuffled), shuffled, (shuffled, Y[60:])):
        assert figures(record_of(training, None, "fcnn", test=form)) == expected


def test_a_frame_may_name_its_label():
    expected = figures(record_of(read(table(), standardise=False), None, "fcnn"))
    assert figures(record_of(table(), "kind", "fcnn")) == expected


def test_methods_that_keep_equally_many_rows_meet_the_same_random_ones():
    record = record_of(X, Y, ["wnn-greedy", "bc-greedy"])
    assert figures(record, "wnn-greedy") == figures(record, "bc-greedy")
