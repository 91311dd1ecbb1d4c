"""The app's colours and marker shapes, as Plotly names them."""

from colorsys import hls_to_rgb

INK = "#1c2430"  # borders and outlines
FAINT = "#667080"  # wrong points, where the method allows some
ALARM = "#d4004f"  # wrong points, where there should be none

# Methods have a shape and colours that no class has. All of these show on light and on dark.
METHOD_SYMBOL = "hexagon"
METHOD_COLOURS = ("#7c6cf0", "#12a0ab", "#c94fd6", "#76a010", "#e8566f", "#a8866a")
BASELINE = "#848d9c"  # all the points, and random rows
GRID = "rgba(132,141,156,0.18)"

# The first classes' colours and shapes, in order.
_COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#a39a00",
    "#7048b0",
    "#8c5a2b",
    "#6b7280",
)
_SYMBOLS = (
    "circle",
    "triangle-up",
    "square",
    "diamond",
    "triangle-down",
    "cross",
    "star",
    "x",
    "triangle-right",
    "triangle-left",
)
# Further classes step round the hues by the golden angle, which keeps any few of them far apart.
_HUE_STEP_DEGREES = 137.508
# They take turns at these lightnesses, all dark enough to show on white.
_LIGHTNESSES = (0.27, 0.39, 0.51)
_SATURATION = 0.8


def hex_colour(code: int) -> str:
    if code < len(_COLOURS):
        return _COLOURS[code]
    hue = code * _HUE_STEP_DEGREES / 360 % 1
    shares = hls_to_rgb(hue, _LIGHTNESSES[code % len(_LIGHTNESSES)], _SATURATION)
    return "#" + bytes(round(255 * share) for share in shares).hex()


def colour(code: int, opacity: float = 1) -> str:
    channels = bytes.fromhex(hex_colour(code)[1:])
    return f"rgba({','.join(map(str, channels))},{opacity})"


def symbol(code: int) -> str:
    return _SYMBOLS[code % len(_SYMBOLS)]
