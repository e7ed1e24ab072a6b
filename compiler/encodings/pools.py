"""Large regions of one size that never touch, with one variable a cell for them all.

Many of their seeds share a region, so variables for each seed would count that region many times
over. Cuts keep the size instead, and a seed gets variables of its own only once it has needed many.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain, filterfalse, islice

from pzlc.compiler.board.search import steps_from
from pzlc.compiler.encodings.formula import Formula
from pzlc.compiler.encodings.reach import Members, best, grow_core
from pzlc.compiler.ground.graphs import Graph
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit

# The cuts that a core may need before its region is measured.
_PATIENCE = 20


class Pool:
    """Each connected part of the true `members` that holds a core has the size."""

    def __init__(
        self,
        formula: Formula,
        graph: Graph,
        cores: Sequence[Sequence[int]],
        size: int,
        is_closed: Callable[[int], bool],
    ) -> None:
        self._formula, self._near, self._cores, self._size = formula, graph.near, cores, size
        self._grow = partial(grow_core, best, formula, graph, size=size, is_closed=is_closed)
        steps = steps_from(
            chain(*cores),
            lambda u: filterfalse(is_closed, self._near[u]),
            size - min(map(len, cores)),
        )
        self.members = {v: formula.variable() if far else TRUE for v, far in steps.items()}
        self._patience = [_PATIENCE] * len(cores)
        self._measures = [formula.later(partial(self._measure, core)) for core in cores]
        self._measured: dict[int, Members] = {}
        self._guard = formula.guard
        formula.clauses += [(-literal, *self._beside([v])) for v, literal in self.members.items()]
        formula.clauses += map(self._beside, cores)
        formula.refine("regions", self._guard, self._cuts, ())

    def _beside(self, part: Sequence[int]) -> list[Lit]:
        outside = {v for u in part for v in self._near[u]}.difference(part)
        return [self.members[v] for v in sorted(outside) if v in self.members]

    def _cuts(self, true: set[Lit]) -> list[Clause]:
        members, near, guard = self.members, self._near, self._guard
        if not true.isdisjoint(guard):
            return []
        seen: set[int] = set()
        cuts: list[Clause] = []
        measure: list[Clause] = []
        for number, core in enumerate(self._cores):
            if core[0] in seen:
                continue
            part = steps_from(core, lambda u: [v for v in near[u] if members.get(v) in true])
            seen.update(part)
            if len(part) == self._size:
                continue
            if len(part) < self._size:
                cuts.append([*guard, *self._beside([*part])])
            else:
                cuts.append([*guard, *[-members[v] for v in islice(part, self._size + 1)]])
            self._patience[number] -= 1
            # One at a time, as the region that is measured may take in the other cores.
            if self._patience[number] < 0 and not measure and core[0] not in self._measured:
                measure = self._measures[number]()
        return cuts + measure

    def _measure(self, core: Sequence[int]) -> None:
        members, clauses = self.members, self._formula.clauses
        own = self._grow(core)
        for u, literal in own.items():
            clauses.append((-literal, members[u]))
            clauses += [
                (-literal, -members[v], own.get(v, FALSE)) for v in self._near[u] if v in members
            ]
        for seed, theirs in self._measured.items():
            holds, is_held = own.get(seed, FALSE), theirs.get(core[0], FALSE)
            clauses += [(-holds, is_held), (holds, -is_held)]
        self._measured[core[0]] = own
