"""A new time limit counts at once, even while the same work runs under the old one."""

from explorer.workers.job import Job
from tests.explorer.workers.toy_tasks import count_for_ever
from tests.explorer.workers.waiting import wait_until


def test_a_job_does_not_join_one_with_another_time_limit(pool):
    def job_of(seconds):
        return Job(count_for_ever, (), can_yield=True, timeout=seconds)

    with pool.watch("work", job_of(600)) as old, pool.watch("work", job_of(0.05)) as new:
        assert new is not old
        wait_until(lambda: new.finished)
        assert "No answer within 0.05 s" in new.error
        assert not old.finished
