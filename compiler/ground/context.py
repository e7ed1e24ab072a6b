"""The state of one evaluation of a model, with unknowns or with a solution's values for them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Any, TypeVar
from weakref import ref

from pzlc.compiler.board.grid import Board
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import Constraint
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.dsl.diagnostics import InputError, Span
from pzlc.dsl.model import Binding

# An unknown's value at each place; the one place of a single unknown is None.
Table = dict[Any, Any]

_SHORT_LIST = 12
_REMEMBERED = 256
_Source = TypeVar("_Source")
_Made = TypeVar("_Made")


class Context:
    """`solved` means that every unknown has its value.

    `slots` holds the top-level names' values, after a weak reference to the context itself, and
    `memo` the lists that the data settles. In a traced evaluation, `statement` and `trail` (the
    loops' names and values) say where we are, and each demand's guard passes through `watch`,
    which can add a selector.
    """

    def __init__(self, board: Board, circuit: Circuit, slots: int, solved: bool) -> None:
        self.board = board
        self.circuit = circuit
        self.limits = circuit.limits
        self.meter = circuit.meter
        self.spend = circuit.meter.spend
        self.solved = solved
        self.slots: list[Any] = [ref(self), *[None] * slots]
        self.memo: dict[Hashable, Any] = {}
        self.ready: set[Binding] = set()
        self.tables: dict[str, Table] = {}
        # The unknowns whose facts are told apart only if their texts are quoted.
        self.quoted: set[str] = set()
        self.marks: list[Any] = []
        self.depth = 0
        self.failure = InputError("nothing has failed yet")
        self.statement: Span | None = None
        self.trail: list[tuple[str, Any]] = []
        self.watch: Callable[[Guard], Guard] = lambda guard: guard
        # A number drawn for a key while generating; the same key gives the same number.
        self.chance: Callable[[Any], float] = lambda key: 0.0
        self.derivatives: dict[object, tuple[Any, Any]] = {}

    def room_for(self, items: int, steps_each: int = 1) -> None:
        """Account for a list that is about to be made."""
        if items > self.limits.domain:
            self.limits.enforce("domain", items)
        self.spend(items * steps_each)

    def descend(self) -> None:
        self.depth += 1
        self.limits.enforce("recursion", self.depth)

    def searchable(self, items: Sequence[Any]) -> Collection[Any]:
        """The items in a form that is quick to search again and again."""
        return items if len(items) <= _SHORT_LIST else self.derived(items, set)

    def derived(self, source: _Source, make: Callable[[_Source], _Made]) -> _Made:
        """`make(source)`, remembered for the lists and maps most lately in use."""
        key = (id(source), make)
        if key not in self.derivatives:
            self.spend(len(source) // 2)  # type: ignore[arg-type]
            self.keep(key, make(source), source)
        known = self.derivatives[key]
        made: _Made = known[0]
        return made

    def keep(self, key: Hashable, made: object, source: object) -> None:
        if len(self.derivatives) >= _REMEMBERED:
            self.derivatives.clear()
        # Holding on to the source keeps its id from being used again.
        self.derivatives[key] = (made, source)

    def post(self, constraint: Constraint, guard: Guard) -> None:
        self.circuit.constraints.append((constraint, guard))

    def promise(self, constraint: Constraint) -> Lit:
        """A literal that implies the constraint. The checker keeps it from ever being denied."""
        if self.solved:
            return TRUE if constraint.holds() else FALSE
        return self.circuit.reify(
            constraint, lambda guard: self.post(constraint, guard), lambda guard: None
        )
