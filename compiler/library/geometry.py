"""Places and their neighbourhoods. Every list is clipped to the board."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from itertools import pairwise
from operator import add, sub
from typing import Any

from pzlc.compiler.board.grid import DIAGONAL, ORTHOGONAL, Cells, Point, Steps
from pzlc.compiler.board.places import Cell, Corner, Direction, Group, Link, Side, group
from pzlc.compiler.ground.builtin import builtin, formula
from pzlc.compiler.ground.context import Context
from pzlc.dsl.diagnostics import InputError

_KNIGHT = ((-2, -1), (-2, 1), (-1, -2), (-1, 2), (1, -2), (1, 2), (2, -1), (2, 1))
_RAYS_BEFORE_A_TABLE = 4
_LONGEST_TABLED_RAY = 128
# A map that is no set stands for its keys, and can be searched as it is.
_MAPS = ("{cell: int}", "{cell: text}", "{cell: token}")

formula("height -> int", value="board.height")
formula("width -> int", value="board.width")
formula("cells -> [cell]", "board cells -> [cell]", value="board.cells")
formula("rows -> [[cell]]", value="board.rows")
formula("columns -> [[cell]]", value="board.columns")
formula("corners -> [corner]", value="board.corners")
formula("links -> [link]", value="board.links")
formula("sides -> [side]", value="board.sides")

formula("north -> direction", value="NORTH")
formula("east -> direction", value="EAST")
formula("south -> direction", value="SOUTH")
formula("west -> direction", value="WEST")
formula("directions -> [direction]", value="NORTH, EAST, SOUTH, WEST")
builtin("diagonals -> [direction]")(lambda: tuple([Direction(*step) for step in DIAGONAL]))

formula("cell(int, int) -> cell", value="new(Cell, ({0}, {1}))")
formula("corner(int, int) -> corner", value="new(Corner, ({0}, {1}))")
formula("as direction((int, int)) -> direction", value="new(Direction, {0})")
builtin("as link((cell, cell)) -> link")(lambda pair: Link(*sorted(pair)))
builtin("as side((corner, corner)) -> side")(lambda pair: Side(*sorted(pair)))
formula(*[f".row({kind}) -> int" for kind in ("cell", "corner", "direction")], value="{0}[0]")
formula(*[f".column({kind}) -> int" for kind in ("cell", "corner", "direction")], value="{0}[1]")

formula("turn(direction) -> direction", value="new(Direction, ({0}[1], -{0}[0]))")
formula("-(direction) -> direction", value="new(Direction, (-{0}[0], -{0}[1]))")
formula("distance(cell, cell) -> int", value="abs({0}[0] - {1}[0]) + abs({0}[1] - {1}[1])")
for _signature in (
    "+(corner, direction) -> corner",
    "+(direction, direction) -> direction",
    "+(cell, direction) -> cell",
    "-(cell, cell) -> direction",
    "-(cell, direction) -> cell",
    "-(corner, direction) -> corner",
    "-(corner, corner) -> direction",
):
    _sign, _kind = _signature[0], _signature.split()[-1].title()
    formula(
        _signature, value=f"new({_kind}, ({{0}}[0] {_sign} {{1}}[0], {{0}}[1] {_sign} {{1}}[1]))"
    )

formula("adjacent(cell) -> [cell]", value="board.adjacent[{0}]")
formula("links(cell) -> [link]", value="board.links_at[{0}]")
formula("sides(cell) -> [side]", value="board.sides_of[{0}]")
formula("sides(corner) -> [side]", value="board.sides_at[{0}]")
formula("corners(cell) -> [corner]", value="board.sides_of[{0}][0] + board.sides_of[{0}][3]")
formula("cells(link) -> [cell]", value="tuple(filter(board.at.get, {0}))")
formula("link(cell, cell) -> link", value="new(Link, ({0}, {1}) if {0} < {1} else ({1}, {0}))")
formula("side(corner, corner) -> side", value="new(Side, ({0}, {1}) if {0} < {1} else ({1}, {0}))")


@builtin("*(int, direction) -> direction")
def stretched(times: int, way: Direction) -> Direction:
    if abs(times) * max(map(abs, way)) > 10**18:
        raise InputError("this step has more than 18 digits")
    return Direction(times * way[0], times * way[1])


@builtin("inner-corners -> [corner]")
def inner_corners(context: Context) -> tuple[Corner, ...]:
    board = context.board
    return tuple([Corner(*block[-1]) for block in board.windows(2, 2)])


@builtin("arcs -> [(cell, cell)]")
def arcs(context: Context) -> tuple[tuple[Cell, Cell], ...]:
    board = context.board
    return tuple([(cell, other) for cell in board.cells for other in board.adjacent[cell]])


@builtin("written cell(int, int) -> cell")
def written_cell(context: Context, row: int, column: int) -> Cell:
    board = context.board
    if not (1 <= row <= board.height and 1 <= column <= board.width):
        raise InputError(f"r{row}c{column} is off this {board.height} x {board.width} board")
    return Cell(row, column)


@builtin("adjacent([cell]) -> [cell]")
def beside(context: Context, cells: Cells) -> Cells:
    adjacent = context.board.adjacent
    return tuple(sorted({other for cell in cells for other in adjacent[cell]}.difference(cells)))


@builtin("offsets(cell, [direction]) -> [cell]")
def offsets(context: Context, cell: Cell, steps: Steps) -> Cells:
    return context.board.near(cell, steps)


def _neighbourhood(name: str, steps: Steps) -> None:
    builtin(f"{name}(cell) -> [cell]")(lambda context, cell: context.board.around(steps)[cell])


_neighbourhood("diagonal", DIAGONAL)
_neighbourhood("king", tuple(sorted([*ORTHOGONAL, *DIAGONAL])))
_neighbourhood("knight", _KNIGHT)


@builtin("ray(cell, direction) -> [cell]")
def ray(context: Context, origin: Cell, way: Point) -> Cells:
    if way == (0, 0):
        raise InputError("a ray needs a direction that moves")
    return context.board.ray(origin, way)


@builtin(*[f"ray(cell, direction, {stops}) -> [cell]" for stops in _MAPS], free=True)
def ray_until(context: Context, origin: Cell, way: Point, stops: Collection[Cell]) -> Cells:
    known = context.derivatives.get((id(stops), way))
    if known and (found := known[0].get(origin)) is not None:
        return found  # type: ignore[no-any-return]
    whole = ray(context, origin, way)
    if type(stops) is not tuple and _is_worth_tabling(context, stops, way):
        context.spend(len(context.board.rectangle))
        context.keep((id(stops), way), context.board.rays_until(stops, way), stops)
    stop = next(filter(stops.__contains__, whole), None)
    return whole[: whole.index(stop)] if stop else whole


def _is_worth_tabling(context: Context, stops: Collection[Cell], way: Point) -> bool:
    """Whether so many rays have met these stops that the rest are best found all at once."""
    board, key = context.board, (id(stops), way, "asked")
    asked = context.derivatives.get(key, (0,))[0] + 1
    context.keep(key, asked, stops)
    is_short = max(board.height, board.width) <= _LONGEST_TABLED_RAY
    return asked == _RAYS_BEFORE_A_TABLE and is_short and way in ORTHOGONAL


@builtin("ray(cell, direction, [cell]) -> [cell]", free=True)
def blocked_ray(context: Context, origin: Cell, way: Point, stops: Cells) -> Cells:
    return ray_until(context, origin, way, context.searchable(stops))


@builtin("split([cell], [cell]) -> [[cell]]", free=True)
def split(context: Context, line: Cells, stops: Cells) -> tuple[Cells, ...]:
    context.spend(len(line))
    blocked = context.searchable(stops)
    is_slanting = len(line) > 1 and _is_diagonal(line)
    parts, start = [], 0
    for end, (here, there) in enumerate(pairwise([*line, (-1, -1)]), 1):
        if here in blocked:
            parts.append(line[start : end - 1])
            start = end
        elif abs(here[0] - there[0]) + abs(here[1] - there[1]) != 1 + is_slanting:
            parts.append(line[start:end])
            start = end
    return tuple(filter(None, [*parts, line[start:]]))


def _is_diagonal(line: Cells) -> bool:
    if abs(line[0][0] - line[1][0]) != abs(line[0][1] - line[1][1]):
        return False
    rows, columns = zip(*line)
    return any(len(set(map(join, rows, columns))) == 1 for join in (add, sub))


@builtin("row(cell) -> [cell]")
def row_of(context: Context, cell: Cell) -> Cells:
    return context.board.rows[written_cell(context, *cell).row - 1]


@builtin("column(cell) -> [cell]")
def column_of(context: Context, cell: Cell) -> Cells:
    return context.board.columns[written_cell(context, *cell).column - 1]


@builtin("window(cell, int, int) -> [cell]")
def window(context: Context, top_left: Cell, height: int, width: int) -> Cells:
    return context.board.block(*top_left, height, width)


def _positive(height: int, width: int) -> None:
    if min(height, width) < 1:
        raise InputError(f"there is no block of {height} x {width} cells")


@builtin("windows(int, int) -> [[cell]]")
def windows(context: Context, height: int, width: int) -> tuple[Cells, ...]:
    _positive(height, width)
    board = context.board
    context.spend(len(board.rectangle) * min(height, board.height) * min(width, board.width) // 4)
    return board.windows(height, width)


@builtin("boxes(int, int) -> [[cell]]")
def boxes(context: Context, height: int, width: int) -> tuple[Group, ...]:
    _positive(height, width)
    board = context.board
    tops, lefts = range(1, board.height + 1, height), range(1, board.width + 1, width)
    blocks = [
        block for t in tops for left in lefts if (block := board.block(t, left, height, width))
    ]
    return tuple([group(f"box {number}", block) for number, block in enumerate(blocks, 1)])


def _rooms(labels: Mapping[Cell, Any], holes: Collection[Cell]) -> dict[Any, Group]:
    members: dict[Any, list[Cell]] = {}
    for cell, label in labels.items():
        if cell not in holes:
            members.setdefault(label, []).append(cell)
    return {
        label: group("room at r{}c{}".format(*cells[0]), cells) for label, cells in members.items()
    }


def _rooms_by_label(context: Context, labels: Mapping[Cell, Any]) -> dict[Any, Group]:
    key = ("rooms", id(labels))
    if key not in context.derivatives:
        context.spend(len(labels))
        off_board = labels.keys() - context.board.at.keys()
        context.keep(key, _rooms(labels, off_board), labels)
    found: dict[Any, Group] = context.derivatives[key][0]
    return found


@builtin("rooms({cell: K}) -> [[cell]]")
def rooms(context: Context, labels: Mapping[Cell, Any]) -> tuple[Group, ...]:
    return tuple(_rooms_by_label(context, labels).values())


@builtin("room({cell: K}, cell) -> [cell]", free=True)
def room_of(context: Context, labels: Mapping[Cell, Any], cell: Cell) -> Cells:
    return _rooms_by_label(context, labels).get(labels.get(cell), ())


@builtin("link(cell, direction) -> link")
def link_towards(cell: Cell, way: Point) -> Link:
    other = Cell(cell[0] + way[0], cell[1] + way[1])
    return Link(cell, other) if cell < other else Link(other, cell)


@builtin("links([cell]) -> [link]")
def links_within(context: Context, cells: Cells) -> tuple[Link, ...]:
    inside, links_at = set(cells), context.board.links_at
    return tuple(
        [each for cell in cells for each in links_at[cell] if each[0] == cell and each[1] in inside]
    )


@builtin("side(cell, direction) -> side")
def side_towards(context: Context, cell: Cell, way: Point) -> Side:
    if way not in ORTHOGONAL:
        raise InputError("a cell has sides only to the north, east, south and west")
    return context.board.sides_of[cell][ORTHOGONAL.index(way)]


@builtin("side(link) -> side")
def side_across(context: Context, link: Link) -> Side:
    first, second = link
    return side_towards(context, first, (second[0] - first[0], second[1] - first[1]))


@builtin("cells(corner) -> [cell]")
def cells_round(context: Context, corner: Corner) -> Cells:
    return context.board.block(corner.row - 1, corner.column - 1, 2, 2)


@builtin("cells(side) -> [cell]")
def cells_beside(context: Context, side: Side) -> Cells:
    first, second = (cells_round(context, corner) for corner in side)
    return tuple([cell for cell in first if cell in second])
