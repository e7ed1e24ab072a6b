"""A model's `prefer` blocks: each is assumed until it has no more solutions to give."""

from __future__ import annotations

from contextlib import suppress

from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.logic.literals import Lit
from pzlc.solvers.refinement import CircuitSolver
from pzlc.solvers.turns import Turn, TurnOver

_FIRST_TURN = 8
# A guess's turn is so many times as long as that of the search without one.
_FAVOUR = 2


class Guesses:
    """Make it before the circuit is encoded."""

    def __init__(self, instance: Instance, grounded: Context) -> None:
        circuit = grounded.circuit
        self._open: list[Lit] = []
        blocks = [unit for unit in instance.model.settings.values() if unit.keyword == "prefer"]
        for unit in () if circuit.contradicted else blocks:
            selector = circuit.variable()
            instance.demand(unit, grounded, (-selector,))
            if circuit.clauses or circuit.constraints:
                self._open.append(selector)
            else:
                circuit.fix(-selector)

    def solve(self, solver: CircuitSolver) -> set[Lit] | None:
        """A wrong guess may be slow to refute, so the plain search gets its turns too."""
        deadline, looks = solver.circuit.deadline, _FIRST_TURN
        while True:
            for selector in self._open[:]:
                with suppress(TurnOver):
                    if true := solver.solve([selector], turn=Turn(deadline, looks)):
                        return true
                    self._open.remove(selector)
                    solver.add([[-selector]])
            if not self._open:
                return solver.solve()
            with suppress(TurnOver):
                unbound = [-selector for selector in self._open]
                return solver.solve(unbound, turn=Turn(deadline, looks // _FAVOUR))
            looks *= 2
