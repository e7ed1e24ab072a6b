"""A puzzle whose rule instances can each be switched off, to find which ones a conclusion needs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pzlc.authoring.naming import untitled_name, whereabouts
from pzlc.compiler.board.marks import places_in
from pzlc.compiler.board.places import Cell, Corner, Group, describe
from pzlc.compiler.ground.grounding import declare
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.objective import cost_of, objective_value, sign_of
from pzlc.compiler.ground.tables import Tables, fact, is_truth
from pzlc.compiler.logic.comparisons import require_within
from pzlc.compiler.logic.literals import TRUE, Guard, Lit
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError, Span
from pzlc.dsl.schema import Given, Named
from pzlc.solvers.engine import facts_of
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver
from pzlc.solvers.selection import open_engine

_BEST = "the objective's best value"


@dataclass(frozen=True, slots=True)
class RuleInstance:
    """One line of a rule at one place: `at` has its loops' values, and `clues` those there.

    `name` and `where` say the same for a solver, as in "row 4" or "the 2 at r1c3", and `focus` has
    the places of the innermost loop.
    """

    rule: str
    file: str
    line: int
    source: str
    at: tuple[str, ...]
    clues: tuple[str, ...]
    places: tuple[Any, ...] = field(repr=False)
    name: str = field(default="", repr=False, compare=False)
    where: str = field(default="", repr=False, compare=False)
    focus: tuple[Any, ...] = field(default=(), repr=False, compare=False)

    def __str__(self) -> str:
        details = "; ".join(", ".join(part) for part in (self.at, self.clues) if part)
        return f"{self.rule} ({details})" if details else self.rule

    def to_json(self) -> dict[str, Any]:
        where = {"file": self.file, "line": self.line, "source": self.source}
        found = {"at": list(self.at), "clues": list(self.clues)}
        return {"rule": self.rule, **where, **found, "places": list(map(str, self.places))}


@dataclass(frozen=True, slots=True)
class Finding:
    """The value of one unknown at one place."""

    unknown: str
    place: Any
    value: Any

    def __str__(self) -> str:
        if isinstance(self.value, bool):
            return ("" if self.value else "not ") + fact(self.unknown, self.place)
        return fact(self.unknown, self.place, self.value)


class Premises:
    """`instances` has the selector of each rule instance; `findings` the literal of each value.

    Only demands get selectors. What defines a gate or a helper value always holds, and so is never
    blamed.
    """

    def __init__(self, instance: Instance, options: Options) -> None:
        if instance.model.has_steps:
            raise InputError("this works on grid models, and this model has steps")
        self.instance, self.options = instance, options
        self.context = context = instance.context()
        self.instances: dict[int, RuleInstance] = {}
        self._selectors: dict[tuple[object, ...], Lit] = {}
        self.is_possible = declare(instance, context)
        for rule in instance.rules if self.is_possible else ():
            context.watch = lambda guard, rule=rule: self._guarded(rule, guard)  # type: ignore[misc]
            context.statement = rule.span
            instance.demand(rule, context, traced=True)
        if instance.model.objective and self.is_possible:
            self._demand_the_best(instance.model.objective)
        # The unknowns that are sets of placements.
        self.pieces = {
            each.name
            for each in instance.model.unknowns
            if each.type.is_set and each.type.parts[0].kind == "list"
        }
        self.findings: dict[int, Finding] = {}
        for (name, place, value), literal in facts_of(instance, context.tables):
            if literal != TRUE:
                self.findings[literal] = Finding(name, place, value)
                if value is True:
                    self.findings[-literal] = Finding(name, place, False)

    @cached_property
    def solver(self) -> CircuitSolver:
        return CircuitSolver(self.context.circuit, self.options)

    def _demand_the_best(self, objective: m.Unit) -> None:
        """Only the best solutions count, so that is one more rule, with its value filled in."""
        instance, circuit, span = self.instance, self.context.circuit, objective.span
        if _BEST not in instance.memo:
            with closing(open_engine(instance, self.options)) as engine:
                states = next(engine.solutions(), None)
            instance.memo[_BEST] = states and objective_value(instance, states[0])
        best = instance.memo[_BEST]
        if best is not None:
            selector, sign = circuit.variable(), sign_of(objective)
            title = f"the number to {objective.keyword} reaches its best, {best}"
            self.instances[selector] = RuleInstance(
                title, span.source.name, span.line, span.source_line().strip(), (), (), (), title
            )
            cost = cost_of(instance, objective, self.context)
            least = cost if isinstance(cost, int) else cost.bounds()[0]
            require_within(circuit, cost, least, sign * best, (-selector,))

    def _guarded(self, rule: m.Unit, guard: Guard) -> Guard:
        context = self.context
        trail = [(name, value) for name, value in context.trail if name]
        at = tuple(filter(None, (_described(name, value) for name, value in trail)))
        span = context.statement or rule.span
        key = (id(rule), span.line, span.column, at)
        if key not in self._selectors:
            selector = self._selectors[key] = context.circuit.variable()
            self.instances[selector] = self._instance(rule, span, at, [v for _, v in trail])
        return (*guard, -self._selectors[key])

    def _instance(
        self, rule: m.Unit, span: Span, at: tuple[str, ...], values: list[Any]
    ) -> RuleInstance:
        keys = [value for value in values if isinstance(value, tuple) and _is_known(value)]
        rooms = [key for key in keys if isinstance(key, Group) and key.name.startswith("room")]
        keys += [cell for room in rooms for cell in room]
        clues = [
            (binding.name, table, key)
            for binding in rule.needs
            if isinstance(given := binding.definition, Given)
            and given.block
            and given.kind != Named("label")
            for table in [self.context.slots[binding.position]]
            for key in dict.fromkeys(keys)
            # A corner equals the cell with the same numbers.
            if key in table and (type(key) is Corner) == (given.block == "corners")
        ]
        places = tuple(dict.fromkeys(places_in(values)))
        facts = tuple(fact(name, key, table[key]) for name, table, key in clues)
        # A loop over several givens says which of them is meant.
        meant = [clue for clue in clues if any(clue[1] is value for value in values)] or clues
        where, focus = whereabouts(values, [(name, key, table[key]) for name, table, key in meant])
        source = span.source_line().strip()
        is_untitled = rule.title == rule.span.source_line().strip()
        name = untitled_name(rule.title) if is_untitled else rule.title
        return RuleInstance(
            rule.title, span.source.name, span.line, source, at, facts, places, name, where, focus
        )

    def holding(self, solution: Tables) -> list[int]:
        """The literals of the findings that are true of a solution."""
        truths = {each.name for each in self.instance.model.answers if is_truth(each)}

        def holds(finding: Finding) -> bool:
            value = solution[finding.unknown][finding.place]
            return bool((value == TRUE if finding.unknown in truths else value) == finding.value)

        return [literal for literal, finding in self.findings.items() if holds(finding)]

    def core(self, assumptions: Sequence[int], rounds: int | None = None) -> list[int] | None:
        """Assumptions that cannot hold together, in their order.

        None if all can, or if that is still open after so many `rounds` of lazy cuts.
        """
        before = self.solver.rounds
        if self.solver.solve(assumptions, rounds) is not None:
            return None
        if self.solver.rounds - before == rounds:
            return None
        blamed = set(self.solver.backend.core())
        return [literal for literal in assumptions if literal in blamed]

    def minimal(
        self, kept: Sequence[int], suspects: Sequence[int], rounds: int | None = None
    ) -> list[int]:
        """Suspects that conflict with `kept`, and stop doing so once any one is dropped.

        With `rounds`, one stays if it takes more than that to tell.
        """
        needed: list[int] = []
        untested = list(suspects)
        while untested:
            suspect = untested.pop()
            core = self.core([*kept, *needed, *untested], rounds)
            if core is None:
                needed.append(suspect)
            else:
                blamed = set(core)
                untested = [literal for literal in untested if literal in blamed]
        return needed[::-1]

    def implied(self, literals: Sequence[int]) -> list[int]:
        """The findings that follow from these literals alone, with no rule."""
        true = self.solver.solve(literals)
        return (
            [] if true is None else self.forced(literals, filter(true.__contains__, self.findings))
        )

    def forced(self, assumptions: Sequence[int], candidates: Iterable[int]) -> list[int]:
        """The candidates that hold in every model of the assumptions, which must have one."""
        untested = list(candidates)
        # A model shows a gate's real value only once both its directions are defined.
        self.solver.define([*untested, *[-literal for literal in untested]])
        found = []
        while untested:
            self.solver.backend.prefer([-literal for literal in untested])
            true = self.solver.solve([*assumptions, -untested[-1]])
            if true is None:
                found.append(untested.pop())
            else:
                untested = [literal for literal in untested if literal in true]
        return found[::-1]

    def close(self) -> None:
        if "solver" in vars(self):
            self.solver.close()


def cells_of(place: Any) -> list[Cell]:
    """The cells that a place lies on or between."""
    cells = []
    for each in places_in(place):
        for point in [each] if isinstance(each[0], int) else each:
            cells.append(Cell(*point))
    return cells


def apart(first: Sequence[Cell], second: Sequence[Cell]) -> float:
    """What has no place is about the whole board, and counts as near, but not nearest."""
    return min((abs(a[0] - b[0]) + abs(a[1] - b[1]) for a in first for b in second), default=0.5)


def _is_known(value: Any) -> bool:
    if isinstance(value, tuple | list):
        return all(map(_is_known, value))
    return isinstance(value, int | str)


def _described(name: str, value: Any) -> str | None:
    if isinstance(value, Group):
        return value.name
    if isinstance(value, dict) and type(value) is not dict:
        return f"{name} = {value}"
    if not _is_known(value):
        return None
    if type(value) in (tuple, list) and len(value) > 4:
        return f"{name} = {describe(value[0])} to {describe(value[-1])}"
    return f"{name} = {describe(value)}"
