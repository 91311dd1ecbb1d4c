"""Comparisons made from invented mistakes, so that the right verdict is known."""

import numpy as np

import wnn
from wnn._comparing.runs import Outcome, Record, Score


def mistakes(rng, rate, repeats=10, rows=90):
    return rng.random((repeats, rows)) < rate


def invented(wrong, random=None, *, sizes=None, test_set=False, inconsistent=(), failures=()):
    """`wrong` has a matrix of repeats by test rows for each name, or each (name, asked size)."""
    wrong = {key if isinstance(key, tuple) else (key, None): each for key, each in wrong.items()}
    repeats, rows = next(iter(wrong.values())).shape
    training = round(rows * 7 / 3)
    wrong = {("1nn", None): np.zeros((repeats, rows), bool)} | wrong
    sizes = {"1nn": training} | (sizes or {})
    outcomes = []
    for repeat in range(repeats):
        for (name, asked), matrix in wrong.items():
            size = asked or sizes.get(name, 5)
            kept = np.arange(size), np.ones(size)
            score = Score(*kept, matrix[repeat], name not in inconsistent, 0.1)
            drawn = Score(*kept, (matrix if random is None else random)[repeat], False, 0.1)
            outcomes.append(
                Outcome(name, asked, repeat, None, score, None if name == "1nn" else drawn)
            )
    held_out = () if test_set else (np.arange(rows),) * repeats
    entries = tuple(dict.fromkeys([*wrong, *((each.method, None) for each in failures)]))
    return wnn.Comparison(
        Record(entries, repeats, training, rows, held_out, (), tuple(outcomes), tuple(failures))
    )
