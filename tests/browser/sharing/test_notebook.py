"""`wnn.plot` and `wnn.explore`."""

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
FILLED_AT = """(plot, spots) => {
    const { xaxis, yaxis } = plot._fullLayout;
    const fills = [...plot.querySelectorAll("path.js-fill")];
    return spots.map(([x, y]) => {
        const at = new DOMPoint(xaxis.l2p(x), yaxis.l2p(y));
        return fills.flatMap((path, code) => (path.isPointInFill(at) ? [code] : []));
    });
}"""
# An island in a hole in an island.
NESTED = wnn.verify(
    [[0, 0], [0.6, 0], [0.9, 0], [2, 2], [-2, -2]], [0, 1, 0, 0, 0], [0, 1, 2], [1, 0.7, 0.1]
)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
def test_filled_regions_agree_with_predict(metric, browser, tmp_path):
    reader, spots = (
        Visitor(browser, "about:blank"),
        np.random.default_rng(0).uniform(-2, 2, (3000, 2)),
    )
    results = [
        wnn.condense(BANANA.X, BANANA.y > 0, m, metric) for m in ("rss", "wnn-greedy", "bc-greedy")
    ]
    for result in [*results, NESTED][: 4 if metric == "euclidean" else 3]:
        wnn.plot(result).write_html(tmp_path / "plot.html", include_plotlyjs="directory")
        reader.page.goto((tmp_path / "plot.html").as_uri())
        expect(reader.page.locator("path.js-fill")).to_have_count(2)
        filled = reader.page.locator(".js-plotly-plot").evaluate(FILLED_AT, spots.tolist())
        expected = [[int(label)] for label in result.predict(spots)]
        if result.rule == "bc":
            model, order = result.model, {"euclidean": 2, "manhattan": 1}.get(metric, np.inf)
            inside = np.linalg.norm(spots[:, None] - model.points, order, axis=2) < model.weights
            expected = [sorted(set(model.labels[row].astype(int).tolist())) for row in inside]
        assert np.mean([a == b for a, b in zip(filled, expected, strict=True)]) > 0.997
    reader.leave()


def test_a_plot_takes_estimators_keeps_text_as_text_and_says_what_it_cannot_draw():
    y = np.where(BANANA.y > 0, "<b>x</b>", "%{y}")
    fitted = wnn.CondensedNeighborsClassifier().fit(BANANA.X, y)
    figure = wnn.plot(fitted, wnn.verify(BANANA.X, y, [0, 1, 2]), titles=["<i>", "b"])
    assert [trace.name for trace in figure.data if trace.showlegend] == [
        "%{y}",
        "&lt;b&gt;x&lt;/b&gt;",
        "wrong",
    ]
    assert figure.layout.annotations[0].text == "&lt;i&gt;"
    assert (figure.layout.xaxis2.matches, figure.layout.yaxis.scaleanchor) == ("x", "x")
    with pytest.raises(ValueError, match=r"two features, not 3.*PCA"):
        wnn.plot(wnn.condense(np.eye(3), [0, 1, 1]))


def test_plots_have_the_app_s_colours(user):
    colours = "[...Array(30).keys()].map((code) => m.colourOf(m.LIGHT, code))"
    script = f"import('/_explorer/static/look.js').then((m) => {colours})"
    for code, drawn in enumerate(user.page.evaluate(script)):
        channels = list(map(int, re.findall(r"\d+", look.colour(code))[:3]))
        np.testing.assert_allclose(channels, list(bytes.fromhex(drawn[1:])), atol=1)


def test_a_result_shows_itself_as_a_table():
    shown = wnn.condense(BANANA.X, BANANA.y, "nn-ip")._repr_html_()
    assert all(f"<td>{fact}</td>" in shown for fact in ("27 of 200", "consistent", "proven"))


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
