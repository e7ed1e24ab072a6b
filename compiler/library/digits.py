"""Sums, products and skylines of digits, stated so that a solver sees which can take part."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.library.arithmetic import total as sum_of
from pzlc.compiler.library.counting import all_different, require_all_different
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import require_within, within
from pzlc.compiler.logic.houses import values_of
from pzlc.compiler.logic.literals import Guard, Lit
from pzlc.compiler.logic.products import Product, multiplied
from pzlc.compiler.logic.rising import Rising
from pzlc.compiler.logic.unknowns import Choice, Number, Sum, add, cases
from pzlc.dsl.diagnostics import InputError

_LARGEST = 10**18


def _require_distinct_sum(
    context: Context, guard: Guard, items: Sequence[Number], total: int
) -> None:
    items = [_as_choice(context.circuit, item) if type(item) is Sum else item for item in items]
    require_all_different(context, guard, items, None)
    require_within(context.circuit, sum_of(context, items), total, total, guard)


def _as_choice(circuit: Circuit, number: Number) -> Choice:
    return number if type(number) is Choice else Choice(dict(cases(circuit, number)))


@builtin("rising([int?]) -> int?")
def rising(context: Context, numbers: Sequence[Any]) -> Number:
    if {*map(type, numbers)} <= {int}:
        return len(set(accumulate(numbers, max, initial=0))) - 1
    return Sum(0, (), ((1, Rising([_as_choice(context.circuit, each) for each in numbers])),))


@builtin("distinct-sum([int?], int) -> bool?", demand=_require_distinct_sum)
def distinct_sum(context: Context, items: Sequence[Number], total: int) -> Lit:
    adds_up = within(context.circuit, add(items), total, total)
    return context.circuit.all_of((adds_up, all_different(context, items, None)))


@builtin("product([int?]) -> int?")
def product(context: Context, numbers: Sequence[Number]) -> Number:
    choices = [_as_choice(context.circuit, number) for number in numbers]
    factors = list(map(values_of, choices))
    largest = 1
    for options in factors:
        largest *= max(1, *map(abs, options))
        if largest > _LARGEST:
            raise InputError("this product can have more than 18 digits")
    if all(len(options) == 1 for options in factors) or any(min(each) < 1 for each in factors):
        return multiplied(context.circuit, numbers)
    return Sum(0, (), ((1, Product(choices)),))
