"""The places of a board, as plain tuples. Rows and columns count from 1."""

from __future__ import annotations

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
    """A row, a column or a room: cells with a name for messages. Equal only to itself."""

    name: str
    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    def __str__(self) -> str:
        return self.name


def group(name: str, cells: list[Cell]) -> Group:
    named = Group(cells)
    named.name = name
    return named


def describe(value: object) -> str:
    """A place or value as users read it. Compiled files store these names, so they never change."""
    if type(value) in (tuple, list, range):
        assert isinstance(value, tuple | list | range)
        return f"({','.join(map(describe, value))})"
    return str(value)
