"""The minimum over subsets and free weights.

The solver proposes a smallest set. If no weights make it work, it is grown to a large set that
still fails, and the solver learns that one of the few points outside that set must be kept.
"""

from functools import partial
from itertools import count

import numpy as np

from wnn._basics.types import Floats
from wnn._exact.narrowing import search_and_prove
from wnn._exact.solver import Minimiser
from wnn._exact.weight_finding import FAILS, WORKS, examine
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search.centring import centred
from wnn._search.climb import compile_moves
from wnn._search.search import FreeClimb, wnn_search

MOST_POINTS = 100  # Beyond this many points a proof is out of reach, and only a bound is sought.
_PROPOSALS_PAST_LIMIT = 10  # Seeking that bound must end, so it stops after this many sets.
_MOST_POINTS_FOR_BOUND = 300  # Beyond this many points, the search runs alone.
_CLAUSES_PER_PROPOSAL = 4  # A failed set is grown in this many random orders, each for a clause.


def wnn_exact(sample: Sample, run: Run) -> Selection:
    n = len(sample)
    if n > _MOST_POINTS_FOR_BOUND:
        return wnn_search(sample, run)._replace(lower_bound=sample.class_count)
    distances = sample.distances(slice(None))
    with np.errstate(divide="ignore"):
        log_distances = np.log(distances / distances.max())
    compile_moves(sample, run)
    with run.off_the_clock():  # The first call compiles it.
        examine(log_distances, sample.codes, np.ones(n, bool), np.zeros(n), np.arange(n))
    climb = FreeClimb(sample, run)
    if n > MOST_POINTS:  # The solver will soon give up, and the search must have had its turn.
        climb.use_effort(run.effort or 1.0)
    proof = partial(_prove, sample, log_distances, np.random.default_rng(run.seed))
    found = search_and_prove(sample, run, climb, proof, by_cores=False)
    is_from_solver = found.rows is not climb.best.rows
    if is_from_solver:
        return found
    return climb.finished()._replace(lower_bound=found.lower_bound)


def _prove(
    sample: Sample, log_distances: Floats, random: np.random.Generator, minimiser: Minimiser
) -> Selection | None:
    n = len(sample)
    proposals = count() if n <= MOST_POINTS else range(_PROPOSALS_PAST_LIMIT)
    for _ in proposals:
        rows = minimiser.solve()
        for _ in range(_CLAUSES_PER_PROPOSAL):
            minimiser.poll()
            chosen = np.isin(np.arange(n), rows)
            log_weights = np.zeros(n)
            verdict = examine(
                log_distances, sample.codes, chosen, log_weights, random.permutation(n)
            )
            if verdict == WORKS:
                relative_weights = np.exp(log_weights[rows] - log_weights[rows].max())
                weights = relative_weights * sample.radii.max()
                return Selection(rows, centred(sample, rows, weights))
            if verdict != FAILS:  # Undecided leaves the bound where it is, and claims no proof.
                return None
            minimiser.require(np.flatnonzero(~chosen).tolist())
    return None
