"""Truth values in bulk, and the rules that count."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from operator import neg
from typing import Any

from pzlc.compiler.board.places import COMPASS, Cell
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import (
    HUGE,
    difference,
    require_outside,
    require_within,
    within,
)
from pzlc.compiler.logic.houses import note_house
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.compiler.logic.narrowing import postpone
from pzlc.compiler.logic.unknowns import UNKNOWN, Leading, Number, Sum, add, cases, count

builtin("count([bool?]) -> int?", known="{0}.count(1)")(count)


@builtin("not([bool?]) -> [bool?]", inline="tuple(map(neg, {0}))")
def negated_list(literals: Sequence[Lit]) -> tuple[Lit, ...]:
    return tuple(map(neg, literals))


@builtin("not({K: bool?}) -> {K: bool?}")
def negated_map(table: Mapping[Any, Lit]) -> dict[Any, Lit]:
    return dict(zip(table, map(neg, table.values())))


def _each_true(context: Context, guard: Guard, literals: Sequence[Lit]) -> None:
    context.circuit.require_each(literals, guard)


def _one_true(context: Context, guard: Guard, literals: Sequence[Lit]) -> None:
    if TRUE not in literals:
        if FALSE in literals:
            literals = [literal for literal in literals if literal != FALSE]
        context.circuit.add([*guard, *literals])


@builtin(
    "all([bool?]) -> bool?",
    "all([rule]) -> rule",
    known="-1 not in {0}",
    demand=_each_true,
    deny=lambda context, guard, literals: _one_true(context, guard, negated_list(literals)),
)
def every(context: Context, literals: Sequence[Lit]) -> Lit:
    return context.circuit.all_of(literals)


@builtin(
    "any([bool?]) -> bool?",
    "any([rule]) -> rule",
    known="1 in {0}",
    demand=_one_true,
    deny=lambda context, guard, literals: _each_true(context, guard, negated_list(literals)),
)
def some(context: Context, literals: Sequence[Lit]) -> Lit:
    return context.circuit.any_of(literals)


def _counting_rule(name: str, symbol: str, low: int, high: int) -> None:
    """Enter a rule that holds when the count less the bound lies from `low` to `high`."""

    def demand(
        context: Context, guard: Guard, bound: Number, literals: Sequence[Lit], method: str | None
    ) -> None:
        if type(bound) is not int:
            surplus = difference(count(literals), bound)
            require_within(context.circuit, surplus, low, high, guard, method)
        else:
            context.circuit.require_count(literals, bound + low, bound + high, guard, method)

    def deny(
        context: Context, guard: Guard, bound: Number, literals: Sequence[Lit], method: str | None
    ) -> None:
        if type(bound) is int:
            number, first, last = count(literals), bound + low, bound + high
        else:
            number, first, last = difference(count(literals), bound), low, high
        require_outside(context.circuit, number, first, last, guard, method)

    def value(context: Context, bound: Number, literals: Sequence[Lit], method: str | None) -> Lit:
        return within(context.circuit, difference(count(literals), bound), low, high, method)

    known = f"{{1}}.count(1) {symbol} {{0}}"
    signature = f"{name}(int?, [bool?]) -> bool?"
    builtin(signature, families=("card", "amo"), demand=demand, deny=deny, known=known)(value)


_counting_rule("exactly-k", "==", 0, 0)
_counting_rule("at-most-k", "<=", -HUGE, 0)
_counting_rule("at-least-k", ">=", 0, HUGE)


def holders_of(circuit: Circuit, items: Sequence[Any]) -> dict[Any, list[Lit]]:
    """For each value, the literals that say an item has it."""
    holders: dict[Any, list[Lit]] = {}
    for item in items:
        for value, literal in ((item, TRUE),) if type(item) is int else cases(circuit, item):
            if value in holders:
                holders[value].append(literal)
            else:
                holders[value] = [literal]
    return holders


def require_all_different(
    context: Context, guard: Guard, items: Sequence[Any], method: str | None
) -> None:
    circuit = context.circuit
    note_house(circuit, items, guard)
    if guard:
        _state_all_different(circuit, guard, items, method)
    else:
        postpone(circuit, items, partial(_state_all_different, circuit, (), items, method))


def _state_all_different(
    circuit: Circuit, guard: Guard, items: Sequence[Any], method: str | None
) -> None:
    holders = holders_of(circuit, items)
    if len(holders) < len(items):
        circuit.add(guard)
        return
    # With no value to spare, each must be used: saying so lets a solver see hidden singles.
    low = 1 if len(holders) == len(items) else 0
    for literals in holders.values():
        if literals != [TRUE]:
            circuit.require_count(literals, low, 1, guard, method)


@builtin("all-different([K?]) -> bool?", families=("amo",), demand=require_all_different)
def all_different(context: Context, items: Sequence[Any], method: str | None) -> Lit:
    circuit = context.circuit
    if {*UNKNOWN}.isdisjoint(map(type, items)):
        return TRUE if len(set(items)) == len(items) else FALSE
    counts = [count(literals) for literals in holders_of(circuit, items).values()]
    return circuit.all_of([within(circuit, each, 0, 1, method) for each in counts])


@builtin("leading([bool?]) -> int?")
def leading(literals: Sequence[Lit]) -> Number:
    end = literals.index(FALSE) if FALSE in literals else len(literals)
    start = 0
    while start < end and literals[start] == TRUE:
        start += 1
    return end if start == end else Sum(start, (), ((1, Leading(literals[start:end])),))


@builtin("seen({cell: bool?}, cell) -> int?", free=True)
def seen(context: Context, members: Mapping[Cell, Lit], origin: Cell) -> Number:
    arms = []
    for way in COMPASS.values():
        arm = []
        for cell in context.board.ray(origin, way):
            literal = members.get(cell, FALSE)
            if literal == FALSE:
                break
            arm.append(literal)
        context.spend(len(arm) >> 2)
        arms.append(leading(tuple(arm)))
    return add([1, *arms])
