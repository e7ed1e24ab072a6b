"""A sum of a few small choices, stated by the combinations of values that just pass a bound."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, product
from math import prod

from pzlc.compiler.encodings.pattern import Pattern
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import HUGE, Linear
from pzlc.compiler.logic.gates import Gates
from pzlc.compiler.logic.houses import houses_of
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit
from pzlc.compiler.logic.unknowns import Choice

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
    domains = tuple([tuple(ladder.values) for ladder in ladders])
    pattern = _pattern(domains, rule.low - number.constant, rule.high - number.constant)
    return pattern.copy(circuit, [*chain.from_iterable([ladder.rungs[1:] for ladder in ladders])])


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
) -> Iterator[Clause]:
    for places in product(*[range(len(values)) for values in domains]):
        excess = sum([values[at] for values, at in zip(domains, places)]) - most
        drops = [values[at] - values[at - 1] for values, at in zip(domains, places) if at]
        if 0 < excess <= min(drops, default=excess):
            yield [-own[at] for own, at in zip(rungs, places) if at] or [FALSE]
