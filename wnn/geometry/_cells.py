"""Each point's cell, cut down by one rival after another, nearest first.

A point's cell is the ground on which it wins, and its rivals are all the other points. A cell is
held as the loose pieces of its border, so holes and islands need no care. A rival is skipped once
its ground begins beyond the cell's farthest piece.
"""

import math

import numpy as np

from wnn._basics.jit import helper, inlined, kernel
from wnn._basics.types import Floats, Ints
from wnn.geometry import _round_curves as round_curves
from wnn.geometry import _square_curves as square_curves

# In place of a rival, for the pieces of a border that lie on the horizon.
HORIZON = -1
# In place of a count, if the arcs do not fit into the arrays given.
OUT_OF_ROOM = -1

# A piece is a row that begins with a curve's five numbers, and goes on with these.
_START = 5  # where the piece begins along its curve
_STOP = 6  # where it ends
_RIVAL = 7  # the point on its other side
_FARTHEST = 8  # its greatest distance from the cell's point, or _UNMEASURED
_X0 = 9  # a round piece's two ends, in the inverted plane
_Y0 = 10
_X1 = 11
_Y1 = 12
_COLUMNS = 13
_UNMEASURED = -1.0

# At first there is room for this many pieces for each point, and this many more.
_PIECES_PER_POINT = 8
_SPARE_PIECES = 256
# A cut may split each piece in two, and adds at most this many for each shape so far.
_NEW_PIECES_PER_SHAPE = 2 * square_curves.EDGES
# Bounds on distances are widened by this factor, so that rounding skips no rival.
_ROUNDING_ALLOWANCE = 1 + 1e-9
# Rivals are taken in bands of squared score. The first must end above 0, or none would grow.
_LEAST_BAND = 1e-300
# Each band ends this many times as high as the one before.
_BAND_GROWTH = 6
# An arc over more of its inverted circle than this, nearly a half, is written as two.
_WIDEST_ARC_RADIANS = 3


@helper
def _remove(pieces: Floats, at: int, count: int, start: float, stop: float) -> tuple[int, bool]:
    """Take an interval out of a piece. Its tail, if it splits, goes to the end of the list."""
    if stop <= start or stop <= pieces[at, _START] or start >= pieces[at, _STOP]:
        return count, False
    pieces[at, _FARTHEST] = _UNMEASURED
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
    """Whether a measured round piece surely misses `disc`."""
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
                # What runs past one end of the circle comes round at the other.
                lap = math.tau if start < -math.pi else -math.tau
                count, cut = _remove(pieces, at, count, start + lap, stop + lap)
                changed = changed or cut
        count, cut = _remove(pieces, at, count, start, stop)
        changed = changed or cut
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
            pieces[count, _START] = start
            pieces[count, _STOP] = stop
            pieces[count, _RIVAL] = rival
            pieces[count, _FARTHEST] = _UNMEASURED
            count += 1
    for earlier in range(newest):
        if count == first:
            break
        count, _ = _hide(pieces, first, count, shapes[earlier], square)
    return count, changed or count > first


@helper
def _cell_radius(pieces: Floats, count: int, square: bool) -> float:
    """How far the cell reaches from its point. It measures the pieces that have changed."""
    radius = 0.0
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
        radius = max(radius, piece[_FARTHEST])
    return radius * _ROUNDING_ALLOWANCE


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
    """Set `arc` to the ends and the bulge of a part of a piece."""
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
    n = len(xs)
    written = 0
    pieces = np.zeros((_PIECES_PER_POINT * n + _SPARE_PIECES, _COLUMNS))
    shapes = np.zeros((n + 1, 4))  # The horizon, and the ground of each rival that cut the cell.
    begins, queue = np.empty(n), np.empty(n, np.int64)
    # Rivals are sought in a strip around each point, which widens until it holds the cell.
    by_x, heaviest = np.argsort(xs), weights.max()
    rising = xs[by_x]
    spacing = math.sqrt((xs.var() + ys.var()) / n)
    for own in range(n):
        x = xs[own]
        y = ys[own]
        weight = weights[own]
        if square:
            square_curves.horizon(shapes[0], -x, -y, horizon)
        else:
            round_curves.horizon(shapes[0], -x, -y, horizon)
        count, _ = _cut(pieces, 0, shapes, 0, HORIZON, square)
        used = 1
        limit = (_cell_radius(pieces, count, square) / weight) ** 2
        # `low`, `high` and `limit` are squared scores. Rivals from `limit` on miss the cell.
        low = 0.0
        high = max((spacing / weight) ** 2, _LEAST_BAND)
        while low < limit:
            queued = 0
            high = min(high, limit)
            reach = math.sqrt(high) * (weight + heaviest) * _ROUNDING_ALLOWANCE
            first = np.searchsorted(rising, x - reach)
            last = np.searchsorted(rising, x + reach, "right")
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
                if 2 * count + _NEW_PIECES_PER_SHAPE * (used + 1) > len(pieces):
                    pieces = np.concatenate((pieces, pieces))
                count, mattered = _cut(pieces, count, shapes, used, other, square)
                if mattered:
                    used = used + 1
                    limit = (_cell_radius(pieces, count, square) / weight) ** 2
            low = high
            high *= _BAND_GROWTH
        for at in range(count):
            piece = pieces[at]
            other = int(pieces[at, _RIVAL])
            if other != HORIZON and codes[other] == codes[own]:
                continue
            if written + 2 > len(arcs):
                return OUT_OF_ROOM
            start, stop = piece[_START], piece[_STOP]
            # Two ends and a bulge describe an arc well only up to a half circle.
            if not square and start < 0 < stop:
                turned = round_curves.turn(piece, stop) - round_curves.turn(piece, start)
                if abs(turned) > math.pi or stop - start > _WIDEST_ARC_RADIANS:
                    _write(arcs[written], piece, start, 0.0, square)
                    sides[written, 0], sides[written, 1] = own, other
                    written = written + 1
                    start = 0.0
            _write(arcs[written], piece, start, stop, square)
            sides[written, 0], sides[written, 1] = own, other
            written += 1
    return written
