"""A puzzle's rule instances in the forms that a person reasons with: counts and global rules.

Whatever has no such form is taken as the clauses of its usual encoding.
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from pzlc.authoring.premises import Premises
from pzlc.authoring.reasoning import connection, regions, sizes
from pzlc.authoring.reasoning.causes import Cause, Remark, Watcher
from pzlc.compiler.board.places import Cell
from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.encodings.cover import Cover, Plan
from pzlc.compiler.encodings.encoder import Encoder
from pzlc.compiler.encodings.formula import Choices, Formula
from pzlc.compiler.encodings.listing import Lister
from pzlc.compiler.encodings.traits import bits, traits_of
from pzlc.compiler.ground.graphs import Acyclic, Connected, Loop, Path
from pzlc.compiler.ground.partitions import Division, Islands, Tiling
from pzlc.compiler.ground.regions import Divided, EachRegion, Extent, Partition
from pzlc.compiler.logic.constraints import Constraint
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit

# Unit propagation on the automaton finds all that one line can tell.
_CHOICES = Choices({"runs": "automaton"})
_BRANCHES = "[branches|branches|would branch]"


class AtMost(NamedTuple):
    """At most so many of the literals are true, unless one of the guard's is."""

    cause: Cause
    guard: Sequence[Lit]
    literals: Sequence[Lit]
    most: int


class Global(NamedTuple):
    cause: Cause
    guard: Sequence[Lit]
    watcher: Watcher


class _Shapes(Cover):
    """Shapes are not weeded against one another beforehand: that is the solving, to be told."""

    def _list(self, lister: Lister, plan: Plan) -> list[int]:
        self._regions = super()._list(lister, plan)
        return []

    def _place(self, regions: Sequence[int]) -> None:
        super()._place(self._regions)


class Rulebook(Formula):
    """This uses the premises' circuit up: they cannot have a solver as well.

    With `rules`, only those rule instances apply. The rules on every region of one division are
    taken together, under the first one's selector: `joint` has them all.
    """

    def __init__(self, premises: Premises, rules: Container[int] | None = None) -> None:
        super().__init__(premises.context.circuit, _CHOICES, FAMILIES)
        self.premises = premises
        self.counts: list[AtMost] = []
        self.globals: list[Global] = []
        self.disjunctions: list[tuple[Cause, list[Lit]]] = []
        self._excuses = {-selector for selector in premises.instances}
        self.joint: dict[int, list[int]] = {}
        # The cells of each region that has a literal of its own.
        self.shapes: dict[int, Sequence[Cell]] = {}
        for selector in premises.instances:
            if rules is not None and selector not in rules:
                self.circuit.fix(Lit(-selector))
        encoder = Encoder(self.circuit, _CHOICES)
        encoder.formula = self
        self.circuit.settle()
        self._join_region_rules()
        for clause in encoder.flush():
            cause, literals = self._owned(clause)
            if rules is None or not cause.rule or cause.rule in rules:
                self.disjunctions.append((cause, literals))

    def _join_region_rules(self) -> None:
        """A shape is worth considering only if it keeps all the rules."""
        found: dict[Partition, list[tuple[EachRegion, int]]] = {}
        for section in self.circuit.sections:
            for rule, guard in section.constraints:
                cause, conditions = self._owned(guard)
                is_excused = not self.circuit.true.isdisjoint(guard)
                if type(rule) is EachRegion and cause.rule and not conditions and not is_excused:
                    found.setdefault(rule.partition, []).append((rule, cause.rule))
        for partition, entries in found.items():
            rules, selectors = zip(*entries)
            self.joint[selectors[0]] = [*dict.fromkeys(selectors)]
            cover = self.circuit.shared[Cover, partition] = _Shapes(self, partition, rules)
            made = self.guarded(partial(self._cover, cover), (-selectors[0],))
            self.circuit.clauses += made

    def _cover(self, cover: Cover) -> None:
        partition, board = cover.partition, self.premises.instance.board
        quotas = traits_of(self.circuit, partition, cover.rules).quotas
        watcher = regions.Quotas(board, partition, quotas, cache(partial(self._refuses, cover)))
        self._look(watcher)
        # The watcher stands in for the cuts, and sees more than variables for far cells would.
        cover.encode(Plan(lists=True, insists=False, tie=None, cuts=True), ())
        for vertex in bits(cover.listed):
            at = (watcher.places([vertex]),)
            for literal, vertices in cover.placements[vertex]:
                if vertex == vertices[0]:
                    self.shapes[literal] = watcher.places(vertices)
            shapes = [-partition.members[vertex], *[each for each, _ in cover.placements[vertex]]]
            remark = Remark(
                "no region that keeps the rules [can|can|could] hold {}", at, cites=True
            )
            self._count(shapes, 1, len(shapes), remark, None)
            # What all the shapes that are left have in common can be drawn before one is chosen.
            for other, way in partition.ways[vertex]:
                for sign in (1, -1):
                    own = [a for a, b in cover.placements[vertex] if (other in b) == (sign > 0)]
                    self._count(
                        [shapes[0], -way if sign > 0 else way, *own], 1, len(own) + 2, remark, None
                    )

    def _refuses(self, cover: Cover, region: int) -> bool:
        """Whether the rules forbid a region outright. What else they ask of it goes unread."""
        chosen = self.variable()
        for rule in cover.rules:
            rule.demand((-chosen,), cover.partition.known([*bits(region)]))
        return -chosen in self.circuit.true

    def _owned(self, literals: Sequence[Lit]) -> tuple[Cause, list[Lit]]:
        """Some literals without the selector among them, and whose it is."""
        if self._excuses.isdisjoint(literals):
            return Cause(0), [*dict.fromkeys(literals)]
        *others, rule = sorted(-each for each in self._excuses.intersection(literals))
        cause = Cause(rule, None, tuple(others))
        return cause, [each for each in dict.fromkeys(literals) if each not in self._excuses]

    def _count(
        self, literals: Sequence[Lit], low: int, high: int, few: Remark | None, many: Remark | None
    ) -> None:
        literals, low, high = self.circuit.open_part(literals, low, high)
        self.watch([*literals, *self.guard])
        cause, guard = self._owned(self.guard)
        if high < len(literals):
            self.counts.append(AtMost(cause._replace(remark=many), guard, literals, high))
        if low == 1:
            self.disjunctions.append((cause._replace(remark=few), [*{*guard, *literals}]))
        elif low:
            denied = [-each for each in literals]
            self.counts.append(AtMost(cause._replace(remark=few), guard, denied, len(denied) - low))

    def between(
        self, literals: Sequence[int], low: int, high: int, method: str | None = None
    ) -> None:
        self._count(literals, low, high, None, None)  # type: ignore[arg-type]

    def _look(self, watcher: connection.OnGraph) -> None:
        self.watch([*watcher.vertices, *watcher.edges, *self.guard])
        self.globals.append(Global(*self._owned(self.guard), watcher))  # type: ignore[arg-type]

    def encode(self, constraint: Constraint) -> None:
        board = self.premises.instance.board
        match constraint:
            case Connected(graph, vertices, edges):
                self._look(connection.Connection(board, graph, vertices, edges))
            case Acyclic(graph, edges, directed):
                kind = connection.NoDirectedCycle if directed else connection.NoCycle
                self._look(kind(board, graph, None, edges))
            case Loop(graph, edges):
                self._line(connection.OneLoop(board, graph, None, edges), ())
            case Path(graph, edges, ends):
                self._line(connection.OneLine(board, graph, None, edges), ends)
            case Islands():
                self._look(sizes.IslandSizes(board, constraint))
            case Division():
                self._look(sizes.RegionSizes(board, constraint))
            case Divided(partition):
                self._look(sizes.Borders(board, partition.graph, None, partition.edges))
            case Extent():
                self._look(regions.Bounds(board, constraint))
                if self._owned(self.guard)[1]:
                    super().encode(constraint)  # Only clauses can tell that a condition fails.
            case Tiling():
                self._tiling(constraint)
            case _:
                super().encode(constraint)

    def _line(self, line: connection.OneLine, ends: Sequence[int] | None) -> None:
        """Each vertex has no edge or two, and an end one. With None, any two are the ends."""
        self._look(line)
        self._count(line.edges, 1, len(line.edges), Remark("there [is|is|would be] no line"), None)
        vertices = range(len(line.around))
        if ends is None:
            tips = list(self.variables(len(vertices)))
            self._count(tips, 2, 2, None, Remark("the line [has|has|would have] too many ends"))
        else:
            tips = [TRUE if vertex in ends else FALSE for vertex in vertices]
        for vertex, tip in zip(vertices, tips):
            own, at = [tip, *[edge for _, edge in line.around[vertex]]], (line.places([vertex]),)
            fork = "[runs|runs|would run] on past its end" if tip == TRUE else _BRANCHES
            self._count(own, 0, 2, None, Remark(f"the line {fork} at {{}}", at))
            stop = Remark("the line [has|has|would have] a loose end at {}", at)
            unmet = Remark("the line [misses|misses|would miss] its end at {}", at)
            for position, edge in enumerate(own):
                clause = [-edge, *own[:position], *own[position + 1 :]]
                self._count(clause, 1, len(clause), stop if position else unmet, None)

    def _tiling(self, rule: Tiling) -> None:
        for cell, numbers in rule.coverers().items():
            own: list[Any] = [
                -rule.area.get(cell, FALSE),
                *[rule.literals[number] for number in numbers],
            ]
            bare = Remark("nothing [covers|covers|could cover] {}", ([cell],), cites=True)
            is_needed = own[0] == FALSE
            twice = Remark("two pieces [overlap|overlap|would overlap] at {}", ([cell],))
            self._count(own, 1, 1, bare, twice if is_needed else None)
        for own_numbers, times in rule.pieces:
            self.between([rule.literals[number] for number in own_numbers], times, times)
