"""Generalisation, Search and Experiments."""

import re

import pytest
from playwright.sync_api import expect

import wnn
from explorer.views import search
from tests.browser.driving import PHONE, Server
from tests.browser.pages.accessibility import expect_accessible

FAULTY_PLUGINS = """
import os, time
import wnn

@wnn.method("works")
def works(X, y):
    return range(len(y))

@wnn.method("raises")
def raises(X, y):
    raise RuntimeError("<b>no</b>")

@wnn.method("dies")
def dies(X, y):
    os._exit(1)

@wnn.method("hangs")
def hangs(X, y):
    time.sleep(600)
"""


def choose(user, option):
    user.page.get_by_role("radio", name=option).click()


def main(user):
    return user.page.get_by_test_id("stMain")


def plotted(chart):
    """Each named series of a chart, with its y values."""
    return chart.locator(".js-plotly-plot").evaluate(
        "plot => Object.fromEntries(plot.data.filter(s => s.name).map(s => [s.name, s.y]))"
    )


def expect_plot_first(user):
    assert user.panel(0).locator(".plot").bounding_box()["y"] < 0.3 * PHONE["height"]


def test_generalisation_opens_on_data_and_then_gives_one_true_bound(visit):
    user = visit("generalisation", viewport=PHONE).settle()
    expect_plot_first(user)
    for size in (30, 100):
        points = wnn.datasets.load("circle", 1000 + size)
        result = wnn.condense(points.X[1000:], points.y[1000:])
        wrong = (result.predict(points.X[:1000]) != points.y[:1000]).sum()
        expect(user.title(0)).to_have_text(f"{wrong} of 1,000 new points are wrong")
        user.slide("Points in the sample", "ArrowRight")
    choose(user, "2. A guarantee")
    (last,) = wnn.experiments.learning_curve("circle", [100_000])
    expect(main(user)).to_contain_text(f"the greedy keeps {last['size']},")
    lines = plotted(user.page.locator(".st-key-bound"))
    assert list(lines) == ["Measured error", "Error bound"]
    assert lines["Error bound"][-1] == wnn.theory.error_bound(100_000, last["size"])
    printed = user.page.get_by_text("Any weights, as printed")
    expect(printed).to_be_hidden()
    user.page.get_by_text("Erratum").click()
    expect(printed).to_be_visible()
    choose(user, "3. Noise")
    expect(main(user)).to_contain_text("the bound is above 100% and says nothing")
    expect(user.page.locator("[class*=st-key-bayes]")).to_contain_text("Bayes error")


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
@pytest.mark.parametrize("sample_size", [150, 900])
def test_the_drawn_tree_has_every_kept_point_as_one_leaf(sample_size, metric):
    kept = search._kept(sample_size, metric)
    leaves = [node.row for below in kept.tree.values() for node in below if node not in kept.tree]
    assert sorted(leaves) == list(range(len(kept.weights)))


def test_search_opens_at_the_top_and_its_tree_keeps_step_with_the_plane(visit):
    banana = wnn.datasets.load("banana", 150)
    model = wnn.condense(banana.X, banana.y).model
    net, count = wnn.NavigatingNet(model.points, model.weights), len(model.weights)
    user = visit("search", viewport=PHONE).settle()
    expect_plot_first(user)
    tree = user.page.locator(".st-key-tree")
    for number, level in enumerate(net.trace([-1, -0.5]), 1):
        expect(user.title(0)).to_have_text(f"Distances measured: {level.distances} of {count}")
        user.page.wait_for_function(
            """level => document.querySelector(".st-key-tree .js-plotly-plot")?.data
                ?.some(series => ["open", "closed"].includes(series.name)
                    && series.y.includes(level))""",
            arg=number,
        )
        nodes = plotted(tree)
        assert nodes["open"].count(number) == len(level.survivors)
        assert (nodes["open"] + nodes["closed"]).count(number) == len(level.candidates)
        user.slide("Level", "ArrowRight")
    expect(tree).to_contain_text("best so far")
    expect(main(user)).to_contain_text("The best so far is the winner")
    expect(main(user)).not_to_contain_text(re.compile(r"\b(point|row) \d"))
    user.panel(0).scroll_into_view_if_needed()
    user.click(1.3, 0.1)
    distances = net.trace([1.3, 0.1])[-1].distances
    expect(user.title(0)).to_have_text(f"Distances measured: {distances} of {count}")


def test_experiments_say_what_each_proof_is_of_and_name_real_controls(user):
    user.click(-2, 2)
    user.page.set_viewport_size(PHONE)
    user.page.goto(user.page.url.partition("?")[0].rstrip("/") + "/experiments")
    expect_plot_first(user.settle())
    table, hint = user.page.get_by_test_id("stTable"), user.page.locator("[class*=st-key-hint]")
    expect(table.get_by_role("row").filter(has_text="RSS")).to_contain_text("8 (paper: 9)")
    expect(table).to_contain_text("the minimum without weights")
    expect(table).to_contain_text("the minimum with ball weights")
    expect(table).to_contain_text("any weights, no proof")
    expect(main(user)).to_contain_text("fixed at the distance to the nearest enemy")
    expect_accessible(user)
    user.page.set_viewport_size(PHONE)
    controls = hint.locator("strong").all_inner_texts()[1:]
    assert controls
    for control in controls:
        expect(user.page.get_by_role("radio", name=control)).to_be_visible()
    choose(user, "Digits")
    expect(hint).to_contain_text("Press Run ten splits")
    expect(main(user)).to_contain_text("109 of 1,797")
    user.press("Run ten splits")
    expect(main(user)).to_contain_text(re.compile("points on all 64 features"))
    expect(main(user)).not_to_contain_text("nstall")
    expect(table).to_contain_text("WNN greedy")


def test_a_faulty_plugin_costs_only_its_own_row(visit, tmp_path):
    plugin = tmp_path / "faulty.py"
    plugin.write_text(FAULTY_PLUGINS)
    with Server("--plugin", plugin) as server:
        user = visit("experiments", at=server)
        table, warnings = user.page.get_by_test_id("stTable"), user.page.get_by_role("alert")

        def expect_warning(name, fault):
            warning = warnings.filter(has_text=re.compile(f"plug.*in {name}.* is left out"))
            # Users' text has an invisible joiner after each sign.
            expect(warning).to_contain_text(re.compile("\u2060?".join(map(re.escape, fault))))
            expect(table).to_contain_text("WNN greedy")

        expect_warning("raises", "<b>no</b>")
        expect(table).to_contain_text("works")
        expect_warning("dies", "ended without an answer")
        # The plug-in that hangs is running now, under the usual limit.
        user.unfold("More samples, and their spread")
        user.type_number("Seconds allowed", 2)
        expect_warning("hangs", "No answer within 2 s")
        choose(user, "Digits")
        expect(main(user)).to_contain_text("Press Run ten splits")
        expect(user.page.get_by_role("spinbutton", name="Seconds allowed")).to_have_value("2")
        plugin.write_text("syntax error")
        choose(user, "Small sets")
        expect_warning("faulty", "SyntaxError")
        expect(table).not_to_contain_text("works")
