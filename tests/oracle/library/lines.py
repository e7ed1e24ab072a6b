"""Routes: sets of links, of sides, or of pairs of cells."""

from collections import Counter
from fractions import Fraction

from oracle.library import define, forms
from oracle.library.places import corners
from oracle.values import (
    EAST,
    LETTERS,
    NORTH,
    SOUTH,
    WEST,
    Corner,
    Direction,
    Link,
    Side,
    components,
    members,
    steps_from,
)

forms(
    "network: {l: `truth l:link!` for l in links}",
    "network: undirected(`steps`)",
    "steps: `network`",
    "steps: {(a, b): `truth a:cell! b:cell!` for a, b in arcs}",
    "route: `steps`",
    "route: `network`",
    "route: not `route`",
    "outline: {s: count(`set`[cells(s)]) == 1 for s in sides}",
    "outline: {s: `truth s:side!` for s in sides}",
    "fence: `outline`",
    "number: count(`route`)",
    "rule: loop({(a, b): `truth a:corner!` for a in corners(r1c1), b in corners(r1c1) if a != b})",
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


def _uncrossed(route):
    """The route with each crossing made into two places, one for each line through it."""
    crossings = [
        place for place, degree in _degrees(undirected(None, route)).items() if degree == 4
    ]

    def place(end, other):
        return (end, end.row == other.row) if end in crossings else end

    return {(place(a, b), place(b, a)): is_on for (a, b), is_on in route.items()}


@define("crossing-loop", "rule: crossing-loop(`steps`)", "rule: crossing-loop(`outline`)")
def crossing_loop(board, route):
    return loop(board, _uncrossed(route))


@define(
    "crossing-path",
    "rule: crossing-path(`steps`, `cell!`, `cell!`)",
    "rule: all(any(crossing-path(r, a, b) for a, b in arcs) for r in [`steps`])",
)
def crossing_path(board, route, start, end):
    return path(board, _uncrossed(route), start, end)


@define("undirected", "number: count(undirected(`route`))")
def undirected(board, route):
    kind = Side if any(isinstance(a, Corner) for a, _ in route) else Link
    on = {kind.between(*line) for line in members(route)}
    return {kind.between(*line): kind.between(*line) in on for line in route}


@define("acyclic", "rule: acyclic(`route`)", "rule: acyclic(`fence`)")
def acyclic(board, route):
    lines, places = joins(route), _degrees(route)
    if is_directed(route):
        return not any(a in steps_from([b], lines) for a, b in lines)
    return len(lines) == len(places) - len(components(places, lines))


@define("visits", "truth: visits(`route`, `cell`)", "truth: visits(`fence`, `corner!`)")
def visits(board, route, place):
    return place in _degrees(route)


def _heads(board, lines, cell, way, sign=1):
    reach = range(1, board.height + board.width)
    return any((cell, cell.moved(way, sign * times)) in lines for times in reach)


@define("leaves", "truth: leaves(`route`, `cell!`, `direction!`)")
def leaves(board, route, cell, way):
    return _heads(board, arrows(route), cell, way)


@define("enters", "truth: enters(`route`, `cell!`, `direction!`)")
def enters(board, route, cell, way):
    return _heads(board, [(b, a) for a, b in arrows(route)], cell, way, sign=-1)


@define(
    "extends",
    "truth: extends(`route`, `cell!`, `direction!`)",
    "truth: extends(`fence`, `corner!`, `cardinal!`)",
)
def extends(board, route, place, way):
    return _heads(board, arrows(undirected(board, route)), place, way)


def _ways_out(board, route, cell):
    return [way for way in LETTERS if extends(board, route, cell, way)]


@define("crosses", "number: count(crosses(`steps`, c) for c in cells)")
def crosses(board, route, cell):
    return len(_ways_out(board, route, cell)) == 4


@define("arm", "number: arm(`steps`, `cell!`, `cardinal!`)")
def arm(board, route, cell, way):
    goes_on = undirected(board, route).get(Link.between(cell, cell.moved(way)))
    return 1 + arm(board, route, cell.moved(way), way) if goes_on else 0


@define("stretch", "number: stretch(`steps`, `cell!`, `cardinal!`)")
def stretch(board, route, cell, way):
    return arm(board, route, cell, way) + arm(board, route, cell, Direction(-way.row, -way.column))


@define("along", "grid: along(`route`, `cell!`)", "number: sum(along(`fence`, `corner!`))")
def along(board, route, start):
    far = steps_from([start], arrows(route))
    places = corners(board) if isinstance(start, Corner) else board.cells
    return {place: far.get(place, -1) + 1 for place in sorted({*places, *far})}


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
