"""The table of methods. It drives `condense`, the estimator, the command line and the app."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from types import MappingProxyType
from typing import Any

from wnn._basics.types import Rule
from wnn._condensers.cnn import cnn
from wnn._condensers.drop3 import drop3
from wnn._condensers.enn import enn
from wnn._condensers.everything import everything
from wnn._condensers.fcnn import fcnn
from wnn._condensers.greedy import greedy
from wnn._condensers.kmeans import kmeans
from wnn._condensers.mcnn import mcnn
from wnn._condensers.mss import mss
from wnn._condensers.net import net
from wnn._condensers.optinet import optinet
from wnn._condensers.random_rows import random_rows
from wnn._condensers.rnn import rnn
from wnn._condensers.rss import rss
from wnn._condensers.vss import vss
from wnn._condensing.options import LEARNING_HEEDS, OPTIONS
from wnn._exact.ball_cover import bc_ip
from wnn._exact.fixed_weights import nn_ip, wnn_ip
from wnn._exact.free_weights import MOST_POINTS, wnn_exact
from wnn._exact.selective import snn_ip
from wnn._fit.fit import nn_fit, wnn_fit
from wnn._metrics.learned import is_learned
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._problem.without_repeats import without_repeats
from wnn._search.search import wnn_search


@dataclass(frozen=True)
class Method:
    """What a method is.

    Attributes
    ----------
    size_limit : the most points that it handles at an interactive pace. The app stops there;
        the library does not.
    exact : it proves its size minimal, given time.
    anytime : it obeys `time_limit`, and reports its best set as it goes.
    has_steps : it fills `result.steps`.
    consistent : it aims to get every point of the sample right.
    options : those of `heeds` that other methods refuse with an error.
    proof_of : what an exact method's minimum is a minimum of, such as "without weights".
    plugin : it was registered with `wnn.method`.
    heeds : all the options of `condense` that have an effect on it, such as "seed".
    """

    name: str
    title: str
    rule: Rule
    description: str
    _function: Callable[[Sample, Run], Selection] = field(repr=False)
    size_limit: int = 1_000_000
    exact: bool = False
    anytime: bool = False
    has_steps: bool = False
    euclidean_only: bool = False
    plugin: bool = False
    consistent: bool = True
    options: tuple[str, ...] = ()
    proof_of: str = ""
    heeds: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.description

    def _heeds_under(self, metric: Any) -> tuple[str, ...]:
        """The options that have an effect on it, or on the learning of its metric."""
        return (*self.heeds, *LEARNING_HEEDS) if is_learned(metric) else self.heeds

    @property
    def _takes_any_sample(self) -> bool:
        """It runs even on one class, or on classes at distance zero."""
        return self.plugin or self._function is everything

    @property
    def _is_fit(self) -> bool:
        return self._function in (wnn_fit, nn_fit)

    @property
    def _keeps_any_size(self) -> bool:
        """It keeps the size that is asked for even of one class, where one point would do."""
        return self._function in (random_rows, kmeans, nn_fit)


def _method(
    name: str,
    title: str,
    rule: Rule,
    description: str,
    function: Callable[[Sample, Run], Selection],
    heeds: tuple[str, ...] = (),
    *,
    every_row: bool = False,
    **traits: Any,
) -> Method:
    """A row of the table, with the fields that follow from what it heeds.

    The function is shown each distinct point once, unless it asks for `every_row`.
    """
    return Method(
        name,
        title,
        rule,
        description,
        function if every_row else partial(without_repeats, function),
        heeds=heeds,
        anytime="time_limit" in heeds,
        has_steps="record_steps" in heeds,
        options=tuple(option for option in heeds if OPTIONS[option].strict),
        **traits,
    )


# What the local search heeds. Every exact method runs it beside its solver.
_SEARCHING = ("time_limit", "seed", "start")
_FITTING = ("time_limit", "seed", "effort", "size", "class_weight")

# fmt: off
_TABLE = (
    _method("1nn", "All points", "nn",
            "Keeps every point. This is the nearest neighbor rule without condensing.",
            everything, every_row=True),
    _method("cnn", "NN Hart", "nn",
            "Goes through the points again and again, and keeps each one that is still wrong.",
            cnn, every_row=True, heeds=("record_steps",)),
    _method("rnn", "NN Gates", "nn",
            "Runs Hart's method, and then drops each point that is not needed.",
            rnn, every_row=True, size_limit=50_000),
    _method("fcnn", "NN fast (FCNN)", "nn",
            "In each round, every kept point adds the nearest point that it gets wrong.",
            fcnn, heeds=("record_steps",)),
    _method("mcnn", "NN means (MCNN)", "nn",
            "In each round, every class adds the point nearest the mean of its wrong points.",
            mcnn, size_limit=20_000),
    _method("mss", "NN selective (MSS)", "nn",
            "Works from the border outwards, until every point's ball holds a kept point.",
            mss, heeds=("record_steps",)),
    _method("rss", "NN border (RSS)", "nn",
            "A quick method without weights. It keeps points near the other class first.",
            rss, heeds=("record_steps",)),
    _method("vss", "NN Voronoi (VSS)", "nn",
            "Works from the border outwards, and keeps only points right on the border.",
            vss, euclidean_only=True),
    _method("net", "NN net", "nn",
            "Keeps points that are spaced by the smallest distance between two classes.",
            net),
    _method("nn-ip", "NN exact", "nn",
            "Finds the fewest points that are enough without weights.",
            nn_ip, size_limit=20_000, exact=True, heeds=_SEARCHING,
            proof_of="without weights"),
    _method("snn-ip", "Selective exact", "nn",
            "Finds the fewest points such that every point's ball holds one of them.",
            snn_ip, size_limit=20_000, exact=True, heeds=_SEARCHING,
            proof_of="with one in every ball"),
    _method("bc-greedy", "Ball cover", "bc",
            "Covers the points with balls that hold one class each, taking the fullest first.",
            greedy, heeds=("record_steps",)),
    _method("bc-ip", "Ball cover exact", "bc",
            "Finds the fewest balls that cover every point.",
            bc_ip, size_limit=20_000, exact=True, heeds=_SEARCHING,
            proof_of="for a ball cover"),
    _method("wnn-greedy", "WNN greedy", "wnn",
            "Takes the fullest ball first, and uses each ball's radius as its point's weight.",
            greedy, heeds=("record_steps",)),
    _method("wnn-ip", "WNN exact, ball weights", "wnn",
            "Finds the fewest points when each weight is the radius of the point's ball.",
            wnn_ip, size_limit=20_000, exact=True, heeds=_SEARCHING,
            proof_of="with ball weights"),
    _method("wnn-search", "WNN search", "wnn",
            "Tries other points and any weights, and so keeps far fewer than the greedy.",
            wnn_search, size_limit=100_000, heeds=(*_SEARCHING, "effort", "max_errors")),
    _method("wnn-exact", "WNN exact, free weights", "wnn",
            "Finds the fewest points that are enough with any weights at all.",
            wnn_exact, size_limit=MOST_POINTS, exact=True, heeds=(*_SEARCHING, "effort"),
            proof_of="with any weights"),
    _method("wnn-fit", "WNN fit", "wnn",
            "Picks a few weighted points for a low error on new points, and ignores noise.",
            wnn_fit, every_row=True, consistent=False, heeds=_FITTING),
    _method("nn-fit", "NN fit", "nn",
            "Picks a few points, without weights, for a low error on new points.",
            nn_fit, every_row=True, consistent=False, heeds=_FITTING),
    _method("optinet", "OptiNet", "nn",
            "Keeps evenly spaced points, and gives each the most frequent class around it.",
            optinet, every_row=True, size_limit=100_000, consistent=False, heeds=("seed",)),
    _method("enn", "Wilson editing", "nn",
            "Drops each point that its three nearest outvote. It cleans, but hardly condenses.",
            enn, every_row=True, consistent=False),
    _method("drop3", "DROP3", "nn",
            "Drops noisy points, and then each point that its neighbors can do without.",
            drop3, every_row=True, size_limit=10_000, consistent=False),
    _method("random", "Random rows", "nn",
            "Keeps points of each class by chance. A good method beats this at the same size.",
            random_rows, every_row=True, consistent=False, heeds=("seed", "size")),
    _method("kmeans", "k-means rows", "nn",
            "Splits each class into clusters, and keeps the point nearest the centre of each.",
            kmeans, every_row=True, size_limit=100_000, consistent=False, heeds=("seed", "size")),
)
# fmt: on

BUILT_IN: Mapping[str, Method] = MappingProxyType({method.name: method for method in _TABLE})
# Earlier releases left these names free, so a plug-in may have one. It then hides the built-in.
OPEN_NAMES = ("random", "kmeans", "nn-fit")

registry = dict(BUILT_IN)
METHODS: Mapping[str, Method] = MappingProxyType(registry)


def forget_plugin(name: str) -> None:
    """Free the name, or give it back to the built-in method that the plug-in hid."""
    if name in BUILT_IN:
        registry[name] = BUILT_IN[name]
    else:
        registry.pop(name, None)


def find_method(name: str | Method) -> Method:
    if isinstance(name, Method):
        return name
    if not isinstance(name, str) or name not in registry:
        raise ValueError(f"Unknown method {name!r}. Choose from: {', '.join(registry)}.")
    return registry[name]


def methods_heeding(option: str) -> str:
    """Their names, for a message."""
    return ", ".join(name for name, method in registry.items() if option in method.heeds)


def heeded_by(method: str | Method, **options: Any) -> dict[str, Any]:
    """The options that a method heeds, for callers that offer the same ones to many methods."""
    heeds = find_method(method).heeds
    return {name: value for name, value in options.items() if name in heeds}
