"""Connected parts, and the rules that number them."""

from oracle.library import define, forms
from oracle.library.lines import joins
from oracle.library.places import links
from oracle.values import Cell, Division, Link, areas, components, is_list, is_set, members

forms(
    "clues: {`cell!`: `size!`}",
    "clues: {c: `size! c:cell!` for c in distinct([`cell!`, `cell!`])}",
)


@define(
    "region",
    "area: region(`set`, `cell!`)",
    "area: region(`network`, `cell!`)",
    "area: region(`set`, `cells!`)",
    "cells: sorted(region(`cells!`, `cell!`))",
)
def region(board, within, cell):
    is_route = any(not isinstance(key, Cell) for key in within)
    parts = components(board.cells, joins(within)) if is_route else areas(members(within))
    seeds = set(cell) if is_list(cell) else {cell}
    part = [each for part in parts if seeds & set(part) for each in part]
    return board.clip(part) if is_list(within) else {each: each in part for each in board.cells}


def _fit(parts, clues):
    numbers = {cell: clue for cell, clue in clues.items() if type(clue) is int}
    return all(numbers.get(cell, len(part)) == len(part) for part in parts for cell in part)


@define("islands", "rule: islands(`set`, `clues!`)")
def islands(board, area, clues):
    parts = areas(members(area))
    one_each = all(len(clues.keys() & part) == 1 for part in parts)
    return one_each and len(parts) == len(board.clip(clues)) and _fit(parts, clues)


def _homes(board, joined):
    return {cell: part for part in components(board.cells, joins(joined)) for cell in part}


@define("regions", "rule: regions(`network`, `clues!`)")
def regions(board, joined, clues):
    home = _homes(board, joined)
    just = all(joined.get(Link(a, b), False) == (home[a] == home[b]) for a, b in links(board))
    return just and _fit(home.values(), clues)


@define("unequal-regions", "rule: unequal-regions(`network`, `clues!`)")
def unequal_regions(board, joined, clues):
    home = _homes(board, joined)
    unequal = all(home[a] == home[b] or len(home[a]) != len(home[b]) for a, b in links(board))
    return unequal and regions(board, joined, clues)


@define(
    "numbered",
    "grid: numbered(`network!`)",
    "grid: numbered(`zones!`)",
    "numbers: numbered(`division!`)[cells]",
)
def numbered(board, known):
    if isinstance(known, Division):
        home = known.numbered()
    elif not is_set(known):
        home = known
    elif any(map(is_list, known)):
        home = {cell: placement for placement in members(known) for cell in placement}
    else:
        home = _homes(board, known)
    order = list(dict.fromkeys(home[cell] for cell in board.clip(home)))
    return {cell: order.index(home[cell]) + 1 for cell in board.clip(home)}
