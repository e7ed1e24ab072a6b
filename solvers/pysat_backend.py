"""PySAT's incremental solvers, made quick to stop.

A search runs in slices of so many conflicts, between which the clock is read.
"""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any

import pysolvers
from pysat import solvers

from pzlc.compiler.logic.circuit import Clause
from pzlc.dsl.limits import Deadline

_FIRST_SLICE = 2000
_SLICE_SECONDS = 0.15
COUNTERS = ("decisions", "propagations", "conflicts", "restarts")


class Incremental:
    def __init__(self, class_name: str, seed: int | None) -> None:
        self._solver: Any = getattr(solvers, class_name)()
        self._is_cadical = class_name == "Cadical195"
        self._slice = _FIRST_SLICE
        self._is_seeded = seed is not None
        self._abandoned = False
        if self._is_cadical:
            # Its lucky guesses are made again on every call, and never suit a puzzle.
            self._solver.configure({"lucky": 0, "phase": 0, "seed": (seed or 0) % 2**30})

    def add(self, clauses: Iterable[Clause]) -> None:
        if self._is_cadical:
            # Calling the extension directly halves the cost of loading a clause.
            deque(map(pysolvers.cadical195_add_cl, repeat(self._solver.cadical), clauses), 0)
        else:
            deque(map(self._solver.add_clause, clauses), 0)

    def solve(self, assumptions: Sequence[int], deadline: Deadline) -> list[int] | None:
        solver, assumed = self._solver, list(assumptions)
        while True:
            deadline.check()
            start = time.perf_counter()
            solver.conf_budget(self._slice)
            try:
                verdict = solver.solve_limited(assumed)
            except pysolvers.error:
                # PySAT leaves the solver by a jump on Ctrl-C; freeing it then could crash.
                self._abandoned = True
                solver.delete = lambda: None
                raise KeyboardInterrupt from None
            if verdict is not None:
                return (solver.get_model() or []) if verdict else None
            pace = _SLICE_SECONDS / max(time.perf_counter() - start, 1e-4)
            # A seeded search must not depend on the clock, unless it could not otherwise stop.
            if self._is_seeded and pace > 0.2:
                continue
            self._slice = max(int(self._slice * min(pace, 4)), 100)

    def core(self) -> list[int]:
        return self._solver.get_core() or []

    def prefer(self, literals: Sequence[int]) -> None:
        try:
            self._solver.set_phases(list(literals))
        except NotImplementedError:
            return

    def counters(self) -> dict[str, int]:
        stats = {} if self._abandoned else self._solver.accum_stats()
        return {name: stats[name] for name in COUNTERS if name in stats}

    def close(self) -> None:
        self._solver.delete()
