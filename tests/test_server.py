"""The pool and the cache. The routes are covered in the browser."""

import errno
import subprocess
import time
from contextlib import ExitStack

import pytest

from explorer.server.cache import Cache
from explorer.server.pool import Job, Pool


def count_for_ever(report):
    for count in range(1, 10**6):
        report(count)
        time.sleep(0.02)


def hang(report):
    time.sleep(600)


def double(report, value):
    return 2 * value


def crash(report):
    raise SystemExit


@pytest.fixture
def pool():
    pool = Pool(size=2)
    yield pool
    pool.close()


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
        while min(job.progress or 0 for job in jobs[:2]) < 100:
            assert not any(job.gave_way for job in jobs)
            time.sleep(0.05)
        assert jobs[2].started is None


def test_jobs_that_cannot_yield_leave_a_worker_free(pool):
    with pool.watch("a", Job(hang, ())), pool.watch("b", Job(hang, ())) as second:
        assert pool.run("c", Job(double, (1,), can_yield=True)) == 2
        assert second.started is None


def test_identical_jobs_are_one_and_unwatched_ones_end(pool):
    with pool.watch("a", Job(hang, ())) as first, pool.watch("a", Job(hang, ())) as second:
        assert first is second
        while not first.started:
            time.sleep(0.05)
    assert pool.run("b", Job(double, (2,))) == 4
    assert first.finished


def test_a_hang_or_a_crash_is_an_error_and_the_pool_goes_on(pool):
    with pytest.raises(ValueError, match="No answer within 1 s"):
        pool.run("a", Job(hang, (), timeout=1))
    with pytest.raises(ValueError, match="ended without an answer"):
        pool.run("b", Job(crash, ()))
    assert pool.run("c", Job(double, (3,))) == 6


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
        patch.setattr("explorer.server.pool._TIME_TO_START", 0.1)
        patch.setattr(subprocess, "Popen", refuse)
        with pytest.raises(ValueError, match="Too many open files"):
            pool.run("a", Job(double, (1,)))
    assert pool.run("b", Job(double, (2,))) == 4
