"""Exercises as they are stored, and the clues that mark them, against the methods as defined."""

import base64
import json

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import wnn
from explorer.answers.clues import clues, posed
from explorer.scenes.exercise import Choice, Exercise
from explorer.scenes.scene import Scene
from tests import FROZEN

LINE = Scene.of(wnn.Points(np.array([[0.0], [4], [6]]), np.array(list("aab"))))
KEEP = {"kind": "keep", "prompt": "p", "rule": "nn", "at_most": 2, "solution": {"kept": [1, 2]}}
NEXT = {"kind": "next", "prompt": "p", "method": "rss", "rounds": 2}


def whole_numbers(packed):
    return np.frombuffer(base64.b64decode(packed["i4"]), "<i4").tolist()


@pytest.mark.parametrize("kind", ["keep", "next"])
def test_a_frozen_answer_opens_whole(kind):
    text = (FROZEN / f"scene-3-{kind}.json").read_text()
    scene = Scene.from_file(text)
    assert scene == Scene.from_link((FROZEN / f"link-3-{kind}.txt").read_text().strip())
    opened, stored = scene.model_dump(mode="json"), json.loads(text)
    assert (opened["exercise"], opened["panels"]) == (stored["exercise"], stored["panels"])


def test_a_scene_without_an_exercise_does_not_mention_one():
    assert "exercise" not in LINE.to_file()


@pytest.mark.parametrize(
    ("exercise", "cause"),
    [
        (KEEP | {"prompt": " "}, "needs a prompt"),
        (KEEP | {"solution": None}, 'needs "solution"'),
        (KEEP | {"rounds": 1}, 'takes no "rounds"'),
        (KEEP | {"at_most": 1}, "keeps 2 points, not 1 to 1"),
        (KEEP | {"solution": {"kept": [1, 1]}}, "kept twice"),
        (KEEP | {"solution": {"kept": [1, 3]}}, "row that the points do not have"),
        (KEEP | {"solution": {"kept": [0, 2], "weights": [3, 1]}}, "gets 1 of the points wrong"),
        (NEXT | {"rounds": 3}, "keeps only 2 points"),
    ],
)
def test_an_unsound_exercise_is_refused_with_its_cause(exercise, cause):
    with pytest.raises(ValueError, match=cause):
        posed(LINE, Exercise.checked(exercise))


def test_too_many_points_and_one_class_are_refused():
    for labels, cause in ((np.arange(501) % 2, "up to 500 points"), (np.zeros(3), "two classes")):
        scene = Scene.of(wnn.Points(np.arange(len(labels))[:, None] * 1.0, labels))
        with pytest.raises(ValueError, match=cause):
            posed(scene, Exercise.checked(NEXT))


def test_a_ball_has_its_own_radius_whatever_the_solution_says():
    solution = Choice(kept=[1, 2], weights=[5, 1])
    with pytest.raises(ValueError, match="gets 1 of the points wrong"):
        posed(LINE, Exercise.checked(KEEP | {"rule": "bc", "solution": solution}))


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
@pytest.mark.parametrize("method", ["wnn-greedy", "rss", "mss"])
@pytest.mark.slow
def test_every_tie_is_right_on_a_scaled_grid_with_doubly_labelled_spots(method, metric):
    for seed in range(4):
        rng = np.random.default_rng(seed)
        grid = rng.integers(7, size=(40, 2))
        labels = (grid[:, 0] > 3) ^ (rng.random(40) < 0.1)
        scene = Scene.of(wnn.Points(grid * 0.1 + 0.3, labels), settings={"metric": metric})
        exercise = Exercise.checked(NEXT | {"method": method, "rounds": 3})
        found = clues(scene.changed(exercise=exercise, panels=[{"method": method}]))
        # Between whole numbers these distances are exact, so ties need no tolerance.
        exact = {"euclidean": "sqeuclidean", "manhattan": "cityblock"}.get(metric, metric)
        gaps = cdist(grid, grid, exact)
        rows = wnn.condense(grid, labels, "1nn").indices.tolist()
        radius = {p: min(gaps[p, q] for q in rows if labels[q] != labels[p]) for p in rows}
        owner = (lambda p, _: p) if method == "wnn-greedy" else (lambda _, q: q)
        covers = {p: {q for q in rows if gaps[p, q] < radius[owner(p, q)]} for p in rows}
        uncovered = set(rows)
        for each in found["rounds"]:
            gains = {p: len(covers[p] & uncovered) for p in rows}
            costs = {
                "wnn-greedy": {p: -gains[p] for p in rows},
                "rss": {p: radius[p] for p in uncovered},
                "mss": {p: radius[p] for p in rows if gains[p]},
            }[method]
            best = sorted(p for p in costs if costs[p] == min(costs.values()))
            assert (whole_numbers(each["right"]), each["row"]) == (best, best[0])
            assert whole_numbers(each["open"]) == sorted(uncovered)
            assert whole_numbers(each["gains"]) == [gains.get(p, 0) for p in range(40)]
            uncovered -= covers[each["row"]]
