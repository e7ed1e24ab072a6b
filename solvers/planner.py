"""Finds the shortest plans, by growing the horizon inside one solver (Kautz and Selman)."""

from __future__ import annotations

import time
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from pzlc.compiler.ground.checking import bug
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth, table_literals
from pzlc.compiler.ground.unrolling import State, Unrolling
from pzlc.compiler.logic.literals import Lit
from pzlc.dsl.diagnostics import InputError, LimitError
from pzlc.dsl.model import Binding
from pzlc.solvers.engine import Engine, States
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver, literal_namer
from pzlc.solvers.scout import Scout
from pzlc.solvers.turns import Turn, TurnOver

# The seconds that the solver has to itself, which are enough for most short plans.
_HEAD_START = 0.3
# How many times the solver's time the scout gets while it leads.
_FAVOUR = 8


class Planner(Engine):
    def __init__(self, instance: Instance, options: Options) -> None:
        super().__init__(instance)
        self._options = options
        self._most_steps = options.max_steps
        self._scout: Scout | None = None
        # Whoever names a solver or an encoding wants to see it run, and a seed forbids the clock.
        self._is_scouting = (
            options.solver == "auto" and not options.methods and options.seed is None
        )
        self._owed = -_HEAD_START
        with self.stage("ground"):
            self._plan = Unrolling(instance)
        with self.stage("encode"):
            name = literal_namer(self._plan.named_literals, self._plan.context.circuit)
            self._solver = CircuitSolver(self._plan.context.circuit, options, name)

    def _setting(self, name: str, least: int) -> int:
        unit = self.instance.model.settings.get(f"steps.{name}")
        value = self.instance.evaluate(unit, self.instance.context()) if unit else least
        return max(int(value), least)

    def _first_plan(self) -> set[Lit] | None:
        """Leaves the horizon fixed where a plan was found."""
        plan, solver = self._plan, self._solver
        circuit = plan.context.circuit
        if solver.solve() is None:
            return None
        least, stride = self._setting("at-least", 0), self._setting("stride", 1)
        for horizon in range(least, self._most_steps + 1, stride):
            if self._is_too_short(horizon):
                continue
            with self.stage("ground"), self._on_account():
                while len(plan.states) <= horizon:
                    plan.extend()
                    circuit.deadline.check()
                arrived = circuit.variable()
                plan.join((-arrived,))
            with self.stage("solve"), suppress(TurnOver):
                solver.refuse_hazards([arrived])
                true = self._solve(horizon, arrived)
                # If their meeting is not to blame, no sequence of moves is this long.
                if true is not None or arrived not in solver.backend.core():
                    solver.add([[arrived]])
                    return true
            solver.add([[-arrived]])
        if self._scout and self._scout.is_exhausted:
            return None
        message = f"no plan has {self._most_steps} steps or fewer"
        raise LimitError(message, hint="raise the limit with --max-steps")

    def _is_too_short(self, horizon: int) -> bool:
        return bool(self._scout and (horizon < self._scout.depth or self._scout.is_exhausted))

    def _solve(self, horizon: int, arrived: Lit) -> set[Lit] | None:
        """Takes turns with the scout. Raises `TurnOver` if that rules this horizon out."""
        solver = self._solver
        while self._is_scouting:
            self._scout_ahead(horizon)
            if self._is_too_short(horizon):
                raise TurnOver
            if not self._is_scouting:
                break
            with self._on_account(), suppress(TurnOver):
                return solver.solve([arrived], turn=Turn(solver.circuit.deadline, 1))
        route = self._scout.route if self._scout else None
        if route and len(route) == horizon + 1:
            return solver.solve([arrived, *self._literals_of(route)]) or solver.solve([arrived])
        return solver.solve([arrived])

    @contextmanager
    def _on_account(self) -> Iterator[None]:
        """The scout is owed as much time as is spent here."""
        start = time.process_time()
        try:
            yield
        finally:
            self._owed += time.process_time() - start

    def _scout_ahead(self, horizon: int) -> None:
        """Give the scout the time that it is owed, and more while it has got further."""
        while self._is_scouting and self._owed > 0:
            start = time.process_time()
            self._scout = self._scout or Scout(self.instance, self._options)
            self._is_scouting = self._scout.advance()
            is_ahead = self._scout.depth >= horizon
            self._owed -= (time.process_time() - start) / (_FAVOUR if is_ahead else 1)

    def _literals_of(
        self, states: Sequence[State], unknowns: Container[Binding] | None = None
    ) -> list[Lit]:
        return [
            literal
            for step, unknown, table in self._plan.tables()
            if unknown.name in states[step] and (unknowns is None or unknown in unknowns)
            for literal in table_literals(table, is_truth(unknown), states[step][unknown.name])
        ]

    def solutions(self) -> Iterator[States]:
        true, answers = self._first_plan(), self.instance.model.answers
        while true is not None:
            with self.stage("check"):
                states = self._plan.read(true)
                contexts, broken = self._plan.replay(states)
            if broken:
                raise bug(f"breaks the rule `{broken.title}`", broken)
            yield contexts
            self._solver.add([[-literal for literal in self._literals_of(states, answers)]])
            with self.stage("solve"):
                true = self._solver.solve()

    def count_up_to_symmetry(self) -> int:
        raise InputError("plans cannot be counted up to symmetry")

    def stats(self, detailed: bool) -> dict[str, Any]:
        return self._solver.stats((), detailed)

    def close(self) -> None:
        self._solver.close()
        if self._scout:
            self._scout.close()
