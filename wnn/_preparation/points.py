"""Labelled points with their names."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

from wnn._basics.checks import as_rows
from wnn._basics.types import Floats, Ints, Labels
from wnn._preparation.preparation import Preparation
from wnn._preparation.source import Source


@dataclass(frozen=True, eq=False)
class Points:
    """Labelled points, from a file or a built-in set.

    Attributes
    ----------
    X : array of shape (n, features)
    y : array of shape (n,)
    feature_names : the names of X's columns, or None if the source gave none.
    label_name : the name of the label's column, or its position from 0 if it has no name.
    notes : sentences on what was decided or left out. One that names an option is a
        `wnn.formats.Advice`.
    preparation : how X was made from the columns of a file, for `Model.prepared_by`.
    rows : each point's data row in its file, from 0, as pandas would count; or None if the points
        came from no file.
    image_shape : (height, width), or (height, width, 3) in colour, if each row of X is a picture;
        otherwise None.
    """

    X: Floats
    y: Labels
    feature_names: list[str] | None = None
    label_name: str | int | None = None
    notes: list[str] = field(default_factory=list)
    preparation: Preparation | None = None
    rows: Ints | None = None
    image_shape: tuple[int, ...] | None = None
    # `replace` leaves this behind, as it must: the new points may be any others.
    _source: Source | None = field(default=None, init=False, repr=False)

    def take(self, positions: Any) -> Self:
        """The points at these distinct positions, prepared as they are now."""
        taken = as_rows(positions, len(self.y))
        rows = None if self.rows is None else self.rows[taken]
        points = replace(self, X=self.X[taken], y=self.y[taken], rows=rows)
        return points._made_from(self._source and self._source.take(taken))

    def prepared_on(self, positions: Any) -> Self:
        """All the points, with their preparation learned from those at these positions alone.

        >>> import wnn
        >>> points = wnn.read_points(b"age,class\\n20,a\\n40,b\\n90,b\\n", standardise=True)
        >>> points.prepared_on([0, 1]).X.tolist()
        [[-1.0], [1.0], [6.0]]
        """
        taken = as_rows(positions, len(self.y))
        if self._source is None or self.preparation is None:
            return self
        preparation = self._source.preparation_from(taken, self.preparation._inputs)
        has_indicators = bool(self._source.encoding.categories)
        return replace(
            self,
            X=self._source.points_under(preparation),
            feature_names=preparation.feature_names if has_indicators else self.feature_names,
            preparation=preparation,
        )._made_from(self._source)

    def _made_from(self, source: Source | None) -> Self:
        """For points that were just made. The cells are kept only if they differ from `X`."""
        if source and source.has_steps:
            vars(self)["_source"] = source
        return self
