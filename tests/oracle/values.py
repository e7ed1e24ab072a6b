"""The interpreter's values. A list is a tuple, a map a dict, and a blank None."""

from dataclasses import dataclass


class NoValue(Exception):
    """A zero divisor, or a missing item or key."""


class Tuple(tuple):
    """`(a, b)`: one value, where a list is several."""

    first = property(lambda self: self[0])
    second = property(lambda self: self[1])


@dataclass(frozen=True, order=True)
class _Point:
    row: int
    column: int

    def moved(self, way, times=1):
        way = as_direction(way)
        return type(self)(self.row + times * way.row, self.column + times * way.column)


class Cell(_Point):
    pass


class Corner(_Point):
    pass


class Direction(_Point):
    pass


@dataclass(frozen=True, order=True)
class _Line:
    first: _Point
    second: _Point

    @classmethod
    def between(cls, a, b):
        return cls(min(a, b), max(a, b))

    def __iter__(self):
        return iter((self.first, self.second))


class Link(_Line):
    pass


class Side(_Line):
    pass


NORTH, EAST, SOUTH, WEST = Direction(-1, 0), Direction(0, 1), Direction(1, 0), Direction(0, -1)
DIRECTIONS = (NORTH, EAST, SOUTH, WEST)
DIAGONALS = tuple(Direction(row, column) for row in (-1, 1) for column in (-1, 1))
LETTERS = {NORTH: "n", SOUTH: "s", EAST: "e", WEST: "w"}


@dataclass(frozen=True)
class Board:
    height: int
    width: int
    cells: tuple[Cell, ...]

    def clip(self, places):
        """Those of some cells that are on the board, in reading order."""
        places = set(places)
        return tuple(cell for cell in self.cells if cell in places)


class Region(dict):
    """A set that is compared with another region as a whole."""


@dataclass(frozen=True)
class Division:
    """Some regions, each a list of cells, in reading order."""

    board: Board
    parts: tuple[tuple[Cell, ...], ...]

    def at(self, cell):
        part = next((part for part in self.parts if cell in part), ())
        return Region({each: each in part for each in self.board.cells})

    def numbered(self):
        return {cell: number for number, part in enumerate(self.parts, 1) for cell in part}

    def __iter__(self):
        return (self.at(part[0]) for part in self.parts)


def as_direction(value):
    return Direction(*value) if isinstance(value, Tuple) else value


def is_list(value):
    return type(value) is tuple


def is_set(value):
    return isinstance(value, dict) and all(type(each) is bool for each in value.values())


def items(value):
    """A list's items or a map's values."""
    return tuple(value.values()) if isinstance(value, dict) else value


def members(value):
    """A list's items, a set's members or a map's keys."""
    if is_set(value):
        return tuple(key for key, is_member in value.items() if is_member)
    return tuple(value)


def steps_from(starts, moves):
    """The fewest moves, each a pair, from any of some places to each that can be reached."""
    moves, found = list(moves), dict.fromkeys(starts, 0)
    queue = list(found)
    for here in queue:
        for a, b in moves:
            if a == here and b not in found:
                found[b] = found[a] + 1
                queue.append(b)
    return found


def components(places, joins):
    """Some places in groups, where only a join between two of them counts."""
    places, groups = tuple(places), []
    joins = [(a, b) for a, b in joins if a in places and b in places]
    for place in places:
        if not any(place in group for group in groups):
            reached = steps_from([place], joins + [(b, a) for a, b in joins])
            groups.append(tuple(each for each in places if each in reached))
    return groups


def areas(cells, ways=DIRECTIONS):
    return components(cells, [(cell, cell.moved(way)) for cell in cells for way in ways])


def plain(value):
    """A value of either implementation, as nested tuples and sets."""
    if isinstance(value, Division):
        return plain(value.numbered())
    if isinstance(value, dict):
        return frozenset((plain(key), plain(item)) for key, item in value.items())
    if hasattr(value, "row") and hasattr(value, "column"):
        return value.row, value.column
    if isinstance(value, tuple | list | Link | Side):
        return tuple(map(plain, value))
    return value
