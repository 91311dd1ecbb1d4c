"""The built-in exercises, from easy to hard. Their solutions are stored, so no solver runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

import wnn
from explorer.answers.clues import posed
from explorer.scenes import examples
from explorer.scenes.exercise import Choice, Exercise
from explorer.scenes.scene import Box, Scene

_COLOURS = ("blue", "orange", "green")
# The drawn sets lie within 10 by 8, and this leaves room for their marks.
_USUAL_VIEW = (-0.4, 10.4, -0.4, 8.2)


@dataclass(frozen=True)
class Entry:
    """`reminder` marks terms of the glossary, and `taught_at` is the address of a page."""

    title: str
    reminder: str
    taught_at: str
    points: wnn.Points
    exercise: Exercise
    view: Box = _USUAL_VIEW

    @cached_property
    def scene(self) -> Scene:
        # Classes get their colours by number, so the names follow the numbers.
        labels = _COLOURS[: len(set(self.points.y))]
        plain = Scene.of(self.points, title=self.title, view=self.view, labels=labels)
        return posed(plain, self.exercise)


def _drawn(*classes: Sequence[tuple[float, float]]) -> wnn.Points:
    codes = [code for code, spots in enumerate(classes) for _ in spots]
    return wnn.Points(np.vstack(classes), np.array(codes))


# fmt: off
_TWO_GROUPS = _drawn(
    [(2.2, 4.0), (0.9, 2.4), (1.0, 5.9), (2.9, 6.6), (3.0, 1.4), (4.5, 4.3)],
    [(7.6, 4.0), (5.9, 6.9), (6.3, 1.4), (9.2, 6.6), (9.3, 1.3)],
)
_UNEQUAL_BALLS = _drawn(
    [(0.7, 2.3), (0.8, 3.5), (1.2, 0.6), (2.9, 5.3), (3.8, 4.2), (5.4, 0.7), (9.2, 0.7),
     (9.3, 3.0)],
    [(0.5, 6.8), (4.6, 6.9), (6.3, 4.6), (6.6, 3.3), (7.5, 7.4), (7.8, 4.6)],
)
_ISLAND = _drawn(
    [(1.0, 4.0), (1.6, 6.6), (1.8, 1.4), (3.2, 3.6), (4.2, 7.2), (4.6, 0.7), (9.0, 7.3),
     (9.3, 0.8)],
    [(5.3, 4.4), (6.3, 3.9), (6.9, 5.1), (6.6, 2.8), (7.8, 3.9)],
)
_UNEQUAL_MARGINS = _drawn(
    [(1.9, 1.6), (3.7, 2.6), (7.5, 1.0), (9.5, 3.4)],
    [(2.8, 6.8), (4.2, 7.5), (5.8, 4.0), (6.5, 7.4), (7.8, 3.8), (8.8, 7.1)],
)
_THREE_CLASSES = _drawn(
    [(0.5, 2.4), (0.9, 0.4), (0.9, 4.5), (1.0, 6.9), (2.2, 5.7), (2.4, 1.8), (3.1, 7.6),
     (4.3, 1.9)],
    [(6.7, 6.6), (8.0, 7.2), (8.6, 4.5), (9.1, 3.2)],
    [(2.9, 3.5), (3.8, 4.4), (4.0, 5.8), (5.4, 4.6), (5.6, 3.3), (6.8, 3.3)],
)
_WAVE = _drawn(
    [(0.7, 0.8), (1.8, 4.9), (2.4, 0.9), (3.1, 5.0), (3.7, 1.9), (3.7, 3.6), (4.9, 1.4),
     (7.1, 0.5), (8.3, 2.2)],
    [(1.8, 7.5), (3.5, 7.6), (5.0, 6.6), (6.2, 7.2), (6.6, 2.6), (7.9, 6.1), (9.1, 6.3)],
)
_TWO_ISLANDS = _drawn(
    [(0.6, 7.6), (0.3, 2.4), (2.5, 2.5), (1.4, 1.0), (4.0, 1.1), (4.3, 3.0), (6.5, 6.3), (5.3, 6.0),
     (4.7, 7.5), (7.2, 5.4), (7.4, 7.1), (9.3, 5.0), (5.6, 0.2), (9.9, 0.2)],
    [(1.5, 5.3), (2.3, 6.4), (2.6, 5.3), (3.4, 5.9), (2.7, 4.3), (6.6, 2.3), (7.5, 2.8), (7.5, 1.4),
     (8.7, 2.4), (8.1, 3.6)],
)
# fmt: on

BEAT_THE_GREEDY = Entry(
    "Can you beat the greedy?",
    "The [[greedy]] uses [[ball weights]]. You have [[free weights]], so fewer points are enough.",
    "two-points",
    _TWO_ISLANDS,
    Exercise(
        kind="keep",
        prompt="The greedy keeps 7 of these points. Get none wrong with only 3, "
        "by choosing their weights yourself.",
        rule="wnn",
        at_most=3,
        solution=Choice(kept=[6, 16, 20], weights=[2.5, 1, 1]),
    ),
)

BOOK = (
    Entry(
        "One point for each class",
        "Under the [[nearest neighbor rule]], a point takes the [[class]] of the nearest "
        "[[kept]] point. It is [[wrong]] if that is not its own class.",
        "start",
        _TWO_GROUPS,
        Exercise(
            kind="keep",
            prompt="One blue point is kept already. Keep one orange point too, "
            "so that no point is wrong.",
            rule="nn",
            at_most=2,
            start=Choice(kept=[0]),
            solution=Choice(kept=[0, 6]),
        ),
    ),
    Entry(
        "Follow the greedy",
        "A point's [[ball]] reaches as far as the nearest point of another class. "
        "The points inside a kept point's ball are [[covered]].",
        "start",
        _UNEQUAL_BALLS,
        Exercise(
            kind="next",
            prompt="The greedy keeps the point whose ball holds the most points that are not yet "
            "covered. Which is next?",
            method="bc-greedy",
            rounds=4,
        ),
    ),
    Entry(
        "Close the circle",
        "Distances to a kept point are divided by its [[weight]]. Between unequal weights the "
        "[[boundary]] is a circle around the lighter point.",
        "two-points",
        _ISLAND,
        Exercise(
            kind="keep",
            prompt="Without weights, it takes 4 kept points. "
            "Change the weights of these 2 until no point is wrong.",
            rule="wnn",
            at_most=2,
            start=Choice(kept=[0, 9]),
            solution=Choice(kept=[0, 9], weights=[2.8, 1]),
        ),
    ),
    Entry(
        "The Lemma's two rows",
        "Each [[ball]] here holds only its own point. Under the [[nearest neighbor rule]], two "
        "kept points have a straight [[boundary]] halfway between them.",
        "lemma",
        examples.as_drawn(wnn.datasets.parallel_rows(6)),
        Exercise(
            kind="keep",
            prompt="A ball cover needs all 12 of these points. "
            "Find 2 that get none wrong under the nearest neighbor rule.",
            rule="nn",
            at_most=2,
            solution=Choice(kept=[2, 8]),
        ),
        view=(0.2, 6.8, -2, 2),
    ),
    Entry(
        "The Lemma's two columns",
        "In a [[ball cover]], every point lies inside the [[ball]] of a kept point. "
        "A point that is far from its [[nearest enemy]] has a large ball.",
        "lemma",
        examples.as_drawn(wnn.datasets.interleaved_columns(3)),
        Exercise(
            kind="keep",
            prompt="The nearest neighbor rule needs 5 of these points. "
            "Find 2 whose balls cover all 7.",
            rule="bc",
            at_most=2,
            solution=Choice(kept=[3, 6]),
        ),
        view=(-9.2, 17.2, -3, 11),
    ),
    Entry(
        "Start at the border",
        "This is the border method, RSS. A point's [[ball]] is small when its [[nearest enemy]] "
        "is close, so the method begins where the classes meet.",
        "start",
        _UNEQUAL_MARGINS,
        Exercise(
            kind="next",
            prompt="Of the balls that hold no kept point, this method takes the smallest, "
            "and keeps its centre. Which point is next?",
            method="rss",
            rounds=5,
        ),
    ),
    Entry(
        "A smaller cover",
        "The [[greedy]] takes the fullest [[ball]] at each step and never looks back, "
        "so it can miss the smallest [[ball cover]].",
        "start",
        _WAVE,
        Exercise(
            kind="keep",
            prompt="The greedy needs 5 balls to cover these points. Cover them with 4.",
            rule="bc",
            at_most=4,
            solution=Choice(kept=[0, 7, 9, 14]),
        ),
    ),
    Entry(
        "Three classes",
        "Every [[class]] needs a [[kept]] point, and here one class needs two. "
        "There are no weights, so every [[boundary]] is straight.",
        "start",
        _THREE_CLASSES,
        Exercise(
            kind="keep",
            prompt="Keep 4 points that get none wrong under the nearest neighbor rule. "
            "No 3 points can do it.",
            rule="nn",
            at_most=4,
            solution=Choice(kept=[4, 5, 9, 13]),
        ),
    ),
    BEAT_THE_GREEDY,
)
