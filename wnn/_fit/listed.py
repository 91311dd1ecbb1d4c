"""The fit on lists, for sets of many points.

Each point, as a voter, lists its nearest candidates once. `swaps.py` then chooses among the
candidates by those lists alone. The points are shuffled, and the first ones serve as candidates
and as voters, so that less memory or time only means fewer of them.
"""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit import swaps
from wnn._fit.kernels import Singles, Slots
from wnn._fit.neighbors import Neighbors
from wnn._fit.rivals import Kept
from wnn._fit.swaps import COUNT, OWN, TOTAL, Lists, Votes
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

_FEWEST_KEPT = 800  # The annealer does better on smaller sets, whose points it can move often.

_CELLS_LISTED = 8  # A list is this many times as long as there are candidates per kept point.
_MOST_CANDIDATES_PER_KEPT = 64
_FEWEST_CANDIDATES_PER_KEPT = 1.2
_MOST_ENTRIES = 30_000_000  # in all the lists together
_TIME_FOR_LISTS = 0.8  # They may take this share of the time that is left.
_VOTERS_PER_CANDIDATE = 2.5  # Where that is too little, they are planned for this many.

_SHARPNESS = 1.2  # A pull falls by this much, in its logarithm, between two ranks of a list.
_RANKS = (0.7, 1.7)  # These are the ranks, in candidates per kept point.
_MOST_PULL = 1e6  # A list's last entry pulls with 1, and none with more than this.
_FLOOR = 0.5  # Every voter starts with this much pull, spread over all classes.
_MOST_STRENGTH = 5.0  # A weight scales a point's pulls by at most this factor.
_POWERS = (0.5, 200.0)  # Where distances tie or leap, the pulls' power stays within these bounds.

_MOVES_PER_KEPT = 50  # An effort of 1 makes this many moves for each kept point,
_MOVES_PER_CANDIDATE = 4  # or this many for each candidate, if that is more.
_MOVES_PER_SCARCE_VOTER = 3
_MOVES_PER_ROUND = 1000  # The clock is read after this many moves.


def suits(sample: Sample, size: int) -> bool:
    """Whether lists serve better than the annealer."""
    return size >= max(sample.class_count, _FEWEST_KEPT)


def compile_kernels() -> None:
    if not swaps.swap.ready:
        codes = np.array([0, 1])
        lists = _inverted(np.eye(2, dtype=np.int32), np.ones((2, 2), np.float32), 2)
        votes = _votes(lists, codes, np.arange(2), np.ones(2), np.ones(2))
        swaps.swap(lists, votes, np.zeros((1, swaps.DRAWS_PER_MOVE)), 1.0)


def fit_on_lists(
    sample: Sample,
    run: Run,
    size: int,
    *,
    weighted: bool,
    start: Kept | None = None,
) -> Selection:
    """Keep `size` of the sample's rows. `start` is rows and weights to go on from."""
    with run.off_the_clock():
        compile_kernels()
    random = np.random.default_rng(run.seed)
    rows = np.arange(len(sample))
    given, given_weights = start or (rows[:0], np.ones(0))
    order = _ordered(sample, rows, given[:size], random)
    points, copies = _distinct(sample, order)
    if len(points) <= size:
        everything = np.append(points, order[~np.isin(order, points)])[:size]
        return Selection(everything, np.ones(len(everything)))
    codes = sample.codes[points]
    weights = np.ones(size)
    if weighted and start:
        was_given = np.isin(points[:size], given)
        weight_of = np.ones(len(sample))
        weight_of[given] = given_weights / np.median(given_weights)
        weights[was_given] = weight_of[points[:size][was_given]]
    if run.seconds_left() <= 0:
        return Selection(points[:size], weights, cut_short=True)

    near, distances, candidates, cut_short = _listed(Neighbors(sample, points), size, run)
    power = _power(distances, candidates / size)
    lists = _inverted(near, _pulls(near, distances, power, codes, copies), candidates)
    del distances
    most_strength = _MOST_STRENGTH if weighted else 1.0
    bound = np.log(most_strength)
    strengths = np.exp(np.clip(power * np.log(weights), -bound, bound))
    counts = _counts(codes, copies, len(near), run.class_weights)
    votes = _votes(lists, codes[:candidates], np.arange(size), strengths, counts)

    def chosen(*, cut_short: bool = False) -> Selection:
        return Selection(points[votes.kept], votes.strengths ** (1 / power), cut_short=cut_short)

    moves = (run.effort or 1) * max(_MOVES_PER_KEPT * size, _MOVES_PER_CANDIDATE * candidates)
    if len(near) < candidates:  # Many moves would draw all the kept points to these few voters.
        moves = min(moves, _MOVES_PER_SCARCE_VOTER * len(near))
    for done in range(0, int(moves), _MOVES_PER_ROUND):
        if done and run.seconds_left() <= 0:
            return chosen(cut_short=True)
        draws = random.random((min(_MOVES_PER_ROUND, int(moves) - done), swaps.DRAWS_PER_MOVE))
        swaps.swap(lists, votes, draws, most_strength)
        fraction = _TIME_FOR_LISTS + (1 - _TIME_FOR_LISTS) * done / moves
        run.report(fraction, chosen(), "fitting")
    return chosen(cut_short=cut_short)


def _ordered(sample: Sample, rows: Ints, given: Ints, random: np.random.Generator) -> Ints:
    """The rows, shuffled, after one of each class and the given ones, which make the first set."""
    order = np.append(given, random.permutation(np.setdiff1d(rows, given)))
    leaders = np.sort(np.unique(sample.codes[order], return_index=True)[1])
    return np.append(order[leaders], np.delete(order, leaders))


def _distinct(sample: Sample, order: Ints) -> tuple[Ints, Ints]:
    """The first row of each point, in this order, and its number of copies."""
    repeats = sample.repeats.only(order)
    return order[repeats.firsts], repeats.copies


def _listed(neighbors: Neighbors, size: int, run: Run) -> tuple[Slots, Singles, int, bool]:
    """The voters' lists and their distances, nearest first, the number of candidates, and whether
    the time limit made them fewer."""
    pairs = (run.effort or 1) * neighbors.affordable_pairs
    most = min(_MOST_CANDIDATES_PER_KEPT * size, np.sqrt(_MOST_ENTRIES * size / _CELLS_LISTED))
    fewest = min(len(neighbors), int(np.ceil(_FEWEST_CANDIDATES_PER_KEPT * size)))
    planned = candidates = max(fewest, int(min(len(neighbors), most, np.sqrt(pairs))))
    spare_seconds = 0.0
    if run.time_limit is not None:
        spare_seconds = (1 - _TIME_FOR_LISTS) * run.seconds_left()
        speed = neighbors.pairs_per_second(candidates, _length(candidates, size))
        pairs_in_time = speed * max(0, run.seconds_left() - spare_seconds)
        if pairs_in_time < planned**2:
            candidates = max(fewest, int(np.sqrt(pairs_in_time / _VOTERS_PER_CANDIDATE)))
    length = _length(candidates, size)
    voters = max(candidates, int(min(len(neighbors), _MOST_ENTRIES / length, pairs / candidates)))
    near = np.empty((voters, length), np.int32)
    distances = np.empty((voters, length), np.float32)
    done = 0
    for found in neighbors.lists(voters, candidates, length):
        part = slice(done, done + len(found.rows))
        order = np.argsort(found.distances, axis=1)
        near[part] = np.take_along_axis(found.rows, order, axis=1)
        distances[part] = _over_last(np.take_along_axis(found.distances, order, axis=1))
        done = part.stop
        run.report(_TIME_FOR_LISTS * done / voters, None, "fitting")
        if run.seconds_left() <= spare_seconds:
            break
    return near[:done], distances[:done], candidates, candidates < planned or done < voters


def _length(candidates: int, size: int) -> int:
    """The voter itself may be on its list, and takes one more place."""
    return min(candidates, 1 + int(np.ceil(_CELLS_LISTED * candidates / size)))


def _over_last(distances: Floats) -> Floats:
    """As shares of each list's last distance, which fit single precision whatever the scale."""
    last = distances[:, -1:]
    shares = np.divide(distances, last, out=np.ones_like(distances), where=last > 0)
    return np.maximum(shares, np.finfo(np.float32).tiny)


def _power(distances: Singles, cell: float) -> float:
    """A pull is the distance to the power of minus this. It is high in many dimensions."""
    inner, outer = (min(distances.shape[1] - 1, round(rank * cell)) for rank in _RANKS)
    rise = float(np.median(np.log(distances[:, outer] / distances[:, inner])))
    return float(np.clip(_SHARPNESS / rise, *_POWERS)) if rise > 0 else _POWERS[1]


def _pulls(near: Slots, distances: Singles, power: float, codes: Ints, copies: Ints) -> Singles:
    """The pull of each entry, written over its distance."""
    pulls: Singles = np.maximum(distances, _MOST_PULL ** (-1 / power), out=distances)
    pulls **= -power
    # A point that pulled on itself would be rewarded for fitting noise. Many copies are no noise.
    voters, ranks = np.nonzero(near == np.arange(len(near))[:, None])
    pulls[voters, ranks] = 0
    repeated = copies[voters] > 1
    voters, ranks = voters[repeated], ranks[repeated]
    pulls[voters, ranks] = (copies[voters] - 1) / 2 * pulls[voters].max(axis=1)
    small_codes = codes.astype(np.min_scalar_type(codes.max()))
    np.negative(pulls, out=pulls, where=small_codes[near] != small_codes[: len(near), None])
    return pulls


def _inverted(near: Slots, pulls: Singles, candidates: int) -> Lists:
    from scipy.sparse import csr_array

    starts = np.arange(len(near) + 1, dtype=np.int32) * near.shape[1]
    table = csr_array((pulls.ravel(), near.ravel(), starts), (len(near), candidates)).tocsc()
    voters = table.indices.astype(np.int32, copy=False)
    return Lists(table.indptr.astype(np.int64), voters, table.data, near)


def _counts(codes: Ints, copies: Ints, voters: int, class_weights: Floats | None) -> Floats:
    """How much each voter counts. A class's voters stand for all its rows."""
    totals = np.bincount(codes, copies)
    voting = np.bincount(codes[:voters], copies[:voters], len(totals))
    factors = totals / np.maximum(voting, 1)
    if class_weights is not None:
        factors *= class_weights[: len(totals)]
    counts: Floats = copies[:voters] * factors[codes[:voters]]
    return counts


def _votes(lists: Lists, codes: Ints, kept: Ints, strengths: Floats, counts: Floats) -> Votes:
    class_sizes = np.bincount(codes[kept], minlength=codes.max() + 1)
    tallies = np.empty((len(counts), 3))
    tallies[:, OWN] = _FLOOR / len(class_sizes)
    tallies[:, TOTAL] = _FLOOR
    tallies[:, COUNT] = counts
    is_kept = np.zeros(len(codes), bool)
    is_kept[kept] = True
    votes = Votes(codes.astype(np.int64), is_kept, kept, strengths, class_sizes, tallies)
    swaps.tally(lists, votes)
    return votes
