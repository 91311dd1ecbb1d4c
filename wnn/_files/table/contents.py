"""A file's rows of data and its interpreted columns, from which points and queries are read."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.types import Bools
from wnn._basics.wording import listed
from wnn._files.raw import Raw
from wnn._files.table import categories, remarks
from wnn._files.table.columns import Column, interpret
from wnn._files.table.roles import Choice, Roles
from wnn._preparation.inputs import Key

_SUMMARY_WORD = re.compile(r"(grand |sub)?totals?:?|sum|mean|average|summe|gesamt", re.IGNORECASE)


@dataclass(frozen=True)
class Expected:
    """What a model knows of the rows that it is given, which they may be too few to show."""

    values: Collection[str] = ()  # those of its categories: a row is no remark for holding one


class Contents:
    """`columns` are those that hold anything, while `all_columns` and `names` have every one.

    `empty_lines` are the rows of empty cells, which are not among `lines`.
    """

    def __init__(self, raw: Raw, decimal: str | None, expected: Expected | None) -> None:
        self.raw = raw
        self.lines = raw.lines
        self.rows = raw.rows
        self.notes = list(raw.notes)
        self.all_columns = interpret(raw, decimal)
        self.names = [column.name for column in self.all_columns]
        self.columns = [c for c in self.all_columns if c.number_count or c.words.any()]
        self._are_queries = expected is not None
        self._known_values = expected.values if expected else ()
        if not self.columns:
            raise ValueError("The file holds no column of numbers or words.")
        self._drop_rows_that_are_not_data()
        self._assign_roles()

    def _assign_roles(self) -> None:
        # Columns that share a name go by their positions.
        uses = Counter(column.name for column in self.columns)
        self.keys: dict[Column, Key] = {
            column: column.position if uses[column.name] > 1 else column.key
            for column in self.columns
        }
        self.roles = Roles(self.keys, self.raw.declared)

    @property
    def has_label_apart(self) -> bool:
        """Whether the last column is a label from a second file, another array or the folders."""
        declared = self.raw.declared
        return declared.label == len(self.names) - 1 and declared.label_is_apart

    def add_label(self, label: Column) -> None:
        """Take a column of another file as the last one, and as the label."""
        name = label.name or "label"
        if name in self.names:
            name = f"{name} (second file)"
        label = replace(label, name=name, position=len(self.names))
        self.all_columns.append(label)
        self.columns.append(label)
        self.names.append(name)
        self.raw.declared.label = label.position
        self.raw.declared.label_is_apart = True
        self.raw.declared.others[label.position] = "the second file's labels"
        self._assign_roles()

    def find(self, key: Key) -> Column:
        """By its exact name, else by its name in any case, else by position from either end."""
        for matches in (
            lambda c: c.name == key,
            lambda c: (c.name or "").lower() == str(key).lower() and isinstance(key, str),
            lambda c: str(key) in (str(c.position), str(c.position - len(self.names))),
        ):
            found = [column for column in self.columns if matches(column)]
            if len(found) > 1:
                raise ValueError(f"Several columns are named {key!r}. Give a position from 0.")
            if found:
                return found[0]
        known = listed(list(self.keys.values()), remarks.MOST_NAMED)
        raise ValueError(f"There is no column {key!r}. Columns: {known}.")

    def features(
        self,
        keys: Sequence[Key] | None,
        label: Column | None,
        *,
        with_categories: bool = False,
        fill: bool = False,
    ) -> Choice:
        """The columns with these keys, or else the usual features; and why the others are not."""
        choice = self.roles.features(label, with_categories=with_categories, fill=fill)
        if keys is not None:
            choice = self.roles.named_features([self.find(key) for key in keys], choice)
        if choice.features:
            return choice
        nothing = "There is no column of numbers or categories besides the label."
        finding = " ".join([nothing, *remarks.on_left_out(choice)])
        if not choice.left_out:
            raise ValueError(finding)
        candidates = [self.keys[column] for column in choice.left_out]
        raise ValueError(Advice(finding, "Set {features} to use any of them.", candidates))

    def stray_word(self, columns: list[Column], rows: Bools) -> str | None:
        """A sentence on the first word in these columns and rows, or None if there is none."""
        for column in columns:
            words = column.words & rows
            if words.any():
                row = int(words.argmax())
                return (
                    f"In {self.raw.unit} {self.lines[row]}, {column} holds "
                    f"{column.cell(row)!r:.60}, which is not a number."
                )
        return None

    def places(self, rows: Bools) -> str:
        """Where these rows stand in the file, such as "lines 3, 8"."""
        return f"{self.raw.unit}s {listed(self.lines[rows].tolist())}"

    def _drop_rows_that_are_not_data(self) -> None:
        """Drop empty rows, remarks, repeated headers and a closing total."""
        numeric = [column for column in self.columns if column.is_numeric]
        has_number = self._in_any(column.has_number for column in numeric)
        has_word = self._in_any(column.words for column in self.columns)
        undivided = self._in_any([] if self.raw.undivided is None else [self.raw.undivided])
        remark = self._remarks(numeric, has_number) if numeric else self._repeated_headers()
        # A query may have nothing but a name or a new value, and its delimiters then show it.
        remark |= self._lone_words(~has_number & undivided if self._are_queries else ~has_number)
        if self._are_queries:
            # Among the data, a lone cell such as "about 1" is a slip, and is reported as one.
            for row in np.flatnonzero(remark & ~undivided & _any_from_here(has_number)).tolist():
                cells = [cell for column in self.columns if (cell := column.cell(row))]
                remark[row] = len(cells) > 1 or not any(map(str.isdigit, "".join(cells)))
        if remark.all():
            raise ValueError("The file has a header but no rows.")
        if remark.any():
            self.notes.append(f"Passed over remarks or totals in {self.places(remark)}.")
        keep = ~remark & (has_number | has_word)
        # A row of written gaps, such as "?,?", is data, while an empty one is not.
        for row in np.flatnonzero(~keep & ~remark).tolist():
            keep[row] = any(column.cell(row) for column in self.all_columns)
        self.empty_lines = self.lines[self._empty_rows(keep, remark, undivided)]
        if not keep.all():
            self.lines = self.lines[keep]
            self.rows = self.rows[keep]
            self.all_columns = [column.only(keep) for column in self.all_columns]
            self.columns = [self.all_columns[column.position] for column in self.columns]

    def _empty_rows(self, keep: Bools, remark: Bools, undivided: Bools) -> Bools:
        """The rows of empty cells, less blank lines and the space above a closing remark."""
        is_among_data = _any_from_here(keep)
        if len(self.names) == 1:  # With one column, an empty cell is written as a blank line.
            undivided = undivided & ~is_among_data
        return ~keep & ~remark & ~undivided & (is_among_data | ~_any_from_here(remark))

    def _lone_words(self, rows: Bools) -> Bools:
        """Those of these rows whose only cell is a word that no fuller row has, as a footnote's."""
        lone = np.zeros(len(rows), bool)
        if len(self.columns) < 2 or not rows.any():
            return lone
        alone = rows & (sum(column.words.astype(np.int64) for column in self.columns) == 1)
        for column in self.columns:
            if (alone & column.words).any() and not column.is_boolean:
                codes = column.classes[1]
                is_known = np.isin(codes, codes[~alone]) | column.holds(self._known_values)
                lone |= alone & column.words & ~is_known
        return lone

    def _remarks(self, numeric: list[Column], has_number: Bools) -> Bools:
        """The rows that have words in place of all their numbers, and a closing total."""
        remark = ~has_number & self._in_any(column.words for column in numeric)
        if remark.any():
            has_slip = self._in_any(column.words & ~self._codes(column) for column in numeric)
            # Text that recurs alone in its row, such as a page break, is no code.
            word_counts = sum(column.words.astype(np.int64) for column in self.columns)
            stands_alone = not self._known_values and word_counts == 1
            remark &= has_slip | stands_alone
            if self._known_values:
                words = (column for column in self.columns if not column.is_numeric)
                remark &= ~self._in_any(column.holds(self._known_values) for column in words)
        last = len(self.lines) - 1 - int(has_number[::-1].argmax())
        remark[last] = any(
            _says_total(column, last) and column.cell(last) not in self._known_values
            for column in self.columns
        )
        return remark

    def _codes(self, column: Column) -> Bools:
        """The rows in which a word among numbers is a value of a category."""
        if column.is_boolean or column.position in self.raw.declared.nominal:
            return column.words
        codes = categories.recurring_codes(column)
        return codes | column.holds(self._known_values) if self._known_values else codes

    def _repeated_headers(self) -> Bools:
        return ~self._in_any(~column.holds([column.name]) for column in self.columns)

    def _in_any(self, masks: Iterable[Bools]) -> Bools:
        return reduce(or_, masks, np.zeros(len(self.lines), bool))


def _any_from_here(rows: Bools) -> Bools:
    return np.logical_or.accumulate(rows[::-1])[::-1]


def _says_total(column: Column, row: int) -> bool:
    """A word such as "Total" is a class if other rows have it too."""
    if not (column.words[row] and _SUMMARY_WORD.fullmatch(column.cell(row))):
        return False
    codes = column.classes[1]
    return bool((codes == codes[row]).sum() == 1)
