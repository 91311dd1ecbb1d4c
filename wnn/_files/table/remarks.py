"""Notes on what was read, and on what in it may mislead."""

from collections import Counter
from unicodedata import normalize

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._basics.wording import listed
from wnn._files.table.columns import Column

_PAIRS = 2000
_MOST_NAMED = 20


def on_columns(label: Column, features: list[Column], left_out: dict[Column, str]) -> list[str]:
    verb = "feature is" if len(features) == 1 else f"{len(features):,} features are"
    notes = [f"The label is {label}.", f"The {verb} {listed(features, _MOST_NAMED)}."]
    return notes + on_left_out(left_out)


def on_left_out(reasons: dict[Column, str]) -> list[str]:
    return [
        f"Left out {listed([c for c in reasons if reasons[c] == reason], _MOST_NAMED)}: {reason}."
        for reason in dict.fromkeys(reasons.values())
    ]


def on_scales(X: Floats, features: list[Column]) -> list[str]:
    """Pairs are sampled, because a few outliers raise a column's variance and decide little."""
    first, second = np.random.default_rng(0).integers(len(X), size=(2, _PAIRS))
    squares = (X[first] - X[second]) ** 2
    squares = squares[squares.any(axis=1)]
    if np.count_nonzero(squares.any(axis=0)) < 2:
        return []
    decides = (squares > 0.8 * squares.sum(axis=1, keepdims=True)).mean(axis=0)
    if decides.max() < 0.88:
        return []
    return [
        f"The scale of {features[decides.argmax()]} decides nearly every distance. If it is an "
        "identifier, set features to the other columns; if the units differ, set standardise."
    ]


def on_labels(label: Column, codes: Ints) -> list[str]:
    """`codes` are those of the rows that were read."""
    classes = label.classes[0]
    texts = list(map(str, classes))
    plain = [normalize("NFKC", text).casefold().rstrip(".") for text in texts]
    spellings, notes = Counter(plain), []
    if not (codes != codes[0]).any():
        notes.append(f"There is only one class, {texts[codes[0]]!r}.")
    if alike := [repr(t) for t, form in zip(texts, plain, strict=True) if spellings[form] > 1]:
        notes.append(f"These labels look alike, but count as different: {listed(alike)}.")
    # Where classes are otherwise large, a lone label is a likely slip of the keyboard.
    if 2 < len(classes) <= len(codes) / 20 and (
        lone := classes[np.bincount(codes, minlength=len(classes)) == 1].tolist()
    ):
        notes.append(f"These labels have one row each: {listed(list(map(repr, lone)))}.")
    return notes
