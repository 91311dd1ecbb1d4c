"""Asks `wnn.compare` in parts, so that a faulty method costs no other's runs."""

import hashlib
import pickle
from collections.abc import Generator, Hashable, Iterator, Sequence
from concurrent import futures
from dataclasses import dataclass, field, replace
from typing import Any

import wnn
from explorer.answers import panels
from explorer.scenes.scene import BY_HAND, Panel, Scene, Settings
from explorer.workers import catalogue, comparing, tasks
from explorer.workers.cache import Cache
from explorer.workers.job import Job
from explorer.workers.limits import LIMITS, MEGABYTE
from explorer.workers.pool import POOL

# The most seconds for each run of a method that obeys a time limit.
SECONDS_EACH = 3.0
# Half of a panel's usual effort, since a comparison makes many runs.
_EFFORT = 0.5
# `wnn.compare` trains on about this share of each class. The rounding may take a little off.
_TRAINING_SHARE = 0.7
# Quick methods run in the server itself on up to this many coordinates, over all the splits.
_MOST_NUMBERS_IN_SERVER = 10_000
_SECONDS_BETWEEN_LOOKS = 0.1
_MOST_PANELS = 4  # as many as a scene holds

_finished: Cache[wnn.Comparison] = Cache(64 * MEGABYTE)


@dataclass(frozen=True, eq=False)
class Plan:
    """What is to be compared."""

    points: wnn.Points
    methods: Sequence[str]
    settings: Settings
    sizes: Sequence[int] = ()
    repeats: int = 10
    plugin_seconds: float = LIMITS.study_seconds  # for all the runs of one plug-in

    def arguments(self) -> dict[str, Any]:
        """Those of `wnn.compare`, with only the options that one of the methods heeds."""
        heeded = heeded_by(self.methods)
        offered = {
            "time_limit": min(SECONDS_EACH, self.settings.time_limit),
            "effort": _EFFORT,
            "max_errors": self.settings.max_errors,
        }
        arguments: dict[str, Any] = {"methods": list(self.methods)}
        if self.sizes and "size" in heeded:
            arguments["sizes"] = sorted(self.sizes)
        arguments |= {"repeats": self.repeats, "seed": self.settings.seed}
        arguments |= {"metric": self.settings.metric}
        return arguments | {name: offered[name] for name in offered if name in heeded}

    def parts(self) -> list["Plan"]:
        """The quick methods together, then each slow one, and then each plug-in."""
        known = catalogue.current().methods
        plugins = [name for name in self.methods if known[name]["plugin"]]
        built_in = [name for name in self.methods if name not in plugins]
        slow = [name for name in built_in if known[name]["anytime"]]
        quick = [name for name in built_in if name not in slow]
        groups = [quick, *([name] for name in slow + plugins)]
        return [replace(self, methods=group) for group in groups if group]


@dataclass(frozen=True)
class State:
    """How far a plan has come. `running` is empty between two parts, and at the end."""

    comparison: wnn.Comparison | None = None
    stopped: dict[tuple[str, ...], str] = field(default_factory=dict)  # why, by a part's methods
    running: Sequence[str] = ()
    repeats_done: int = 0  # of the methods that are running
    share_done: float = 0.0


def heeded_by(methods: Sequence[str]) -> set[str]:
    known = catalogue.current().methods
    return {option for name in methods for option in known[name]["heeds"]}


def training_count(points: wnn.Points) -> int:
    return int(_TRAINING_SHARE * len(points.y))


def obstacle(method: str, points: wnn.Points, settings: Settings) -> str | None:
    """Why the app does not run this method on these points, if it does not."""
    known = catalogue.current().methods[method]
    if training_count(points) > known["size_limit"]:
        return f"It is for up to {known['size_limit']:,} points."
    if known["euclidean_only"] and settings.metric != "euclidean":
        return "It needs the Euclidean distance."
    return None


def states_of(plan: Plan) -> Generator[State, None, None]:
    """Several states a second, whose `comparison` is a new object only when it has new runs.

    Closing it cancels the work.
    """
    parts = plan.parts()
    digest = hashlib.sha256(pickle.dumps(plan.points)).hexdigest()
    state = State()
    for position, part in enumerate(parts):
        earlier, latest = state.comparison, None
        try:
            for found in _comparisons_of(part, digest):
                if found is not None and found is not latest:
                    latest = found
                    state = replace(state, comparison=found if earlier is None else earlier + found)
                done = 0 if latest is None else latest.repeats
                share = (position + done / plan.repeats) / len(parts)
                yield replace(state, running=part.methods, repeats_done=done, share_done=share)
        except ValueError as error:
            state = replace(state, stopped=state.stopped | {tuple(part.methods): str(error)})
        yield replace(state, share_done=(position + 1) / len(parts))


def _comparisons_of(part: Plan, digest: str) -> Iterator[wnn.Comparison | None]:
    """The comparison so far, at each look. A failure is a `ValueError`."""
    plugin = catalogue.current().plugin_for(part.methods[0])
    arguments = part.arguments()
    key = ("comparison", digest, repr(arguments), plugin)
    known = _finished.get(key)
    if known is not None:
        yield known
        return
    if not _needs_a_worker(part):
        yield _remembered(key, wnn.compare(part.points, **arguments))
        return
    timeout = part.plugin_seconds if plugin else LIMITS.study_seconds
    job = Job(comparing.compare, (plugin, part.points, arguments), timeout=timeout)
    with POOL.watch(key, job) as job:
        while not futures.wait([job.ended], _SECONDS_BETWEEN_LOOKS).done:
            yield job.progress
    yield job.progress if job.result is None else _remembered(key, job.result)
    job.raise_if_failed()


def _needs_a_worker(part: Plan) -> bool:
    X, y = part.points.X, part.points.y
    if X.size * part.repeats > _MOST_NUMBERS_IN_SERVER:
        return True
    return any(panels.needs_a_worker(tasks.Question(X, y, name, {})) for name in part.methods)


def _remembered(key: Hashable, found: wnn.Comparison) -> wnn.Comparison:
    # The statistics that it works out later take about as much again as its runs.
    _finished.put(key, found, 2 * len(pickle.dumps(found)))
    return found


def opened(scene: Scene, panel: Panel) -> tuple[Scene, int]:
    """The scene with this panel, and the panel's position.

    It replaces the panel that has its method, or is added, or else replaces the last that is not
    someone's own work.
    """
    names = [each.method for each in scene.panels]
    if panel.method in names:
        position = names.index(panel.method)
    elif len(names) < _MOST_PANELS:
        position = len(names)
    else:
        position = max(range(len(names)), key=lambda at: (names[at] != BY_HAND, at))
    shown = [*scene.panels[:position], panel, *scene.panels[position + 1 :]]
    # The scene's claim was about the old panels, so it goes, and so does a title that repeats it.
    title = "Drawing" if scene.claim and scene.title == scene.claim else scene.title
    return scene.changed(panels=shown, claim="", title=title), position
