"""The first step of a preparation: categories become indicators, and gaps are filled.

Rows reach this step with one number for each column. A category's number is the position of its
value among those that the model knows, or is negative for any other value. A gap is NaN.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from wnn._basics.checks import as_points, whole_number
from wnn._basics.types import Bools, Floats, Ints

# A category's values, each of which has an indicator. None stands for a gap, and comes last.
Values = tuple[str | None, ...]

# The words that pandas reads as NaN unless it is told not to.
NAN_IN_PANDAS = frozenset(
    {"None", "NA", "N/A", "n/a", "<NA>", "#NA", "#N/A", "#N/A N/A", "NULL", "null"}
    | {"NaN", "-NaN", "nan", "-nan", "1.#IND", "-1.#IND", "1.#QNAN", "-1.#QNAN"}
)


@dataclass(frozen=True)
class Encoding:
    """Columns go by their place among the model's columns, from 0."""

    categories: Mapping[int, Values] = field(default_factory=dict)
    booleans: tuple[int, ...] = ()  # the columns of TRUE and FALSE
    medians: tuple[float, ...] | None = None  # for each column, if gaps are filled; 0 in a category
    # Where pandas reads several of a category's values as NaN, the most frequent, if it is a word.
    nan_words: Mapping[int, str] = field(default_factory=dict)

    @property
    def fills(self) -> bool:
        return self.medians is not None

    @property
    def takes_words(self) -> bool:
        return bool(self.categories or self.booleans)

    def meanings_of_nan(self, at: int) -> list[str | None]:
        """The values of the category `at` that pandas reads as NaN, with the likeliest first."""
        likeliest = self.nan_words.get(at)
        return sorted(_read_as_nan(self.categories[at]), key=lambda value: value != likeliest)

    def sources(self, count: int) -> Ints:
        """For each feature, which of the `count` columns it comes from."""
        widths = [len(self.categories.get(at, [None])) for at in range(count)]
        return np.repeat(np.arange(count), widths)

    def is_indicator(self, count: int) -> Bools:
        """For each feature, whether it is 0 or 1 by construction."""
        return np.isin(self.sources(count), [*self.categories, *self.booleans])

    def feature_names(self, column_names: Sequence[str]) -> list[str]:
        names = []
        for at, name in enumerate(column_names):
            if at in self.categories:
                values = self.categories[at]
                names += [f"{name} missing" if v is None else f"{name}={v}" for v in values]
            else:
                names.append(name)
        return names

    def apply(self, X: Floats) -> Floats:
        """The features of these rows. A gap that is not filled stays NaN."""
        filled = X if self.medians is None else np.where(np.isnan(X), self.medians, X)
        if not self.categories:
            return filled
        sources = self.sources(X.shape[1])
        features = filled.take(sources, axis=1)
        for at, values in self.categories.items():
            features[:, sources == at] = self._indicators(X[:, at], values)
        return features

    def _indicators(self, codes: Floats, values: Values) -> Floats:
        indicators: Floats = (codes[:, None] == np.arange(len(values))).astype(np.float64)
        is_gap = np.isnan(codes)
        if values[-1] is None:
            indicators[is_gap, -1] = 1
        elif not self.fills:
            indicators[is_gap] = np.nan
        return indicators

    def to_dict(self, count: int) -> dict[str, Any]:
        listed = [
            list(self.categories[at]) if at in self.categories else None for at in range(count)
        ]
        nan_words = [self.nan_words.get(at) for at in range(count)]
        return {
            "categories": listed if self.categories else None,
            "booleans": list(self.booleans) or None,
            "medians": None if self.medians is None else list(self.medians),
            **({"nan_words": nan_words} if self.nan_words else {}),
        }

    @classmethod
    def from_dict(cls, content: Mapping[str, Any], count: int) -> Self:
        """Undo `to_dict`. Before version 3, a preparation had none of these keys."""
        categories = content.get("categories")
        booleans = content.get("booleans")
        medians = content.get("medians")
        nan_words = content.get("nan_words")
        return cls(
            {} if categories is None else _checked_categories(categories, count),
            () if booleans is None else _checked_places(booleans, count),
            None if medians is None else _checked_medians(medians, count),
            {} if nan_words is None else _checked_words(nan_words, count),
        )


def _read_as_nan(values: Values) -> list[str | None]:
    return [value for value in values if value is None or value in NAN_IN_PANDAS]


def _checked_words(stored: Any, count: int) -> dict[int, str]:
    if len(stored) != count or not all(isinstance(word, str | None) for word in stored):
        raise ValueError("its words for NaN do not fit its columns")
    return {at: word for at, word in enumerate(stored) if word is not None}


def _checked_categories(stored: Any, count: int) -> dict[int, Values]:
    if not isinstance(stored, list) or len(stored) != count:
        raise ValueError("its categories do not fit its columns")
    categories = {at: values for at, values in enumerate(stored) if values is not None}
    for values in categories.values():
        if not isinstance(values, list) or not values:
            raise ValueError("a category has no values")
        words = values[:-1] if values[-1] is None else values
        if not all(isinstance(word, str) for word in words) or len(set(words)) < len(words):
            raise ValueError("a category's values are not distinct words")
    return {at: tuple(values) for at, values in categories.items()}


def _checked_places(stored: Any, count: int) -> tuple[int, ...]:
    places = tuple(whole_number(at, "a column of booleans") for at in stored)
    if not places or max(places) >= count:
        raise ValueError("its booleans do not fit its columns")
    return places


def _checked_medians(stored: Any, count: int) -> tuple[float, ...]:
    medians = as_points([stored], "its medians")[0]
    if len(medians) != count:
        raise ValueError("its medians do not fit its columns")
    return tuple(medians.tolist())


def learn_encoding(
    X: Floats, spellings: Mapping[int, Sequence[str]], booleans: Sequence[int], fill: bool
) -> Encoding:
    """The encoding of these training rows, whose categories are renumbered in place to suit it.

    In `X`, a category's number is a position in its `spellings`, not all of which need occur.
    """
    categories: dict[int, Values] = {}
    nan_words = {}
    for at, words in spellings.items():
        present = ~np.isnan(X[:, at])
        codes = X[present, at].astype(np.int64)
        seen = sorted(np.unique(codes).tolist(), key=words.__getitem__)
        renumbered = np.zeros(len(words))
        renumbered[seen] = np.arange(len(seen))
        X[present, at] = renumbered[codes]
        values = tuple(words[code] for code in seen)
        categories[at] = values if present.all() else (*values, None)
        counts = dict(zip(values, np.bincount(codes)[seen].tolist(), strict=True))
        gap_count = len(X) - len(codes)
        rivals = _read_as_nan(categories[at])
        if len(rivals) > 1:
            word = max(filter(None, rivals), key=counts.__getitem__)
            if counts[word] > gap_count:
                nan_words[at] = word
    medians = None
    if fill:
        medians = tuple(
            0.0 if at in categories else float(np.nanmedian(column))
            for at, column in enumerate(X.T)
        )
    return Encoding(categories, tuple(booleans), medians, nan_words)
