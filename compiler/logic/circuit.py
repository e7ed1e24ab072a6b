"""Where evaluation puts what a model demands: fixed literals, clauses and constraints, by rule."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import filterfalse, repeat
from operator import neg
from typing import Any, NamedTuple

from pzlc.compiler.logic.constraints import Cardinality, Constraint
from pzlc.compiler.logic.gates import Gates
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Guard, Lit
from pzlc.dsl.diagnostics import InputError, Span
from pzlc.dsl.limits import SHORT, Deadline, Limits, Meter


class Section:
    """What one rule demands, waiting to be encoded. `first_fixed` is a place in `Circuit.fixed`."""

    __slots__ = ("clauses", "constraints", "first_fixed", "name", "seconds", "span")

    def __init__(self, name: str, span: Span | None, first_fixed: int = 0) -> None:
        self.name = name
        self.span = span
        self.first_fixed = first_fixed
        self.seconds = 0.0
        self.clauses: list[Clause] = []
        self.constraints: list[tuple[Constraint, Guard]] = []


class Hazard(NamedTuple):
    """An operation without a value, such as a division by zero, and when it is reached."""

    reached: Lit
    error: InputError


class Circuit(Gates):
    def __init__(self, limits: Limits | None = None, deadline: Deadline | None = None) -> None:
        super().__init__()
        self.limits = limits or Limits()
        self.deadline = deadline or Deadline()
        self.meter = Meter(self.limits, self.deadline)
        self.fixed = [TRUE]
        self.contradicted = False
        # Where a Boolean unknown is stored, so that fixing it puts a constant in its place.
        self.homes: dict[int, tuple[dict[Any, Any], Any]] = {}
        # What waits until every rule has spoken, so that it can start from smaller domains.
        self.pending: list[Callable[[], object]] = []
        self.narrowings = 0
        self.hazards: list[Hazard] = []
        # While hazards are being noted: the conditions under which evaluation has come this far.
        self.path: list[Lit] | None = None
        self.sections: list[Section] = []
        self._foreseen = 0
        self.begin("unknowns")

    def begin(self, name: str, span: Span | None = None) -> None:
        """Put what follows down to a new rule."""
        self.sections.append(Section(name, span, len(self.fixed)))
        self.resume(self.sections[-1])

    def resume(self, section: Section) -> None:
        self.section = section
        self.clauses = section.clauses
        self.constraints = section.constraints

    def foresee(self, clauses: int) -> None:
        """Count clauses that are about to be made in bulk, and stop at a limit."""
        self._foreseen += clauses
        self.limits.enforce("clauses", self._foreseen)
        self.deadline.check()

    def one_of(self, count: int) -> Sequence[Lit]:
        """Fresh literals of which exactly one is true. Two share a variable."""
        if count == 2:
            second = self.variable()
            return -second, second
        self._foreseen += count
        if self._foreseen > self.limits.clauses:
            self.foresee(0)
        literals = list(self.variables(count))
        self.sections[0].constraints.append((Cardinality(literals, 1, 1), ()))
        return literals

    def settle(self) -> None:
        """State all that waits, latest first, which ends with the choices' own variables."""
        section = self.section
        while self.pending:
            self.pending.pop()()
        self.resume(section)

    def release(self) -> None:
        """Drop what points back at the circuit, so that it is freed without the cycle collector."""
        for each in (self.meanings, self.shared, self.pending, self.sections):
            each.clear()

    def same(self, a: Lit, b: Lit) -> Lit:
        """A literal for: both are true or both are false."""
        if a in (TRUE, FALSE) or b in (TRUE, FALSE):
            return a * b
        if a == b or a == -b:
            return TRUE if a == b else FALSE
        sign = 1 if a * b > 0 else -1
        a, b = sorted((abs(a), abs(b)))
        gate = self.reify(
            ("same", a, b),
            lambda guard: self.require_same(a, b, guard),
            lambda guard: self.require_same(a, -b, guard),
        )
        return gate * sign

    def define(self, literal: Lit, guard: Guard) -> None:
        """Demand what a gate's literal stands for."""
        self.undefined.discard(literal)
        inputs = self.conjunctions.get(abs(literal))
        if inputs is None:
            self.meanings[literal](guard)
        elif literal > 0:
            self.clauses += [(*guard, each) for each in inputs]
        else:
            self.clauses.append([*guard, *[-each for each in inputs]])

    def fix(self, *literals: Lit) -> None:
        """Make literals true in every solution."""
        queue, true, false = [*literals], self.true, self.false
        for literal in queue:
            if literal in true:
                continue
            if literal in false:
                self.contradicted = True
                return
            true.add(literal)
            false.add(-literal)
            self.fixed.append(literal)
            home = self.homes.get(abs(literal))
            if home is not None:
                home[0][home[1]] = TRUE if literal > 0 else FALSE
            elif literal in self.conjunctions:
                self.undefined.discard(literal)
                queue += self.conjunctions[literal]
            elif literal in self.undefined:
                self.define(literal, ())

    def note_hazard(self, error: InputError, conditions: Iterable[Lit] = ()) -> None:
        """Put off an error that only some values of the unknowns lead to, or else raise it."""
        # Conditions that are merely fixed still wait, as the rules that fixed them may conflict.
        if self.path is None or (literals := {*self.path, *conditions}) <= {TRUE}:
            raise error
        if (reached := self.all_of(literals)) != FALSE:
            self.hazards.append(Hazard(reached, error.with_traceback(None)))

    def add(self, clause: Clause) -> None:
        if len(clause) > 1:
            self.clauses.append(clause)
        else:
            self.fix(clause[0] if clause else FALSE)

    def require(self, literal: Lit, guard: Guard = ()) -> None:
        if literal == TRUE:
            return
        if not guard:
            self.fix(literal)
        elif literal == FALSE:
            self.add(guard)
        else:
            self.clauses.append((*guard, literal))

    def require_each(self, literals: Sequence[Lit], guard: Guard) -> None:
        if not guard:
            self.fix(*literals)
        elif FALSE in literals:
            self.add(guard)
        else:
            self.clauses += zip(*map(repeat, guard), filterfalse(self.true.__contains__, literals))

    def require_same(self, a: Lit, b: Lit, guard: Guard) -> None:
        if a in (TRUE, FALSE) or b in (TRUE, FALSE):
            self.require(a * b, guard)
        else:
            self.clauses += ((*guard, -a, b), (*guard, a, -b))

    def require_count(
        self, literals: Sequence[Lit], low: int, high: int, guard: Guard, method: str | None = None
    ) -> None:
        """Demand that from `low` to `high` of the literals are true."""
        literals, low, high = self.open_part(literals, low, high)
        size = len(literals)
        if size > SHORT:
            self.meter.spend(size // 4)
        if low > high:
            self.add(guard)
        elif not size:
            return
        elif high == 0 or low == size:
            self.require_each(literals if low else [*map(neg, literals)], guard)
        elif high < size or low > 1:
            self.constraints.append((Cardinality(literals, low, high, method), guard))
        elif low:
            self.clauses.append([*guard, *literals])

    def open_part(
        self, literals: Sequence[Lit], low: int, high: int
    ) -> tuple[Sequence[Lit], int, int]:
        """A count without its fixed literals, and with bounds that the rest could reach."""
        true, false = self.true, self.false
        if not false.isdisjoint(literals):
            literals = [*filterfalse(false.__contains__, literals)]
        if not true.isdisjoint(literals):
            before = len(literals)
            literals = [*filterfalse(true.__contains__, literals)]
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
