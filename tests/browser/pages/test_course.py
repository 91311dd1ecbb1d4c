"""Lessons 1 to 3."""

import re

import pytest
from playwright.sync_api import expect

import wnn
from tests.browser.driving import PHONE


def words(user):
    return user.page.get_by_test_id("stMain")


def expect_step(user, step):
    expect(user.page.get_by_test_id("stSliderThumbValue").first).to_contain_text(f"{step} of")


def next_step(user, saying):
    user.press("Next step")
    expect(words(user)).to_contain_text(saying)


def labelled_spots(user, names):
    """Where the pictures label `names`, once those are all the points that the words name."""
    user.page.wait_for_function(
        """(names) => {
            const tinted = document.querySelectorAll(".stMarkdownColoredBackground");
            const found = new Set(Array.from(tinted, (name) => name.textContent));
            return String([...found].sort()) === names;
        }""",
        arg=",".join(sorted(names)),
    )
    return user.page.wait_for_function(
        """([{ board }, names]) => {
            const marks = board.panels[0]?.caption.marks ?? [];
            const labels = marks.filter(({ kind }) => kind === "text");
            const spots = Object.fromEntries(labels.map(({ text, at }) => [text, at]));
            const shows = ([x, y]) => board.view.shows(board.view.left(x), board.view.top(y), 0);
            return names.every((name) => name in spots && shows(spots[name])) && spots;
        }""",
        arg=[user.page.locator(".board").last.element_handle(), names],
    ).json_value()


def test_two_points_open_on_a_line_and_name_the_circle_once_it_shows(visit):
    user = visit("two-points").settle()
    expect(user.title(0)).to_contain_text("A straight line")
    expect(words(user)).to_contain_text("Q counts as orange")
    expect(words(user)).not_to_contain_text("Apollonius")
    labelled_spots(user, ["A", "B", "Q"])
    user.slide("Weight of A", "ArrowRight", 10)
    expect(user.title(0)).to_have_text("A circle with radius 1.80")
    expect(user.panel(0)).to_contain_text("centre is at (1.70, 0.00)")
    expect(words(user)).to_contain_text("1.98 ÷ weight 1.50 = 1.32")
    expect(words(user)).to_contain_text("Q counts as blue")
    expect(words(user)).to_contain_text("Apollonius")
    user.drag((0.5, 0), (0, 0))
    expect(user.panel(0)).to_contain_text(
        re.compile(r"radius 1.[12].*centre is at \(0.[78]\d, -?0.0\d\)")
    )


def test_the_circle_follows_a_held_slider(visit):
    user = visit("two-points").settle()
    before, box = user.image(0, "ground"), user.page.get_by_label("Weight of A").bounding_box()
    user.page.mouse.move(box["x"] + box["width"] * 0.3, box["y"] + box["height"] / 2)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + box["width"], box["y"], steps=5)
    expect(user.title(0)).to_contain_text("radius 0.56")
    assert user.settle().image(0, "ground") != before


def test_lessons_lead_to_each_other_and_can_be_presented(visit):
    user = visit("two-points").settle()
    user.page.get_by_role("link", name="Next").click()
    definition = user.page.get_by_text("Here are two rules")
    expect(definition).to_be_visible()
    user.page.get_by_role("button", name="Present").click()
    expect(definition).to_be_hidden()
    expect(user.page.get_by_text("The claim:")).to_be_visible()
    user.page.get_by_role("link", name="Previous").click()
    expect(user.page.get_by_role("heading", name="Two points")).to_be_visible()
    expect(user.page.get_by_test_id("stHeader")).to_be_hidden()
    user.page.keyboard.press("Escape")
    expect(user.page.get_by_text("belong to different")).to_be_visible()


def test_the_lemma_opens_on_its_claim_and_says_what_each_proof_is_of(visit):
    user = visit("lemma").settle()
    expect(words(user)).to_contain_text("A ball cover gives each kept point a ball: a disc")
    expect(words(user)).to_contain_text("needs all 14. On two columns, a ball cover needs 2, and")
    expect(words(user)).to_contain_text("nearest neighbor needs 13")
    expect(user.page.locator(".panel .outcome")).to_have_text(
        [f" · {tally} · consistent" for tally in ("2 of 14", "14 of 14", "13 of 15", "2 of 15")]
    )
    expect(user.page.locator(".panel .detail")).to_contain_text(
        2 * ["minimum without weights", "minimum for a ball cover"]
    )
    assert not re.search(r"γ|\b(2?t|n|NN|BC|WNN|paper)\b", words(user).inner_text())
    user.slide("Size", "ArrowRight")
    expect(user.outcome(2)).to_contain_text("17 of 19")
    expect(words(user)).to_contain_text("nearest neighbor needs 17")


def test_the_lemma_s_proof_labels_its_points_at_the_largest_size_and_folds_the_erratum(visit):
    user = visit("lemma").settle()
    user.slide("Size", "End")
    expect(user.outcome(1)).to_contain_text("82 of 82")
    user.page.evaluate(
        """() => {
            const { fillText } = CanvasRenderingContext2D.prototype;
            window.written = [];
            CanvasRenderingContext2D.prototype.fillText = function (...all) {
                written.push(all[0]);
                fillText.apply(this, all);
            };
        }"""
    )
    for saying, names in (
        ("needs only two points", ["A", "B", "C"]),
        ("every ball is small", ["A", "B"]),
        ("has to keep every point", ["A", "L", "R"]),
        ("holds all the orange points", ["F"]),
        ("holds all the blue points", ["G"]),
    ):
        next_step(user, saying)
        labelled_spots(user, names)
        assert user.read("board.view.scale") > 20
    user.page.wait_for_function("written.some((text) => /^kept, .* away$/.test(text))")
    expect(user.outcome(0)).to_have_text(" · 2 of 83 · consistent")
    erratum = user.page.get_by_text("as the paper prints it")
    expect(erratum).to_be_hidden()
    user.unfold("a slip in the paper")
    erratum.click()
    expect(words(user)).to_contain_text("takes in 41 of the 42 orange points")
    expect(user.outcome(0)).to_have_text(" · 2 of 83 · 41 wrong")
    next_step(user, "forces two more")
    assert labelled_spots(user, ["P", "U", "V"]) == {"P": [1, 41], "U": [0, 42], "V": [0, 40]}
    next_step(user, "all 81 points of the columns")
    next_step(user, "two points are enough for both sets")
    next_step(user, "can still miss the best answer")
    expect(user.page.locator(".panel .outcome")).to_have_text(
        [f" · {tally} · consistent" for tally in ("2 of 82", "82 of 82", "2 of 83", "2 of 83")]
    )
    next_step(user, "The gap grows")
    expect(user.page.get_by_test_id("stPlotlyChart")).to_have_count(2)


def test_compression_opens_at_its_first_step_labels_the_witness_and_rebuilds(visit):
    moons = wnn.datasets.load("moons", 70, noise=0.17, seed=1)
    code = wnn.theory.encode(wnn.condense(moons.X, moons.y))
    user = visit("compression").settle()
    expect_step(user, 1)
    expect(words(user)).not_to_contain_text("witness")
    next_step(user, "the heaviest point, A")
    next_step(user, "B is as heavy as A")
    next_step(user, "as the witness of C")
    spots = labelled_spots(user, ["A", "B", "C", "W1"])
    assert spots["C"] == pytest.approx(moons.X[code.kept[2]])
    assert spots["W1"] == pytest.approx(moons.X[code.witnesses[2]])
    expect(words(user)).not_to_contain_text(re.compile(r"\b[Rr]ow \d"))
    user.slide("Step", "End")
    expect(words(user)).to_contain_text("gets 70 of 70 points right")
    expect(user.page.get_by_text("The paper asks")).to_be_hidden()
    user.page.get_by_text("My points from Explore").click()
    expect(words(user)).to_contain_text("We start from 200 points")
    user.slide("Step", "ArrowRight", 14)
    expect_step(user, 15)
    user.slide("Step", "End")
    expect(words(user)).to_contain_text("points alone, the rule gets 200 of 200")
    user.page.get_by_text("In any order", exact=True).last.click()
    expect(words(user)).to_contain_text("enemies alone, the rule gets 200 of 200")
    labelled_spots(user, ["A", "N"])


def test_on_a_phone_each_lesson_begins_with_its_plot(visit):
    user = visit("two-points", viewport=PHONE, has_touch=True)
    for title in ("A straight line", "on two rows", "without the numbers"):
        expect(user.title(0)).to_contain_text(title)
        assert user.panel(0).locator(".plot").bounding_box()["y"] < 0.3 * PHONE["height"]
        user.page.get_by_role("link", name="Next").tap()
