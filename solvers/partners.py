"""Glucose, with CaDiCaL to take turns once a search drags on.

Glucose loads sooner, and finds most puzzles' first solutions sooner. But now and then it loses its
way for minutes where CaDiCaL needs a moment, and a small share of the time is enough to catch that.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence

from pzlc.dsl.limits import Deadline
from pzlc.solvers.pysat_backend import COUNTERS, Incremental

# The seconds that Glucose has to itself, and then how many the leader gets for each of the other's.
_HEAD_START = 0.5
_FAVOUR = 3


class Partners:
    """The solver that gave the latest verdict leads."""

    def __init__(self) -> None:
        self._solvers = [Incremental("Glucose42", None)]
        self._kept: list[Sequence[Sequence[int]]] = []
        self._owed = -_HEAD_START / _FAVOUR

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        batch = [*clauses]
        if len(self._solvers) == 1:
            self._kept.append(batch)
        for solver in self._solvers:
            solver.add(batch)

    def solve(self, assumptions: Sequence[int], deadline: Deadline) -> list[int] | None:
        assumed = [*assumptions]
        while True:
            deadline.check()
            start, is_second = time.perf_counter(), self._owed > 0
            solver = self._second(deadline) if is_second else self._solvers[0]
            verdict = solver.attempt(assumed)
            if verdict is not None:
                if is_second:
                    self._solvers.reverse()
                    self._owed = 0
                return solver.model() if verdict else None
            seconds = time.perf_counter() - start
            self._owed += -seconds if is_second else seconds / _FAVOUR

    def _second(self, deadline: Deadline) -> Incremental:
        if len(self._solvers) == 1:
            self._solvers.append(Incremental("Cadical195", None))
            self._kept.reverse()
        while self._kept:
            deadline.check()
            self._solvers[1].add(self._kept.pop())
        return self._solvers[1]

    def core(self) -> list[int]:
        return self._solvers[0].core()

    def prefer(self, literals: Sequence[int]) -> None:
        self._solvers[0].prefer(literals)

    def counters(self) -> dict[str, int]:
        counted = [solver.counters() for solver in self._solvers]
        return {name: sum(each.get(name, 0) for each in counted) for name in COUNTERS}

    def close(self) -> None:
        self._kept.clear()
        for solver in self._solvers:
            solver.close()
