"""A board's places, and which lie near which. Everything is worked out when first asked for."""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from functools import cached_property, lru_cache, partial
from itertools import chain, product, takewhile
from operator import itemgetter
from typing import Any, TypeVar

from pzlc.compiler.board.places import Cell, Corner, Group, Link, Side, group

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
Point = tuple[int, int]
Steps = Sequence[Point]
Cells = tuple[Cell, ...]

ORTHOGONAL: Steps = ((-1, 0), (0, -1), (0, 1), (1, 0))
DIAGONAL: Steps = ((-1, -1), (-1, 1), (1, -1), (1, 1))
_MOST_REMEMBERED = 50_000
# These make a place from a pair at twice the speed of its own constructor.
_MAKERS: Sequence[Any] = [partial(tuple.__new__, kind) for kind in (Cell, Corner, Link, Side)]
_cell, _corner, _link, _side = _MAKERS


def points_beside(at: Point) -> list[Point]:
    """The four points a step away, whether or not a board has cells there."""
    return [(at[0] + down, at[1] + right) for down, right in ORTHOGONAL]


class Memo(dict[_Key, _Value]):
    """A table that fills itself."""

    def __init__(self, function: Callable[[_Key], _Value], known: Iterable[Any] = ()) -> None:
        super().__init__(known)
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
        self.rectangle: Cells = tuple(
            map(_cell, product(range(1, height + 1), range(1, width + 1)))
        )
        self.cells = self.rectangle
        if holes:
            self.cells = tuple([cell for cell in self.rectangle if cell not in holes])
        # Finds a cell from a plain pair, which is far quicker than making one.
        self.at: dict[Point, Cell] = dict(zip(self.cells, self.cells))
        # Whatever else depends on the board alone, by a key of its maker's choosing.
        self.memo: dict[Hashable, Any] = {}
        self._around: dict[Steps, Memo[Point, Cells]] = {}

    @cached_property
    def _lines(self) -> list[tuple[Cell | None, ...]]:
        """The rows of the rectangle, with None for a hole."""
        flat = tuple(map(self.at.get, self.rectangle)) if self.holes else self.rectangle
        return [flat[start : start + self.width] for start in range(0, len(flat), self.width)]

    @cached_property
    def _files(self) -> list[tuple[Cell | None, ...]]:
        return list(zip(*self._lines))

    def shifted(self, down: int, right: int) -> Iterable[Cell | None]:
        """For each place of the rectangle in turn, the cell a step away, if there is one."""
        gap, blank = (None,) * min(abs(right), self.width), (None,) * self.width
        lines = [line[right:] + gap if right >= 0 else gap + line[:right] for line in self._lines]
        spare: list[tuple[Cell | None, ...]] = [blank] * min(abs(down), self.height)
        return chain.from_iterable(lines[down:] + spare if down >= 0 else spare + lines[:down])

    def near(self, origin: Point, steps: Steps) -> Cells:
        row, column = origin
        find = self.at.get
        return tuple(
            [cell for down, right in steps if (cell := find((row + down, column + right)))]
        )

    def around(self, steps: Steps) -> Memo[Point, Cells]:
        """The cells that one of these steps leads to, from any place."""
        if steps not in self._around:
            shifts = zip(*[self.shifted(*step) for step in steps])
            found = [each if all(each) else tuple(filter(None, each)) for each in shifts]
            self._around[steps] = Memo(partial(self.near, steps=steps), zip(self.rectangle, found))
        return self._around[steps]

    @cached_property
    def adjacent(self) -> Memo[Point, Cells]:
        return self.around(ORTHOGONAL)

    def ray(self, origin: Point, way: Point) -> Cells:
        """The cells beyond one, nearest first, up to the edge or a hole."""
        (row, column), (down, right) = origin, way
        line: Any
        if abs(down) + abs(right) == 1 and 0 < row <= self.height and 0 < column <= self.width:
            line, at = (self._files[column - 1], row) if down else (self._lines[row - 1], column)
            line = line[at:] if down + right > 0 else line[: at - 1][::-1]
            return tuple(takewhile(bool, line)) if self.holes else line
        find, found = self.at.get, []
        while cell := find((row := row + down, column := column + right)):
            found.append(cell)
        return tuple(found)

    def rays_until(self, stops: Container[Point], way: Point) -> dict[Point, Cells]:
        """Each cell's ray to the north, east, south or west, ended before any of the `stops`."""
        found: dict[Point, Cells] = {}
        lines: Any = self._files if way[0] else self._lines
        for line in lines:
            ahead: Cells = ()
            for cell in line[::-1] if way[0] + way[1] > 0 else line:
                found[cell] = ahead
                ahead = () if cell in stops or cell is None else (cell,) + ahead  # noqa: RUF005
        return found

    def block(self, top: int, left: int, height: int, width: int) -> Cells:
        found: Any
        if top < 1 or left < 1 or height < 1 or width < 1:
            height, width = height + min(top, 1) - 1, width + min(left, 1) - 1
            is_empty = height < 1 or width < 1
            return () if is_empty else self.block(max(top, 1), max(left, 1), height, width)
        if top > self.height or left > self.width:
            return ()
        if height == 1:
            found = self._lines[top - 1][left - 1 : left - 1 + width]
        elif width == 1:
            found = self._files[left - 1][top - 1 : top - 1 + height]
        else:
            part = itemgetter(slice(left - 1, left - 1 + width))
            found = tuple(chain.from_iterable(map(part, self._lines[top - 1 : top - 1 + height])))
        return tuple(filter(None, found)) if self.holes else found

    def windows(self, height: int, width: int) -> tuple[Cells, ...]:
        """Every whole block of a size."""
        if height > self.height or width > self.width:
            return ()
        blocks: Any = zip(*[self.shifted(*step) for step in product(range(height), range(width))])
        return tuple(filter(all, blocks))

    @cached_property
    def rows(self) -> tuple[Group, ...]:
        return tuple(group(f"row {n}", filter(None, each)) for n, each in enumerate(self._lines, 1))

    @cached_property
    def columns(self) -> tuple[Group, ...]:
        files = enumerate(self._files, 1)
        return tuple(group(f"column {n}", filter(None, each)) for n, each in files)

    @cached_property
    def _onward(self) -> list[Link | None]:
        """For each place of the rectangle, its link to the east and then to the south."""
        own = list(self.shifted(0, 0))
        pairs = zip(zip(own, self.shifted(0, 1)), zip(own, self.shifted(1, 0)))
        return [pair[0] and pair[1] and _link(pair) for pair in chain.from_iterable(pairs)]

    @cached_property
    def links(self) -> tuple[Link, ...]:
        return tuple(filter(None, self._onward))

    @cached_property
    def links_at(self) -> Memo[Point, tuple[Link, ...]]:
        east, south = self._onward[::2], self._onward[1::2]
        fours = zip([None] * self.width + south, [None, *east], east, south)
        found = [each if all(each) else tuple(filter(None, each)) for each in fours]
        return Memo(lambda point: (), zip(self.rectangle, found))

    @cached_property
    def sides_of(self) -> Memo[Point, tuple[Side, ...]]:
        """North, west, east and south."""
        columns = range(1, self.width + 2)
        corners = [[_corner((row, at)) for at in columns] for row in range(1, self.height + 2)]
        level = [[*map(_side, zip(line, line[1:]))] for line in corners]
        upright = [[*map(_side, zip(*pair))] for pair in zip(corners, corners[1:])]
        lines = map(zip, level, upright, [line[1:] for line in upright], level[1:])
        return Memo(_sides_round, zip(self.rectangle, chain.from_iterable(lines)))

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        if self.holes:
            return tuple(sorted({*chain.from_iterable(map(self.sides_of.get, self.cells))}))  # type: ignore[arg-type]
        found: list[Side] = []
        for line in self.rows:
            fours = [self.sides_of[cell] for cell in line]
            found += [*chain.from_iterable([four[:2] for four in fours]), fours[-1][2]]
        return (*found, *[four[3] for four in fours])

    @cached_property
    def sides_at(self) -> Memo[Point, tuple[Side, ...]]:
        meeting: dict[Point, tuple[Side, ...]] = dict.fromkeys(self.corners, ())
        for side in self.sides:
            meeting[side[0]] += (side,)
            meeting[side[1]] += (side,)
        return Memo(lambda point: (), meeting.items())

    @cached_property
    def corners(self) -> tuple[Corner, ...]:
        if self.holes:
            return tuple(sorted({*chain.from_iterable(self.sides)}))
        return tuple(map(_corner, product(range(1, self.height + 2), range(1, self.width + 2))))


def _sides_round(cell: Point) -> tuple[Side, ...]:
    row, column = cell
    a, b = Corner(row, column), Corner(row, column + 1)
    c, d = Corner(row + 1, column), Corner(row + 1, column + 1)
    return Side(a, b), Side(a, c), Side(b, d), Side(c, d)


@lru_cache(maxsize=4)
def _kept(height: int, width: int, holes: frozenset[Cell]) -> Board:
    return Board(height, width, holes)


def board_of(height: int, width: int, holes: frozenset[Cell] = frozenset()) -> Board:
    """Puzzles in a collection come in few sizes, so the last few boards are kept."""
    board = _kept(height, width, holes)
    if len(board.memo) > _MOST_REMEMBERED:
        board.memo.clear()
    return board
