"""Scenes that each make one point."""

from collections.abc import Callable

import numpy as np

import wnn
from explorer import examples
from explorer.scene import BY_HAND, Panel, Scene, Source, panels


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
        claim="One mistaken label takes much ground without weights, and little with them. Erase it",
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


def _beat_the_greedy() -> Scene:
    source = Source(dataset="moons", size=60, noise=0.15)
    points = examples.points_of(source)
    greedy = wnn.condense(points.X, points.y)
    by_hand = Panel(method=BY_HAND, kept=greedy.indices.tolist(), weights=greedy.weights.tolist())
    return examples.scene_of(
        source,
        claim="Choose Weigh, drop a kept point on the right, and mend the rest by their weights",
        panels=[*panels("wnn-greedy"), by_hand],
    )


GALLERY: dict[str, Callable[[], Scene]] = {
    "The greedy at its worst": _greedy_at_its_worst,
    "One noisy label": _one_noisy_label,
    "Many noisy labels": _noisy_labels,
    "Weights beat the best set without them": _weights_win,
    "Can you beat the greedy?": _beat_the_greedy,
}
