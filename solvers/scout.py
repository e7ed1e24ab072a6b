"""Breadth-first search over a model's states, whose moves a SAT solver finds one at a time.

A solver's time grows steeply with a plan's length, and this search's only with the number of
states. So it wins on long plans in tight spaces, and loses where the states are many.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from itertools import compress
from operator import neg

from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.unrolling import Excerpt, State
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver

# A state: for each of an excerpt's literals, whether it is true.
_Facts = bytes
_MOST_STATES = 200_000
# Layers that grow by less than this in four steps will probably not get out of hand.
_SLOW_GROWTH = 2


class Scout:
    """No plan has fewer than `depth` steps.

    `route` gets the states of a shortest plan. `is_exhausted` means that there is no plan.
    """

    def __init__(self, instance: Instance, options: Options) -> None:
        self.depth = 0
        self.route: list[State] | None = None
        self.is_exhausted = False
        self.is_promising = False
        self._options = options
        self._start = Excerpt(instance, "start")
        self._step = Excerpt(instance, "step")
        self._goal = Excerpt(instance, "goal")
        self._solvers = {
            part: CircuitSolver(part.context.circuit, options)
            for part in (self._start, self._step, self._goal)
        }
        self._parents: dict[_Facts, _Facts | None] = {}
        self._search = self._explore()

    def advance(self) -> bool:
        """Find one more state. False once there is nothing more that it will do."""
        return next(self._search, False)

    def _explore(self) -> Iterator[bool]:
        # Whether an operation without a value is an error depends on whole plans.
        if any(part.context.circuit.hazards for part in self._solvers):
            return
        layer: list[_Facts | None] = [None]
        widths: list[int] = []
        while layer:
            parents, layer = layer, []
            for parent in parents:
                for state in self._unseen_after(parent):
                    self._parents[state] = parent
                    facts = [*compress(self._goal.before, state)]
                    if true := self._solvers[self._goal].solve(facts):
                        self.route = self._route_to(state, self._goal.read(true)[0])
                        return
                    if len(self._parents) > _MOST_STATES:
                        return
                    layer.append(state)
                    yield True
            self.depth += 1
            widths.append(len(layer))
            self.is_promising = len(widths) > 4 and widths[-1] < _SLOW_GROWTH * widths[-5]
        self.is_exhausted = True

    def _unseen_after(self, parent: _Facts | None) -> Iterator[_Facts]:
        """The states that a step leads to, or after None the first ones.

        Each is forbidden for good once found, so the solver never spends a call on it again.
        """
        part = self._start if parent is None else self._step
        solver, assumed = self._solvers[part], [*compress(part.before, parent or b"")]
        while true := solver.solve(assumed):
            state = bytes(map(true.__contains__, part.after))
            solver.add([[*map(neg, compress(part.after, state))]])
            if state not in self._parents:
                yield state

    def _route_to(self, last: _Facts, arrival: State) -> list[State]:
        """The moves were not kept, so they are found again, by a solver that forbids no state."""
        step, route = Excerpt(self._step.instance, "step"), [arrival]
        with closing(CircuitSolver(step.context.circuit, self._options)) as solver:
            while (parent := self._parents[last]) is not None:
                true = solver.solve([*compress(step.before, parent), *compress(step.after, last)])
                assert true
                route.append(step.read(true)[0])
                last = parent
        return route[::-1]

    def close(self) -> None:
        for solver in self._solvers.values():
            solver.close()
