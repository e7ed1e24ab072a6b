"""Finds the shortest plans, by growing the horizon inside one solver (Kautz and Selman)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pzlc.compiler.ground.checking import bug
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth, table_literals
from pzlc.compiler.ground.unrolling import Unrolling
from pzlc.compiler.logic.literals import Lit
from pzlc.dsl.diagnostics import InputError, LimitError
from pzlc.solvers.engine import Engine, States
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver, literal_namer


class Planner(Engine):
    def __init__(self, instance: Instance, options: Options) -> None:
        super().__init__(instance)
        self._most_steps = options.max_steps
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
            with self.stage("ground"):
                while len(plan.states) <= horizon:
                    plan.extend()
                    circuit.deadline.check()
                arrived = circuit.variable()
                plan.join((-arrived,))
            with self.stage("solve"):
                solver.refuse_hazards([arrived])
                true = solver.solve([arrived])
            # If their meeting is not to blame, no sequence of moves is this long.
            if true is not None or arrived not in solver.backend.core():
                solver.add([[arrived]])
                return true
            solver.add([[-arrived]])
        message = f"no plan has {self._most_steps} steps or fewer"
        raise LimitError(message, hint="raise the limit with --max-steps")

    def solutions(self) -> Iterator[States]:
        true, answers = self._first_plan(), self.instance.model.answers
        while true is not None:
            with self.stage("check"):
                states = self._plan.read(true)
                contexts, broken = self._plan.replay(states)
            if broken:
                raise bug(f"breaks the rule `{broken.title}`", broken)
            yield contexts
            same = [
                literal
                for step, unknown, table in self._plan.tables()
                if unknown in answers
                for literal in table_literals(table, is_truth(unknown), states[step][unknown.name])
            ]
            self._solver.add([[-literal for literal in same]])
            with self.stage("solve"):
                true = self._solver.solve()

    def count_up_to_symmetry(self) -> int:
        raise InputError("plans cannot be counted up to symmetry")

    def stats(self, detailed: bool) -> dict[str, Any]:
        return self._solver.stats((), detailed)

    def close(self) -> None:
        self._solver.close()
