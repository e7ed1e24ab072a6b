"""Conflict-driven clause learning (Marques-Silva and Sakallah), with Arslani's constants.

Each conflict is traced back to its causes and recorded as a new clause, so that the same dead end
is never entered again, and the search jumps straight back to where that clause first bites.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import count, repeat

from pzlc.dsl.limits import Deadline
from pzlc.solvers.interface import SolverSetup
from pzlc.solvers.trail import TrailSolver

_LUBY_UNIT = 32
_GEOMETRIC_FIRST, _GEOMETRIC_FACTOR = 100, 1.5
_DELETE_EVERY = 2000
_ALWAYS_KEPT = 8


def luby(position: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, 1, ... (Luby, Sinclair and Zuckerman), counting from 1."""
    while position + 1 != 1 << position.bit_length():
        position -= (1 << position.bit_length() - 1) - 1
    return (position + 1) // 2


def restart_intervals(policy: str) -> Iterator[float]:
    """How many conflicts to allow before each restart."""
    if policy == "luby":
        return (_LUBY_UNIT * luby(position) for position in count(1))
    if policy == "geometric":
        return (_GEOMETRIC_FIRST * _GEOMETRIC_FACTOR**done for done in count())
    return repeat(math.inf)


class Cdcl(TrailSolver):
    def __init__(self, setup: SolverSetup) -> None:
        super().__init__(setup, "vsids")
        self.learned: list[list[int]] = []

    def solve(self, assumptions: Sequence[int], deadline: Deadline) -> list[int] | None:
        self.begin(assumptions)
        intervals = restart_intervals(self.setup.restarts or "luby")
        patience = next(intervals)
        while not self.is_refuted:
            deadline.check()
            if conflict := self.propagate():
                self._resolve(conflict)
                patience -= 1
            elif patience <= 0:
                self.counts["restarts"] += 1
                self.backtrack(0)
                patience = next(intervals)
            elif len(self.decided_at) < len(assumptions):
                # The first decisions are the assumptions, one level each.
                literal = assumptions[len(self.decided_at)]
                if self.truth[literal] is False:
                    return None
                self.decided_at.append(len(self.trail))
                if self.truth[literal] is None:
                    self.assign(literal, ())
            elif guess := self.next_decision():
                self.decide(guess)
            else:
                return self.model()
        return None

    def _resolve(self, conflict: Sequence[int]) -> None:
        self.counts["conflicts"] += 1
        if not self.decided_at:
            self.is_refuted = True
            return
        clause = self._analyse(conflict)
        level = self.level[abs(clause[1])] if len(clause) > 1 else 0
        if self.setup.trace:
            spelled = " or ".join(map(self.setup.name, clause))
            self.setup.trace(f"learn {spelled}; back to level {level}")
        self.heuristic.bump(clause)
        self.backtrack(level)
        if self.counts["conflicts"] % _DELETE_EVERY == 0:
            self._forget()
        if len(clause) > 1:
            self.watch(clause)
        if len(clause) > _ALWAYS_KEPT:
            self.learned.append(clause)
        self.assign(clause[0], clause)

    def _analyse(self, conflict: Sequence[int]) -> list[int]:
        """The first-UIP clause: its one literal of this level first, and the next latest second.

        Literals of this level are replaced by their reasons, latest first, until one is left.
        """
        level, current = self.level, len(self.decided_at)
        seen: set[int] = set()
        earlier: list[int] = []
        pending, clause = 0, conflict
        walk = reversed(self.trail)
        while True:
            for literal in clause:
                variable = abs(literal)
                if variable not in seen and level[variable]:
                    seen.add(variable)
                    if level[variable] == current:
                        pending += 1
                    else:
                        earlier.append(literal)
            latest = next(literal for literal in walk if abs(literal) in seen)
            pending -= 1
            if not pending:
                return [-latest, *sorted(earlier, key=lambda literal: -level[abs(literal)])]
            clause = self.reason[abs(latest)]

    def _forget(self) -> None:
        """Drop the long learned clauses that have more than one literal without a value."""
        dropped = {
            id(clause)
            for clause in self.learned
            if sum(self.truth[literal] is None for literal in clause) > 1
        }
        self.learned = [clause for clause in self.learned if id(clause) not in dropped]
        for watchers in self.watches:
            watchers[:] = [watcher for watcher in watchers if id(watcher[1]) not in dropped]
