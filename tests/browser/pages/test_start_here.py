"""Start here, walked to its end by doing what each step asks."""

from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect

import wnn
from explorer.views.first_steps import LETTERS, STEPS, Attempt, X, y
from tests.browser.driving import TOUCH_PHONE

DISTANCES = np.linalg.norm(X[:, None] - X, axis=2)


def is_consistent(kept):
    kept = np.array(kept)
    return (y[kept[DISTANCES[:, kept].argmin(axis=1)]] == y).all()


class Reader:
    def __init__(self, user, by_touch=False):
        self.user, self.page, self.by_touch = user, user.page, by_touch
        self.answer, self.learned = self.page.locator(".answer"), self.page.locator(".learned")
        self.touch = self.page.touchscreen.tap if by_touch else self.page.mouse.click

    def point_at(self, where):
        spot = X[LETTERS.index(where)] if isinstance(where, str) else where
        self.touch(*self.user.pixel(*spot))

    def press(self, name):
        button = self.page.get_by_role("button", name=name, exact=True)
        button.tap() if self.by_touch else button.click()

    def hears(self, words):
        expect(self.answer).to_contain_text(words)

    def arrives(self, number, caption):
        expect(self.page.get_by_role("heading", name=STEPS[number - 1].title)).to_be_visible()
        expect(self.page.locator(".title")).to_have_text([caption])
        self.user.settle()

    def begins(self, number, caption):
        self.arrives(number, caption)
        expect(self.learned).to_have_count(0)
        plot = self.page.locator(".plot").bounding_box()
        task = self.page.locator("p", has_text="Try this.").bounding_box()
        assert plot["y"] < 0.3 * self.page.viewport_size["height"]
        assert (
            task["y"] + task["height"] < self.page.locator(".st-key-start-way").bounding_box()["y"]
        )

    def finishes(self, words, way_on="Next"):
        expect(self.learned).to_contain_text(words)
        self.press(way_on)


def walk(reader):
    reader.begins(1, "15 points of two classes")
    reader.point_at((2.6, 5.6))
    reader.hears("nearest to C, so it is blue")
    expect(reader.learned).to_have_count(0)
    reader.point_at((5.2, 5.6))
    reader.hears("nearest to Q, so it is orange")
    reader.finishes("boundary")

    reader.begins(2, "Kept · 15 of 15 · consistent")
    reader.point_at("G")
    reader.hears("You keep 14 points")
    reader.point_at("H")
    reader.hears("G and H are wrong")
    reader.arrives(2, "Kept · 13 of 15 · 2 wrong")
    reader.finishes("one too many")

    reader.begins(3, "The ball of G")
    reader.point_at("A")
    reader.hears("The nearest enemy of A is P. The ball of A holds 5 points")
    reader.point_at("D")
    reader.finishes("6 points in the ball of D")

    reader.begins(4, "0 kept · 0 of 15 covered")
    for letter in "DPGJ":
        reader.press("Keep the next point")
        reader.hears(f"The greedy keeps {letter}.")
    reader.finishes("These 4 balls hold all 15 points")

    reader.begins(5, "Kept · 2 of 15 · 5 wrong")
    reader.hears("straight line")
    slider = reader.page.get_by_role("slider", name="Weight of A").bounding_box()
    reader.touch(slider["x"] + 0.7 * slider["width"], slider["y"] + slider["height"] / 2)
    reader.hears("circle")
    reader.finishes("2 points are enough")

    reader.begins(6, "Kept · 5 of 15 · consistent")
    reader.point_at("P")
    reader.hears("not consistent")
    reader.press("Find the fewest")
    reader.arrives(6, "Kept · 4 of 15 · consistent")
    reader.finishes("without weights", "Go to Explore")
    expect(reader.page.locator(".panel")).to_have_count(4)


@pytest.mark.parametrize("device", [{}, TOUCH_PHONE], ids=["mouse", "touch"])
def test_doing_what_each_step_asks_ends_in_explore(visit, device):
    walk(Reader(visit("start", **device), by_touch=bool(device)))


def test_work_done_by_keyboard_survives_going_back_until_it_is_reset(visit):
    reader = Reader(visit("start?step=2"))
    reader.arrives(2, "Kept · 15 of 15 · consistent")
    for key in ("n", "Enter"):
        reader.page.locator(".plot").press(key)
    reader.hears("You keep 14 points")
    reader.press("Next")
    reader.arrives(3, "The ball of G")
    reader.press("Back")
    reader.arrives(2, "Kept · 14 of 15 · consistent")
    reader.page.go_back()
    reader.arrives(3, "The ball of G")
    reader.page.go_back()
    reader.arrives(2, "Kept · 14 of 15 · consistent")
    reader.press("Reset")
    reader.arrives(2, "Kept · 15 of 15 · consistent")


def test_the_points_bear_out_what_the_steps_say():
    rows = range(len(y))
    for row in rows:  # No choice of points meets a tie, which the steps do not explain.
        own = y == y[row]
        assert not np.isclose(DISTANCES[row, own][:, None], DISTANCES[row, ~own]).any()
    assert all(map(is_consistent, combinations(rows, len(y) - 1)))
    assert not any(is_consistent(kept) for size in (1, 2, 3) for kept in combinations(rows, size))
    assert "The fewest is 4: all 455 ways" in STEPS[5].reply(Attempt(presses=1)).learned
    quick = wnn.condense(X, y, "rnn").indices
    assert not any(map(is_consistent, combinations(quick, len(quick) - 1)))
    for row in rows:
        inside = DISTANCES[row] < DISTANCES[row, y != y[row]].min()
        reply = STEPS[2].reply(Attempt(row=row))
        assert f"holds {inside.sum()} points" in reply.answer
        assert bool(reply.learned) == (LETTERS[row] == "D")


@pytest.mark.parametrize("weight", [0.2, 0.95, 1, 1.05, 2, 3])
def test_the_cross_marks_a_tie(weight):
    reply = STEPS[4].reply(Attempt(weights=[weight, 1]))
    heavy, light = np.linalg.norm(X[reply.panel.kept] - reply.caption.marks[-1]["at"][0], axis=1)
    assert heavy / weight == pytest.approx(light)
