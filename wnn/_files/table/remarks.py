"""Notes on what was read, and on what in it may mislead."""

from collections import Counter
from unicodedata import normalize

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.types import Floats, Ints
from wnn._basics.wording import listed
from wnn._files.table.columns import Column

# The most columns that a message spells out.
MOST_NAMED = 20
# Enough pairs of rows to estimate a share to about a hundredth.
_SAMPLED_PAIRS = 2000
# A feature decides a pair's distance if it gives more than this share of its square.
_DECIDING_SHARE = 0.8
# A feature gets a note if it decides at least this share of the pairs.
_NEARLY_EVERY_PAIR = 0.88
# Where classes have this many rows on average, a lone label is probably a typing error.
_LARGE_CLASS_ROWS = 20


def on_columns(label: Column, features: list[Column], left_out: dict[Column, str]) -> list[str]:
    verb = "feature is" if len(features) == 1 else f"{len(features):,} features are"
    notes = [f"The label is {label}.", f"The {verb} {listed(features, MOST_NAMED)}."]
    return notes + on_left_out(left_out)


def on_left_out(reasons: dict[Column, str]) -> list[str]:
    return [
        f"Left out {listed([c for c in reasons if reasons[c] == reason], MOST_NAMED)}: {reason}."
        for reason in dict.fromkeys(reasons.values())
    ]


def on_scales(X: Floats, features: list[Column]) -> list[str]:
    """Pairs are sampled, because a few outliers raise a column's variance and decide little."""
    first, second = np.random.default_rng(0).integers(len(X), size=(2, _SAMPLED_PAIRS))
    squares = (X[first] - X[second]) ** 2
    squares = squares[squares.any(axis=1)]
    if np.count_nonzero(squares.any(axis=0)) < 2:
        return []
    decides = (squares > _DECIDING_SHARE * squares.sum(axis=1, keepdims=True)).mean(axis=0)
    if decides.max() < _NEARLY_EVERY_PAIR:
        return []
    finding = f"The scale of {features[decides.argmax()]} decides nearly every distance."
    cure = (
        "If it is an identifier, set {features} to the other columns; "
        "if the units differ, set {standardise}."
    )
    return [Advice(finding, cure)]


def on_labels(label: Column, codes: Ints) -> list[str]:
    """`codes` are those of the rows that were read."""
    classes = label.classes[0]
    texts = list(map(str, classes))
    plain = [normalize("NFKC", text).casefold().rstrip(".") for text in texts]
    spellings = Counter(plain)
    notes = []
    if (codes == codes[0]).all():
        notes.append(f"There is only one class, {texts[codes[0]]!r}.")
    alike = [repr(text) for text, form in zip(texts, plain, strict=True) if spellings[form] > 1]
    if alike:
        notes.append(f"These labels look alike, but count as different: {listed(alike)}.")
    if 2 < len(classes) <= len(codes) / _LARGE_CLASS_ROWS:
        lone = classes[np.bincount(codes, minlength=len(classes)) == 1].tolist()
        if lone:
            notes.append(f"These labels have one row each: {listed(list(map(repr, lone)))}.")
    return notes
