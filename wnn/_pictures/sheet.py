"""The sheet of kept pictures, as a PNG file or as a Plotly figure."""

import base64
import io
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from html import escape
from typing import TYPE_CHECKING, Any

from wnn._basics.types import Floats
from wnn._pictures import look
from wnn._pictures.kept_pictures import kept_pictures
from wnn._pictures.sheet_layout import COUNT_SIZE, SHOWN_WIDTH, Sheet, Tile, laid_out

if TYPE_CHECKING:
    from PIL.Image import Image
    from plotly.graph_objects import Figure

# Pillow's own font has few letters, so these usual ones of Linux, macOS and Windows come first.
_FONTS = ("DejaVuSans.ttf", "Arial Unicode.ttf", "Arial.ttf", "arial.ttf")
# A frame is one pixel thick, and one more for each this many of the picture's width.
_WIDTH_PER_FRAME_PIXEL = 48


def sheet_png(result: Any, image_shape: Any, pixels: Floats | None = None) -> bytes:
    """`pixels` has a picture for each row that was condensed, in case the points are not those."""
    from PIL import ImageDraw

    sheet = laid_out([kept_pictures(result, image_shape, pixels)])
    bitmap = _bitmap(sheet)
    pen = ImageDraw.Draw(bitmap)
    for words in sheet.words:
        font = _font(round(words.size * sheet.fineness))
        pen.text((words.x, words.y), words.text, words.colour, font, anchor="ls")
    return _as_png(bitmap)


def sheet_figure(
    results: Sequence[Any], image_shape: Any, titles: Sequence[str] | None
) -> "Figure":
    """The browser writes the words, since it has a font for every script."""
    from plotly.graph_objects import Figure

    sets = [kept_pictures(result, image_shape) for result in results]
    if titles is not None:
        sets = [replace(kept, title=str(title)) for kept, title in zip(sets, titles, strict=True)]
    sheet = laid_out(sets)
    width, height = sheet.size
    source = "data:image/png;base64," + base64.b64encode(_as_png(_bitmap(sheet))).decode()
    on_axes = {"xref": "x", "yref": "y"}
    hovering = {
        "type": "scatter",
        "mode": "markers",
        "x": [tile.x + sheet.tile_width / 2 for tile in sheet.tiles],
        "y": [tile.y + sheet.tile_height / 2 for tile in sheet.tiles],
        "marker": {"opacity": 0, "color": look.INK},
        "hovertext": list(map(_hover, sheet.tiles)),
        "hoverinfo": "text",
    }
    annotations = [
        {"text": escape(words.text, quote=False), "x": words.x, "y": words.y, "showarrow": False}
        | {"xanchor": "left", "yanchor": "bottom", "yshift": -words.size / 3, "borderpad": 0}
        | {"font": {"size": words.size, "color": words.colour}}
        | on_axes
        for words in sheet.words
    ]
    axis = {"visible": False, "constrain": "domain"}
    layout = {
        "template": "none",
        "paper_bgcolor": "rgba(0,0,0,0)",  # In a narrow page the sheet does not fill its height.
        "height": round(height / sheet.fineness),
        "width": SHOWN_WIDTH,
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "xaxis": axis | {"range": [0, width], "constraintoward": "left"},
        "yaxis": axis | {"range": [height, 0], "constraintoward": "top", "scaleanchor": "x"},
        "images": [
            {"source": source, "x": 0, "y": 0, "sizex": width, "sizey": height}
            | {"sizing": "stretch", "layer": "below"}
            | on_axes
        ],
        "annotations": annotations,
        "hovermode": "closest",
    }
    return Figure([hovering], layout)


def _hover(tile: Tile) -> str:
    kept, label = tile.kept, escape(tile.label, quote=False)
    if kept.rows is None or kept.decides is None:
        return f"Class {label}"
    return f"Row {kept.rows[tile.at]}, class {label}<br>decides {kept.decides[tile.at]:,}"


def _bitmap(sheet: Sheet) -> "Image":
    """The pictures in their classes' frames, and the counts under them."""
    from PIL import Image, ImageDraw

    bitmap = Image.new("RGB", sheet.size, "white")
    pen = ImageDraw.Draw(bitmap)
    font = _font(round(COUNT_SIZE * sheet.fineness))
    width, height = sheet.tile_width, sheet.tile_height
    frame = 1 + min(2, width // _WIDTH_PER_FRAME_PIXEL)
    for kept, at, _, colour, x, y in sheet.tiles:
        picture = Image.fromarray(kept.pictures[at])
        bitmap.paste(picture.resize((width, height), Image.Resampling.BICUBIC), (x, y))
        pen.rectangle((x - 1, y - 1, x + width, y + height), outline=colour, width=frame)
        if kept.decides is not None and sheet.shows_counts(kept):
            under = (x + width / 2, y + height + 2 * sheet.fineness)
            pen.text(under, f"{kept.decides[at]:,}", look.FAINT, font, anchor="ma")
    return bitmap


@cache
def _font(size: int) -> Any:
    from PIL import ImageFont

    for name in _FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, size)
    return ImageFont.load_default(size)


def _as_png(bitmap: "Image") -> bytes:
    file = io.BytesIO()
    bitmap.save(file, "PNG")
    return file.getvalue()
