"""Tasks for a test's pool. A worker imports this module, so it imports nothing slow."""

import os
import time


def count_for_ever(report):
    for count in range(1, 10**6):
        report(count)
        time.sleep(0.01)


def hang(report):
    time.sleep(600)


def double(report, value):
    return 2 * value


def niceness(report):
    return os.nice(0)


def crash(report):
    raise SystemExit


def refuse(report):
    report("about to refuse")
    raise ValueError("No.")
