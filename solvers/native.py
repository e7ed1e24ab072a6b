"""The two solvers that `auto` uses, straight from PySAT's extension module.

PySAT's own classes take longer to import than most puzzles take to solve, and double the cost of
loading a clause. The extension is private to PySAT, so it is used only once it is seen to work.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import repeat
from typing import Any


class Native:
    """The methods of PySAT's classes that pzlc needs. It leaves the process's signals alone."""

    prefix: str

    def __init__(self) -> None:
        self._handle = None
        import pysolvers

        self._native: Any = pysolvers
        self._handle = self._function("new")()
        self._add, self._budget, self._solve, self._model = map(
            self._function, ("add_cl", "cbudget", "solve_lim", "model")
        )

    def _function(self, name: str) -> Any:
        return getattr(self._native, f"{self.prefix}_{name}")

    def append_formula(self, clauses: Iterable[Sequence[int]]) -> None:
        deque(map(self._add, repeat(self._handle), clauses), 0)

    def conf_budget(self, conflicts: int) -> None:
        self._budget(self._handle, conflicts)

    def solve_limited(self, assumptions: list[int]) -> bool | None:
        verdict: bool | None = self._solve(self._handle, assumptions, 0, 0)
        return verdict

    def get_model(self) -> Any:
        return self._model(self._handle)

    def get_core(self) -> Any:
        return self._function("core")(self._handle)

    def set_phases(self, literals: list[int]) -> None:
        self._function("setphases")(self._handle, literals)

    def accum_stats(self) -> Any:
        return self._function("acc_stats")(self._handle)

    def _release(self) -> None:
        self._function("del")(self._handle)

    def delete(self) -> None:
        if self._handle is not None:
            self._release()
            self._handle = None

    __del__ = delete


class Glucose(Native):
    prefix = "glucose421"


class Cadical(Native):
    prefix = "cadical195"

    def configure(self, settings: Mapping[str, int]) -> None:
        for name, value in settings.items():
            self._function("set")(self._handle, name, value)

    def solve_limited(self, assumptions: list[int]) -> bool | None:
        self._assumed = assumptions
        status: int = self._solve(self._handle, assumptions, 0)
        return status > 0 if status else None

    def get_core(self) -> Any:
        return self._function("core")(self._handle, self._assumed)

    def _release(self) -> None:
        self._function("del")(self._handle, None)


@cache
def working(class_name: str) -> type[Native] | None:
    """What stands in for one of PySAT's classes, if anything does and it passes a trial."""
    kind = {"Cadical195": Cadical, "Glucose42": Glucose}.get(class_name)
    if kind is None:
        return None
    try:
        trial = kind()
        a, b = 1, 2
        if isinstance(trial, Cadical):
            trial.configure({"phase": 0})
        trial.append_formula([(a, -b)])
        trial.set_phases([b])
        trial.conf_budget(100)
        is_met = trial.solve_limited([b]) is True and trial.get_model() == [a, b]
        is_refuted = trial.solve_limited([-a, b]) is False and {*trial.get_core()} == {-a, b}
        is_counted = "conflicts" in trial.accum_stats()
        trial.delete()
    except (ImportError, AttributeError, TypeError):
        return None
    return kind if is_met and is_refuted and is_counted else None
