"""Repeated rows are measured once, and give what the definitions give on all the rows."""

import pickle
import tracemalloc

import numpy as np
import pytest
from scipy.sparse import csr_array

import wnn
from tests import oracles
from tests.samples import AWKWARD, repeated, survey
from wnn._condensing.methods import heeded_by
from wnn._problem import repeats

REFUSING = [name for name in wnn.METHODS if name != "1nn"]
FORMS = ["euclidean", "hamming", "cosine", "sparse", "precomputed"]


def in_form(X, form):
    """The input, its metric, and the metric of the oracle's matrix."""
    if form == "sparse":
        return csr_array(X), "euclidean", "euclidean"
    if form == "precomputed":
        return oracles.matrix(X), form, "euclidean"
    return X, form, form


def condense(X, y, method, metric="euclidean", **options):
    return wnn.condense(X, y, method, metric, **heeded_by(method, effort=0.02), **options)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "method", ["wnn-greedy", "rss", "mss", "net", "cnn", "rnn", "enn", "drop3"]
)
def test_a_survey_with_contested_rows_gives_the_oracle_s_rows(method, form):
    X, y = survey(1, 70, (2, 3, 3), noise=0.2)
    given, metric, plain_metric = in_form(X, form)
    result = wnn.condense(given, y, method, metric)
    rows = np.delete(np.arange(len(y)), result.set_aside)
    D = oracles.matrix(X[rows], None, plain_metric)
    D[D < 1e-12] = 0  # SciPy's cosine rounds.
    assert len(result.set_aside)
    assert (
        result.indices.tolist()
        == rows[getattr(oracles, method.split("-")[-1])(D, y[rows])].tolist()
    )


@pytest.mark.slow
@pytest.mark.parametrize("shape", AWKWARD)
@pytest.mark.parametrize("seed", range(2))
def test_the_yardsticks_follow_their_definitions_on_awkward_data(shape, seed, each_index):
    X, y = shape(seed, 60, classes=2 + seed)
    D = oracles.matrix(X)
    assert wnn.condense(X, y, "mcnn").indices.tolist() == oracles.mcnn(D, X, y)
    assert wnn.condense(X, y, "enn").indices.tolist() == oracles.enn(D, y)
    assert wnn.condense(X, y, "drop3").indices.tolist() == oracles.drop3(D, y)


def test_cnn_keeps_the_copy_whose_turn_it_is():
    # Row 1 is right at its turn. Row 2 then spoils its location, before the turn of row 3.
    assert wnn.condense([[0], [4], [5], [4]], [0, 0, 1, 0], "cnn").indices.tolist() == [0, 2, 3]


def test_the_greedy_s_steps_count_every_copy(each_index):
    X, y = repeated(0)
    D = oracles.matrix(X)
    inside, left = oracles.radii(D, y)[:, None] * oracles.SHRINK > D, np.ones(len(y), bool)
    for step in wnn.condense(X, y, record_steps=True).steps:
        assert step.settled.tolist() == np.flatnonzero(inside[step.index] & left).tolist()
        assert f"holds {len(step.settled)} of" in step.reason
        left[step.settled] = False
    assert not left.any()


@pytest.mark.parametrize("seed", range(4))
def test_a_result_s_checks_name_the_lowest_row_among_copies(seed, each_index):
    (X, y), rng = repeated(seed), np.random.default_rng(seed)
    kept, weights = np.sort(rng.permutation(len(y))[:30]), rng.integers(1, 3, 30)
    D = oracles.matrix(X)
    to_friends = np.where(y[:, None] == y[kept], D[:, kept] / weights, np.inf)
    to_enemies = np.where(y[:, None] != y, D, np.inf)
    result = wnn.verify(X, y, kept[::-1], weights[::-1])
    for _ in range(2):
        assert result.wrong.tolist() == np.flatnonzero(~oracles.right(D, y, kept, weights)).tolist()
        assert result.served_by.tolist() == [kept[oracles.first_min(row)] for row in to_friends]
        assert result.nearest_enemy.tolist() == [oracles.first_min(row) for row in to_enemies]
        result = pickle.loads(pickle.dumps(result))


@pytest.mark.parametrize("method", ["nn-ip", "snn-ip", "bc-ip", "wnn-ip"])
def test_an_exact_method_starts_from_any_copies_and_finds_the_minimum(method):
    X, y = repeated(2, 15, classes=2)
    result = wnn.condense(X, y, method, start=wnn.condense(X, y, "1nn"))
    assert result.optimal
    assert result.consistent
    assert len(result.indices) == oracles.minimum(method, oracles.matrix(X), y)


def test_the_search_counts_each_copy_as_an_error():
    X, y = repeated(1, 90)
    for most in (1, 4):
        result = condense(X, y, "wnn-search", max_errors=most)
        assert (~oracles.right(oracles.matrix(X), y, result.indices, result.weights)).sum() <= most


@pytest.mark.parametrize("method", sorted(set(REFUSING) - {"wnn-fit", "nn-fit", "vss"}))
def test_the_distances_measured_do_not_grow_with_the_copies(method):
    def calls(copies):
        counted = []
        X, y = np.tile([[0.0], [1], [3], [4], [8]], (copies, 1)), [0, 0, 1, 1, 0] * copies
        result = condense(X, y, method, lambda a, b: counted.append(1) or abs(a[0] - b[0]))
        assert len(result.served_by) == len(result.nearest_enemy) == len(y)
        return len(counted)

    # DROP3 gives each row a turn, and may have to find a neighbor in its place.
    assert calls(200) <= (15 if method == "drop3" else 2) * calls(20)


@pytest.mark.parametrize("form", FORMS[:-1])
def test_many_copies_take_little_memory(form):
    X, y = survey(0, 20_000, (4, 4, 4), noise=0.1)
    given, metric, _ = in_form(X, form)
    wnn.condense(given[:50], y[:50], metric=metric)  # Imports are not counted.
    tracemalloc.start()
    result = wnn.condense(given, y, metric=metric)
    assert result.consistent
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * X.nbytes


def test_rows_that_only_share_a_hash_stay_apart():
    values = np.array([5, 7, 5, 9, 7, 9])
    found = repeats._leaders(np.zeros(6), lambda rows, others: values[rows] != values[others], 1)
    assert found.tolist() == [0, 1, 0, 3, 1, 3]


def test_a_stored_zero_is_no_entry():
    X = csr_array(([1.0, 0.0, 1.0, 2.0], [0, 1, 0, 1], [0, 2, 3, 4]))
    assert wnn.condense(X, [0, 1, 1]).set_aside.tolist() == [1]


@pytest.mark.parametrize("method", REFUSING)
def test_classes_at_distance_zero_are_refused(method):
    with pytest.raises(ValueError, match=r"Rows 0 and 1 differ by too little.*Scale the points up"):
        wnn.condense([[0, 0], [1e-200, 0]], [0, 1], method)
    # Row 1 is at zero from rows 0 and 2, which are apart.
    D = [[0, 0, 1, 2], [0, 0, 0, 2], [1, 0, 0, 2], [2, 2, 2, 0]]
    if not wnn.METHODS[method].euclidean_only:
        with pytest.raises(
            ValueError, match=r"Rows 1 and 2 differ by too little.*Change the metric"
        ):
            wnn.condense(D, [0, 0, 1, 1], method, "precomputed")


def test_friends_at_distance_zero_are_not_refused():
    assert wnn.condense([[0], [1e-200], [1]], [0, 0, 1], "cnn").indices.tolist() == [0, 2]


def test_cnn_ends_under_a_function_that_is_no_metric():
    with pytest.raises(ValueError, match="zero from a point to itself"):
        wnn.condense([[0], [1]], [0, 1], "cnn", lambda a, b: 5.0 if a[0] == b[0] else 1.0)
