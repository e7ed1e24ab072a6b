"""Shortest ways over known ground: for bounds on plans, and to spell out their moves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pzlc.compiler.board.places import Cell, Direction
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.unknowns import frozen
from pzlc.dsl.diagnostics import InputError


@builtin("distances([K], [(K, K)]) -> {K: int}")
def distances(starts: Sequence[Any], moves: Sequence[tuple[Any, Any]]) -> dict[Any, int]:
    onward: dict[Any, list[Any]] = {}
    for origin, target in frozen(moves):
        onward.setdefault(origin, []).append(target)
    found = dict.fromkeys(frozen(starts), 0)
    queue = list(found)
    for place in queue:
        for target in onward.get(place, ()):
            if target not in found:
                found[target] = found[place] + 1
                queue.append(target)
    return found


@builtin("walk([cell], cell, cell) -> [direction]")
def walk(context: Context, ground: Sequence[Cell], start: Cell, end: Cell) -> list[Direction]:
    adjacent, passable = context.board.adjacent, {*ground, start}
    left = distances([end], [(a, b) for a in passable for b in adjacent[a] if b in passable])
    if start not in left:
        raise InputError(f"there is no way from {start} to {end}")
    steps = []
    while start != end:
        nearer = next(cell for cell in adjacent[start] if left.get(cell) == left[start] - 1)
        steps.append(Direction(nearer.row - start.row, nearer.column - start.column))
        start = nearer
    return steps
