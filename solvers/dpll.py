"""Davis, Putnam, Logemann and Loveland: guess, propagate, and undo the last open guess."""

from __future__ import annotations

from collections.abc import Sequence

from pzlc.dsl.limits import Deadline
from pzlc.solvers.interface import SolverSetup
from pzlc.solvers.trail import TrailSolver


class Dpll(TrailSolver):
    def __init__(self, setup: SolverSetup) -> None:
        super().__init__(setup, "sequential")

    def solve(self, assumptions: Sequence[int], deadline: Deadline) -> list[int] | None:
        self.begin(assumptions)
        self.is_refuted = self.is_refuted or self.propagate() is not None
        if self.is_refuted:
            return None
        # The assumptions take the first level. Each guess opens another, and its opposite, once
        # the guess has failed, belongs to the level below. So the trail is the whole stack.
        self.decided_at.append(len(self.trail))
        for literal in assumptions:
            if self.truth[literal] is False:
                return None
            if self.truth[literal] is None:
                self.assign(literal, ())
        while True:
            deadline.check()
            conflict = self.propagate()
            if conflict is None:
                guess = self.next_decision()
                if guess is None:
                    return self.model()
                self.decide(guess)
                continue
            self.counts["conflicts"] += 1
            self.heuristic.bump(conflict)
            if len(self.decided_at) == 1:
                self.is_refuted = not assumptions
                return None
            failed = self.trail[self.decided_at[-1]]
            self.backtrack(len(self.decided_at) - 1)
            self.assign(-failed, ())
            if self.setup.trace:
                self.setup.trace(f"conflict, so {self.setup.name(-failed)}")
