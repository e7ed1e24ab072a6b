"""The built-ins of `draw` blocks. Each adds marks to the context's list."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from pzlc.compiler.board import marks
from pzlc.compiler.board.grid import DIAGONAL, ORTHOGONAL
from pzlc.compiler.board.marks import Mark, Point, places_in, point_of, short_text
from pzlc.compiler.board.places import Cell, Direction
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.literals import TRUE
from pzlc.dsl.diagnostics import InputError, did_you_mean

Marks = Iterable[Mark]
Painter = Callable[..., Marks]
_PLACES = ("cell", "corner", "link", "side")
_COLOURS = (*marks.SHADES, *marks.HUES)
# What may end the arguments of a line or a border: a style, a colour, or both.
_LOOKS = ("", ", text", ", text, text")
# A mark costs as much to draw as this many steps of evaluation, and counts so against the limit.
_WORK_A_MARK = 20
_LONGEST_LEGEND = 600
_MOST_PENCIL_MARKS = 36


def _drawing(*forms: str, at: Sequence[str] = ("",)) -> Callable[[Painter], Painter]:
    """Enter a function that gives marks, under each form with `@` as each of the types `at`."""

    def enter(paint: Painter) -> Painter:
        takes_context = paint.__code__.co_varnames[0] == "context"

        @builtin(*[f"{form.replace('@', kind)} -> mark" for form in forms for kind in at])
        def draw(context: Context, *arguments: Any) -> int:
            for place in places_in(arguments):
                if not marks.in_sight(context.board, point_of(place)):
                    raise InputError(f"{place} is too far off the board to draw")
            made = list(paint(context, *arguments) if takes_context else paint(*arguments))
            context.spend(_WORK_A_MARK * len(made))
            context.marks += made
            return TRUE

        return paint

    return enter


def _one_of(word: str, known: Sequence[str], what: str) -> str:
    if word not in known:
        hint = did_you_mean(word, known) or f"there are {', '.join(known)}"
        raise InputError(f"there is no {what} called `{word}`", hint=hint)
    return word


def _colour(word: str) -> str:
    if not word.startswith("#"):
        return _one_of(word, _COLOURS, "colour")
    if not re.fullmatch("#[0-9a-fA-F]{6}", word):
        hint = 'after `#` come six hexadecimal digits, as in "#ff8800"'
        raise InputError(f"there is no colour called `{word}`", hint=hint)
    return word.lower()


def _look(words: Sequence[str], styles: Sequence[str], what: str) -> tuple[str, str | None]:
    """A style and a colour, from either or both. The first of `styles` is the usual one."""
    if len(words) == 1 and (words[0] in _COLOURS or words[0].startswith("#")):
        return styles[0], _colour(words[0])
    if len(words) == 1:
        _one_of(words[0], [*styles, *_COLOURS], f"style of {what} or colour")
    style = _one_of(words[0], styles, f"style of {what}") if words else styles[0]
    return style, _colour(words[1]) if words[1:] else None


def _points(places: Any) -> list[Point]:
    return [point_of(place) for place in places_in(places)]


@_drawing("label(@, T)", at=_PLACES)
def label(place: Any, value: Any) -> Marks:
    return [marks.label_of(point_of(place), value)]


@_drawing("arrow(cell, direction)", "arrow(cell, direction, T)")
def arrow(cell: Cell, way: Direction, value: Any = None) -> Marks:
    return [marks.Label(point_of(cell), short_text(value), way if any(way) else None)]


@_drawing("note(@, T)", at=("cell", "[cell]"))
def note(cells: Any, value: Any) -> Marks:
    return [marks.Note(at, short_text(value)) for at in sorted(_points(cells))[:1]]


@_drawing("halves(cell, T, U)")
def halves(cell: Cell, lower: Any, upper: Any) -> Marks:
    return [marks.Halves(point_of(cell), short_text(lower), short_text(upper))]


@_drawing("pencil(cell, [T])")
def pencil(cell: Cell, values: Sequence[Any]) -> Marks:
    if len(values) > _MOST_PENCIL_MARKS:
        raise InputError(f"a cell has room for {_MOST_PENCIL_MARKS} pencil marks at most")
    return [marks.Pencil(point_of(cell), tuple(map(short_text, values)))]


@_drawing("legend(text)")
def legend(text: str) -> Marks:
    is_long = len(text) > _LONGEST_LEGEND
    return [marks.Legend(f"{text[: _LONGEST_LEGEND - 1]}…" if is_long else text)]


@_drawing("legend([[cell]])")
def legend_of_shapes(groups: Iterable[Sequence[Cell]]) -> Marks:
    shapes = []
    for cells in filter(None, groups):
        top, left = map(min, zip(*cells))
        shapes.append(frozenset(Cell(row - top, column - left) for row, column in cells))
    return [marks.Legend("", tuple(shapes))]


@_drawing("outside(@, direction, T)", at=("cell", "[cell]"))
def outside(context: Context, cells: Any, way: Direction, value: Any) -> Marks:
    if way not in (*ORTHOGONAL, *DIAGONAL):
        raise InputError("clues lie outside the board in one of the eight directions")
    origin = cells if isinstance(cells, Cell) else next(iter(cells), None)
    if origin and way in DIAGONAL:
        return [marks.diagonal_clue(context.board, origin, way, value)]
    return marks.outside(context.board, origin, way, value) if origin else []


@_drawing("shade(@)", "shade(@, text)", "shade(@, int)", at=("cell", "[cell]"))
def shade(cells: Any, colour: str | int = "black") -> Marks:
    if isinstance(colour, int):
        return [marks.Fill(at, colour % marks.PIECE_COLOURS) for at in _points(cells)]
    return [marks.Fill(at, _colour(colour)) for at in _points(cells)]


@_drawing("circle(@)", "circle(@, text)", at=_PLACES)
def circle(place: Any, colour: str = "white") -> Marks:
    return [marks.Circle(point_of(place), _colour(colour))]


@_drawing("dot(@)", "dot(@, text)", at=_PLACES)
def dot(place: Any, colour: str = "black") -> Marks:
    return [marks.Circle(point_of(place), _colour(colour), small=True)]


@_drawing("pill([cell])", "pill([cell], text)")
def pill(cells: Sequence[Cell], colour: str = "grey") -> Marks:
    return [marks.Pill(tuple(_points(cells)), _colour(colour))] if cells else []


@_drawing("symbol(@, text)", "symbol(@, text, text)", at=_PLACES)
def symbol(place: Any, name: str, colour: str | None = None) -> Marks:
    _one_of(name, marks.SYMBOLS, "symbol")
    return [marks.Symbol(point_of(place), name, None if colour is None else _colour(colour))]


@_drawing(*(f"line(@{look})" for look in _LOOKS), at=("link", "side", "[cell]", "[corner]"))
def line_through(places: Sequence[Any], *look: str) -> Marks:
    style, colour = _look(look, marks.LINE_STYLES, "line")
    points = [point_of(place) for place in places]
    return [
        marks.Line(start, end, style, colour, style == "arrow" and count == len(points))
        for count, (start, end) in enumerate(zip(points, points[1:]), 2)
    ]


@_drawing(*(f"line(@, @{look})" for look in _LOOKS), at=("cell", "corner"))
def line_between(start: Any, end: Any, *look: str) -> Marks:
    return line_through((start, end), *look)


@_drawing(*(f"border([[cell]]{look})" for look in _LOOKS))
def borders(groups: Iterable[Sequence[Cell]], *look: str) -> Marks:
    style, colour = _look(look, marks.BORDER_STYLES, "border")
    return [marks.border_of(cells, style, colour) for cells in groups]


@_drawing(*(f"border([cell]{look})" for look in _LOOKS))
def border(cells: Sequence[Cell], *look: str) -> Marks:
    return borders([cells], *look)


_drawing("pieces([[cell]])")(marks.pieces)


@_drawing("pieces({cell: T})")
def pieces_by_value(values: Mapping[Cell, Any]) -> Marks:
    return marks.pieces(marks.alike(values.items()))


@_drawing("highlight(@)", "highlight([@])", at=_PLACES)
def highlight(places: Any) -> Marks:
    return map(marks.Highlight, _points(places))
