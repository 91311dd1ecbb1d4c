"""Scenes that each make one point."""

from collections.abc import Callable

import numpy as np

import wnn
from explorer.scenes import examples
from explorer.scenes.scene import Scene, Source, panels
from explorer.teaching.exercise_book import BEAT_THE_GREEDY


def _greedy_at_its_worst() -> Scene:
    return examples.scene_of(
        Source(dataset=examples.ROWS, size=20),
        claim="Each ball holds only its centre, so the greedy keeps all the points. Two would do",
        panels=panels("wnn-greedy", "bc-ip", "nn-ip", "wnn-ip"),
    )


def _one_noisy_label() -> Scene:
    points = wnn.datasets.load("circle", 150)
    labels = points.y.copy()
    labels[np.linalg.norm(points.X, axis=1).argmin()] = 0
    return Scene.of(
        wnn.Points(points.X, labels),
        title="Circle with one noisy label",
        claim="One noisy label takes much ground without weights, and little with them. Erase it",
        panels=panels("rss", "wnn-greedy", "nn-ip", "wnn-search"),
    )


def _weights_win() -> Scene:
    return examples.scene_of(
        Source(dataset="circle", size=200, noise=0),
        claim="Free weights draw a circle with two points. Without weights it takes a polygon",
        panels=panels("nn-ip", "wnn-greedy", "wnn-ip", "wnn-search"),
    )


def _noisy_labels() -> Scene:
    return examples.scene_of(
        Source(dataset="circle", size=600, noise=0, flipped=0.15),
        claim="With 15% of labels flipped, the greedy learns the noise; the fit finds the circle",
        panels=panels("wnn-greedy", "enn", "optinet", "wnn-fit"),
    )


GALLERY: dict[str, Callable[[], Scene]] = {
    "The greedy at its worst": _greedy_at_its_worst,
    "One noisy label": _one_noisy_label,
    "Many noisy labels": _noisy_labels,
    "Weights beat the best set without them": _weights_win,
    BEAT_THE_GREEDY.title: lambda: BEAT_THE_GREEDY.scene,
}
