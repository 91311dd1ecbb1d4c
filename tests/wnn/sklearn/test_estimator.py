import pickle

import numpy as np
import pandas as pd
import pytest
from imblearn.ensemble import BalancedBaggingClassifier
from imblearn.pipeline import make_pipeline as make_sampling_pipeline
from matplotlib.figure import Figure
from sklearn.calibration import CalibratedClassifierCV
from sklearn.inspection import DecisionBoundaryDisplay
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

import wnn
from tests import oracles
from tests.samples import grid, scattered
from wnn import CondensedNeighborsClassifier
from wnn._condensing.methods import heeded_by


@pytest.fixture
def moons():
    points = wnn.datasets.load("moons", 150)
    return pd.DataFrame(points.X, columns=["a", "b"]), pd.Series(np.array(["up", "down"])[points.y])


@pytest.mark.slow
@parametrize_with_checks(
    [
        CondensedNeighborsClassifier(),
        CondensedNeighborsClassifier("fcnn", "manhattan"),
        CondensedNeighborsClassifier("wnn-fit", size=0.2, effort=0.15),
        CondensedNeighborsClassifier("wnn-search", effort=0.005),
    ]
)
def test_scikit_learn_s_checks(estimator, check):
    weighs_classes = check.func.__name__ == "check_class_weight_classifiers"
    if weighs_classes and estimator.method != "wnn-fit":
        with pytest.warns(UserWarning, match="class_weight has no effect"):
            check(estimator)
    else:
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
    shown = DecisionBoundaryDisplay.from_estimator(
        classifier, moons[0], response_method="predict", ax=Figure().subplots()
    )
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


def test_sample_indices_line_up_after_resampling_and_keep_their_order_after_fit():
    X, y = scattered(0)
    sampler, chosen = CondensedNeighborsClassifier("rss"), wnn.condense(X, y, "rss").indices
    kept_X, kept_y = sampler.fit_resample(X, y)
    assert (X[sampler.sample_indices_] == kept_X).all() and (
        y[sampler.sample_indices_] == kept_y
    ).all()
    assert sampler.fit(X, y).sample_indices_.tolist() == chosen.tolist() != sorted(chosen)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["fcnn", "nn-ip", "bc-greedy", "wnn-greedy", "wnn-search"])
@pytest.mark.parametrize(
    ("strategy", "whole"), [("auto", [2]), ("majority", [1, 2]), ([1, 2], [0])]
)
def test_classes_are_kept_whole_and_the_result_stays_consistent(method, strategy, whole):
    X, y = scattered(3, 120, classes=6)
    y = np.array([0, 0, 1, 2, 0, 1])[y]
    options = heeded_by(method, effort=0.01)
    fitted = CondensedNeighborsClassifier(method, **options, sampling_strategy=strategy).fit(X, y)
    kept = fitted.sample_indices_
    assert (
        np.isin(np.flatnonzero(np.isin(y, whole)), kept).all() and len(set(kept)) == len(kept) < 120
    )
    assert oracles.right(oracles.matrix(X), y, kept, fitted.weights_).all()


def test_the_sampler_works_in_balanced_bagging(moons):
    bagging = BalancedBaggingClassifier(
        sampler=CondensedNeighborsClassifier("fcnn"), random_state=0
    )
    assert bagging.fit(*moons).score(*moons) > 0.85


@pytest.mark.parametrize("classes", [2, 4])
@pytest.mark.parametrize("method", ["rss", "wnn-greedy"])
def test_scores_and_neighbors_agree_with_predict_on_ties_too(method, classes):
    X, y = grid(1, classes=classes)
    Q = np.mgrid[0:1:0.05, 0:1:0.05].reshape(2, -1).T
    fitted = CondensedNeighborsClassifier(method).fit(X, y)
    scores, predicted = fitted.decision_function(Q), fitted.predict(Q)
    assert (
        (scores > 0) * 1 if classes == 2 else scores.argmax(axis=1)
    ).tolist() == predicted.tolist()
    weighted = oracles.matrix(Q, X[fitted.sample_indices_]) / fitted.weights_
    distances, rows = fitted.kneighbors(Q, 3)
    np.testing.assert_allclose(distances, np.sort(weighted)[:, :3], atol=1e-12)
    assert (y[rows[:, 0]] == predicted).all() and (np.diff(np.sort(rows)) > 0).all()
    first = np.where(y[fitted.sample_indices_] == 1, weighted, np.inf).min(axis=1)
    rest = np.where(y[fitted.sample_indices_] == 1, np.inf, weighted).min(axis=1)
    own = scores if classes == 2 else scores[:, 1]
    np.testing.assert_allclose(own, (rest - first) / (rest + first), atol=1e-8)


def test_roc_auc_and_calibration(moons):
    assert cross_val_score(CondensedNeighborsClassifier(), *moons, scoring="roc_auc").min() > 0.9
    calibrated = CalibratedClassifierCV(CondensedNeighborsClassifier()).fit(*moons)
    assert calibrated.score(*moons) > 0.9
