"""What a route does at a place: a set of links, of sides or of pairs, short or long."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain, compress, product
from math import gcd
from operator import neg
from typing import Any

from pzlc.compiler.board.grid import Board, Point
from pzlc.compiler.board.places import EAST, NORTH, SOUTH, WEST, Cell, Corner, Link, Side
from pzlc.compiler.board.search import steps_from
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.library.graphs import Edge, Places, over_edges
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.compiler.logic.unknowns import Choice, Number, lift, select, truth_cases

ByCell = dict[Point, list[Lit]]
_EXITS = {
    signs: "".join(letter * sign for letter, sign in zip("nsew", signs)) or "-"
    for signs in product((TRUE, FALSE), repeat=4)
}
_IN_ORDER = {"".join(sorted(each, key="nwes-".index)): each for each in _EXITS.values()}


class Layout:
    """Where a route's keys lie. It is `plain` if they are the board's own links, or sides."""

    def __init__(self, route: Places, board: Board) -> None:
        self.keys = keys = tuple(route)
        self._route, self._board = route, board
        self._of_sides = bool(keys) and type(keys[0]) is Side
        self.is_plain = keys == (board.sides if self._of_sides else board.links)
        self.is_directed = False
        if keys and type(keys[0]) is tuple:
            self.is_directed = not set(keys).isdisjoint([(b, a) for a, b in keys if a != b])

    @cached_property
    def at(self) -> Mapping[Point, Sequence[Edge]]:
        if self.is_plain:
            return self._board.sides_at if self._of_sides else self._board.links_at
        found: dict[Point, list[Edge]] = {}
        for key in self.keys:
            for end in key:
                found.setdefault(end, []).append(key)
        return found

    @cached_property
    def drawn(self) -> list[Edge]:
        """This and what follows are for a solution, in which the whole route is known."""
        return [*compress(self.keys, map(TRUE.__eq__, self._route.values()))]

    @cached_property
    def visited(self) -> set[Point]:
        return set(chain.from_iterable(self.drawn))

    @cached_property
    def plain_exits(self) -> dict[Point, str]:
        # In reading order, a place's links come as north, west, east and south.
        found = dict.fromkeys(self.visited, "")
        for first, second in self.drawn:
            is_level = first[0] == second[0]
            found[first] += "e" if is_level else "s"
            found[second] += "w" if is_level else "n"
        return dict(zip(found, map(_IN_ORDER.__getitem__, found.values())))


def layout_of(context: Context, route: Places) -> Layout:
    known = context.derivatives.get(id(route))
    if known is None:
        context.spend(len(route) // 4)
        context.keep(id(route), Layout(route, context.board), route)
        known = context.derivatives[id(route)]
    layout: Layout = known[0]
    return layout


@builtin(
    "undirected({(cell, cell): bool?}) -> {link: bool?}",
    "undirected({link: bool?}) -> {link: bool?}",
    "undirected({(corner, corner): bool?}) -> {side: bool?}",
    "undirected({side: bool?}) -> {side: bool?}",
)
def undirected(context: Context, route: Places) -> dict[Any, Lit]:
    found: dict[Any, Lit] = {}
    for (a, b), literal in route.items():
        key = (Side if type(a) is Corner else Link)(*sorted((a, b)))
        found[key] = -context.circuit.both(-found.get(key, FALSE), -literal)
    return found


@builtin(*over_edges("visits({EDGE: bool?}, P) -> bool?"), free=True)
def visits(context: Context, route: Places, place: Point) -> Lit:
    layout = layout_of(context, route)
    if context.solved:
        return TRUE if place in layout.visited else FALSE
    return context.circuit.any_of(map(route.__getitem__, layout.at.get(place, ())))


def _towards(context: Context, route: Places, place: Point, way: Point, end: int | None) -> Lit:
    """Whether a link joins a place to one that lies that way; if directed, as this `end` of it."""
    layout = layout_of(context, route)
    if layout.is_plain:
        other = (place[0] + way[0], place[1] + way[1])
        return route.get((place, other) if place < other else (other, place), FALSE)
    found = []
    for key in layout.at.get(place, ()):
        if not layout.is_directed or end is None or key[end] == place:
            row, column = key[key[0] == place]
            step = (row - place[0], column - place[1])
            times = gcd(*step) // (gcd(*way) or 1)
            if times and step == (times * way[0], times * way[1]):
                found.append(route[key])
    return context.circuit.any_of(found)


@builtin(*over_edges("leaves({EDGE: bool?}, P, direction) -> bool?"), free=True)
def leaves(context: Context, route: Places, place: Point, way: Point) -> Lit:
    return _towards(context, route, place, way, 0)


@builtin(*over_edges("enters({EDGE: bool?}, P, direction) -> bool?"), free=True)
def enters(context: Context, route: Places, place: Point, way: Point) -> Lit:
    return _towards(context, route, place, (-way[0], -way[1]), 1)


@builtin(*over_edges("extends({EDGE: bool?}, P, direction) -> bool?"), free=True)
def extends(context: Context, route: Places, place: Point, way: Point) -> Lit:
    return _towards(context, route, place, way, None)


@builtin(*over_edges("exits({EDGE: bool?}, P) -> text?"), free=True)
def exits(context: Context, route: Places, place: Point) -> str | Choice:
    layout = layout_of(context, route)
    if context.solved and layout.is_plain:
        return layout.plain_exits.get(place, "-")
    literals = tuple([extends(context, route, place, way) for way in (NORTH, SOUTH, EAST, WEST)])
    found: str | Choice = _EXITS.get(literals) or lift(
        context.circuit, lambda *signs: _EXITS[signs], [*map(truth_cases, literals)], False
    )
    return found


@builtin(*over_edges("along({EDGE: bool?}, P) -> {P: int?}"))
def along(context: Context, route: Places, start: Point) -> dict[Point, Number]:
    """Each place's number along the route, by a breadth-first search in gates."""
    circuit, layout = context.circuit, layout_of(context, route)
    places = context.board.corners if type(start) is Corner else context.board.cells
    onward: dict[Point, list[tuple[Point, Lit]]] = {}
    for (a, b), literal in route.items():
        for here, there in ((a, b), (b, a))[: 2 - layout.is_directed] if literal != FALSE else ():
            onward.setdefault(here, []).append((there, literal))
    reach = steps_from([start], lambda at: [there for there, _ in onward.get(at, ())])
    if context.solved:
        return {place: reach.get(place, -1) + 1 for place in places}
    circuit.foresee(8 * len(reach) ** 2)
    reached, front = {start: TRUE}, {start: TRUE}
    numbers: dict[Point, list[tuple[int, Lit]]] = {start: [(1, TRUE)]}
    for number in range(2, len(reach) + 1):
        ways: dict[Point, list[Lit]] = {}
        for here, is_here in front.items():
            for there, literal in onward.get(here, ()):
                ways.setdefault(there, []).append(circuit.both(is_here, literal))
        front = {}
        for there, literals in ways.items():
            earlier, arrives = reached.get(there, FALSE), circuit.any_of(literals)
            if (first := circuit.both(arrives, -earlier)) != FALSE:
                front[there], reached[there] = first, -circuit.both(-earlier, -arrives)
                numbers.setdefault(there, []).append((number, first))
    return {
        place: select(circuit, [(0, -reached.get(place, FALSE)), *numbers.get(place, ())], False)
        for place in places
    }


@builtin(
    *[f"inside({{{edge}: bool?}}) -> {{cell: bool?}}" for edge in ("side", "link")],
    *[f"inside({{({end}, {end}): bool?}}) -> {{cell: bool?}}" for end in ("corner", "cell")],
)
def inside(context: Context, route: Places) -> dict[Cell, Lit]:
    """A cell off the line is inside when the line passes west of its centre an odd number of times.

    Of a link that ends level with that centre, only the upper end counts.
    """
    board, circuit = context.board, context.circuit
    is_plain = layout_of(context, route).is_plain
    crossings, touching = _plain_passes(route) if is_plain else _passes(context, route)
    found, within = {}, FALSE
    for cell in board.rectangle:
        within = FALSE if cell[1] == 1 else within
        for literal in crossings.get(cell, ()):
            within = -circuit.same(within, literal)
        if cell in board.at:
            on_line = within != FALSE and touching.get(cell)
            found[cell] = circuit.all_of([within, *map(neg, on_line)]) if on_line else within
    return found


def _plain_passes(route: Places) -> tuple[ByCell, ByCell]:
    crossings: ByCell = {}
    touching: ByCell = {}
    for (first, second), literal in compress(route.items(), map(FALSE.__ne__, route.values())):
        is_link = type(first) is Cell
        if first[1] == second[1]:
            crossings[first[0], first[1] + is_link] = [literal]
        if is_link:
            touching.setdefault(first, []).append(literal)
            touching.setdefault(second, []).append(literal)
    return crossings, touching


def _passes(context: Context, route: Places) -> tuple[ByCell, ByCell]:
    """By cell, the lines that pass just west of its centre, and those that pass through that."""
    crossings: ByCell = {}
    touching: ByCell = {}
    for ends, literal in route.items():
        if literal != FALSE:
            # In half cells, so that corners and centres are all whole numbers.
            shift = type(ends[0]) is Corner
            (top, left), (bottom, right) = sorted([(2 * r - shift, 2 * c - shift) for r, c in ends])
            down, across = bottom - top, right - left
            context.spend(down + abs(across))
            for y in range(max(top + shift, 2), min(bottom, 2 * context.board.height + 1), 2):
                first_east = (left * down + across * (y - top)) // (2 * down) + 1
                crossings.setdefault((y // 2, max(first_east, 1)), []).append(literal)
            parts = gcd(down, across) or 1
            for part in range(parts + 1):
                y, x = top + down // parts * part, left + across // parts * part
                if not (y | x) & 1:
                    touching.setdefault((y // 2, x // 2), []).append(literal)
    return crossings, touching
