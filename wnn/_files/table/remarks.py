"""Notes on what was read, and on what in it may mislead."""

import re
from collections import Counter
from unicodedata import normalize

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.types import Bools, Floats, Ints
from wnn._basics.wording import listed
from wnn._files.table.columns import Column
from wnn._files.table.roles import Choice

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
# What may stand between two words. Beside a digit it can be a sign, or mark a range.
_JOINT = re.compile(r"(?<=[^\W\d_])[\s_-]+(?=[^\W\d_])")


def on_columns(label: Column, choice: Choice) -> list[str]:
    features = choice.features
    categories = [column for column in features if column in choice.categories]
    # A column of categories becomes several features.
    noun = "column" if categories else "feature"
    verb = f"{noun} is" if len(features) == 1 else f"{len(features):,} {noun}s are"
    notes = [f"The label is {label}.", f"The {verb} {listed(features, MOST_NAMED)}."]
    if categories:
        which = "them" if categories == features else listed(categories, MOST_NAMED)
        notes.append(f"Read {which} as categories, with one 0/1 indicator for each value.")
    return notes + on_left_out(choice)


def on_pictures(label: Column, shape: tuple[int, ...], choice: Choice) -> list[str]:
    kind = "colour" if len(shape) > 2 else "grey"
    pictures = f"The features are pictures of {shape[0]} × {shape[1]} pixels, in {kind}."
    return [f"The label is {label}.", pictures, *on_left_out(choice)]


def on_left_out(choice: Choice) -> list[str]:
    groups: dict[tuple[str, bool], list[Column]] = {}
    for column, reason in choice.left_out.items():
        groups.setdefault((reason, column in choice.on_request), []).append(column)
    notes = []
    for (reason, on_request), columns in groups.items():
        finding = f"Left out {listed(columns, MOST_NAMED)}: {reason}."
        cure = f"Set {{categories}} to use {'it' if len(columns) == 1 else 'them'}."
        notes.append(Advice(finding, cure) if on_request else finding)
    return notes


def on_filled(X: Floats, choice: Choice) -> list[str]:
    """`X` has one number for each column, and still has its gaps."""
    has_gap = [np.isnan(values).any() for values in X.T]
    columns = [column for column, gap in zip(choice.features, has_gap, strict=True) if gap]
    numbers = [column for column in columns if column not in choice.categories]
    categories = [column for column in columns if column in choice.categories]
    notes = []
    if numbers:
        notes.append(f"Filled the gaps in {listed(numbers, MOST_NAMED)} with the column's median.")
    if categories:
        notes.append(f"A gap counts as a value of its own in {listed(categories, MOST_NAMED)}.")
    return notes


def on_lost_class(label: Column) -> str:
    return (
        f"pandas reads the word None as a gap. If that is a class in {label}, "
        "read the file with keep_default_na=False."
    )


def on_dropped(label: Column, taken: Bools, places: str) -> list[str]:
    """Notes on the rows that were not taken, which stand at `places`."""
    classes, codes = label.classes
    notes: list[str] = []
    lost = classes[np.bincount(codes[taken], minlength=len(classes)) == 0].tolist()
    if lost:
        which = "class" if len(lost) == 1 else "classes"
        names = listed(list(map(repr, lost)), MOST_NAMED)
        finding = f"Lost the {which} {names}, of which every row has a missing value."
        notes.append(Advice(finding, "Set {fill} to keep every class."))
    finding = f"Left out {np.count_nonzero(~taken):,} with a missing value: {places}."
    can_be_filled = (codes[~taken] >= 0).any()
    return [*notes, Advice(finding, "Set {fill} to fill gaps.") if can_be_filled else finding]


def on_scales(X: Floats, features: list[Column]) -> list[str]:
    """`features` has the column that each of X's comes from.

    Pairs are sampled, because a few outliers raise a column's variance and decide little.
    """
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
    notes = []
    if (codes == codes[0]).all():
        notes.append(f"There is only one class, {str(classes[codes[0]])!r}.")
    if 2 < len(classes) <= len(codes) / _LARGE_CLASS_ROWS:
        lone = classes[np.bincount(codes, minlength=len(classes)) == 1].tolist()
        if lone:
            notes.append(f"These labels have one row each: {listed(list(map(repr, lone)))}.")
    return notes


def on_rivals(rivals: list[Column], keys: list[str | int]) -> list[str]:
    if not rivals:
        return []
    finding = f"The label is a guess: it could also be {listed(rivals, MOST_NAMED)}."
    return [Advice(finding, "Set {label} to choose.", keys)]


def on_giveaways(columns: list[Column]) -> list[str]:
    if not columns:
        return []
    named = listed(columns, MOST_NAMED)
    subject = named if len(columns) == 1 else f"Each of {named}"
    finding = f"{subject} alone gives the label away, while the other features do not."
    return [Advice(finding, "If it follows from the label, set {features} to the other columns.")]


def on_empty(columns: list[Column]) -> list[str]:
    """A column with neither a name nor a value is only a stray delimiter, and gets no note."""
    named = [column for column in columns if column.name]
    return [f"Left out {listed(named, MOST_NAMED)}: empty."] if named else []


def on_spellings(label: Column, choice: Choice) -> list[str]:
    subjects = {label: "labels"}
    subjects |= {c: f"values of {c}" for c in choice.features if c in choice.categories}
    return [
        f"These {subject} look alike, but count as different: {listed(alike)}."
        for column, subject in subjects.items()
        if (alike := _look_alikes(column))
    ]


def _look_alikes(column: Column) -> list[str]:
    texts = list(map(str, column.classes[0]))
    forms = [_JOINT.sub("", normalize("NFKC", text).casefold().rstrip(".")) for text in texts]
    uses = Counter(forms)
    return [repr(text) for text, form in zip(texts, forms, strict=True) if uses[form] > 1]
