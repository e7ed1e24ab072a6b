"""Equality and order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.circuit import Guard
from pzlc.compiler.logic.comparisons import (
    HUGE,
    difference,
    equal,
    require_different,
    require_equal,
    require_within,
    within,
)
from pzlc.compiler.logic.constraints import FALSE, TRUE
from pzlc.compiler.logic.unknowns import Choice, Number, frozen


def _same(context: Context, guard: Guard, a: int, b: int) -> None:
    if a * b != TRUE:
        context.circuit.require_same(a, b, guard)


def _opposite(context: Context, guard: Guard, a: int, b: int) -> None:
    if a * b != FALSE:
        context.circuit.require_same(a, -b, guard)


def _equal(context: Context, guard: Guard, a: Any, b: Any) -> None:
    if a != b:
        require_equal(context.circuit, a, b, guard)


def _different(context: Context, guard: Guard, a: Any, b: Any) -> None:
    require_different(context.circuit, a, b, guard)


@builtin("==(bool?, bool?) -> bool?", demand=_same, deny=_opposite)
def same_truth(context: Context, a: int, b: int) -> int:
    return context.circuit.same(a, b)


@builtin("!=(bool?, bool?) -> bool?", demand=_opposite, deny=_same)
def opposite_truth(context: Context, a: int, b: int) -> int:
    return -context.circuit.same(a, b)


@builtin("==([T], [T]) -> bool")
def same_list(a: Sequence[Any], b: Sequence[Any]) -> int:
    return TRUE if frozen(list(a)) == frozen(list(b)) else FALSE


@builtin("==([bool?], [bool?]) -> bool?")
def same_truths(context: Context, a: Sequence[int], b: Sequence[int]) -> int:
    return context.circuit.all_of(map(context.circuit.same, a, b)) if len(a) == len(b) else FALSE


@builtin("==([T?], [T?]) -> bool?")
def same_unknowns(context: Context, a: Sequence[Any], b: Sequence[Any]) -> int:
    circuit = context.circuit
    return (
        circuit.all_of([equal(circuit, *pair) for pair in zip(a, b)]) if len(a) == len(b) else FALSE
    )


builtin("!=([T], [T]) -> bool")(lambda a, b: -same_list(a, b))
builtin("!=([bool?], [bool?]) -> bool?")(lambda context, a, b: -same_truths(context, a, b))
builtin("!=([T?], [T?]) -> bool?")(lambda context, a, b: -same_unknowns(context, a, b))
builtin("==(T, T) -> bool")(lambda a, b: TRUE if a == b else FALSE)
builtin("!=(T, T) -> bool")(lambda a, b: FALSE if a == b else TRUE)


@builtin("==(T?, T?) -> bool?", demand=_equal, deny=_different)
def equals(context: Context, a: Any, b: Any) -> int:
    if type(a) is Choice and type(b) is int:
        return a.options.get(b, FALSE)
    return equal(context.circuit, a, b)


@builtin("!=(T?, T?) -> bool?", demand=_different, deny=_equal)
def differs(context: Context, a: Any, b: Any) -> int:
    return -equal(context.circuit, a, b)


def _order(symbol: str, known: Callable[[Any, Any], int], low: int, high: int) -> None:
    """Enter an order that holds when the difference lies from `low` to `high`."""
    opposite = (high + 1, HUGE) if low == -HUGE else (-HUGE, low - 1)

    def demand(context: Context, guard: Guard, a: Number, b: Number) -> None:
        require_within(context.circuit, difference(a, b), low, high, guard)

    def deny(context: Context, guard: Guard, a: Number, b: Number) -> None:
        require_within(context.circuit, difference(a, b), *opposite, guard)

    builtin(f"{symbol}(int, int) -> bool", f"{symbol}(cell, cell) -> bool")(known)
    builtin(f"{symbol}(int?, int?) -> bool?", demand=demand, deny=deny)(
        lambda context, a, b: within(context.circuit, difference(a, b), low, high)
    )


_order("<", lambda a, b: TRUE if a < b else FALSE, -HUGE, -1)
_order("<=", lambda a, b: TRUE if a <= b else FALSE, -HUGE, 0)
_order(">", lambda a, b: TRUE if a > b else FALSE, 1, HUGE)
_order(">=", lambda a, b: TRUE if a >= b else FALSE, 0, HUGE)
