"""A file's rows of data and its interpreted columns, from which points and queries are read."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from operator import or_

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.types import Bools
from wnn._basics.wording import listed
from wnn._files.raw import Raw
from wnn._files.table import remarks
from wnn._files.table.columns import Column, interpret
from wnn._files.table.roles import Roles
from wnn._preparation.inputs import Key

_SUMMARY_WORD = re.compile(r"(grand |sub)?totals?:?|sum|mean|average|summe|gesamt", re.IGNORECASE)


class Contents:
    """`columns` are those that hold anything, while `names` has an entry for every column."""

    def __init__(self, raw: Raw, decimal: str | None) -> None:
        found = interpret(raw, decimal)
        self.raw = raw
        self.lines = raw.lines
        self.notes = list(raw.notes)
        self.names = [column.name for column in found]
        self.columns = [column for column in found if column.number_count or column.words.any()]
        if not any(column.is_numeric for column in self.columns):
            raise ValueError("The file holds no column of numbers.")
        self._drop_rows_that_are_not_data()
        # Columns that share a name go by their positions.
        uses = Counter(column.name for column in self.columns)
        self.keys: dict[Column, Key] = {
            column: column.position if uses[column.name] > 1 else column.key
            for column in self.columns
        }
        self.roles = Roles(self.keys, raw.declared)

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
        self, keys: Sequence[Key] | None, label: Column | None
    ) -> tuple[list[Column], dict[Column, str]]:
        """The columns with these keys, or else the usual features; and why the others are not."""
        chosen, reasons = self.roles.features(label)
        if keys is not None:
            reasons |= dict.fromkeys(chosen, "not chosen")
            chosen = [self.find(key) for key in keys]
            taken = set(chosen)
            reasons = {column: why for column, why in reasons.items() if column not in taken}
        if chosen:
            return chosen, reasons
        finding = " ".join(
            ["There is no column of numbers besides the label.", *remarks.on_left_out(reasons)]
        )
        if not reasons:
            raise ValueError(finding)
        candidates = [self.keys[column] for column in reasons]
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
        has_number = reduce(or_, (column.has_number for column in numeric))
        has_word = reduce(or_, (column.words for column in self.columns))
        remark = ~has_number & reduce(or_, (column.words for column in numeric))
        last = len(self.lines) - 1 - int(has_number[::-1].argmax())
        remark[last] = any(_says_total(column, last) for column in self.columns)
        if remark.any():
            self.notes.append(f"Passed over remarks or totals in {self.places(remark)}.")
        keep = ~remark & (has_number | has_word)
        # A row of written gaps, such as "?,?", is data, while an empty one is not.
        for row in np.flatnonzero(~keep & ~remark).tolist():
            keep[row] = any(column.cell(row) for column in self.columns)
        if not keep.all():
            self.lines = self.lines[keep]
            self.columns = [column.only(keep) for column in self.columns]


def _says_total(column: Column, row: int) -> bool:
    """A word such as "Total" is a class if other rows have it too."""
    if not (column.words[row] and _SUMMARY_WORD.fullmatch(column.cell(row))):
        return False
    codes = column.classes[1]
    return bool((codes == codes[row]).sum() == 1)
