"""At most one of n literals is true."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain, combinations, cycle
from math import comb, isqrt
from operator import neg

from pzlc.compiler.encodings.formula import Encoding, Formula
from pzlc.compiler.logic.literals import TRUE, Lit

# Up to here the pairs are fewer than twice a counter's clauses, and need no variables.
_PAIRWISE_UP_TO = 9
_COMMANDER_GROUP = 3


def pairwise(formula: Formula, literals: Sequence[Lit]) -> None:
    """No two are true. No variables, n(n-1)/2 clauses."""
    if len(literals) > _PAIRWISE_UP_TO:
        formula.reserve(comb(len(literals), 2), "use --amo sequential")
    formula.clauses += combinations(map(neg, literals), 2)


def sequential(formula: Formula, literals: Sequence[Lit]) -> None:
    """Sinz: a variable for "one so far is true". n-1 variables, 3n-4 clauses."""
    if len(literals) > 1:
        seen = formula.variables(len(literals) - 1)
        negated, unseen = [-each for each in literals], [-each for each in seen]
        formula.clauses += zip(negated, seen)
        formula.clauses += zip(unseen, seen[1:])
        formula.clauses += zip(unseen, negated[1:])


def ladder(formula: Formula, literals: Sequence[Lit]) -> None:
    """Gent and Nightingale: a literal is true just where a ladder steps down. n variables, 4n."""
    rungs = [TRUE, *formula.variables(len(literals))]
    for literal, before, after in zip(literals, rungs, rungs[1:]):
        formula.clauses += [
            (-after, before),
            (-literal, before),
            (-literal, -after),
            (-before, after, literal),
        ]


def spell(formula: Formula, literal: Lit, code: int, bits: Sequence[Lit]) -> None:
    """The literal implies that the bits spell its code."""
    formula.clauses += [(-literal, bit if code >> at & 1 else -bit) for at, bit in enumerate(bits)]


def _coded_groups(formula: Formula, literals: Sequence[Lit], groups: int) -> None:
    size = -(-len(literals) // groups)
    starts = range(0, len(literals), size)
    bits = formula.variables((len(starts) - 1).bit_length())
    for code, start in enumerate(starts):
        pairwise(formula, literals[start : start + size])
        for literal in literals[start : start + size]:
            spell(formula, literal, code, bits)


def bitwise(formula: Formula, literals: Sequence[Lit]) -> None:
    """Frisch and others: each literal spells its own code. log n variables, n log n clauses."""
    _coded_groups(formula, literals, len(literals))


def bimander(formula: Formula, literals: Sequence[Lit]) -> None:
    """Nguyen and Mai: pairwise within m groups, a code across. log m variables, n²/2m + n log m."""
    if len(literals) > 1:
        groups = formula.choices.bimander_groups or -(-len(literals) // 2)
        _coded_groups(formula, literals, groups)


def commander(formula: Formula, literals: Sequence[Lit]) -> None:
    """Klieber and Kwon: groups of three, then their commanders. n/2 variables, 3.5n clauses."""
    while len(literals) > 2 * _COMMANDER_GROUP:
        starts = range(0, len(literals), _COMMANDER_GROUP)
        commanders = list(formula.variables(len(starts)))
        for start, leader in zip(starts, commanders):
            group = literals[start : start + _COMMANDER_GROUP]
            pairwise(formula, [*group, -leader])
            formula.clauses.append([*group, -leader])
        literals = commanders
    pairwise(formula, literals)


def product(formula: Formula, literals: Sequence[Lit]) -> None:
    """Chen: each literal picks a row and a column of a square. 2√n variables, 2n + 4√n clauses."""
    if len(literals) <= 2 * _COMMANDER_GROUP:
        pairwise(formula, literals)
        return
    width = isqrt(len(literals) - 1) + 1
    rows, columns = formula.variables(-(-len(literals) // width)), formula.variables(width)
    negated = [*map(neg, literals)]
    formula.clauses += zip(negated, chain.from_iterable(zip(*[rows] * width)))
    formula.clauses += zip(negated, cycle(columns))
    product(formula, rows)
    product(formula, columns)


def auto(formula: Formula, literals: Sequence[Lit]) -> None:
    (pairwise if len(literals) <= _PAIRWISE_UP_TO else product)(formula, literals)


METHODS: Mapping[str, Encoding] = {
    "auto": auto,
    "pairwise": pairwise,
    "sequential": sequential,
    "ladder": ladder,
    "bitwise": bitwise,
    "commander": commander,
    "bimander": bimander,
    "product": product,
}
