"""What `generate` blocks make clues and layouts with."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context

if TYPE_CHECKING:
    from random import Random


def _random(context: Context, key: Any) -> Random:
    from random import Random

    return Random(context.chance(key))


@builtin("shuffled(K, [T]) -> [T]", random=True)
def shuffled(context: Context, key: Any, items: Sequence[Any]) -> tuple[Any, ...]:
    context.spend(len(items) + 20)
    return tuple(_random(context, key).sample(items, len(items)))


@builtin("random-rooms(int) -> {cell: int}", random=True)
def random_rooms(context: Context, size: int) -> dict[Cell, int]:
    """Rooms grown one after another to a size, or until they are shut in."""
    random, board = _random(context, "random-rooms"), context.board
    rooms: dict[Cell, int] = {}
    number = 0
    for first in board.cells:
        if first not in rooms:
            number += 1
            rooms[first], members = number, [first]
            while len(members) < size:
                context.spend(len(members))
                free = [c for member in members for c in board.adjacent[member] if c not in rooms]
                if not free:
                    break
                members.append(random.choice(free))
                rooms[members[-1]] = number
    return dict(sorted(rooms.items()))
