"""Clauses that are worked out once, and then copied for any literals with no loop in Python."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, groupby
from operator import itemgetter, neg

from pzlc.compiler.logic.gates import Gates
from pzlc.compiler.logic.literals import TRUE, Clause, Lit


class Pattern:
    """Clauses over true, then `inputs` variables from 2 on, then its own variables up to `top`."""

    def __init__(self, inputs: int, top: int, clauses: Iterable[Clause]) -> None:
        self._own = top - inputs - 1
        needed = sorted([clause for clause in clauses if TRUE not in clause], key=len)
        # The spare 0 is never read. It makes a getter give a tuple even for a lone unit.
        self._by_length = [
            (length, itemgetter(*chain.from_iterable(same), 0), len(same) * length)
            for length, group in groupby(needed, len)
            for same in [list(group)]
        ]

    def copy(self, gates: Gates, literals: Sequence[Lit]) -> list[Clause]:
        ours = [0, TRUE, *literals, *gates.variables(self._own)]
        # With the negations in reverse after them, a negative index finds its own.
        ours += map(neg, ours[:0:-1])
        clauses: list[Clause] = []
        for length, pick, count in self._by_length:
            clauses += zip(*[iter(pick(ours)[:count])] * length)
        return clauses
