"""The three kinds of shape that SVG and PNG pictures are made of."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

XY = tuple[float, float]
CELL = 36
# How far a digit's baseline lies below its middle, as a share of the font's size.
BASELINE = 0.36
# The width of a character, as a share of its size: enough for the usual sans-serif fonts.
CHARACTER = 0.66


class Path(NamedTuple):
    """Runs of straight lines. With a `fill`, each is closed."""

    runs: Sequence[Sequence[XY]]
    fill: str | None = None
    stroke: str | None = None
    width: float = 1.5


class Disc(NamedTuple):
    centre: XY
    radius: float
    fill: str | None = None
    stroke: str | None = None
    width: float = 1.5


class Writing(NamedTuple):
    """Text centred on a point, or with `from_left` starting there."""

    at: XY
    text: str
    size: float
    colour: str
    bold: bool = False
    from_left: bool = False


Shape = Path | Disc | Writing


def box(centre: XY, half_width: float, half_height: float) -> list[XY]:
    x, y = centre
    left, right, top, bottom = x - half_width, x + half_width, y - half_height, y + half_height
    return [(left, top), (right, top), (right, bottom), (left, bottom)]
