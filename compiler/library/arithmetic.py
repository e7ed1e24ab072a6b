"""Arithmetic. What has no form for unknowns here is tried on each of their values."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from pzlc.compiler.ground.builtin import builtin, formula
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import difference
from pzlc.compiler.logic.literals import TRUE
from pzlc.compiler.logic.unknowns import Ladder, Number, Sum, add, cases, lift, scale
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.limits import SHORT

_LARGEST = 10**18

formula("+(int, int) -> int", value="{0} + {1}")
formula("-(int, int) -> int", value="{0} - {1}")
formula("-(int) -> int", value="-{0}")
formula("abs(int) -> int", value="abs({0})")
builtin("-(int?) -> int?", known="-{0}")(lambda context, number: _paid(context, scale(number, -1)))
builtin("+(int?, int?) -> int?", known="{0} + {1}")(lambda context, a, b: total(context, (a, b)))
builtin("-(int?, int?) -> int?", known="{0} - {1}")(
    lambda context, a, b: _paid(context, difference(a, b))
)


def _paid(context: Context, number: Number) -> Number:
    """A sum lists all its parts, so adding one to itself again and again doubles it each time."""
    if type(number) is Sum and (parts := len(number.literals) + len(number.terms)) > SHORT:
        context.room_for(parts)
    return number


@builtin("sum([int?]) -> int?", known="sum({0})")
def total(context: Context, numbers: Sequence[Number]) -> Number:
    if len(numbers) > SHORT:
        context.room_for(sum([len(n.literals) + len(n.terms) for n in numbers if type(n) is Sum]))
    return _paid(context, add(numbers))


@builtin("*(int?, int?) -> int?")
def times(context: Context, a: Number, b: Number) -> Number:
    if type(a) is int is type(b) and -_LARGEST <= a * b <= _LARGEST:
        return a * b
    if isinstance(a, int):
        a, b = b, a
    if not isinstance(b, int):
        circuit = context.circuit
        a, b = lift(circuit, operator.mul, [cases(circuit, a), cases(circuit, b)], False), 1
    product = a if b == 1 else scale(a, b)
    if max(map(abs, [product] if isinstance(product, int) else product.bounds())) > _LARGEST:
        raise InputError("this product has more than 18 digits")
    return _paid(context, product)


@builtin("/(int, int) -> int")
def quotient(a: int, b: int) -> int:
    return a // _divisor(b)


@builtin("%(int, int) -> int")
def remainder(a: int, b: int) -> int:
    return a % _divisor(b)


def _divisor(number: int) -> int:
    if number == 0:
        raise InputError("this can divide by zero")
    return number


@builtin("min([int?]) -> int?")
def least(context: Context, numbers: Sequence[Number]) -> Number:
    return _extreme(context.circuit, numbers, min, context.circuit.all_of)


@builtin("max([int?]) -> int?")
def greatest(context: Context, numbers: Sequence[Number]) -> Number:
    return _extreme(context.circuit, numbers, max, context.circuit.any_of)


@builtin("min(int?, int?) -> int?", known="min({0}, {1})")
def lesser(context: Context, a: Number, b: Number) -> Number:
    return least(context, (a, b))


@builtin("max(int?, int?) -> int?", known="max({0}, {1})")
def greater(context: Context, a: Number, b: Number) -> Number:
    return greatest(context, (a, b))


def _extreme(
    circuit: Circuit,
    numbers: Sequence[Number],
    pick: Callable[[Sequence[int]], int],
    gate: Callable[[Sequence[int]], int],
) -> Number:
    """The least reaches a value when all do, and the greatest when any does."""
    if not numbers:
        raise InputError("an empty list has no least or greatest item")
    if {*map(type, numbers)} == {int}:
        return pick(numbers)  # type: ignore[arg-type]
    ladders = [
        Ladder((each,), (TRUE,))
        if isinstance(each, int)
        else each.ladder(circuit, each.bounds()[1])
        for each in numbers
    ]
    low, high = (pick([ladder.values[end] for ladder in ladders]) for end in (0, -1))
    values = sorted({value for each in ladders for value in each.values if low <= value <= high})
    rungs = [gate([ladder.at_least(value) for ladder in ladders]) for value in values]
    return Sum(0, (), ((1, Ladder(values, rungs)),)) if high > low else low
