"""Lines of a `link` block that give rooms: by their borders, as dominoes, or as Sudoku's boxes."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from pzlc.compiler.board.grid import ORTHOGONAL
from pzlc.compiler.board.marks import Point
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.links.body import Body
from pzlc.formats.links.codes import BITS, Code
from pzlc.formats.links.parts import Part, Unwritten, put
from pzlc.formats.links.sheet import HOLES, Sheet, at, unwritable
from pzlc.formats.links.spelling import BLANK

_PARTNERS = {"L": (0, 2), "R": (0, -2), "T": (2, 0), "B": (-2, 0)}


def _beside(link: Point) -> tuple[Point, Point]:
    y, x = link
    return ((y, x - 1), (y, x + 1)) if y % 2 else ((y - 1, x), (y + 1, x))


def _label_rooms(sheet: Sheet, name: str, borders: Collection[Point]) -> None:
    """Number the rooms from 1 in reading order. A hole is in no room."""
    marks = sheet.marks[name]
    cells = [cell for cell in sheet.area("cells") if marks.get(cell) not in HOLES]
    free, count = set(cells), 0
    for start in cells:
        if start in free:
            free.remove(start)
            waiting, count = [start], count + 1
            while waiting:
                y, x = waiting.pop()
                marks[y, x] = str(count)
                for down, right in ORTHOGONAL:
                    other = y + 2 * down, x + 2 * right
                    if other in free and (y + down, x + right) not in borders:
                        free.remove(other)
                        waiting.append(other)


def _take_borders(
    sheet: Sheet, unwritten: Unwritten, name: str, walls: Collection[Point] = ()
) -> set[Point]:
    """The borders of a puzzle's rooms, which get the labels that they will be read with."""
    marks = sheet.marks[name]
    if bare := [cell for cell in sheet.area("cells") if cell not in marks]:
        raise InputError(f"a link cannot hold a cell that is in no room, as{at(bare[0])}")
    borders = {link for link in sheet.area("links") if len({*map(marks.get, _beside(link))}) > 1}
    count = len(sheet.rooms(name))
    _label_rooms(sheet, name, borders.union(walls))
    if len(sheet.rooms(name)) != count:
        raise InputError("a link cannot hold a room that is in several pieces")
    unwritten[name] = {cell: mark for cell, mark in unwritten[name].items() if mark in HOLES}
    return borders


@dataclass(eq=False, repr=False)
class Borders(Part):
    """Borders between cells, for a given of `rooms`, one of `walls`, or both.

    With both, the walls are the borders that end inside a room. With rooms alone those are
    refused, unless they are `idle`. A `code` makes one list of all, with the level borders
    column by column; without one they are two lists of bits.
    """

    rooms: str | None
    walls: str | None
    idle: bool = False
    code: Code | None = None

    def _lists(self, sheet: Sheet) -> Sequence[Sequence[Point]]:
        links, upright = sheet.area("links"), sheet.height * (sheet.width - 1)
        if self.code is None:
            return links[:upright], links[upright:]
        return [links[:upright] + sorted(links[upright:], key=lambda link: link[1])]

    def read(self, body: Body, sheet: Sheet) -> None:
        borders = [
            link
            for links in self._lists(sheet)
            for link, bit in zip(links, (self.code or BITS).read(body, len(links)))
            if bit != BLANK
        ]
        if self.rooms:
            sheet.borders[self.rooms] = set(borders)
        elif self.walls:
            for link in borders:
                put(sheet, [self.walls], link, "x", body)

    def settle(self, body: Body, sheet: Sheet, is_last: bool) -> None:
        if self.rooms not in sheet.borders:
            return
        borders, marks = sheet.borders[self.rooms], sheet.marks[self.rooms]
        _label_rooms(sheet, self.rooms, borders)
        for link in sorted(borders) if is_last else ():
            first, second = (marks[cell] for cell in _beside(link))
            if first != second or first in HOLES:
                continue
            if self.walls:
                put(sheet, [self.walls], link, "x", body)
            elif self.idle:
                sheet.omit("a border that ends inside a room is left out, as no rule depends on it")
            else:
                message = f"a border{at(link)} ends inside a room, which this model cannot take"
                raise body.fault(message)

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        waiting = unwritten[self.walls] if self.walls else {}
        walls = {link for link in sheet.area("links") if waiting.get(link) == "x"}
        borders = _take_borders(sheet, unwritten, self.rooms, walls) if self.rooms else set()
        for link in walls:
            del waiting[link]
            if self.walls and link in borders:
                del sheet.marks[self.walls][link]
        borders |= walls
        return "".join(
            (self.code or BITS).write(["x" if link in borders else BLANK for link in links])
            for links in self._lists(sheet)
        )


@dataclass(eq=False, repr=False)
class Dominoes(Part):
    """Each cell is the `L`eft, `R`ight, `T`op or `B`ottom half of a room, or `*` for a hole."""

    name: str

    def read(self, body: Body, sheet: Sheet) -> None:
        halves = {cell: body.take(",*[LRTB*]")[-1] for cell in sheet.area("cells")}
        borders = set(sheet.area("links"))
        for (y, x), half in halves.items():
            if half == "*":
                sheet.marks[self.name][y, x] = HOLES[0]
                continue
            down, right = _PARTNERS[half]
            if _PARTNERS.get(halves.get((y + down, x + right), "")) != (-down, -right):
                raise body.fault(f"the half of a domino{at((y, x))} has no partner")
            borders.discard((y + down // 2, x + right // 2))
        _label_rooms(sheet, self.name, borders)

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        _take_borders(sheet, unwritten, self.name)
        halves: dict[Point, str] = {}
        for room in sheet.rooms(self.name):
            if len(room) != 2:
                raise unwritable(sheet.marks[self.name][room[0]], room[0], self.name)
            halves.update(zip(room, "LR" if room[0][0] == room[1][0] else "TB"))
        return "".join(halves.get(cell, "*") for cell in sheet.area("cells"))


@dataclass(eq=False, repr=False)
class Boxes(Part):
    """The boxes that the site gives a Sudoku of this size: as rooms, or without a given, as a
    demand that they are the usual ones, as square as can be and never taller than wide."""

    name: str | None

    def read(self, body: Body, sheet: Sheet) -> None:
        height, width = sheet.boxes
        if self.name:
            links = sheet.area("links")
            borders = {(y, x) for y, x in links if not (y % (2 * height) and x % (2 * width))}
            _label_rooms(sheet, self.name, borders)
        elif sheet.boxes not in (usual_boxes(sheet.width), (1, 1)):
            usual = " x ".join(map(str, usual_boxes(sheet.width)))
            raise body.fault(f"the site's boxes are {height} x {width}, and this model's {usual}")

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        sheet.boxes = usual_boxes(sheet.width)
        if self.name:
            _take_borders(sheet, unwritten, self.name)
            y, x = max(next(iter(sheet.rooms(self.name)), [(1, 1)]))
            sheet.boxes = y // 2 + 1, x // 2 + 1
        return ""


def usual_boxes(side: int) -> tuple[int, int]:
    height = max(n for n in range(1, math.isqrt(side) + 1) if side % n == 0)
    return height, side // height
