import pickle

import numpy as np
import pandas as pd
import pytest
from imblearn.pipeline import make_pipeline as make_sampling_pipeline
from matplotlib.figure import Figure
from sklearn.inspection import DecisionBoundaryDisplay
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

import wnn
from tests import oracles
from wnn import CondensedNeighborsClassifier


@pytest.fixture
def moons():
    points = wnn.datasets.load("moons", 150)
    return pd.DataFrame(points.X, columns=["a", "b"]), pd.Series(np.array(["up", "down"])[points.y])


@parametrize_with_checks(
    [
        CondensedNeighborsClassifier(),
        CondensedNeighborsClassifier("fcnn", "manhattan"),
        CondensedNeighborsClassifier("wnn-search", effort=0.005),
    ]
)
def test_scikit_learn_s_checks(estimator, check):
    check(estimator)


def test_grid_search_over_a_pipeline_then_pickle(moons):
    pipeline = make_pipeline(StandardScaler(), CondensedNeighborsClassifier())
    grid = {"condensedneighborsclassifier__method": ["rss", "wnn-greedy"]}
    search = pickle.loads(pickle.dumps(GridSearchCV(pipeline, grid, cv=3).fit(*moons)))
    assert search.best_score_ > 0.9
    assert search.score(*moons) == 1
    assert len(search.best_estimator_[-1].sample_indices_) < 50


def test_a_precomputed_matrix_is_split_on_both_axes(moons):
    X, y = moons
    looked_up = CondensedNeighborsClassifier(metric="precomputed")
    np.testing.assert_array_equal(
        cross_val_score(looked_up, oracles.matrix(X), y),
        cross_val_score(CondensedNeighborsClassifier(), X, y),
    )


def test_decision_boundary_display(moons):
    classifier = CondensedNeighborsClassifier().fit(*moons)
    shown = DecisionBoundaryDisplay.from_estimator(classifier, moons[0], ax=Figure().subplots())
    assert set(shown.response.ravel()) == {0, 1}


def test_resampling_feeds_an_imbalanced_learn_pipeline(moons):
    sampler = CondensedNeighborsClassifier("rss")
    pipeline = make_sampling_pipeline(sampler, KNeighborsClassifier(1)).fit(*moons)
    assert pipeline[-1].n_samples_fit_ == len(wnn.condense(*moons, "rss").indices)
    assert pipeline.score(*moons) == 1
    X, y = sampler.fit_resample(*moons)
    assert X.index.tolist() == y.index.tolist() == sorted(sampler.sample_indices_)


@pytest.mark.parametrize("method", ["wnn-greedy", "bc-greedy"])
def test_resampling_is_refused_where_weights_matter(method, moons):
    with pytest.raises(ValueError, match="only with its weights"):
        CondensedNeighborsClassifier(method).fit_resample(*moons)
