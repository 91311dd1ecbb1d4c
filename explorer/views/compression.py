"""Lemma 3: a weighted set stored as two lists of sample points."""

import numpy as np
import streamlit as st

import wnn
from explorer import board, examples
from explorer.board import Caption, Mark
from explorer.scene import Scene, Source
from explorer.views import parts

_ORDERED, _ORDER_FREE = "Two ordered lists", "Order-free"
_EXAMPLE, _OWN = "Moons", "My points from Explore"
_MOST_POINTS = 1000


def show() -> None:
    words, picture = parts.beside()
    with words:
        parts.lesson(
            "Compression: weights are only sample points",
            "Real numbers could hide any amount of information, yet these weights hide little. "
            "Fix the heaviest. Grow all the others together, and stop each one when it is about "
            "to take an enemy, its *witness*, or equals a weight that has stopped. "
            "The order and the witnesses alone give the weights back.",
            r"w(x_k) = w(x_j)\,\frac{d(x'_k, x_k)}{d(x'_k, x_j)}",
            "Step through. Each witness lies exactly on the boundary that it fixes.",
        )
        with st.container(horizontal=True):
            scheme = st.segmented_control(
                "Scheme", [_ORDERED, _ORDER_FREE], default=_ORDERED, required=True
            )
            source = st.segmented_control(
                "Points", [_EXAMPLE, _OWN], default=_EXAMPLE, required=True
            )
        if source == _OWN:
            points = parts.own_points(_MOST_POINTS)
        else:
            points = examples.points_of(Source(dataset="moons", size=70, noise=0.17, seed=1))
    result = wnn.condense(points.X, points.y)
    with picture:
        model, stored = (_ordered if scheme == _ORDERED else _order_free)(points, result)
    counted = np.delete(np.arange(len(points.y)), result.set_aside)
    right = int((model.predict(points.X[counted]) == points.y[counted]).sum())
    words.success(
        f"Rebuilt from {stored} alone, the classifier gets {right} of {len(counted)} points right."
    )


def _ordered(points: wnn.Points, result: wnn.Condensed) -> tuple[wnn.Model, str]:
    X, code = points.X, wnn.theory.encode(result)
    size = len(code.kept)
    step = st.slider("Step: how many weights have stopped", 1, size, min(3, size))
    kept, witness = int(code.kept[step - 1]), int(code.witnesses[step - 1])
    marks: list[Mark] = [{"kind": "rings", "at": parts.spots(X[code.kept[:step]]), "radius": 10}]
    if step == 1:
        sentence = f"Row {kept} is the heaviest. Its weight is fixed at 1."
    elif witness in code.kept[:step]:
        sentence = f"Row {kept} stops: it is now as heavy as row {witness}."
    else:
        sentence = f"Row {kept} stops: any heavier, it would take row {witness}."
    if step > 1:
        spot = X[witness].tolist()
        marks += [
            {
                "kind": "lines",
                "from": X[kept].tolist(),
                "to": [spot],
                "colour": "accent",
                "dashed": True,
            },
            {"kind": "rings", "at": [spot], "colour": "accent"},
            {"kind": "text", "at": spot, "text": "witness", "colour": "accent"},
        ]
    scene = Scene.of(points, panels=[parts.hand_panel(code.kept, code.weights[step - 1])])
    detail = "Ringed points have stopped growing."
    board.exhibit("code", scene, [Caption(sentence, detail, marks, result=False)], height=440)
    st.text(f"Kept rows: {code.kept[:step].tolist()}\nWitnesses: {code.witnesses[:step].tolist()}")
    model = wnn.theory.rebuild(X[code.kept], points.y[code.kept], X[code.witnesses])
    return model, f"two lists of {size} rows"


def _order_free(points: wnn.Points, result: wnn.Condensed) -> tuple[wnn.Model, str]:
    X, y, kept = points.X, points.y, result.indices
    enemies = np.unique(result.nearest_enemy[kept])
    marks: list[Mark] = [
        {
            "kind": "lines",
            "from": X[row].tolist(),
            "to": parts.spots(X[enemy]),
            "colour": "accent",
            "dashed": True,
        }
        for row, enemy in zip(kept, result.nearest_enemy[kept], strict=True)
    ]
    marks.append({"kind": "rings", "at": parts.spots(X[enemies]), "colour": "accent"})
    scene = Scene.of(points, panels=[parts.hand_panel(kept, result.weights)])
    detail = "Each kept point finds its own again as the nearest, so neither set needs an order."
    board.exhibit(
        "code",
        scene,
        [Caption("The greedy's weights are distances to enemies", detail, marks)],
        height=520,
    )
    model = wnn.theory.rebuild_unordered(X[kept], y[kept], X[enemies], y[enemies])
    return model, f"{len(kept)} kept points and {len(enemies)} enemies"
