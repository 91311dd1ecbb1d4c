"""Trials learn without some of the rows, and are compared on them with the given distance."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit.parts import folds_of
from wnn._learning.learner import Learner, fit_as_given
from wnn._learning.schedule import Span
from wnn._learning.tuning import State, Table
from wnn._problem.sample import Sample

_FOLDS = 4  # A trial holds out one of this many parts of the rows.
_ENOUGH_VALIDATED = 1000  # There are trials until they have held out this many rows,
_MOST_TRIALS = 3  # but at most this many.
# The given distance yields only to a gain of this many standard errors, times the root of the
# number of entries, since the best of several is often ahead by luck.
_LEAST_GAIN = 0.5


class Plan(NamedTuple):
    """The efforts of the fits, as shares of the run's own."""

    first: float  # of a trial's first fit
    trial: tuple[float, ...]  # of the fit after each of a trial's tunings
    final: tuple[float, ...]  # of the fit after each tuning on all the rows
    flattens: bool = False  # A full map, once flattened, competes with the starting map.


class Start(NamedTuple):
    """Where a learning begins."""

    table: Table
    factors: Floats  # what the sample's columns were multiplied by, to give the table's
    map: Callable[[Ints], Floats]  # the starting map for some rows, which reads no other labels
    is_given: bool = False  # It measures as the given distance does, and so is no rival to it.


class Entry(NamedTuple):
    """A start, as it is or tuned, and how it did in the trials."""

    start: Start
    is_tuned: bool
    state: State  # from the last trial
    mistakes: Floats  # what each held-out row cost it


class Trials(NamedTuple):
    sample: Sample
    plan: Plan
    size: int
    weighted: bool

    def best(self, starts: list[Start], span: Span) -> Entry | None:
        """The entry that errs least, if it beats the given distance."""
        entries: list[Entry] = []
        given = np.empty(0)
        tried = sum(1 if start.is_given else 2 for start in starts)
        for rows, held_out, seed, turn in self._turns(span, len(starts)):
            rivalling, *shares = turn.split(1, *[3] * len(starts))
            effort = self.plan.first + sum(self.plan.trial)
            run = rivalling.fitting(self.size, effort, seed)
            rival = fit_as_given(self.sample.only(rows), run, weighted=self.weighted)
            span.note(cut_short=rival.cut_short)
            winners = self.sample.winners(rows[rival.rows], rival.weights, held_out)
            is_wrong = self.sample.codes[winners] != self.sample.codes[held_out]
            given = np.append(given, starts[0].table.counts[held_out] * is_wrong)
            latest = [
                entry
                for start, share in zip(starts, shares, strict=True)
                for entry in self._entries(start, rows, held_out, seed, share)
            ]
            entries = _joined(entries, latest)
            # Only the better start is worth the time of further trials.
            starts = [min(entries, key=_cost).start]
        if not entries:
            return None
        best = min(entries, key=_cost)
        gains = given - best.mistakes
        is_ahead = gains.sum() > _LEAST_GAIN * np.sqrt(tried) * np.linalg.norm(gains)
        return best if is_ahead else None

    def best_of_one(self, start: Start, span: Span) -> Entry | None:
        """For a map of so low a rank that its only fair rival is its own start."""
        entries: list[Entry] = []
        for trial in self._turns(span, 1):
            entries = _joined(entries, list(self._entries(start, *trial)))
        return min(entries, key=_cost, default=None)

    def _turns(self, span: Span, first_cost: int) -> Iterator[tuple[Ints, Ints, int, Span]]:
        """Each trial's rows, held-out rows, seed and time."""
        folds = folds_of(self.sample.codes, _FOLDS, span.run.seed)
        count = min(_MOST_TRIALS, int(np.ceil(_ENOUGH_VALIDATED * _FOLDS / len(folds))))
        for fold, turn in enumerate(span.split(first_cost, *[1] * (count - 1))):
            held_out = np.flatnonzero(folds == fold)
            rows = np.flatnonzero(folds != fold)
            if len(held_out) and len(rows) > self.size and turn.has_time():
                yield rows, held_out, span.run.seed + fold, turn

    def _entries(
        self, start: Start, rows: Ints, held_out: Ints, seed: int, span: Span
    ) -> Iterator[Entry]:
        """The start comes before its tuned map, and so wins a tie."""
        plan = self.plan
        learner = Learner(self.sample, start.table, rows, seed, weighted=self.weighted)
        beginning, flattening, learning, comparing = span.split(1, 2 * plan.flattens, 3, 1)
        first = learner.fit(start.map(rows), self.size, plan.first, beginning)
        begun = first
        if plan.flattens and flattening.has_time():
            # Discriminants see only the classes' means, and so miss a ring or a checkerboard.
            flattened = learner.flattened(first, plan.first, flattening)
            begun = min(first, flattened, key=partial(learner.cost, rows=rows))
        tuned = learner.improve(begun, plan.trial, learning)
        if not start.is_given:
            # It gets as many moves, or the moves alone would pass for help.
            untuned = learner.refit(first, sum(plan.trial), comparing)
            yield Entry(start, False, untuned, learner.mistakes(untuned, held_out))
        yield Entry(start, True, tuned, learner.mistakes(tuned, held_out))


def _cost(entry: Entry) -> float:
    return float(entry.mistakes.sum())


def _joined(earlier: list[Entry], latest: list[Entry]) -> list[Entry]:
    """The latest entries, each with its earlier mistakes too."""
    if not earlier:
        return latest
    going_on = [entry for entry in earlier if entry.start is latest[0].start]
    return [
        entry._replace(mistakes=np.append(before.mistakes, entry.mistakes))
        for before, entry in zip(going_on, latest, strict=True)
    ]
