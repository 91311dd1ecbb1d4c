"""`wnn.plot` and `wnn.explore`."""

import json
import re
import socket

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import wnn
from tests.browser.driving import Visitor
from tests.browser.sharing.test_serving import until
from wnn._pictures import look

BANANA = wnn.datasets.load("banana", 200)
DRAW = "async (figure) => { await Plotly.newPlot('plot', JSON.parse(figure)); }"
FILLED_AT = """(plot, spots) => {
    const { xaxis, yaxis } = plot._fullLayout;
    const fills = [...plot.querySelectorAll("path.js-fill")];
    return JSON.stringify(JSON.parse(spots).map(([x, y]) => {
        const at = new DOMPoint(xaxis.l2p(x), yaxis.l2p(y));
        return fills.flatMap((path, code) => (path.isPointInFill(at) ? [code] : []));
    }));
}"""
# An island in a hole in an island.
NESTED = wnn.verify(
    [[0, 0], [0.6, 0], [0.9, 0], [2, 2], [-2, -2]], [0, 1, 0, 0, 0], [0, 1, 2], [1, 0.7, 0.1]
)


@pytest.fixture(scope="module")
def reader(browser, tmp_path_factory):
    """A page with a plot. Plotly takes long to load, so other plots are drawn in its place."""
    page = tmp_path_factory.mktemp("plot") / "plot.html"
    wnn.plot(NESTED).write_html(page, div_id="plot")
    visitor = Visitor(browser, page.as_uri())
    expect(visitor.page.locator("path.js-fill")).to_have_count(2)
    yield visitor
    visitor.leave()


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
def test_filled_regions_agree_with_predict(metric, reader):
    spots = np.random.default_rng(0).uniform(-2, 2, (3000, 2))
    results = [
        wnn.condense(BANANA.X, BANANA.y > 0, m, metric) for m in ("rss", "wnn-greedy", "bc-greedy")
    ]
    for result in [*results, NESTED][: 4 if metric == "euclidean" else 3]:
        reader.page.evaluate(DRAW, wnn.plot(result).to_json())
        expect(reader.page.locator("path.js-fill")).to_have_count(2)
        # As text, since Playwright is slow to pass thousands of values.
        plot = reader.page.locator(".js-plotly-plot")
        filled = json.loads(plot.evaluate(FILLED_AT, json.dumps(spots.tolist())))
        expected = [[int(label)] for label in result.predict(spots)]
        if result.rule == "bc":
            model, order = result.model, {"euclidean": 2, "manhattan": 1}.get(metric, np.inf)
            inside = np.linalg.norm(spots[:, None] - model.points, order, axis=2) < model.weights
            expected = [sorted(set(model.labels[row].astype(int).tolist())) for row in inside]
        assert np.mean([a == b for a, b in zip(filled, expected, strict=True)]) > 0.997


def test_plots_have_the_app_s_colours(user):
    colours = "[...Array(30).keys()].map((code) => m.colourOf(m.LIGHT, code))"
    script = f"import('/_explorer/static/look.js').then((m) => {colours})"
    for code, drawn in enumerate(user.page.evaluate(script)):
        channels = list(map(int, re.findall(r"\d+", look.colour(code))[:3]))
        np.testing.assert_allclose(channels, list(bytes.fromhex(drawn[1:])), atol=1)


def test_explore_opens_a_frame_and_stops(visit):
    def is_listening():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", int(app.url.rpartition(":")[2]))) == 0

    frame = pd.DataFrame(BANANA.X[:50], columns=["class", "b"]).assign(kind=BANANA.y[:50])
    app = wnn.explore(frame, "kind", headless=True)
    try:
        assert app.url in repr(app)
        assert "remote notebook" in repr(app)
        until(is_listening)
        user = visit(at=app)
        user.expect_points(50)
        assert user.read("board.scene.points.x") == BANANA.X[:50, 0].tolist()
        expect(user.page.locator(".notes")).to_contain_text("class across, b up")
    finally:
        app.stop()
    assert not is_listening()
