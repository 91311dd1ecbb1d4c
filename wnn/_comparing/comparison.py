"""What `wnn.compare` returns."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from wnn._basics.types import Ints
from wnn._basics.wording import aligned, listed
from wnn._comparing import tables
from wnn._comparing.intervals import Interval
from wnn._comparing.runs import Failure, Outcome, Record, Score
from wnn._comparing.sentences import sentences
from wnn._comparing.series import Series, series_of
from wnn._pickles.plain import State
from wnn._pickles.versioned import Versioned
from wnn.formats import to_csv

if TYPE_CHECKING:
    from pandas import DataFrame


class Comparison(Versioned):
    """The runs of `wnn.compare`, and what they show. Print it, or draw it with `wnn.plot`.

    All the points appear as the method "1nn". `first + second` joins two comparisons that were
    made with the same data and seed.
    """

    _public_name = "Comparison"

    def __init__(self, record: Record) -> None:
        self._record = record

    @property
    def runs(self) -> "DataFrame":
        """A row for each run: its method, repeat, size, error, consistent and seconds, and then
        its asked_size, its seed, and the random_error of as many random rows.
        """
        runs = _frame(tables.run_rows(self._record), tables.RUN_COLUMNS)
        return runs.astype({"seed": "Int64"})

    @property
    def summary(self) -> "DataFrame":
        """A row of means for each method and asked size. Each of error, minus_random and minus_all
        has the ends of its 95% interval beside it, such as error_low and error_high.
        """
        return _frame(tables.summary_rows(self._series), tables.SUMMARY_COLUMNS)

    @property
    def table(self) -> "DataFrame":
        """The summary as text, for people to read."""
        return _frame(tables.text_rows(self._series), tables.HEADINGS)

    @property
    def sentences(self) -> list[str]:
        """The verdict, as paragraphs of plain text. It allows for how many things were tried."""
        return sentences(self._record, self._series)

    @property
    def failures(self) -> dict[str, str]:
        """The first message of each plug-in that failed."""
        found: dict[str, str] = {}
        for failure in self._record.failures:
            found.setdefault(failure.method, failure.message)
        return found

    @property
    def repeats(self) -> int:
        """How many repeats every method has finished."""
        return self._record.repeats_done

    @property
    def held_out(self) -> tuple[Ints, ...]:
        """For each repeat, the rows of X that it tests on. With a test set this is empty."""
        return self._record.held_out

    def difference(self, method: str, other: str, size: float | None = None) -> Interval:
        """The error of `method` minus that of `other`, as shares: `estimate, low, high`.

        The difference is paired, and its 95% interval allows for overlapping splits, or for the
        seeds and the test rows. It holds for a pair that you chose beforehand, and not for the best
        of many. If one repeat cannot show the spread, it runs from -1 to 1.

        Parameters
        ----------
        other : a method; "random" for as many random rows as `method` kept; or "1nn" for all.
        size : one of `sizes`. It is needed for a method that ran at several.
        """
        if method == "random" and not any(name == method for name, _ in self._record.entries):
            estimate, low, high = self._find(other, size).minus_random().interval()
            return Interval(-estimate, -high, -low)
        own = self._find(method, size)
        if other == "random":
            return own.minus_random().interval()
        if other == method:
            return Interval(0.0, 0.0, 0.0)
        evidence = own.minus(self._find(other, size))
        if evidence is None:
            raise ValueError(f"{method} and {other} have finished no repeat in common.")
        return evidence.interval()

    def to_csv(self) -> str:
        """The runs as CSV, in which no name can act as a spreadsheet's formula."""
        return to_csv(tables.RUN_COLUMNS, zip(*tables.run_rows(self._record), strict=True))

    def __add__(self, other: "Comparison") -> "Comparison":
        if not isinstance(other, Comparison):
            return NotImplemented
        return Comparison(_joined(self._record, other._record))

    def __repr__(self) -> str:
        table = aligned([tables.HEADINGS, *tables.text_rows(self._series)])
        return "\n\n".join([table, tables.KEY, "\n".join(self.sentences)])

    def _repr_html_(self) -> str:
        def row(cells: Sequence[str], tag: str) -> str:
            return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

        body = "".join(row(cells, "td") for cells in tables.text_rows(self._series))
        table = f"<table><thead>{row(tables.HEADINGS, 'th')}</thead><tbody>{body}</tbody></table>"
        verdict = "".join(f"<p>{escape(text)}</p>" for text in self.sentences)
        # These classes keep a notebook from reading dollar signs as mathematics.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"{table}<p><small>{tables.KEY}</small></p>{verdict}</div>"
        )

    def _state(self) -> State:
        return asdict(self._record)

    def _restore(self, state: State) -> None:
        def outcome(fields: State) -> Outcome:
            scores: State = {
                key: Score(**fields[key]) for key in ("score", "random") if fields[key]
            }
            return Outcome(**fields | scores)

        runs: State = {
            "outcomes": tuple(map(outcome, state["outcomes"])),
            "failures": tuple(Failure(**fields) for fields in state["failures"]),
        }
        self._record = Record(**state | runs)

    @cached_property
    def _series(self) -> list[Series]:
        return series_of(self._record)

    def _find(self, method: str, size: float | None) -> Series:
        entries = self._record.entries
        sizes = [asked for name, asked in entries if name == method]
        if not sizes:
            names = listed(list(dict.fromkeys(name for name, _ in entries)))
            raise ValueError(f"{method!r} was not compared. Choose from: {names}.")
        known = [asked for _, asked in entries if asked is not None]
        if size is not None and size not in known:
            choices = f"Choose from: {listed(sorted(set(known)))}." if known else "Leave it out."
            raise ValueError(f"No method was asked for the size {size!r}. {choices}")
        if size is None and len(sizes) > 1:
            raise ValueError(
                f"{method} ran at several sizes. Give size as one of: {listed(sizes)}."
            )
        for series in self._series:
            if series.method == method and (size is None or series.asked_size in (size, None)):
                return series
        raise ValueError(f"{method} has no finished run. {self.failures.get(method, '')}".strip())


def _frame(rows: Sequence[tuple[Any, ...]], columns: Sequence[str]) -> "DataFrame":
    from pandas import DataFrame

    return DataFrame(rows, columns=list(columns))


def _joined(first: Record, second: Record) -> Record:
    """Of a run that both have, the first's counts."""
    shapes = {(each.training_count, each.test_count, each.has_test_set) for each in (first, second)}
    if len(shapes) > 1 or not all(map(np.array_equal, first.held_out, second.held_out)):
        raise ValueError("Only comparisons of the same data, with the same seed, can be joined.")

    def once(runs: Sequence[Any]) -> tuple[Any, ...]:
        found: dict[tuple[Any, ...], Any] = {}
        for run in runs:
            found.setdefault((run.method, run.asked_size, run.repeat), run)
        return tuple(sorted(found.values(), key=lambda run: run.repeat))

    return replace(
        first if first.repeats >= second.repeats else second,
        entries=tuple(dict.fromkeys(first.entries + second.entries)),
        notes=tuple(dict.fromkeys(first.notes + second.notes)),
        outcomes=once(first.outcomes + second.outcomes),
        failures=once(first.failures + second.failures),
    )
