"""Where the pictures and the words of a sheet go. Lengths are in the pixels of its bitmap."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from wnn._pictures import look
from wnn._pictures.kept_pictures import KeptClass, KeptPictures

# A sheet is shown this wide, and the lengths below are in pixels at that width.
SHOWN_WIDTH = 760
_MARGIN = 16
_TITLE_HEIGHT = 28
_NOTE_HEIGHT = 25
_HEADING_HEIGHT = 31
_COUNT_HEIGHT = 13
_TITLE_SIZE = 15
_HEADING_SIZE = 13
_NOTE_SIZE = 12
COUNT_SIZE = 10
# A letter's width, as a share of its size, is rarely more.
_LETTER_WIDTH = 0.6
# The bitmap is at least this many times finer, so that it is sharp on any screen.
_LEAST_FINENESS = 2
# The pictures across the sheet. With more than the usual number, they have no room for counts.
_FEWEST_COLUMNS = 5
_USUAL_COLUMNS = 24
# A picture's longer side gets at least this many pixels of the bitmap.
_LEAST_SIDE = 28
# The share of a column's width that parts its pictures from the next.
_GAP_SHARE = 0.18


class Words(NamedTuple):
    """One line, which begins at `x` and stands on `y`."""

    text: str
    x: float
    y: float
    size: float  # as shown
    colour: str


class Tile(NamedTuple):
    kept: KeptPictures
    at: int  # among the kept
    label: str
    colour: str
    x: int
    y: int


@dataclass
class Sheet:
    fineness: float  # pixels of the bitmap to one that is shown
    columns: int
    tile_width: int
    tile_height: int
    height: float = 0
    words: list[Words] = field(default_factory=list)
    tiles: list[Tile] = field(default_factory=list)

    @property
    def size(self) -> tuple[int, int]:
        return round(SHOWN_WIDTH * self.fineness), round(self.height)

    @property
    def pitch(self) -> float:
        return (SHOWN_WIDTH - 2 * _MARGIN) * self.fineness / self.columns

    def shows_counts(self, kept: KeptPictures) -> bool:
        return kept.decides is not None and self.columns <= _USUAL_COLUMNS


def laid_out(sets: Sequence[KeptPictures]) -> Sheet:
    """The sets stand one under another, with pictures of one size."""
    columns = max(map(_columns_for, sets))
    shown_side = (1 - _GAP_SHARE) * (SHOWN_WIDTH - 2 * _MARGIN) / columns
    fineness = max(_LEAST_FINENESS, _LEAST_SIDE / shown_side)
    height, width = sets[0].pictures.shape[1:3]
    scale = shown_side * fineness / max(height, width)
    sheet = Sheet(fineness, columns, max(1, round(width * scale)), max(1, round(height * scale)))
    labels = dict.fromkeys(each.label for kept in sets for each in kept.classes)
    colours = {label: look.hex_colour(code) for code, label in enumerate(labels)}
    for kept in sets:
        _add_title(sheet, kept)
        _add_classes(sheet, kept, colours)
        sheet.height += _MARGIN * fineness
    return sheet


def _columns_for(kept: KeptPictures) -> int:
    """Enough for the sheet to be roughly square. Few classes and small ones get a line each."""
    counts = [len(each.shown) for each in kept.classes]
    for_square = math.isqrt(sum(counts))
    # Headings take height too, which counts for more on a small sheet.
    for_lines = min(max(*counts, 1.6 * for_square), 3 * for_square)
    for_classes = min(len(counts), _USUAL_COLUMNS // 2)
    return max(_FEWEST_COLUMNS, for_square, for_classes, min(math.ceil(for_lines), _USUAL_COLUMNS))


def _add_title(sheet: Sheet, kept: KeptPictures) -> None:
    left = _MARGIN * sheet.fineness
    sheet.height += (_MARGIN / 2 + _TITLE_HEIGHT) * sheet.fineness
    title = _shortened(kept.title, SHOWN_WIDTH - 2 * _MARGIN, _TITLE_SIZE)
    sheet.words.append(Words(title, left, sheet.height, _TITLE_SIZE, look.INK))
    if kept.decides is not None:
        note = "In each class, those that decide the most points come first."
        if sheet.shows_counts(kept):
            note = "Under each picture is the number of points that it decides."
        sheet.height += _NOTE_HEIGHT * sheet.fineness
        sheet.words.append(Words(note, left, sheet.height, _NOTE_SIZE, look.FAINT))


def _add_classes(sheet: Sheet, kept: KeptPictures, colours: dict[str, str]) -> None:
    """Each class is a block under its heading. Narrow blocks stand side by side."""
    block_columns = min(sheet.columns, max(len(each.shown) for each in kept.classes))
    # An empty column parts the blocks, unless each is a single picture.
    stride = block_columns + (block_columns > 1)
    across = (sheet.columns - block_columns) // stride + 1
    room = min(stride if across > 1 else math.inf, sheet.columns) * sheet.pitch / sheet.fineness
    line_height = sheet.tile_height + _GAP_SHARE * sheet.pitch
    line_height += _COUNT_HEIGHT * sheet.fineness * sheet.shows_counts(kept)
    for first in range(0, len(kept.classes), across):
        band = kept.classes[first : first + across]
        top = sheet.height + _HEADING_HEIGHT * sheet.fineness
        for place, each in enumerate(band):
            colour = colours[each.label]
            left = _MARGIN * sheet.fineness + place * stride * sheet.pitch
            baseline = top - _HEADING_SIZE / 2 * sheet.fineness
            heading = _heading(each, room, is_counted=block_columns > 1)
            sheet.words.append(Words(heading, left, baseline, _HEADING_SIZE, look.INK))
            for position, at in enumerate(each.shown.tolist()):
                line, column = divmod(position, block_columns)
                x, y = round(left + column * sheet.pitch), round(top + line * line_height)
                sheet.tiles.append(Tile(kept, at, each.label, colour, x, y))
        lines = math.ceil(max(len(each.shown) for each in band) / block_columns)
        sheet.height = top + lines * line_height - _GAP_SHARE * sheet.pitch


def _heading(each: KeptClass, room: float, is_counted: bool) -> str:
    count = f" · {each.count:,} kept" if is_counted else ""
    if len(each.shown) < each.count:
        count += f", of which {len(each.shown):,} are shown"
    # A bare number would be read as a count.
    name = f"Class {each.label}" if is_counted and each.label.lstrip("-").isdigit() else each.label
    room -= len(count) * _LETTER_WIDTH * _HEADING_SIZE
    return _shortened(name, room, _HEADING_SIZE) + count


def _shortened(text: str, room: float, size: float) -> str:
    text = " ".join(text.split())
    most = max(3, int(room / (_LETTER_WIDTH * size)))
    return text if len(text) <= most else text[: most - 1] + "…"
