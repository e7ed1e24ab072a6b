"""How givens and unknowns are drawn when the model does not say: by their places and values."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from pzlc.compiler.board import marks
from pzlc.compiler.board.data import Fields
from pzlc.compiler.board.grid import Board
from pzlc.compiler.board.marks import PLACES, Mark, label_of, places_in, point_of
from pzlc.compiler.board.places import EAST, NORTH, SOUTH, WEST, Cell, Corner, Group, Link, Side
from pzlc.dsl.schema import Given, Named

_SIDES_OF = {"rows": (WEST, EAST), "columns": (NORTH, SOUTH)}
# What tells one set of cells from the next, after the first, which is shaded.
_SET_SYMBOLS = ("star", "cross", "square", "goal")


def given_marks(given: Given, values: Any, board: Board, rank: int) -> Iterator[Mark]:
    """`rank` counts the earlier givens of the same sort, so that each gets its own look."""
    if given.block in _SIDES_OF:
        way = _SIDES_OF[given.block][rank % 2]
        for number, value in values.items():
            yield from marks.outside(board, Cell(number, number), way, value)
    elif is_rooms(given):
        on_board = [(cell, name) for cell, name in values.items() if cell in board.at]
        for room in marks.alike(on_board):
            yield marks.border_of(room, "dashed" if rank else "solid")
    elif given.block is not None:
        for place, value in values.items():
            # A word in a hole is only what made the hole.
            if not (isinstance(place, Cell) and place in board.holes and isinstance(value, str)):
                yield label_of(point_of(place), value)


def is_rooms(given: Given) -> bool:
    return given.block == "cells" and given.kind == Named("label")


def unknown_marks(values: Mapping[Any, Any], board: Board, rank: int) -> list[Mark] | None:
    """None if the values have no place on the board. `rank` counts earlier sets of cells."""
    points = [point_of(place) for place in places_in([*values, *values.values()])]
    if not all(marks.in_sight(board, point) for point in points):
        return None
    if all(isinstance(place, Cell) and names_region(value) for place, value in values.items()):
        return marks.pieces(marks.alike(values.items()))
    if all(isinstance(place, PLACES) for place in values):
        return [mark for item in values.items() for mark in at_place(*item, rank)]
    if _are_arcs(values):
        chosen_arcs = [arc for arc, value in values.items() if value]
        return [marks.Line(point_of(a), point_of(b), "arrow", None, True) for a, b in chosen_arcs]
    for lines, way in ((board.rows, EAST), (board.columns, SOUTH)):
        if values.keys() <= set(lines) and all(type(key) is Group for key in values):
            return [
                mark
                for line, value in values.items()
                if line and value is not False
                for mark in marks.outside(board, line[0], way, "x" if value is True else value)
            ]
    if all(isinstance(value, bool) for value in values.values()) and all(map(cells_in, values)):
        chosen = [cells_in(key) for key, value in values.items() if value]
        return marks.pieces(chosen)
    if all(cells_in(value) for value in values.values()):
        return marks.pieces(map(cells_in, values.values()))
    return None


def _are_arcs(values: Mapping[Any, Any]) -> bool:
    """Whether they are a set of pairs of cells, of which some come in both orders."""
    return all(
        isinstance(value, bool) and len(cells_in(key)) == 2 and tuple(cells_in(key)) == key
        for key, value in values.items()
    ) and any(key[::-1] in values for key in values)


def cells_in(value: Any) -> list[Cell]:
    return [place for place in places_in(value) if isinstance(place, Cell)]


def names_region(value: Any) -> bool:
    return not isinstance(value, int | str | Fields) and bool(cells_in(value))


def at_place(place: Cell | Corner | Link | Side, value: Any, rank: int) -> list[Mark]:
    at = point_of(place)
    if isinstance(place, Link | Side) and isinstance(value, int) and value >= 0:
        line = marks.Line(
            point_of(place[0]), point_of(place[1]), "double" if value == 2 else "plain"
        )
        return [line, label_of(at, value)] if value > 2 else [line] if value else []
    if not isinstance(value, bool):
        return [label_of(at, value)]
    if not value:
        return []
    if isinstance(place, Corner):
        return [marks.Circle(at, "black", small=True)]
    if rank:
        return [marks.Symbol(at, _SET_SYMBOLS[(rank - 1) % len(_SET_SYMBOLS)])]
    return [marks.Fill(at, "black")]
