"""Products of unknown numbers."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from math import prod
from typing import Any

from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import Namer
from pzlc.compiler.logic.houses import values_of
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.compiler.logic.unknowns import Choice, Ladder, Number, Term, cases, lift


class Product(Term):
    """Of positive factors. Compared with a number, it tries only that number's divisors."""

    __slots__ = ("factors",)

    def __init__(self, factors: Sequence[Choice]) -> None:
        self.factors = factors

    def bounds(self) -> tuple[int, int]:
        values = list(map(values_of, self.factors))
        return prod(map(min, values)), prod(map(max, values))

    def words(self, name: Namer) -> str:
        return " * ".join(factor.words(name) for factor in self.factors)

    def keep_divisors(self, value: int) -> None:
        """The product must be this: narrow the factors that have no variables yet."""
        most = self.bounds()[1]
        for factor in self.factors:
            if domain := factor.domain:
                others = most // max(domain)
                factor.narrow([n for n in domain if value % n == 0 and value <= n * others])

    def equals(self, circuit: Circuit, value: int) -> Lit:
        left = {value: TRUE}
        for options in [choice.options for choice in self.factors]:
            ways: dict[int, list[Lit]] = {}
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
        whole = multiplied(circuit, self.factors)
        return Ladder((whole,), (TRUE,)) if isinstance(whole, int) else whole.ladder(circuit, cap)


def multiplied(circuit: Circuit, numbers: Sequence[Number]) -> Number:
    whole: Any = 1
    for number in numbers:
        whole = lift(circuit, operator.mul, [cases(circuit, whole), cases(circuit, number)], False)
    result: Number = whole
    return result
