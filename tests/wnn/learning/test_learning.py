"""Learning a map together with the fit's points."""

import tracemalloc

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from wnn._fit.fit import wnn_fit
from wnn._learning import learner
from wnn._learning.learning import learn, learn_map
from wnn._problem.run import Run
from wnn._problem.sample import Sample


def ring(count, seed, width=8):
    """Two columns tell the class, and the others are noise."""
    X = np.random.default_rng(seed).uniform(-1, 1, (count, width))
    return X, (np.hypot(X[:, 0], X[:, 1]) < 0.8).astype(int)


X, y = ring(1500, 0)
Q, truth = ring(4000, 1)


def quick(**options):
    return Run(**{"size": 12, "effort": 0.3, **options})


def predictions(sample, map, selection, queries):
    scores = cdist(queries @ map, sample.points[selection.rows] @ map) / selection.weights
    return sample.labels[selection.rows][scores.argmin(axis=1)]


def error(points, queries, run=None, **options):
    sample = Sample.of(points, y)
    found = learn(sample, run or quick(), **options)
    return np.mean(predictions(sample, found.map, found.selection, queries) != truth)


@pytest.fixture(scope="module")
def usual_error():
    return error(X, Q)


@pytest.mark.slow
def test_learning_beats_the_plain_fit_where_most_columns_are_noise(usual_error):
    sample = Sample.of(X, y)
    plain = predictions(sample, np.eye(8), wnn_fit(sample, quick()), Q)
    assert usual_error < 0.05 < np.mean(plain != truth) / 2


@pytest.mark.slow
def test_rescaling_the_columns_hardly_changes_the_error(usual_error):
    units = 10.0 ** np.array([-9, 3, 12, 0, 0, -3, 6, 1])
    assert error((X + 50) * units, (Q + 50) * units) == pytest.approx(usual_error, abs=0.015)


@pytest.mark.slow
def test_a_wild_cell_a_constant_column_and_indicators_hardly_change_the_error(usual_error):
    def widened(points):
        indicators = np.eye(3)[(np.arange(len(points)) % 100).clip(0, 2)]
        return np.column_stack([points, np.full(len(points), 7), indicators])

    wild = widened(X)
    wild[5, 0] = 1e30
    assert error(wild, widened(Q)) == pytest.approx(usual_error, abs=0.02)


@pytest.mark.slow
def test_the_ranges_alone_help_where_only_the_units_are_wrong():
    points = np.random.default_rng(0).random((1500, 3)) * [1, 1e4, 1e5]
    points[:, 0] += 5 * y
    found = learn(Sample.of(points, y), quick(size=4, effort=0.1))
    assert found.helped
    assert found.map == pytest.approx(np.diag(1 / np.ptp(points, axis=0)))


@pytest.mark.slow
def test_a_map_that_does_harm_is_dropped(monkeypatch):
    def blinding(table, rows, state, *rest):
        return state._replace(map=state.map * (np.arange(8) > 1))

    monkeypatch.setattr(learner, "tune", blinding)
    found = learn(Sample.of(X, y), quick(effort=0.1))
    assert not found.helped
    assert np.array_equal(found.map, np.eye(8))


@pytest.mark.slow
def test_the_seed_settles_the_result():
    sample = Sample.of(X, y)
    first, again, other = (learn(sample, quick(effort=0.1, seed=seed)) for seed in (3, 3, 4))
    assert first.helped
    assert np.array_equal(first.map, again.map)
    assert np.array_equal(first.selection[:2], again.selection[:2])
    assert not np.array_equal(first.map, other.map)


@pytest.mark.parametrize("size", [12, None])
@pytest.mark.parametrize("limit", [1e-6, 0.3])
def test_the_time_limit_ends_an_endless_effort(size, limit):
    found = learn(Sample.of(X, y), Run(time_limit=limit, size=size, effort=1e6))
    assert set(y[found.selection.rows]) == {0, 1}


def test_progress_rises_and_an_interrupt_passes_through(monkeypatch):
    monkeypatch.setattr("wnn._problem.run._SECONDS_BETWEEN_REPORTS", 0)
    shares = []

    def watch(stage, share, best):
        shares.append(share)
        if share > 0.9:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        learn(Sample.of(X, y), quick(effort=0.1, on_report=watch))
    assert -1e-12 < np.diff(shares).min() <= np.diff(shares).max() < 0.15


@pytest.mark.slow
def test_a_weighty_class_is_missed_less():
    noisy = np.where(np.random.default_rng(2).random(len(y)) < 0.25, 1 - y, y)
    sample = Sample.of(X, noisy)
    shares = []
    for weighty in (1, 0):
        class_weights = np.ones(2)
        class_weights[sample.codes[noisy == weighty]] = 6
        found = learn(sample, quick(effort=0.1, class_weights=class_weights))
        shares.append(predictions(sample, found.map, found.selection, Q).mean())
    assert shares[0] > 0.8 > 0.2 > shares[1]


@pytest.mark.slow
def test_a_plane_finds_the_two_columns_that_matter():
    assert error(X, Q, Run(), dimensions=2) < 0.05


def test_wide_data_gets_a_map_of_low_rank():
    points, labels = ring(100, 0, width=3000)
    points[:, :300] += labels[:, None]
    points[:, -1] *= 1000
    found = learn_map(Sample.of(points, labels), Run(effort=0.02))
    assert found.map.shape == (3000, 32)


def test_no_table_of_rows_by_rows_is_held():
    sample = Sample.of(*ring(20_000, 0))
    learn(sample, quick(effort=0.001))  # Whatever is compiled or imported is not counted.
    tracemalloc.start()
    learn(sample, quick(effort=0.001))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000**2 / 8


@pytest.mark.parametrize(
    ("points", "labels"),
    [
        ([[0], [1]], "ab"),
        ([[0, 5], [1, 5], [3, 5]], "abc"),
        ([[0, 0]] * 20 + [[1, 1]] * 20, "a" * 20 + "b" * 20),
        (X[:12], "aaaaaabbbbbc"),
        (np.eye(5, 300), "aabbb"),
    ],
)
@pytest.mark.parametrize(("size", "dimensions"), [(None, None), (1, None), (99, None), (None, 2)])
def test_tiny_samples_and_classes_of_one_row(points, labels, size, dimensions):
    sample = Sample.of(points, list(labels))
    found = learn(sample, Run(size=size, effort=0.02), dimensions=dimensions)
    rows, weights = found.selection[:2]
    assert np.isfinite(found.map).all()
    assert (weights > 0).all()
    assert len(set(rows)) == len(rows)
    assert len(set(sample.codes[rows])) == min(size or 99, sample.class_count)
