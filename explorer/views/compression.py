"""Lemma 3: a weighted set stored as two lists of sample points."""

import math

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import wnn
from explorer import board
from explorer.board import Caption, Mark
from explorer.scenes import examples
from explorer.scenes.scene import Scene, Source
from explorer.views import drawing, parts, walk

_ORDERED = "In order"
_ORDER_FREE = "In any order"
_EXAMPLE = "Example"
_OWN = "My points from Explore"
_MOONS = Source(dataset="moons", size=70, noise=0.17, seed=1)
_MOST_POINTS = 1000
# With more kept points than this, only those that a sentence speaks of are named on the picture.
_MOST_NAMED = 10
# Witnesses are W1, W2 and so on, so the kept points' letters end before W.
_LETTERS = "ABCDEFGHIJKLMNOPQRSTUV"
_PICTURE_PIXELS = 480


def show() -> None:
    words, picture = parts.lesson("Compression: points replace weights")
    text = words.container()
    with words, st.container(horizontal=True):
        scheme = parts.choice("Store the points", [_ORDERED, _ORDER_FREE])
        source = parts.choice("Points", [_EXAMPLE, _OWN])
    with words:
        points = parts.own_points(_MOST_POINTS) if source == _OWN else examples.points_of(_MOONS)
    result = wnn.condense(points.X, points.y)
    with text:
        if scheme == _ORDERED:
            _OrderedLists(points, result, picture).show(f"compression_step_{source}")
        else:
            _order_free(points, result, picture)


class _OrderedLists:
    """The steps of the encoding. A position counts kept points in the order in which they stop."""

    def __init__(self, points: wnn.Points, result: wnn.Condensed, picture: DeltaGenerator) -> None:
        self.points = points
        self.result = result
        self.picture = picture
        self.code = wnn.theory.encode(result)
        self.kept: list[int] = self.code.kept.tolist()
        self.witnesses: list[int] = self.code.witnesses.tolist()
        self.spots = drawing.spots(points.X)
        self.classes: list[int] = np.unique(points.y, return_inverse=True)[1].tolist()
        self.names = {row: _letter(position) for position, row in enumerate(self.kept)}
        dropped = dict.fromkeys(row for row in self.witnesses if row not in self.names)
        self.names |= {row: f"W{number}" for number, row in enumerate(dropped, 1)}
        self.names_all = len(self.kept) <= _MOST_NAMED

    def show(self, key: str) -> None:
        # One step for each kept point stands between the question and the answer.
        position = walk.step_number(key, len(self.kept) + 2) - 2
        if position < 0:
            self._question()
        elif position == len(self.kept):
            self._rebuilt()
        else:
            self._stop(position)

    def _question(self) -> None:
        self._draw("Can we do without the numbers?", self.code.weights[0], [], [])
        parts.prose(
            f"We start from {len(self.spots)} points, the [[sample]]. The {len(self.kept)} large "
            "points are [[kept]], and each has a number, its [[weight]]. To find the [[class]] of "
            "a spot, we divide its distance to each kept point by that point's weight, and the "
            "smallest result wins. The curve, where the answer changes, is the [[boundary]]."
            "\n\n"
            "A number can have endless digits, so the weights could be hiding a copy of the whole "
            "sample. Yet they hide very little: **each weight can be replaced by one point of the "
            "sample, and the whole sample still gets the right classes.** Storing a rule as a few "
            "of the sample's points is called *compression*."
        )
        parts.to_try("Press **Next step** to replace the first weight.")

    def _stop(self, position: int) -> None:
        if position == 0:
            self._heaviest()
        elif self.witnesses[position] in self.kept[:position]:
            self._equal_weight(position)
        else:
            self._witness(position)
        self._lists(position + 1)
        if position + 1 < len(self.kept):
            parts.to_try("Press **Next step**, and watch the other weights grow.")
        else:
            parts.to_try("Every weight has stopped. Press **Next step** to throw the numbers away.")

    def _heaviest(self) -> None:
        row = self.kept[0]
        self._draw_stop(f"{self.names[row]} is the heaviest, and stays at weight 1", 0, [row], [])
        parts.prose(
            "Multiplying all weights by the same number changes no answer. So we can say that the "
            f"heaviest point, {self._named(row)}, has weight 1, and there is no number to store. "
            "A purple ring shows that its weight is now fixed.\n\n"
            "Next we let all other weights grow together, and stop each one at a moment that a "
            "single point can describe. We write two lists: the kept points in the order in "
            f"which they stop, and the point that stopped each one. {self._named(row)} needs "
            "nothing to stop it, so it begins both lists."
        )

    def _equal_weight(self, position: int) -> None:
        row, equal = self.kept[position], self.witnesses[position]
        title = f"{self.names[row]} stops when it is as heavy as {self.names[equal]}"
        line = drawing.lines(self.spots[row], self.spots[equal])
        self._draw_stop(title, position, [row, equal], [line])
        parts.prose(
            f"The remaining weights all grow by the same factor, until {self._named(row)} is as "
            f"heavy as {self._named(equal)}. We stop it there. Instead of its weight, we only "
            f"have to write down {self._named(equal)}."
        )
        st.latex(f"{self._weight_of(row)} = {self._weight_of(equal)}")

    def _witness(self, position: int) -> None:
        row, witness = self.kept[position], self.witnesses[position]
        spot = self.spots[witness]
        # The witness is held by the stopped point of another class that is winning there.
        scores = {
            other: math.dist(spot, self.spots[other]) / weight
            for other, weight in zip(
                self.kept[:position], self.code.weights[position], strict=False
            )
            if self.classes[other] != self.classes[row]
        }
        holder = min(scores, key=scores.__getitem__)
        title = f"{self.names[row]} stops when its boundary reaches {self.names[witness]}"
        lines = drawing.lines(spot, self.spots[row], self.spots[holder])
        self._draw_stop(title, position, [row, witness, holder], [lines])
        parts.prose(
            f"The remaining weights all grow by the same factor, until the boundary of "
            f"{self._named(row)} reaches {self._named(witness)}, a point of another class. Any "
            f"more weight would give {self._named(witness)} the wrong class, so we stop, and write "
            f"it down as the [[witness]] of {self._named(row)}. At the witness, {self._named(row)} "
            f"ties with {self._named(holder)}, so the two dashed distances tell us its weight:"
        )
        distance_to = rf"\text{{{self.names[witness]} to }}"
        st.latex(
            rf"{self._weight_of(row)} = {self._weight_of(holder)} \times "
            rf"\frac{{{distance_to}\text{{{self.names[row]}}}}}"
            rf"{{{distance_to}\text{{{self.names[holder]}}}}}"
        )

    def _rebuilt(self) -> None:
        X, y = self.points.X, self.points.y
        model = wnn.theory.rebuild(X[self.kept], y[self.kept], X[self.witnesses])
        spoken_of = self.witnesses if self.names_all else []
        self._draw("The weights, rebuilt from points alone", model.weights, spoken_of, [])
        parts.prose(
            "Now we forget all the weights, and read the two lists from the start. The first point "
            "gets weight 1. Each later one copies an earlier weight, or works its own out from its "
            "[[witness]]. So a rule with weights costs at most two points of the sample for each "
            "kept point. The next lesson shows why a rule that is stored in few points can be "
            "trusted on new ones."
        )
        self._lists(len(self.kept))
        _show_score(self.points, self.result, model, f"two lists of {len(self.kept)} points")
        parts.to_try(f"Choose **{_ORDER_FREE}** below, to see when the order is not needed.")
        with parts.folded("The lists in full"):
            st.dataframe(
                {
                    "Kept point": [self._located(row) for row in self.kept],
                    "Stopped by": [self._located(row) for row in self.witnesses],
                },
                hide_index=True,
            )
        with parts.folded("Ties, and a slip in the paper"):
            st.markdown(
                "A witness lies exactly on the boundary, so two kept points tie there. The one "
                "that is earlier in the list wins, and that gives the witness its own class.\n\n"
                "To tell whether a weight is a copy, we ask whether the entry in the *second* "
                "list is an earlier kept point. The paper asks that of the entry in the first "
                "list, where it is never so."
            )

    def _lists(self, count: int) -> None:
        """The lists so far, or their latest entry if the picture has no room to name them all."""
        shown = range(count) if self.names_all else [count - 1]
        before = "" if self.names_all or count == 1 else "… "
        kept, witnesses = (
            before + " ".join(self._named(rows[position]) for position in shown)
            for rows in (self.kept, self.witnesses)
        )
        parts.explained(f"Kept points: {kept}  \nStopped by: {witnesses}")

    def _draw_stop(self, title: str, position: int, rows: list[int], marks: list[Mark]) -> None:
        stopped = drawing.rings(self.points.X[self.kept[: position + 1]])
        listed = self.witnesses[: position + 1] if self.names_all else []
        self._draw(title, self.code.weights[position], rows + listed, [*marks, stopped])

    def _draw(self, title: str, weights: np.ndarray, rows: list[int], marks: list[Mark]) -> None:
        named = dict.fromkeys(rows + self.kept if self.names_all else rows)
        labels = [
            drawing.label(self.spots[row], self.names[row], self.classes[row]) for row in named
        ]
        witnesses = [self.spots[row] for row in named if row not in self.kept]
        marks = [*marks, drawing.rings(witnesses, "ink", pixels=5), *labels]
        scene = Scene.of(self.points, panels=[parts.hand_panel(self.kept, weights)])
        with self.picture:
            caption = Caption(title, "", marks, result=False)
            board.exhibit("code", scene, [caption], height=_PICTURE_PIXELS)

    def _named(self, row: int) -> str:
        return drawing.named(self.names[row], self.classes[row])

    def _weight_of(self, row: int) -> str:
        return rf"\text{{weight of {self.names[row]}}}"

    def _located(self, row: int) -> str:
        x, y = self.spots[row]
        return f"{self.names[row]} at ({x:.4g}, {y:.4g})"


def _letter(position: int) -> str:
    """A, B, C and so on. When the letters run out, they start again as A2, B2 and C2."""
    lap, letter = divmod(position, len(_LETTERS))
    return _LETTERS[letter] + (str(lap + 1) if lap else "")


def _order_free(points: wnn.Points, result: wnn.Condensed, picture: DeltaGenerator) -> None:
    X, y = points.X, points.y
    kept = result.indices
    spots = drawing.spots(X)
    classes = np.unique(y, return_inverse=True)[1].tolist()
    enemies = np.unique(result.nearest_enemy[kept])
    heaviest = kept[result.weights.argmax()]
    enemy = result.nearest_enemy[heaviest]
    marks = [
        *(drawing.lines(spots[row], spots[result.nearest_enemy[row]]) for row in kept),
        drawing.rings(X[enemies], "ink", pixels=5),
        drawing.label(spots[heaviest], "A", classes[heaviest]),
        drawing.label(spots[enemy], "N", classes[enemy]),
    ]
    scene = Scene.of(points, panels=[parts.hand_panel(kept, result.weights)])
    with picture:
        caption = Caption("Each weight is the length of a dashed line", "", marks, result=False)
        board.exhibit("code", scene, [caption], height=_PICTURE_PIXELS)
    first, second = drawing.named("A", classes[heaviest]), drawing.named("N", classes[enemy])
    parts.prose(
        f"Some [[weights]] are easier to store. The nearest point to {first} that has another "
        f"[[class]] is {second}, its [[nearest enemy]]. Here the weight of {first} is simply the "
        f"distance to {second}, and so it is for every [[kept]] point. The [[greedy]] always "
        "chooses such weights.\n\n"
        "We store the kept points and their ringed enemies, in any order. Each kept point finds "
        "its own enemy again, because no other stored enemy is nearer."
    )
    st.latex(r"\text{weight of A} = \text{distance from A to N}")
    model = wnn.theory.rebuild_unordered(X[kept], y[kept], X[enemies], y[enemies])
    _show_score(points, result, model, f"{len(kept)} kept points and {len(enemies)} enemies")
    parts.to_try(f"Draw some points on the Explore page, and then choose **{_OWN}**.")


def _show_score(points: wnn.Points, result: wnn.Condensed, model: wnn.Model, stored: str) -> None:
    counted = np.delete(np.arange(len(points.y)), result.set_aside)
    right = int((model.predict(points.X[counted]) == points.y[counted]).sum())
    st.markdown(
        f"**Rebuilt from {stored} alone, the rule gets {right} of {len(counted)} points right.**"
    )
