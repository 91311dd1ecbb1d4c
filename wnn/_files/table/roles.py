"""The rules that give columns their roles: the label, the features, and those left out.

What the format declares comes first, then what a name says, then what the values show.
The readers in `formats` and `text/orange.py` fill in `Declared`, `text/names.py` has the patterns
for names, `Column.is_numeric` tells numbers from text, `categories.py` tells categories from other
text, `guesses.py` tells which values look like a label, and `leaks.py` spots columns that give the
label away. This file weighs them all.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.wording import listed
from wnn._files.raw import Declared
from wnn._files.table import categories, guesses, leaks
from wnn._files.table.columns import Column
from wnn._files.text import names
from wnn._preparation.inputs import Key

# The columns that an export of kept points adds.
EXPORTED_EXTRAS = ("kept_weight", "kept_row")
# What an export calls the label, if a feature is named "label".
_EXPORTED_LABEL = "kept_label"
# The reasons for leaving out a declared category, which may be coded as numbers.
_NOMINAL_REASONS = ("declared nominal", "declared discrete")
_TEXT = "text"
_MIXED_CODES = "codes that mix words and numbers"
_MOSTLY_EMPTY = "mostly empty"
# The most columns that a question spells out.
_MOST_LISTED = 40
# A category has so few values that it may follow the label by chance in fewer rows than this.
_ENOUGH_ROWS_OF_WORDS = 20
# An identifier has a value of its own in more than this share of the rows.
_UNIQUE_SHARE = 0.9
# This many of a column's words are examined for codes.
_EXAMINED_WORDS = 1000
# Such as K-704113 or 5512A.
_LETTER_CODE = re.compile(r"[^\W\d_].*\d.*|\d{4,}[A-Z]+")
# One stray code may be a typing error, but this many different ones are not.
_LEAST_CODES = 2
# Among whole numbers, this many different words are codes, as J, Q and K are among cards.
_LEAST_CODE_WORDS = 3
# Such words must also stand in one row out of this many.
_ROWS_PER_CODE_WORD = 10


@dataclass(frozen=True)
class Choice:
    """What becomes of each column but the label."""

    features: list[Column]
    categories: set[Column]  # the features that become indicators
    left_out: dict[Column, str]  # each with its reason
    on_request: set[Column]  # those left out that the option `categories` would take

    def numbers_of(self, feature: Column) -> Column:
        return feature.as_codes if feature in self.categories else feature.as_numbers


class Roles:
    def __init__(self, keys: dict[Column, Key], declared: Declared) -> None:
        self._keys = keys
        self._columns = list(keys)
        self._declared = declared
        self._names = {(column.name or "").lower() for column in keys}

    def features(
        self, label: Column | None, *, with_categories: bool = False, fill: bool = False
    ) -> Choice:
        """The usual features beside this label."""
        others = [column for column in self._columns if column is not label]
        reasons = {c: why for c, why in self._objections.items() if why and c is not label}
        offered = {column for column in reasons if self._is_category(column)}
        sparse = {c for c in offered if 2 * categories.filled_rows(c) < len(c.values)}
        sparse = {c for c in sparse if c.position not in self._declared.lost_words}
        if fill:  # A declared nominal is meant as a feature, whatever its gaps.
            sparse = {column for column in sparse if not self._is_nominal(column)}
        reasons |= dict.fromkeys(sparse, _MOSTLY_EMPTY)
        offered -= sparse
        has_numbers = any(c not in reasons and not c.is_boolean for c in others)
        taken = offered if with_categories or not has_numbers else set()
        # Unasked, a table that holds only categories coded as numbers is read as those numbers.
        is_coded = not with_categories and all(self._is_coded_nominal(c) for c in taken)
        choice = Choice(
            [column for column in others if column not in reasons or column in taken],
            set() if is_coded else taken,
            {column: why for column, why in reasons.items() if column not in taken},
            offered - taken,
        )
        return choice if label is None else self._without_leaks(choice, label)

    def named_features(self, named: Sequence[Column], usual: Choice) -> Choice:
        """These columns in place of the usual ones. A category among them becomes indicators."""
        taken = set(named)
        as_numbers = set(usual.features) - usual.categories
        found = {
            c for c in taken - as_numbers if self._is_category(c) or categories.may_be_named(c)
        }
        reasons = usual.left_out | dict.fromkeys(usual.features, "not chosen")
        left_out = {column: why for column, why in reasons.items() if column not in taken}
        return Choice(list(named), found, left_out, set())

    def _is_nominal(self, column: Column) -> bool:
        return column.position in self._declared.nominal

    def _is_coded_nominal(self, column: Column) -> bool:
        return self._objections[column] in _NOMINAL_REASONS and not column.words.any()

    def _is_category(self, column: Column) -> bool:
        if self._objections[column] not in (_TEXT, _MIXED_CODES, *_NOMINAL_REASONS):
            return False
        if self._is_nominal(column):
            return not categories.holds_names(column)
        return not names.says_id(column.name) and categories.has_few_values(column)

    def _without_leaks(self, choice: Choice, label: Column) -> Choice:
        """Leave out the columns that give the label away."""
        can_be_spared = len(choice.features) > 2
        has_many_rows = len(label.values) >= _ENOUGH_ROWS_OF_WORDS
        suspects = [c for c in choice.features if c.position not in self._declared.inputs]
        words = {c for c in suspects if c in choice.categories or c.is_boolean}
        weighed = [c for c in suspects if has_many_rows or c not in words]
        recoded = leaks.recodings(
            label, list(map(choice.numbers_of, weighed)), can_be_spared=can_be_spared
        )
        if not has_many_rows:
            recoded |= leaks.recodings(
                label, list(map(choice.numbers_of, words)), can_be_spared=False
            )
        one_hot = _one_hot_positions(label, choice.features)
        found = {}
        for column in suspects:
            if column.position in recoded:
                found[column] = "a recoding of the label"
            elif column.position in one_hot:
                found[column] = "part of a one-hot label"
            elif column not in words and leaks.counts_within_classes(column, label):
                found[column] = "a count of the rows of each class"
        features = [column for column in choice.features if column not in found]
        left_out = choice.left_out | found
        return Choice(features, choice.categories - set(found), left_out, choice.on_request)

    @cached_property
    def _objections(self) -> dict[Column, str | None]:
        """Why each column is not a feature as it stands, if it is not."""
        return {column: self._objection(column) for column in self._columns}

    def _objection(self, column: Column) -> str | None:
        name = (column.name or "").lower()
        declared = self._declared.others.get(column.position)
        if declared in (None, _TEXT, *_NOMINAL_REASONS) and column.is_boolean:
            return _MOSTLY_EMPTY if _is_mostly_empty(column.as_numbers) else None
        if declared and not (declared == _TEXT and categories.holds_dates(column)):
            return declared
        if not column.is_numeric:
            return "dates" if categories.holds_dates(column) else _TEXT
        if column.words.any() and categories.recurring_codes(column).any():
            return _MIXED_CODES
        if _is_mostly_empty(column):
            return _MOSTLY_EMPTY
        if column.position in self._declared.inputs:
            return None
        if name in EXPORTED_EXTRAS:
            return "added by an export"
        if name == "batch" and {"x", "y"} < self._names and {"color", "label"} & self._names:
            return "drawdata's count of strokes"
        if column in self._identifiers or (column.is_whole and names.says_id(column.name)):
            return "an identifier"
        return _MIXED_CODES if _is_mixed_code(column) else None

    @cached_property
    def _identifiers(self) -> set[Column]:
        found: set[Column] = set()
        for at, column in enumerate(self._columns):
            if self._identifies_rows(column, leads=len(found) == at):
                found.add(column)
        return found

    def _identifies_rows(self, column: Column, *, leads: bool) -> bool:
        """`leads` says that only identifiers stand before it."""
        columns = self._columns
        rows = len(column.values)
        # Formats that declare the label and name nothing, such as LIBSVM, have only features.
        only_features = self._declared.label is not None and not any(self._names)
        if only_features or len(columns) < 3 or (column.is_numeric and not column.is_whole):
            return False
        unnamed_first = column is columns[0] and not column.name and columns[1].name
        surely = unnamed_first or names.says_id(column.name)
        if surely or names.may_number_rows(column.name):
            many = column.value_count > max(guesses.MANY_CLASSES, 0 if surely else rows / 2)
            return many or column.value_count > _UNIQUE_SHARE * rows
        # R calls its row names X on reading them back.
        from_r = column.name == "X" and "y" not in self._names
        may_count = len(columns) > 3 and (from_r or not names.is_axis_name(column.name))
        # Further to the right, a shuffled count is more likely a rank.
        return may_count and leaks.counts_rows(column, in_any_order=leads)

    def label(self) -> Column:
        """The label's column, or a `ValueError` that asks for it."""
        if self._declared.image_shape and not self._declared_label():
            return self._label_of_pictures()
        label = self._declared_label() or self._named_label() or self._guessed_label()
        if guesses.has_too_many_classes(label):
            raise self._question([], label)
        return label

    def _label_of_pictures(self) -> Column:
        """No pixel is a label, but other arrays may stand beside them."""
        others = {c: key for c, key in self._keys.items() if c.position in self._declared.others}
        if others:
            return Roles(others, Declared()).label()
        # An array of measurements may have three axes too, and end each entry with its label.
        *rest, last = self._columns
        is_label = guesses.is_plain_label(last) and guesses.names_classes(last)
        if is_label and not any(map(guesses.names_classes, rest)):
            return last
        cure = "Set {label_file} to a file of labels, or give a folder of pictures for each class."
        raise ValueError(Advice("These pictures have no labels.", cure))

    def rivals(self, label: Column) -> list[Column]:
        """The other columns that could have been taken, where `label()` had to guess."""
        name = (label.name or "").lower()
        is_named = names.SURE_LABEL.fullmatch(name) or names.LIKELY_LABEL.fullmatch(name)
        if is_named or self._declared_label() or self._declared.image_shape:
            return []
        return guesses.rivals(label, self._eligible)

    def _declared_label(self) -> Column | None:
        by_position: dict[int | None, Column] = {
            column.position: column for column in self._columns
        }
        usual = (by_position.get(at) for at in self._declared.usual_labels)
        fitting = (column for column in usual if column and guesses.names_classes(column))
        exported = (column for column in self._columns if column.name == _EXPORTED_LABEL)
        return by_position.get(self._declared.label) or next(exported, None) or next(fitting, None)

    @cached_property
    def _eligible(self) -> list[Column]:
        """The columns that a guess may choose."""
        return [
            column
            for column in self._columns
            if (column.name or "").lower() not in EXPORTED_EXTRAS
            and column not in self._identifiers
        ] or self._columns

    def _named_label(self) -> Column | None:
        constant = None
        for pattern in names.LABEL_NAMES:
            named = [c for c in self._eligible if pattern.fullmatch((c.name or "").lower())]
            if pattern is names.POSSIBLE_LABEL:  # y is as often a coordinate.
                beside_x = [c for c in named if "x" in self._names and c.name in ("y", "Y")]
                coordinates = [c for c in beside_x if c is not self._eligible[-1]]
                named = [c for c in named if guesses.could_be_label(c) and c not in coordinates]
            varying = [column for column in named if not column.is_constant]
            if len(varying) == 1:
                return varying[0]
            if named and not varying and pattern is names.SURE_LABEL:
                constant = named[0]
        # A column headed "label" may hold one class, but then nothing else may look like a label.
        if constant and any(map(guesses.is_plain_label, self._eligible)):
            raise self._question([constant])
        return constant

    def _guessed_label(self) -> Column:
        columns = self._eligible.copy()
        # An image's label may come first, and its last pixels be blank.
        while (
            len(columns) > 1 and columns[-1].is_constant and not guesses.could_be_label(columns[0])
        ):
            columns.pop()
        candidates = guesses.candidates(columns)
        if len(candidates) > 1:
            raise self._question(candidates)
        if not guesses.names_classes(candidates[0]):
            raise self._question([], candidates[0])
        one_hot = _one_hot_positions(candidates[0], columns)
        if len(one_hot) > 2:
            group = [column for column in columns if column.position in one_hot]
            finding = (
                f"Which column is the label? {listed(group, _MOST_LISTED)} look like one label, "
                "written with a 0/1 column for each class."
            )
            cure = (
                "Join them into one column, or set {label} to one, to tell its class from the rest."
            )
            raise ValueError(Advice(finding, cure, [self._keys[column] for column in group]))
        return candidates[0]

    def _question(self, candidates: list[Column], unfit: Column | None = None) -> ValueError:
        likely = [c for c in self._eligible if c in candidates or guesses.is_likely_label(c)]
        if unfit is None:
            finding = f"Which column is the label: {listed(likely, _MOST_LISTED)}?"
            cure = "Set {label} to its name, or to its position from 0."
        else:
            count = len(unfit.classes[0])
            values = "one value" if count == 1 else f"{count:,} different values"
            finding = (
                f"Which column is the label? {unfit} has {values} in {len(unfit.values):,} rows, "
                "so it seems not to name classes."
            )
            cure = "Set {label} to one of: {candidates}."
        keys = [self._keys[column] for column in likely or self._columns]
        return ValueError(Advice(finding, cure, keys))


def _one_hot_positions(label: Column, columns: Sequence[Column]) -> set[int]:
    group = leaks.one_hot_group(label.as_numbers, [column.as_numbers for column in columns])
    return {column.position for column in group}


def _is_mostly_empty(column: Column) -> bool:
    return 2 * column.number_count < len(column.values)


def _is_mixed_code(column: Column) -> bool:
    """Whether it holds codes such as 391552 and K-704113, and not numbers with typing errors."""
    rows = np.flatnonzero(column.words)
    words = {column.cell(row) for row in rows[:_EXAMINED_WORDS].tolist()}
    codes = [word for word in words if _LETTER_CODE.fullmatch(word)]
    if len(codes) >= _LEAST_CODES:
        return True
    lettered = [word for word in words if any(map(str.isalpha, word))]
    frequent = _ROWS_PER_CODE_WORD * len(rows) >= len(column.values)
    return column.is_whole and len(lettered) >= _LEAST_CODE_WORDS and frequent
