import time

from tests.explorer.calling import DEADLINE


def wait_until(condition):
    deadline = time.perf_counter() + DEADLINE
    while not condition():
        assert time.perf_counter() < deadline, f"It did not happen within {DEADLINE} s."
        time.sleep(0.01)
