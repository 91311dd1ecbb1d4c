"""What `wnn` says about an exercise's fixed points: that it is sound, and how to mark it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import wnn
from explorer.answers.pictures import pack
from explorer.scenes.exercise import Choice, Exercise
from explorer.scenes.scene import BY_HAND, NORM_ORDERS, Scene

# Distances within this share of each other are a tie, as in the library.
_TIE = 1e-9

Floats = NDArray[np.float64]


def posed(scene: Scene, exercise: Exercise) -> Scene:
    """The scene with this exercise on it, not yet answered, or a `ValueError` that says why not.

    The scene gets its one panel, and holds no point out. A solution must get no point wrong, and
    a method must have a step for every round.

    >>> scene = Scene.of(wnn.Points(np.array([[0.0], [4], [6]]), np.array(["a", "a", "b"])))
    >>> solution = Choice(kept=[0, 2], weights=[3, 1])
    >>> keep = Exercise(kind="keep", prompt="Keep two.", rule="wnn", at_most=2, solution=solution)
    >>> posed(scene, keep).panels[0].kept
    []
    >>> pick = Exercise(kind="next", prompt="Which is next?", method="rss", rounds=2)
    >>> [each["row"] for each in clues(posed(scene, pick))["rounds"]]
    [1, 2]
    """
    panel: dict[str, Any] = {"method": exercise.method}
    if exercise.kind == "keep":
        start = exercise.start or Choice()
        weights = start.weights or [1.0] * len(start.kept)
        panel = {"method": BY_HAND, "kept": start.kept, "weights": weights, "rule": exercise.rule}
    unanswered = exercise.model_copy(update={"picks": []})
    scene = scene.changed(exercise=unanswered, panels=[panel], held_out=0, claim="")
    if exercise.solution is None:
        clues(scene)  # This raises if the method has too few steps.
        return scene
    wrong = len(marked(scene, exercise.solution).wrong)
    if wrong:
        raise ValueError(f"The solution gets {wrong:,} of the points wrong.")
    return scene


def marked(scene: Scene, choice: Choice) -> wnn.Condensed:
    """A choice under the rule of the scene's exercise, which under NN and BC fixes the weights."""
    rule = scene.exercise and scene.exercise.rule
    if not rule:
        raise ValueError("This scene has no exercise on keeping points.")
    weights = {"nn": None, "bc": _radii(scene)[choice.kept], "wnn": choice.weights or None}[rule]
    return wnn.verify(*scene.sample, choice.kept, weights, rule, scene.settings.metric)


def clues(scene: Scene) -> dict[str, Any]:
    """What the board marks with, whatever the student has answered so far.

    `radii` has each point's distance to its nearest enemy, or 0 if it is set aside. `kept` has the
    method's rows in order, up to the last round. Each of `rounds` has the method's `row`, the
    `right` rows, which tie with it, the `open` rows, which are not yet covered (under `cnn`, are
    wrong), and per point its `gains`: how many open rows keeping it would cover. Under `mss`,
    `holders` has per point an open row whose ball holds it, or -1.
    """
    if scene.exercise is None:
        raise ValueError("This scene has no exercise.")
    radii = _radii(scene)
    found = {"radii": pack(radii)}
    return found if scene.exercise.kind == "keep" else found | _rounds(scene, scene.exercise, radii)


def _radii(scene: Scene) -> Floats:
    X, y = scene.sample
    metric = scene.settings.metric
    enemies = wnn.condense(X, y, "1nn", metric).nearest_enemy
    if enemies.max() < 0:
        raise ValueError("An exercise needs two classes, and here one hides the other.")
    return np.where(enemies < 0, 0.0, np.linalg.norm(X - X[enemies], NORM_ORDERS[metric], axis=1))


def _balls(scene: Scene, radii: Floats) -> NDArray[np.bool_]:
    """Per point, which points its ball holds: those that it alone gets right under BC."""
    holds = np.outer(radii > 0, radii > 0)
    for row in np.flatnonzero(radii):
        alone = wnn.verify(*scene.sample, [row], [radii[row]], "bc", scene.settings.metric)
        holds[row, alone.wrong] = False
    return holds


def _rounds(scene: Scene, exercise: Exercise, radii: Floats) -> dict[str, Any]:
    X, y = scene.sample
    metric = scene.settings.metric
    method = str(exercise.method)
    end = exercise.given + (exercise.rounds or 0)
    kept = wnn.condense(X, y, method, metric).indices[:end]
    if len(kept) < end:
        title = wnn.METHODS[method].title
        raise ValueError(f"{title} keeps only {len(kept)} points here, and the rounds need {end}.")
    if method == "cnn":
        rounds = [
            _cnn_round(scene, kept[:at], kept[at], radii) for at in range(exercise.given, end)
        ]
    else:
        holds = _balls(scene, radii)
        rounds = [
            _ball_round(method, holds, kept[:at], kept[at], radii)
            for at in range(exercise.given, end)
        ]
    return {"kept": kept.tolist(), "rounds": rounds}


def _cnn_round(scene: Scene, kept: NDArray[np.int64], row: int, radii: Floats) -> dict[str, Any]:
    X, y = scene.sample
    metric = scene.settings.metric
    wrong = wnn.verify(X, y, kept, None, "nn", metric).wrong if len(kept) else np.flatnonzero(radii)
    twins = np.flatnonzero(np.equal(X, X[row]).all(axis=1) & (radii > 0))
    return {"row": int(row), "right": pack(twins), "open": pack(wrong)}


def _ball_round(
    method: str, holds: NDArray[np.bool_], kept: NDArray[np.int64], row: int, radii: Floats
) -> dict[str, Any]:
    # The greedy covers the points in a kept point's ball. The others cover the balls that hold it.
    covers = holds.T if method in ("rss", "mss") else holds
    is_open = (radii > 0) & ~covers[kept].any(axis=0)
    would_cover = covers & is_open
    gains = would_cover.sum(axis=1)
    as_small = radii * (1 - _TIE) <= radii[row]
    ties = {"rss": as_small & is_open, "mss": as_small & (gains > 0)}
    found = {
        "row": int(row),
        "right": pack(np.flatnonzero(ties.get(method, gains >= gains[row]))),
        "open": pack(np.flatnonzero(is_open)),
        "gains": pack(gains),
    }
    if method == "mss":
        smallest = np.where(would_cover, radii, np.inf).argmin(axis=1)
        found["holders"] = pack(np.where(gains > 0, smallest, -1))
    return found
