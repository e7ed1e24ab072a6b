"""The CNF under construction, as an encoding sees it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from operator import neg
from typing import Any, NamedTuple

from pzlc.compiler.encodings.smallsums import small_sum
from pzlc.compiler.encodings.sums import linear
from pzlc.compiler.ground.graphs import Graph
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import Linear
from pzlc.compiler.logic.constraints import Cardinality, Constraint, Together
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Guard, Lit
from pzlc.dsl.diagnostics import InputError, Span

# Given the literals that a candidate makes true, clauses that it breaks and no solution does.
Refiner = Callable[[set[Lit]], list[Clause]]
Encoding = Callable[["Formula", Any], None]
# A count of so few is best stated by its subsets, whatever its bounds.
FEW_LITERALS = 5


@dataclass(frozen=True, slots=True)
class Choices:
    """The user's choice of encodings: a method by family, and the methods' own settings."""

    methods: Mapping[str, str] = field(default_factory=dict)
    complete: bool = False
    bimander_groups: int | None = None
    runs_direction: str = "auto"


class LineRole(NamedTuple):
    """Variables that serve one line of a `runs` rule, and the length of their run, or 0."""

    variables: Sequence[int]
    line: int
    length: int


class Formula:
    """Encodings append to `clauses`, and may use true, false and fixed literals freely.

    They need not think of conditions: a constraint's guard is added to each of its clauses and
    cuts afterwards. So a clause that others rely on must come from `circuit`'s gates instead.
    """

    def __init__(
        self, circuit: Circuit, choices: Choices, families: Mapping[str, Mapping[str, Encoding]]
    ) -> None:
        self.circuit = circuit
        self.choices = choices
        self.clauses: list[Clause] = []
        self.refiners: list[Refiner] = []
        self.roles: list[LineRole] = []
        # Every constraint that must hold outright, for a method that looks beyond its own.
        self.unconditional: list[Constraint] = []
        self.lines: list[Sequence[Lit]] = []
        self.span: Span | None = None
        self.written = 0
        self.variable = circuit.variable
        self.variables = circuit.variables
        self._families = families
        self._counts_are_auto = choices.methods.keys().isdisjoint(("amo", "card"))
        self.guard: Guard = ()

    def fold(self, literals: Iterable[Lit]) -> list[Lit]:
        """The literals, with true and false in place of those that are fixed."""
        true, false = self.circuit.true, self.circuit.false
        return [TRUE if each in true else FALSE if each in false else each for each in literals]

    def reserve(self, clauses: int, advice: str = "") -> None:
        """Refuse now if so many more clauses would pass the limit, or if time is up."""
        total = self.written + len(self.clauses) + clauses
        self.circuit.limits.enforce("clauses", total, self.span, advice)
        self.circuit.deadline.check()

    def allow_lazy(self, family: str) -> None:
        """Refuse a lazy method where the formula must be complete."""
        if self.choices.complete:
            names = [name for name in self._families[family] if name not in ("auto", "lazy")]
            raise InputError(
                "`lazy` adds clauses while solving, so it cannot give a complete formula",
                self.span,
                f"use --{family} with one of: {', '.join(names)}",
            )

    def watch(self, literals: Iterable[Lit]) -> None:
        """A candidate gives a gate its real value only if both directions are defined."""
        circuit, read = self.circuit, [*literals]
        if circuit.undefined:
            for literal in sorted(circuit.undefined.intersection(read + [-each for each in read])):
                circuit.define(literal, (-literal,))

    def refine(
        self, family: str, watched: Iterable[Lit], refiner: Refiner, guard: Guard | None = None
    ) -> None:
        """Leave a rule to be enforced by cuts. `watched` are the literals that they depend on."""
        self.allow_lazy(family)
        guard = self.guard if guard is None else guard
        self.watch([*watched, *guard])

        def guarded(true: set[Lit]) -> list[Clause]:
            return [[*guard, *cut] for cut in refiner(true)] if true.isdisjoint(guard) else []

        self.refiners.append(guarded if guard else refiner)

    def fall_back(self, encode: Callable[[], None], patience: int) -> None:
        """Once the latest refiner has had to cut so many times, encode its rule in full."""
        refiner, in_full = self.refiners.pop(), self.later(encode)

        def impatient(true: set[Lit]) -> list[Clause]:
            nonlocal patience
            cuts = refiner(true) if patience else []
            patience -= bool(cuts)
            return cuts + in_full() if cuts and not patience else cuts

        self.refiners.append(impatient)

    def later(self, encode: Callable[[], None]) -> Callable[[], list[Clause]]:
        """Puts off a part of the constraint in hand, until a refiner asks for its clauses."""
        guard, span = self.guard, self.span

        def clauses() -> list[Clause]:
            self.span = span
            return self.circuit.open_clauses(self.guarded(encode, guard))

        return clauses

    def encode(self, constraint: Constraint) -> None:
        """Encode a constraint, or a part of the one in hand, by the chosen method."""
        if isinstance(constraint, Cardinality):
            self.between(constraint.literals, constraint.low, constraint.high, constraint.method)
        elif isinstance(constraint, Linear):
            small = small_sum(self.circuit, constraint)
            self.clauses += linear(self.circuit, constraint) if small is None else small
        elif isinstance(constraint, Together):
            for part in constraint.parts:
                self.encode(part)
        else:
            methods = self._families[constraint.family]
            method = self._method(constraint.family, constraint.method)
            graph: Graph | None = getattr(constraint, "graph", None)
            if graph and graph.may_cross and method is methods.get("doubletree"):
                method = methods["elimination"]
            method(self, constraint)

    def guarded(
        self, encode: Callable[[], None], guard: Guard, alone: bool = False
    ) -> list[Clause]:
        """The clauses that some encoding makes, each with the guard.

        If `alone`, they are no part of the constraint in hand, whose guard they will not get.
        """
        outer, outer_guard = self.clauses, self.guard
        self.clauses, self.guard = [], guard if alone else (*outer_guard, *guard)
        self.written += len(outer)
        encode()
        self.written -= len(outer)
        clauses, self.clauses, self.guard = self.clauses, outer, outer_guard
        return [[*guard, *clause] for clause in clauses] if guard else clauses

    def at_most_one(self, literals: Sequence[Lit]) -> None:
        self.between(literals, 0, 1)

    def between(
        self, literals: Sequence[Lit], low: int, high: int, method: str | None = None
    ) -> None:
        """From `low` to `high` of the literals are true.

        An `amo` encoding gets two or more literals. A `card` encoding gets a `Cardinality` with
        0 <= low <= high <= size, low < size, and 1 < high or a method named for it.
        """
        literals, low, high = self.circuit.open_part(literals, low, high)
        size = len(literals)
        if low > high:
            self.clauses.append(())
        elif size <= FEW_LITERALS and method is None and self._counts_are_auto:
            # What `auto` comes to in both families. Most counts are these, so they skip the tables.
            self.clauses += combinations(literals, size - low + 1)
            self.clauses += combinations(map(neg, literals), high + 1)
        elif high == 0:
            self.clauses += [(-literal,) for literal in literals]
        elif low == size:
            self.clauses += [(literal,) for literal in literals]
        elif high == size and low <= 1:
            self.clauses += [literals] * low
        elif high == 1 and (method is None or not self._counter_asked(method)):
            self.clauses += [literals] * low
            self._method("amo", method)(self, literals)
        else:
            self._method("card", method)(self, Cardinality(literals, low, high))

    def _counter_asked(self, method: str) -> bool:
        """Whether a bound of one goes to `card`: the model asks, and no `amo` flag overrides."""
        return method not in self._families["amo"] and "amo" not in self.choices.methods

    def _method(self, family: str, asked: str | None) -> Encoding:
        methods = self._families[family]
        return methods.get(self.choices.methods.get(family) or asked or "auto") or methods["auto"]
