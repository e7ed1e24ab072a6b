"""Givens that no one cell shows: rooms from their borders, and chains from their lines."""

from __future__ import annotations

from collections.abc import Iterator

from pzlc.compiler.board.grid import ORTHOGONAL, board_of
from pzlc.compiler.board.marks import Point, point_of
from pzlc.compiler.board.places import Cell
from pzlc.formats.penpa.document import Sheet
from pzlc.formats.penpa.ink import Stroke


def rooms_in(sheet: Sheet, kind: str) -> dict[Cell, str]:
    """Each cell's room, by ink of the kind `edge` or `cage`. A cell outside all cages has none."""
    holes = {fact.at for fact in sheet.ink if fact.kind == "hole"}
    cells = {point_of(cell): cell for cell in board_of(sheet.height, sheet.width).cells}
    walls = {(fact.at, fact.detail) for fact in sheet.ink if fact.kind == kind}
    edges = {at for at, _ in walls}

    def is_walled(at: Point, way: Point) -> bool:
        return (at, way) in walls if kind == "cage" else (at[0] + way[0], at[1] + way[1]) in edges

    def beyond(at: Point) -> Iterator[tuple[Point, Point]]:
        return (((at[0] + 2 * dy, at[1] + 2 * dx), (dy, dx)) for dy, dx in ORTHOGONAL)

    rooms: dict[Cell, str] = {}
    unseen, count = cells.keys() - holes, 0
    for start in cells:
        if start not in unseen:
            continue
        unseen.remove(start)
        room = [start]
        for at in room:
            for other, (dy, dx) in beyond(at):
                if other in unseen and not (
                    is_walled(at, (dy, dx)) or is_walled(other, (-dy, -dx))
                ):
                    unseen.remove(other)
                    room.append(other)
        members = set(room)
        rim = ((at, way) for at in room for other, way in beyond(at) if other not in members)
        if kind == "edge" or all(is_walled(at, way) for at, way in rim):
            count += 1
            rooms.update((cells[at], str(count)) for at in room)
    return dict(sorted(rooms.items()))


def chains_in(sheet: Sheet) -> dict[Cell, tuple[int, int]]:
    """Each cell's line and its step along it, for lines that start in a circle and never fork."""
    cells = {point_of(cell): cell for cell in board_of(sheet.height, sheet.width).cells}
    joined: dict[Point, set[Point]] = {}
    for (y, x), kind, stroke in sheet.ink:
        if kind == "line" and isinstance(stroke, Stroke):
            dy, dx = stroke.reach
            joined.setdefault((y - dy, x - dx), set()).add((y + dy, x + dx))
            joined.setdefault((y + dy, x + dx), set()).add((y - dy, x - dx))
    bulbs = sorted({fact.at for fact in sheet.ink if fact.kind == "circle"})
    places: dict[Point, tuple[int, int]] = {}
    for number, bulb in enumerate(bulbs if joined else (), 1):
        ahead, step = {bulb}, 1
        while len(ahead) == 1:
            places[at := ahead.pop()] = (number, step)
            ahead, step = joined.get(at, set()) - places.keys(), step + 1
    return {cell: places[at] for at, cell in cells.items() if at in places}
