"""The built-in exercises and the proposals to a lecturer, against `wnn` and brute force."""

from itertools import combinations, product

import numpy as np
import pytest

import wnn
from explorer.answers.clues import posed
from explorer.scenes.exercise import Choice, Exercise
from explorer.scenes.scene import Scene
from explorer.teaching.exercise_book import BOOK
from explorer.teaching.gallery import GALLERY
from explorer.views import pages, posing
from explorer.views.text import with_meanings
from explorer.workers import proposals

BY_TITLE = {entry.title: entry for entry in BOOK}
TO_KEEP = [title for title, entry in BY_TITLE.items() if entry.exercise.kind == "keep"]
TO_PICK = [title for title, entry in BY_TITLE.items() if entry.exercise.kind == "next"]
# A drag of this many pixels doubles a weight, as in weigh.js.
PIXELS_PER_DOUBLING = 70
PHONE_PLOT_PIXELS = 370


def distances(scene):
    X, _ = scene.sample
    return np.linalg.norm(X[:, None] - X, axis=2)


def radii(scene):
    _, y = scene.sample
    return np.where(y[:, None] != y, distances(scene), np.inf).min(axis=1)


def is_consistent(scene, rule, kept, weights=None):
    kept = list(kept)
    weights = {"nn": None, "bc": radii(scene)[kept], "wnn": weights}[rule]
    return bool(kept) and wnn.verify(*scene.sample, kept, weights, rule).consistent


def solves(scene, weight_of):
    task = scene.exercise
    is_few = len(weight_of) <= task.at_most
    return is_few and is_consistent(scene, task.rule, weight_of, list(weight_of.values()))


def at_the_start(scene):
    return dict(zip(scene.panels[0].kept, scene.panels[0].weights, strict=True))


def clicked(scene, weight_of, row):
    """A click drops a kept point, or keeps one with the weight of the nearest kept point."""
    if row in weight_of:
        return {other: weight for other, weight in weight_of.items() if other != row}
    nearest = min(weight_of, key=distances(scene)[row].__getitem__, default=None)
    return weight_of | {row: weight_of.get(nearest, 1.0)}


def test_the_book_has_both_kinds_every_rule_and_the_lemmas_sets():
    assert len(BY_TITLE) == len(BOOK) and TO_PICK
    assert {BY_TITLE[title].exercise.rule for title in TO_KEEP} == {"nn", "bc", "wnn"}
    for points in (wnn.datasets.parallel_rows(6), wnn.datasets.interleaved_columns(3)):
        assert any(np.array_equal(entry.scene.sample[0], points.X) for entry in BOOK)
    assert GALLERY["Can you beat the greedy?"]().exercise.rule == "wnn"


@pytest.mark.parametrize("title", BY_TITLE)
def test_an_exercise_travels_whole_and_suits_a_phone(title):
    entry = BY_TITLE[title]
    scene, (left, right, bottom, top) = entry.scene, entry.view
    assert Scene.from_link(scene.to_link()).to_file() == scene.to_file()
    assert 'class="term"' in with_meanings(entry.reminder)
    assert entry.taught_at in (pages.START, *pages.LESSONS)
    X, _ = scene.sample
    assert (X.min(axis=0) > (left, bottom)).all() and (X.max(axis=0) < (right, top)).all()
    closest = np.sort(distances(scene))[:, 1].min()
    assert closest * PHONE_PLOT_PIXELS / (right - left) > 19


@pytest.mark.parametrize("title", TO_KEEP)
def test_clicks_and_rough_drags_solve_it(title):
    scene = BY_TITLE[title].scene
    solution, weight_of = scene.exercise.solution, at_the_start(scene)
    assert not solves(scene, weight_of)
    for row in set(weight_of) ^ set(solution.kept):
        weight_of = clicked(scene, weight_of, row)
    if scene.exercise.rule != "wnn":
        assert solves(scene, weight_of)
        return
    assert not solves(scene, weight_of)
    # Every drag may miss by eight pixels, either way.
    for misses in product((-8, 0, 8), repeat=len(solution.kept)):
        weights = solution.weights * 2 ** (np.array(misses) / PIXELS_PER_DOUBLING)
        assert solves(scene, dict(zip(solution.kept, weights, strict=True)))


@pytest.mark.parametrize("title", TO_KEEP)
def test_only_the_opening_one_yields_to_a_single_click(title):
    scene = BY_TITLE[title].scene
    rows = range(len(scene.points.x))
    wins = [solves(scene, clicked(scene, at_the_start(scene), row)) for row in rows]
    assert any(wins) == (title == BOOK[0].title)


@pytest.mark.parametrize("title", TO_PICK)
def test_the_method_has_a_step_for_every_round(title):
    scene = BY_TITLE[title].scene
    task = scene.exercise
    assert len(wnn.condense(*scene.sample, task.method).indices) >= task.given + task.rounds
    assert not task.picks


@pytest.mark.parametrize(
    ("title", "method", "words"),
    [
        ("Close the circle", "nn-ip", "Without weights, it takes {} "),
        ("The Lemma's two rows", "bc-ip", "A ball cover needs all {} "),
        ("The Lemma's two columns", "nn-ip", "The nearest neighbor rule needs {} "),
        ("A smaller cover", "bc-greedy", "The greedy needs {} "),
        ("Three classes", "nn-ip", "Keep {} points"),
        ("Can you beat the greedy?", "wnn-greedy", "The greedy keeps {} "),
    ],
)
def test_a_prompts_number_is_the_librarys(title, method, words):
    scene = BY_TITLE[title].scene
    assert words.format(len(wnn.condense(*scene.sample, method).indices)) in scene.exercise.prompt


@pytest.mark.parametrize("rule", ["nn", "bc", "wnn"])
def test_a_proposal_is_the_minimum_and_makes_a_sound_exercise(rule):
    scene = BY_TITLE["Close the circle"].scene
    found = proposals.propose(*scene.sample, rule, "euclidean", lambda *_: None)
    size = len(found.kept)
    smaller = combinations(range(len(scene.points.x)), size - 1)
    assert found.is_proven and not any(is_consistent(scene, rule, kept) for kept in smaller)
    assert f"{size} points, by a proof" in posing.grounds_for(found, rule)
    solution = Choice(kept=found.kept, weights=found.weights)
    task = Exercise(kind="keep", prompt="Try.", rule=rule, at_most=size, solution=solution)
    assert posed(scene, task).exercise == task
    assert is_consistent(scene, rule, found.kept, found.weights)


def test_a_proposal_without_a_proof_says_so():
    found = proposals.Proposal([0, 1, 2], [], False, "rss", 9)
    said = posing.grounds_for(found, "nn")
    assert "3 points, by the search" in said and "no proof" in said and "keeps 9" in said


@pytest.mark.parametrize(
    ("x", "classes", "kind", "words"),
    [
        ([], [], "keep", "no points"),
        ([0, 1], [1, 1], "keep", "one class"),
        ([0, 0, 0], [0, 0, 1], "keep", "set aside"),
        (range(2002), [0, 1] * 1001, "keep", "up to 2,000 points, and this scene has 2,002"),
        (range(502), [0, 1] * 251, "next", "up to 500 points, and this scene has 502"),
    ],
)
def test_points_that_can_carry_no_exercise_get_the_reason(x, classes, kind, words):
    points = {"x": list(x), "y": list(x), "classes": classes}
    assert words in posing.obstacle_to(Scene(points=points, labels=["a", "b"]), kind)
