import pickle

import pytest
from sklearn.base import clone

import wnn

X = [[0], [1], [2], [6]]
y = list("aaab")


class KeepsAll(wnn.CondensedNeighborsClassifier):
    def __init__(self, metric="euclidean"):
        super().__init__(method="1nn", metric=metric)


class Titled(wnn.CondensedNeighborsClassifier):
    def __init__(self, method="wnn-greedy", title="none"):
        super().__init__(method)
        self.title = title


class Watched(wnn.CondensedNeighborsClassifier):
    def __init__(self, record_steps=False):
        super().__init__("1nn")
        self.record_steps = record_steps


each_copy = pytest.mark.parametrize(
    "copy", [lambda same: same, clone, lambda each: pickle.loads(pickle.dumps(each))]
)


@each_copy
def test_a_subclass_runs_the_method_that_it_fixes(copy):
    fitted = copy(KeepsAll().set_params(metric="manhattan")).fit(X, y)
    assert len(fitted.sample_indices_) == 4
    assert fitted.model_._metric.name == "manhattan"
    assert fitted.fit_resample(X, y) == (X, y)


@each_copy
def test_a_subclass_may_have_a_further_parameter(copy):
    fitted = copy(Titled(title="mine").set_params(method="1nn")).fit(X, y)
    opened = pickle.loads(pickle.dumps(fitted))
    assert type(opened) is Titled
    assert opened.get_params() == {"method": "1nn", "title": "mine"}
    assert len(opened.sample_indices_) == 4


def test_a_further_parameter_that_condense_has_is_passed_on():
    with pytest.warns(UserWarning, match="record_steps"):
        Watched(record_steps=True).fit(X, y)
