"""The six steps of Start here: what each says, and how it answers what the reader did."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from math import comb, sqrt

import numpy as np

import wnn
from explorer.board import Caption, Click, Mark
from explorer.scenes.scene import Panel
from explorer.views import drawing, parts

# An island of orange among blue. Any one point can be dropped, one ball is the fullest, Hart's
# rule misses the minimum, and two weighted points are enough. The tests hold it to all of that.
_LEFT = [(1.6, 4.1), (0.7, 6.0), (2.4, 6.5), (0.6, 2.6), (2.3, 2.2), (3.6, 0.9)]
_RIGHT = [(7.7, 7.1), (9.2, 6.4), (9.4, 1.9), (8.2, 0.8)]
_ISLAND = [(5.2, 4.1), (5.7, 5.2), (6.0, 2.9), (6.5, 4.1), (7.4, 4.0)]
X = np.array(_LEFT + _RIGHT + _ISLAND)
y = np.array([0] * len(_LEFT + _RIGHT) + [1] * len(_ISLAND))
COLOURS = ("blue", "orange")
# There is no I, which a sentence would read as a word.
LETTERS = "ABCDEFGHJKPQRST"
VIEW = (-0.5, 10.3, -0.4, 7.8)

_ALL_ROWS = range(len(y))
# Where the points are close, a letter stands on the side that leaves no doubt whose it is.
_SIDES: dict[str, drawing.Side] = {"Q": "above", "S": "above", "T": "right", "F": "left"}
_FIRST_BALL = LETTERS.index("G")
_HEAVY = LETTERS.index("A")
_LIGHT = LETTERS.index("P")
# The tie on show lies this far off the line between the two, so that both distances can be seen.
_TIE_HEIGHT = 1.1
_RING_PIXELS = 7


@dataclass
class Attempt:
    """What the reader has done at one step."""

    spots: list[list[float]] = field(default_factory=list)
    row: int | None = None
    kept: list[int] | None = None
    weights: list[float] | None = None
    presses: int = 0
    learned: str | None = None


@dataclass(frozen=True)
class Reply:
    """The picture and the sentence that answer an attempt. `learned` is set once it succeeds."""

    panel: Panel
    caption: Caption
    answer: str
    learned: str | None = None
    can_press: bool = True


@dataclass(frozen=True)
class Step:
    title: str
    idea: str
    task: str
    reply: Callable[[Attempt], Reply]
    click: Click = "nothing"
    slider: str | None = None
    button: str | None = None


def _coloured(text: str, code: int) -> str:
    return f'<b class="{COLOURS[code]}">{text}</b>'


def _named(*rows: int) -> str:
    *others, last = (_coloured(LETTERS[row], y[row]) for row in rows)
    return f"{', '.join(others)} and {last}" if others else last


def _class_of(row: int) -> str:
    return _coloured(COLOURS[y[row]], y[row])


def _letters() -> list[Mark]:
    return [
        drawing.label(spot, letter, code, _SIDES.get(letter, "below"))
        for spot, letter, code in zip(X, LETTERS, y.tolist(), strict=True)
    ]


def _line(spot: Sequence[float], row: int, *, dashed: bool = False) -> Mark:
    return drawing.lines(spot, X[row], colour=int(y[row]), dashed=dashed)


def _unweighted(rows: Sequence[int]) -> Panel:
    return parts.hand_panel(rows, np.ones(len(rows)), "nn")


def _distances(spot: Sequence[float]) -> np.ndarray:
    return np.asarray(np.linalg.norm(X - spot, axis=1))


@cache
def _condensed(method: str) -> wnn.Condensed:
    return wnn.condense(X, y, method, record_steps=wnn.METHODS[method].has_steps)


def _wrong_ones(result: wnn.Condensed) -> str:
    rows = result.wrong.tolist()
    return f"{_named(*rows)} {'is' if len(rows) == 1 else 'are'} wrong"


def _classify(attempt: Attempt) -> Reply:
    marks = _letters()
    learned = None
    answer = "The pale colour shows the rule's answer at every spot."
    if attempt.spots:
        spot = attempt.spots[-1]
        nearest = int(_distances(spot).argmin())
        marks += [_line(spot, nearest), drawing.cross(spot)]
        answer = f"Your new point is nearest to {_named(nearest)}, so it is {_class_of(nearest)}."
        if len(set(_condensed("1nn").predict(attempt.spots))) == len(COLOURS):
            learned = (
                "The answer changes at the line between the colours, the [[boundary]]. "
                f"The rule is simple, but it has to store and search all {len(y)} points."
            )
        else:
            answer += f" Now find a spot that comes out {COLOURS[1 - y[nearest]]}."
    caption = Caption(f"{len(y)} points of two classes", "", marks, result=False)
    return Reply(_unweighted(_ALL_ROWS), caption, answer, learned)


def _drop(attempt: Attempt) -> Reply:
    kept = attempt.kept or list(_ALL_ROWS)
    result = wnn.verify(X, y, kept, rule="nn")
    marks = _letters()
    learned = None
    if len(kept) == len(y):
        answer = "Every point is kept. A dropped point will be drawn small."
    elif result.consistent:
        answer = f"You keep {len(kept)} points, and they still get all {len(y)} right."
    else:
        row = int(result.wrong[0])
        rivals = [other for other in kept if y[other] != y[row]]
        rival = rivals[_distances(X[row])[rivals].argmin()]
        marks.append(_line(X[row].tolist(), rival))
        answer = (
            f"{_wrong_ones(result)}. The kept point nearest to {_named(row)} is now "
            f"{_named(rival)}, which is {_class_of(rival)}."
        )
        learned = (
            "You dropped one too many. Condensing has to stop while the set is still consistent. "
            "A second click keeps a point again."
        )
    return Reply(_unweighted(kept), Caption("Kept", "", marks), answer, learned)


def _ball(attempt: Attempt) -> Reply:
    row = _FIRST_BALL if attempt.row is None else attempt.row
    greedy = _condensed("bc-greedy")
    enemy = int(greedy.nearest_enemy[row])
    radius = _distances(X[row])[enemy]
    ball = wnn.verify(X, y, [row], [radius], "bc")
    count = len(y) - len(ball.wrong)
    most = len(greedy.steps[0].settled)
    marks = [
        *_letters(),
        _line(X[row].tolist(), enemy, dashed=True),
        drawing.rings(X[enemy], "ink", _RING_PIXELS),
    ]
    answer = (
        f"The nearest enemy of {_named(row)} is {_named(enemy)}. "
        f"The ball of {_named(row)} holds {count} points, counting {_named(row)} itself."
    )
    learned = None
    if count == most:
        learned = (
            f"No ball holds more than the {most} points in the ball of {_named(row)}. "
            "They all have its class, so that one point can stand in for them all."
        )
    elif attempt.row is not None:
        answer += " Another ball holds more."
    caption = Caption(f"The ball of {LETTERS[row]}", "", marks, result=False)
    return Reply(parts.hand_panel([row], [radius], "bc"), caption, answer, learned)


def _cover(attempt: Attempt) -> Reply:
    steps = _condensed("bc-greedy").steps[: attempt.presses]
    covered = sum(len(step.settled) for step in steps)
    marks = _letters()
    learned = None
    answer = "Nothing is kept yet, so no point is covered."
    if steps:
        last = steps[-1]
        marks.append(drawing.rings(X[list(last.settled)], pixels=_RING_PIXELS))
        answer = (
            f"The greedy keeps {_named(last.index)}. Its ball covers {_named(*last.settled)} "
            "for the first time, and no other ball would add more."
        )
    if covered == len(y):
        learned = (
            f"These {len(steps)} balls hold all {len(y)} points, which makes them a "
            "[[ball cover]]. A new point takes the class of the ball that it falls in. "
            "In the striped parts, balls of both classes overlap and disagree."
        )
    panel = parts.hand_panel([step.index for step in steps], [step.radius for step in steps], "bc")
    caption = Caption(f"{len(steps)} kept · {covered} of {len(y)} covered", "", marks, result=False)
    return Reply(panel, caption, answer, learned, can_press=covered < len(y))


def _tie(weights: Sequence[float]) -> list[float]:
    """A spot on the boundary between the two weighted points, which are level."""
    pair = X[[_HEAVY, _LIGHT]]
    circle = wnn.geometry.apollonius_circle(pair, weights)
    if circle is None:
        return [float(pair[:, 0].mean()), float(pair[0, 1] + _TIE_HEIGHT)]
    centre, radius = circle
    height = min(_TIE_HEIGHT, 0.8 * radius)
    towards_middle = np.sign(pair[:, 0].mean() - centre[0])
    across = towards_middle * sqrt(radius**2 - height**2)
    return [float(centre[0] + across), float(centre[1] + height)]


def _weigh(attempt: Attempt) -> Reply:
    kept = [_HEAVY, _LIGHT]
    weights = attempt.weights or [1.0, 1.0]
    result = wnn.verify(X, y, kept, weights)
    tie = _tie(weights)
    marks = [*_letters(), *(_line(tie, row) for row in kept), drawing.cross(tie)]
    heavy, light = _named(_HEAVY), _named(_LIGHT)
    if weights[0] == weights[1]:
        answer = (
            f"With equal weights, the two tie wherever {heavy} and {light} are equally far away, "
            "as at the cross. Such spots form a straight line."
        )
    else:
        answer = (
            f"The two now tie wherever {heavy} is {weights[0] / weights[1]:g} times as far away "
            f"as {light}, as at the cross. Such spots form a circle around the lighter point."
        )
    learned = None
    if not result.consistent:
        answer += f" {_wrong_ones(result)}."
    else:
        learned = (
            f"Far away the heavier point always wins, so the boundary closes around {light}. "
            f"With weights, {len(kept)} points are enough for all {len(y)}."
        )
    return Reply(parts.hand_panel(kept, weights), Caption("Kept", "", marks), answer, learned)


def _prove(attempt: Attempt) -> Reply:
    kept = attempt.kept or _condensed("rnn").indices.tolist()
    learned = None
    if attempt.presses:
        exact = _condensed("nn-ip")
        kept = attempt.kept or exact.indices.tolist()
        fewest = len(exact.indices)
        learned = (
            f"The fewest is {fewest}: all {comb(len(y), fewest - 1)} ways to keep {fewest - 1} "
            "points fail, and so do smaller ones. This proof is about points **without weights**. "
            "With weights fewer can be enough, as step 5 showed."
        )
    result = wnn.verify(X, y, kept, rule="nn")
    if not result.consistent:
        answer = f"This set is not consistent, because {_wrong_ones(result)}."
    elif not attempt.presses:
        answer = f"These {len(kept)} points are consistent, but nothing yet says that fewer fail."
    elif len(kept) == fewest:
        answer = f"{_named(*sorted(kept))} are consistent, and no smaller set is."
    else:
        answer = f"These {len(kept)} points are consistent, but {fewest} are enough."
    return Reply(_unweighted(kept), Caption("Kept", "", _letters()), answer, learned)


STEPS = (
    Step(
        "The nearest neighbor rule",
        "These points are our [[sample]]. Each belongs to a [[class]], "
        f"{_coloured('blue', 0)} or {_coloured('orange', 1)}. Which class should a new point get? "
        "The [[nearest neighbor rule]] gives it the class of the point that is nearest to it.",
        "Click or tap an empty spot to place a new point. "
        "Find one that comes out blue, and one that comes out orange.",
        _classify,
        click="spot",
    ),
    Step(
        "Most points can be dropped",
        "Keeping only some of the points is called [[condensing]]. A [[dropped]] point takes the "
        "class of the nearest [[kept]] point, and is [[wrong]] if that is not its own class. "
        "While no point is wrong, the kept points are [[consistent]].",
        "Click points to drop them, one after another, until a point goes wrong.",
        _drop,
        click="keep",
    ),
    Step(
        "A point's nearest enemy and ball",
        "Which points are worth keeping? Grow a disc around a point until it touches a point of "
        "another class. The point that it touches is the [[nearest enemy]], and the disc is the "
        "point's [[ball]]. No enemy lies inside a ball.",
        "Click any point to see its ball. Find the ball that holds the most points.",
        _ball,
        click="point",
    ),
    Step(
        "Cover the points with balls",
        "A point is covered once it lies in the ball of a kept point. The [[greedy]] method keeps "
        "the point whose ball covers the most points that are not yet covered. Then it does the "
        "same again.",
        "Guess which point comes next, and press **Keep the next point** until all are covered.",
        _cover,
        button="Keep the next point",
    ),
    Step(
        "Weights bend the boundary",
        f"Here only {_named(_HEAVY)} and {_named(_LIGHT)} are kept, and each has a number, its "
        "[[weight]]. We divide the distance to a point by its weight before we ask which is "
        "nearest. So a heavier point reaches further.",
        f"Move the slider to make {_named(_HEAVY)} heavier, until no point has a red ring.",
        _weigh,
        slider=f"Weight of {LETTERS[_HEAVY]}",
    ),
    Step(
        "What a proof adds",
        "Now there are no weights again. A quick method chose the first set shown here, and none "
        "of its points can be dropped. Could another choice be smaller? An [[exact]] method finds "
        "the smallest consistent set, and proves that none is smaller.",
        "Click points to try a choice of your own. Then press **Find the fewest**.",
        _prove,
        click="keep",
        button="Find the fewest",
    ),
)
