"""The outcome of condensing."""

from dataclasses import replace
from functools import cached_property
from html import escape
from typing import Any

import numpy as np

from wnn._basics.types import Floats, Ints, Labels, Rule
from wnn._condensing.methods import Method
from wnn._metrics.metric import Precomputed
from wnn._metrics.sparse import Sparse
from wnn._model import Model
from wnn._pickles.plain import State
from wnn._pickles.versioned import Versioned
from wnn._problem.run import Selection, Step
from wnn._problem.sample import Sample, losers
from wnn._space.index import Nearest


class Condensed(Versioned):
    """A weighted subset of a sample. Every row number refers to `X` as it was given.

    Attributes
    ----------
    indices : array of shape (kept,), in the order chosen.
    weights : array of shape (kept,): ones under NN, radii under BC.
    labels : array of shape (kept,): those of their rows, except under `optinet`.
    rule : "nn", "bc" or "wnn"
    map : under `metric="learned"`, an array of shape (features, rank); otherwise None.
    set_aside : rows left out because their location also carries another label.
    lower_bound : a proven bound on the size for this method's problem, or None.
    optimal : True only when the size is proven minimal.
    cut_short : True if `time_limit` made a fit stop or hurry, so more time may give a better set.
    steps : what the algorithm did, if `record_steps` was set and the method reports it.
    """

    _public_name = "Condensed"
    cut_short = False  # This serves older pickles.

    def __init__(
        self,
        sample: Sample,
        selection: Selection,
        rule: Rule,
        steps: list[Step] | None = None,
        method: Method | None = None,
    ) -> None:
        self._sample = sample
        self._kept = selection.rows
        self._codes = selection.codes
        self._title = method.title if method else "Subset"
        self._aims_at_all = method.consistent and "size" not in method.heeds if method else True
        given = sample.given_rows
        self.indices: Ints = given[selection.rows]
        self.weights: Floats = (
            np.ones(len(self.indices)) if selection.weights is None else selection.weights
        )
        self.labels = sample.labels[selection.rows]
        if self._codes is not None:
            _, first_row_of_class = np.unique(sample.codes, return_index=True)
            self.labels = sample.labels[first_row_of_class[self._codes]]
        self.rule = rule
        self.set_aside = sample.set_aside
        self.lower_bound = selection.lower_bound
        self.optimal = selection.lower_bound == len(self.indices)
        self.cut_short = selection.cut_short
        self.steps = [
            replace(step, index=int(given[step.index]), settled=np.sort(given[step.settled]))
            for step in steps or []
        ]

    def _state(self) -> State:
        """What was measured is kept, since the app's workers measure it for the server."""
        public = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        is_measured = "_contest" in vars(self)
        return {
            "sample": self._sample.__getstate__(),
            "kept": self._kept,
            "codes": self._codes,
            "title": self._title,
            "aims_at_all": self._aims_at_all,
            "contest": [tuple(side) for side in self._contest] if is_measured else None,
            "steps": [vars(step) for step in public.pop("steps")],
            "attributes": public,
        }

    def _restore(self, state: State) -> None:
        vars(self).update(state["attributes"])
        self._sample = Sample.__new__(Sample)
        self._sample.__setstate__(state["sample"])
        self._kept = state["kept"]
        self._codes = state["codes"]
        self._title = state["title"]
        self._aims_at_all = state["aims_at_all"]
        self.steps = [Step(**step) for step in state["steps"]]
        if state["contest"] is not None:
            friend, enemy = state["contest"]
            self._contest = Nearest(*friend), Nearest(*enemy)

    def __repr__(self) -> str:
        remark = ", optimal" if self.optimal else ", cut short" if self.cut_short else ""
        kept = f"{len(self.indices)} of {self._given_count}"
        if self._sample.learned:
            kept += f" and a map of {self._map_numbers} numbers"
        return f"<Condensed: {kept}, rule {self.rule}{remark}>"

    @property
    def map(self) -> Floats | None:
        """The learned map, if there is one: distances are Euclidean among the rows of `X @ map`."""
        return self._sample.learned.map.copy() if self._sample.learned else None

    @property
    def _map_numbers(self) -> int:
        return self._sample.learned.map.size if self._sample.learned else 0

    @property
    def _share_stored(self) -> float:
        """The numbers in the kept points and in any learned map, over the numbers in `X`."""
        map_as_points = self._sample.learned.rank if self._sample.learned else 0
        return (len(self.indices) + map_as_points) / self._given_count

    def _facts(self) -> dict[str, str]:
        facts = {
            "Method": self._title,
            "Rule": self.rule.upper(),
            "Kept": f"{len(self.indices):,} of {self._given_count:,}",
            "Share kept": f"{len(self.indices) / self._given_count:.1%}",
            "Verdict": "consistent" if self.consistent else f"{len(self.wrong):,} wrong",
        }
        if learned := self._sample.learned:
            outcome = "" if learned.helped else "; learning did not help"
            facts["Learned map"] = f"{self._map_numbers:,} numbers{outcome}"
            facts["Share stored, with the map"] = f"{self._share_stored:.1%}"
        if len(self.set_aside):
            facts["Set aside"] = f"{len(self.set_aside):,}"
        if self.cut_short:
            facts["Time"] = "cut short by the limit"
        if self.lower_bound:
            facts["Minimum"] = "proven" if self.optimal else f"at least {self.lower_bound:,}"
        return facts

    def _repr_html_(self) -> str:
        cells = (f"<tr><th>{k}</th><td>{escape(v)}</td></tr>" for k, v in self._facts().items())
        return f"<table>{''.join(cells)}</table>"

    @cached_property
    def model(self) -> Model:
        """The classifier alone, without the sample."""
        order = np.argsort(self._kept)
        points = self._sample.features(self._kept[order])
        metric = self._sample.learned or self._sample.metric
        if isinstance(metric, Precomputed):
            # Queries bring their own distances, so only the matrix's width is needed.
            metric = Precomputed(np.empty((0, len(metric.matrix))))
        elif isinstance(metric, Sparse):
            metric = metric.base
        return Model(points, self.labels[order], self.weights[order], self.rule, metric)

    def predict(self, Q: Any) -> Labels:
        """Labels, as given in `y`, for an array of shape (queries, features)."""
        return self.model.predict(Q)

    @cached_property
    def wrong(self) -> Ints:
        """Rows, other than those set aside, that are not strictly right. Measured, not assumed.

        Under BC a row must also lie in a ball of its own label, and in no other.
        """
        return self._sample.given_rows[losers(*self._contest, self.rule)]

    @property
    def consistent(self) -> bool:
        return len(self.wrong) == 0

    @property
    def served_by(self) -> Ints:
        """Per row of X, the row of its nearest kept friend in weighted distance, or -1."""
        return self._per_given_row(self._contest[0].rows)

    @property
    def nearest_enemy(self) -> Ints:
        """Per row of X, the nearest row that has another label, or -1."""
        return self._per_given_row(self._sample.enemies.rows)

    @cached_property
    def _contest(self) -> tuple[Nearest, Nearest]:
        return self._sample.contest(self._kept, self.weights, self._codes)

    @property
    def _given_count(self) -> int:
        return len(self._sample) + len(self.set_aside)

    def _per_given_row(self, rows: Ints) -> Ints:
        given = self._sample.given_rows
        answers = np.full(self._given_count, -1)
        answers[given] = np.append(given, -1)[rows]  # Row -1, for none, stays -1.
        return answers
