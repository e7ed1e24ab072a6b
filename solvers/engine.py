"""What finds a puzzle's solutions: SAT, exact cover or a planner."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from pzlc.compiler.board.symmetry import Fact, Symmetry, count_classes, symmetries
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.grounding import declare
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import Tables, is_truth
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.compiler.logic.unknowns import Choice
from pzlc.dsl.collector import collector_paused

# A solution, checked by the rules. A plan has a context for each state; anything else has one.
States = Sequence[Context]


def facts_of(instance: Instance, tables: Tables) -> Iterator[tuple[Fact, Lit]]:
    """All that may hold of the `find` unknowns, each with its literal."""
    for unknown in instance.model.answers:
        for place, entry in tables.get(unknown.name, {}).items():
            options = entry.options if type(entry) is Choice else {entry: TRUE}
            for value, literal in [(True, entry)] if is_truth(unknown) else options.items():
                if literal != FALSE:
                    yield (unknown.name, place, value), literal


class Engine:
    """`notes` are remarks for the user, and `stages` the seconds spent in each stage.

    With an objective, `best` is the best solution so far, and `on_progress` hears its value and
    the bound that no solution can pass.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.notes: list[str] = []
        self.stages: dict[str, float] = {}
        self.best: States | None = None
        self.on_progress: Callable[[int, int], None] = lambda best, bound: None

    def solutions(self) -> Iterator[States]:
        raise NotImplementedError

    def count(self) -> int:
        return sum(1 for _ in self.solutions())

    def count_up_to_symmetry(self) -> int:
        solutions = (
            [fact for fact, _ in facts_of(self.instance, states[0].tables)]
            for states in self.solutions()
        )
        return count_classes(self.symmetries(), solutions)

    def symmetries(self) -> list[Symmetry]:
        context = self.instance.context()
        declare(self.instance, context)
        possible = [fact for fact, _ in facts_of(self.instance, context.tables)]
        return symmetries(self.instance.board, possible)

    def stats(self, detailed: bool) -> dict[str, Any]:
        """`variables` and `clauses`; in detail also `rules` and the solver's counters."""
        raise NotImplementedError

    def close(self) -> None:
        """Release the solver."""

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        try:
            with collector_paused():
                yield
        finally:
            self.stages[name] = self.stages.get(name, 0.0) + time.perf_counter() - start
