import re

from playwright.sync_api import expect

import wnn


def test_two_points_give_the_circle_of_apollonius(visit):
    user = visit("two-points").settle()
    expect(user.title(0)).to_have_text("A circle with centre (1.70, 0.00) and radius 1.80")
    user.drag((0.5, 0), (0, 0))
    expect(user.title(0)).to_contain_text(
        re.compile(r"centre \(0.[78]\d, -?0.0\d\) and radius 1.[12]")
    )
    user.slide("Weight w₁", "ArrowLeft", 10)
    expect(user.title(0)).to_contain_text("a straight line")


def test_the_circle_follows_a_held_slider(visit):
    user = visit("two-points").settle()
    before, box = user.image(0, "ground"), user.page.get_by_label("Weight w₁").bounding_box()
    user.page.mouse.move(box["x"] + box["width"] * 0.47, box["y"] + box["height"] / 2)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + box["width"], box["y"], steps=5)
    expect(user.title(0)).to_contain_text("radius 0.56")
    assert user.settle().image(0, "ground") != before


def test_lessons_lead_to_each_other_are_named_and_can_be_presented(visit):
    user = visit("two-points").settle()
    user.page.get_by_role("link", name="Next").click()
    expect(user.page.get_by_test_id("stHeader")).to_contain_text("2. The Lemma")
    expect(user.page.get_by_text("On two rows, NN keeps")).to_be_visible()
    user.page.get_by_role("button", name="Present").click()
    expect(user.page.get_by_text("On two rows, NN keeps")).to_be_hidden()
    user.page.get_by_role("link", name="Previous").click()
    expect(user.page.get_by_role("heading", name="Two points")).to_be_visible()
    expect(user.page.get_by_test_id("stHeader")).to_be_hidden()
    user.page.keyboard.press("Escape")
    expect(user.page.get_by_test_id("stHeader")).to_contain_text("1. Two points")


def test_the_lemma_s_steps_are_legible_at_its_largest_size(visit):
    user = visit("lemma").settle()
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
    user.slide("Size γ", "End")
    expect(user.outcome(1)).to_contain_text("82 of 82")
    user.page.wait_for_function("written.some((text) => /^kept, .* away$/.test(text))")
    for walk in (0, 1):
        user.page.get_by_text("Step 1", exact=True).nth(walk).click()
        board = user.page.locator(".board").nth(walk).element_handle()
        user.page.wait_for_function("({board}) => board.view.scale > 20", arg=board)
    expect(user.page.get_by_test_id("stMain")).to_contain_text("far orange point")
    expect(user.page.get_by_test_id("stMain")).not_to_contain_text(re.compile(r"\breds?\b"))


def test_compression_steps_to_a_witness_and_rebuilds(visit):
    moons = wnn.datasets.load("moons", 70, noise=0.17, seed=1)
    code = wnn.theory.encode(wnn.condense(moons.X, moons.y))
    user = visit("compression").settle()
    user.slide("Step", "ArrowRight")
    expect(user.title(0)).to_contain_text(
        re.compile(f"Row {code.kept[3]} stops.* row {code.witnesses[3]}")
    )
    expect(user.page.get_by_text("gets 70 of 70 points right")).to_be_visible()
    user.page.get_by_text("Order-free").click()
    user.page.get_by_text("My points from Explore").click()
    expect(user.page.get_by_text("enemies alone, the classifier gets 200 of 200")).to_be_visible()


def test_label_noise_makes_the_bounds_say_nothing(visit):
    user = visit("generalisation")
    (clean,) = wnn.experiments.learning_curve("circle", [100_000])
    expect(user.page.get_by_text(f"keeps {clean['size']} points")).to_contain_text(
        "is below 1 from"
    )
    user.slide("Labels flipped", "ArrowRight", 5)
    expect(user.page.get_by_text("is above 1 at every size")).to_be_visible()
    expect(user.page.get_by_test_id("stPlotlyChart").last).to_contain_text("Bayes error")


def test_a_placed_query_descends_to_the_true_answer(visit):
    banana = wnn.datasets.load("banana", 900)
    model = wnn.condense(banana.X, banana.y).model
    user = visit("search").settle()
    user.click(*model.points[model.weights.argmax()])
    expect(
        user.page.get_by_text(f"The answer is point {model.weights.argmax()}, the true answer")
    ).to_be_visible()
    user.click(0.1, 1.5)
    expect(user.page.get_by_text(f"The answer is point {model.weights.argmax()},")).to_have_count(0)
    user.slide("Level", "Home")
    first_level = "Candidates: 1 · going on: 1 · distances so far: 1"
    expect(user.title(0)).to_have_text(first_level)
    user.click(*model.points[model.weights.argmax()])
    expect(user.page.get_by_text(f"The answer is point {model.weights.argmax()},")).to_be_visible()
    expect(user.title(0)).to_contain_text("Candidates: 1 ·")


def test_experiments_run_table_1_digits_and_the_user_s_points(user):
    user.click(-2, 2)
    user.page.get_by_text("The paper, live").click()
    user.page.get_by_text("6. Experiments").click()
    table = user.page.get_by_test_id("stTable")
    expect(table.get_by_role("row").last).to_contain_text("9 (paper: 11)")
    user.page.get_by_text("My points from Explore").click()
    expect(user.page.get_by_text(re.compile("201 points,.? 10 splits"))).to_be_visible()
    expect(table).to_contain_text("100.0% ± 0.0%")
    user.page.get_by_text("notMNIST", exact=True).click()
    user.press("Run ten splits")
    expect(user.page.get_by_text("not notMNIST")).to_be_visible()
    expect(user.page.get_by_test_id("stPlotlyChart")).to_have_count(2)
