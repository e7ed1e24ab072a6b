"""Where evaluation puts what a model demands: fixed literals, clauses, constraints and gates.

A gate is a variable that stands for a subexpression. Equal subexpressions share one gate, and a
gate costs no clause until one of its two literals is used, and then only that direction of its
definition (Plaisted and Greenbaum).

A guard is a tuple of literals that excuse a demand: the demand must hold unless one is true.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from pzlc.compiler.logic.constraints import FALSE, TRUE, Cardinality, Constraint
from pzlc.dsl.diagnostics import Span
from pzlc.dsl.limits import Deadline, Limits

Clause = Sequence[int]
Guard = tuple[int, ...]
Demand = Callable[[Guard], None]


class Section:
    """What one rule demands, waiting to be encoded."""

    __slots__ = ("clauses", "constraints", "name", "span")

    def __init__(self, name: str, span: Span | None) -> None:
        self.name = name
        self.span = span
        self.clauses: list[Clause] = []
        self.constraints: list[tuple[Constraint, Guard]] = []


class Circuit:
    def __init__(self, limits: Limits | None = None, deadline: Deadline | None = None) -> None:
        self.limits = limits or Limits()
        self.deadline = deadline or Deadline()
        self.top = TRUE
        self.true = {TRUE}
        self.false = {FALSE}
        self.fixed = [TRUE]
        self.contradicted = False
        # Gate literals whose direction of the definition is still unwritten.
        self.undefined: set[int] = set()
        # Where a Boolean unknown is stored, so that fixing it puts a constant in its place.
        self.homes: dict[int, tuple[dict[Any, Any], Any]] = {}
        # Choices that may have no variables yet, and the demands that wait to narrow them first.
        self.unmade: list[Any] = []
        self.postponed: list[tuple[Section, Callable[[], bool], Callable[[], None]]] = []
        # Anything built once and used again, by a key of its builder's choosing.
        self.shared: dict[Hashable, Any] = {}
        self.sections: list[Section] = []
        self.conjunctions: dict[int, tuple[int, ...]] = {}
        self._demands: dict[int, Demand] = {}
        self._foreseen = 0
        self.begin("unknowns")

    def begin(self, name: str, span: Span | None = None) -> None:
        """Put what follows down to a new rule."""
        self.sections.append(Section(name, span))
        self.resume(self.sections[-1])

    def resume(self, section: Section) -> None:
        self.clauses = section.clauses
        self.constraints = section.constraints

    def foresee(self, clauses: int) -> None:
        """Count clauses that are about to be made in bulk, and stop at a limit."""
        self._foreseen += clauses
        self.limits.enforce("clauses", self._foreseen)
        self.deadline.check()

    def variable(self) -> int:
        self.top += 1
        return self.top

    def variables(self, count: int) -> range:
        self.top += count
        return range(self.top - count + 1, self.top + 1)

    def one_of(self, count: int) -> Sequence[int]:
        """Fresh literals of which exactly one is true. Two share a variable."""
        if count == 2:
            return -self.variable(), self.top
        self._foreseen += count
        if self._foreseen > self.limits.clauses:
            self.foresee(0)
        literals = list(self.variables(count))
        self.sections[0].constraints.append((Cardinality(literals, 1, 1), ()))
        return literals

    def settle(self) -> None:
        """Let postponed demands narrow choices for as long as one can, then state everything."""
        postponed, self.postponed = self.postponed, []
        while not self.contradicted and sum(narrow() for _, narrow, _ in postponed):
            self.deadline.check()
        for section, _, state in postponed:
            self.deadline.check()
            self.resume(section)
            state()
        self.resume(self.sections[-1])
        for choice in self.unmade:
            _ = choice.options
        self.unmade = []

    def all_of(self, literals: Iterable[int]) -> int:
        inputs = set(literals)
        if not inputs.isdisjoint(self.false):
            return FALSE
        inputs -= self.true
        if len(inputs) < 2:
            return inputs.pop() if inputs else TRUE
        key = tuple(sorted(inputs))
        gate: int | None = self.shared.get(key)
        if gate is None:
            gate = self.shared[key] = self.top = self.top + 1
            self.conjunctions[gate] = key
            self.undefined.update((gate, -gate))
        return gate

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of([-literal for literal in literals])

    def same(self, a: int, b: int) -> int:
        """A literal for: both are true or both are false."""
        if a in (TRUE, FALSE) or b in (TRUE, FALSE):
            return a * b
        if a == b or a == -b:
            return a // b
        sign = 1 if a * b > 0 else -1
        a, b = sorted((abs(a), abs(b)))
        return sign * self.reify(
            ("same", a, b),
            lambda guard: self.require_same(a, b, guard),
            lambda guard: self.require_same(a, -b, guard),
        )

    def reify(self, key: Hashable, when_true: Demand, when_false: Demand) -> int:
        """A literal for any statement, given how to demand it and how to demand its opposite."""
        gate: int | None = self.shared.get(key)
        if gate is None:
            gate = self.shared[key] = self.variable()
            self._demands[gate] = when_true
            self._demands[-gate] = when_false
            self.undefined.update((gate, -gate))
        return gate

    def define(self, literal: int, guard: Guard) -> None:
        """Demand what a gate's literal stands for."""
        self.undefined.discard(literal)
        inputs = self.conjunctions.get(abs(literal))
        if inputs is None:
            self._demands[literal](guard)
        elif literal > 0:
            self.clauses += [(*guard, each) for each in inputs]
        else:
            self.clauses.append([*guard, *[-each for each in inputs]])

    def fix(self, literal: int) -> None:
        """Make a literal true in every solution."""
        queue = [literal]
        for literal in queue:
            if literal in self.true:
                continue
            if literal in self.false:
                self.contradicted = True
                return
            self.true.add(literal)
            self.false.add(-literal)
            self.fixed.append(literal)
            home = self.homes.get(abs(literal))
            if home is not None:
                home[0][home[1]] = TRUE if literal > 0 else FALSE
            elif literal in self.conjunctions:
                self.undefined.discard(literal)
                queue += self.conjunctions[literal]
            elif literal in self.undefined:
                self.define(literal, ())

    def add(self, clause: Clause) -> None:
        if len(clause) > 1:
            self.clauses.append(clause)
        else:
            self.fix(clause[0] if clause else FALSE)

    def require(self, literal: int, guard: Guard = ()) -> None:
        if literal == TRUE:
            return
        if not guard:
            self.fix(literal)
        elif literal == FALSE:
            self.add(guard)
        else:
            self.clauses.append((*guard, literal))

    def require_same(self, a: int, b: int, guard: Guard) -> None:
        if a in (TRUE, FALSE) or b in (TRUE, FALSE):
            self.require(a * b, guard)
        else:
            self.clauses += ((*guard, -a, b), (*guard, a, -b))

    def require_count(
        self, literals: Sequence[int], low: int, high: int, guard: Guard, method: str | None = None
    ) -> None:
        """Demand that from `low` to `high` of the literals are true."""
        literals, low, high = self.open_part(literals, low, high)
        size = len(literals)
        if low > high:
            self.add(guard)
        elif not size:
            return
        elif high == 0 or low == size:
            sign = 1 if low else -1
            for literal in literals:
                self.require(sign * literal, guard)
        elif high < size or low > 1:
            self.constraints.append((Cardinality(literals, low, high, method=method), guard))
        elif low:
            self.clauses.append([*guard, *literals])

    def open_part(
        self, literals: Sequence[int], low: int, high: int
    ) -> tuple[Sequence[int], int, int]:
        """A count without its fixed literals, and with bounds that the rest could reach."""
        true, false = self.true, self.false
        if not false.isdisjoint(literals):
            literals = [literal for literal in literals if literal not in false]
        if not true.isdisjoint(literals):
            before = len(literals)
            literals = [literal for literal in literals if literal not in true]
            low -= before - len(literals)
            high -= before - len(literals)
        size = len(literals)
        return literals, low if low > 0 else 0, high if high < size else size

    def open_clauses(self, clauses: Iterable[Clause]) -> list[Clause]:
        """The clauses that fixed literals do not satisfy, without their false literals."""
        false = self.false
        unsatisfied, unchanged = self.true.isdisjoint, false.isdisjoint
        return [
            clause if unchanged(clause) else [each for each in clause if each not in false]
            for clause in filter(unsatisfied, clauses)
        ]
