"""Which variable our own solvers decide next: the six heuristics of Arslani's thesis.

Three use the structure of `runs` rules, as the compiler reports it. Without any, line-aware is
random, and block-length and combined are sequential.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Sequence
from heapq import heapify, heappop, heappush

from pzlc.solvers.interface import SolverSetup

Truth = Sequence[bool | None]
_VSIDS_GROWTH = 1 / 0.95
_VSIDS_CEILING = 1e100


class Heuristic:
    """Keeps the variables in a heap, lowest rank first. Those with a value are skipped."""

    def __init__(self, truth: Truth, rank: Callable[[int], float]) -> None:
        self.truth = truth
        self.rank = rank
        self.heap: list[tuple[float, int]] = []
        self.queued: set[int] = set()

    def include(self, variables: Iterable[int]) -> None:
        for variable in variables:
            if variable not in self.queued:
                self.queued.add(variable)
                heappush(self.heap, (self.rank(variable), variable))

    def release(self, literals: Sequence[int], kept: int) -> None:
        """These literals lost their values, and the trail is `kept` long."""
        self.include(map(abs, literals))

    def bump(self, clause: Sequence[int]) -> None:
        """This clause was learned, or was the conflict."""

    def pick(self, trail: Sequence[int]) -> int | None:
        while self.heap:
            variable = heappop(self.heap)[1]
            self.queued.discard(variable)
            if self.truth[variable] is None:
                return variable
        return None


class Vsids(Heuristic):
    """Variables of recent conflicts first. Growing the reward stands for decaying all scores."""

    def __init__(self, truth: Truth) -> None:
        self.activity: dict[int, float] = {}
        self.reward = 1.0
        super().__init__(truth, lambda variable: -self.activity.get(variable, 0.0))

    def bump(self, clause: Sequence[int]) -> None:
        for variable in map(abs, clause):
            self.activity[variable] = self.activity.get(variable, 0.0) + self.reward
            # Its old entry stays in the heap, and does no harm.
            heappush(self.heap, (self.rank(variable), variable))
            self.queued.add(variable)
        self.reward *= _VSIDS_GROWTH
        is_overflowing = self.reward > _VSIDS_CEILING
        if is_overflowing:
            self.activity = {each: score / self.reward for each, score in self.activity.items()}
            self.reward = 1.0
        if is_overflowing or len(self.heap) > 4 * len(self.truth):
            self.heap = [(self.rank(variable), variable) for variable in self.queued]
            heapify(self.heap)


class LineAware(Heuristic):
    """An open variable of the line most lately assigned to; with none, the lowest rank."""

    def __init__(self, truth: Truth, rank: Callable[[int], float], setup: SolverSetup) -> None:
        super().__init__(truth, rank)
        self.line_of = {each: role.line for role in setup.roles for each in role.variables}
        self.members: dict[int, list[int]] = {}
        for variable, line in self.line_of.items():
            self.members.setdefault(line, []).append(variable)
        self.recent: dict[int, None] = {}
        self.noted = 0

    def release(self, literals: Sequence[int], kept: int) -> None:
        super().release(literals, kept)
        self.noted = min(self.noted, kept)

    def pick(self, trail: Sequence[int]) -> int | None:
        for literal in trail[self.noted :]:
            if (line := self.line_of.get(abs(literal))) is not None:
                self.recent.pop(line, None)
                self.recent[line] = None
        self.noted = len(trail)
        while self.recent:
            for variable in self.members[next(reversed(self.recent))]:
                if variable in self.queued and self.truth[variable] is None:
                    return variable
            self.recent.popitem()
        return super().pick(trail)


def make_heuristic(name: str, setup: SolverSetup, truth: Truth) -> Heuristic:
    generator = random.Random(setup.seed or 0)
    lengths = {variable: role.length for role in setup.roles for variable in role.variables}

    def at_random(variable: int) -> float:
        return generator.random()

    def in_order(variable: int) -> float:
        """The lines' own variables first, as the thesis has no others. Ties go by number."""
        return variable not in lengths

    makers: dict[str, Callable[[], Heuristic]] = {
        "random": lambda: Heuristic(truth, at_random),
        "vsids": lambda: Vsids(truth),
        "line-aware": lambda: LineAware(truth, at_random, setup),
        "block-length": lambda: Heuristic(truth, lambda variable: -lengths.get(variable, -1)),
        "sequential": lambda: Heuristic(truth, in_order),
        "combined": lambda: LineAware(truth, in_order, setup),
    }
    return makers[name]()
