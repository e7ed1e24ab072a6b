"""A model together with one puzzle's data: its board, and the values of its names."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any

from pzlc.compiler.board.data import Data
from pzlc.compiler.board.grid import Board, board_of
from pzlc.compiler.board.places import Cell
from pzlc.compiler.board.shapes import drawn_cells
from pzlc.compiler.ground.context import Context, Table
from pzlc.compiler.ground.program import Program
from pzlc.compiler.ground.runtime import carefully, weigh
from pzlc.compiler.ground.source import locate
from pzlc.compiler.ground.survey import BOARD
from pzlc.compiler.ground.tables import Tables, choice_table, look_alike, table_name, truth_table
from pzlc.compiler.ground.values import Mode
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import TRUE, Guard
from pzlc.compiler.logic.narrowing import narrow
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError, PzlcError, Span
from pzlc.dsl.limits import Deadline, Limits
from pzlc.dsl.recursion import deep_enough
from pzlc.dsl.schema import Given

_SOLVED = Mode(solved=True)
_DEMANDING = {each: (Mode(traced=each), Mode(traced=each, careful=True)) for each in (False, True)}


class NoValue(Exception):
    """An unknown's range is empty."""


class Instance:
    def __init__(self, program: Program, data: Data, limits: Limits, deadline: Deadline) -> None:
        self.program = program
        self.model = model = program.model
        self.data = data
        self.limits = limits
        self.deadline = deadline
        self.rules = [unit for unit in model.rules if unit.keyword == "rule"]
        # The values of bindings that the data settles, which all contexts share.
        self.known: dict[m.Binding, Any] = {}
        self.memo: dict[Hashable, Any] = {}
        self.chance: Callable[[Any], float] | None = None
        limits.enforce("cells", data.height * data.width, model.board and model.board.span)
        drawing = model.board and model.board.drawing
        holes: frozenset[Cell] = frozenset()
        if drawing:
            holes = frozenset(
                board_of(data.height, data.width).cells - drawn_cells(drawing)[2].keys()
            )
        self.board: Board = board_of(data.height, data.width, holes)
        if model.holes is not None:
            holes |= frozenset(self.evaluate(model.holes, self.context()))
            self.board = board_of(data.height, data.width, holes)
            self.known.clear()
            self.memo.clear()
        for expectation in model.expectations:
            if self.evaluate(expectation, self.context()) != TRUE:
                size = f"this board is {data.height} x {data.width}"
                raise InputError(expectation.title, expectation.span, size)

    def context(self, solution: Tables | None = None) -> Context:
        """A fresh evaluation, whose unknowns have the solution's values if there is one."""
        circuit = Circuit(self.limits, self.deadline)
        context = Context(self.board, circuit, self.model.slots, solution is not None)
        context.tables.update(solution or {})
        context.memo = self.memo
        context.chance = self.chance or context.chance
        return context

    def prepare(self, needs: Iterable[m.Binding], context: Context) -> None:
        """Fill the slots of these bindings, which must be in the order of their positions."""
        for binding in needs:
            if binding not in context.ready:
                if binding in self.known:
                    value = self.known[binding]
                else:
                    value = self._bound_value(binding, context)
                    if not binding.needs_solution:
                        self.known[binding] = value
                context.slots[binding.position] = value
                context.ready.add(binding)

    def _bound_value(self, binding: m.Binding, context: Context) -> Any:
        definition = binding.definition
        if isinstance(definition, Given):
            value = self.data.values[binding.name]
            return (
                self._by_line(definition, value)
                if definition.block in ("rows", "columns")
                else value
            )
        if isinstance(definition, m.Domain):
            name = table_name(binding)
            if name not in context.tables:
                context.tables[name] = self.fresh_table(binding, context)
            return context.tables[name] if definition.places else context.tables[name][None]
        if self.program.survey.depends(binding) != BOARD:
            return self._value(definition, context, binding.needs_solution)
        if binding not in self.board.memo:
            self.board.memo[binding] = self._value(definition, context, False)
        return self.board.memo[binding]

    def _by_line(self, given: Given, values: dict[int, Any]) -> Table:
        table: Table = {}
        for number, value in values.items():
            if table.setdefault(self.key_of(given.name, number), value) != value:
                message = (
                    f"`{given.name}` gives different values to {given.block} that have no cells"
                )
                raise InputError(message, given.span)
        return table

    def _value(self, node: m.Node, context: Context, reads_unknowns: bool) -> Any:
        routine = partial(self.program.routine, node, "value", once=True)
        if context.solved or not reads_unknowns:
            return routine(_SOLVED)(context.slots)
        return carefully(
            context,
            routine(Mode()),
            lambda slots: routine(Mode(careful=True))(slots),
            context.slots,
        )

    def key_of(self, name: str, place: Any) -> Any:
        """The data numbers a given's rows and columns; the rules know them as lists of cells."""
        block = next(given.block for given in self.model.givens if given.name == name)
        return getattr(self.board, block)[place - 1] if block in ("rows", "columns") else place

    def fresh_table(self, unknown: m.Binding, context: Context) -> Table:
        domain, slots = unknown.definition, context.slots
        assert isinstance(domain, m.Domain)
        self.prepare(sorted(unknown.uses, key=lambda binding: binding.position), context)
        places = self._value(domain.places, context, False) if domain.places else [None]
        context.spend(len(places), unknown.span)
        if domain.places and domain.places.type.item.holds("list"):
            weigh(context.meter, [places], domain.places.type)
        if unknown.type.holds("token", "text") and look_alike(places):
            context.quoted.add(unknown.name)
        if domain.values is None:
            return truth_table(context.circuit, places)
        if domain.place is None:
            shared = self._distinct(
                self._value(domain.values, context, False), domain.values, context
            )
            domains = [(place, shared) for place in places]
            self.limits.enforce("clauses", len(places) * len(shared), unknown.span)
        else:
            values = self.program.routine_at(domain.values, domain.place, _SOLVED)
            domains = [
                (place, self._distinct(values(slots, place), domain.values, context))
                for place in places
            ]
        if not all(options for _, options in domains):
            raise NoValue
        if unknown.type.holds("token", "text") and any(
            map(look_alike, dict(domains).values() if domain.place else [shared])
        ):
            context.quoted.add(unknown.name)
        return choice_table(context.circuit, domains)

    def _distinct(self, values: Any, node: m.Node, context: Context) -> tuple[Any, ...]:
        context.spend(len(values))
        if node.type.item.holds("list"):
            weigh(context.meter, [values], node.type)
        return tuple(dict.fromkeys(values))

    def run(self, span: Span, work: Callable[[], Any]) -> Any:
        """Do work that runs the model's code. An error with no nearer place gets this one."""
        try:
            with deep_enough(self.limits, span):
                return work()
        except PzlcError as error:
            locate(error, span)
            raise

    def evaluate(self, unit: m.Unit, context: Context) -> Any:
        def work() -> Any:
            self.prepare(unit.needs, context)
            return self._value(unit.body, context, unit.needs_solution)

        return self.run(unit.span, work)

    def holds(self, unit: m.Unit, solved: Context) -> bool:
        """Whether a solution keeps a rule. No clause is involved."""
        return bool(self.run(unit.span, partial(self._call, unit, solved, "test", _SOLVED)))

    def draw(self, unit: m.Unit, context: Context) -> None:
        """Add a block's marks to the context's, or those of the calls in a rule."""
        if unit.keyword == "draw":
            call = partial(self._call, unit, context, "test", Mode(solved=True, draws=True))
        else:
            call = partial(self._call, unit, context, "demand", Mode(draws=True), ())
        self.run(unit.span, call)

    def demand(
        self, unit: m.Unit, context: Context, guard: Guard = (), traced: bool = False
    ) -> None:
        circuit, start = context.circuit, time.perf_counter()
        circuit.begin(unit.title, unit.span)
        call, (hasty, wary) = partial(self._call, unit, context, "demand"), _DEMANDING[traced]
        quick, careful = partial(call, hasty, guard), partial(call, wary, guard)
        self.run(unit.span, partial(carefully, context, quick, careful))
        self.limits.enforce("clauses", len(circuit.clauses), unit.span)
        narrow(circuit)
        circuit.section.seconds += time.perf_counter() - start

    def _call(self, unit: m.Unit, context: Context, job: str, mode: Mode, *guard: Guard) -> Any:
        self.prepare(unit.needs, context)
        return self.program.routine(unit.body, job, mode)(context.slots, *guard)
