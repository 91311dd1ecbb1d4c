"""Lemma 2: each of NN and ball cover can beat the other by a factor of n."""

from itertools import pairwise

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import wnn
from explorer import board
from explorer.board import Caption, Mark
from explorer.charts import lesson_charts
from explorer.scenes import examples
from explorer.scenes.scene import Panel, Scene, panels
from explorer.views import drawing, parts, walk

# Each method's name in this lesson, and what its count is a count of.
_METHODS = {
    "nn-ip": ("Nearest neighbor", "This is the proven minimum without weights."),
    "bc-ip": ("Ball cover", "This is the proven minimum for a ball cover."),
    "wnn-ip": ("Weighted rule", "This is the proven minimum with ball weights."),
    "wnn-greedy": ("Greedy", "It is quick, but it proves no minimum."),
}
_SETS = {"two rows": wnn.datasets.parallel_rows, "two columns": wnn.datasets.interleaved_columns}
# The number of points in a row, or in the orange column. The paper calls it gamma.
_LENGTHS_CHARTED = (3, 7, 11, 17, 25, 33, 41)
# A step of the proof shows this far around its subject, so that it reads at every size.
_CLOSE_UP_REACH = 4.5
_CLOSE_UP_PIXELS = 400

# Classes are numbered in the order of their labels.
_BLUE = 0
_ORANGE = 1


def show() -> None:
    words, picture = parts.lesson("The Lemma: neither rule always wins")
    with words:
        step = walk.step_number("lemma_step", len(_STEPS))
        text = st.container()
        length = st.slider(
            "Size: the number of orange points in a row or column",
            _LENGTHS_CHARTED[0],
            _LENGTHS_CHARTED[-1],
            value=7,
            step=2,
            disabled=_STEPS[step - 1] is _growth,
        )
    with text:
        _STEPS[step - 1](length, picture)


# Each step writes its words where it is called, and draws in `picture`.


def _claim(length: int, picture: DeltaGenerator) -> None:
    with picture:
        st.markdown("**The claim: each of two rules can need far fewer points than the other.**")
        _both_sets(length, "nn-ip", "bc-ip")
    parts.prose(
        "[[Condensing]] means that we [[keep]] only a few points, and still tell the [[class]] of "
        "every point from them. The kept points are drawn large, and they are [[consistent]] if "
        "they get every point right. Here are two rules for using them.\n\n"
        "- The [[nearest neighbor]] rule gives a point the class of the nearest kept point.\n"
        "- A [[ball cover]] gives each kept point a [[ball]]: a disc that reaches just as far "
        "as the nearest point of another class. Every point must lie inside one of the balls, "
        "and gets that ball's class. Hatching shows where balls of two classes overlap."
    )
    parts.explained(
        f"On two rows, nearest neighbor needs 2 points, and a ball cover needs all {2 * length}. "
        f"On two columns, a ball cover needs 2, and nearest neighbor needs {2 * length - 1}."
    )
    parts.to_try(
        "Raise the size, and watch which counts grow. Then press **Next step** to see why. "
        "A small claim with a proof, like this one, is called a *lemma*."
    )


def _facing_pair(length: int, picture: DeltaGenerator) -> None:
    orange, blue = [(length + 1) / 2, 0.5], [(length + 1) / 2, -0.5]
    other = [min(length, orange[0] + 2), 0.5]
    marks = [
        drawing.lines(other, orange, blue),
        drawing.label(orange, "A", _ORANGE, "above"),
        drawing.label(blue, "B", _BLUE),
        drawing.label(other, "C", _ORANGE, "above"),
    ]
    middle = length // 2
    pair = parts.hand_panel([middle, length + middle], [1, 1], "nn")
    with picture:
        _rows_close_up(length, pair, Caption("Nearest neighbor on two rows", "", marks))
    st.markdown("**On two rows, nearest neighbor needs only two points.**")
    parts.prose(
        f"Keep {_orange('A')} and "
        f"{_blue('B')}, which face each other. From {_orange('C')}, the way to {_orange('A')} "
        f"runs straight along the row, while the way to {_blue('B')} also has to cross over. "
        f"So {_orange('A')} is nearer, and {_orange('C')} gets the right class."
    )
    parts.to_try("Raise the size. The same holds for every point, however long the rows are.")


def _short_radius(length: int, picture: DeltaGenerator) -> None:
    orange, blue = [(length + 1) / 2, 0.5], [(length + 1) / 2, -0.5]
    marks = [
        drawing.ball(orange, 1),
        drawing.lines(orange, blue),
        drawing.label(orange, "A", _ORANGE, "above"),
        drawing.label(blue, "B", _BLUE),
    ]
    with picture:
        _rows_close_up(length, *_cover_of_rows(marks))
    st.markdown("**On two rows, every ball is small.**")
    parts.prose(
        f"The purple disc is the [[ball]] of {_orange('A')}. "
        f"It has to stop at {_blue('B')}, the nearest point of another class, which is called "
        f"its [[nearest enemy]]. The rows are 1 apart, so the ball's radius is 1."
    )
    parts.to_try("Look for another orange point inside the purple disc, and then go on.")


def _lonely_balls(length: int, picture: DeltaGenerator) -> None:
    left, orange, right = ([(length + 1) / 2 + offset, 0.5] for offset in (-1, 0, 1))
    marks = [
        drawing.ball(orange, 1),
        drawing.rings([left, right]),
        drawing.label(orange, "A", _ORANGE, "above"),
        drawing.label(left, "L", _ORANGE, "above"),
        drawing.label(right, "R", _ORANGE, "above"),
    ]
    with picture:
        _rows_close_up(length, *_cover_of_rows(marks))
    st.markdown("**So a ball cover has to keep every point.**")
    parts.prose(
        f"{_orange('L')} and {_orange('R')} are also "
        f"1 away from {_orange('A')}. They lie on the edge of its ball, and the edge does not "
        f"count as inside. Each ball holds only its own centre, so {2 * length} points need "
        f"{2 * length} balls. That proves the first half of the claim."
    )
    parts.to_try("Raise the size. Every new point needs a ball of its own.")


def _orange_ball(length: int, picture: DeltaGenerator) -> None:
    cover = wnn.theory.lemma_balls(length)
    with picture:
        _far_ball(length, cover, _ORANGE, "F")
    st.markdown("**On two columns, one ball holds all the orange points.**")
    parts.prose(
        "This set also has two points "
        f"far out to the sides, which the lower picture shows. {_orange('F')} is so far to the "
        "left that the edge of its purple ball is almost straight. That edge passes the orange "
        "column, and stops before any blue point. In the hatched strip it overlaps a second "
        "ball, but no point lies there."
    )
    parts.to_try(
        f"Raise the size. {_orange('F')} moves further away, so its ball still fits the column."
    )


def _blue_ball(length: int, picture: DeltaGenerator) -> None:
    st.markdown("**A second ball holds all the blue points.**")
    parts.prose(
        f"{_blue('G')} lies far to the right. The "
        "edge of its purple ball passes the blue column, and stops at the orange one. "
        "So two balls cover the whole set."
    )
    parts.to_try("Raise the size. Two balls are enough, however long the columns are.")
    with parts.folded("The exact distances, and a slip in the paper"):
        st.markdown(
            "Let $t$ be the distance from F to the orange column. We take "
            r"$t = (\text{size} + 1)^2 / 2$, which is "
            f"{(length + 1) ** 2 // 2} here, and put G at distance $2t$ on the other side. "
            r"A radius of $\sqrt{t^2 + 2t}$ is enough for F, and the radius for G is $2t$."
            "\n\n"
            r"The paper gives G the radius $\sqrt{4t^2 + 2t}$, which is a little too large. "
            "The claim is true all the same."
        )
        as_printed = st.toggle("Use the radius as the paper prints it")
        cover = wnn.theory.lemma_balls(length, as_printed=as_printed)
        if as_printed:
            st.markdown(
                f"The blue ball now takes in {len(cover.wrong)} of the {length + 1} orange points."
            )
    with picture:
        _far_ball(length, cover, _BLUE, "G")


def _forced_pair(length: int, picture: DeltaGenerator) -> None:
    blue, upper, lower = [1, length], [0, length + 1], [0, length - 1]
    marks = [
        drawing.lines(blue, upper, lower),
        drawing.label(blue, "P", _BLUE, "right"),
        drawing.label(upper, "U", _ORANGE, "left"),
        drawing.label(lower, "V", _ORANGE, "left"),
    ]
    with picture:
        _nearest_on_columns(length, marks)
    st.markdown("**Under nearest neighbor, one kept point forces two more.**")
    parts.prose(
        "Some point of the blue "
        "column must be kept, because the far blue point is further from that column than any "
        f"orange point is. Suppose that we keep {_blue('P')}. Then {_orange('U')} is nearer to "
        f"{_blue('P')} than to any other orange point, so it counts as blue unless we keep it "
        f"too. The same goes for {_orange('V')}."
    )
    parts.to_try(
        f"Find the blue points that {_orange('U')} and {_orange('V')} force in turn, and go on."
    )


def _chain(length: int, picture: DeltaGenerator) -> None:
    zigzag = [[height % 2, height] for height in range(2, 2 * length + 1)]
    marks = [drawing.lines(start, end) for start, end in pairwise(zigzag)]
    with picture:
        _nearest_on_columns(length, marks)
    st.markdown("**The chain runs through both columns.**")
    parts.prose(
        "Each kept point forces the next one along the "
        f"dashed zigzag. So nearest neighbor has to keep all {len(zigzag)} points of the columns, "
        "and can drop only the two far ones. That proves the second half of the claim."
    )
    parts.to_try("Raise the size. The count stays just two short of the whole set.")


def _weights(length: int, picture: DeltaGenerator) -> None:
    with picture:
        _both_sets(length, "wnn-ip")
    st.markdown("**With weights, two points are enough for both sets.**")
    parts.prose(
        "The [[weighted rule|WNN]] divides "
        "the distance to each kept point by that point's [[weight]], and the smallest result "
        "wins.\n\n"
        "With equal weights, this is the nearest neighbor rule. With [[ball weights]], each "
        "weight is the radius of the point's ball. The result is then below 1 only inside the "
        "ball, so the rule copies a ball cover. As it can copy either rule, it never needs more "
        "points than the better one:"
    )
    st.latex(r"\text{weighted} \le \min(\text{nearest neighbor},\ \text{ball cover})")
    parts.to_try("Raise the size. Both counts stay at 2, which is one point for each class.")


def _greedy(length: int, picture: DeltaGenerator) -> None:
    with picture:
        _both_sets(length, "wnn-ip", "wnn-greedy")
    st.markdown("**A quick method can still miss the best answer.**")
    parts.prose(
        "The [[greedy]] keeps the point whose "
        "ball holds the most points that are not yet covered, and repeats that until all are "
        "covered. It then uses ball weights. It builds a ball cover, so on two rows it keeps "
        f"all {2 * length} points, although 2 would do."
    )
    parts.to_try("Raise the size, and see on which set the greedy falls further behind.")


def _growth(_length: int, picture: DeltaGenerator) -> None:
    st.markdown("**The gap grows without limit.**")
    parts.prose(
        "These charts show how many points are kept as each set "
        "grows. A flat line stays at 2, and a rising line keeps nearly every point. Only the "
        "weighted rule is flat in both charts.\n\n"
        "The greedy's line shows what it happens to keep. Each other line is a proven minimum "
        "for its own rule."
    )
    parts.to_try("Some lines lie on top of each other. Click a name in the key to hide its line.")
    with picture:
        for name in _SETS:
            counts, kept = _kept_by_size(name)
            figure = lesson_charts.lines(
                counts, kept, f"Points in the {name}", "Points kept", height=290
            )
            parts.chart(figure, name)


_STEPS = (
    _claim,
    _facing_pair,
    _short_radius,
    _lonely_balls,
    _orange_ball,
    _blue_ball,
    _forced_pair,
    _chain,
    _weights,
    _greedy,
    _growth,
)


def _orange(name: str) -> str:
    return drawing.named(name, _ORANGE)


def _blue(name: str) -> str:
    return drawing.named(name, _BLUE)


def _points(name: str, length: int) -> wnn.Points:
    return examples.as_drawn(_SETS[name](length))


def _both_sets(length: int, *methods: str) -> None:
    layouts = {
        "two rows": ((-0.5, length + 1.5, -1.6, 1.6), 140),
        "two columns": ((-2, 3, 0, 2 * length + 2), 290),
    }
    for name, (view, height) in layouts.items():
        scene = Scene.of(_points(name, length), panels=panels(*methods), view=view)
        described = [_METHODS[method] for method in methods]
        captions = [Caption(f"{title} on {name}", detail) for title, detail in described]
        board.exhibit(name, scene, captions, height=height)


def _cover_of_rows(marks: list[Mark]) -> tuple[Panel, Caption]:
    title, detail = _METHODS["bc-ip"]
    return panels("bc-ip")[0], Caption(f"{title} on two rows", detail, marks)


def _rows_close_up(length: int, panel: Panel, caption: Caption) -> None:
    middle = (length + 1) / 2
    reach = min(_CLOSE_UP_REACH, middle + 0.5)
    view = (middle - reach, middle + reach, -1.8, 1.8)
    scene = Scene.of(_points("two rows", length), panels=[panel], view=view)
    board.exhibit("rows close up", scene, [caption], height=_CLOSE_UP_PIXELS)


def _columns_close_up(length: int, panel: Panel, caption: Caption, height: int) -> None:
    view = (-2, 3, length - _CLOSE_UP_REACH, length + _CLOSE_UP_REACH)
    scene = Scene.of(_points("two columns", length), panels=[panel], view=view)
    board.exhibit("columns close up", scene, [caption], height=height)


def _nearest_on_columns(length: int, marks: list[Mark]) -> None:
    title, detail = _METHODS["nn-ip"]
    caption = Caption(f"{title} on two columns", detail, marks)
    _columns_close_up(length, panels("nn-ip")[0], caption, _CLOSE_UP_PIXELS)


def _far_ball(length: int, cover: wnn.Condensed, colour: int, name: str) -> None:
    """One of the cover's two balls, close up and from afar."""
    points = _points("two columns", length)
    position = 0 if colour == _ORANGE else 1
    centres = drawing.spots(points.X[cover.indices])
    marks = [
        drawing.ball(centres[position], cover.weights[position]),
        drawing.label(centres[position], name, colour),
    ]
    panel = parts.hand_panel(cover.indices, cover.weights, "bc")
    _columns_close_up(length, panel, Caption("Ball cover on two columns", "", marks), 300)
    far, middle = -centres[0][0], length + 1
    view = (-1.4 * far, 2.4 * far, middle - far / 2, middle + far / 2)
    board.exhibit(
        "columns from afar",
        Scene.of(points, panels=[panel], view=view),
        [Caption("The same, from afar", "", marks, result=False)],
        height=190,
    )


@st.cache_data(show_spinner="Solving every size")
def _kept_by_size(name: str) -> tuple[list[int], dict[str, list[int]]]:
    sets = [_SETS[name](length) for length in _LENGTHS_CHARTED]
    kept = {
        title: [len(wnn.condense(points.X, points.y, method).indices) for points in sets]
        for method, (title, _) in _METHODS.items()
    }
    return [len(points.y) for points in sets], kept
