"""Give the cells of new rows the numbers that an `Encoding` takes."""

from collections.abc import Sequence
from typing import Any
from unicodedata import normalize

import numpy as np

from wnn._basics.cells import MISSING, MISSING_NUMBER, decoded, is_plain_number
from wnn._basics.types import Floats
from wnn._basics.wording import listed
from wnn._preparation.encoding import NAN_IN_PANDAS, Encoding
from wnn._preparation.inputs import Key

# What these words are as features, in lower case.
TRUTHS = {"true": 1.0, "false": 0.0}
# How a refusal about a gap ends, as the cure of an `Advice`.
GAP_CURE = "To fill gaps, set {fill} when making the model."


class Vocabulary:
    """Finds a value among known ones, though pandas turns 2 into 2.0, and TRUE into True."""

    def __init__(self, values: Sequence[object]) -> None:
        spelled = {str(value): at for at, value in enumerate(values) if value is not None}
        self._by_spelling = spelled
        self._by_meaning = {_meaning(text): at for text, at in spelled.items()}

    def position_of(self, text: str) -> int | None:
        return self._by_spelling.get(text, self._by_meaning.get(_meaning(text)))


def _meaning(text: str) -> float | str:
    return float(text) if is_plain_number(text) else TRUTHS.get(text.lower(), text)


class Coder:
    """Codes one batch of rows, and remembers the values in it that the model has not seen."""

    def __init__(self, encoding: Encoding) -> None:
        self.encoding = encoding
        self._known = {at: Vocabulary(values) for at, values in encoding.categories.items()}
        self._unseen: dict[str, int] = {}
        self._with_guessed_gaps: set[int] = set()

    def code(self, at: int, text: str) -> int:
        """The number of a value of the category `at`."""
        position = self._known[at].position_of(text)
        if position is not None:
            return position
        values = self.encoding.categories[at]
        if text in NAN_IN_PANDAS and values[-1] is None:  # pandas may have read the training rows.
            return len(values) - 1
        return self._unseen.setdefault(text, -1 - len(self._unseen))

    def code_of_gap(self, at: int) -> float:
        """NaN, unless a gap is a value of the category `at` in a model that fills no others."""
        values = self.encoding.categories[at]
        return len(values) - 1 if values[-1] is None and not self.encoding.fills else np.nan

    def column(self, at: int, cells: Any) -> Floats:
        """The numbers of an array of Python's or NumPy's objects, for the model's column `at`."""
        if at not in self._known:
            return _numbers(cells)
        texts = [_text(cell) for cell in cells]
        codes = {text: self._code_or_gap(at, text or "") for text in dict.fromkeys(texts)}
        if None in codes:
            codes[None] = self._code_of_nan(at)
        return np.array([codes[text] for text in texts], np.float64)

    def _code_of_nan(self, at: int) -> float:
        """pandas reads words such as None as NaN, so it stands for the likeliest of them."""
        meanings = self.encoding.meanings_of_nan(at)
        if len(meanings) > 1:
            self._with_guessed_gaps.add(at)
        word = meanings[0] if meanings else None
        return self.code_of_gap(at) if word is None else self.code(at, word)

    def _code_or_gap(self, at: int, text: str) -> float:
        text = normalize("NFC", text.strip())
        is_gap = text.lower() in MISSING and text not in self.encoding.categories[at]
        return self.code_of_gap(at) if is_gap else self.code(at, text)

    def notes(self, X: Floats, keys: Sequence[Key]) -> list[str]:
        """A sentence for each category in which these coded rows have unseen or unclear values."""
        text_of = {code: text for text, code in self._unseen.items()}
        notes = []
        for at, values in self.encoding.categories.items():
            codes = X[:, at]
            unseen = [repr(text_of[int(code)]) for code in np.unique(codes[codes < 0])[::-1]]
            if self.encoding.fills and values[-1] is not None and np.isnan(codes).any():
                unseen.append("a missing value")
            column = repr(keys[at]) if isinstance(keys[at], str) else f"column {keys[at]}"
            if at in self._with_guessed_gaps:
                meanings = self.encoding.meanings_of_nan(at)
                names = ["a missing value" if word is None else repr(word) for word in meanings]
                notes.append(
                    f"pandas reads {' and '.join(names)} alike, so NaN in {column} is taken for "
                    f"{names[0]}. To tell them apart, read the file with keep_default_na=False."
                )
            if unseen:
                notes.append(
                    f"The model has not seen {listed(unseen)} in {column}, "
                    "so that column's indicators are all 0 there."
                )
        return notes


def _text(cell: object) -> str | None:
    """The cell as a file would spell it, or None for pandas' gap."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bytes):  # SciPy reads the words of an ARFF file so.
        return decoded(cell)
    text = "" if cell is None else str(cell)
    return None if text in ("nan", "<NA>") else text


def _numbers(cells: Any) -> Floats:
    if cells.dtype.kind in "cmM":  # NumPy would make real numbers of complex ones and of dates.
        cells = cells.astype(str)
    try:
        return np.asarray(cells, np.float64)
    except (TypeError, ValueError):
        return np.array([_number(cell) for cell in cells], np.float64)


def _number(cell: object) -> float:
    text = (_text(cell) or "").strip().lower()
    if text in MISSING_NUMBER:
        return np.nan
    try:
        return TRUTHS[text] if text in TRUTHS else float(text)
    except ValueError:
        raise ValueError(
            f"Q must be a table of real numbers outside its categories, but holds {cell!r:.60}."
        ) from None
