"""Sums and products of digits, stated so that a solver sees which digits can take part."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.library.counting import all_different, holders_of, require_all_different
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import require_within, within
from pzlc.compiler.logic.constraints import Namer
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard
from pzlc.compiler.logic.unknowns import Choice, Ladder, Number, Sum, Term, add, cases, lift
from pzlc.dsl.diagnostics import InputError

# With more values than this to choose from, there are too many sets to list.
_MOST_VALUES = 12
_LARGEST = 10**18


def _sets(values: Sequence[int], size: int, total: int) -> Iterator[tuple[int, ...]]:
    """The ways to reach a total with so many of these ascending values."""
    if not size:
        if not total:
            yield ()
    elif len(values) >= size and sum(values[:size]) <= total <= sum(values[-size:]):
        for position, value in enumerate(values):
            yield from (
                (value, *rest) for rest in _sets(values[position + 1 :], size - 1, total - value)
            )


def _require_distinct_sum(
    context: Context, guard: Guard, items: Sequence[Number], total: int
) -> None:
    """Pick a set of values; each is then held by exactly one item, and no other by any."""
    circuit = context.circuit
    holders = holders_of(circuit, items)
    if len(holders) > _MOST_VALUES:
        require_all_different(context, guard, items, None)
        require_within(circuit, add(items), total, total, guard)
        return
    sets = list(_sets(sorted(holders), len(items), total))
    picks = [TRUE] if len(sets) == 1 else list(circuit.variables(len(sets)))
    circuit.require_count(picks, 1, 1, guard)
    for value, literals in holders.items():
        users = [pick for pick, chosen in zip(picks, sets) if value in chosen]
        used = TRUE if len(users) == len(picks) else circuit.any_of(users)
        circuit.require_count([-used, *literals], 1, 1, guard)


@builtin("distinct-sum([int?], int) -> bool?", demand=_require_distinct_sum)
def distinct_sum(context: Context, items: Sequence[Number], total: int) -> int:
    adds_up = within(context.circuit, add(items), total, total)
    return context.circuit.all_of((adds_up, all_different(context, items, None)))


class Product(Term):
    """Compared with a number, it tries only that number's divisors."""

    __slots__ = ("factors",)

    def __init__(self, factors: Sequence[dict[int, int]]) -> None:
        self.factors = factors

    def bounds(self) -> tuple[int, int]:
        return prod(map(min, self.factors)), prod(map(max, self.factors))

    def words(self, name: Namer) -> str:
        return " * ".join(Choice(options).words(name) for options in self.factors)

    def equals(self, circuit: Circuit, value: int) -> int:
        left = {value: TRUE}
        for options in self.factors:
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
        whole = _multiplied(circuit, [Choice(options) for options in self.factors])
        return Ladder((whole,), (TRUE,)) if isinstance(whole, int) else whole.ladder(circuit, cap)


def _multiplied(circuit: Circuit, numbers: Sequence[Number]) -> Number:
    whole: Any = 1
    for number in numbers:
        whole = lift(circuit, operator.mul, [cases(circuit, whole), cases(circuit, number)], False)
    result: Number = whole
    return result


@builtin("product([int?]) -> int?")
def product(context: Context, numbers: Sequence[Number]) -> Number:
    factors = [dict(cases(context.circuit, number)) for number in numbers]
    largest = 1
    for options in factors:
        largest *= max(1, *map(abs, options))
        if largest > _LARGEST:
            raise InputError("this product can have more than 18 digits")
    if all(len(options) == 1 for options in factors) or any(min(each) < 1 for each in factors):
        return _multiplied(context.circuit, numbers)
    return Sum(0, (), ((1, Product(factors)),))
