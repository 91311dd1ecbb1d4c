"""Tables of words. No number marks where their data start, but values recur and names do not."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wnn._basics.types import Bools
from wnn._basics.wording import listed
from wnn._files.raw import Raw
from wnn._files.text.names import SURE_LABEL

Row = list[str]
# A header may be repeated, but not as often as once in this many rows.
_ROWS_PER_HEADER = 5
# In a narrower table, a row of one cell is as likely to be data with a gap as a remark.
_LEAST_WIDTH_FOR_REMARKS = 3


class Vocabulary:
    """The values that each column takes. Copies of a row count once, as headers may be repeated."""

    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self._copies = Counter(tuple(row[:width]) for row in rows)
        self._counts = [
            Counter(row[at] for row in self._copies if at < len(row) and row[at])
            for at in range(width)
        ]

    def recurs(self, row: Row, at: int) -> bool:
        """Whether this cell of one of the rows also stands in a different row."""
        return self._counts[at][row[at]] > 1

    def recurring_share(self) -> float:
        """The share of all cells that recur."""
        counts = [count for column in self._counts for count in column.values()]
        return sum(count for count in counts if count > 1) / max(1, sum(counts))

    def is_data(self, row: Row) -> bool:
        """Whether the row is common, or its cells recur at least half as often as most do."""
        cells = row[: len(self._counts)]
        copies = self._copies[tuple(cells)]
        for at, cell in enumerate(cells):
            if SURE_LABEL.fullmatch(cell.lower()) and not self.recurs(row, at):
                return False
        if copies > 1 and _ROWS_PER_HEADER * copies > self._copies.total():
            return True
        recurring = sum(self.recurs(row, at) for at in range(len(cells)))
        return recurring > 0 and 2 * recurring >= self.recurring_share() * len(self._counts)


def without_remarks(raw: Raw) -> Raw:
    """Drop the rows that are one cell which no fuller row has, such as a footnote."""
    if len(raw.columns) < _LEAST_WIDTH_FOR_REMARKS:
        return raw
    columns = [pc.utf8_trim_whitespace(cells.cast(pa.string())) for cells in raw.columns]
    alone = reduce(np.logical_and, (_holds(cells, "") for cells in columns[1:]))
    values = pc.unique(columns[0].filter(~alone))
    remark = alone & ~_holds(columns[0], "", *values.to_pylist())
    if not remark.any():
        return raw
    if remark.all():
        raise ValueError("The file has a header but no rows.")
    note = f"Passed over remarks in {raw.unit}s {listed(raw.lines[remark].tolist())}."
    return replace(
        raw,
        columns=[cells.filter(~remark) for cells in columns],
        lines=raw.lines[~remark],
        counted=raw.rows[~remark],
        notes=[*raw.notes, note],
    )


def _holds(cells: pa.Array, *texts: str) -> Bools:
    return np.array(pc.is_in(cells, pa.array(texts, pa.string())), dtype=bool)
