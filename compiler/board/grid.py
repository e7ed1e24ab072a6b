"""A board's places, and which lie near which. Everything is worked out when first asked for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from pzlc.compiler.board.places import Cell, Corner, Group, Link, Side, group

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
Steps = Sequence[tuple[int, int]]
ORTHOGONAL: Steps = ((-1, 0), (0, -1), (0, 1), (1, 0))
DIAGONAL: Steps = ((-1, -1), (-1, 1), (1, -1), (1, 1))


class Memo(dict[_Key, _Value]):
    """A table that fills itself."""

    def __init__(self, function: Callable[[_Key], _Value]) -> None:
        self._function = function

    def __missing__(self, key: _Key) -> _Value:
        value = self[key] = self._function(key)
        return value


class Board:
    """Lists of places are in reading order, and leave out the holes."""

    def __init__(self, height: int, width: int, holes: frozenset[Cell]) -> None:
        self.height = height
        self.width = width
        self.holes = holes
        self.rectangle = tuple(
            Cell(row, column) for row in range(1, height + 1) for column in range(1, width + 1)
        )
        self.cells = tuple(cell for cell in self.rectangle if cell not in holes)
        # Finds a cell from a plain pair, which is far quicker than making one.
        self.at: dict[tuple[int, int], Cell] = dict(zip(self.cells, self.cells))
        self.adjacent = Memo[Cell, Sequence[Cell]](lambda cell: self.near(cell, ORTHOGONAL))
        self.links_at = Memo(self._links_at)
        self.sides_of = Memo(self._sides_of)
        self.sides_at = Memo(self._sides_at)
        # Whatever else depends on the board alone, by a key of its maker's choosing.
        self.derived: dict[Hashable, Any] = {}

    def near(self, origin: tuple[int, int], steps: Steps) -> tuple[Cell, ...]:
        row, column = origin
        find = self.at.get
        return tuple(
            [cell for down, right in steps if (cell := find((row + down, column + right)))]
        )

    def block(self, top: int, left: int, height: int, width: int) -> tuple[Cell, ...]:
        rows = range(max(top, 1), min(top + height, self.height + 1))
        columns = range(max(left, 1), min(left + width, self.width + 1))
        find = self.at.get
        return tuple([cell for row in rows for column in columns if (cell := find((row, column)))])

    @cached_property
    def rows(self) -> tuple[Group, ...]:
        numbers = range(1, self.height + 1)
        return tuple(group(f"row {n}", [*self.block(n, 1, 1, self.width)]) for n in numbers)

    @cached_property
    def columns(self) -> tuple[Group, ...]:
        numbers = range(1, self.width + 1)
        return tuple(group(f"column {n}", [*self.block(1, n, self.height, 1)]) for n in numbers)

    @cached_property
    def links(self) -> tuple[Link, ...]:
        return tuple(
            Link(cell, other) for cell in self.cells for other in self.near(cell, ORTHOGONAL[2:])
        )

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        return tuple(sorted({side for cell in self.cells for side in self.sides_of[cell]}))

    @cached_property
    def corners(self) -> tuple[Corner, ...]:
        return tuple(sorted({corner for side in self.sides for corner in side}))

    def _links_at(self, cell: Cell) -> tuple[Link, ...]:
        others = self.adjacent[cell] if cell in self.at else ()
        return tuple([Link(cell, other) if cell < other else Link(other, cell) for other in others])

    def _sides_of(self, cell: Cell) -> tuple[Side, ...]:
        """North, west, east and south."""
        row, column = cell
        a, b = Corner(row, column), Corner(row, column + 1)
        c, d = Corner(row + 1, column), Corner(row + 1, column + 1)
        return Side(a, b), Side(a, c), Side(b, d), Side(c, d)

    def _sides_at(self, corner: Corner) -> tuple[Side, ...]:
        cells = self.block(corner.row - 1, corner.column - 1, 2, 2)
        return tuple(sorted({s for cell in cells for s in self.sides_of[cell] if corner in s}))


@lru_cache(maxsize=4)
def board_of(height: int, width: int, holes: frozenset[Cell] = frozenset()) -> Board:
    """Puzzles in a collection come in few sizes, so the last few boards are kept."""
    return Board(height, width, holes)
