"""The three kinds of shape that SVG and PNG pictures are made of, and the symbols drawn in them."""

from __future__ import annotations

from collections.abc import Sequence
from math import cos, pi, sin
from typing import NamedTuple

XY = tuple[float, float]
CELL = 36
# How far a digit's baseline lies below its middle, as a share of the font's size.
BASELINE = 0.36
INK, PAPER = "#1c1c22", "#ffffff"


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


def symbol_shapes(name: str, centre: XY, ink: str) -> list[Shape]:
    """One of `marks.SYMBOLS`. Their sizes here are in cells, from the centre."""

    def placed(*numbers: float) -> list[XY]:
        pairs = zip(numbers[::2], numbers[1::2])
        return [(centre[0] + x * CELL, centre[1] + y * CELL) for x, y in pairs]

    def polar(radius: float, turns: float) -> XY:
        return placed(radius * sin(2 * pi * turns), -radius * cos(2 * pi * turns))[0]

    def spokes(inner: float, outer: float) -> list[list[XY]]:
        return [[polar(inner, n / 8), polar(outer, n / 8)] for n in range(8)]

    def saltire(reach: float) -> list[list[XY]]:
        return [placed(-reach, -reach, reach, reach), placed(-reach, reach, reach, -reach)]

    match name.split("-"):
        case ["star"]:
            return [Path([[polar(0.16 if n % 2 else 0.38, n / 10) for n in range(10)]], ink)]
        case ["tree"]:
            trunk = Path([placed(0, 0.1, 0, 0.36)], stroke="#7a5230", width=4)
            return [trunk, Disc(placed(0, -0.1)[0], 0.27 * CELL, "#4c9a52", "#2d6632")]
        case ["tent"]:
            canvas = Path([placed(0, -0.32, 0.36, 0.3, -0.36, 0.3)], "#f0a44c", INK)
            return [canvas, Path([placed(0, 0, 0.12, 0.3, -0.12, 0.3)], INK)]
        case ["bulb"]:
            rays = Path(spokes(0.3, 0.39), stroke="#c98a00")
            return [rays, Disc(centre, 0.22 * CELL, "#ffd83d", INK)]
        case ["mine"]:
            return [Path(spokes(0, 0.32), stroke=ink, width=2), Disc(centre, 0.21 * CELL, ink)]
        case ["box"]:
            crate = Path([box(centre, 0.3 * CELL, 0.3 * CELL)], "#e2b06f", "#7a5230", 2)
            return [crate, Path(saltire(0.3), stroke="#7a5230")]
        case ["player"]:
            body = Path([placed(-0.12, -0.02, 0.12, -0.02, 0.25, 0.34, -0.25, 0.34)], ink)
            return [body, Disc(placed(0, -0.2)[0], 0.15 * CELL, ink)]
        case ["goal"]:
            return [Path([box(centre, 0.41 * CELL, 0.41 * CELL)], "#fbe0dc", "#d9534f")]
        case ["cross"]:
            return [Path(saltire(0.18), stroke=ink, width=2)]
        case ["wave"]:
            ripples = [
                placed(*[v for n in range(13) for v in (n / 20 - 0.3, y + sin(n * pi / 3) / 25)])
                for y in (-0.1, 0.1)
            ]
            return [Path(ripples, stroke="#3d84c6")]
        case ["end", way]:
            turn = "nesw".index(way) / 4
            bow = [polar(0.36, turn + n / 24) for n in range(-6, 7)]
            stern = [polar(0.36 * 2**0.5, turn + n / 8) for n in (3, 5)]
            return [Path([bow + stern], ink)]
        case ["triangle", way]:
            turn = ["ne", "se", "sw", "nw"].index(way) / 4 + 1 / 8
            return [Path([[polar(0.5**0.5, turn + n / 4) for n in (-1, 0, 1)]], ink)]
    return [Path([box(centre, 0.36 * CELL, 0.36 * CELL)], ink)]
