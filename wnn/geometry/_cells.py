"""Each point's cell, cut down by one rival after another, nearest first.

A cell is held as the loose pieces of its border, so holes and islands need no care. A rival is
skipped once its ground begins beyond the cell's farthest piece.
"""

import math

import numpy as np

from wnn._basics.jit import helper, inlined, kernel
from wnn._basics.types import Floats, Ints
from wnn.geometry import _round_curves as round_curves
from wnn.geometry import _square_curves as square_curves

HORIZON = -1
OUT_OF_ROOM = -1

# A piece is a curve's five numbers, then these.
_START, _STOP, _RIVAL, _FARTHEST, _X0, _Y0, _X1, _Y1, _COLUMNS = range(5, 14)
_SPARE_PIECES = 256


@helper
def _remove(pieces: Floats, at: int, count: int, start: float, stop: float) -> tuple[int, bool]:
    """Take an interval out of a piece. Its tail, if it splits, goes to the end of the list."""
    if stop <= start or stop <= pieces[at, _START] or start >= pieces[at, _STOP]:
        return count, False
    pieces[at, _FARTHEST] = -1.0
    if start > pieces[at, _START] and stop < pieces[at, _STOP]:
        for column in range(pieces.shape[1]):
            pieces[count, column] = pieces[at, column]
        pieces[at, _STOP], pieces[count, _START] = start, stop
        return count + 1, True
    if start > pieces[at, _START]:
        pieces[at, _STOP] = start
    else:
        pieces[at, _START] = stop
    return count, True


@inlined
def _is_clear(piece: Floats, disc: Floats) -> bool:
    span = piece[_STOP] - piece[_START]
    return round_curves.clear_of(piece, span, piece[_X0], piece[_Y0], piece[_X1], piece[_Y1], disc)


@helper
def _hide(pieces: Floats, first: int, count: int, shape: Floats, square: bool) -> tuple[int, bool]:
    """Cut what `shape` hides from the pieces from `first` on. Says whether anything went."""
    changed = False
    for at in range(count - 1, first - 1, -1):
        if square:
            start, stop = square_curves.hidden(pieces[at], shape)
        elif pieces[at, _FARTHEST] >= 0 and _is_clear(pieces[at], shape):
            continue
        else:
            start, stop = round_curves.hidden(pieces[at], shape)
            if start < -math.pi or stop > math.pi:
                lap = math.tau if start < -math.pi else -math.tau
                count, cut = _remove(pieces, at, count, start + lap, stop + lap)
                changed |= cut
        count, cut = _remove(pieces, at, count, start, stop)
        changed |= cut
        if pieces[at, _START] >= pieces[at, _STOP]:
            count -= 1
            for column in range(pieces.shape[1]):
                pieces[at, column] = pieces[count, column]
    return count, changed


@helper
def _cut(
    pieces: Floats, count: int, shapes: Floats, newest: int, rival: int, square: bool
) -> tuple[int, bool]:
    """Cut the cell by `shapes[newest]`, given the shapes before it."""
    count, changed = _hide(pieces, 0, count, shapes[newest], square)
    first = count
    for edge in range(square_curves.EDGES if square else 1):
        if square:
            start, stop = square_curves.outline(shapes[newest], edge, shapes[0], pieces[count])
        else:
            start, stop = round_curves.outline(shapes[newest], pieces[count])
        if start < stop:
            pieces[count, _START], pieces[count, _STOP] = start, stop
            pieces[count, _RIVAL], pieces[count, _FARTHEST] = rival, -1.0
            count += 1
    for earlier in range(newest):
        if count == first:
            break
        count, _ = _hide(pieces, first, count, shapes[earlier], square)
    return count, changed or count > first


@helper
def _extent(pieces: Floats, count: int, square: bool) -> float:
    extent = 0.0
    for at in range(count):
        piece = pieces[at]
        if piece[_FARTHEST] < 0 and square:
            piece[_FARTHEST] = square_curves.farthest(piece, piece[_START], piece[_STOP])
        elif piece[_FARTHEST] < 0:
            piece[_X0], piece[_Y0] = round_curves.inverted(piece, piece[_START])
            piece[_X1], piece[_Y1] = round_curves.inverted(piece, piece[_STOP])
            # An arc is farthest at an end, and there nearest once inverted.
            near = min(piece[_X0] ** 2 + piece[_Y0] ** 2, piece[_X1] ** 2 + piece[_Y1] ** 2)
            piece[_FARTHEST] = 1 / math.sqrt(near)
        extent = max(extent, piece[_FARTHEST])
    return extent * (1 + 1e-9)


@inlined
def _may_cut(
    pieces: Floats,
    count: int,
    shapes: Floats,
    newest: int,
    rival: tuple[float, float, float],
    square: bool,
) -> bool:
    """Set `shapes[newest]` to a rival's ground. False if that surely misses the cell."""
    if square:
        square_curves.rival(shapes[newest], *rival)
        return True
    round_curves.rival(shapes[newest], *rival)
    for at in range(count):
        if not _is_clear(pieces[at], shapes[newest]):
            return True
    # A disc that touches no piece is a hole, or lies wholly outside.
    return not round_curves.starts_within(shapes[newest], shapes, newest)


@helper
def _write(arc: Floats, piece: Floats, start: float, stop: float, square: bool) -> None:
    if square:
        arc[0], arc[1] = square_curves.place(piece, start)
        arc[2], arc[3] = square_curves.place(piece, stop)
        arc[4] = 0.0
    else:
        arc[0], arc[1] = round_curves.place(piece, start)
        arc[2], arc[3] = round_curves.place(piece, stop)
        arc[4] = math.tan((round_curves.turn(piece, stop) - round_curves.turn(piece, start)) / 4)


@kernel
def class_borders(
    xs: Floats,
    ys: Floats,
    weights: Floats,
    codes: Ints,
    horizon: float,
    square: bool,
    arcs: Floats,
    sides: Ints,
) -> int:
    """Fill `arcs`, relative to the point on their left, and `sides`; return how many.

    The horizon is centred on the origin. Points must be distinct.
    """
    n, written = len(xs), 0
    pieces, shapes = np.zeros((8 * n + _SPARE_PIECES, _COLUMNS)), np.zeros((n + 1, 4))
    begins, queue = np.empty(n), np.empty(n, np.int64)
    # Rivals are sought in a strip around each point, which widens until it holds the cell.
    by_x, heaviest = np.argsort(xs), weights.max()
    rising, spacing = xs[by_x], math.sqrt((xs.var() + ys.var()) / n)
    for own in range(n):
        x, y, weight = xs[own], ys[own], weights[own]
        if square:
            square_curves.horizon(shapes[0], -x, -y, horizon)
        else:
            round_curves.horizon(shapes[0], -x, -y, horizon)
        count, _ = _cut(pieces, 0, shapes, 0, HORIZON, square)
        used, limit = 1, (_extent(pieces, count, square) / weight) ** 2
        low, high = 0.0, max((spacing / weight) ** 2, 1e-300)
        while low < limit:
            queued, high = 0, min(high, limit)
            reach = math.sqrt(high) * (weight + heaviest) * (1 + 1e-9)
            first, last = (
                np.searchsorted(rising, x - reach),
                np.searchsorted(rising, x + reach, "right"),
            )
            for other in by_x[first:last]:
                # The squared score at which the rival's ground begins.
                dx, dy = (xs[other] - x) ** 2, (ys[other] - y) ** 2
                begin = (max(dx, dy) if square else dx + dy) / (weight + weights[other]) ** 2
                if begin >= high or begin < low or other == own:
                    continue
                # Sorting costs more than this test, which most rivals fail.
                rival = (xs[other] - x, ys[other] - y, weights[other] / weight)
                if _may_cut(pieces, count, shapes, used, rival, square):
                    queue[queued], begins[queued] = other, begin
                    queued += 1
            for turn in np.argsort(begins[:queued]):
                other = queue[turn]
                if begins[turn] >= limit:
                    break
                rival = (xs[other] - x, ys[other] - y, weights[other] / weight)
                if not _may_cut(pieces, count, shapes, used, rival, square):
                    continue
                if 2 * count + 32 * used + 32 > len(pieces):
                    pieces = np.concatenate((pieces, pieces))
                count, mattered = _cut(pieces, count, shapes, used, other, square)
                if mattered:
                    used, limit = used + 1, (_extent(pieces, count, square) / weight) ** 2
            low, high = high, 6 * high
        for at in range(count):
            piece, other = pieces[at], int(pieces[at, _RIVAL])
            if other != HORIZON and codes[other] == codes[own]:
                continue
            if written + 2 > len(arcs):
                return OUT_OF_ROOM
            start, stop = piece[_START], piece[_STOP]
            # Two ends and a bulge describe an arc well only up to a half circle.
            if not square and start < 0 < stop:
                turned = round_curves.turn(piece, stop) - round_curves.turn(piece, start)
                if abs(turned) > math.pi or stop - start > 3:
                    _write(arcs[written], piece, start, 0.0, square)
                    sides[written, 0], sides[written, 1] = own, other
                    written, start = written + 1, 0.0
            _write(arcs[written], piece, start, stop, square)
            sides[written, 0], sides[written, 1] = own, other
            written += 1
    return written
