"""Comparisons that were pickled in version 1 load whole, as do the points that go into one."""

import pickle

import pytest

import wnn
from tests import FROZEN


@pytest.mark.parametrize("kind", ["splits", "test set"])
def test_a_stored_comparison_keeps_its_runs_and_still_gives_a_verdict(kind):
    stored = pickle.loads((FROZEN / "pickles/version-1-comparisons.pickle").read_bytes())
    comparison, runs, failures, held_out = stored[kind]
    assert comparison.to_csv() == runs
    assert comparison.failures == failures
    assert [rows.tolist() for rows in comparison.held_out] == held_out
    errors = comparison.runs.groupby("method")["error"].mean()
    estimate, low, high = comparison.difference("fcnn", "1nn")
    assert estimate == pytest.approx(errors["fcnn"] - errors["1nn"])
    assert low < estimate < high
    assert "fcnn" in comparison.sentences[1]
    assert "fcnn" in [trace.name for trace in wnn.plot(comparison).data]


def test_stored_points_can_still_be_prepared_from_some_of_their_rows():
    points = pickle.loads((FROZEN / "pickles/version-1-points.pickle").read_bytes())
    # The ages are 20, 40, a gap and 90.
    assert points.prepared_on([0, 1]).X[:, 0].tolist() == [-1, 1, 0, 6]
    assert points.prepared_on([0, 1]).X.shape[1] == points.X.shape[1] - 1  # Neither is of felt.
