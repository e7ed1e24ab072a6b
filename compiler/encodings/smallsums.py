"""A sum of a few small choices, stated by the combinations of values that just pass a bound."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from math import inf, prod

from pzlc.compiler.encodings.pattern import Pattern
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import HUGE, Linear
from pzlc.compiler.logic.gates import Gates
from pzlc.compiler.logic.houses import houses_of
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit
from pzlc.compiler.logic.unknowns import Choice, Ladder

_MOST_COMBINATIONS = 81
_MOST_VALUES = 3


def small_sum(circuit: Circuit, rule: Linear) -> list[Clause] | None:
    """Its clauses, which need no variables; or None for a sum that calls for more thought."""
    number = rule.number
    choices = [term for factor, term in number.terms if factor == 1 and type(term) is Choice]
    sizes = [len(choice.options) for choice in choices]
    if number.literals or len(choices) < len(number.terms) or prod(sizes) > _MOST_COMBINATIONS:
        return None
    if max(sizes, default=0) > _MOST_VALUES or any(houses_of(circuit, each) for each in choices):
        return None
    ladders = [choice.ladder(circuit, HUGE) for choice in choices]
    # Sums that differ only in order or by a constant share a pattern.
    least = number.constant + sum([ladder.values[0] for ladder in ladders])
    ladders.sort(key=_rises)
    pattern = _pattern(tuple(map(_rises, ladders)), rule.low - least, rule.high - least)
    return pattern.copy(circuit, [*chain.from_iterable([ladder.rungs[1:] for ladder in ladders])])


def _rises(ladder: Ladder) -> tuple[int, ...]:
    return tuple(map(ladder.values[0].__rsub__, ladder.values))


@lru_cache(maxsize=256)
def _pattern(domains: Sequence[Sequence[int]], low: int, high: int) -> Pattern:
    gates = Gates()
    rungs = [[TRUE, *gates.variables(len(values) - 1), FALSE] for values in domains]
    # A sum that is too small is too large when all is turned upside down.
    negated = [[-value for value in reversed(values)] for values in domains]
    upturned = [[-rung for rung in reversed(each)] for each in rungs]
    clauses = [*_at_most(domains, rungs, high), *_at_most(negated, upturned, -low)]
    return Pattern(gates.top - 1, gates.top, clauses)


def _at_most(
    domains: Sequence[Sequence[int]], rungs: Sequence[Sequence[Lit]], most: int
) -> list[Clause]:
    """A clause for each combination that is too large, and would not be with any value lower."""
    # Each combination's sum so far, its least step down, and the denials of its rungs.
    partial: list[tuple[int, float, tuple[Lit, ...]]] = [(0, inf, ())]
    for values, own in zip(domains, rungs):
        raised = [(b, b - a, (-rung,)) for a, b, rung in zip(values, values[1:], own[1:])]
        partial = [
            (total + value, min(drop, step), clause + denial)
            for total, drop, clause in partial
            for value, step, denial in [(values[0], inf, ()), *raised]
        ]
    return [clause or [FALSE] for total, drop, clause in partial if 0 < total - most <= drop]
