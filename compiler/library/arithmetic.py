"""Arithmetic. What has no form for unknowns here is tried on each of their values."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from pzlc.compiler.ground.builtin import builtin, formula
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import HUGE, Magnitude, difference
from pzlc.compiler.logic.houses import values_of
from pzlc.compiler.logic.literals import TRUE, Lit
from pzlc.compiler.logic.unknowns import Choice, Ladder, Number, Sum, add, cases, count, lift, scale
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.limits import SHORT

_LARGEST = 10**18
_Pick = Callable[[Sequence[int]], int]

formula("+(int, int) -> int", value="{0} + {1}")
formula("-(int, int) -> int", value="{0} - {1}")
formula("-(int) -> int", value="-{0}")
formula("abs(int) -> int", value="abs({0})")
builtin("-(int?) -> int?", known="-{0}")(lambda context, number: _paid(context, scale(number, -1)))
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
    choices = [each for each in numbers if type(each) is Choice]
    if any(len(values_of(choice)) > 2 for choice in choices):
        # As terms they need no variables yet, and stay known as members of their houses.
        rest = add([each for each in numbers if type(each) is not Choice])
        terms = Sum(0, (), tuple([(1, choice) for choice in choices]))
        return _paid(context, add((rest, terms)))
    return _paid(context, add(numbers))


builtin("+(int?, int?) -> int?", known="{0} + {1}")(lambda context, a, b: total(context, (a, b)))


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


@builtin("abs(int?) -> int?", known="abs({0})")
def magnitude(context: Context, number: Number) -> Number:
    if term := Magnitude.of(number):
        return Sum(0, (), ((1, term),))
    found: Number = lift(context.circuit, abs, [cases(context.circuit, number)], False)
    return found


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
    return _extreme_of_list(context.circuit, numbers, min)


@builtin("max([int?]) -> int?")
def greatest(context: Context, numbers: Sequence[Number]) -> Number:
    return _extreme_of_list(context.circuit, numbers, max)


@builtin("min(int?, int?) -> int?", known="min({0}, {1})")
def lesser(context: Context, a: Number, b: Number) -> Number:
    return least(context, (a, b))


@builtin("max(int?, int?) -> int?", known="max({0}, {1})")
def greater(context: Context, a: Number, b: Number) -> Number:
    return greatest(context, (a, b))


def ladder_of(circuit: Circuit, number: Number, cap: int = HUGE) -> Ladder:
    if isinstance(number, int):
        return Ladder((number,), (TRUE,))
    return number.ladder(circuit, min(number.bounds()[1], cap))


def _on_rungs(values: Sequence[int], rungs: Sequence[Lit]) -> Number:
    """The first rung is taken as true."""
    return Sum(0, (), ((1, Ladder(values, [TRUE, *rungs[1:]])),)) if values[1:] else values[0]


def _extreme_of_list(circuit: Circuit, numbers: Sequence[Number], pick: _Pick) -> Number:
    if not numbers:
        raise InputError("an empty list has no least or greatest item")
    if {*map(type, numbers)} == {int}:
        return pick(numbers)  # type: ignore[arg-type]
    return extreme(circuit, [(number, TRUE) for number in numbers], pick)


def extreme(circuit: Circuit, entries: Sequence[tuple[Number, Lit]], pick: _Pick) -> Number:
    """Of the numbers whose literal is true, the least reaches a value when all do, and the
    greatest when any does."""
    ladders = [(ladder_of(circuit, number), member) for number, member in entries]
    values = sorted({value for ladder, _ in ladders for value in ladder.values})
    if sure := [ladder.values for ladder, member in ladders if member == TRUE]:
        bound = pick([each[0 if pick is max else -1] for each in sure])
        values = [value for value in values if pick((value, bound)) == value]
    circuit.foresee(len(values) * len(ladders))
    rungs = [
        circuit.any_of([circuit.both(member, each.at_least(value)) for each, member in ladders])
        if pick is max
        else circuit.all_of([-circuit.both(m, -each.at_least(value)) for each, m in ladders])
        for value in values
    ]
    return _on_rungs(values, rungs)


@builtin("sorted([int?]) -> [int?]")
def ascending(context: Context, numbers: Sequence[Number]) -> tuple[Number, ...]:
    """The k-th from the end reaches a value when k of the numbers do."""
    if {*map(type, numbers)} <= {int}:
        return tuple(sorted(numbers))  # type: ignore[type-var]
    circuit = context.circuit
    ladders = [ladder_of(circuit, number) for number in numbers]
    values = sorted({value for ladder in ladders for value in ladder.values})
    circuit.foresee(len(values) * len(ladders))
    reaching = {
        value: ladder_of(circuit, count([ladder.at_least(value) for ladder in ladders]))
        for value in values
    }
    lows, highs = (sorted([ladder.values[end] for ladder in ladders]) for end in (0, -1))
    found = []
    for before, (low, high) in enumerate(zip(lows, highs)):
        own = [value for value in values if low <= value <= high]
        found.append(_on_rungs(own, [reaching[v].at_least(len(numbers) - before) for v in own]))
    return tuple(found)
