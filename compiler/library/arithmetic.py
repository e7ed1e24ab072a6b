"""Arithmetic. What has no form for unknowns here is tried on each of their values."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import difference
from pzlc.compiler.logic.constraints import TRUE
from pzlc.compiler.logic.unknowns import Ladder, Number, Sum, add, cases, lift, scale
from pzlc.dsl.diagnostics import InputError

_LARGEST = 10**18

builtin("+(int, int) -> int")(operator.add)
builtin("-(int, int) -> int")(operator.sub)
builtin("-(int) -> int")(operator.neg)
builtin("abs(int) -> int")(abs)
builtin("sum([int]) -> int")(sum)
builtin("sum([int?]) -> int?")(add)
builtin("-(int?, int?) -> int?")(difference)


@builtin("+(int?, int?) -> int?")
def plus(a: Number, b: Number) -> Number:
    return add((a, b))


@builtin("-(int?) -> int?")
def negative(number: Number) -> Number:
    return scale(number, -1)


@builtin("*(int?, int?) -> int?")
def times(context: Context, a: Number, b: Number) -> Number:
    if isinstance(a, int):
        a, b = b, a
    if not isinstance(b, int):
        circuit = context.circuit
        a, b = lift(circuit, operator.mul, [cases(circuit, a), cases(circuit, b)], False), 1
    product = a if b == 1 else scale(a, b)
    if max(map(abs, [product] if isinstance(product, int) else product.bounds())) > _LARGEST:
        raise InputError("this product has more than 18 digits")
    return product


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


@builtin("min(int?, int?) -> int?")
def lesser(context: Context, a: Number, b: Number) -> Number:
    return least(context, (a, b))


@builtin("max(int?, int?) -> int?")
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
    known = [number for number in numbers if isinstance(number, int)]
    if len(known) == len(numbers):
        return pick(known)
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
