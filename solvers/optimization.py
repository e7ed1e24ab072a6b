"""Finds the best solutions, on one incremental solver.

The bound comes from cores, as in OLL (Andres and others; Morgado and others): of some penalties
that cannot all be avoided one is paid, and a count of them stands for the rest. Heavy penalties
come first, and the counts wait until the others can be avoided (Berg and Järvisalo). Each such
pause gives a solution, which is improved greedily, so that a time limit finds a good one to show.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from pzlc.compiler.ground.checking import bug, checked
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.objective import cost_of, objective_value, penalties_of, sign_of
from pzlc.compiler.ground.tables import read_solution
from pzlc.compiler.logic.comparisons import HUGE, within
from pzlc.compiler.logic.literals import FALSE, Lit
from pzlc.compiler.logic.unknowns import count
from pzlc.dsl.model import Unit
from pzlc.solvers.engine import States
from pzlc.solvers.options import Options
from pzlc.solvers.search import Search

# A count of a core's penalties, the least that it must be to cost anything, and that cost.
_Excess = tuple[Sequence[Lit], int, int]


class Optimizer(Search):
    def __init__(
        self, instance: Instance, objective: Unit, grounded: Context, options: Options
    ) -> None:
        self._objective = objective
        self._penalties = penalties_of(grounded.circuit, cost_of(instance, objective, grounded))
        super().__init__(instance, grounded, options)
        self._bound = self._penalties.least
        self._cost = HUGE
        self._weights = Counter(self._penalties.weights)
        self._waiting: list[_Excess] = []
        self._successors: dict[Lit, list[_Excess]] = {}

    def solutions(self) -> Iterator[States]:
        with self.stage("solve"):
            self.solver.refuse_hazards()
            # A model gives a gate its real value only if both directions are defined.
            self.solver.define([*self._weights, *[-each for each in self._weights]])
            if not self._optimize():
                return
        for states in super().solutions():
            if self._cost_in(states[0]) != self._bound:
                raise bug("is not among the best", self._objective)
            yield states

    def _optimize(self) -> bool:
        """Leave the solver with just the best solutions. False if there is none at all."""
        true = self.solver.solve()
        if true is None:
            return False
        self._improve(true)
        threshold = max(self._weights.values(), default=1)
        while self._bound < self._cost:
            avoided = [-each for each, weight in self._weights.items() if weight >= threshold]
            true = self.solver.solve(avoided)
            if true is None:
                self._pay(self._core(avoided))
                continue
            self._improve(true)
            lighter = [weight for weight in self._weights.values() if weight < threshold]
            if self._waiting:
                self._count_waiting()
            elif lighter:
                threshold = (max(lighter) + 1) // 2
            elif self._bound != self._cost:
                raise bug("has another objective than the solver took it for", self._objective)
        self._count_waiting()
        self.solver.add([[-each] for each in self._weights])
        return True

    def _core(self, avoided: Sequence[Lit]) -> list[Lit]:
        """Penalties that cannot all be avoided. Asking again in reverse often gives fewer."""
        while True:
            blamed = set(self.solver.backend.core())
            core = [each for each in avoided[::-1] if each in blamed]
            if not 1 < len(core) < len(avoided):
                return [-each for each in core]
            avoided = core
            self.solver.solve(avoided)

    def _pay(self, core: Sequence[Lit]) -> None:
        weight = min(self._weights[each] for each in core)
        self._bound += weight
        self._weights -= Counter(dict.fromkeys(core, weight))
        for each in core:
            self._waiting += self._successors.pop(each, ())
        self._waiting.append((core, 2, weight))
        self.solver.add([core])
        self._report()

    def _count_waiting(self) -> None:
        for core, least, weight in self._waiting:
            reached = within(self.context.circuit, count(core), least, HUGE)
            if reached != FALSE:
                self._weights[reached] += weight
                self._successors.setdefault(reached, []).append((core, least + 1, weight))
        self._waiting = []

    def _improve(self, true: set[Lit]) -> None:
        """Avoid one more penalty, beside those already avoided, while that can be done."""
        weights = self._penalties.weights
        while True:
            self._note(true)
            paid = [each for each in weights if each in true]
            if not paid or self._cost == self._bound:
                return
            avoided = [-each for each in weights if each not in true]
            self.solver.backend.prefer([-each for each in paid])
            better = self.solver.solve([*avoided, -self.context.circuit.all_of(paid)])
            if better is None:
                return
            true = better

    def _note(self, true: set[Lit]) -> None:
        least, weights = self._penalties
        if least + sum([weights[each] for each in weights if each in true]) < self._cost:
            solved = checked(self.instance, read_solution(self.instance.model, self.context, true))
            self.best, self._cost = [solved], self._cost_in(solved)
            self._report()

    def _cost_in(self, solved: Context) -> int:
        return sign_of(self._objective) * (objective_value(self.instance, solved) or 0)

    def _report(self) -> None:
        sign = sign_of(self._objective)
        self.on_progress(sign * self._cost, sign * self._bound)
