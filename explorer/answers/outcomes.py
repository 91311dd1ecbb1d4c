"""Answers a panel on all the features: from a saved scene, from the cache, or by its method."""

from collections.abc import Callable, Hashable
from functools import partial

import numpy as np

import wnn
from explorer.answers import panels, wide
from explorer.answers.panels import PanelRequest, Update, in_thread
from explorer.answers.pictures import picture_of_outcome
from explorer.answers.split import Split
from explorer.scenes.files import Reader
from explorer.scenes.saved import Outcome
from explorer.scenes.scene import BY_HAND, Panel, Scene
from explorer.workers import catalogue, measuring, tasks
from explorer.workers.cache import Cache
from explorer.workers.limits import MEGABYTE

# A cached outcome is taken to fill this many bytes for each point.
_BYTES_PER_POINT = 150

_outcomes: Cache[Outcome] = Cache(96 * MEGABYTE)


async def answer(
    reader: Reader | None, request: PanelRequest, position: int, send: Callable[[Update], None]
) -> Update:
    scene = request.scene
    panel = scene.panels[position]
    earlier = request.earlier.get(position)
    extensions = earlier.extensions if earlier else 0
    if not extensions and (saved := saved_outcome(scene, panel)):
        return await in_thread(scene, update_of, scene, saved)
    split = await in_thread(scene, wide.split_of, scene, reader)
    if not len(split.sample_rows):
        return {"state": "empty"}
    if panel.method == BY_HAND:
        return await in_thread(scene, lambda: update_of(scene, _chosen(scene, panel, split)))
    question = await in_thread(
        scene, partial(panels.question_for, scene, panel, extensions, split=split)
    )
    if refusal := panels.too_large(question):
        return refusal
    key = _key(scene, question)
    outcome = _outcomes.get(key)
    if outcome is None:
        tests = split.X[split.is_held_out]
        if panels.needs_a_worker(question):
            draw = partial(_picture_of_best, scene, split, question)
            question = await panels.begin(request, position, split, question, send)
            job = await panels.follow(
                request, key, measuring.condense, (question, tests), draw, send
            )
            if job.gave_way:
                return await panels.after_giving_way(scene, job, draw)
            measured = job.result
        else:
            measured = await in_thread(scene, measuring.condense, None, question, tests)
        outcome = await in_thread(scene, _in_scene, split, measured)
        _outcomes.put(key, outcome, _BYTES_PER_POINT * len(split.codes))
    return await in_thread(scene, update_of, scene, outcome)


def update_of(scene: Scene, outcome: Outcome) -> Update:
    update: Update = {"state": "done", "picture": picture_of_outcome(scene, outcome)}
    if outcome.seconds is not None:
        update["seconds"] = outcome.seconds
    if outcome.cut_short:
        update["cutShort"] = True
    return update


def saved_outcome(scene: Scene, panel: Panel) -> Outcome | None:
    """What the scene was saved with, if that answers what this panel asks now."""
    saved = scene.saved
    if saved is None or saved.held_out != scene.held_out:
        return None
    heeds = catalogue.current().methods.get(panel.method, {}).get("heeds", ())
    for name, value in scene.settings:
        if (name == "metric" or name in heeds) and value != getattr(saved.settings, name):
            return None
    return next((each.outcome for each in saved.results if each.panel == panel.as_asked()), None)


def shown_by(scene: Scene, panel: Panel, reader: Reader | None) -> Outcome | None:
    """The outcome of the set that the board has filled the panel in with, or else a known one."""

    def is_shown(outcome: Outcome) -> bool:
        return not panel.kept or (outcome.kept, outcome.weights) == (panel.kept, panel.weights)

    saved = saved_outcome(scene, panel)
    if saved and (is_shown(saved) or reader is None):
        return saved
    if reader is None and not panel.kept:
        return None
    split = wide.split_of(scene, reader)
    if panel.method in catalogue.current().methods:
        for extensions in reversed(range(panels.MOST_EXTENSIONS + 1)):
            question = panels.question_for(scene, panel, extensions, split=split)
            known = _outcomes.get(_key(scene, question))
            if known and is_shown(known):
                return known
    return _chosen(scene, panel, split) if panel.kept else None


def _key(scene: Scene, question: tasks.Question) -> Hashable:
    """Quicker than a digest of the points, which would have to read them all."""
    options = tuple(sorted(question.options.items()))
    return wide.split_key(scene), question.method, options, question.plugin


def _chosen(scene: Scene, panel: Panel, split: Split) -> Outcome:
    return _outcome_of(split, panels.checked_by_hand(scene, panel, split=split))


def _picture_of_best(
    scene: Scene, split: Split, question: tasks.Question, best: tasks.Kept
) -> Update:
    return picture_of_outcome(scene, _outcome_of(split, best.as_result(question)))


def _outcome_of(split: Split, result: wnn.Condensed) -> Outcome:
    tests = split.X[split.is_held_out]
    return _in_scene(split, measuring.Measured.of(result, split.sample[0], tests, None))


def _in_scene(split: Split, measured: measuring.Measured) -> Outcome:
    in_scene = np.append(split.sample_rows, -1)  # A row of -1 means none, and maps to -1.
    decided_by, enemies = np.full((2, len(split.codes)), -1)
    decided_by[split.sample_rows] = in_scene[measured.decided_by]
    decided_by[split.is_held_out] = in_scene[measured.tests_decided_by]
    enemies[split.sample_rows] = in_scene[measured.enemies]
    return Outcome(
        rule=measured.kept.rule,
        kept=in_scene[measured.kept.rows].tolist(),
        weights=measured.kept.weights.tolist(),
        classes=measured.classes.tolist(),
        decided_by=decided_by.tolist(),
        enemies=enemies.tolist(),
        wrong=in_scene[measured.wrong].tolist(),
        set_aside=in_scene[measured.set_aside].tolist(),
        lower_bound=measured.kept.lower_bound,
        seconds=measured.seconds,
        cut_short=measured.cut_short,
    )
