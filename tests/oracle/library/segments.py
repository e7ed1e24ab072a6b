"""Straight lines between corners, and several loops that cross."""

from fractions import Fraction
from itertools import combinations
from string import ascii_uppercase

from oracle.library import define
from oracle.library.lines import _degrees, _uncrossed, joins, undirected
from oracle.values import Side, components

_POINTS = "[p for p in corners if `truth! p:corner!`]"
_WEB = f"{{s: `truth s:side!` for s in sightlines({_POINTS})}}"

define("alphabet", "text: alphabet[`size!`]")(lambda board: tuple(ascii_uppercase))


def _area(a, b, c):
    return (b.row - a.row) * (c.column - a.column) - (b.column - a.column) * (c.row - a.row)


@define("sightlines", f"number: size(sightlines({_POINTS}))")
def sightlines(board, points):
    points = sorted(set(points))
    return tuple(
        Side.between(a, b)
        for a, b in combinations(points, 2)
        if not any(a < p < b and _area(a, b, p) == 0 for p in points)
    )


def _meet_within(one, other):
    (a, b), (c, d) = one, other
    scale = _area(a, b, d) - _area(a, b, c)
    if scale == 0:
        return False
    return 0 < Fraction(-_area(a, b, c), scale) < 1 and 0 < Fraction(_area(c, d, a), scale) < 1


def _crossings(route):
    return [pair for pair in combinations(joins(route), 2) if _meet_within(*pair)]


@define("never-crosses", f"truth: never-crosses({_WEB})", "truth: never-crosses(`fence`)")
def never_crosses(board, route):
    return not _crossings(route)


@define("crosses-squarely", f"truth: crosses-squarely({_WEB})")
def crosses_squarely(board, route):
    return all(
        (b.row - a.row) * (d.row - c.row) == (a.column - b.column) * (d.column - c.column)
        for (a, b), (c, d) in _crossings(route)
    )


@define("crossing-loops", "rule: crossing-loops(`steps`, `set`)")
def crossing_loops(board, route, anchors):
    route = _uncrossed(undirected(board, route))
    degrees = _degrees(route)
    return set(degrees.values()) <= {2} and all(
        any(anchors.get(place[0] if type(place) is tuple else place) for place in loop)
        for loop in components(degrees, joins(route))
    )
