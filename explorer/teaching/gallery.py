"""Scenes that each make one point."""

from collections.abc import Callable

import numpy as np

import wnn
from explorer.scenes import examples
from explorer.scenes.files import Reader
from explorer.scenes.plane import Learn
from explorer.scenes.scene import RESERVED_SHARE, OpenFile, Panel, Scene, Source, panels
from explorer.teaching.exercise_book import BEAT_THE_GREEDY

# This scene is of an open file, so that Columns… can show the same rows under PCA.
LEARNED_PLANE = "A learned plane"
DIGITS_TITLE = "Handwritten digits"
# In a plane, this many classes still have room to lie apart.
_DIGITS_SHOWN = 5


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


def _ten_pictures() -> Scene:
    return examples.digits().changed(
        claim="Ten well-chosen pictures read most of the other digits. Ten random ones err "
        "at least twice as often",
        panels=[Panel(method="wnn-fit", size=10), Panel(method="random", size=10)],
        held_out=0.3,
    )


def digits_file() -> bytes:
    return examples.digits_file(_DIGITS_SHOWN)


def digits_in_a_learned_plane(token: str, learn: Learn) -> Scene:
    """The server holds `digits_file` under this `token`."""
    reader = Reader(digits_file(), {})
    file = OpenFile(token=token, label="digit", learned=True)
    failure = reader.learn_plane(file, learn)
    if failure:
        raise ValueError(f"No plane could be learned. {failure}")
    fields = {
        "claim": "The greedy errs at least a third less in this learned plane than in PCA's. "
        "Try PCA under Columns…",
        "panels": panels("1nn", "rss", "wnn-greedy", "wnn-fit"),
        "held_out": RESERVED_SHARE,
    }
    return reader.scene(file, DIGITS_TITLE).model_copy(update=fields)


GALLERY: dict[str, Callable[[], Scene]] = {
    "The greedy at its worst": _greedy_at_its_worst,
    "One noisy label": _one_noisy_label,
    "Many noisy labels": _noisy_labels,
    "Weights beat the best set without them": _weights_win,
    "Ten pictures classify the rest": _ten_pictures,
    BEAT_THE_GREEDY.title: lambda: BEAT_THE_GREEDY.scene,
}
