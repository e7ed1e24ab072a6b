"""Rules on a set of cells, which is false wherever it has no entry."""

from oracle.library import define, forms
from oracle.library.geometry import ray
from oracle.library.lines import joins
from oracle.library.places import rim
from oracle.values import (
    DIAGONALS,
    DIRECTIONS,
    EAST,
    SOUTH,
    Cell,
    areas,
    components,
    is_list,
    members,
)

forms("set: {c: c.row == 1 for c in cells}", "area: `set`")


def _block(cell):
    return [cell, cell.moved(EAST), cell.moved(SOUTH), cell.moved(EAST).moved(SOUTH)]


@define("no-adjacent", "truth: no-adjacent(`area`)")
def no_adjacent(board, area):
    return all(len(part) == 1 for part in areas(members(area)))


@define("no-touching", "truth: no-touching(`area`)")
def no_touching(board, area):
    return all(len(part) == 1 for part in areas(members(area), DIRECTIONS + DIAGONALS))


@define("no-square", "truth: no-square(`area`)")
def no_square(board, area):
    return not any(all(map(area.get, _block(cell))) for cell in area)


@define("no-run", "truth: no-run(`area`, `size!`)", "truth: no-run(`set`, 2)")
def no_run(board, area, length):
    lines = [[c.moved(way, k) for k in range(length)] for c in area for way in (EAST, SOUTH)]
    return not any(all(map(area.get, line)) for line in lines)


@define("no-chequer", "truth: no-chequer(`area`)")
def no_chequer(board, area):
    blocks = [block for block in map(_block, board.cells) if len(board.clip(block)) == 4]
    marks = [[area.get(cell, False) for cell in block] for block in blocks]
    return not any(a == d != b == c for a, b, c, d in marks)


@define(
    "seen",
    "number: seen(`area`, `cell!`)",
    "number: sum(seen(`set`, c) for c in cells)",
    "number: seen({c: `truth c:cell!` for c in cells - [r1c2]}, r1c1)",
)
def seen(board, area, cell):
    gaps = [each for each in board.cells if not area.get(each)]
    return 1 + sum(len(ray(board, cell, way, gaps)) for way in DIRECTIONS)


@define(
    "line-counts",
    "truth: line-counts(`area`, {columns[1]: `size!` - 1}, {line: 1 for line in rows[2..3]})",
)
def line_counts(board, area, down, across):
    clues = [*down.items(), *across.items()]
    return all(sum(area.get(cell, False) for cell in line) == number for line, number in clues)


@define("reaches-edge", "rule: reaches-edge(`area`)")
def reaches_edge(board, area):
    return all(set(part) & set(rim(board)) for part in areas(members(area)))


@define(
    "connected",
    "rule: connected(`area`)",
    "rule: connected(`set`, `directions!`)",
    "rule: connected(`set`, directions + diagonals)",
    "rule: connected(`route`)",
    "rule: connected(`fence`)",
    "rule: connected(distinct(`cells!`), `route`)",
    "rule: connected(`set`, `route`)",
    "rule: connected(corners, `fence`)",
)
def connected(board, first, second=None):
    inside = members(first)
    if second is None and inside and not isinstance(inside[0], Cell):
        return len(components({end for line in inside for end in line}, inside)) <= 1
    if second is None or is_list(second):
        ways = DIRECTIONS if second is None else second
        return len(areas(inside, ways)) <= 1
    return len(components(inside, joins(second))) <= 1
