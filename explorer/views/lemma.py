"""Lemma 2: each of NN and ball cover can beat the other by a factor of n."""

from collections.abc import Callable

import streamlit as st

import wnn
from explorer import board, charts, examples
from explorer.board import Caption, Mark
from explorer.scene import Scene, panels
from explorer.views import parts

_METHODS = {
    "nn-ip": "Optimal NN",
    "bc-ip": "Optimal BC",
    "wnn-greedy": "WNN greedy",
    "wnn-ip": "Optimal WNN",
}
_LARGEST_GAMMA = 41
_NO_STEP = "Result"
_CLOSE = 4.5  # A step shows this far around its subject, so that it reads at every size.

# A step of the proof: its sentence, and marks for some of the panels.
Step = tuple[str, dict[int, list[Mark]]]


def show() -> None:
    st.header("The Lemma: neither plain NN nor ball cover is always better", anchor=False)
    words, controls = st.columns([3, 2], gap="large")
    words.container(key="prose").markdown(
        "On two rows, NN keeps 2 points and a ball cover keeps all $n$. On two columns it is the "
        "other way round. Weights can imitate both, so WNN needs only 2 on each: "
        r"$\mathrm{WNN} \le \min(\mathrm{NN}, \mathrm{BC})$. "
        "**Try this:** raise the size and watch which counts grow; then walk through the proof."
    )
    gamma = controls.slider(
        "Size γ: the number of points in a row or column", 3, _LARGEST_GAMMA, 7, step=2
    )
    _rows(gamma)
    _columns(gamma)
    st.subheader("Points kept as the sets grow", anchor=False)
    for column, (name, make) in zip(st.columns(2), _SETS.items(), strict=True):
        with column:
            counts, sizes = _growth(name, make)
            parts.chart(
                charts.lines(counts, sizes, f"Points in the {name}, n", "Points kept"), name
            )


def _walk(name: str, steps: list[Step]) -> dict[int, list[Mark]]:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{name}**", width="content")
        options = [_NO_STEP, *(f"Step {number}" for number in range(1, len(steps)))]
        chosen = st.segmented_control(
            name, options, default=_NO_STEP, required=True, label_visibility="collapsed"
        )
        sentence, marks = steps[options.index(chosen or _NO_STEP)]
        st.markdown(sentence, width="stretch")
    return marks


def _captions(marks: dict[int, list[Mark]], prefix: str = "") -> list[Caption]:
    return [
        Caption(prefix + name, "", marks.get(at, [])) for at, name in enumerate(_METHODS.values())
    ]


def _ball(centre: list[float], radius: float) -> Mark:
    return {"kind": "ball", "at": centre, "radius": radius, "colour": "accent", "filled": True}


def _rings(*spots: list[float]) -> Mark:
    return {"kind": "rings", "at": spots, "colour": "accent", "radius": 10}


def _rows(gamma: int) -> None:
    orange, blue = [(gamma + 1) / 2, 0.5], [(gamma + 1) / 2, -0.5]
    sight = {
        "kind": "lines",
        "from": [min(gamma, orange[0] + 3), 0.5],
        "to": [orange, blue],
        "colour": "accent",
    }
    steps: list[Step] = [
        ("The greedy only counts balls, so here it keeps every point although 2 would do.", {}),
        (
            "Keep any facing pair. Each point is nearer to the one in its own row.",
            {0: [sight, _rings(orange, blue)]},
        ),
        (
            "A ball's radius stops at the facing enemy, which is 1 away.",
            {1: [_ball(orange, 1), _rings(blue)]},
        ),
        (
            "Its neighbors are 1 away too, so the open ball holds its centre alone: n balls.",
            {1: [_ball(orange, 1), _rings([orange[0] - 1, 0.5], [orange[0] + 1, 0.5])]},
        ),
    ]
    marks = _walk("Two rows", steps)
    reach = _CLOSE if marks else gamma
    scene = Scene.of(
        examples.as_drawn(wnn.datasets.parallel_rows(gamma)),
        panels=panels(*_METHODS),
        view=(max(-0.5, orange[0] - reach), min(gamma + 1.5, orange[0] + reach), -1.6, 1.6),
    )
    board.exhibit("rows", scene, _captions(marks), height=150)


def _columns(gamma: int) -> None:
    points = examples.as_drawn(wnn.datasets.interleaved_columns(gamma))
    cover = wnn.theory.lemma_balls(gamma)
    (far_orange, far_blue), (orange_radius, blue_radius) = (
        parts.spots(points.X[cover.indices]),
        cover.weights,
    )
    blue = [1.0, gamma]
    forced = {
        "kind": "lines",
        "from": blue,
        "to": [[0, gamma - 1], [0, gamma + 1]],
        "colour": "accent",
    }
    in_columns = parts.spots(points.X[abs(points.X[:, 0]) <= 1])
    steps: list[Step] = [
        (
            "Two points about γ² away have balls so large that their edges are almost straight.",
            {},
        ),
        (
            "The far orange point's ball holds the orange column, and ends before the blue.",
            {1: [_ball(far_orange, orange_radius)]},
        ),
        (
            "The far blue point's ball, of radius 2t = (γ + 1)², holds the blue column.",
            {1: [_ball(far_blue, blue_radius)]},
        ),
        (
            "Without weights, a kept blue is the nearest point to two oranges: both must be kept.",
            {0: [forced, _rings(blue)]},
        ),
        (
            "They force the next blues in turn, and so on: all n − 2 points in the columns.",
            {0: [_rings(*in_columns)]},
        ),
    ]
    marks = _walk("Two columns", steps)
    reach = _CLOSE if marks else 2 * gamma
    low, high = max(0.5, gamma - reach), min(2 * gamma + 1.5, gamma + reach)
    close_up, overview = st.container(), st.container()
    shown, captions = panels(*_METHODS), _captions(marks)
    if overview.toggle("Use the blue radius as the paper prints it, √(4t² + 2t)"):
        printed = wnn.theory.lemma_balls(gamma, as_printed=True)
        shown[1], captions[1] = (
            parts.hand_panel(printed.indices, printed.weights, "bc"),
            Caption("Printed radius", ""),
        )
        overview.error(
            f"It swallows {len(printed.wrong)} of the {gamma + 1} oranges. Radius 2t holds none."
        )
    with close_up:
        board.exhibit(
            "columns",
            Scene.of(points, panels=shown, view=(-2, 3, low, high)),
            captions,
            height=270,
        )
    with overview:
        t = -far_orange[0]
        scene = Scene.of(
            points, panels=shown, view=(-1.3 * t, 2.3 * t, gamma + 1 - t / 2, gamma + 1 + t / 2)
        )
        board.exhibit(
            "overview",
            scene,
            [Caption(f"{c.name}, from afar", "", c.marks, result=False) for c in captions],
            height=170,
        )


_SETS = {"two rows": wnn.datasets.parallel_rows, "two columns": wnn.datasets.interleaved_columns}


@st.cache_data(show_spinner="Solving every size")
def _growth(
    name: str, _make: Callable[[int], wnn.Points]
) -> tuple[list[int], dict[str, list[int]]]:
    sets = [_make(gamma) for gamma in (3, 7, 11, 17, 25, 33, _LARGEST_GAMMA)]
    sizes = {
        title: [len(wnn.condense(points.X, points.y, method).indices) for points in sets]
        for method, title in _METHODS.items()
    }
    return [len(points.y) for points in sets], sizes
