"""One panel's method on all the features, for the table: its size, and its held-out error.

All of it is background work for the workers, so that no panel waits for it.
"""

import asyncio
import json
import logging
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, TypeVar

import wnn
from explorer.answers import panels, wide
from explorer.answers.comparison import SECONDS_EACH
from explorer.answers.split import Split
from explorer.scenes.scene import RESERVED_SHARE, Scene
from explorer.workers import catalogue, tasks
from explorer.workers.job import Job
from explorer.workers.pool import POOL

T = TypeVar("T")
Figures = dict[str, Any]

# The share that is held out when the scene has no other points to test on. A learned plane has
# reserved as much.
_HELD_OUT_SHARE = RESERVED_SHARE

# Reading a file or predicting may take a while, and must not hold up the panels' threads.
_thread = ThreadPoolExecutor(1, "all-features")


async def stream(scene: Scene, content: bytes | None) -> AsyncIterator[bytes]:
    """Lines of JSON, each with more figures for the scene's first panel. Closing it cancels them.

    `chosen` is the set that is kept, as a panel by hand would hold it, and `unproven` says that an
    exact method ran out of time. `error` is the held-out error. If the scene holds nothing out,
    that comes from a second run that does, and so does the picture's own, `shownError`. A last
    line may have a `message` on why figures are `missing`.
    """
    try:
        async for figures in _figures(scene, content):
            yield _line(figures)
    except wide.UnavailableError as error:
        yield _line({"missing": error.briefly, "message": str(error)})
    except ValueError as error:
        yield _line({"missing": "failed", "message": str(error)})
    except Exception as error:
        logging.getLogger(__name__).exception("All features failed")
        yield _line({"missing": "failed", "message": f"Internal error: {type(error).__name__}."})


def model_json(scene: Scene, content: bytes | None) -> str:
    """The model of the first panel, which the board fills in with the set that is `chosen`."""
    points = wide.points_of(scene, content)
    preparation = wide.prepared_for(scene, points).preparation
    assert preparation is not None
    split = wide.split_of(scene, points)
    result = panels.checked_by_hand(scene, scene.panels[0], named=True, split=split)
    model = replace(result.model, feature_names=tuple(preparation.feature_names))
    return model.prepared_by(preparation).to_json()


def with_test_points(scene: Scene) -> Scene:
    return scene if Split.of(scene).test_points else scene.changed(held_out=_HELD_OUT_SHARE)


async def _in_thread(work: Callable[..., T], *arguments: Any) -> T:
    return await asyncio.get_running_loop().run_in_executor(_thread, work, *arguments)


def _line(figures: Figures) -> bytes:
    return json.dumps(figures).encode() + b"\n"


async def _figures(scene: Scene, content: bytes | None) -> AsyncIterator[Figures]:
    points = await _in_thread(wide.points_of, scene, content)
    whole = await _in_thread(wide.split_of, scene, points)
    question = await _in_thread(_checked_question, scene, whole)
    result = (await _answer(scene, question, question)).result
    yield {"chosen": _chosen(whole, result), "unproven": _is_unproven(question, result)}
    if scene.held_out:
        yield {"error": await _in_thread(whole.error_of, result)}
        return
    tested = await _in_thread(with_test_points, scene)
    yield {"error": await _error(tested, await _in_thread(wide.split_of, tested, points))}
    yield {"shownError": await _error(tested, await _in_thread(Split.of, tested))}


async def _error(scene: Scene, split: Split) -> float | None:
    answer = await _answer(scene, *await _in_thread(_questions, scene, split))
    return await _in_thread(split.error_of, answer.result)


def _questions(scene: Scene, split: Split) -> tuple[tasks.Question, tasks.Question]:
    """What the first panel asks, and the same with less time."""
    seconds = min(SECONDS_EACH, scene.settings.time_limit)
    settings = scene.settings.model_copy(update={"time_limit": seconds})
    hurried = scene.model_copy(update={"settings": settings})
    full, brief = (
        panels.question_for(each, scene.panels[0], split=split) for each in (scene, hurried)
    )
    return full, brief


def _remember(full: tasks.Question, brief: tasks.Question, answer: tasks.Answer) -> None:
    """An answer to `brief` also answers `full`, unless it was cut short."""
    # The search begins to hurry well before its time is up, and does not say so.
    took_long = not answer.result.optimal and answer.seconds > SECONDS_EACH / 2
    hurried = took_long or answer.result.cut_short
    panels.remember(brief if hurried else full, answer)


def _checked_question(scene: Scene, split: Split) -> tasks.Question:
    question = panels.question_for(scene, scene.panels[0], split=split)
    method = catalogue.current().methods[question.method]
    if len(question.y) > method["size_limit"]:
        sentence = f"{method['title']} is for up to {method['size_limit']:,} points."
        raise wide.UnavailableError("too large", sentence)
    return question


def _chosen(split: Split, result: wnn.Condensed) -> dict[str, Any]:
    return {
        "kept": split.sample_rows[result.indices].tolist(),
        "weights": result.weights.tolist(),
        "classes": result.labels.tolist(),
        "rule": result.rule,
    }


def _is_unproven(question: tasks.Question, result: wnn.Condensed) -> bool:
    return bool(catalogue.current().methods[question.method]["exact"] and not result.optimal)


async def _answer(scene: Scene, full: tasks.Question, brief: tasks.Question) -> tasks.Answer:
    """The answer to either question if it is known, or else a new answer to the `brief` one."""
    answer = await _in_thread(lambda: panels.known_answer(full) or panels.known_answer(brief))
    key = ("all features", await _in_thread(brief.key))
    timeout = panels.timeout_for(scene, brief)
    while answer is None:  # A job that gave way is asked for again.
        job = Job(tasks.condense, (brief,), can_yield=True, timeout=timeout, in_background=True)
        answer = (await POOL.follow(key, job)).result
        if answer:
            await _in_thread(_remember, full, brief, answer)
    return answer
