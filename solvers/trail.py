"""What DPLL and CDCL share: a partial assignment, and unit propagation over watched literals.

A clause matters only once all its literals but one are false. So each clause watches two that are
not false, and is looked at only when one of those becomes so (Moskewicz and others). Undoing an
assignment leaves the watches as they are.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pzlc.solvers.heuristics import make_heuristic
from pzlc.solvers.interface import SolverSetup


class TrailSolver:
    """Lists by literal have the negative ones at their far end, where Python's index finds them."""

    def __init__(self, setup: SolverSetup, default_heuristic: str) -> None:
        self.setup = setup
        self.size = 0
        self.truth: list[bool | None] = [None]
        # For each literal, what must be looked at when it becomes false. A clause of two literals
        # needs no watching: the other one follows at once. A longer one comes with a blocker, one
        # of its literals whose truth spares us from opening it.
        self.binaries: list[list[int]] = [[]]
        self.watches: list[list[tuple[int, list[int]]]] = [[]]
        self.level = [0]
        self.reason: list[Sequence[int]] = [()]
        self.phase = [False]
        self.trail: list[int] = []
        # Where in the trail each decision stands, and how much of it has been propagated.
        self.decided_at: list[int] = []
        self.propagated = 0
        self.is_refuted = False
        self.assumed: list[int] = []
        self.heuristic = make_heuristic(setup.heuristic or default_heuristic, setup, self.truth)
        self.counts = {"decisions": 0, "propagations": 0, "conflicts": 0, "restarts": 0}

    def make_room(self, literals: Sequence[int]) -> None:
        more = max(map(abs, literals), default=0) - self.size
        if more > 0:
            middle = slice(self.size + 1, self.size + 1)
            self.truth[middle] = [None] * (2 * more)
            self.binaries[middle] = [[] for _ in range(2 * more)]
            self.watches[middle] = [[] for _ in range(2 * more)]
            self.level += [0] * more
            self.reason += [()] * more
            self.phase += [False] * more
            self.size += more

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        self.backtrack(0)
        clauses = list(clauses)
        variables = sorted({abs(literal) for clause in clauses for literal in clause})
        self.make_room(variables)
        self.heuristic.include(variables)
        truth = self.truth
        for clause in clauses:
            if not any(truth[literal] for literal in clause):
                open_literals = [each for each in dict.fromkeys(clause) if truth[each] is None]
                if len(open_literals) > 1:
                    self.watch(open_literals)
                elif open_literals:
                    self.assign(open_literals[0], ())
                else:
                    self.is_refuted = True

    def watch(self, clause: list[int]) -> None:
        first, second = clause[:2]
        if len(clause) == 2:
            self.binaries[first].append(second)
            self.binaries[second].append(first)
        else:
            self.watches[first].append((second, clause))
            self.watches[second].append((first, clause))

    def assign(self, literal: int, reason: Sequence[int]) -> None:
        self.truth[literal], self.truth[-literal] = True, False
        self.level[abs(literal)] = len(self.decided_at)
        self.reason[abs(literal)] = reason
        self.trail.append(literal)

    def decide(self, literal: int) -> None:
        self.decided_at.append(len(self.trail))
        self.counts["decisions"] += 1
        self.assign(literal, ())
        if self.setup.trace:
            self.setup.trace(f"decide {self.setup.name(literal)} at level {len(self.decided_at)}")

    def next_decision(self) -> int | None:
        """The heuristic's variable, with the value that it last had. None once all have one."""
        variable = self.heuristic.pick(self.trail)
        return variable and (variable if self.phase[variable] else -variable)

    def backtrack(self, level: int) -> None:
        if level < len(self.decided_at):
            kept = self.decided_at[level]
            undone = self.trail[kept:]
            for literal in undone:
                self.truth[literal] = self.truth[-literal] = None
                self.phase[abs(literal)] = literal > 0
            del self.trail[kept:], self.decided_at[level:]
            self.propagated = kept
            self.heuristic.release(undone, kept)

    def propagate(self) -> Sequence[int] | None:
        """Assign all that is forced. Gives a clause that has become false, if one does."""
        truth, trail = self.truth, self.trail
        while self.propagated < len(trail):
            falsified = -trail[self.propagated]
            self.propagated += 1
            self.counts["propagations"] += 1
            for other in self.binaries[falsified]:
                if truth[other] is None:
                    self.assign(other, (other, falsified))
                elif not truth[other]:
                    return (other, falsified)
            if self.watches[falsified] and (conflict := self._visit_watchers(falsified)):
                return conflict
        return None

    def _visit_watchers(self, falsified: int) -> list[int] | None:
        truth, watches = self.truth, self.watches
        watchers, staying = iter(watches[falsified]), list[tuple[int, list[int]]]()
        watches[falsified] = staying
        for watcher in watchers:
            blocker, clause = watcher
            if truth[blocker]:
                staying.append(watcher)
                continue
            # The watched literals are the first two; let the false one be the second.
            if clause[0] == falsified:
                clause[0], clause[1] = clause[1], falsified
            other = clause[0]
            if truth[other]:
                staying.append((other, clause))
                continue
            for position in range(2, len(clause)):
                if truth[clause[position]] is not False:
                    clause[1], clause[position] = clause[position], falsified
                    watches[clause[1]].append((other, clause))
                    break
            else:
                staying.append(watcher)
                if truth[other] is False:
                    staying += watchers
                    return clause
                self.assign(other, clause)
        return None

    def begin(self, assumptions: Sequence[int]) -> None:
        self.backtrack(0)
        self.make_room(assumptions)
        self.assumed = list(assumptions)

    def model(self) -> list[int]:
        return [each if self.truth[each] else -each for each in range(1, self.size + 1)]

    def core(self) -> list[int]:
        return [] if self.is_refuted else self.assumed

    def prefer(self, literals: Sequence[int]) -> None:
        self.backtrack(0)
        self.make_room(literals)
        for literal in literals:
            self.phase[abs(literal)] = literal > 0

    def counters(self) -> dict[str, int]:
        return dict(self.counts)

    def close(self) -> None:
        """There is nothing outside Python to release."""
