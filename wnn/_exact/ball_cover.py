"""The minimum cover by nearest-enemy balls: plain set cover."""

from functools import partial

import numpy as np

from wnn._condensers.greedy import greedy
from wnn._exact.pincer import close_gap
from wnn._exact.solver import Minimiser
from wnn._run import Run, Selection
from wnn._sample import Sample
from wnn._search.fixed import FixedClimb, mended
from wnn._ties import ascending, closer, first_smallest


def bc_ip(sample: Sample, run: Run) -> Selection:
    radii = sample.radii
    start = min([greedy(sample, run.inner()).rows, *mended(sample, run, radii, "bc")], key=len)
    climb = FixedClimb(sample, run, Selection(start, radii[start]), radii, "bc")
    return close_gap(sample, run, climb, partial(_prove, sample))


def _prove(sample: Sample, minimiser: Minimiser) -> Selection:
    for code in range(sample.class_count):
        _require_cover(minimiser, sample, code)
    rows = minimiser.solve()
    return Selection(rows, sample.radii[rows])


def _require_cover(minimiser: Minimiser, sample: Sample, code: int) -> None:
    """One clause per point, naming the balls that hold it, unless a shorter one implies it."""
    members = np.flatnonzero(sample.codes == code)
    measure, radii = sample.metric.to(sample.points[members]), sample.radii[members]
    # Clauses as bit sets, filed under their smallest ball, which few other clauses share.
    filed: dict[int, list[int]] = {}
    is_key = np.zeros(len(members), bool)
    for row in members[ascending(radii)].tolist():
        minimiser.poll()
        holders = closer(measure(sample.points[row : row + 1])[0], radii)
        bits = int.from_bytes(np.packbits(holders).tobytes())
        keys = np.flatnonzero(holders & is_key).tolist()
        if not any(known & bits == known for key in keys for known in filed[key]):
            key = int(first_smallest(np.where(holders, radii, np.inf)))
            filed.setdefault(key, []).append(bits)
            is_key[key] = True
            minimiser.require(members[holders].tolist())
