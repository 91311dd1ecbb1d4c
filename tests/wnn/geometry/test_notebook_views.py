"""What a notebook shows of a result."""

import numpy as np
import pytest

import wnn

BANANA = wnn.datasets.load("banana", 200)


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


def test_a_result_shows_itself_as_a_table():
    shown = wnn.condense(BANANA.X, BANANA.y, "nn-ip")._repr_html_()
    assert all(f"<td>{fact}</td>" in shown for fact in ("27 of 200", "consistent", "proven"))
