"""Each place where the paper cannot be followed to the letter. See docs/paper.md."""

import math

import numpy as np
import pytest

import wnn
from tests import oracles


def size(points, method):
    return len(wnn.condense(points.X, points.y, method).indices)


def test_algorithm_1_cannot_cover_a_doubly_labelled_location():
    X, y = np.array([[0.0], [0], [5]]), np.array([0, 1, 1])
    D = oracles.matrix(X)
    assert not (oracles.radii(D, y)[:, None] > D).any(axis=0)[0]
    assert wnn.condense(X, y).set_aside.tolist() == [1]


def test_the_printed_blue_radius_holds_red_points():
    points, t = wnn.datasets.interleaved_columns(11), 72
    to_reds = np.linalg.norm(points.X[points.y == "red"] - [2 * t, 12], axis=1)
    assert ((to_reds < math.sqrt(4 * t**2 + 2 * t)).sum(), len(to_reds)) == (11, 12)
    assert len(wnn.theory.lemma_balls(11, as_printed=True).wrong) == 11
    assert all(wnn.theory.lemma_balls(gamma).consistent for gamma in range(3, 60, 2))


def test_radii_bounded_by_kept_points_alone_let_enemies_in():
    X, y, radii = [[0], [4], [5], [10]], ["a", "a", "b", "b"], [9, 9]
    assert wnn.verify(X, y, [0, 3], radii, rule="bc").wrong.tolist() == [1, 2]


def test_the_minimum_under_nearest_enemy_weights_is_no_set_cover():
    rows = wnn.datasets.parallel_rows(15)
    assert [size(rows, method) for method in ("wnn-ip", "bc-ip", "wnn-greedy")] == [2, 30, 30]


def test_algorithm_2_as_printed_misses_a_far_heavy_point():
    X, weights, query, eps = np.array([0.0, 1000, 1001]), np.array([1, 1, 1e9]), 0.5, 0.1
    # Row 2 is 1 from row 1, so it is a node of the lowest level only, where the list reaches 2/eps.
    seen = [
        row
        for row, level in ((0, 10), (1, 9), (2, 0))
        if abs(X[row] - query) <= 2 * 2 ** (level + 1) / eps
    ]
    scores = np.abs(X - query) / weights
    assert scores[seen].min() > 1000 * scores.min()
    assert wnn.NavigatingNet(X[:, None], weights).query([[query]], eps).tolist() == [2]


@pytest.mark.parametrize(("n", "m"), [(200, 3), (10_000, 40)])
@pytest.mark.parametrize("order_free", [False, True])
def test_only_the_corrected_bound_pays_for_every_choice_in_the_proof(n, m, order_free):
    choices = math.comb(n, m) * math.comb(2 * n, m) if order_free else n**m * (2 * n) ** m

    def log_failure(**form):
        eps = wnn.theory.error_bound(n, m, 0.05, order_free=order_free, **form)
        return math.log(2 * n * choices) - (n - m) * eps / 2

    assert log_failure() <= math.log(0.05) + 1e-9
    assert log_failure(as_printed=True) > math.log(0.05)


def test_reconstruction_must_test_the_witness_and_needs_the_tie_rule():
    X, y = np.array([[0.0], [1], [10], [20], [26]]), np.array([0, 0, 1, 1, 0])
    code = wnn.theory.encode(wnn.verify(X, y, [0, 2, 4], [1, 1, 0.1]))
    # No kept point repeats an earlier one, so the printed test never finds equal weights.
    assert (code.kept.tolist(), code.witnesses.tolist()) == ([0, 2, 4], [0, 0, 3])
    model = wnn.theory.rebuild(X[code.kept], y[code.kept], X[code.witnesses])
    assert wnn.verify(X, y, code.kept, model.weights).wrong.tolist() == [3]
    np.testing.assert_array_equal(model.predict(X), y)


def test_iris_gives_the_printed_ip_and_wnn_sizes_but_smaller_mss_and_rss():
    iris = wnn.datasets.load("iris")
    assert [size(iris, method) for method in ("nn-ip", "wnn-greedy", "mss", "rss")] == [2, 4, 9, 8]
