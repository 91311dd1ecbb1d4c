"""Compiling does not count towards a time limit, whichever kernel it is for."""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from wnn._basics import jit
from wnn._problem.run import Run
from wnn._problem.sample import Sample
from wnn._problem.without_repeats import without_repeats
from wnn._space import kd_queries
from wnn._space.scan import Scan
from wnn._space.tree import Tree


@pytest.fixture
def wait(monkeypatch):
    """Let seconds pass at once, on a clock of the test's own."""
    now = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])
    monkeypatch.setattr(jit.clock, "_seconds_paused", 0.0)

    def wait(seconds):
        now[0] += seconds

    return wait


def test_a_kernel_compiled_on_any_thread_leaves_the_time_limit_whole(wait, monkeypatch):
    monkeypatch.setattr(jit, "_compile", lambda function: wait(60) or function)
    run, loop = Run(time_limit=5), jit.kernel(wait)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(loop, 0).result()
    assert run.seconds_left() == 5
    with run.off_the_clock():
        jit.kernel(wait)(0)
    loop(2)
    assert run.seconds_left() == 3


def test_the_clock_goes_on_after_a_failed_compilation(wait, monkeypatch):
    monkeypatch.setattr(jit, "_compile", lambda _: 1 / 0)
    run = Run(time_limit=5)
    with pytest.raises(ZeroDivisionError):
        jit.kernel(wait)(0)
    wait(2)
    assert run.seconds_left() == 3


@pytest.mark.parametrize(("time_limit", "kind"), [(None, Scan), (60, Scan), (1, Tree)])
def test_a_short_limit_is_not_spent_on_scanning_to_save_compiling(time_limit, kind, monkeypatch):
    monkeypatch.setattr(kd_queries, "nearest", jit.kernel(kd_queries.nearest.interpreted))
    monkeypatch.setattr(jit, "is_cached", lambda _: False)
    sample = Sample.of(np.random.default_rng(0).random((8000, 2)), np.arange(8000) % 2)
    index = without_repeats(lambda shown, _: shown.index, sample, Run(time_limit=time_limit))
    assert type(index) is kind
