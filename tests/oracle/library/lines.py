"""Routes: sets of links, of sides, or of pairs of cells."""

from collections import Counter
from fractions import Fraction

from oracle.library import define, forms
from oracle.values import EAST, LETTERS, NORTH, SOUTH, WEST, Corner, components, members, steps_from

forms(
    "network: {l: `truth l:link!` for l in links}",
    "route: `network`",
    "route: not `route`",
    "route: {(a, b): `truth a:cell! b:cell!` for a in cells, b in adjacent(a)}",
    "fence: {s: count(`set`[cells(s)]) == 1 for s in sides}",
    "fence: {s: `truth s:side!` for s in sides}",
    "number: count(`route`)",
    "truth: `network`[`link`]",
    "number: sum(a.row + b.column for a, b in `route`)",
)


def joins(route):
    return [tuple(line) for line in members(route)]


def is_directed(route):
    pairs = {tuple(line) for line in route}
    return any((b, a) in pairs for a, b in pairs)


def arrows(route):
    """The ways in which its lines can be followed."""
    return joins(route) + ([] if is_directed(route) else [(b, a) for a, b in joins(route)])


def _degrees(route):
    return Counter(end for line in joins(route) for end in line)


def _is_one_strand(route):
    """It is in one piece, and never forks or, if directed, meets itself head on."""
    lines, degrees = joins(route), _degrees(route)
    if is_directed(route) and any(len(set(ends)) < len(lines) for ends in zip(*lines)):
        return False
    return len(components(degrees, lines)) == 1 and max(degrees.values()) <= 2


@define("loop", "rule: loop(`route`)", "rule: loop(`fence`)")
def loop(board, route):
    return _is_one_strand(route) and len(joins(route)) == len(_degrees(route)) >= 3


@define(
    "path",
    "rule: path(`route`)",
    "rule: path(`fence`)",
    "rule: path(`route`, `cell!`, `cell!`)",
    "rule: path(`fence`, `corner!`, corner(2, 1))",
)
def path(board, route, *ends):
    tips = {place for place, degree in _degrees(route).items() if degree == 1}
    if not (_is_one_strand(route) and tips):
        return False
    return not ends or (tips == set(ends) and ends[1] in steps_from(ends[:1], arrows(route)))


@define("acyclic", "rule: acyclic(`route`)", "rule: acyclic(`fence`)")
def acyclic(board, route):
    lines, places = joins(route), _degrees(route)
    if is_directed(route):
        return not any(a in steps_from([b], lines) for a, b in lines)
    return len(lines) == len(places) - len(components(places, lines))


@define("visits", "truth: visits(`route`, `cell`)", "truth: visits(`fence`, `corner!`)")
def visits(board, route, place):
    return place in _degrees(route)


def _heads(board, lines, cell, way):
    reach = range(1, board.height + board.width)
    return any((cell, cell.moved(way, times)) in lines for times in reach)


@define("leaves", "truth: leaves(`route`, `cell!`, `direction!`)")
def leaves(board, route, cell, way):
    return _heads(board, arrows(route), cell, way)


def _ways_out(board, route, cell):
    lines = joins(route) + [(b, a) for a, b in joins(route)]
    return [way for way in LETTERS if _heads(board, lines, cell, way)]


@define("exits", "text: exits(`route`, `cell!`)")
def exits(board, route, cell):
    return "".join(LETTERS[way] for way in _ways_out(board, route, cell)) or "-"


@define("straight", "truth: straight(`route`, `cell!`)")
def straight(board, route, cell):
    ways = set(_ways_out(board, route, cell))
    return {NORTH, SOUTH} <= ways or {EAST, WEST} <= ways


@define("turns", "truth: turns(`route`, `cell!`)")
def turns(board, route, cell):
    ways = set(_ways_out(board, route, cell))
    return bool({NORTH, SOUTH} & ways and {EAST, WEST} & ways)


def _centre(place):
    shift = Fraction(1, 2) if isinstance(place, Corner) else 0
    return place.row - shift, place.column - shift


def _encloses(lines, row, column):
    """A point off the lines is inside if a ray from it to the west crosses an odd number."""
    crossings = 0
    for (top, left), (bottom, right) in lines:
        across = (column - left) * (bottom - top) - (row - top) * (right - left)
        if across == 0 and (top, left) <= (row, column) <= (bottom, right):
            return False
        crossings += top <= row < bottom and across > 0
    return crossings % 2 == 1


@define(
    "inside",
    *[
        f"rule: all(loop(r) and {test} for r in [`{kind}`])"
        for kind in ("route", "fence")
        for test in ("inside(r)[`cell!`]", "count(inside(r)) == `size!` - 1")
    ],
)
def inside(board, route):
    lines = [sorted(map(_centre, line)) for line in joins(route)]
    return {cell: _encloses(lines, cell.row, cell.column) for cell in board.cells}
