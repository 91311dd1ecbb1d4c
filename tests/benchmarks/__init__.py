"""Speed, memory and quality figures. Each ratio compares two things measured in the same run."""

import os
import time
from pathlib import Path

import numpy as np


def timed(work):
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def fastest(*works, repeats=3):
    """Each one's best time, taking turns so that a noisy moment hurts all alike."""
    return np.min([[timed(work)[0] for work in works] for _ in range(repeats)], axis=0)


def report(what, figure, target="", met=None):
    verdict = "" if met is None else "met" if met else "MISSED"
    print(f"{what:<58} {figure:<40} {target:<14} {verdict}", flush=True)


def data(name):
    if "WNN_TEST_DATA" not in os.environ:
        raise FileNotFoundError("WNN_TEST_DATA does not name the folder of reference data")
    return Path(os.environ["WNN_TEST_DATA"]) / name


def reference(name):
    table = np.loadtxt(data("reference") / name, delimiter=",", skiprows=1)
    return table[:, :2], table[:, 2].astype(int)
