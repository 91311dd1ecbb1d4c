"""The pool, the express lane and the cache."""

import errno
import os
import subprocess
from contextlib import ExitStack, closing
from types import SimpleNamespace

import pytest

import wnn
from explorer.answers import panels
from explorer.scenes.scene import Panel, Scene
from explorer.workers import express
from explorer.workers.cache import Cache
from explorer.workers.job import Job
from explorer.workers.pool import Pool
from tests.explorer.calling import finish, post
from tests.explorer.workers.toy_tasks import count_for_ever, crash, double, hang, niceness, refuse
from tests.explorer.workers.waiting import wait_until


def reports_of(jobs):
    return min(job.progress or 0 for job in jobs)


def test_long_solves_give_way_with_their_progress(pool):
    with ExitStack() as stack:
        hogs = [
            stack.enter_context(pool.watch(key, Job(count_for_ever, (), can_yield=True)))
            for key in "ab"
        ]
        assert pool.run("c", Job(double, (21,), can_yield=True)) == 42
        assert sorted(hog.gave_way for hog in hogs) == [False, True]
        assert any(hog.gave_way and hog.progress > 0 for hog in hogs)


@pytest.mark.parametrize("reason", [{"visitor": "me"}, {"is_worth_showing": lambda _: False}])
def test_no_job_gives_way_to_its_own_visitor_or_before_it_has_a_set(pool, reason):
    with ExitStack() as stack:
        jobs = [
            stack.enter_context(pool.watch(key, Job(count_for_ever, (), True, **reason)))
            for key in "abc"
        ]
        # Twenty reports take several times a fair share.
        wait_until(lambda: any(job.gave_way for job in jobs) or reports_of(jobs[:2]) > 20)
        assert not any(job.gave_way for job in jobs)
        assert jobs[2].started is None


def test_jobs_that_cannot_yield_leave_a_worker_free(pool):
    with pool.watch("a", Job(hang, ())), pool.watch("b", Job(hang, ())) as second:
        assert pool.run("c", Job(double, (1,), can_yield=True)) == 2
        assert second.started is None


def test_identical_jobs_are_one_and_unwatched_ones_end(pool):
    with pool.watch("a", Job(hang, ())) as first, pool.watch("a", Job(hang, ())) as second:
        assert first is second
        wait_until(lambda: first.started)
    assert pool.run("b", Job(double, (2,))) == 4
    assert first.finished


def test_a_hang_or_a_crash_is_an_error_and_the_pool_goes_on(pool):
    with pytest.raises(ValueError, match=r"No answer within 0\.1 s"):
        pool.run("a", Job(hang, (), timeout=0.1))
    with pytest.raises(ValueError, match="ended without an answer"):
        pool.run("b", Job(crash, ()))
    assert pool.run("c", Job(double, (3,))) == 6


def test_background_work_gives_way_even_with_nothing_to_show_and_can_be_asked_for_again(pool):
    def background():
        return Job(count_for_ever, (), True, is_worth_showing=lambda _: False, in_background=True)

    with pool.watch("a", background()) as job, pool.watch("b", Job(hang, ())):
        wait_until(lambda: job.progress)
        assert pool.run("panel", Job(double, (21,), can_yield=True)) == 42
        assert job.gave_way
        with pool.watch("a", background()) as again:
            wait_until(lambda: again.progress)
            assert not again.finished


def test_a_job_that_gave_way_is_not_joined_even_before_the_scheduler_drops_it():
    pool = Pool(size=0)
    pool.close()
    with pool.watch("a", Job(hang, ())) as first:
        first.end(gave_way=True)
        with pool.watch("a", Job(hang, ())) as second:
            assert not second.finished


def test_the_event_loop_gets_the_same_results_and_errors(pool):
    assert finish(pool.follow("a", Job(double, (4,)))).result == 8
    with pytest.raises(ValueError, match="No"):
        finish(pool.follow("b", Job(refuse, ())))


def test_a_follower_that_leaves_ends_the_job_only_if_it_is_the_last(pool):
    async def leave(job):
        if job.progress:
            raise InterruptedError

    with pool.watch("a", Job(count_for_ever, ())) as job:
        with pytest.raises(InterruptedError):
            finish(pool.follow("a", Job(count_for_ever, ()), leave))
        seen = job.progress
        wait_until(lambda: job.finished or job.progress > seen + 15)
        assert not job.finished
    wait_until(lambda: job.finished)


def test_the_cache_forgets_the_least_recently_used():
    cache = Cache(capacity=10)
    cache.put("a", 1, 4)
    cache.put("b", 2, 4)
    cache.get("a")
    cache.put("c", 3, 4)
    cache.put("huge", 4, 11)
    assert [cache.get(key) for key in ("a", "b", "c", "huge")] == [1, None, 3, None]


def test_the_pool_outlives_a_lack_of_descriptors(pool, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EMFILE, "Too many open files")

    with monkeypatch.context() as patch:
        patch.setattr("explorer.workers.pool._TIME_TO_START", 0.1)
        patch.setattr(subprocess, "Popen", refuse)
        with pytest.raises(ValueError, match="Too many open files"):
            pool.run("a", Job(double, (1,)))
    assert pool.run("b", Job(double, (2,))) == 4


@pytest.fixture
def no_room(monkeypatch):
    """A pool whose workers never start, as on a very busy computer, and a fresh express lane."""
    monkeypatch.setattr(panels, "POOL", Pool(size=0))
    monkeypatch.setattr(express, "_allowance", express.Allowance(60, 1))
    monkeypatch.setattr(express, "_PATIENCE_SECONDS", 60)
    yield
    panels.POOL.close()


def first_news(points, method):
    """A panel's first update after the one that every slow panel begins with."""
    scene = Scene.of(points, panels=[Panel(method=method)])
    first, update = post("/panels", {"scene": scene}, until=lambda so_far: so_far.lines[1:]).lines
    assert first["waiting"] == "The method is starting."
    return update


@pytest.mark.slow
@pytest.mark.parametrize("method", ["nn-ip", "snn-ip", "bc-ip", "wnn-ip"])
def test_a_small_exact_problem_needs_no_worker_of_the_pool(no_room, method):
    points = wnn.datasets.parallel_rows(7)
    update, expected = first_news(points, method), wnn.condense(points.X, points.y, method)
    assert update["state"] == "done"
    assert update["picture"]["lowerBound"] == len(expected.indices)


@pytest.mark.slow
def test_a_slow_problem_leaves_the_lane_and_says_why_it_waits(no_room):
    update = first_news(wnn.datasets.load("moons", 250, flipped=0.3), "wnn-ip")
    assert update["state"] == "working"
    assert update["waiting"].startswith("The server is busy with other panels.")


@pytest.mark.slow
def test_the_lane_closes_once_its_allowance_is_spent(no_room, monkeypatch):
    monkeypatch.setattr(express, "_allowance", express.Allowance(1e-5, 1e-9))
    states = [first_news(wnn.datasets.parallel_rows(n), "bc-ip")["state"] for n in (9, 11)]
    assert states == ["done", "working"]


def test_an_allowance_grows_back_to_its_size_and_no_further(monkeypatch):
    now = [0]
    monkeypatch.setattr(express, "time", SimpleNamespace(perf_counter=lambda: now[0]))
    allowance, left = express.Allowance(3, per_second=0.5), []
    allowance.spend(4)
    for now[0] in (0, 4, 100):
        left.append(allowance.left())
    assert left == [-1, 1, 3]


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "nice"), reason="Windows has no niceness")
def test_only_the_lane_has_the_server_s_priority():
    pool = Pool(size=1)
    job = Job(niceness, (), can_yield=True)
    with closing(pool):
        assert express.LANE.run("a", job) == os.nice(0) < pool.run("a", Job(niceness, (), True))
