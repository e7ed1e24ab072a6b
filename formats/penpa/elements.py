"""What a Penpa+ drawing is made of, and the numbers by which the editor knows its points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from pzlc.compiler.board.marks import Point

# Layers that map a point or two to a style, and layers that list paths.
TABLES = ("surface", "number", "numberS", "symbol", "line", "lineE", "wall", "cage", "deletelineE")
PATHS = ("thermo", "nobulbthermo", "arrows", "direction", "squareframe", "polygon", "killercages")
# The parts of a cell: its quarters, then the rims to its north, east, west and south.
TOP_LEFT, TOP_RIGHT, BOTTOM_LEFT, BOTTOM_RIGHT, FIRST_RIM = range(1, 6)
# A second number or symbol in the middle of a cell.
SECOND = 9
# The numbering goes on for this many cells beyond the grid.
_BEYOND = 2


class Spot(NamedTuple):
    """A `Point`, or a part of the cell there."""

    y: int
    x: int
    part: int = 0

    @property
    def point(self) -> Point:
        return self.y, self.x


class Element(NamedTuple):
    """An entry of a layer. `value` is as in the editor's JSON, and `colour` is a custom one."""

    layer: str
    spots: tuple[Spot, ...]
    value: Any = None
    colour: str | None = None


class Grid(NamedTuple):
    """The editor's grid of cells, margins included, whose top left corner is at `origin`.

    It numbers all centres, then each cell's bottom right corner, bottom side and right side, then
    four quarters for each cell, and last four rims.
    """

    rows: int
    columns: int
    origin: Point = (0, 0)

    @property
    def _stride(self) -> int:
        return self.columns + 2 * _BEYOND

    @property
    def _count(self) -> int:
        return self._stride * (self.rows + 2 * _BEYOND)

    def number(self, spot: Spot) -> int:
        row, down = divmod(spot.y - self.origin[0] - 1, 2)
        column, right = divmod(spot.x - self.origin[1] - 1, 2)
        cell = (row + _BEYOND) * self._stride + column + _BEYOND
        if spot.part in (0, SECOND):
            return cell + self._count * ((0, 0), (1, 1), (1, 0), (0, 1)).index((down, right))
        ring, part = divmod(spot.part - 1, 4)
        return 4 * (self._count * (ring + 1) + cell) + part

    def spot(self, name: int | str) -> Spot:
        """Raises `ValueError` if there is no such point."""
        text = str(name)
        number = int(text.removesuffix("E"))
        if not 0 <= number < 12 * self._count:
            raise ValueError(name)
        if number < 4 * self._count:
            kind, cell = divmod(number, self._count)
            down, right = ((0, 0), (1, 1), (1, 0), (0, 1))[kind]
            part = SECOND if text.endswith("E") else 0
        else:
            ring, cell = divmod(number // 4, self._count)
            down, right, part = 0, 0, 4 * (ring - 1) + number % 4 + 1
        row, column = divmod(cell, self._stride)
        y, x = 2 * (row - _BEYOND) + 1 + down, 2 * (column - _BEYOND) + 1 + right
        return Spot(y + self.origin[0], x + self.origin[1], part)

    def key(self, element: Element) -> str:
        numbers = ",".join(map(str, sorted(map(self.number, element.spots))))
        return numbers + "E" * (element.spots[0].part == SECOND)


def layers_of(elements: Iterable[Element], grid: Grid) -> tuple[dict[str, Any], dict[str, Any]]:
    """The editor's JSON for a drawing, and for its custom colours."""
    layers, colours = _empty_layers(), _empty_layers()
    for element in elements:
        if element.layer in PATHS:
            layers[element.layer].append(list(map(grid.number, element.spots)))
            colours[element.layer].append(element.colour)
        else:
            layers[element.layer][grid.key(element)] = element.value
            if element.colour:
                colours[element.layer][grid.key(element)] = element.colour
    return layers, colours


def _empty_layers() -> dict[str, Any]:
    layers: dict[str, Any] = {f"command_{name}": {"__a": []} for name in ("redo", "undo", "replay")}
    return layers | {name: {} for name in TABLES} | {name: [] for name in PATHS}


def entries_in(table: Any) -> list[tuple[str, Any]]:
    """A JSON object's or array's keys and values, without what was deleted."""
    items = enumerate(table) if isinstance(table, list) else (table or {}).items()
    return [(str(key), value) for key, value in items if value not in (None, [])]


def elements_in(layers: dict[str, Any], colours: dict[str, Any], grid: Grid) -> Iterator[Element]:
    for name, table in layers.items():
        if name.startswith("command_"):
            continue
        custom = dict(entries_in(colours.get(name)))
        layer = name.removeprefix("free")  # older versions keep long lines apart
        for key, value in entries_in(table):
            points = value if layer in PATHS else key.split(",")
            yield Element(layer, tuple(map(grid.spot, points)), value, custom.get(key))
