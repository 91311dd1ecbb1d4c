"""Plug-ins for the tests: one that works, and several that do not."""

import time

import numpy as np

import wnn


@wnn.method("mine", rule="nn")
def mine(X, y):
    """Keeps every point."""
    print("This must not reach standard output.")
    return range(len(y))


@wnn.method("firsts")
def firsts(X, y):
    return np.unique(y, return_index=True)[1]


@wnn.method("raises")
def raises(X, y):
    raise RuntimeError("<b>no</b>")


@wnn.method("hangs")
def hangs(X, y):
    time.sleep(600)
