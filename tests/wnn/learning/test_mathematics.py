"""The loss, the scaling and the starting maps, each against an oracle of its own."""

import numpy as np
import pytest
from scipy.linalg import subspace_angles
from scipy.spatial.distance import cdist
from scipy.special import softmax
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from wnn._learning.loss import Contest, slope
from wnn._learning.scaling import scale
from wnn._learning.starts import discriminant_start, full_start


def contest_of(seed, rank):
    random = np.random.default_rng(seed)
    points = random.normal(size=(30, 4))
    codes = random.integers(3, size=30)
    contest = Contest(points, points[:7], codes[:7, None] == codes, random.random(30), 3.0, 0.05)
    return contest, random.normal(size=(4, rank)), random.normal(size=7) / 3


def test_the_loss_is_its_formula():
    contest, map, log_weights = contest_of(0, 3)
    squares = cdist(contest.kept_points @ map, contest.points @ map, "sqeuclidean")
    scores = -3.0 * (np.log(np.sqrt(squares + 0.05)) - log_weights[:, None])
    shares = (softmax(scores, axis=0) * contest.is_friend).sum(axis=0)
    expected = contest.counts @ (1 - np.sqrt(shares))
    assert slope(contest, map, log_weights).loss == pytest.approx(expected)


@pytest.mark.parametrize(("seed", "rank"), [(0, 4), (1, 2), (2, 1)])
def test_the_gradient_agrees_with_finite_differences(seed, rank):
    contest, map, log_weights = contest_of(seed, rank)
    found = slope(contest, map, log_weights)
    for values, gradient in ((map, found.by_map), (log_weights, found.by_log_weights)):
        for at in np.ndindex(values.shape):
            values[at] += 1e-6
            above = slope(contest, map, log_weights).loss
            values[at] -= 2e-6
            below = slope(contest, map, log_weights).loss
            values[at] += 1e-6
            assert gradient[at] == pytest.approx((above - below) / 2e-6, rel=1e-5, abs=1e-7)


def test_a_column_is_divided_by_the_range_of_its_tame_cells():
    even = np.linspace(0, 4, 101)
    wild = np.r_[even[:50], 1e300, -999, even[52:]]
    rare = np.arange(101) == 7
    rounded = np.where(rare, 0.1 + 0.2, 0.3)
    columns = [even, even * 1e-200, even + 1e9, wild, rare, np.full(101, 5), rounded]
    points, factors = scale(np.column_stack(columns), lambda: None)
    assert factors == pytest.approx([0.25, 0.25e200, 0.25, 0.25, 1, 0, 0])
    assert points[:, 2] == pytest.approx(even / 4 - 0.5, abs=1e-6)
    assert np.isfinite(points).all()


def test_wide_data_starts_from_its_principal_directions():
    random = np.random.default_rng(0)
    points = random.normal(size=(300, 32)) @ random.normal(size=(32, 90)) / 50
    points += random.normal(size=points.shape) / 1000
    start = full_start(points.astype(np.float32), np.arange(300) % 2, 0)
    assert subspace_angles(start, PCA(32).fit(points).components_.T).max() < 0.01


def test_a_plane_starts_from_the_discriminants():
    random = np.random.default_rng(0)
    codes = np.arange(3000) % 3
    points = (random.normal(size=(3000, 5)) + random.normal(size=(3, 5))[codes]) / [9, 9, 20, 50, 9]
    start = discriminant_start(points.astype(np.float32), codes, 0, 2)
    expected = LinearDiscriminantAnalysis().fit(points, codes).scalings_
    assert subspace_angles(start, expected).max() < 0.02
