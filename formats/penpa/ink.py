"""What a person sees in a drawing, whichever of the editor's tools made it."""

from __future__ import annotations

import colorsys
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple
from unicodedata import normalize

from pzlc.compiler.board.marks import HUES, SHADES, Point
from pzlc.compiler.board.places import EAST, NORTH, SOUTH, WEST, Cell, Corner, Direction
from pzlc.formats.penpa import styles
from pzlc.formats.penpa.elements import BOTTOM_LEFT, SECOND, TOP_LEFT, TOP_RIGHT, Element, Spot
from pzlc.formats.pictures.colours import strong, tint

_SURFACES = {number: name for name, number in styles.SURFACES.items()} | {1: "black", 8: "grey"}
_CIRCLES = {2: "black", 3: "grey", 5: "grey", 9: "grey", 11: "red", 12: "green", 0: "double"}
_RINGED_TEXT = {6: "white", 7: "black", 11: "red"}
_TEXT_COLOURS: dict[int | None, str] = {2: "green", 3: "grey", 8: "blue", 9: "blue", 10: "red"}
_LINE_COLOURS = {styles.GREEN: "green", 5: "grey", 8: "red", 9: "blue"}
_LINE_STYLES = {styles.DOUBLE: "double", styles.THIN: "thin", 1: "thin", 6: "thick", 40: "thin"}
_LINE_STYLES |= dict.fromkeys((11, 12, 13, styles.DOTTED, 17), "dashed")
_SYMBOLS = {drawn: name for name, drawn in styles.SYMBOLS.items()}
_SYMBOLS |= {(1, "star"): "star", (3, "star"): "star", (7, "ox_B"): "cross", (4, "math"): "cross"}
_SYMBOLS |= {(8, "battleship_B"): "wave"}
# The symbols whose number is a list of switches, one for each direction.
_ARROW_SETS = {
    "arrow_eight": styles.SYMBOL_ARROWS,
    "arrow_cross": styles.SYMBOL_ARROWS[::2] + styles.SYMBOL_ARROWS[1::2],
    "arrow_fourtip": styles.SYMBOL_ARROWS[::2],
}
_SHAPES = {"square": "square", "triup": "triangle", "diamond": "diamond"}
_SHAPES |= {"hexpoint": "hexagon", "hexflat": "hexagon"}
_GLYPHS = {glyph: name for name, glyph in styles.GLYPHS.items()}
_OWN_COLOURS = {shade(name): name for name in (*HUES, *SHADES) for shade in (tint, strong)}
_CAGE_SIDES = {(1, 2): NORTH, (1, 3): WEST, (2, 4): EAST, (3, 4): SOUTH}
_SMALL_TEXTS = {TOP_LEFT: "note", TOP_RIGHT: "upper", BOTTOM_LEFT: "lower"}
_PLACINGS = {0: "as pencil marks", 4: "at the bottom right"}
_PLACINGS |= {5: "at the top", 6: "at the right", 7: "at the left", 8: "at the bottom"}
_HUES = {0: "red", 30: "orange", 55: "yellow", 80: "lime", 120: "green", 175: "teal"}
_HUES |= {220: "blue", 270: "purple", 315: "pink", 360: "red"}
_SIGNS = str.maketrans("xX*✕÷−–", "××××/--")
TEXTS = ("text", "note", "upper", "lower", "small text")
_WORDING = {
    "text": "`{}`",
    "note": "`{}` in the corner",
    "upper": "`{}` in the top right corner",
    "lower": "`{}` in the bottom left corner",
    "small text": "{}",
    "tint": "{} mark",
    "shade": "{} shading",
    "circle": "{} circle",
    "dot": "{} dot",
    "symbol": "symbol `{}`",
    "arrow": "arrow",
    "edge": "border",
    "cage": "side of a cage",
    "line": "line",
    "erased": "rubbed-out grid line",
    "hole": "hole",
}


class Stroke(NamedTuple):
    """The look of a step of a line, and the way from its middle to its later end."""

    style: str = "plain"
    colour: str = "black"
    reach: Point = (0, 0)


class Fact(NamedTuple):
    """One thing to be seen at a point. A step of a line is seen at its middle."""

    at: Point
    kind: str
    detail: str | Direction | Stroke = ""

    def moved(self, down: int, right: int) -> Fact:
        return Fact((self.at[0] + down, self.at[1] + right), self.kind, self.detail)

    def wording(self, height: int, width: int) -> str:
        """As in "the white circle in r2c3"."""
        what = _WORDING.get(self.kind, self.kind).format(str(self.detail)[:30])
        return f"the {what} {_whereabouts(self.at, height, width)}"


Ink = frozenset[Fact]


def first_of(facts: Iterable[Fact]) -> Fact:
    return min(facts, key=lambda fact: (fact.at, fact.kind not in TEXTS, str(fact)))


def _whereabouts(at: Point, height: int, width: int) -> str:
    y, x = at
    row, column = y // 2 + 1, x // 2 + 1
    is_level, is_under = 0 <= y <= 2 * height, 0 <= x <= 2 * width
    upright = "above" if y < 0 else "below"
    sideways = "left of" if x < 0 else "right of"
    if not (is_level or is_under):
        return f"{upright} and {sideways} the board"
    if not is_level:
        return f"{upright} column {min(column, width)}"
    if not is_under:
        return f"{sideways} row {min(row, height)}"
    if y % 2 and x % 2:
        return f"in {Cell(row, column)}"
    if not (y % 2 or x % 2):
        return f"at {Corner(row, column)}"
    before, after = Cell(row - x % 2, column - y % 2), Cell(row, column)
    if min(before) < 1:
        return f"at the rim of {after}"
    is_inner = row <= height and column <= width
    return f"between {before} and {after}" if is_inner else f"at the rim of {before}"


def ink_of(elements: Iterable[Element]) -> Ink:
    facts = {fact for element in elements for fact in _seen(element)}
    # Black on black cannot be seen; it comes with one style of white number.
    black = {fact.at for fact in facts if fact[1:] == ("shade", "black")}
    return frozenset(facts - {Fact(at, "circle", "black") for at in black})


def _seen(element: Element) -> Iterator[Fact]:
    layer, spots, value, custom = element
    at = spots[0].point
    colour = _colour_of(custom) if custom else None
    if layer == "surface":
        for number in value if isinstance(value, list) else [value]:
            if number and colour != "white":
                yield Fact(at, "shade", colour or _SURFACES.get(number, "coloured"))
    elif layer in ("number", "numberS"):
        yield from _writing(spots[0], value, colour)
    elif layer == "symbol":
        yield from _symbol(at, value[0], value[1], colour)
    elif layer == "deletelineE":
        yield from (Fact(step.at, "erased") for step in _steps(spots, Stroke()))
    elif layer in ("line", "lineE", "wall") and value == styles.CROSS:
        yield Fact(_middle(at, spots[-1].point), "symbol", "cross")
    elif layer in ("line", "lineE", "wall"):
        style = (
            "wide" if (layer, value) == ("line", styles.FAT) else _LINE_STYLES.get(value, "plain")
        )
        yield from _steps(spots, Stroke(style, colour or _LINE_COLOURS.get(value, "black")))
    elif layer in ("thermo", "nobulbthermo"):
        yield from _steps(spots, Stroke("thick", colour or "grey"))
        if layer == "thermo":
            yield Fact(at, "circle", colour or "grey")
    elif layer in ("arrows", "direction"):
        yield from _steps(spots, Stroke("arrow", colour or "grey"))
        yield Fact(spots[-1].point, "head of an arrow")
        if layer == "arrows":
            yield Fact(at, "circle", "white")
    elif layer == "squareframe":
        yield from _steps(spots, Stroke("pill", colour or "grey"))
        yield from (Fact(end.point, "end of a band") for end in (spots[0], spots[-1]))
    elif layer == "cage":
        # What joins one cell's stretch of a cage to the next says nothing more.
        first, second = sorted(spots)
        if first.point == second.point:
            side = _CAGE_SIDES.get((first.part, second.part))
            yield Fact(at, "cage", side) if side else Fact(at, "slanting cage line")
    elif layer != "killercages":  # which is not drawn, and repeats what `cage` shows
        yield Fact(at, "shape")


def _writing(spot: Spot, value: Any, colour: str | None) -> Iterator[Fact]:
    written, style, mode = (*value, None)[:3]
    at, is_small = spot.point, spot.part not in (0, SECOND)
    if isinstance(written, list):  # pencil marks, as a switch for each digit
        digits = [str(digit) for digit, is_on in enumerate(written, 1) if is_on]
        written, is_small = "".join(digits), len(digits) > 1
    text = plain_text(str(written))
    if mode == "2" and re.search("_[0-7]$", text):
        yield Fact(at, "arrow", styles.NUMBER_ARROWS[int(text[-1])])
        text = text[:-2].strip()
    if style in _RINGED_TEXT and not is_small and mode != "8":
        yield Fact(at, "circle", _RINGED_TEXT[style])
    if text:
        if text in _GLYPHS:
            yield Fact(at, "symbol", _GLYPHS[text])
        elif is_small and spot.part not in _SMALL_TEXTS:
            yield Fact(at, "small text", f"`{text[:9]}` {_PLACINGS[spot.part % SECOND]}")
        else:
            yield Fact(at, _SMALL_TEXTS[spot.part] if is_small else "text", text)
        if (pen := colour or _TEXT_COLOURS.get(style, "black")) not in ("black", "white"):
            yield Fact(at, "tint", pen)


def plain_text(text: str) -> str:
    """Text in one spelling, of the several that keyboards give for spaces, digits and signs."""
    text = " ".join(normalize("NFKC", text).split())
    if re.fullmatch("[0-9]+ ?[-+/xX*✕×÷−–]", text):
        return text.replace(" ", "").translate(_SIGNS)
    return text


def _symbol(at: Point, number: Any, family: str, colour: str | None) -> Iterator[Fact]:
    family = re.sub("^(battleship|ox)_[GWE]$", r"\1_B", family).replace("math_G", "math")
    if isinstance(number, list):
        for position in (position for position, is_on in enumerate(number) if is_on):
            ways = _ARROW_SETS.get(family)
            yield Fact(at, "arrow", ways[position]) if ways else Fact(at, "symbol", family)
    elif family.startswith("circle_"):
        if number != 7 or colour:  # that one is white on white
            kind = "dot" if family.endswith("S") else "circle"
            yield Fact(at, kind, colour or _CIRCLES.get(number, "white"))
    elif (number, family) == styles.LONE_SHIP:
        yield Fact(at, "circle", "black")
    elif family.startswith("arrow_") and 1 <= number <= 8:
        yield Fact(at, "arrow", styles.SYMBOL_ARROWS[number - 1])
    elif family == "inequality" and 1 <= number <= 8:
        yield Fact(at, "text", "<^>v"[(number - 1) % 4])
    elif family == "kakuro" and number:
        yield Fact(at, "shade", "black")
    elif family == "square_LL" and number in (2, 3, 5):
        yield Fact(at, "shade", colour or _CIRCLES[number])
    else:
        name, shape = _SYMBOLS.get((number, family)), _SHAPES.get(family.partition("_")[0])
        if shape and not name:
            name, colour = shape, colour or _CIRCLES.get(number, "white")
        yield Fact(at, "symbol", name or f"{family} {number}")
        if colour not in (None, "black"):
            yield Fact(at, "tint", str(colour))


def _middle(start: Point, end: Point) -> Point:
    return (start[0] + end[0]) // 2, (start[1] + end[1]) // 2


def steps_between(start: Point, end: Point) -> list[tuple[Point, Point]]:
    """A straight line, cut wherever it passes a point of the kind that it starts from."""
    down, right = end[0] - start[0], end[1] - start[1]
    count = 1 if down % 2 or right % 2 else max(1, math.gcd(down, right) // 2)
    stops = [
        (start[0] + down * n // count, start[1] + right * n // count) for n in range(count + 1)
    ]
    return list(zip(stops, stops[1:]))


def _steps(spots: tuple[Spot, ...], stroke: Stroke) -> Iterator[Fact]:
    for first, second in zip(spots, spots[1:]):
        for start, end in steps_between(*sorted((first.point, second.point))):
            y, x = _middle(start, end)
            reach = end[0] - y, end[1] - x
            if not (start[0] % 2 or start[1] % 2) and sorted(reach) == [0, 1]:
                yield Fact((y, x), "edge", stroke)
            else:
                yield Fact((y, x), "line", stroke._replace(reach=reach))


def _colour_of(custom: str) -> str:
    """`#rrggbb` or `rgba(r, g, b, a)` by its name, if it is one of ours or has no hue."""
    if not custom.startswith("#"):
        custom = "#" + bytes(map(int, re.findall("[0-9]+", custom)[:3])).hex()
    custom = custom[:7].lower()
    name = _OWN_COLOURS.get(custom) or nearest_name(custom)
    return name if custom in _OWN_COLOURS or name in SHADES else custom


def nearest_name(colour: str) -> str:
    if not colour.startswith("#"):
        return colour
    red, green, blue = (part / 255 for part in bytes.fromhex(colour[1:]))
    hue, saturation, brightness = colorsys.rgb_to_hsv(red, green, blue)
    if saturation < 0.12 or brightness < 0.15:
        return "black" if brightness < 0.35 else "grey" if brightness < 0.97 else "white"
    name = _HUES[min(_HUES, key=lambda degrees: abs(degrees - 360 * hue))]
    return "brown" if name == "orange" and brightness < 0.65 else name
