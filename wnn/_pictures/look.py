"""The app's colours and marker shapes, as Plotly names them."""

from colorsys import hls_to_rgb

INK, FAINT, ALARM = "#1c2430", "#667080", "#d4004f"
_COLOURS = "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #a39a00 #7048b0 #8c5a2b #6b7280".split()  # noqa: SIM905
_SYMBOLS = (
    *("circle", "triangle-up", "square", "diamond", "triangle-down"),
    *("cross", "star", "x", "triangle-right", "triangle-left"),
)


def colour(code: int, opacity: float = 1) -> str:
    if code < len(_COLOURS):
        channels = list(bytes.fromhex(_COLOURS[code][1:]))
    else:
        shares = hls_to_rgb(code * 137.508 / 360 % 1, 0.27 + 0.12 * (code % 3), 0.8)
        channels = [round(255 * share) for share in shares]
    return f"rgba({','.join(map(str, channels))},{opacity})"


def symbol(code: int) -> str:
    return _SYMBOLS[code % len(_SYMBOLS)]
