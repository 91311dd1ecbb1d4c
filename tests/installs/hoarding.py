"""A task for a worker, in a module that is quick to import."""

import time


def hoard(_report, size, seconds):
    held = b"x" * size
    time.sleep(seconds)
    return len(held)
