"""The compiled moves of the fit on lists, which measure no distance.

A kept point pulls on the voters that list it. A voter's share is the part of all the pull on it
that comes from its own class, and the moves raise the sum of the shares' square roots. The root
makes a voter that is badly served worth more than one that is safe already.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wnn._basics.jit import helper, kernel
from wnn._basics.types import Bools, Floats, Ints

NEAR_CANDIDATES = 4  # A move tries this many points near the one that it takes out,
CANDIDATES = 6  # and others from anywhere, to make this many.
DRAWS_PER_MOVE = CANDIDATES + 2

# The columns of `Votes.tallies`, which lie side by side so that a voter is one read from memory.
OWN, TOTAL, COUNT = range(3)


class Lists(NamedTuple):
    """Candidate c is listed by `voters[starts[c]:starts[c + 1]]`. Point i is voter i too."""

    starts: Ints
    voters: NDArray[np.int32]
    pulls: NDArray[np.float32]  # A pull on a voter of another class is negative.
    near: NDArray[np.int32]  # per voter, its nearest candidates, nearest first


class Votes(NamedTuple):
    codes: Ints  # per candidate
    is_kept: Bools  # per candidate
    kept: Ints
    strengths: Floats  # per kept point, the factor on its pulls
    class_sizes: Ints  # per class, its number of kept points
    tallies: Floats  # per voter, its own class's pull, all the pull, and how much it counts


@helper
def _add(lists: Lists, tallies: Floats, point: int, strength: float) -> None:
    for at in range(lists.starts[point], lists.starts[point + 1]):
        tallies[lists.voters[at], OWN] += strength * max(lists.pulls[at], 0.0)
        tallies[lists.voters[at], TOTAL] += strength * abs(lists.pulls[at])


@helper
def _gain(lists: Lists, tallies: Floats, point: int, strength: float) -> float:
    gain = 0.0
    for at in range(lists.starts[point], lists.starts[point + 1]):
        voter = lists.voters[at]
        pull = strength * lists.pulls[at]
        own = tallies[voter, OWN]
        total = tallies[voter, TOTAL]
        before = np.sqrt(np.float32(own) / np.float32(total))
        after = np.sqrt(np.float32(own + max(pull, 0.0)) / np.float32(total + abs(pull)))
        gain += tallies[voter, COUNT] * (after - before)
    return gain


@helper
def _near(lists: Lists, point: int, draw: float) -> int:
    """A candidate near this one, and more often a very near one."""
    if point >= len(lists.near):  # It is no voter, so one that lists it stands in.
        if lists.starts[point] == lists.starts[point + 1]:
            return point
        point = lists.voters[lists.starts[point]]
    return int(lists.near[point, int(draw**2 * lists.near.shape[1])])


@kernel
def tally(lists: Lists, votes: Votes) -> None:
    """Add the pulls of all kept points."""
    for slot in range(len(votes.kept)):
        _add(lists, votes.tallies, votes.kept[slot], votes.strengths[slot])


@kernel
def swap(lists: Lists, votes: Votes, draws: Floats, most_strength: float) -> None:
    """For each row of `draws`, take a kept point out and put the best candidate in its place."""
    tallies = votes.tallies
    for move in range(len(draws)):
        slot = int(draws[move, CANDIDATES] * len(votes.kept))
        old = best = votes.kept[slot]
        strength = votes.strengths[slot]
        _add(lists, tallies, old, -strength)
        most = _gain(lists, tallies, old, strength)
        is_last_of_class = votes.class_sizes[votes.codes[old]] == 1
        for each in range(CANDIDATES):
            if each < NEAR_CANDIDATES:
                point = _near(lists, old, draws[move, each])
            else:
                point = int(draws[move, each] * len(votes.codes))
            if votes.is_kept[point] or (
                is_last_of_class and votes.codes[point] != votes.codes[old]
            ):
                continue
            gain = _gain(lists, tallies, point, strength)
            if gain > most:
                best = point
                most = gain
        if most_strength > 1:
            other = strength * most_strength ** (draws[move, CANDIDATES + 1] - 0.5)
            other = min(max(other, 1 / most_strength), most_strength)
            if _gain(lists, tallies, best, other) > most:
                strength = other
        _add(lists, tallies, best, strength)
        votes.is_kept[old] = False
        votes.is_kept[best] = True
        votes.class_sizes[votes.codes[old]] -= 1
        votes.class_sizes[votes.codes[best]] += 1
        votes.kept[slot] = best
        votes.strengths[slot] = strength
