"""Tables of words. No number marks where their data start, but values recur and names do not."""

from collections import Counter
from collections.abc import Sequence

from wnn._files.text.names import SURE_LABEL

Row = list[str]
# A header may be repeated, but not as often as once in this many rows.
_ROWS_PER_HEADER = 5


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
