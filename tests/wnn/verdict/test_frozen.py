"""Comparisons that were pickled in version 1, each beside what it said then, load whole."""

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
