"""Each option is declared once, and everything else agrees with that declaration."""

import inspect
import math
import sys
from dataclasses import fields

import numpy as np
import pytest
from scipy import sparse

import wnn
from tests.samples import scattered
from wnn._condensing.methods import heeded_by
from wnn._condensing.options import OPTIONS
from wnn._problem.run import Run

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

MOONS = wnn.datasets.load("moons", 24, noise=0.3)
X, y = MOONS.X, MOONS.y
BUILT_IN = [name for name, method in wnn.METHODS.items() if not method.plugin]
DEFAULTS = {name: option.default for name, option in OPTIONS.items()}


def defaults_of(function, besides):
    parameters = inspect.signature(function).parameters
    return {name: each.default for name, each in parameters.items() if name not in besides}


def test_the_signatures_and_the_run_agree_with_the_table():
    shared = {"X", "y", "method", "metric", "p"}
    assert defaults_of(wnn.condense, {*shared, "progress"}) == DEFAULTS
    assert [name for name in OPTIONS if f"\n{name} : " not in inspect.getdoc(wnn.condense)] == []
    for_one_call = ("start", "record_steps")
    estimator = defaults_of(wnn.CondensedNeighborsClassifier, {*shared, "sampling_strategy"})
    assert estimator == {name: DEFAULTS[name] for name in DEFAULTS if name not in for_one_call}
    in_run = {option.run_field or name for name, option in OPTIONS.items()}
    assert in_run <= {field.name for field in fields(Run)}


def test_the_released_fields_of_a_method_keep_their_values():
    assert wnn.METHODS["wnn-search"].options == ("max_errors",)
    assert wnn.METHODS["wnn-fit"].options[:2] == ("size", "class_weight")
    assert wnn.METHODS["nn-ip"].options == wnn.METHODS["optinet"].options == ()
    assert (wnn.METHODS["nn-ip"].anytime, wnn.METHODS["optinet"].anytime) == (True, False)
    assert (wnn.METHODS["rss"].has_steps, wnn.METHODS["rnn"].has_steps) == (True, False)


@pytest.mark.parametrize("method", BUILT_IN)
def test_a_method_lists_every_option_that_it_reads(method, monkeypatch):
    option_in = {option.run_field or name: name for name, option in OPTIONS.items()}
    read = set()

    def spy(run, field):
        reader = sys._getframe(1).f_globals["__name__"]
        is_inner = object.__getattribute__(run, "on_report") is None
        is_by_method = not reader.startswith(("dataclasses", "wnn._condensing", "wnn._problem"))
        if field in option_in and is_by_method and not is_inner:
            read.add(option_in[field])
        return object.__getattribute__(run, field)

    monkeypatch.setattr(Run, "__getattribute__", spy)
    # An inner run gets no receiver of reports here, which tells it from the method's own.
    monkeypatch.setattr(Run, "inner", lambda _: Run())
    wnn.condense(X, y, method, progress=lambda _: None, **heeded_by(method, effort=0.01))
    heeds = set(wnn.METHODS[method].heeds)
    # The exact methods share the search's code, which reads max_errors; they refuse that option.
    assert read - {"max_errors"} <= heeds
    assert bool(read) == bool(heeds)


@pytest.mark.parametrize("method", BUILT_IN)
def test_an_infinite_time_limit_is_none_and_defaults_never_warn(method):
    options = DEFAULTS | heeded_by(method, effort=0.01)
    unlimited = wnn.condense(X, y, method, **options)
    infinite = wnn.condense(X, y, method, **options | {"time_limit": math.inf})
    assert len(infinite.indices) == len(unlimited.indices)
    assert infinite.optimal == wnn.METHODS[method].exact


@pytest.mark.parametrize(
    ("method", "name", "value"),
    [
        ("rss", "time_limit", 5),
        ("rss", "time_limit", 0),
        ("wnn-greedy", "seed", 3),
        ("nn-ip", "effort", 2),
        ("optinet", "start", wnn.verify(X, y, [0, 1])),
        ("rnn", "record_steps", True),
    ],
)
def test_an_option_without_effect_warns_once_at_the_caller_s_line(method, name, value):
    with pytest.warns(UserWarning, match=f"^{name} has no effect on {method}. It applies") as seen:
        result = wnn.condense(X, y, method, **{name: value})
    assert [warning.filename for warning in seen] == [__file__]
    assert len(result.indices) == len(wnn.condense(X, y, method).indices)


def test_class_weights_for_no_label_warn():
    options = {"size": 2, "effort": 0.01}
    with pytest.warns(UserWarning, match="no effect for '1', 7: y has no such label"):
        wnn.condense(X, y, "wnn-fit", class_weight={"1": 50, 0: 2, 7: 1}, **options)
    wnn.condense(X, y, "wnn-fit", class_weight={1: 50, 0.0: 2}, **options)


@pytest.mark.parametrize(
    ("points", "metric"),
    [
        (X, "cosine"),
        (sparse.csr_array(X), "cosine"),
        (X, math.dist),
        (np.linalg.norm(X[:, None] - X, axis=2), "precomputed"),
    ],
)
def test_a_power_warns_under_a_metric_that_has_none(points, metric):
    with pytest.warns(UserWarning, match="^p has no effect"):
        wnn.condense(points, y, metric=metric, p=3)
    with pytest.warns(UserWarning, match="^p has no effect"):
        wnn.verify(points, y, [0], metric=metric, p=3)


def test_a_power_that_agrees_with_its_metric_does_not_warn():
    assert wnn.condense(X, y, metric="minkowski", p=3).consistent
    assert wnn.condense(sparse.csr_array(X), y, metric="manhattan", p=1).consistent


def test_the_rule_without_weights_leaves_them_out_and_says_so():
    line = ([[0], [4], [6]], ["a", "a", "b"], [0, 2])
    with pytest.warns(UserWarning, match='weights have no effect under rule="nn"'):
        result = wnn.verify(*line, weights=[3, 1], rule="nn")
    assert result.wrong.tolist() == [1]
    assert result.predict([[4]]).tolist() == ["b"]
    assert wnn.verify(*line, weights=[1, 1], rule="nn").wrong.tolist() == [1]


@pytest.mark.parametrize("option", [{"seed": 1}, {"class_weight": "balanced"}])
def test_the_estimator_warns_as_condense_does(option):
    with pytest.warns(UserWarning, match="has no effect on rss") as seen:
        wnn.CondensedNeighborsClassifier("rss", **option).fit(X, y)
    assert [warning.filename for warning in seen] == [__file__]


def test_the_command_line_gives_a_warning_as_one_plain_note(run, tmp_path):
    file = tmp_path / "points.csv"
    file.write_text(wnn.formats.to_csv(["a", "b", "label"], [*X.T.tolist(), y.tolist()]))
    plain = run("condense", file)
    warned = run("condense", file, "--time-limit", 5)
    assert warned.out == plain.out
    (note,) = [line for line in warned.err.splitlines() if line not in plain.err.splitlines()]
    assert note.startswith("--time-limit has no effect on wnn-greedy. It applies to nn-ip, ")


def test_the_experiments_and_the_challenge_give_each_method_only_what_it_heeds():
    points, labels = scattered(0)
    trial = wnn.experiments.split_trial(points, labels, ["rss", "nn-ip"], 1, time_limit=5)
    assert list(trial["methods"]) == ["rss", "nn-ip"]
    with pytest.warns(UserWarning, match="time_limit has no effect on rss"):
        wnn.experiments.split_trial(points, labels, ["rss"], 1, time_limit=5)
    assert len(wnn.experiments.learning_curve("circle", [50], method="optinet", effort=0.1)) == 1
    assert wnn.challenge("rss", time_limit=0.05).consistent
