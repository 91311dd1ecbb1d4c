"""Plain set cover: every point needs a kept friend whose score there is below the point's reach.

Each point gives one clause, which lists the friends that can cover it. A clause that contains
another says nothing new, so it is left out. The solver then finds the fewest points for the rest.
"""

from functools import partial

import numpy as np

from wnn._basics.ties import ascending, closer, first_smallest
from wnn._basics.types import Ints
from wnn._exact.narrowing import search_and_prove
from wnn._exact.solver import Minimiser
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search.fixed import Demand, FixedClimb


def minimum_cover(sample: Sample, run: Run, demand: Demand, start: Ints) -> Selection:
    start = min([start, *demand.mended(sample, run.start)], key=len)
    climb = FixedClimb(sample, run, start, demand)
    return search_and_prove(sample, run, climb, partial(_prove, sample, demand))


def _prove(sample: Sample, demand: Demand, minimiser: Minimiser) -> Selection:
    for code in range(sample.class_count):
        _require_cover(minimiser, sample, demand, code)
    rows = minimiser.solve()
    return Selection(rows, demand.weights[rows])


def _require_cover(minimiser: Minimiser, sample: Sample, demand: Demand, code: int) -> None:
    """One clause per point, naming those that can cover it, unless a shorter one implies it."""
    assert demand.reach is not None
    members = np.flatnonzero(sample.codes == code)
    measure = sample.metric.to(sample.points[members])
    radii = sample.radii[members]
    weights = demand.weights[members]
    # Each clause is a bit set, filed under one of its members, its key. A clause can contain only
    # those whose key it holds. The key is the member nearest the border, which few clauses share.
    filed: dict[int, list[int]] = {}
    is_key = np.zeros(len(members), bool)
    for row in members[ascending(radii)].tolist():
        minimiser.poll()
        holders = closer(measure(sample.points[row : row + 1])[0], weights * demand.reach[row])
        bits = int.from_bytes(np.packbits(holders).tobytes())
        keys = np.flatnonzero(holders & is_key).tolist()
        if not any(_is_subset(known, bits) for key in keys for known in filed[key]):
            key = int(first_smallest(np.where(holders, radii, np.inf)))
            filed.setdefault(key, []).append(bits)
            is_key[key] = True
            minimiser.require(members[holders].tolist())


def _is_subset(bits: int, other_bits: int) -> bool:
    return bits & other_bits == bits
