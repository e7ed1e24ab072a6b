"""Cuts some cells into random rooms of a style, and changes such rooms without leaving it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

from pzlc.compiler.board.places import Cell
from pzlc.compiler.board.search import steps_from

if TYPE_CHECKING:
    from random import Random

Room = tuple[Cell, ...]
_TRIES = 12
_MOST_CHANGES = 1500


def beside(cell: Cell) -> list[Cell]:
    row, column = cell
    steps = ((-1, 0), (0, -1), (0, 1), (1, 0))
    return [Cell(row + down, column + across) for down, across in steps]


def pieces(cells: Collection[Cell]) -> list[Room]:
    left, found = set(cells), []
    while left:
        piece = steps_from({min(left)}, lambda at: filter(left.__contains__, beside(at)))
        found.append(tuple(sorted(piece)))
        left.difference_update(piece)
    return found


class Style:
    """Rooms of any shape, of up to `size` cells."""

    # How many changes for each room are spent on being rid of scraps.
    care = 0.3

    def __init__(self, size: int, random: Random) -> None:
        self.size, self.random = max(size, 1), random

    def cut(self, cells: Collection[Cell]) -> list[Room]:
        """Rooms made one after another. Scraps that are left are cut again with neighbours."""
        rooms = self._cut(cells)
        for _ in range(min(round(self.care * len(rooms)), _MOST_CHANGES)):
            if scraps := [room for room in rooms if self._waste([room])]:
                trial = self.changed(rooms, self.random.choice(scraps)[0])
                rooms = min(trial, rooms, key=self._waste)
        return rooms

    def _waste(self, rooms: Sequence[Room]) -> int:
        return sum(len(room) == 1 < self.size for room in rooms)

    def changed(self, rooms: Sequence[Room], cell: Cell) -> list[Room]:
        """The rooms with that of one cell, and a neighbour or two, made anew."""
        owner = {each: room for room in rooms for each in room}
        chosen = [owner[cell]]
        for reach in ([cell], chosen[0], chosen[0])[: self.random.choice((1, 1, 2, 3))]:
            around = self._around(reach, owner, chosen) or self._around(chosen[0], owner, chosen)
            chosen += self.random.sample(around, min(len(around), 1))
        return [room for room in rooms if room not in chosen] + self._again(chosen, cell)

    @staticmethod
    def _around(cells: Sequence[Cell], owner: dict[Cell, Room], but: list[Room]) -> list[Room]:
        return [owner[d] for c in cells for d in beside(c) if d in owner and owner[d] not in but]

    def _again(self, rooms: list[Room], cell: Cell) -> list[Room]:
        cells = [each for room in rooms for each in room]
        return min((self._cut(cells) for _ in range(2)), key=self._waste)

    def _cut(self, cells: Collection[Cell]) -> list[Room]:
        free, rooms = set(cells), []
        for first in sorted(cells):
            if first in free:
                rooms.append(self._room(first, free))
                free.difference_update(rooms[-1])
        return rooms

    def _room(self, first: Cell, free: set[Cell]) -> Room:
        size = self.random.randint(min(self.size, 2 + self.size // 2), self.size)
        return self._grown(first, free, size)

    def _grown(self, first: Cell, free: Collection[Cell], size: int) -> Room:
        room, edge = {first}, beside(first)
        while len(room) < size and (edge := [c for c in edge if c in free and c not in room]):
            room.add(cell := self.random.choice(edge))
            edge += beside(cell)
        return tuple(sorted(room))


class Uneven(Style):
    """Rooms of `size` cells on average. Their number never changes."""

    def cut(self, cells: Collection[Cell]) -> list[Room]:
        seeds = [
            (seed,)
            for piece in pieces(cells)
            for seed in self._spread(piece, max(round(len(piece) / self.size), 1))
        ]
        return self.around(seeds, cells)

    def _spread(self, cells: Room, count: int) -> list[Cell]:
        """Cells of which each is the best of a few by its distance from the others."""
        seeds, free = list[Cell](), list(cells)

        def gap(c: Cell) -> int:
            return min((abs(c[0] - s[0]) + abs(c[1] - s[1]) for s in seeds[-200:]), default=0)

        for _ in range(count):
            seeds.append(max(self.random.choices(free, k=3), key=gap))
            free.remove(seeds[-1])
        return seeds

    def around(self, seeds: Sequence[Room], cells: Collection[Cell]) -> list[Room]:
        """The seeds grown by turns, each at a pace of its own, until they fill the cells."""
        rooms = [list(seed) for seed in seeds]
        free = set(cells).difference(*seeds)
        growing = [
            (room, [d for c in room for d in beside(c)], self.random.uniform(0.3, 1))
            for room in rooms
        ]
        while growing := [each for each in growing if each[1]]:
            for room, edge, pace in growing:
                edge[:] = [cell for cell in edge if cell in free]
                if edge and (len(room) < 3 or self.random.random() < pace):
                    room.append(cell := self.random.choice(edge))
                    free.remove(cell)
                    edge += beside(cell)
        return [tuple(sorted(room)) for room in rooms] + pieces(free)

    def _again(self, rooms: list[Room], cell: Cell) -> list[Room]:
        """The cell goes over to a neighbour, with whatever it leaves cut off."""
        if len(rooms) < 2:
            return rooms
        giver, taker, *rest = rooms
        if len(giver) <= min(2, self.size - 1) or self.random.random() < 0.25:
            giver, taker = taker, giver
        border = [c for c in giver if any(d in taker for d in beside(c))]
        moved = cell if cell in border else self.random.choice(border)
        kept = max(pieces(set(giver) - {moved}), key=len, default=())
        if len(kept) < max(min(2, self.size - 2), 1):
            return rooms
        return [kept, tuple(sorted({*giver, *taker} - set(kept))), *rest]


class Equal(Style):
    """Rooms of just `size` cells, as far as the cells allow."""

    def cut(self, cells: Collection[Cell]) -> list[Room]:
        winding = sorted(cells, key=lambda c: (c.row, c.column if c.row % 2 else -c.column))
        stretches = (winding[at : at + self.size] for at in range(0, len(winding), self.size))
        rooms = [piece for stretch in stretches for piece in pieces(stretch)]
        for cell in self.random.choices(
            winding, k=min(6 * len(rooms) + len(winding), _MOST_CHANGES)
        ):
            rooms = self.changed(rooms, cell)
        return rooms

    def _again(self, rooms: list[Room], cell: Cell) -> list[Room]:
        both = {each for room in rooms[:2] for each in room}
        for _ in range(_TRIES):
            room = self._grown(self.random.choice(sorted(both)), both, self.size)
            if len(rest := pieces(both.difference(room))) <= 1:
                return [room, *rest, *rooms[2:]]
        return rooms


class Rectangles(Style):
    """Rectangles of up to `size` cells."""

    def _room(self, first: Cell, free: set[Cell]) -> Room:
        shapes = list(self._shapes(first, free))
        # Squat ones are likeliest, and single cells and long strips are rare.
        weights = [
            min(each) ** 2.5 / max(each) * min(each[0] * each[1] - 0.9, 3) for each in shapes
        ]
        high, wide = self.random.choices(shapes, weights)[0]
        return tuple(Cell(first[0] + r, first[1] + c) for r in range(high) for c in range(wide))

    def _shapes(self, first: Cell, free: set[Cell]) -> Iterator[tuple[int, int]]:
        widest = self.size
        for high in range(1, self.size + 1):
            widest = min(widest, self.size // high)
            row = first.row + high - 1
            widest = next((c for c in range(widest) if (row, first.column + c) not in free), widest)
            yield from ((high, wide) for wide in range(1, widest + 1))


class Symmetric(Style):
    """Rooms of up to `size` cells that look the same upside down."""

    care = 3

    def _room(self, first: Cell, free: set[Cell]) -> Room:
        row, column = first
        sums = [(2 * row + r, 2 * column + c) for r in range(4) for c in range(-2, 4)]
        rooms = [self._about(total, free) for total in self.random.sample(sums, 6)]
        return max((room for room in rooms if first in room), key=len, default=(first,))

    def _about(self, total: tuple[int, int], free: set[Cell]) -> Room:
        """A room whose cells pair up so that their rows and columns have these totals."""
        rows, columns = ({each // 2, (each + 1) // 2} for each in total)
        room = {Cell(row, column) for row in rows for column in columns}
        if not room <= free or len(room) > self.size:
            return ()
        for _ in range(self.random.randint(1, 2 * self.size)):
            cell = self.random.choice(beside(self.random.choice(sorted(room))))
            pair = {cell, Cell(total[0] - cell.row, total[1] - cell.column)}
            if pair <= free and len(room | pair) <= self.size:
                room |= pair
        return tuple(sorted(room))


class Paths(Style):
    """Paths of up to `size` cells, each in order, and none running beside itself."""

    care = 25

    def _waste(self, rooms: Sequence[Room]) -> int:
        return sum(self.size**2 // len(room) ** 2 for room in rooms if 2 * len(room) <= self.size)

    def changed(self, rooms: Sequence[Room], cell: Cell) -> list[Room]:
        """Mostly, the cell's path takes over the tail of one that runs past its end."""
        path = next(room for room in rooms if cell in room)[:: self.random.choice((1, -1))]
        step = self.random.choice(beside(path[-1]))
        other = next((room for room in rooms if step in room and cell not in room), None)
        if other is None or self.random.random() < 0.2:
            return super().changed(rooms, cell) if other else list(rooms)
        rest = [room for room in rooms if cell not in room and room != other]
        other = other[:: self.random.choice((1, -1))]
        left, tail = other[: other.index(step)], other[other.index(step) :]
        touches = sum(near in path for each in tail for near in beside(each))
        if touches > 1 or len(path + tail) > self.size:
            return list(rooms)
        return [*rest, path + tail, *[left] * bool(left)]

    def _room(self, first: Cell, free: set[Cell]) -> Room:
        path, size = [first], self.random.randint((self.size + 2) // 2, self.size)
        for _ in range(2):
            while len(path) < size and (steps := self._steps(path, free)):
                path.append(self.random.choice(steps))
            path.reverse()
        return tuple(path[:: self.random.choice((1, -1))])

    @staticmethod
    def _steps(path: list[Cell], free: set[Cell]) -> list[Cell]:
        """Where a path may go, with straight on several times over."""
        end, before = path[-1], path[max(len(path) - 2, 0)]
        ahead = (2 * end.row - before.row, 2 * end.column - before.column)
        return [
            step
            for step in beside(end)
            if step in free and step not in path and sum(c in path for c in beside(step)) == 1
            for _ in range(3 if step == ahead else 1)
        ]


def tour(cells: Collection[Cell], steps: Sequence[tuple[int, int]], random: Random) -> Room:
    """A path through all the cells, or as many as it finds, by Mansfield's backbite moves."""
    inside, path = set(cells), random.sample(sorted(cells), min(len(cells), 1))
    for _ in range(min(60 * len(inside), 40 * _MOST_CHANGES)):
        if random.random() < 0.5:
            path.reverse()
        row, column = path[-1]
        if options := [c for r, k in steps if (c := Cell(row + r, column + k)) in inside]:
            if (step := random.choice(options)) in path:
                after = path.index(step) + 1
                path[after:] = reversed(path[after:])
            else:
                path.append(step)
    return tuple(path)
