"""The record of points, labels and held-out rows."""

import numpy as np

import wnn
from explorer.answers.panels import question_for
from explorer.answers.split import Split
from explorer.scenes import examples
from explorer.scenes.scene import Panel, Source
from explorer.workers import tasks

SCENE = examples.scene_of(Source(dataset="moons", size=40))


def test_a_question_is_about_the_split_and_not_the_scene_s_own_points():
    X = np.outer([0, 1, 10, 11, 2, 3], np.ones(5))
    held = np.arange(6) >= 4
    split = Split(X, np.array([0, 0, 1, 1, 0, 1]), ("low", "high"), held)
    question = question_for(SCENE, Panel(method="1nn"), split=split)
    assert question.X.tolist() == X[:4].tolist()
    assert split.test_points.y.tolist() == ["low", "high"]
    assert split.error_of(tasks.condense(None, question).result) == 0.5


def test_an_example_is_tested_on_new_points_unless_it_holds_some_out():
    new = wnn.datasets.held_out("moons", 40)
    assert Split.of(SCENE).test_points.X.tolist() == new.X.tolist()
    assert len(Split.of(SCENE.changed(held_out=0.5)).test_points.y) == 20
    assert Split.of(SCENE.changed(source=None)).test_points is None
