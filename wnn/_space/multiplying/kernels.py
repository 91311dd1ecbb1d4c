"""The products' compiled loops. Each has a NumPy twin, which serves until compiling pays.

The first two kernels reduce a product while it is in registers, four rows by 32 columns at a time,
so no tile is ever written. Their columns come in panels: for each 32 columns, the first factor of
all 32, then the second, and so on. Codes are floats here, so that they can stand in lanes.
"""

from typing import Any

import numpy as np

from wnn._basics.jit import inlined, kernel
from wnn._space.multiplying.lanes import (
    LANES,
    add,
    add_at_bits,
    add_product,
    bits_below,
    infinite_if_equal,
    least_lane,
    lesser,
    load,
    lowest_bit,
    nonzero_words,
    spread,
    store,
)

# Stands for a start in a table, or a count, where a candidate is in no table yet.
NO_TABLE = -1


@inlined
def _four_rows(top: int, stop: int) -> tuple[int, int, int, int]:
    """At the end the last row is repeated, which does no harm."""
    return top, min(top + 1, stop - 1), min(top + 2, stop - 1), min(top + 3, stop - 1)


@inlined
def _bounds(left: Any, codes: Any, rows: Any, panels: Any, column_codes: Any, panel: int) -> Any:
    """Four rows of bounds against one panel. They are infinite where the codes are equal."""
    depth = left.shape[1]
    # The last two factors only add the squared lengths, which needs no multiplying.
    lengths = load(panels, (panel * depth + depth - 1) * LANES)
    first = add(lengths, spread(left[rows[0], depth - 2]))
    second = add(lengths, spread(left[rows[1], depth - 2]))
    third = add(lengths, spread(left[rows[2], depth - 2]))
    fourth = add(lengths, spread(left[rows[3], depth - 2]))
    start = panel * LANES
    if codes[rows[0]] <= column_codes[start + LANES - 1] and column_codes[start] <= codes[rows[3]]:
        theirs = load(column_codes, start)
        first = add(first, infinite_if_equal(spread(codes[rows[0]]), theirs))
        second = add(second, infinite_if_equal(spread(codes[rows[1]]), theirs))
        third = add(third, infinite_if_equal(spread(codes[rows[2]]), theirs))
        fourth = add(fourth, infinite_if_equal(spread(codes[rows[3]]), theirs))
    for factor in range(depth - 2):
        columns = load(panels, (panel * depth + factor) * LANES)
        first = add_product(first, spread(left[rows[0], factor]), columns)
        second = add_product(second, spread(left[rows[1], factor]), columns)
        third = add_product(third, spread(left[rows[2], factor]), columns)
        fourth = add_product(fourth, spread(left[rows[3], factor]), columns)
    return first, second, third, fourth


@kernel
def least_bounds(
    left: Any, codes: Any, panels: Any, column_codes: Any, side: int, by_row: Any, by_column: Any
) -> None:
    """Set `by_row` to each row's least bound, and lower `by_column` to each column's per tile."""
    for tile in range(len(by_column)):
        start = tile * side
        stop = min(start + side, len(left))
        if column_codes[0] == codes[stop - 1]:  # All are friends.
            continue
        floors = by_column[tile]
        for top in range(start, stop, 4):
            rows = _four_rows(top, stop)
            first = second = third = fourth = spread(np.inf)
            for panel in range(len(column_codes) // LANES):
                found = _bounds(left, codes, rows, panels, column_codes, panel)
                first = lesser(first, found[0])
                second = lesser(second, found[1])
                third = lesser(third, found[2])
                fourth = lesser(fourth, found[3])
                least = _least_of_four(found)
                store(floors, panel * LANES, lesser(load(floors, panel * LANES), least))
            by_row[rows[0]] = least_lane(first)
            by_row[rows[1]] = least_lane(second)
            by_row[rows[2]] = least_lane(third)
            by_row[rows[3]] = least_lane(fourth)


@inlined
def _least_of_four(found: Any) -> Any:
    return lesser(lesser(found[0], found[1]), lesser(found[2], found[3]))


@inlined
def _under_row_limits(found: Any, limits: Any, top: int) -> Any:
    """The columns in which any of the four bounds is under its row's limit."""
    excess = (
        add(found[0], spread(-limits[top])),
        add(found[1], spread(-limits[top + 1])),
        add(found[2], spread(-limits[top + 2])),
        add(found[3], spread(-limits[top + 3])),
    )
    return bits_below(_least_of_four(excess), spread(0.0))


@inlined
def _mark_mirrored(bounds: Any, row: int, limits: Any, mirror: Any, panel: int) -> Any:
    """Set the row's bit in the words of the columns that its ball may hold. Gives the doubts."""
    marks = bits_below(bounds, spread(limits[0][row]))
    add_at_bits(mirror, panel * LANES, marks, np.int32(np.int64(1) << row % LANES))
    return marks & ~bits_below(bounds, spread(limits[1][row]))


@kernel
def mark_bounds(
    left: Any,
    codes: Any,
    panels: Any,
    column_codes: Any,
    maybe: Any,
    surely: Any,
    table: Any,
    first_word: int,
    row_limits: Any,
    mirror: Any,
    places: Any,
    doubts: Any,
) -> int:
    """Set the bits of bounds under `maybe`. List the words of those not under `surely` too.

    If the rows have limits, the columns are the first of the rows. Each later row then marks its
    own column of the table from the same bounds, by way of `mirror`. Both start as zeros.
    """
    words = len(column_codes) // LANES
    count = 0
    for top in range(0, len(left), 4):
        rows = _four_rows(top, len(left))
        is_mirrored = len(row_limits[0]) > 0 and top >= len(column_codes)
        for panel in range(words):
            found = _bounds(left, codes, rows, panels, column_codes, panel)
            upper = load(maybe, panel * LANES)
            marked = bits_below(_least_of_four(found), upper)
            if is_mirrored:
                marked |= _under_row_limits(found, row_limits[0], top)
            if not marked:  # Most balls hold few points.
                continue
            lower = load(surely, panel * LANES)
            marks = (
                bits_below(found[0], upper),
                bits_below(found[1], upper),
                bits_below(found[2], upper),
                bits_below(found[3], upper),
            )
            unsure = (
                marks[0] & ~bits_below(found[0], lower),
                marks[1] & ~bits_below(found[1], lower),
                marks[2] & ~bits_below(found[2], lower),
                marks[3] & ~bits_below(found[3], lower),
            )
            if is_mirrored:
                unsure = (
                    unsure[0] | _mark_mirrored(found[0], top, row_limits, mirror, panel),
                    unsure[1] | _mark_mirrored(found[1], top + 1, row_limits, mirror, panel),
                    unsure[2] | _mark_mirrored(found[2], top + 2, row_limits, mirror, panel),
                    unsure[3] | _mark_mirrored(found[3], top + 3, row_limits, mirror, panel),
                )
            table[rows[0], first_word + panel] = marks[0]
            table[rows[1], first_word + panel] = marks[1]
            table[rows[2], first_word + panel] = marks[2]
            table[rows[3], first_word + panel] = marks[3]
            if unsure[0] | unsure[1] | unsure[2] | unsure[3]:
                for step in range(rows[3] - top + 1):
                    if unsure[step]:
                        places[count] = (top + step) * words + panel
                        doubts[count] = unsure[step]
                        count += 1
        if is_mirrored and ((top + 4) % LANES == 0 or top + 4 >= len(left)):
            for column in range(len(mirror)):
                if mirror[column]:
                    table[column, first_word + top // LANES] = mirror[column]
            mirror[:] = 0
    return count


@inlined
def _tally(counts: Any, groups: Any, holders: Any, point: int, amount: int) -> None:
    """Add to the counts of the balls that hold the point, and note them in its group."""
    row, group = holders[point], groups[point // LANES]
    for start in range(0, len(row), LANES):
        # Most words are 0, and are passed over together.
        rest = len(row) - start
        pending = np.int64(nonzero_words(row, start)) if rest >= LANES else (1 << rest) - 1
        while pending:
            word = start + lowest_bit(pending)
            pending &= pending - 1
            add_at_bits(counts, word * LANES, row[word], amount)
            group[word] |= row[word]


@kernel
def cover_class(
    holders: Any, copies: Any, counts: Any, groups: Any, uncovered: Any, balls: Any, covered: Any
) -> int:
    """The greedy cover. A row of `balls` is a fullness, a centre, and its end in `covered`.

    A row of `groups` becomes the union of 32 rows of holders, so a ball's points are found quickly.
    """
    size = len(holders)
    for point in range(size):
        _tally(counts, groups, holders, point, copies[point])
    chosen = done = 0
    while done < size:
        # Counts only fall, so one pass finds all the balls of this fullness in their order.
        fullness = 0
        for centre in range(size):
            fullness = max(fullness, counts[centre])
        for centre in range(size):
            if counts[centre] != fullness:
                continue
            word, mask = centre // LANES, 1 << centre % LANES
            for at in range(len(groups)):
                if groups[at, word] & mask:
                    for point in range(at * LANES, min(size, (at + 1) * LANES)):
                        if uncovered[point] and holders[point, word] & mask:
                            uncovered[point] = False
                            _tally(counts, groups, holders, point, -copies[point])
                            covered[done] = point
                            done += 1
            balls[chosen, 0] = fullness
            balls[chosen, 1] = centre
            balls[chosen, 2] = done
            chosen += 1
    return chosen


@kernel
def next_reaching(
    candidates: Any, at: int, wanted: Any, words: Any, layout: Any, empty: Any, rows: Any, out: Any
) -> tuple[int, int]:
    """From `at` on, the first wanted candidate in an empty ball, and how many it put in `out`."""
    for turn in range(at, len(candidates)):
        if not wanted[candidates[turn]]:
            continue
        start, length, first_empty, first_ball = layout[candidates[turn]]
        if start == NO_TABLE:
            return turn, NO_TABLE
        holders = words[start : start + length]
        waiting = empty[first_empty : first_empty + length]
        common = 0
        for word in range(length):  # This loop runs in lanes, and most candidates end with it.
            common |= holders[word] & waiting[word]
        if not common:
            continue
        count = 0
        for word in range(length):
            reached = np.int64(holders[word] & waiting[word])
            while reached:
                bit = lowest_bit(reached)
                reached &= reached - 1
                waiting[word] ^= np.uint32(1 << bit)
                out[count] = rows[first_ball + word * LANES + bit]
                count += 1
        return turn, count
    return len(candidates), 0
