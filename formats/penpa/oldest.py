"""The drawing in a link of the first Penpa, which has a table for each way that a line can run."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pzlc.formats.penpa.elements import Element, Grid, Spot, entries_in

_CELLS, _HALF_CELLS, _QUARTERS = "cells", "half cells", "quarters"
# Each table's layer, what it counts in reading order, how many more of those a row has than the
# grid, and an entry's points. Those are half cells from a cell's corner, or else further steps.
_TABLES: dict[int, tuple[str, str, int, tuple[tuple[int, int], ...]]] = {
    0: ("surface", _CELLS, 0, ((1, 1),)),
    1: ("line", _CELLS, -1, ((1, 1), (1, 3))),
    2: ("line", _CELLS, 0, ((1, 1), (3, 1))),
    3: ("line", _CELLS, -1, ((1, 1), (3, 3))),
    4: ("line", _CELLS, -1, ((1, 3), (3, 1))),
    5: ("lineE", _CELLS, 0, ((0, 0), (0, 2))),
    6: ("lineE", _CELLS, 1, ((0, 0), (2, 0))),
    7: ("lineE", _CELLS, 0, ((0, 0), (2, 2))),
    8: ("lineE", _CELLS, 0, ((0, 2), (2, 0))),
    9: ("wall", _CELLS, 0, ((1, 0), (1, 2))),
    10: ("wall", _CELLS, 0, ((0, 1), (2, 1))),
    11: ("number", _CELLS, 0, ((1, 1),)),
    12: ("numberS", _QUARTERS, 0, ((0, 0),)),
    13: ("number", _HALF_CELLS, 1, ((0, 0),)),
    14: ("cage", _QUARTERS, -1, ((0, 0), (0, 1))),
    15: ("cage", _QUARTERS, 0, ((0, 0), (1, 0))),
    16: ("symbol", _CELLS, 0, ((1, 1),)),
    17: ("symbol", _HALF_CELLS, 1, ((0, 0),)),
    24: ("deletelineE", _CELLS, 0, ((0, 0), (0, 2))),
    25: ("deletelineE", _CELLS, 1, ((0, 0), (2, 0))),
}
_FREE_LINES, _FREE_EDGES = 18, 19
_PATHS = {20: "thermo", 21: "arrows", 22: "direction", 23: "squareframe"}
_ARROWS = {"_U": "_0", "_L": "_1", "_R": "_2", "_D": "_3"}
# The symbols that later versions number in another order.
_RENUMBERED = {"kakuro": (0, 1, 1, 2, 3, 4, 5, 6), "inequality": (0, 1, 3, 4, 2, 5, 7, 8, 6)}


def oldest_elements(tables: Any, grid: Grid) -> Iterator[Element]:
    def spot(index: int | str, unit: str, more: int, step: tuple[int, int]) -> Spot:
        scale = 1 if unit == _CELLS else 2
        row, column = divmod(int(index), scale * grid.columns + more)
        if not 0 <= row <= scale * grid.rows:
            raise ValueError(index)
        if unit == _CELLS:
            return Spot(2 * row + step[0], 2 * column + step[1])
        y, x = row + step[0], column + step[1]
        return Spot(y, x) if unit == _HALF_CELLS else Spot(y | 1, x | 1, 1 + y % 2 * 2 + x % 2)

    for position, table in entries_in(tables):
        number = int(position)
        for key, value in entries_in(table):
            if number in _PATHS:
                yield Element(_PATHS[number], tuple(spot(n, _CELLS, 0, (1, 1)) for n in value))
            elif number == _FREE_LINES:
                ends = [spot(end, _CELLS, 0, (1, 1)) for end in key.split(",")]
                yield Element("line", tuple(ends), value)
            elif number == _FREE_EDGES:
                ends = [spot(end, _CELLS, 1, (0, 0)) for end in key.split(",")]
                yield Element("lineE", tuple(ends), value)
            else:
                layer, unit, more, steps = _TABLES[number]
                spots = tuple(spot(key, unit, more, step) for step in steps)
                yield Element(layer, spots, _as_today(layer, value))


def _as_today(layer: str, value: Any) -> Any:
    if layer == "number" and value[2] == "2" and value[0][-2:] in _ARROWS:
        return [value[0][:-2] + _ARROWS[value[0][-2:]], *value[1:]]
    if layer == "symbol" and value[1] in _RENUMBERED:
        return [_RENUMBERED[value[1]][value[0]], *value[1:]]
    if layer == "symbol" and value[1].startswith("battleship") and value[0] >= 7:
        return [2, *value[1:]]
    return value
