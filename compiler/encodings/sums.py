"""A sum lies between two bounds."""

from __future__ import annotations

from collections.abc import Iterator

from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import Linear
from pzlc.compiler.logic.literals import Clause
from pzlc.compiler.logic.unknowns import Sum


def linear(circuit: Circuit, rule: Linear) -> Iterator[Clause]:
    """Two totalizers (Bailleux and Boufkhad), each for half of the sum, are compared."""
    number, low, high = rule.number, rule.low, rule.high
    terms = tuple([(factor, term.folded(circuit)) for factor, term in number.terms])
    number = Sum(number.constant, number.literals, terms)
    least, most = number.bounds()
    if high < least or low > most:
        yield ()
    elif low > least or high < most:
        left, right = number.halves(circuit, high + 1 if high < most else low)
        for value, reached, passed in left.steps():
            if high < most:
                yield -reached, -right.at_least(high - value + 1)
            if low > least:
                yield passed, right.at_least(low - value)
