"""What a file calls for before it is shown: categories, filling, and one view or the other."""

from functools import cached_property

from explorer.scenes.files import Reader
from explorer.scenes.outline import Key, Outline

# With more columns than this, two of them show too little.
MANY_COLUMNS = 10
# An axis with no more values than this would pile the points up.
_FEW_VALUES = 10


class Needs:
    """The needs of a file under one label. The library decides what is a category or a gap, so
    each need is found by reading the file with its option and without."""

    def __init__(self, reader: Reader, label: Key) -> None:
        self._reader = reader
        self._label = label
        self._columns: dict[bool, list[Key]] = {}

    def outline(self, *, categories: bool, fill: bool) -> Outline | None:
        return self._reader.outline(self._label, categories=categories, fill=fill)

    @property
    def image_shape(self) -> tuple[int, ...] | None:
        plain = self.outline(categories=False, fill=False)
        return plain.image_shape if plain else None

    @cached_property
    def _fullest(self) -> Outline | None:
        return self.outline(categories=True, fill=True)

    @property
    def categories(self) -> bool:
        return self._fullest is not None and self._fullest.has_categories

    @property
    def has_only_categories(self) -> bool:
        """Whether the library takes the categories unasked."""
        if not self.categories:
            return False
        unasked = self.outline(categories=False, fill=True)
        return unasked is not None and unasked.has_categories

    def rows_with_gaps(self, *, categories: bool) -> int:
        unfilled = self.outline(categories=categories, fill=False)
        complete = len(unfilled.rows) if unfilled else 0
        if complete == len(self._reader.table):
            return 0
        filled = self.outline(categories=categories, fill=True)
        return len(filled.rows) - complete if filled else 0

    def overwhelming(self, axes: list[Key]) -> str | None:
        """The feature that calls for standardising, if any does."""
        outline = self._fullest or self._reader.outline(
            self._label, categories=False, fill=True, features=axes
        )
        return outline.overwhelming(axes) if outline else None

    def columns(self, *, categories: bool) -> list[Key]:
        """Those that give features, with the best axes first. A constant one is of no use."""
        if categories not in self._columns:
            usual = self._reader.table.features(self._label, categories=categories, fill=True)
            varying = [key for key in usual if self._reader.count_values(key) > 1] or usual
            self._columns[categories] = sorted(varying, key=lambda key: not self._is_good_axis(key))
        return self._columns[categories]

    def has_two_views(self, *, categories: bool, fill: bool) -> bool:
        """Whether there are more features than a plane can show."""
        outline = self.outline(categories=categories, fill=fill)
        count = outline.feature_count if outline else len(self.columns(categories=categories))
        return count > 2

    def projection(self, *, categories: bool) -> bool:
        """Whether no two columns would make a fair picture."""
        columns = self.columns(categories=categories)
        lacks_axes = categories and sum(map(self._is_good_axis, columns)) < 2
        return len(columns) > MANY_COLUMNS or lacks_axes

    @cached_property
    def _numeric(self) -> set[Key]:
        return set(self._reader.table.features(self._label))

    def _is_good_axis(self, key: Key) -> bool:
        few = min(_FEW_VALUES, len(self._reader.table) // 2)
        return key in self._numeric and self._reader.count_values(key) > few

    @property
    def is_ready(self) -> bool:
        """Whether the file is two plain features, so that there is nothing to choose."""
        plain = self.outline(categories=False, fill=False)
        if plain is None or plain.feature_count != 2:
            return False
        return not (
            self.categories or self.rows_with_gaps(categories=False) or self.overwhelming([])
        )
