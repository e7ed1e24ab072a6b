"""What the names of colours look like. A colour written `#rrggbb` looks as it is written."""

from __future__ import annotations

INK, PAPER = "#1c1c22", "#ffffff"
# Each hue pale enough to write on, and strong enough for a thin line.
_HUES = {
    "red": ("#f4a9a3", "#d8382e"),
    "blue": ("#a5c8f0", "#2f7fd6"),
    "yellow": ("#f9e58b", "#d9ad00"),
    "green": ("#aedca4", "#2f9a41"),
    "purple": ("#cdb4e8", "#8848cc"),
    "orange": ("#f9c489", "#ea7d12"),
    "teal": ("#9adfd9", "#149c91"),
    "pink": ("#f6bfdd", "#e0529f"),
    "lime": ("#d3e08a", "#8aa314"),
    "brown": ("#d6bba0", "#8a5a2b"),
}
_SHADES = {"white": (PAPER, PAPER), "grey": ("#c6c9d0", "#8d919b"), "black": ("#33343c", INK)}
_NAMED = _HUES | _SHADES
_PIECES = (*(pale for pale, _ in _HUES.values()), "#b3b9f2", "#c9d3d9")


def tint(colour: str | int) -> str:
    """The colour as a background. A number is that of a piece's colour."""
    if isinstance(colour, int):
        return _PIECES[colour]
    return _NAMED[colour][0] if colour in _NAMED else colour


def strong(colour: str) -> str:
    """The colour as a pen."""
    return _NAMED[colour][1] if colour in _NAMED else colour


def is_dark(colour: str | int) -> bool:
    """Whether white writing shows better than black on this background."""
    red, green, blue = bytes.fromhex(tint(colour)[1:])
    return 0.299 * red + 0.587 * green + 0.114 * blue < 120
