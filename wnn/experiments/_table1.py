"""The paper's Table 1, whose samples were not published, on fresh samples."""

from collections.abc import Sequence
from typing import Any

from wnn import datasets
from wnn._basics.checks import whole_number
from wnn._condensing.condense import condense
from wnn._condensing.methods import heeded_by
from wnn.experiments._repeats import ReportStage, repeat, spread

# The numbers of kept points that the paper prints.
_PRINTED = {
    "circle": {"mss": 52, "rss": 45, "nn-ip": 7, "wnn-greedy": 12},
    "banana": {"mss": 74, "rss": 66, "nn-ip": 32, "wnn-greedy": 35},
    "iris": {"mss": 11, "rss": 9, "nn-ip": 2, "wnn-greedy": 4},
}
# The numbers of points in the paper's samples.
_SIZES = {"circle": 200, "banana": 200, "iris": 100}
# A proof that takes longer than this counts as not proven.
_SECONDS_PER_SOLVE = 30
# The samples are small, so half of the usual effort is enough.
_EFFORT = 0.5


def table1(
    samples: int = 10,
    more_methods: Sequence[str] = ("wnn-ip", "wnn-search"),
    seed: int = 0,
    progress: ReportStage = None,
) -> dict[str, Any]:
    """Condensed sizes on circle, banana and iris. Iris has only one sample: all of it.

    Per data set and method, the result has the "printed" size or None, our sizes as a mean, a
    standard deviation and the values, and how many were "proven" minimal.
    """
    methods = list(dict.fromkeys([*_PRINTED["iris"], *more_methods]))
    seeds = range(whole_number(seed, "seed"), seed + whole_number(samples, "samples", 1))
    draws = {name: seeds[:1] if name == "iris" else seeds for name in _SIZES}
    inputs = [(name, method, each) for name in _SIZES for method in methods for each in draws[name]]
    found = iter(repeat(_one_sample, inputs, methods, "Condensing the samples", progress))
    table: dict[str, Any] = {}
    for name, n in _SIZES.items():
        table[name] = {"n": n, "methods": {}}
        for method in methods:
            sizes, proven, consistent = zip(*(next(found) for _ in draws[name]), strict=True)
            checks = {"proven": sum(proven), "consistent": all(consistent)}
            table[name]["methods"][method] = {
                "printed": _PRINTED[name].get(method),
                **spread(sizes),
                **checks,
            }
    return table


def _one_sample(name: str, method: str, seed: int) -> tuple[int, bool, bool]:
    points = datasets.load(name, _SIZES[name], seed=seed)
    options = heeded_by(method, time_limit=_SECONDS_PER_SOLVE, effort=_EFFORT)
    result = condense(points.X, points.y, method, **options)
    return len(result.indices), result.optimal, result.consistent
