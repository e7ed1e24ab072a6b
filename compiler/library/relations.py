"""Equality and order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pzlc.compiler.ground.builtin import builtin, formula
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.comparisons import (
    HUGE,
    difference,
    equal,
    require_different,
    require_equal,
    require_within,
    within,
)
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.compiler.logic.unknowns import Choice, Number, Sum

_EQUAL, _DIFFERENT = "{0} == {1}", "{0} != {1}"


def _same(context: Context, guard: Guard, a: Lit, b: Lit) -> None:
    if a * b != TRUE:
        context.circuit.require_same(a, b, guard)


def _opposite(context: Context, guard: Guard, a: Lit, b: Lit) -> None:
    if a * b != FALSE:
        context.circuit.require_same(a, -b, guard)


def _equal(context: Context, guard: Guard, a: Any, b: Any) -> None:
    if a != b:
        require_equal(context.circuit, a, b, guard)


def _different(context: Context, guard: Guard, a: Any, b: Any) -> None:
    require_different(context.circuit, a, b, guard)


@builtin("==(bool?, bool?) -> bool?", known=_EQUAL, demand=_same, deny=_opposite)
def same_truth(context: Context, a: Lit, b: Lit) -> Lit:
    return context.circuit.same(a, b)


@builtin("!=(bool?, bool?) -> bool?", known=_DIFFERENT, demand=_opposite, deny=_same)
def opposite_truth(context: Context, a: Lit, b: Lit) -> Lit:
    return -context.circuit.same(a, b)


formula("==([T], [T]) -> bool", value=_EQUAL, free=False)
formula("!=([T], [T]) -> bool", value=_DIFFERENT, free=False)


@builtin("==([bool?], [bool?]) -> bool?", known=_EQUAL)
def same_truths(context: Context, a: Sequence[Lit], b: Sequence[Lit]) -> Lit:
    return context.circuit.all_of(map(context.circuit.same, a, b)) if len(a) == len(b) else FALSE


@builtin("==([T?], [T?]) -> bool?", known=_EQUAL)
def same_unknowns(context: Context, a: Sequence[Any], b: Sequence[Any]) -> Lit:
    circuit = context.circuit
    return (
        circuit.all_of([equal(circuit, *pair) for pair in zip(a, b)]) if len(a) == len(b) else FALSE
    )


builtin("!=([bool?], [bool?]) -> bool?")(lambda context, a, b: -same_truths(context, a, b))
builtin("!=([T?], [T?]) -> bool?")(lambda context, a, b: -same_unknowns(context, a, b))
formula("==(T, T) -> bool", value=_EQUAL, free=False)
formula("!=(T, T) -> bool", value=_DIFFERENT, free=False)


@builtin(
    "==(T?, T?) -> bool?",
    known=_EQUAL,
    demand=_equal,
    deny=_different,
    shortcut=("type({0}) is Choice and type({1}) in (int, str)", "{0}.options.get({1}, -1)"),
)
def equals(context: Context, a: Any, b: Any) -> Lit:
    if type(b) in (int, str) and type(a) is not Sum:
        return a.options.get(b, FALSE) if type(a) is Choice else TRUE if a == b else FALSE
    return equal(context.circuit, a, b)


@builtin("!=(T?, T?) -> bool?", known=_DIFFERENT, demand=_different, deny=_equal)
def differs(context: Context, a: Any, b: Any) -> Lit:
    return -equals(context, a, b)


def _order(symbol: str, low: int, high: int) -> None:
    """Enter an order that holds when the difference lies from `low` to `high`."""
    opposite = (high + 1, HUGE) if low == -HUGE else (-HUGE, low - 1)

    def demand(context: Context, guard: Guard, a: Number, b: Number) -> None:
        require_within(context.circuit, difference(a, b), low, high, guard)

    def deny(context: Context, guard: Guard, a: Number, b: Number) -> None:
        require_within(context.circuit, difference(a, b), *opposite, guard)

    known = f"{{0}} {symbol} {{1}}"
    formula(
        *[f"{symbol}({kind}, {kind}) -> bool" for kind in ("int", "cell", "corner")], value=known
    )

    @builtin(f"{symbol}(int?, int?) -> bool?", known=known, demand=demand, deny=deny)
    def value(context: Context, a: Number, b: Number) -> Lit:
        if type(b) is int:
            return within(context.circuit, a, low + b, high + b)
        return within(context.circuit, difference(a, b), low, high)


_order("<", -HUGE, -1)
_order("<=", -HUGE, 0)
_order(">", 1, HUGE)
_order(">=", 0, HUGE)
