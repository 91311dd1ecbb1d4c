import numpy as np
import pytest

import wnn
from wnn.datasets import CATALOGUE, held_out, load


def test_banana_is_keel_s_and_has_one_doubly_labelled_location():
    banana = load("banana")
    assert np.unique(banana.y, return_counts=True)[1].tolist() == [2924, 2376]
    for method in ("cnn", "mss", "rss", "bc-greedy", "wnn-greedy"):
        result = wnn.condense(banana.X, banana.y, method)
        assert banana.X[result.set_aside].tolist() == [[0.423, 1.74]]
        assert result.consistent


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_set_is_repeatable_and_its_seed_matters(name):
    first, again, other = load(name, 50), load(name, 50), load(name, 50, seed=1)
    assert first.X.shape == (50, CATALOGUE[name].features)
    assert len(set(first.y)) >= 2
    np.testing.assert_array_equal(first.X, again.X)
    assert not np.array_equal(first.X, other.X)


def test_held_out_points_are_not_in_the_sample():
    both = np.vstack([load("banana", 200, seed=3).X, held_out("banana", 200, seed=3).X])
    assert sorted(both.tolist()) == sorted(load("banana").X.tolist())
    assert not set(load("moons").X[:, 0]) & set(held_out("moons").X[:, 0])
    assert len(held_out("iris").y) == 0


def test_options_that_do_not_apply_are_refused():
    with pytest.raises(ValueError, match="takes no noise"):
        load("banana", noise=0.1)
    with pytest.raises(ValueError, match="only 100 points"):
        load("iris", 101)
    with pytest.raises(ValueError, match="Unknown data set"):
        load("apple")
