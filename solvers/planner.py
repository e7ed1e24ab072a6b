"""Finds the shortest plans, by growing the horizon inside one solver (Kautz and Selman)."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from pzlc.compiler.ground.checking import bug
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth, table_literals
from pzlc.compiler.ground.unrolling import State, Unrolling
from pzlc.compiler.logic.literals import Lit
from pzlc.dsl.diagnostics import InputError, LimitError
from pzlc.solvers.engine import Engine, States
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver, literal_namer
from pzlc.solvers.scout import Scout
from pzlc.solvers.turns import Turn, TurnOver

# The seconds that the solver has to itself, which are enough for most short plans.
_HEAD_START = 0.3
# How many times the solver's time the scout gets while it leads, or its layers grow slowly.
_FAVOUR = 5


class Planner(Engine):
    def __init__(self, instance: Instance, options: Options) -> None:
        super().__init__(instance)
        self._options = options
        self._most_steps = options.max_steps
        self._arrivals: dict[int, Lit] = {}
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

    def _arrival(self, horizon: int) -> Lit:
        """The literal that says a plan has so many steps. Horizons come in rising order."""
        if horizon not in self._arrivals:
            plan, circuit = self._plan, self._plan.context.circuit
            with self.stage("ground"):
                while len(plan.states) <= horizon:
                    plan.extend()
                    circuit.deadline.check()
                self._arrivals[horizon] = circuit.variable()
                plan.join((-self._arrivals[horizon],))
        return self._arrivals[horizon]

    def _first_plan(self) -> list[State] | None:
        solver = self._solver
        if solver.solve() is None:
            return None
        least, stride = self._setting("at-least", 0), self._setting("stride", 1)
        for horizon in range(least, self._most_steps + 1, stride):
            while not self._is_scouted(horizon):
                with self._on_account(), suppress(TurnOver):
                    arrived = self._arrival(horizon)
                    turn = Turn(self.instance.deadline, 1) if self._is_scouting else None
                    with self.stage("solve"):
                        solver.refuse_hazards([arrived])
                        true = solver.solve([arrived], turn=turn)
                    if true is not None:
                        return self._plan.read(true)
                    # If their meeting is not to blame, no sequence of moves is this long.
                    if arrived not in solver.backend.core():
                        return None
                    break
            if self._scout and self._scout.is_exhausted:
                return None
            if self._scout and self._scout.route and self._scout.depth == horizon:
                return self._scout.route
            if horizon in self._arrivals:
                solver.add([[-self._arrivals[horizon]]])
        message = f"no plan has {self._most_steps} steps or fewer"
        raise LimitError(message, hint="raise the limit with --max-steps")

    @contextmanager
    def _on_account(self) -> Iterator[None]:
        """The scout is owed as much time as is spent here."""
        start = time.process_time()
        try:
            yield
        finally:
            self._owed += time.process_time() - start

    def _is_scouted(self, horizon: int) -> bool:
        """Give the scout its turn, and say whether it has settled this horizon."""
        while self._is_scouting and self._owed > 0:
            start = time.process_time()
            with self.stage("solve"):
                self._scout = self._scout or Scout(self.instance, self._options)
                self._is_scouting = self._scout.advance()
            is_ahead = self._scout.depth >= horizon or self._scout.is_promising
            self._owed -= (time.process_time() - start) / (_FAVOUR if is_ahead else 1)
        if not (scout := self._scout):
            return False
        return scout.is_exhausted or horizon < scout.depth + bool(scout.route)

    def solutions(self) -> Iterator[States]:
        states, answers = self._first_plan(), self.instance.model.answers
        while states is not None:
            with self.stage("check"):
                contexts, broken = self._plan.replay(states)
            if broken:
                raise bug(f"breaks the rule `{broken.title}`", broken)
            yield contexts
            arrived = self._arrival(len(states) - 1)
            same = [
                literal
                for step, unknown, table in self._plan.tables()
                if unknown in answers
                for literal in table_literals(table, is_truth(unknown), states[step][unknown.name])
            ]
            self._solver.add([[arrived], [-literal for literal in same]])
            with self.stage("solve"):
                true = self._solver.solve()
            states = self._plan.read(true) if true else None

    def count_up_to_symmetry(self) -> int:
        raise InputError("plans cannot be counted up to symmetry")

    def stats(self, detailed: bool) -> dict[str, Any]:
        return self._solver.stats((), detailed)

    def close(self) -> None:
        self._solver.close()
        if self._scout:
            self._scout.close()
