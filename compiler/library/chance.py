"""What `generate` blocks make clues and layouts with."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from pzlc.compiler.board.places import Cell, Direction
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.dsl.limits import SHORT

if TYPE_CHECKING:
    from pzlc.compiler.board.cutting import Room


@builtin("shuffled(K, [T]) -> [T]", random=True)
def shuffled(context: Context, key: Any, items: Sequence[Any]) -> tuple[Any, ...]:
    context.spend(len(items) + 20)
    order = _order if len(items) <= SHORT else _order.__wrapped__
    return tuple([items[at] for at in order(context.chance(key), len(items))])


@lru_cache(maxsize=4096)
def _order(seed: float, length: int) -> list[int]:
    from random import Random

    return Random(seed + length).sample(range(length), length)


@builtin("scattered(int) -> [cell]", random=True)
def scattered(context: Context, percent: int) -> tuple[Cell, ...]:
    context.spend(len(context.board.cells))
    return tuple(cell for cell in context.board.cells if 100 * context.chance(cell) < percent)


def _rooms(context: Context, style: str, size: int, cells: Sequence[Cell] | None) -> list[Room]:
    from pzlc.compiler.board.dice import Dice

    cells = context.board.cells if cells is None else cells
    context.spend(len(cells) * min(max(size, 1), len(cells)))
    dice = context.chance if isinstance(context.chance, Dice) else Dice()
    return dice.rooms(style, size, cells)


def _room_maker(name: str) -> None:
    @builtin(f"{name}(int) -> {{cell: int}}", f"{name}(int, [cell]) -> {{cell: int}}", random=True)
    def numbers(
        context: Context, size: int, cells: Sequence[Cell] | None = None
    ) -> dict[Cell, int]:
        rooms = enumerate(_rooms(context, name, size, cells), 1)
        return dict(sorted((cell, number) for number, room in rooms for cell in room))


for _name in (
    "random-rooms",
    "uneven-rooms",
    "equal-rooms",
    "symmetric-rooms",
    "random-rectangles",
):
    _room_maker(_name)


@builtin("random-paths(int) -> [[cell]]", "random-paths(int, [cell]) -> [[cell]]", random=True)
def random_paths(
    context: Context, size: int, cells: Sequence[Cell] | None = None
) -> tuple[Room, ...]:
    return tuple(_rooms(context, "random-paths", size, cells))


@builtin("random-tour([direction]) -> [cell]", random=True)
def random_tour(context: Context, steps: Sequence[Direction]) -> Room:
    from random import Random

    from pzlc.compiler.board.cutting import tour

    cells = context.board.cells
    context.spend(len(cells) * (len(cells) + len(steps)))
    both_ways = [step for step in steps if (-step.row, -step.column) in steps]
    return tour(cells, both_ways, Random(context.chance(tuple(cells))))
