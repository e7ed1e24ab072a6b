"""Random rooms keep their style, however often they are changed."""

from itertools import product
from random import Random

import pytest

from pzlc.compiler.board.cutting import tour
from pzlc.compiler.board.dice import Dice
from pzlc.compiler.board.places import Cell

CELLS = [Cell(row, column) for row, column in product(range(1, 7), repeat=2)]


def touch(a, b):
    return abs(a.row - b.row) + abs(a.column - b.column) == 1


def is_connected(room):
    reached = [room[0]]
    for cell in reached:
        reached += [other for other in room if other not in reached and touch(cell, other)]
    return len(reached) == len(room)


def turned(room):
    rows, columns = zip(*room)
    return {(min(rows) + max(rows) - r, min(columns) + max(columns) - c) for r, c in room}


def is_bare_path(room):
    return all(
        touch(a, b) == (abs(i - j) == 1) for i, a in enumerate(room) for j, b in enumerate(room)
    )


STYLES = {
    "random-rooms": lambda rooms: max(map(len, rooms)) <= 6,
    "uneven-rooms": lambda rooms: len(rooms) == 6,
    "equal-rooms": lambda rooms: set(map(len, rooms)) == {6},
    "symmetric-rooms": lambda rooms: all(turned(r) == set(r) and len(r) <= 6 for r in rooms),
    "random-rectangles": lambda rooms: all(set(product(*zip(*r))) == set(r) for r in rooms),
    "random-paths": lambda rooms: all(is_bare_path(r) and len(r) <= 6 for r in rooms),
}


@pytest.mark.parametrize("style", STYLES)
def test_a_style_is_kept(style):
    dice, seen = Dice(Random(1)), set()
    for cell in CELLS * 3:
        rooms = dice.rooms(style, 6, CELLS)
        assert sorted(cell for room in rooms for cell in room) == CELLS
        assert all(map(is_connected, rooms)) and STYLES[style](rooms)
        seen.add(tuple(rooms))
        dice = dice.with_rooms_changed(cell)
    assert len(seen) > 10


def test_a_tour_takes_every_cell_once():
    path = tour(CELLS, [(0, 1), (1, 0), (0, -1), (-1, 0)], Random(1))
    assert sorted(path) == CELLS and all(map(touch, path, path[1:]))
