"""A model together with one puzzle's data: grounds its rules, and checks solutions by them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from pzlc.compiler.board.data import Data
from pzlc.compiler.board.grid import Board, board_of
from pzlc.compiler.board.places import Cell
from pzlc.compiler.board.shapes import drawn_cells
from pzlc.compiler.ground.context import Context, Table
from pzlc.compiler.ground.program import Program
from pzlc.compiler.ground.tables import (
    choice_table,
    named_literals,
    read_table,
    table_literals,
    truth_table,
)
from pzlc.compiler.ground.values import locate
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import TRUE
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError, InternalError, PzlcError
from pzlc.dsl.limits import Deadline, Limits
from pzlc.dsl.recursion import deep_enough
from pzlc.dsl.schema import Given

Tables = Mapping[str, Table]


def is_truth(unknown: m.Binding) -> bool:
    return isinstance(unknown.definition, m.Domain) and unknown.definition.values is None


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
        for expectation in model.expectations:
            if self.evaluate(expectation, self.context()) != TRUE:
                size = f"this board is {data.height} x {data.width}"
                raise InputError(expectation.title, expectation.span, size)

    def context(self, solution: Tables | None = None) -> Context:
        """A fresh evaluation, whose unknowns have the solution's values if there is one."""
        circuit = Circuit(self.limits, self.deadline)
        context = Context(self.board, circuit, self.model.slots, solution is not None)
        context.tables.update(solution or {})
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
            if definition.block in ("rows", "columns"):
                return {self.key_of(binding.name, number): value[number] for number in value}
            return value
        if isinstance(definition, m.Domain):
            name = table_name(binding)
            if name not in context.tables:
                context.tables[name] = self.fresh_table(binding, context)
            return context.tables[name] if definition.places else context.tables[name][None]
        return self.program.value(definition)(context.slots)

    def key_of(self, name: str, place: Any) -> Any:
        """The data numbers a given's rows and columns; the rules know them as lists of cells."""
        block = next(given.block for given in self.model.givens if given.name == name)
        return getattr(self.board, block)[place - 1] if block in ("rows", "columns") else place

    def fresh_table(self, unknown: m.Binding, context: Context) -> Table:
        domain, slots = unknown.definition, context.slots
        assert isinstance(domain, m.Domain)
        self.prepare(sorted(unknown.uses, key=lambda binding: binding.position), context)
        places = self.program.value(domain.places)(slots) if domain.places else [None]
        if domain.values is None:
            return truth_table(context.circuit, places)
        values = self.program.value(domain.values)
        if domain.place is None:
            shared = tuple(dict.fromkeys(values(slots)))
            domains = [(place, shared) for place in places]
            self.limits.enforce("clauses", len(places) * len(shared), unknown.span)
        else:
            domains = []
            for slots[domain.place] in places:
                domains.append((slots[domain.place], tuple(dict.fromkeys(values(slots)))))
                context.spend(len(domains[-1][1]), unknown.span)
        if not all(options for _, options in domains):
            raise _NoValue
        return choice_table(context.circuit, domains)

    def evaluate(self, unit: m.Unit, context: Context) -> Any:
        with deep_enough(self.limits, unit.span):
            self.prepare(unit.needs, context)
            return self.program.value(unit.body)(context.slots)

    def demand(
        self, unit: m.Unit, context: Context, guard: tuple[int, ...] = (), traced: bool = False
    ) -> None:
        context.circuit.begin(unit.title, unit.span)
        try:
            with deep_enough(self.limits, unit.span):
                self.prepare(unit.needs, context)
                self.program.demand(unit, traced)(context.slots, guard)
        except PzlcError as error:
            locate(error, unit.span)
            raise

    def declare(self, context: Context) -> bool:
        """Make the unknowns. False, and a contradiction, if one has no value that it could take."""
        try:
            with deep_enough(self.limits, self.model.span):
                self.prepare(self.model.unknowns, context)
        except _NoValue:
            context.circuit.add(())
            return False
        return True

    def ground(self) -> Context:
        """Evaluate the rules over fresh unknowns. The context's circuit has what they demand."""
        context = self.context()
        if self.declare(context):
            for rule in self.rules:
                self.demand(rule, context)
        context.circuit.settle()
        return context

    def read(self, context: Context, true: set[int]) -> dict[str, Table]:
        return {
            unknown.name: read_table(context.tables[unknown.name], is_truth(unknown), true)
            for unknown in self.model.unknowns
        }

    def answer_literals(self, context: Context, solution: Tables) -> list[int]:
        """The literals that say the `find` unknowns have these values, at the places given."""
        return [
            literal
            for each in self.model.answers
            for literal in table_literals(
                context.tables[each.name], is_truth(each), solution[each.name]
            )
        ]

    def named_literals(self, context: Context) -> Iterator[tuple[str, int]]:
        for unknown in self.model.unknowns:
            table = context.tables.get(unknown.name, {})
            yield from named_literals(unknown.name, table, is_truth(unknown))

    def broken_rule(self, solved: Context, rules: Iterable[m.Unit]) -> m.Unit | None:
        for rule in rules:
            self.demand(rule, solved)
            if solved.circuit.contradicted:
                return rule
        return None

    def checked(self, solution: Tables) -> Context:
        """Run the rules on a solver's solution, with no clause involved, before anyone sees it."""
        solved = self.context(solution)
        if any(None in table.values() for table in solution.values()):
            raise bug("leaves an unknown without a value", self.model.unknowns[0])
        if rule := self.broken_rule(solved, self.rules):
            raise bug(f"breaks the rule `{rule.title}`", rule)
        return solved


def table_name(unknown: m.Binding) -> str:
    return f"next({unknown.name})" if unknown.timing == "next" else unknown.name


def bug(fault: str, culprit: m.Unit | m.Binding) -> InternalError:
    return InternalError(
        f"the solver's answer {fault}, so it is withheld",
        culprit.span,
        "this is a bug in pzlc, not in your puzzle; please report it",
    )


class _NoValue(Exception):
    """An unknown's range is empty."""
