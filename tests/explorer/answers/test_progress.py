"""What a running method reports, and what a panel makes of it."""

import pickle
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import pytest

import wnn
from explorer.answers import panels
from explorer.answers.pictures import picture
from explorer.scenes.scene import Panel, Scene
from explorer.workers import express, tasks
from explorer.workers.pool import Pool
from explorer.workers.worker import REPORT
from tests.explorer.calling import post

# The first point has three copies. One is outvoted and set aside, so rows and positions differ.
X = np.random.default_rng(0).random((40, 2))[[0, 0, *range(40)]]
Y = np.array([2, 2, *(X[2:].sum(axis=1) > 1)])


def report_once(monkeypatch, result, question):
    """What a worker sends when the library reports `result` as its best so far."""
    reports = []
    with monkeypatch.context() as patch:
        patch.setattr(
            wnn, "condense", lambda *_, progress, **__: progress(wnn.Progress("trying", 0, result))
        )
        tasks.condense(reports.append, question)
    return pickle.dumps(*reports)


def test_a_report_does_not_grow_with_the_sample(monkeypatch):
    def size_of_report(count):
        points, labels = np.random.default_rng(0).random((count, 100)), np.arange(count) % 2
        result = wnn.verify(points, labels, [0, 1], [1, 2])
        return len(report_once(monkeypatch, result, tasks.Question(points, labels, "wnn-fit", {})))

    assert size_of_report(10) == size_of_report(1000) < 1000


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
@pytest.mark.parametrize("method", ["rss", "bc-greedy", "wnn-greedy"])
@pytest.mark.parametrize("gap", [0, 1])
def test_a_reported_set_is_drawn_as_the_result_itself_would_be(monkeypatch, method, metric, gap):
    scene = Scene.of(wnn.Points(X, Y), settings={"metric": metric}, held_out=0.2)
    question = panels.question_for(scene, Panel(method=method))
    result = tasks.condense(None, question).result
    result.lower_bound, result.optimal = len(result.indices) - gap, gap == 0
    best = pickle.loads(report_once(monkeypatch, result, question)).best
    assert picture(scene, best.as_result(question), None) == picture(scene, result, None)


def test_a_panel_that_gave_way_shows_its_set_whatever_its_worker_reports_later(monkeypatch):
    pool = Pool(size=0)
    best = tasks.Kept(np.array([0, 5]), np.array([1.0, 2.0]), "wnn", None)

    def give_way(_now):
        for job in pool._jobs.values():
            worker = SimpleNamespace(job=job)
            pool._take_reply(worker, REPORT, tasks.Progress("searching", 0.5, best))
            job.end(gave_way=True)
            pool._take_reply(worker, REPORT, tasks.Progress("finding enemies", 0, None))

    monkeypatch.setattr(pool, "_make_room", give_way)
    monkeypatch.setattr(panels, "POOL", pool)
    scene = Scene.of(wnn.Points(X, Y), panels=[Panel(method="wnn-search")])
    with closing(pool):
        last = post("/panels", {"scene": scene}).lines[-1]
    assert (last["state"], last["gaveWay"]) == ("done", True)
    assert last["picture"] == picture(scene, wnn.verify(X, Y, [0, 5], [1, 2]), None)


@pytest.mark.slow
def test_a_real_worker_s_best_set_reaches_its_panel_before_the_end(monkeypatch):
    monkeypatch.setattr(express, "_is_worth_a_try", lambda count: False)
    points = wnn.datasets.load("moons", 240, flipped=0.3)
    scene = Scene.of(points, panels=[Panel(method="wnn-ip")], settings={"time_limit": 600})
    reply = post("/panels", {"scene": scene}, until=lambda so_far: '"picture"' in so_far.text)
    last = reply.lines[-1]
    assert last["state"] == "working"
    assert last["picture"]["wrong"] == {"i4": ""}
    assert last["picture"]["lowerBound"] == last["lowerBound"]
