"""From `low` to `high` of n literals are true."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import combinations
from math import comb
from operator import neg

from pzlc.compiler.encodings.formula import FEW_LITERALS, Encoding, Formula
from pzlc.compiler.encodings.pattern import Pattern
from pzlc.compiler.logic.constraints import Cardinality
from pzlc.compiler.logic.gates import Gates
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit

_DIRECT_UP_TO = 64
_SHORT_COUNTER = 16
_COUNTER_UP_TO = 4000
# Longer clauses count as several against the limit, which is there to save memory.
_LITERALS_A_CLAUSE = 16
_ADVICE = "use --card kmtotalizer"


def _subsets(count: Cardinality) -> int:
    size = len(count.literals)
    return comb(size, count.high + 1) + (comb(size, count.low - 1) if count.low else 0)


def direct(formula: Formula, count: Cardinality) -> None:
    """A clause for each subset that is too large or too small, as in de Waart's clues.

    No variables; C(n, high+1) + C(n, low-1) clauses.
    """
    literals = count.literals
    size = len(literals)
    if size > 8:
        written = comb(size, count.high + 1) * (count.high + 1) + comb(size, count.low) * count.low
        formula.reserve(max(_subsets(count), written // _LITERALS_A_CLAUSE), _ADVICE)
    formula.clauses += combinations(map(neg, literals), count.high + 1)
    formula.clauses += combinations(literals, size - count.low + 1)


def running(formula: Formula, count: Cardinality) -> None:
    """Kaak: a variable for each count so far, copied or raised at each literal.

    n(high+1) variables, about twice as many clauses.
    """
    formula.reserve(2 * len(count.literals) * (count.high + 1), _ADVICE)
    before = [TRUE, *[FALSE] * count.high]
    for literal in count.literals:
        after = [*formula.variables(count.high + 1)]
        formula.clauses.append(after)
        for reached, same, raised in zip(before, after, [*after[1:], FALSE]):
            formula.clauses += [(-reached, literal, same), (-reached, -literal, raised)]
        before = after
    formula.clauses += [(-reached,) for reached in before[: count.low]]


def _counter(
    literals: Sequence[Lit], low: int, high: int, variables: Callable[[int], Sequence[Lit]]
) -> list[Clause]:
    """One sequential counter (Sinz) for both bounds, kept to the counts that can still succeed."""
    size, negated = len(literals), [*map(neg, literals)]
    clauses: list[Clause] = []
    nearly, not_nearly = [TRUE] * size, [FALSE] * size
    for k in range(1, high + 1):
        # "At least k so far", from the k-th literal on, until it must be so for `low` to be met.
        now = [*variables(size - max(low, k - 1)), *[TRUE] * (k <= low)]
        not_now = [*map(neg, now)]
        clauses += zip(not_now, now[1:])
        clauses += zip(not_nearly, negated[k - 1 :], now)
        clauses += zip(not_now, nearly) if k > 1 else ()
        clauses += zip(not_now, [FALSE, *now], literals[k - 1 :])
        nearly, not_nearly = now, not_now
    clauses += zip(not_nearly, negated[high:])
    return clauses


@lru_cache(maxsize=128)
def _short_counter(size: int, low: int, high: int) -> Pattern:
    gates = Gates()
    clauses = _counter(gates.variables(size), low, high, gates.variables)
    return Pattern(size, gates.top, clauses)


@lru_cache(maxsize=512)
def _pattern(name: str, size: int, bound: int) -> Pattern:
    """PySAT's clauses for at most `bound` of some literals."""
    from pysat.card import CardEnc, EncType

    from pzlc.dsl.signals import off_main_thread

    inputs = list(range(2, size + 2))
    at_most = off_main_thread(CardEnc.atmost.__func__)
    encoded = at_most(CardEnc, inputs, bound, top_id=size + 1, encoding=getattr(EncType, name))
    return Pattern(size, max(encoded.nv, size + 1), encoded.clauses)


def _predicted(name: str, size: int, bound: int) -> int:
    depth = size.bit_length()
    return {
        "seqcounter": 2 * bound * (size - bound),
        "totalizer": size * size // 2,
        "mtotalizer": int(size**1.5),
        "kmtotalizer": int(size * bound**0.5),
        "sortnetwrk": size * depth * depth // 2,
        "cardnetwrk": size * bound.bit_length() ** 2 // 2,
    }[name]


def _from_pysat(name: str, formula: Formula, count: Cardinality) -> None:
    size = len(count.literals)
    negated = [-literal for literal in count.literals]
    for literals, bound in ((count.literals, count.high), (negated, size - count.low)):
        if bound < size:
            formula.reserve(_predicted(name, size, bound), _ADVICE * (name != "kmtotalizer"))
            formula.clauses += _pattern(name, size, bound).copy(formula.circuit, literals)


def auto(formula: Formula, count: Cardinality) -> None:
    size = len(count.literals)
    if size <= FEW_LITERALS or (size <= 16 and _subsets(count) <= _DIRECT_UP_TO):
        direct(formula, count)
    elif size <= _SHORT_COUNTER:
        pattern = _short_counter(size, count.low, count.high)
        formula.clauses += pattern.copy(formula.circuit, count.literals)
    elif size * min(count.high, size - count.low) <= _COUNTER_UP_TO:
        formula.clauses += _counter(count.literals, count.low, count.high, formula.variables)
    else:
        _from_pysat("kmtotalizer", formula, count)


METHODS: Mapping[str, Encoding] = {
    "auto": auto,
    "direct": direct,
    "running": running,
    # Sinz; Bailleux and Boufkhad; Ogawa and others; Morgado and others; Batcher; Asín and others.
    **{
        name: partial(_from_pysat, name)
        for name in (
            "seqcounter",
            "totalizer",
            "mtotalizer",
            "kmtotalizer",
            "sortnetwrk",
            "cardnetwrk",
        )
    },
}
