"""Variables, and gates: variables that stand for subexpressions.

Equal subexpressions share one gate. A gate costs no clause until one of its two literals is used,
and then only that direction of its definition (Plaisted and Greenbaum).
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import neg
from typing import Any, cast

from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit

Demand = Callable[[Guard], None]


class Gates:
    """`true` and `false` are the literals fixed so far, which no new gate takes as an input."""

    def __init__(self) -> None:
        self.top = 1
        self.true = {TRUE}
        self.false = {FALSE}
        # Gate literals whose direction of the definition is still unwritten.
        self.undefined: set[Lit] = set()
        self.conjunctions: dict[int, tuple[Lit, ...]] = {}
        self.meanings: dict[Lit, Demand] = {}
        # Anything built once and used again, by a key of its builder's choosing.
        self.shared: dict[Hashable, Any] = {}

    def variable(self) -> Lit:
        self.top += 1
        return self.top  # type: ignore[return-value]

    def variables(self, count: int) -> Sequence[Lit]:
        self.top += count
        return cast("Sequence[Lit]", range(self.top - count + 1, self.top + 1))

    def both(self, a: Lit, b: Lit) -> Lit:
        """`all_of` two literals, by far the commonest case."""
        if a in self.false or b in self.false or a == -b:
            return FALSE
        if a in self.true:
            return TRUE if b in self.true else b
        if b in self.true or a == b:
            return a
        key = (a, b) if a < b else (b, a)
        gate: Lit | None = self.shared.get(key)
        return gate or self._conjunction(key)

    def all_of(self, literals: Iterable[Lit]) -> Lit:
        inputs = set(literals)
        if not inputs.isdisjoint(self.false):
            return FALSE
        inputs -= self.true
        if len(inputs) < 2:
            return inputs.pop() if inputs else TRUE
        key = tuple(sorted(inputs))
        gate: Lit | None = self.shared.get(key)
        return gate or self._conjunction(key)

    def any_of(self, literals: Iterable[Lit]) -> Lit:
        return -self.all_of(map(neg, literals))

    def _conjunction(self, inputs: tuple[Lit, ...]) -> Lit:
        gate = self.shared[inputs] = self.variable()
        self.conjunctions[gate] = inputs
        self.undefined.add(gate)
        self.undefined.add(-gate)
        return gate

    def reify(self, key: Hashable, when_true: Demand, when_false: Demand) -> Lit:
        """A literal for any statement, given how to demand it and how to demand its opposite."""
        gate: Lit | None = self.shared.get(key)
        if gate is None:
            gate = self.shared[key] = self.variable()
            self.meanings[gate] = when_true
            self.meanings[-gate] = when_false
            self.undefined.update((gate, -gate))
        return gate
