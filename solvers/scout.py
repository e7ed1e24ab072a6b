"""Breadth-first search over a model's states, whose moves a SAT solver finds one at a time.

A solver's time grows steeply with a plan's length, and this search's only with the number of
states. So it wins on long plans in tight spaces, and loses where the states are many. It goes from
both ends (Pohl), unless too many states are goals.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress, islice, pairwise
from operator import neg
from typing import Literal

from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.unrolling import Excerpt, State
from pzlc.compiler.logic.literals import Lit
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver

# A state: for each of an excerpt's literals, whether it is true.
_Facts = bytes
_MOST_STATES = 200_000
_MOST_GOALS = 1000
# Layers that grow by less than this in four steps will probably not get out of hand.
_SLOW_GROWTH = 2


class _Part(Excerpt):
    """An excerpt inside a solver."""

    def __init__(
        self, instance: Instance, part: Literal["start", "step", "back", "goal"], options: Options
    ) -> None:
        super().__init__(instance, part)
        self.solver = CircuitSolver(self.context.circuit, options)
        self._from, self._to = (self.before, self.after)[:: -1 if part == "back" else 1]

    def unseen(self, origin: _Facts = b"") -> Iterator[_Facts]:
        """The states that it leads to. Each is forbidden for good, so no call is spent twice."""
        assumed = [*compress(self._from, origin)]
        while true := self.solver.solve(assumed):
            state = bytes(map(true.__contains__, self._to))
            self.solver.add([[*map(neg, compress(self._to, state))]])
            yield state

    def model(self, before: _Facts, after: _Facts = b"") -> set[Lit] | None:
        return self.solver.solve([*compress(self.before, before), *compress(self.after, after)])


class _Front:
    """The states seen from one end, each with the one that it was reached by; and the furthest."""

    def __init__(self, step: _Part) -> None:
        self.step = step
        self.parents: dict[_Facts, _Facts | None] = {}
        self.layer: list[_Facts] = []

    def begin(self, states: Iterator[_Facts]) -> Iterator[_Facts]:
        return self._entered(states, None)

    def widen(self) -> Iterator[_Facts]:
        parents, self.layer = self.layer, []
        for parent in parents:
            yield from self._entered(self.step.unseen(parent), parent)

    def _entered(self, states: Iterator[_Facts], parent: _Facts | None) -> Iterator[_Facts]:
        for state in states:
            if state not in self.parents:
                self.parents[state] = parent
                self.layer.append(state)
                yield state

    def way_from(self, state: _Facts) -> list[_Facts]:
        way = [state]
        while (parent := self.parents.get(way[-1])) is not None:
            way.append(parent)
        return way


class Scout:
    """No plan has fewer than `depth` steps.

    `route` gets the states of a shortest plan. `is_exhausted` means that there is no plan.
    """

    def __init__(self, instance: Instance, options: Options) -> None:
        self.depth = 0
        self.route: list[State] | None = None
        self.is_exhausted = False
        self.is_promising = False
        self._instance, self._options = instance, options
        self._parts: list[_Part] = []
        self._search = self._explore()

    def advance(self) -> bool:
        """Find one more state. False once there is nothing more that it will do."""
        return next(self._search, False)

    def _open(self, part: Literal["start", "step", "back", "goal"]) -> _Part:
        self._parts.append(_Part(self._instance, part, self._options))
        return self._parts[-1]

    def _explore(self) -> Iterator[bool]:
        start, goal = self._open("start"), self._open("goal")
        ahead, behind = _Front(self._open("step")), _Front(self._open("back"))
        # Whether an operation without a value is an error depends on whole plans.
        if any(part.context.circuit.hazards for part in self._parts):
            return
        for _ in islice(behind.begin(goal.unseen()), _MOST_GOALS):
            yield True
        fronts = [ahead, behind] if len(behind.layer) < _MOST_GOALS else [ahead]
        front, states, widths = ahead, ahead.begin(start.unseen()), []
        while True:
            others = (behind if front is ahead else ahead).parents
            for state in states:
                if state in others or (behind not in fronts and goal.model(state)):
                    way = ahead.way_from(state)[::-1] + behind.way_from(state)[1:]
                    self.route = self._route_along(way)
                    return
                if len(ahead.parents) + len(behind.parents) > _MOST_STATES:
                    return
                yield True
            self.depth += 1
            front = min(fronts, key=lambda each: len(each.layer))
            if not front.layer:
                self.is_exhausted = True
                return
            widths.append(len(front.layer))
            self.is_promising = len(widths) > 4 and widths[-1] < _SLOW_GROWTH * widths[-5]
            states = front.widen()

    def _route_along(self, way: Sequence[_Facts]) -> list[State]:
        """Moves, and facts that no move reads, were not kept. Fresh solvers find them again."""
        start, step = self._open("start"), self._open("step")
        true = start.model(way[0])
        assert true
        route = start.read(true)
        for before, after in pairwise(way):
            true = step.model(before, after)
            assert true
            left, arrived = step.read(true)
            route[-1:] = [left | route[-1], arrived]
        return route

    def close(self) -> None:
        for part in self._parts:
            part.solver.close()
