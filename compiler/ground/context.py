"""The state of one evaluation of a model, with unknowns or with a solution's values for them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import Any, TypeVar

from pzlc.compiler.board.grid import Board
from pzlc.compiler.logic.circuit import Circuit, Guard
from pzlc.compiler.logic.constraints import FALSE, TRUE, Constraint
from pzlc.dsl.diagnostics import Span
from pzlc.dsl.model import Binding

# An unknown's value at each place; the one place of a single unknown is None.
Table = dict[Any, Any]
_AUDIT_EVERY = 20_000
_SHORT_LIST = 12
_REMEMBERED = 256
_Source = TypeVar("_Source")
_Made = TypeVar("_Made")


class Context:
    """`solved` means that every unknown has its value, so that all folds to true or false.

    `slots` holds each named value, after the context itself. In a traced evaluation, `statement`
    and `trail` (the loops' names and values) say where we are, and each demand's guard passes
    through `watch`, which can add a selector to it.
    """

    def __init__(self, board: Board, circuit: Circuit, slots: int, solved: bool) -> None:
        self.board = board
        self.circuit = circuit
        self.limits = circuit.limits
        self.solved = solved
        self.slots: list[Any] = [self, *[None] * slots]
        self.ready: set[Binding] = set()
        self.tables: dict[str, Table] = {}
        self.marks: list[Any] = []
        self.depth = 0
        self.credit = _AUDIT_EVERY
        self.statement: Span | None = None
        self.trail: list[tuple[str, Any]] = []
        self.watch: Callable[[Guard], Guard] = lambda guard: guard
        # A number drawn for a key while generating; the same key gives the same number.
        self.chance: Callable[[Any], float] = lambda key: 0.0
        self._work = 0
        self._derived: dict[object, tuple[Any, Any]] = {}

    def spend(self, steps: int, span: Span | None = None) -> None:
        """Account for work about to be done, now and then checking the clock and the limits."""
        self.credit -= steps
        if self.credit < 0:
            self._work += _AUDIT_EVERY - self.credit
            self.credit = _AUDIT_EVERY
            self.circuit.deadline.check()
            self.limits.enforce("work", self._work, span)
            self.limits.enforce("clauses", len(self.circuit.clauses), span)

    def searchable(self, items: Sequence[Any]) -> Collection[Any]:
        """The items in a form that is quick to search again and again."""
        return items if len(items) <= _SHORT_LIST else self.derived(items, set)

    def derived(self, source: _Source, make: Callable[[_Source], _Made]) -> _Made:
        """`make(source)`, remembered for the lists and maps most lately in use."""
        key = (id(source), make)
        known = self._derived.get(key)
        if known is None:
            if len(self._derived) >= _REMEMBERED:
                self._derived.clear()
            # Holding on to the source keeps its id from being used again.
            known = self._derived[key] = (make(source), source)
        made: _Made = known[0]
        return made

    def post(self, constraint: Constraint, guard: Guard) -> None:
        if not self.solved:
            self.circuit.constraints.append((constraint, guard))
        elif not constraint.holds():
            self.circuit.add(guard)

    def promise(self, constraint: Constraint) -> int:
        """A literal that implies the constraint. The checker keeps it from ever being denied."""
        if self.solved:
            return TRUE if constraint.holds() else FALSE
        return self.circuit.reify(
            constraint, lambda guard: self.post(constraint, guard), lambda guard: None
        )
