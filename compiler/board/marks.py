"""What a drawing is made of. Marks say what is where; how it looks is up to each kind of picture.

A `Point` counts half cells down and right from the board's top left corner, so a cell's centre has
two odd numbers, a corner two even ones, and the middle of a link or side one of each.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from pzlc.compiler.board.data import Fields
from pzlc.compiler.board.grid import ORTHOGONAL, Board
from pzlc.compiler.board.places import Cell, Corner, Direction, Link, Side, describe
from pzlc.dsl.diagnostics import printable

Point = tuple[int, int]
PLACES = (Cell, Corner, Link, Side)
SHADES = ("white", "grey", "black")
HUES = ("red", "blue", "yellow", "green", "purple", "orange", "teal", "pink", "lime", "brown")
LINE_STYLES = ("plain", "thin", "double", "thick", "wide", "dashed", "arrow")
BORDER_STYLES = ("solid", "dashed")
SYMBOLS = (
    *("star", "tree", "tent", "bulb", "mine", "box", "player", "goal", "cross", "square", "wave"),
    *("end-n", "end-e", "end-s", "end-w", "triangle-nw", "triangle-ne", "triangle-sw"),
    *("triangle-se", "triangle", "diamond", "hexagon", "heart", "drop", "flag", "sun", "moon"),
    *("cloud", "pillow", "plus", "minus", "equals", "inward", "outward"),
    *("chevron-n", "chevron-e", "chevron-s", "chevron-w"),
    *("pentagon", "dot-n", "dot-e", "dot-s", "dot-w", "half-n", "half-e", "half-s", "half-w"),
)
PIECE_COLOURS = 12
_LONGEST_TEXT = 12
_LEAST_MARGIN = 20


class Label(NamedTuple):
    """Text, an arrow, or both."""

    at: Point
    text: str
    arrow: Direction | None = None


class Note(NamedTuple):
    """Small text in a cell's top left corner."""

    at: Point
    text: str


class Halves(NamedTuple):
    """A cell cut along its falling diagonal, with text below and above the cut."""

    at: Point
    lower: str
    upper: str


class Fill(NamedTuple):
    """A cell's background: a named colour, or the number of a piece's colour."""

    at: Point
    colour: str | int


class Circle(NamedTuple):
    at: Point
    colour: str
    small: bool = False


class Symbol(NamedTuple):
    at: Point
    name: str
    colour: str | None = None


class Pencil(NamedTuple):
    """The values that a cell may still take, written small."""

    at: Point
    texts: tuple[str, ...]


class Line(NamedTuple):
    """In the style `arrow` it has a head at its end only if it `is_last` of its stretch."""

    start: Point
    end: Point
    style: str = "plain"
    colour: str | None = None
    is_last: bool = False


class Pill(NamedTuple):
    """One rounded outline along some cells, under their text."""

    points: tuple[Point, ...]
    colour: str = "grey"


class Border(NamedTuple):
    cells: frozenset[Point]
    style: str = "solid"
    colour: str | None = None

    def edges(self) -> Iterator[tuple[Point, Point]]:
        """Each cell on the rim, with a step that leads out of the group."""
        for y, x in sorted(self.cells):
            for down, right in ORTHOGONAL:
                if (y + 2 * down, x + 2 * right) not in self.cells:
                    yield (y, x), (down, right)


class Highlight(NamedTuple):
    at: Point


class Legend(NamedTuple):
    """A sentence under the board, or some shapes there, such as a fleet."""

    text: str
    shapes: tuple[frozenset[Cell], ...] = ()


BoardMark = (
    Label | Note | Halves | Pencil | Fill | Circle | Symbol | Line | Pill | Border | Highlight
)
Mark = BoardMark | Legend


def point_of(place: Cell | Corner | Link | Side) -> Point:
    if isinstance(place, Cell):
        return 2 * place.row - 1, 2 * place.column - 1
    if isinstance(place, Corner):
        return 2 * place.row - 2, 2 * place.column - 2
    (top, left), (bottom, right) = map(point_of, place)
    return (top + bottom) // 2, (left + right) // 2


def places_in(value: object) -> Iterator[Cell | Corner | Link | Side]:
    """The places in a value, however deeply it holds them."""
    if isinstance(value, PLACES):
        yield value
    elif isinstance(value, tuple | list):
        for item in value:
            yield from places_in(item)


def margin(board: Board) -> int:
    """How many cells beyond the board a mark may lie, which bounds the size of a picture."""
    return max(board.height, board.width, _LEAST_MARGIN)


def in_sight(board: Board, point: Point) -> bool:
    reach = 2 * margin(board)
    return all(-reach < at < 2 * n + reach for at, n in zip(point, (board.height, board.width)))


def short_text(value: Any) -> str:
    """A value as text that fits a cell and cannot steer a terminal."""
    if isinstance(value, Fields):
        # Only two numbers need a space to keep them apart.
        parts = [str(part) for part in value.values()]
        gaps = [" " * (a[-1:] + b[:1]).isdigit() for a, b in zip(parts, parts[1:])]
        value = "".join(part + gap for part, gap in zip(parts, [*gaps, ""]))
    elif type(value) in (tuple, list, range):
        value = " ".join(map(describe, value))
    text = "" if value is None else printable(describe(value))
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 1]}…"


def label_of(at: Point, value: Any) -> Label:
    """A direction is an arrow, and a record with a direction is its other fields and an arrow."""
    parts = list(value.values()) if isinstance(value, Fields) else [value]
    arrows = [part for part in parts if isinstance(part, Direction) and any(part)]
    if len(arrows) != 1:
        return Label(at, short_text(value))
    return Label(at, short_text([part for part in parts if part is not arrows[0]]), arrows[0])


def outside(board: Board, origin: Cell, way: Direction, value: Any) -> list[Label]:
    """A value, or a list in reading order, off the board on the line through `origin`."""
    items = list(value) if type(value) in (tuple, list, range) else [value]
    if len(items) > margin(board):
        items[margin(board) - 1 :] = ["…"]
    y, x = point_of(origin)
    first = 1 - 2 * len(items)
    if way.row:
        top = first if way.row < 0 else 2 * board.height + 1
        return [label_of((top + 2 * n, x), item) for n, item in enumerate(items)]
    left = first if way.column < 0 else 2 * board.width + 1
    return [label_of((y, left + 2 * n), item) for n, item in enumerate(items)]


def diagonal_clue(board: Board, origin: Cell, way: Direction, value: Any) -> Label:
    """A value where the diagonal through `origin` leaves the board, with an arrow back along it."""
    row, column = origin
    while 1 <= row <= board.height and 1 <= column <= board.width:
        row, column = row + way.row, column + way.column
    return Label(point_of(Cell(row, column)), short_text(value), Direction(-way.row, -way.column))


def border_of(cells: Iterable[Cell], style: str = "solid", colour: str | None = None) -> Border:
    return Border(frozenset(map(point_of, cells)), style, colour)


def pieces(groups: Iterable[Sequence[Cell]]) -> list[Mark]:
    """Outlined groups. They take the colours in turn, passing over any that a neighbour has."""
    marks: list[Mark] = []
    colours: dict[Point, int] = {}
    for number, border in enumerate(map(border_of, groups)):
        near = {colours.get((y + 2 * dy, x + 2 * dx)) for (y, x), (dy, dx) in border.edges()}
        turns = [(number + later) % PIECE_COLOURS for later in range(PIECE_COLOURS)]
        colour = next((each for each in turns if each not in near), turns[0])
        colours.update(dict.fromkeys(border.cells, colour))
        marks += [*(Fill(at, colour) for at in sorted(border.cells)), border]
    return marks


def alike(values: Iterable[tuple[Cell, Any]]) -> list[list[Cell]]:
    """The cells, grouped by their values."""
    groups: dict[Any, list[Cell]] = {}
    for cell, value in values:
        groups.setdefault(tuple(value) if type(value) is list else value, []).append(cell)
    return list(groups.values())
