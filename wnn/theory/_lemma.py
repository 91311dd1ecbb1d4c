"""The two balls in the proof of Lemma 2's second part."""

import math

from wnn._condensing.condense import verify
from wnn._condensing.result import Condensed
from wnn.datasets import interleaved_columns


def lemma_balls(gamma: int, *, as_printed: bool = False) -> Condensed:
    """The proof's two-ball cover of `interleaved_columns(gamma)`, checked.

    The printed blue radius √(4t² + 2t) reaches past the red column; the radius 2t does not.

    >>> len(lemma_balls(11).wrong), len(lemma_balls(11, as_printed=True).wrong)
    (0, 11)
    """
    points = interleaved_columns(gamma)
    t = (gamma + 1) ** 2 / 2
    radii = [math.sqrt(t**2 + 2 * t), math.sqrt(4 * t**2 + 2 * t) if as_printed else 2 * t]
    return verify(points.X, points.y, [gamma, 2 * gamma], radii, rule="bc")
