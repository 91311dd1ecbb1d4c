"""The minimum over subsets and free weights.

The solver proposes a smallest set. If no weights make it work, it is grown to a large set that
still fails, and the solver learns that one of the few points outside that set must be kept.
"""

import time
from dataclasses import replace
from itertools import count

import numpy as np

from wnn._exact.solver import BySize, Minimiser
from wnn._exact.weight_game import FAILS, WORKS, examine
from wnn._run import Run, Selection
from wnn._sample import Sample
from wnn._search.centring import centred
from wnn._search.search import wnn_search
from wnn._types import Floats

MOST_POINTS = 100
_SEARCH_EFFORT = 0.25
_CLAUSES_PER_PROPOSAL = 4
# Past the size limit only a bound is within reach, and seeking it must end.
_PROPOSALS_PAST_LIMIT, _MOST_POINTS_FOR_BOUND = 10, 300


def wnn_exact(sample: Sample, run: Run) -> Selection:
    n = len(sample)
    searching = replace(run, effort=run.effort or (_SEARCH_EFFORT if n <= MOST_POINTS else 1.0))
    start = wnn_search(sample, searching)
    if n > _MOST_POINTS_FOR_BOUND:
        return start._replace(lower_bound=sample.class_count)
    distances = sample.distances(slice(None))
    with np.errstate(divide="ignore"):
        gaps = np.log(distances / distances.max())
    began = time.monotonic()
    examine(gaps, sample.codes, np.ones(n, bool), np.zeros(n), np.arange(n))  # Compiles, once.
    run.started = searching.started + time.monotonic() - began
    minimiser = BySize(sample, run, start)
    with minimiser.until_finished():
        _prove(minimiser, sample, gaps, np.random.default_rng(run.seed))
    return minimiser.best


def _prove(minimiser: Minimiser, sample: Sample, gaps: Floats, random: np.random.Generator) -> None:
    n = len(sample)
    for _ in count() if n <= MOST_POINTS else range(_PROPOSALS_PAST_LIMIT):
        rows = minimiser.solve()
        for _ in range(_CLAUSES_PER_PROPOSAL):
            minimiser.poll()
            chosen, logs = np.isin(np.arange(n), rows), np.zeros(n)
            verdict = examine(gaps, sample.codes, chosen, logs, random.permutation(n))
            if verdict == WORKS:
                weights = np.exp(logs[rows] - logs[rows].max()) * sample.radii.max()
                minimiser.accept(rows, centred(sample, rows, weights))
            if verdict != FAILS:  # Undecided leaves the bound where it is, and claims no proof.
                return
            minimiser.require(np.flatnonzero(~chosen).tolist())
