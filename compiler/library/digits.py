"""Sums, products and skylines of digits, stated so that a solver sees which can take part."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from itertools import accumulate
from math import prod
from typing import Any

from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.library.arithmetic import total as sum_of
from pzlc.compiler.library.counting import all_different, require_all_different
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import require_within, within
from pzlc.compiler.logic.constraints import Namer
from pzlc.compiler.logic.houses import values_of
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard
from pzlc.compiler.logic.rising import Rising
from pzlc.compiler.logic.unknowns import Choice, Ladder, Number, Sum, Term, add, cases, lift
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
def distinct_sum(context: Context, items: Sequence[Number], total: int) -> int:
    adds_up = within(context.circuit, add(items), total, total)
    return context.circuit.all_of((adds_up, all_different(context, items, None)))


class Product(Term):
    """Compared with a number, it tries only that number's divisors."""

    __slots__ = ("factors",)

    def __init__(self, factors: Sequence[Choice]) -> None:
        self.factors = factors

    def bounds(self) -> tuple[int, int]:
        values = list(map(values_of, self.factors))
        return prod(map(min, values)), prod(map(max, values))

    def words(self, name: Namer) -> str:
        return " * ".join(factor.words(name) for factor in self.factors)

    def equals(self, circuit: Circuit, value: int) -> int:
        left = {value: TRUE}
        for options in [choice.options for choice in self.factors]:
            ways: dict[int, list[int]] = {}
            circuit.foresee(len(left) * len(options))
            for rest, reached in left.items():
                for factor, literal in options.items():
                    if rest % factor == 0:
                        ways.setdefault(rest // factor, []).append(
                            circuit.all_of((reached, literal))
                        )
            left = {rest: circuit.any_of(literals) for rest, literals in ways.items()}
        return left.get(1, FALSE)

    def ladder(self, circuit: Circuit, cap: int) -> Ladder:
        whole = _multiplied(circuit, self.factors)
        return Ladder((whole,), (TRUE,)) if isinstance(whole, int) else whole.ladder(circuit, cap)


def _multiplied(circuit: Circuit, numbers: Sequence[Number]) -> Number:
    whole: Any = 1
    for number in numbers:
        whole = lift(circuit, operator.mul, [cases(circuit, whole), cases(circuit, number)], False)
    result: Number = whole
    return result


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
        return _multiplied(context.circuit, numbers)
    return Sum(0, (), ((1, Product(choices)),))
