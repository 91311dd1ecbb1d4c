"""Containers and Windows, as far as another machine can stand in for them."""

import os
import runpy
import subprocess
import sys
import time
from types import SimpleNamespace

import joblib
import numpy as np
import pytest

from explorer.workers import pool, tasks
from tests import ROOT


@pytest.fixture
def quota(monkeypatch):
    """Three cores of 64. joblib reads a container's quota."""
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    for module in (joblib, pool):
        monkeypatch.setattr(module, "cpu_count", lambda: 3)


def start_options(niceness, monkeypatch):
    """The options with which a pool would start a worker."""
    given = {}

    def refuse(_command, **options):
        given.update(options)
        raise OSError

    monkeypatch.setattr(subprocess, "Popen", refuse)
    with pytest.raises(OSError):
        pool.Pool(niceness=niceness)._start_worker()
    return given


def test_threads_and_workers_keep_to_a_quota(quota, monkeypatch):
    assert runpy.run_path(str(ROOT / "wnn/_basics/cores.py"))["cores"]() == 3
    assert runpy.run_path(str(ROOT / "explorer/workers/limits.py"))["LIMITS"].workers == 5
    assert start_options(15, monkeypatch)["env"]["OMP_NUM_THREADS"] == "3"


@pytest.mark.parametrize(("niceness", "flags"), [(15, 0x4000), (0, 0)])
def test_slow_work_has_a_low_priority_on_windows(niceness, flags, monkeypatch):
    monkeypatch.setattr(pool, "sys", SimpleNamespace(platform="win32", executable=sys.executable))
    monkeypatch.setattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0x4000, raising=False)
    assert start_options(niceness, monkeypatch)["creationflags"] == flags


def test_an_answer_within_one_tick_of_windows_still_takes_time(monkeypatch):
    monkeypatch.setattr(tasks, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(time, "thread_time", lambda: 0.0)
    question = tasks.Question(np.arange(4.0)[:, None], np.array([0, 0, 1, 1]), "rss", {})
    assert tasks.condense(None, question).seconds > 0


def test_nothing_is_timed_by_a_clock_that_ticks_at_16_ms_on_windows():
    paths = [*ROOT.glob("wnn/**/*.py"), *ROOT.glob("explorer/**/*.py")]
    coarse = (b"time.monotonic", b"time.time(")
    assert [path for path in paths if any(name in path.read_bytes() for name in coarse)] == []
