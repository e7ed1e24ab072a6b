"""The places of a board, as plain tuples. Rows and columns count from 1."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import NamedTuple


class Cell(NamedTuple):
    row: int
    column: int

    def __str__(self) -> str:
        return f"r{self.row}c{self.column}"


class Corner(NamedTuple):
    """The top left corner of the cell with the same row and column."""

    row: int
    column: int

    def __str__(self) -> str:
        return f"corner({self.row},{self.column})"


class Link(NamedTuple):
    """The line between two cells' centres; `first` comes first in reading order."""

    first: Cell
    second: Cell

    def __str__(self) -> str:
        return f"{self.first}-{self.second}"


class Side(NamedTuple):
    """The line between two corners; `first` comes first in reading order."""

    first: Corner
    second: Corner

    def __str__(self) -> str:
        return f"{self.first}-{self.second}"


class Direction(NamedTuple):
    """A step of so many rows down and columns to the right."""

    row: int
    column: int

    def __str__(self) -> str:
        return _LETTERS.get(self) or f"({self.row},{self.column})"


NORTH, EAST, SOUTH, WEST = Direction(-1, 0), Direction(0, 1), Direction(1, 0), Direction(0, -1)
COMPASS = {"n": NORTH, "e": EAST, "s": SOUTH, "w": WEST}
_LETTERS = {direction: letter for letter, direction in COMPASS.items()}


class Group(tuple[Cell, ...]):
    """A row, a column or a room: a list of cells like any other, with a name for messages."""

    name: str

    def __str__(self) -> str:
        return self.name


def group(name: str, cells: Iterable[Cell]) -> Group:
    named = Group(cells)
    named.name = name
    return named


def describe(value: object) -> str:
    """A place or value as users read it. Compiled files store these names, so they never change."""
    return f"({','.join(map(describe, value))})" if type(value) is tuple else str(value)


def quoted(value: object) -> str:
    """The same with texts in quotes, which tells `"1"` from 1."""
    if type(value) is tuple:
        return f"({','.join(map(quoted, value))})"
    return json.dumps(value) if type(value) is str else str(value)
