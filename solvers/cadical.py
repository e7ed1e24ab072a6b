"""CaDiCaL, straight from PySAT's extension module.

PySAT's own class takes longer to import than most puzzles take to solve, and doubles the cost of
loading a clause. The extension is private to PySAT, so it is used only once it is seen to work.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import repeat
from typing import Any


class Cadical:
    """The methods of PySAT's class that pzlc needs. It leaves the process's signals alone."""

    def __init__(self) -> None:
        self._handle = None
        import pysolvers

        self._native: Any = pysolvers
        self._handle = self._native.cadical195_new()
        self._assumed: list[int] = []

    def configure(self, settings: Mapping[str, int]) -> None:
        for name, value in settings.items():
            self._native.cadical195_set(self._handle, name, value)

    def append_formula(self, clauses: Iterable[Sequence[int]]) -> None:
        deque(map(self._native.cadical195_add_cl, repeat(self._handle), clauses), 0)

    def conf_budget(self, conflicts: int) -> None:
        self._native.cadical195_cbudget(self._handle, conflicts)

    def solve_limited(self, assumptions: list[int]) -> bool | None:
        self._assumed = assumptions
        status: int = self._native.cadical195_solve_lim(self._handle, assumptions, 0)
        return status > 0 if status else None

    def get_model(self) -> Any:
        return self._native.cadical195_model(self._handle)

    def get_core(self) -> Any:
        return self._native.cadical195_core(self._handle, self._assumed)

    def set_phases(self, literals: list[int]) -> None:
        self._native.cadical195_setphases(self._handle, literals)

    def accum_stats(self) -> Any:
        return self._native.cadical195_acc_stats(self._handle)

    def delete(self) -> None:
        if self._handle is not None:
            self._native.cadical195_del(self._handle, None)
            self._handle = None

    __del__ = delete


@cache
def works() -> bool:
    try:
        trial = Cadical()
        a, b = 1, 2
        trial.configure({"phase": 0})
        trial.append_formula([(a, -b)])
        trial.set_phases([b])
        trial.conf_budget(100)
        is_met = trial.solve_limited([b]) is True and trial.get_model() == [a, b]
        is_refuted = trial.solve_limited([-a, b]) is False and {*trial.get_core()} == {-a, b}
        is_counted = "conflicts" in trial.accum_stats()
        trial.delete()
    except (ImportError, AttributeError, TypeError):
        return False
    return is_met and is_refuted and is_counted
