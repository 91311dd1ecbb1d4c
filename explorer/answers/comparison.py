"""Every method on one scene. Each is asked as its panel would ask, so the two show one result."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from explorer.answers import panels
from explorer.answers.split import Split
from explorer.scenes.scene import BY_HAND, RESERVED_SHARE, Panel, Scene
from explorer.workers import catalogue, tasks
from explorer.workers.job import Job
from explorer.workers.pool import POOL

ALL_POINTS = "1nn"
# The most seconds for each run of a method that obeys a time limit.
SECONDS_EACH = 3.0
# The share that is held out when the scene has no other points to test on. A learned plane has
# reserved as much.
HELD_OUT_SHARE = RESERVED_SHARE
# The shares of the sample that a method may get wrong, if it heeds `max_errors`.
_SHARES_OF_ERRORS = (0, 0.01, 0.025, 0.05, 0.1, 0.15, 0.25)
# A method that heeds `size` is run at this many sizes, which grow by a constant factor.
_SIZES_TRIED = 8
# Larger sets than this many points take long to fit, and gain little.
_LARGEST_SIZE_TRIED = 500
_MOST_PANELS = 4  # as many as a scene holds


@dataclass(frozen=True)
class Entry:
    """A method, with the size or the errors allowed if it takes either."""

    method: str
    size: int | None = None
    max_errors: int | None = None


@dataclass(frozen=True)
class Outcome:
    entry: Entry
    title: str
    weighted: bool
    kept: int
    error: float
    consistent: bool
    on_show: bool = False
    cut_short: bool = False  # by `SECONDS_EACH`, where its panel would have had longer

    @property
    def description(self) -> str:
        name = self.title
        if self.entry.max_errors:
            name += f", allowed {self.entry.max_errors:,} wrong"
        return f"{name}: keeps {self.kept:,}, error {self.error:.1%}"


@dataclass(frozen=True)
class Comparison:
    scene: Scene
    outcomes: list[Outcome]
    left_out: dict[str, str]  # the reason, by the method's title


def with_test_points(scene: Scene) -> Scene:
    return scene if Split.of(scene).test_points else scene.changed(held_out=HELD_OUT_SHARE)


def compare(scene: Scene, split: Split, show: Callable[[str, float], None]) -> Comparison:
    """`split` must have points to test on. `show` gets a method's title and the share done."""
    methods = catalogue.current().methods
    outcomes = []
    left_out = {}
    on_show = [_entry_of(scene, panel) for panel in scene.panels if panel.method in methods]
    entries = [entry for method in methods.values() for entry in _entries(split, method)]
    entries = list(dict.fromkeys(entries + on_show))
    for done, entry in enumerate(entries):
        method = methods[entry.method]

        def report(_: object = None, title: str = method["title"], done: int = done) -> None:
            show(title, done / len(entries))

        report()
        try:
            outcome = _outcome(scene, split, entry, method, report)
            outcomes.append(replace(outcome, on_show=entry in on_show))
        except ValueError as error:
            left_out[method["title"]] = str(error)
    if any(panel.method == BY_HAND for panel in scene.panels):
        left_out["Your own choice of points"] = "Only methods are compared."
    error_of_loading = catalogue.current().error
    if error_of_loading:
        left_out = {title: why for title, why in left_out.items() if why != error_of_loading}
        left_out["Your plug-in"] = error_of_loading
    return Comparison(scene, outcomes, left_out)


def opened(scene: Scene, outcome: Outcome) -> tuple[Scene, int]:
    """The scene with this outcome in a panel, and that panel's position.

    It takes the panel that has its method, or a new one, or else the last that is not someone's
    own work.
    """
    names = [panel.method for panel in scene.panels]
    if outcome.entry.method in names:
        position = names.index(outcome.entry.method)
    elif len(names) < _MOST_PANELS:
        position = len(names)
    else:
        position = max(range(len(names)), key=lambda at: (names[at] != BY_HAND, at))
    asked = _asking(scene, outcome.entry, briefly=outcome.cut_short)
    shown = [*scene.panels[:position], *asked.panels, *scene.panels[position + 1 :]]
    # The scene's claim was about the old panels, so it goes, and so does a title that repeats it.
    title = "Drawing" if scene.claim and scene.title == scene.claim else scene.title
    return asked.changed(panels=shown, claim="", title=title), position


def questions_of_panel(scene: Scene, split: Split) -> tuple[tasks.Question, tasks.Question]:
    """What the first panel asks, and what Compare asks in its place, with less time."""
    return _questions(scene, split, _entry_of(scene, scene.panels[0]))


def remember(full: tasks.Question, brief: tasks.Question, answer: tasks.Answer) -> bool:
    """Cache an answer to `brief`, and say whether it was cut short. If not, it answers `full`."""
    # The search and the fit begin to hurry well before their time is up.
    hurried = not answer.result.optimal and answer.seconds > SECONDS_EACH / 2
    cut_short = hurried and brief.options != full.options
    panels.remember(brief if cut_short else full, answer)
    return cut_short


def _entry_of(scene: Scene, panel: Panel) -> Entry:
    heeds = catalogue.current().methods[panel.method]["heeds"]
    return Entry(
        panel.method,
        panel.size if "size" in heeds else None,
        scene.settings.max_errors if "max_errors" in heeds else None,
    )


def _entries(split: Split, method: dict[str, Any]) -> list[Entry]:
    count = len(split.sample_rows)
    name = method["name"]
    if "max_errors" in method["heeds"]:
        return [Entry(name, max_errors=round(share * count)) for share in _SHARES_OF_ERRORS]
    if "size" in method["heeds"]:
        fewest = len(np.unique(split.sample[1]))
        most = max(fewest, min(count / 2, _LARGEST_SIZE_TRIED))
        return [Entry(name, size=round(size)) for size in np.geomspace(fewest, most, _SIZES_TRIED)]
    return [Entry(name)]


def _outcome(
    scene: Scene, split: Split, entry: Entry, method: dict[str, Any], report: Callable[[Any], None]
) -> Outcome:
    if len(split.sample_rows) > method["size_limit"]:
        raise ValueError(f"It is for up to {method['size_limit']:,} points.")
    if method["euclidean_only"] and scene.settings.metric != "euclidean":
        raise ValueError("It needs the Euclidean distance.")
    full, brief = _questions(scene, split, entry)
    answer = panels.known_answer(full)
    cut_short = False
    if answer is None:
        answer = panels.known_answer(brief) or _work_out(scene, brief, report)
        cut_short = remember(full, brief, answer)
    result = answer.result
    return Outcome(
        entry,
        method["title"],
        weighted=method["rule"] != "nn",
        kept=len(result.indices),
        error=split.error_of(result) or 0.0,
        consistent=result.consistent,
        cut_short=cut_short,
    )


def _work_out(
    scene: Scene, question: tasks.Question, report: Callable[[Any], None]
) -> tasks.Answer:
    if not panels.needs_a_worker(question):
        return tasks.condense(None, question)
    job = Job(tasks.condense, (question,), timeout=panels.timeout_for(scene, question))
    # Under the panel's own key it might join a job that gives way, and be left with no answer.
    answer: tasks.Answer = POOL.run(("comparison", question.key()), job, report)
    return answer


def _questions(scene: Scene, split: Split, entry: Entry) -> tuple[tasks.Question, tasks.Question]:
    def question(*, briefly: bool) -> tasks.Question:
        asking = _asking(scene, entry, briefly=briefly)
        return panels.question_for(asking, asking.panels[0], split=split)

    return question(briefly=False), question(briefly=True)


def _asking(scene: Scene, entry: Entry, *, briefly: bool) -> Scene:
    """The scene with one panel, and the settings, that ask for this entry."""
    settings: dict[str, float] = {}
    if entry.max_errors is not None:
        settings["max_errors"] = entry.max_errors
    if briefly:
        settings["time_limit"] = min(SECONDS_EACH, scene.settings.time_limit)
    return scene.model_copy(
        update={
            "panels": [Panel(method=entry.method, size=entry.size)],
            "settings": scene.settings.model_copy(update=settings),
        }
    )
