"""The symbols that `symbol` draws, as shapes."""

from __future__ import annotations

from math import cos, pi, sin

from pzlc.formats.pictures.colours import INK, PAPER, strong, tint
from pzlc.formats.pictures.shapes import XY, Disc, Path, Shape, box


def symbol_shapes(name: str, centre: XY, ink: str, colour: str | None, size: float) -> list[Shape]:
    """One of `marks.SYMBOLS`, in a square of side `size`. A colour fills it, or is its pen."""
    shapes = _plain(name, centre, ink, size)
    if colour is None:
        return [*shapes]
    # Grey is a background to a digit, and needs no rim.
    rim = None if colour == "grey" else ink
    if not any(shape.fill for shape in shapes):
        return [shape._replace(stroke=strong(colour)) for shape in shapes]
    return [
        shape._replace(fill=tint(colour), stroke=rim, width=1.2) if shape.fill else shape
        for shape in shapes
    ]


def _plain(name: str, centre: XY, ink: str, size: float) -> list[Path | Disc]:
    """Lengths here are shares of `size`, from the centre."""

    def placed(*numbers: float) -> list[XY]:
        pairs = zip(numbers[::2], numbers[1::2])
        return [(centre[0] + x * size, centre[1] + y * size) for x, y in pairs]

    def polar(radius: float, turns: float) -> XY:
        return placed(radius * sin(2 * pi * turns), -radius * cos(2 * pi * turns))[0]

    def spokes(inner: float, outer: float) -> list[list[XY]]:
        return [[polar(inner, n / 8), polar(outer, n / 8)] for n in range(8)]

    def saltire(reach: float) -> list[list[XY]]:
        return [placed(-reach, -reach, reach, reach), placed(-reach, reach, reach, -reach)]

    def polygon(corners: int, radius: float) -> list[XY]:
        return [polar(radius, n / corners) for n in range(corners)]

    def arc(x: float, y: float, radius: float, start: float, end: float) -> list[XY]:
        """Clockwise, in turns from the top."""
        angles = [2 * pi * (start + (end - start) * n / 12) for n in range(13)]
        return [placed(x + radius * sin(a), y - radius * cos(a))[0] for a in angles]

    def chevron(turn: float, tip: float, depth: float, spread: float) -> list[XY]:
        dx, dy = sin(2 * pi * turn), -cos(2 * pi * turn)
        points = ((tip - depth, -spread), (tip, 0), (tip - depth, spread))
        return [placed(dx * out - dy * side, dy * out + dx * side)[0] for out, side in points]

    match name.split("-"):
        case ["star"]:
            return [Path([[polar(0.16 if n % 2 else 0.38, n / 10) for n in range(10)]], ink)]
        case ["tree"]:
            trunk = Path([placed(0, 0.1, 0, 0.36)], stroke="#7a5230", width=4)
            return [trunk, Disc(placed(0, -0.1)[0], 0.27 * size, "#4c9a52", "#2d6632")]
        case ["tent"]:
            canvas = Path([placed(0, -0.32, 0.36, 0.3, -0.36, 0.3)], "#f0a44c", INK)
            return [canvas, Path([placed(0, 0, 0.12, 0.3, -0.12, 0.3)], INK)]
        case ["bulb"]:
            rays = Path(spokes(0.3, 0.39), stroke="#c98a00")
            return [rays, Disc(centre, 0.22 * size, "#ffd83d", INK)]
        case ["mine"]:
            return [Path(spokes(0, 0.32), stroke=ink, width=2), Disc(centre, 0.21 * size, ink)]
        case ["box"]:
            crate = Path([box(centre, 0.3 * size, 0.3 * size)], "#e2b06f", "#7a5230", 2)
            return [crate, Path(saltire(0.3), stroke="#7a5230")]
        case ["player"]:
            body = Path([placed(-0.12, -0.02, 0.12, -0.02, 0.25, 0.34, -0.25, 0.34)], ink)
            return [body, Disc(placed(0, -0.2)[0], 0.15 * size, ink)]
        case ["goal"]:
            return [Path([box(centre, 0.41 * size, 0.41 * size)], "#fbe0dc", "#d9534f")]
        case ["cross"]:
            return [Path(saltire(0.18), stroke=ink, width=2)]
        case ["wave"]:
            ripples = [
                placed(*[v for n in range(13) for v in (n / 20 - 0.3, y + sin(n * pi / 3) / 25)])
                for y in (-0.1, 0.1)
            ]
            return [Path(ripples, stroke="#3d84c6")]
        case ["triangle"]:
            return [Path([placed(0, -0.36, 0.38, 0.3, -0.38, 0.3)], ink)]
        case ["diamond"]:
            return [Path([polygon(4, 0.45)], ink)]
        case ["hexagon"]:
            return [Path([polygon(6, 0.41)], ink)]
        case ["pentagon"]:
            return [Path([polygon(5, 0.41)], ink)]
        case ["dot", way]:
            return [Disc(polar(0.38, "nesw".index(way) / 4), 0.1 * size, ink)]
        case ["half", way]:
            turn = "nesw".index(way) / 4
            return [Path([arc(0, 0, 0.38, turn - 0.25, turn + 0.25)], ink)]
        case ["heart"]:
            lobes = arc(-0.16, -0.12, 0.17, -0.37, 0.19) + arc(0.16, -0.12, 0.17, -0.19, 0.37)
            return [Path([lobes + placed(0, 0.32)], ink)]
        case ["drop"]:
            return [Path([placed(0, -0.36) + arc(0, 0.1, 0.23, 0.17, 0.83)], "#3d84c6")]
        case ["flag"]:
            pole = Path([placed(-0.2, -0.34, -0.2, 0.34)], stroke=ink, width=2)
            return [pole, Path([placed(-0.2, -0.34, 0.3, -0.15, -0.2, 0.04)], "#d9534f", ink)]
        case ["sun"]:
            return [Path(spokes(0.27, 0.38), stroke=ink), Disc(centre, 0.19 * size, PAPER, ink)]
        case ["moon"]:
            outer, inner = arc(0, 0, 0.33, 0.3, 1), arc(0.15, -0.11, 0.266, 0.9, 0.39)
            return [Path([outer + inner], ink)]
        case ["cloud"]:
            puffs = arc(-0.24, 0.08, 0.14, 0.5, 1) + arc(-0.02, -0.05, 0.21, -0.24, 0.21)
            return [Path([puffs + arc(0.22, 0.06, 0.16, 0, 0.5)], PAPER, ink)]
        case ["pillow"]:
            radii = (0.44, 0.32, 0.28, 0.32)
            seam = [polar(radii[n % 4], n / 16 + 1 / 8) for n in range(16)]
            return [Path([[(x, (2 * y + centre[1]) / 3) for x, y in seam]], PAPER, ink)]
        case ["plus"]:
            return [Path([placed(-0.22, 0, 0.22, 0), placed(0, -0.22, 0, 0.22)], None, ink, 2.5)]
        case ["minus"]:
            return [Path([placed(-0.22, 0, 0.22, 0)], None, ink, 2.5)]
        case ["equals"]:
            return [Path([placed(-0.22, y, 0.22, y) for y in (-0.1, 0.1)], None, ink, 2)]
        case ["inward"]:
            return [Path([chevron(n / 4, 0.35, -0.08, 0.11) for n in range(4)], None, ink, 1.2)]
        case ["outward"]:
            return [Path([chevron(n / 4, 0.44, 0.08, 0.11) for n in range(4)], None, ink, 1.2)]
        case ["chevron", way]:
            return [Path([chevron("nesw".index(way) / 4, 0.17, 0.34, 0.26)], None, ink, 1.8)]
        case ["end", way]:
            turn = "nesw".index(way) / 4
            bow = [polar(0.36, turn + n / 24) for n in range(-6, 7)]
            stern = [polar(0.36 * 2**0.5, turn + n / 8) for n in (3, 5)]
            return [Path([bow + stern], ink)]
        case ["triangle", way]:
            turn = ["ne", "se", "sw", "nw"].index(way) / 4 + 1 / 8
            return [Path([[polar(0.5**0.5, turn + n / 4) for n in (-1, 0, 1)]], ink)]
    return [Path([box(centre, 0.36 * size, 0.36 * size)], ink)]
