"""The table of methods. It drives `condense`, the estimator, the command line and the app."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

from wnn._condensers.cnn import cnn
from wnn._condensers.drop3 import drop3
from wnn._condensers.enn import enn
from wnn._condensers.everything import everything
from wnn._condensers.fcnn import fcnn
from wnn._condensers.greedy import greedy
from wnn._condensers.mcnn import mcnn
from wnn._condensers.mss import mss
from wnn._condensers.net import net
from wnn._condensers.optinet import optinet
from wnn._condensers.rnn import rnn
from wnn._condensers.rss import rss
from wnn._condensers.vss import vss
from wnn._exact.ball_cover import bc_ip
from wnn._exact.fixed_weights import nn_ip, wnn_ip
from wnn._exact.free_weights import MOST_POINTS, wnn_exact
from wnn._exact.selective import snn_ip
from wnn._fit.fit import wnn_fit
from wnn._run import Run, Selection
from wnn._sample import Sample
from wnn._search.search import wnn_search
from wnn._types import Rule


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
    options : the arguments of `condense` that only it takes.
    plugin : it was registered with `wnn.method`.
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

    def __str__(self) -> str:
        return self.description

    @property
    def _sees_one_class(self) -> bool:
        return self.plugin or self._function is everything


# fmt: off
_BUILT_IN = (
    Method("1nn", "All points", "nn",
           "Keeps every point: the plain nearest neighbor rule.",
           everything),
    Method("cnn", "NN Hart", "nn",
           "Hart's CNN: adds each point that is still wrong, in passes, until none is.",
           cnn, has_steps=True),
    Method("rnn", "NN Gates", "nn",
           "Gates's RNN: runs CNN, then drops each point that is not needed.",
           rnn, size_limit=50_000),
    Method("fcnn", "NN FCNN", "nn",
           "In rounds, every kept point adds the nearest wrong point of its cell.",
           fcnn, has_steps=True),
    Method("mcnn", "NN MCNN", "nn",
           "In rounds, each class adds the point nearest the mean of its wrong points.",
           mcnn, size_limit=20_000),
    Method("mss", "NN MSS", "nn",
           "From the border outwards, keeps each point that lies in an uncovered point's ball.",
           mss, has_steps=True),
    Method("rss", "NN RSS", "nn",
           "From the border outwards, keeps each point whose ball holds no kept point.",
           rss, has_steps=True),
    Method("vss", "NN VSS", "nn",
           "Like RSS, but keeps a border point from the ball instead of its centre.",
           vss, euclidean_only=True),
    Method("net", "NN net", "nn",
           "Keeps points spaced by the smallest gap between two classes.",
           net),
    Method("nn-ip", "NN exact (IP)", "nn",
           "The fewest points possible without weights: the paper's integer program.",
           nn_ip, size_limit=20_000, exact=True, anytime=True),
    Method("snn-ip", "Selective exact", "nn",
           "The fewest points such that every point's enemy-free ball holds one.",
           snn_ip, size_limit=20_000, exact=True, anytime=True),
    Method("bc-greedy", "Ball cover", "bc",
           "Covers the points with enemy-free balls, always taking the fullest.",
           greedy, has_steps=True),
    Method("bc-ip", "Ball cover exact", "bc",
           "The fewest enemy-free balls that cover every point.",
           bc_ip, size_limit=20_000, exact=True, anytime=True),
    Method("wnn-greedy", "WNN greedy", "wnn",
           "The paper's Algorithm 1: the greedy ball cover, with its radii as weights.",
           greedy, has_steps=True),
    Method("wnn-ip", "WNN exact (IP)", "wnn",
           "The fewest points possible when each weight is the distance to the nearest enemy.",
           wnn_ip, size_limit=20_000, exact=True, anytime=True),
    Method("wnn-search", "WNN search", "wnn",
           "Local search over subsets and free weights: far fewer points than the greedy.",
           wnn_search, size_limit=100_000, anytime=True, options=("max_errors",)),
    Method("wnn-exact", "WNN exact (free)", "wnn",
           "The fewest points possible with any weights at all.",
           wnn_exact, size_limit=MOST_POINTS, exact=True, anytime=True),
    Method("wnn-fit", "WNN fit", "wnn",
           "A few weighted points, chosen for low error on new points. It gives up on noise.",
           wnn_fit, anytime=True, consistent=False, options=("size", "class_weight")),
    Method("optinet", "OptiNet", "nn",
           "Evenly spaced points, each with its cell's majority label. It gives up on noise.",
           optinet, size_limit=100_000, consistent=False),
    Method("enn", "Wilson editing", "nn",
           "Drops each point that its three nearest outvote. It cleans, and hardly condenses.",
           enn, consistent=False),
    Method("drop3", "DROP3", "nn",
           "Edits out noise, then drops each point that its neighbors can do without.",
           drop3, size_limit=10_000, consistent=False),
)
# fmt: on

registry = {method.name: method for method in _BUILT_IN}
METHODS: Mapping[str, Method] = MappingProxyType(registry)


def find_method(name: str) -> Method:
    if not isinstance(name, str) or name not in registry:
        raise ValueError(f"Unknown method {name!r}. Choose from: {', '.join(registry)}.")
    return registry[name]
