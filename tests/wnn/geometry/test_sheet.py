"""The sheet of kept pictures."""

import io
import re

import numpy as np
import pytest
from PIL import Image
from scipy.spatial.distance import cdist

import wnn
from wnn._pictures.kept_pictures import kept_pictures
from wnn._pictures.sheet import sheet_png
from wnn._pictures.sheet_layout import laid_out

DIGITS = wnn.datasets.load("digits", 200)


def keeping_all(X, y):
    return wnn.verify(X, y, np.arange(len(y)))


@pytest.mark.parametrize("options", [{}, {"method": "random", "size": 12}])
def test_each_kept_row_is_shown_with_the_count_that_it_decides(options):
    X = DIGITS.X + np.random.default_rng(0).normal(0, 0.01, DIGITS.X.shape)
    result = wnn.condense(X, DIGITS.y, **options)
    winners = result.indices[(cdist(X, X[result.indices]) / result.weights).argmin(axis=1)]
    figure = wnn.plot(result, image_shape=DIGITS.image_shape)
    shown = [tuple(map(int, re.findall(r"\d+", text))) for text in figure.data[0].hovertext]
    assert set(shown) == {(row, DIGITS.y[row], np.sum(winners == row)) for row in result.indices}
    assert shown == sorted(shown, key=lambda each: (each[1], -each[2]))
    assert f"{len(result.indices)} of 200" in figure.layout.annotations[0].text


@pytest.mark.parametrize("unit", [1, 255])
def test_the_png_keeps_colours(unit):
    colours = np.array([[200, 30, 40], [20, 90, 180]])
    result = keeping_all(np.tile(colours, 6) / unit, ["red", "синий"])
    bitmap = Image.open(io.BytesIO(sheet_png(result, (2, 3, 3))))
    tiles = laid_out([kept_pictures(result, (2, 3, 3))]).tiles
    assert [list(bitmap.getpixel((tile.x + 20, tile.y + 20))) for tile in tiles] == colours.tolist()


def test_drawings_get_dark_ink_on_white_and_photos_are_no_negatives():
    drawing = kept_pictures(keeping_all([[0, 0, 0, 16]], ["a"]), (2, 2))
    assert drawing.pictures.ravel().tolist() == [255, 255, 255, 0]
    photo = kept_pictures(keeping_all([np.arange(256)], ["a"]), (16, 16))
    assert photo.pictures.ravel().tolist() == list(range(256))


@pytest.mark.parametrize(("count", "classes"), [(1, 1), (10, 10), (45, 20), (300, 2), (700, 200)])
def test_pictures_lie_apart_and_within_the_sheet(count, classes):
    X = np.random.default_rng(0).random((count, 6))
    sheet = laid_out([kept_pictures(keeping_all(X, np.arange(count) % classes).model, (3, 2))])
    corners = np.array([(tile.x, tile.y) for tile in sheet.tiles])
    sides = (sheet.tile_width, sheet.tile_height)
    assert ((corners > 0) & (corners + sides < sheet.size)).all()
    assert (cdist(corners / sides, corners / sides, "chebyshev") < 1).sum() == count


def test_text_stays_text():
    result = keeping_all(np.eye(4), ["<b>", "<b>", "a", "a"])
    figure = wnn.plot(result, result.model, titles=["<i>", "two"], image_shape=(2, 2))
    texts = [each.text for each in figure.layout.annotations]
    assert {"&lt;i&gt;", "two", "&lt;b&gt; · 2 kept"} <= set(texts)
    assert "<b>" not in "".join(figure.data[0].hovertext)


@pytest.mark.parametrize("shape", [64, (64,), (8.0, 8), (-8, -8), (4, 4, 4), "88", (7, 7)])
def test_a_shape_that_does_not_fit_is_refused(shape):
    with pytest.raises(ValueError, match=r"image_shape must be|49 values, but .* 64 features"):
        wnn.plot(wnn.condense(DIGITS.X, DIGITS.y), image_shape=shape)
