"""Answers a scene's panels as a stream: quick ones at once, slow ones as they get on."""

import asyncio
import json
import logging
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import compress
from typing import Any, TypeVar

import numpy as np
from pydantic import Field

import wnn
from explorer.answers.pictures import picture
from explorer.answers.split import Split
from explorer.scenes.scene import BY_HAND, Box, Panel, Part, Scene
from explorer.workers import catalogue, express, tasks
from explorer.workers.cache import Cache
from explorer.workers.job import Job
from explorer.workers.limits import LIMITS, MEGABYTE
from explorer.workers.pool import POOL

T = TypeVar("T")
Update = dict[str, Any]
Send = Callable[[Update], None]
Draw = Callable[[tasks.Kept], Update]

# The most presses of Keep going.
MOST_EXTENSIONS = 30
# A heuristic runs in the server itself on up to this share of its size limit.
_QUICK_SHARE = 0.01
# With many features it compares all pairs, and may do as much as for this many at that size.
_QUICK_FEATURES = 4
# A drag sends many scenes. A solver waits this long, so that only the last scene starts one.
_SETTLE_SECONDS = 0.12
# A running job's best set is drawn no more often than this, since drawing takes time from it.
_SECONDS_BETWEEN_PICTURES = 0.25
# A method that heeds `effort` stops after this much, rather than use all of its time limit.
_USUAL_EFFORT = 1.0
# The fits get less, because they must keep up with their sliders.
_EFFORT_BY_METHOD = {"wnn-fit": 0.4, "nn-fit": 0.4}

# A cached answer is taken to fill this many bytes, and so many more for each point, beside
# its coordinates.
_BYTES_PER_ENTRY = 4096
_BYTES_PER_POINT = 200
_answers: Cache[tasks.Answer] = Cache(96 * MEGABYTE)
_pictures: Cache[Update] = Cache(32 * MEGABYTE)

_threads = ThreadPoolExecutor(2, "panels")
# Scenes of more coordinates than this have their own thread, so that small ones need not wait.
_LARGE_SCENE_NUMBERS = 20_000
_large_scene_thread = ThreadPoolExecutor(1, "large-panels")

# Why a panel is still blank.
_STARTING = "The method is starting."
_QUEUED = "The server is busy with other panels. This one starts as soon as there is room."
_AT_WORK = (
    "The method is at work and has no result yet. "
    "It lets other programs go first, so it takes longer while the computer is busy."
)


class Earlier(Part):
    """What a panel last showed, to start from, and how often it was told to keep going."""

    start: Panel
    extensions: int = Field(default=0, ge=0, le=MOST_EXTENSIONS)


class PanelRequest(Part):
    scene: Scene
    window: Box | None = None
    earlier: dict[int, Earlier] = Field(default={}, max_length=4)

    @cached_property
    def split(self) -> Split:
        return Split.of(self.scene)


async def in_thread(scene: Scene, work: Callable[..., T], *arguments: Any) -> T:
    numbers = len(scene.points.x) * (scene.all_features.count if scene.all_features else 2)
    threads = _large_scene_thread if numbers > _LARGE_SCENE_NUMBERS else _threads
    return await asyncio.get_running_loop().run_in_executor(threads, work, *arguments)


async def stream(
    request: PanelRequest, answer: Callable[[PanelRequest, int, Send], Awaitable[Update]]
) -> AsyncIterator[bytes]:
    """Lines of JSON, each the new state of one panel. Closing the stream cancels the work."""
    lines: asyncio.Queue[bytes | None] = asyncio.Queue()

    async def serve(position: int, panel: Panel) -> None:
        def send(update: Update) -> None:
            lines.put_nowait(json.dumps({"panel": position, **update}).encode() + b"\n")

        try:
            send(await answer(request, position, send))
        except ValueError as error:
            send({"state": "failed", "message": str(error)})
        except Exception as error:
            logging.getLogger(__name__).exception("Panel %s failed", panel.method)
            send({"state": "failed", "message": f"Internal error: {type(error).__name__}."})
        finally:
            lines.put_nowait(None)

    serving = [asyncio.create_task(serve(*entry)) for entry in enumerate(request.scene.panels)]
    try:
        for _ in serving:
            # Each panel's last line is followed by a None.
            while line := await lines.get():
                yield line
    finally:
        for task in serving:
            task.cancel()


def question_for(
    scene: Scene, panel: Panel, extensions: int = 0, *, split: Split | None = None
) -> tasks.Question:
    """What a panel asks about `split`, which by default has the picture's points.

    Only the settings that a method heeds go in, so that changing another keeps its answer.
    """
    split = split or Split.of(scene)
    known = catalogue.current()
    name = panel.method
    if name not in known.methods:
        raise ValueError(known.error or f"This server has no method named {name}.")
    plugin = known.plugin_for(name)
    if plugin and known.error:
        raise ValueError(known.error)
    offered = _offered_options(scene, panel, extensions)
    heeded = {key: offered[key] for key in known.methods[name]["heeds"] if key in offered}
    return tasks.Question(*split.sample, name, {"metric": scene.settings.metric, **heeded}, plugin)


def _offered_options(scene: Scene, panel: Panel, extensions: int) -> dict[str, Any]:
    """The app offers an option by having a field of its name in the settings or in a panel."""
    offered = dict(scene.settings) | dict(panel)
    offered["effort"] = _EFFORT_BY_METHOD.get(panel.method, _USUAL_EFFORT)
    # Each press of Keep going doubles the time, and searches in another way.
    offered["time_limit"] = min(LIMITS.solver_seconds, scene.settings.time_limit * 2**extensions)
    offered["seed"] = scene.settings.seed + extensions
    return offered


def in_sample(split: Split, panel: Panel) -> Panel:
    """The panel with its rows as positions in the sample."""
    rows = split.sample_rows
    # A kept point may since have been held out, or dragged onto an enemy and set aside.
    usable = np.isin(panel.kept, rows[wnn.condense(*split.sample, "1nn").indices]).tolist()
    if not any(usable):
        raise ValueError("No point is kept. Choose Weigh, and click a point to keep it.")
    kept = np.searchsorted(rows, panel.kept).tolist()
    weights = [1.0] * len(kept) if panel.rule == "nn" else panel.weights
    lists = {"kept": kept, "weights": weights, "classes": panel.classes}
    return panel.model_copy(update={name: list(compress(lists[name], usable)) for name in lists})


def checked_by_hand(
    scene: Scene, panel: Panel, *, named: bool = False, split: Split | None = None
) -> wnn.Condensed:
    """Its labels are class numbers, unless `named`. `split` is as in `question_for`."""
    split = split or Split.of(scene)
    names = np.array(split.labels if named else range(len(split.labels)))
    X, codes = split.sample
    chosen = in_sample(split, panel)
    metric = scene.settings.metric
    labels = names[chosen.classes] if chosen.classes else None
    return wnn.verify(
        X, names[codes], chosen.kept, chosen.weights, panel.rule, metric, labels=labels
    )


async def answer_in_plane(request: PanelRequest, position: int, send: Send) -> Update:
    scene = request.scene
    panel = scene.panels[position]
    earlier = request.earlier.get(position)
    if not len(request.split.sample_rows):
        return {"state": "empty"}
    if panel.method == BY_HAND:
        result = await in_thread(scene, checked_by_hand, scene, panel)
        drawn = await in_thread(scene, picture, scene, result, request.window)
        return {"state": "done", "picture": drawn}
    question = question_for(scene, panel, earlier.extensions if earlier else 0, split=request.split)
    if refusal := too_large(question):
        return refusal
    key = question.key()
    answer = _answers.get(key)
    if answer is None and needs_a_worker(question):
        question = await begin(request, position, request.split, question, send)
        if catalogue.current().methods[panel.method]["exact"]:
            answer = await express.answer(question)
        if answer is None:
            draw = partial(_picture_of_best, request, question)
            job = await follow(request, key, tasks.condense, (question,), draw, send)
            if job.gave_way:
                return await after_giving_way(scene, job, draw)
            answer = job.result
    return await in_thread(scene, _finish, request, question, key, answer)


def too_large(question: tasks.Question) -> Update | None:
    limit = catalogue.current().methods[question.method]["size_limit"]
    return {"state": "too-large", "limit": limit} if len(question.y) > limit else None


def needs_a_worker(question: tasks.Question) -> bool:
    method = catalogue.current().methods[question.method]
    count, most = len(question.y), method["size_limit"] * _QUICK_SHARE
    is_large = count > most or count * question.X.size > _QUICK_FEATURES * most**2
    return bool(method["anytime"] or method["plugin"] or is_large)


async def begin(
    request: PanelRequest, position: int, split: Split, question: tasks.Question, send: Send
) -> tasks.Question:
    """Tell the panel that slow work begins, and add its last set to the question as a start."""
    send({"state": "working", "stage": "starting", "fraction": 0, "waiting": _STARTING})
    await asyncio.sleep(_SETTLE_SECONDS)
    earlier = request.earlier.get(position)
    if earlier and "start" in catalogue.current().methods[question.method]["heeds"]:
        with suppress(ValueError):  # None of its rows may be left.
            start = await in_thread(request.scene, in_sample, split, earlier.start)
            return replace(question, start=(start.kept, start.weights))
    return question


async def follow(
    request: PanelRequest,
    key: Hashable,
    task: Callable[..., Any],
    arguments: tuple[tasks.Question, *tuple[Any, ...]],
    draw: Draw,
    send: Send,
) -> Job:
    """Run a task on a question in a worker, and tell the panel how it gets on."""
    question = arguments[0]
    can_yield = catalogue.current().methods[question.method]["anytime"]
    # A plug-in is stopped at the time limit. Built-in methods end by themselves.
    timeout = request.scene.settings.time_limit if question.plugin else float("inf")
    job = Job(task, arguments, can_yield, timeout, request, _has_a_set)
    return await POOL.follow(key, job, _Updates(request.scene, draw, send).look)


async def after_giving_way(scene: Scene, job: Job, draw: Draw) -> Update:
    best = await in_thread(scene, draw, job.progress.best)
    return {"state": "done", "picture": best, "gaveWay": True}


def _has_a_set(progress: tasks.Progress | None) -> bool:
    return progress is not None and progress.best is not None


def _finish(
    request: PanelRequest, question: tasks.Question, key: str, answer: tasks.Answer | None
) -> Update:
    scene = request.scene
    split = request.split
    held = split.is_held_out
    tested = hash((split.X[held].tobytes(), split.codes[held].tobytes()))
    picture_key = (
        key,
        request.window,
        split.source,
        split.labels,
        hash(held.tobytes()),
        tested,
        split.withholds_error,
    )
    update = _pictures.get(picture_key)
    if update is None:
        answer = answer or _answers.get(key) or tasks.condense(None, question)
        drawn = picture(scene, answer.result, request.window)
        update = {"state": "done", "picture": drawn, "seconds": answer.seconds}
        if answer.result.cut_short:
            update["cutShort"] = True
        size = _BYTES_PER_ENTRY + _BYTES_PER_POINT * len(question.y) + question.X.nbytes
        _answers.put(key, answer, size)
        _pictures.put(picture_key, update, _BYTES_PER_ENTRY + len(str(drawn)))
    return update


def _picture_of_best(request: PanelRequest, question: tasks.Question, best: tasks.Kept) -> Update:
    return picture(request.scene, best.as_result(question), request.window)


@dataclass
class _Updates:
    """Tells a panel how its job gets on, with a picture whenever the best set changes in size."""

    scene: Scene
    draw: Draw
    send: Send
    shown_size: int | None = None
    shown_at: float = 0.0

    async def look(self, job: Job) -> None:
        if time.perf_counter() - self.shown_at < _SECONDS_BETWEEN_PICTURES:
            return
        progress: tasks.Progress | None = job.progress
        stage_before_reports = "starting" if job.started else "waiting its turn"
        update: Update = {
            "state": "working",
            "stage": progress.stage if progress else stage_before_reports,
            "fraction": progress.fraction if progress else 0,
        }
        if progress and progress.best:
            update["lowerBound"] = progress.best.lower_bound
            if len(progress.best.rows) != self.shown_size:
                self.shown_size = len(progress.best.rows)
                update["picture"] = await in_thread(self.scene, self.draw, progress.best)
        else:
            update["waiting"] = _AT_WORK if job.started else _QUEUED
        self.send(update)
        self.shown_at = time.perf_counter()
