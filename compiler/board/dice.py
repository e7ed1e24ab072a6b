"""The random choices behind one puzzle. They are kept, so that those near a cell can be remade."""

from __future__ import annotations

from collections.abc import Callable, Collection
from copy import copy
from random import Random
from typing import Any

from pzlc.compiler.board import cutting
from pzlc.compiler.board.cutting import Room
from pzlc.compiler.board.places import Cell

_STYLES = {
    "random-rooms": cutting.Style,
    "uneven-rooms": cutting.Uneven,
    "equal-rooms": cutting.Equal,
    "random-rectangles": cutting.Rectangles,
    "symmetric-rooms": cutting.Symmetric,
    "random-paths": cutting.Paths,
}


class Dice:
    """Called with a key, it gives a number from 0 to 1: the same for a cell and its `twin`."""

    def __init__(
        self, random: Random | None = None, twin: Callable[[Cell], Cell] = lambda cell: cell
    ) -> None:
        self.random, self.twin = random or Random(0), twin
        self.numbers: dict[Any, float] = {}
        self.layouts: dict[tuple[str, int], list[Room]] = {}

    def __call__(self, key: Any) -> float:
        key = min(key, self.twin(key)) if type(key) is Cell else key
        if key not in self.numbers:
            self.numbers[key] = self.random.random()
        return self.numbers[key]

    def rooms(self, style: str, size: int, cells: Collection[Cell]) -> list[Room]:
        """The same rooms as last time, as far as they lie in these cells."""
        wanted = set(cells)
        rooms = [room for room in self.layouts.get((style, size), ()) if wanted.issuperset(room)]
        if rest := wanted.difference(*rooms):
            rooms += _STYLES[style](size, self.random).cut(rest)
        rooms = self.layouts[style, size] = sorted(rooms, key=min)
        return rooms

    def with_rooms_changed(self, cell: Cell) -> Dice:
        dice = self._copy()
        (style, size), rooms = self.random.choice(list(self.layouts.items()))
        if any(cell in room for room in rooms):
            dice.layouts[style, size] = _STYLES[style](size, self.random).changed(rooms, cell)
        return dice

    def without(self, keys: Collection[Any]) -> Dice:
        """These keys will get new numbers."""
        dice = self._copy()
        for key in keys:
            dice.numbers.pop(key, None)
        return dice

    def _copy(self) -> Dice:
        dice = copy(self)
        dice.numbers, dice.layouts = dict(self.numbers), dict(self.layouts)
        return dice
