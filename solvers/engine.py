"""What finds a puzzle's solutions: SAT, exact cover or a planner."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from pzlc.compiler.context import Context

# A solution, checked by the rules. A plan has a context for each state; anything else has one.
States = Sequence[Context]


class Engine:
    """`notes` are remarks for the user, and `stages` the seconds spent in each stage."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.stages: dict[str, float] = {}

    def solutions(self) -> Iterator[States]:
        raise NotImplementedError

    def count(self) -> int:
        return sum(1 for _ in self.solutions())

    def stats(self, detailed: bool) -> dict[str, Any]:
        """`variables` and `clauses`; in detail also `rules` and the solver's counters."""
        raise NotImplementedError

    def close(self) -> None:
        """Release the solver."""

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        try:
            yield
        finally:
            self.stages[name] = self.stages.get(name, 0.0) + time.perf_counter() - start
