"""A puzzle as tokens on places: what stands between an address and a model's data.

A place is a point in half cells, so that a link and the side that it crosses are one place.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from pzlc.compiler.board.data import Data
from pzlc.compiler.board.marks import Point, point_of
from pzlc.dsl.diagnostics import InputError, Span
from pzlc.dsl.schema import Given, ListOf
from pzlc.formats import layout
from pzlc.formats.links.spelling import BLANK
from pzlc.formats.tokens import Misfit, Tokens

# Where a parameter's token is kept.
NOWHERE: Point = (-1, -1)
HOLES = ("#", "@")
AREAS = ("cells", "corners", "inner-corners", "links", "rim", "sides", "points", "columns", "rows")


class Sheet:
    """`marks` has each given's tokens, without blanks; the items of a list are joined by spaces.

    `flags` are those of the address, and `boxes` the height and width of its site's Sudoku boxes.
    `borders` are those read for each given of rooms, and `omissions` says
    what was left out on the way in or out.
    """

    def __init__(self, height: int, width: int, givens: Sequence[Given]) -> None:
        self.height, self.width = height, width
        self.givens = {given.name: given for given in givens}
        self.marks: dict[str, dict[Point, str]] = {name: {} for name in self.givens}
        self.borders: dict[str, set[Point]] = {}
        self.flags: list[str] = []
        self.boxes = (1, 1)
        self.omissions: list[str] = []
        self._places: dict[str, dict[Point, Any]] = {}

    def area(self, name: str) -> list[Point]:
        """The places of one of the `AREAS`, in the order in which addresses list them."""
        bottom, right = 2 * self.height, 2 * self.width

        def grid(top: int, left: int, step: int = 2) -> list[Point]:
            ys, xs = range(top, bottom + (not top), step), range(left, right + (not left), step)
            return [(y, x) for y in ys for x in xs]

        if name == "links":
            return grid(1, 2) + grid(2, 1)
        if name == "rim":
            level = [(y, x) for y in (0, bottom) for x in range(1, right, 2)]
            return level + [(y, x) for x in (0, right) for y in range(1, bottom, 2)]
        if name == "sides":
            return self.area("links") + self.area("rim")
        if name == "columns":
            return [(-1, x) for x in range(1, right, 2)]
        if name == "rows":
            return [(y, -1) for y in range(1, bottom, 2)]
        start = {"cells": 1, "corners": 0, "inner-corners": 2, "points": 1}[name]
        return grid(start, start, 1 if name == "points" else 2)

    def places(self, name: str) -> dict[Point, Any]:
        """A given's places, each with its key in the data. No two givens share one outside."""
        if name not in self._places:
            block = self.givens[name].block
            keys = layout.places(block, self.height, self.width) if block else [None]
            if block in ("columns", "rows"):
                away = 2 * list(self.givens).index(name)
                points = [(y - away * (y < 0), x - away * (x < 0)) for y, x in self.area(block)]
            else:
                points = [point_of(key) if key else NOWHERE for key in keys]
            self._places[name] = dict(zip(points, keys))
        return self._places[name]

    def tokens(self, name: str, values: dict[str, Any] | None = None) -> Tokens:
        size = {"height": self.height, "width": self.width}
        return Tokens(self.givens[name].kind, size | (values or {}))

    def rooms(self, name: str) -> list[list[Point]]:
        """The cells of each label, in reading order."""
        rooms: dict[str, list[Point]] = {}
        for cell, label in sorted(self.marks[name].items()):
            if label not in HOLES:
                rooms.setdefault(label, []).append(cell)
        return list(rooms.values())

    def omit(self, what: str) -> None:
        if what not in self.omissions:
            self.omissions.append(what)

    def fill(self, data: Data) -> None:
        for name, given in self.givens.items():
            write, value = self.tokens(name, dict(data.values)).write, data.values[name]
            for point, key in self.places(name).items():
                item = value.get(key) if given.block else value
                if item is not None:
                    items = item if isinstance(given.kind, ListOf) else [item]
                    if token := " ".join(map(write, items)):
                        self.marks[name][point] = token

    def data(self, where: Span | None) -> Data:
        values: dict[str, Any] = {}
        for given in sorted(self.givens.values(), key=lambda given: given.block is not None):
            read = dict(self._values(given, values, where))
            if given.block is None and not read and not given.optional:
                raise InputError(f"the link does not give `{given.name}`", where)
            values[given.name] = read if given.block else read.get(None)
        return Data(self.height, self.width, {name: values[name] for name in self.givens})

    def _values(
        self, given: Given, values: dict[str, Any], where: Span | None
    ) -> Iterator[tuple[Any, Any]]:
        reader, marks = self.tokens(given.name, values), self.marks[given.name]
        # A key's own order is reading order.
        for point, key in sorted(self.places(given.name).items(), key=lambda item: item[1] or ()):
            try:
                if isinstance(given.kind, ListOf):
                    items = tuple(reader[token] for token in marks.get(point, "").split())
                    if items or given.block or not given.optional:
                        yield key, items
                elif point in marks and (value := reader[marks[point]]) is not None:
                    yield key, value
            except Misfit as misfit:
                message, hint = reader.complaint(misfit.args[0], given.name)
                raise InputError(f"the link's {message}{at(point)}", where, hint) from None

    def token(self, names: Sequence[str], point: Point) -> str:
        return next((self.marks[name][point] for name in names if point in self.marks[name]), BLANK)


def at(point: Point) -> str:
    """A place in words, to end a sentence."""
    y, x = point
    if point == NOWHERE:
        return ""
    if min(point) < 0:
        return f" by column {x // 2 + 1}" if y < 0 else f" by row {y // 2 + 1}"
    if y % 2 and x % 2:
        return f" at r{y // 2 + 1}c{x // 2 + 1}"
    way = ("" if y % 2 else "south" if y else "north") + ("" if x % 2 else "east" if x else "west")
    return f" {way} of r{max(1, (y + 1) // 2)}c{max(1, (x + 1) // 2)}"


def unwritable(token: str, point: Point, name: str | None = None) -> InputError:
    whose = f" in `{name}`" if name else ""
    what = "blank" if token == BLANK else f"`{token[:30]}`"
    return InputError(f"a link cannot hold this puzzle's {what}{whose}{at(point)}")
