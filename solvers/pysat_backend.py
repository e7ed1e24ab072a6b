"""PySAT's incremental solvers, made quick to stop.

A search runs in slices of so many conflicts. Between them the clock is read, and Python runs the
handler of any signal that has come.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from typing import Any

from pzlc.dsl.limits import Deadline
from pzlc.solvers import native

_FIRST_SLICE = 2000
_SLICE_SECONDS = 0.15
COUNTERS = ("decisions", "propagations", "conflicts", "restarts")


class Incremental:
    def __init__(self, class_name: str, seed: int | None, with_proof: bool = False) -> None:
        self._solver: Any
        if not with_proof and (direct := native.working(class_name)):
            self._solver, self._search = direct(), direct.solve_limited
        else:
            from pysat import solvers

            from pzlc.dsl.signals import off_main_thread

            kind = getattr(solvers, class_name)
            self._solver = kind(with_proof=True) if with_proof else kind()
            self._search = off_main_thread(kind.solve_limited)
        self._slice = _FIRST_SLICE
        self._is_seeded = seed is not None
        if class_name == "Cadical195":
            # Its lucky guesses are made again on every call, and never suit a puzzle.
            self._solver.configure({"lucky": 0, "phase": 0, "seed": (seed or 0) % 2**30})
        elif class_name == "Maplesat":
            # It crashes on a formula that has no variable.
            self._solver.add_clause((1, -1))

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        self._solver.append_formula(clauses)

    def solve(self, assumptions: Sequence[int], deadline: Deadline) -> list[int] | None:
        assumed, verdict = list(assumptions), None
        while verdict is None:
            deadline.check()
            verdict = self.attempt(assumed)
        return self.model() if verdict else None

    def attempt(self, assumed: list[int]) -> bool | None:
        """Search for one slice: whether there is a model, if that is enough to tell."""
        start = time.perf_counter()
        self._solver.conf_budget(self._slice)
        verdict: bool | None = self._search(self._solver, assumed)
        if verdict is None:
            pace = _SLICE_SECONDS / max(time.perf_counter() - start, 1e-4)
            # A seeded search must not depend on the clock, unless it could not otherwise stop.
            if not self._is_seeded or pace <= 0.2:
                self._slice = max(int(self._slice * min(pace, 4)), 100)
        return verdict

    def model(self) -> list[int]:
        return self._solver.get_model() or []

    def core(self) -> list[int]:
        return self._solver.get_core() or []

    def proof(self) -> list[str]:
        """After None, and `with_proof`: the lines of a DRAT proof, down to the empty clause."""
        lines: list[str] = self._solver.get_proof() or []
        return [*lines[: lines.index("0")], "0"] if "0" in lines else [*lines, "0"]

    def prefer(self, literals: Sequence[int]) -> None:
        try:
            self._solver.set_phases(list(literals))
        except NotImplementedError:
            return

    def counters(self) -> dict[str, int]:
        stats = self._solver.accum_stats()
        return {name: stats[name] for name in COUNTERS if name in stats}

    def close(self) -> None:
        self._solver.delete()
