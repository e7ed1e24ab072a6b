"""Shortest ways over known ground: for bounds on plans, and to spell out their moves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pzlc.compiler.board.places import Cell, Direction
from pzlc.compiler.board.search import steps_from, way_back
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.library.collections import collect
from pzlc.dsl.diagnostics import InputError


@builtin("distances([K], [(K, K)]) -> {K: int}")
def distances(starts: Sequence[Any], moves: Sequence[tuple[Any, Any]]) -> dict[Any, int]:
    onward = collect(moves)
    return steps_from(starts, lambda place: onward.get(place, ()))


@builtin("walk([cell], cell, cell) -> [direction]")
def walk(context: Context, ground: Sequence[Cell], start: Cell, end: Cell) -> tuple[Direction, ...]:
    adjacent, passable = context.board.adjacent, {*ground, start}
    left = steps_from([end], lambda at: filter(passable.__contains__, adjacent[at]))
    if start not in left or end not in passable:
        raise InputError(f"there is no way from {start} to {end}")
    way = way_back(left, start, adjacent.__getitem__)
    return tuple([Direction(b.row - a.row, b.column - a.column) for a, b in zip(way, way[1:])])
