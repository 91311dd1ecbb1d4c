"""The marks that a lesson draws on its picture, and the names that tie its words to them."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from explorer.board import Mark

# A class's number, or the name of one of the board's other colours.
Colour = int | Literal["ink", "accent", "alarm"]
Side = Literal["above", "below", "left", "right"]

# Streamlit's names for the board's colours. It has none for the later classes.
_TINTS: dict[Colour, str] = {0: "blue", 1: "orange", 2: "green", "accent": "violet"}


def spots(points: ArrayLike) -> list[list[float]]:
    """One point or several, as the plain pairs of coordinates that the browser is sent."""
    listed: list[list[float]] = np.reshape(points, (-1, 2)).tolist()
    return listed


def label(spot: ArrayLike, name: str, colour: Colour = "ink", side: Side = "below") -> Mark:
    """A point's name on the picture."""
    return {"kind": "text", "at": spots(spot)[0], "text": name, "colour": colour, "side": side}


def named(name: str, colour: Colour) -> str:
    """The same name in a sentence. Only its background is coloured, so it stays easy to read."""
    return f":{_TINTS.get(colour, 'gray')}-background[**{name}**]"


def lines(
    start: ArrayLike,
    *ends: ArrayLike,
    colour: Colour = "accent",
    dashed: bool = True,
    faint: bool = False,
) -> Mark:
    look = {"colour": colour, "dashed": dashed, "faint": faint}
    return {"kind": "lines", "from": spots(start)[0], "to": spots(np.array(ends)), **look}


def rings(points: ArrayLike, colour: Colour = "accent", pixels: float = 8) -> Mark:
    """A ring around each point, whose radius on the screen is `pixels` at every zoom."""
    return {"kind": "rings", "at": spots(points), "colour": colour, "radius": pixels}


def cross(spot: ArrayLike) -> Mark:
    return {"kind": "crosses", "at": spots(spot)}


def ball(
    centre: ArrayLike,
    radius: float,
    colour: Colour = "accent",
    *,
    metric: str = "euclidean",
    dashed: bool = False,
) -> Mark:
    """A filled ball whose radius is in the plane's units, or only its outline if `dashed`."""
    look = {"colour": colour, "dashed": dashed, "filled": not dashed}
    return {"kind": "ball", "at": spots(centre)[0], "radius": radius, "metric": metric, **look}
