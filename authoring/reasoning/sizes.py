"""What `islands` and `regions` can see on a board that is partly filled in."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from pzlc.authoring.reasoning.causes import Breach, Known, Remark
from pzlc.authoring.reasoning.connection import OnGraph
from pzlc.compiler.board.grid import Board
from pzlc.compiler.board.search import parts, steps_from
from pzlc.compiler.ground.partitions import Division, Islands
from pzlc.compiler.logic.literals import Lit

Part = list[int]


class Regional(OnGraph):
    """A part is as much of a region as is known to hang together."""

    noun = "region"
    seeds: Mapping[int, int | None] = {}

    def _parts(self, known: Known) -> tuple[list[Part], dict[int, Part]]:
        found = parts(self.near(known, True), [each in known for each in self.vertices])
        return found, {vertex: part for part in found for vertex in part}

    def _seeds_in(self, part: Part) -> list[int]:
        return [vertex for vertex in part if vertex in self.seeds]

    def _inner(self, part: Part, known: Known) -> list[Lit]:
        inside = set(part)
        joins = [e for v in part for other, e in self.around[v] if other in inside and e in known]
        return [*[self.vertices[vertex] for vertex in part], *joins]

    def _between(self, start: int, end: int, known: Known) -> tuple[Part, list[Lit]]:
        way = self.way(start, end, known)
        stops = list({vertex for edge in way for vertex in self.graph.edges[edge]})
        return stops, [*[self.vertices[v] for v in stops], *[self.edges[edge] for edge in way]]

    def _exits(self, part: Part, known: Known) -> list[tuple[int, Lit]]:
        inside = set(part)
        return [
            (other, edge)
            for vertex in part
            for other, edge in self.around[vertex]
            if other not in inside and -edge not in known and -self.vertices[other] not in known
        ]

    def _room(self, part: Part, enough: int, known: Known) -> Part:
        """All that a part could grow into, or at least so much of that."""
        room, inside = part[:], set(part)
        for vertex in room:
            if len(room) >= enough:
                break
            for other, edge in self.around[vertex]:
                if not (other in inside or -edge in known or -self.vertices[other] in known):
                    inside.add(other)
                    room.append(other)
        return room

    def _name(self, seed: int) -> str:
        size = self.seeds[seed]
        return f"the {self.noun} {'' if size is None else f'of {size} '}at {{}}"

    def _about(self, seed: int, text: str, part: Part, literals: Sequence[Lit]) -> Breach:
        named = (self.places([seed]),)
        return Breach(literals, Remark(f"{self._name(seed)} {text}", named, self.places(part)))

    def _clash(self, first: int, second: int, known: Known) -> Breach:
        stops, literals = self._between(first, second, known)
        text = f"{self._name(first)} [joins|joins|would join] {self._name(second)}"
        named = (self.places([first]), self.places([second]))
        return Breach(literals, Remark(text, named, self.places(stops)))

    def _wrong_size(self, seed: int, part: Part, known: Known) -> Breach | None:
        size = self.seeds[seed]
        if size is None:
            return None
        if len(part) > size:
            text = f"[is|is|would be] too large, with {len(part)} cells"
            return self._about(seed, text, part, self._inner(part, known))
        room = self._room(part, size, known)
        if len(room) >= size:
            return None
        text = f"[has|has|would have] room for only {len(room)} cell{'s' * (len(room) > 1)}"
        return self._about(seed, text, room, self.fence(room, known))


class IslandSizes(Regional):
    noun = "island"

    def __init__(self, board: Board, rule: Islands) -> None:
        super().__init__(board, rule.graph, rule.vertices)
        self.seeds = rule.seeds

    def _reaches(self, part_at: Mapping[int, Part], known: Known) -> dict[int, dict[int, int]]:
        """For each seed, the vertices that its island could still take."""
        near, vertices = self.graph.near, self.vertices
        beside: dict[int, set[int]] = {}
        for seed in self.seeds:
            for vertex in part_at[seed]:
                for other in near[vertex]:
                    beside.setdefault(other, set()).add(seed)
        free = {v for v, each in enumerate(vertices) if -each not in known and v not in beside}
        own: dict[int, set[int]] = {seed: set() for seed in self.seeds}
        for vertex, seeds in beside.items():
            if len(seeds) == 1 and -vertices[vertex] not in known:
                own[min(seeds)].add(vertex)
        found = {}
        for seed, size in self.seeds.items():
            left = len(near) if size is None else size - len(part_at[seed])
            is_open = (free | own[seed]).__contains__ if left else set[int]().__contains__
            found[seed] = steps_from(
                part_at[seed],
                lambda vertex: filter(is_open, near[vertex]),  # noqa: B023
                left,
            )
        return found

    def breach(self, known: Known) -> Breach | None:
        for seed in self.seeds:
            if -self.vertices[seed] in known:
                text = "[lacks|lacks|would lack] its own clue"
                return self._about(seed, text, [seed], [-self.vertices[seed]])
        if any(self.vertices[seed] not in known for seed in self.seeds):
            return None
        found, part_at = self._parts(known)
        strays = []
        for part in found:
            seeds = self._seeds_in(part)
            if seeds[1:]:
                return self._clash(seeds[0], seeds[1], known)
            if seeds and (breach := self._wrong_size(seeds[0], part, known)):
                return breach
            strays += [part] * (not seeds)
        for part in strays:
            if not self._exits(part, known):
                remark = Remark("{} [is|are|would be] an island with no clue", (self.places(part),))
                return Breach([self.vertices[part[0]], *self.fence(part, known)], remark)
        reaches = self._reaches(part_at, known) if strays else {}
        reached = set().union(*reaches.values())
        lost = next((v for part in strays for v in part if v not in reached), None)
        return None if lost is None else self._out_of_reach(lost, reaches, part_at, known)

    def _out_of_reach(
        self,
        lost: int,
        reaches: Mapping[int, Mapping[int, int]],
        part_at: Mapping[int, Part],
        known: Known,
    ) -> Breach:
        """The reason is what holds back each island that could get there on an empty board."""
        near, vertices = self.graph.near, self.vertices
        apart = steps_from([lost], near.__getitem__)
        literals = [vertices[lost]]
        for seed, size in self.seeds.items():
            if seed in apart and (size is None or apart[seed] < size):
                literals += self._inner(part_at[seed], known)
                for vertex in {other for each in reaches[seed] for other in near[each]}:
                    if -vertices[vertex] in known:
                        literals.append(-vertices[vertex])
                    elif vertex not in reaches[seed]:
                        for rival in (part_at.get(other, []) for other in near[vertex]):
                            literals += self._inner(rival, known) * bool(self._seeds_in(rival))
        text = "{} [lies|lie|would lie] in an island that no clue can reach"
        return Breach(literals, Remark(text, (self.places([lost]),)))

    def forced(self, known: Known) -> Iterator[Lit]:
        vertices = self.vertices
        if unplaced := [vertices[seed] for seed in self.seeds if vertices[seed] not in known]:
            yield from unplaced
            return
        found, part_at = self._parts(known)
        for part in found:
            sizes = [self.seeds[seed] for seed in self._seeds_in(part)]
            exits = {other for other, _ in self._exits(part, known)}
            if len(exits) == 1 and sizes not in ([None], [len(part)]):
                yield vertices[exits.pop()]
        reached = set().union(*self._reaches(part_at, known).values())
        yield from (-literal for v, literal in enumerate(vertices) if v not in reached)


class Borders(Regional):
    """A division of the board, in which an edge is true just where its ends share a region."""

    def breach(self, known: Known) -> Breach | None:
        _, part_at = self._parts(known)
        for edge, (u, v) in enumerate(self.graph.edges):
            if -self.edges[edge] in known and part_at[u] is part_at[v]:
                stops, literals = self._between(u, v, known)
                text = "a border [lies|lies|would lie] inside a region, between {}"
                remark = Remark(text, (self.places((u, v)),), self.places(stops))
                return Breach([-self.edges[edge], *literals], remark)
        return None

    def forced(self, known: Known) -> Iterator[Lit]:
        found, part_at = self._parts(known)
        marked = [(part_at[u], part_at[v], e) for (u, v), e in zip(self.graph.edges, self.edges)]
        parted = {frozenset((a[0], b[0])) for a, b, edge in marked if -edge in known}
        for a, b, edge in marked:
            if a is b:
                yield edge
            elif frozenset((a[0], b[0])) in parted:
                yield -edge


class RegionSizes(Borders):
    def __init__(self, board: Board, rule: Division) -> None:
        super().__init__(board, rule.graph, None, rule.edges)
        self.seeds, self.unequal = rule.seeds, rule.unequal

    def _size(self, part: Part, known: Known) -> int | None:
        if seeds := self._seeds_in(part):
            return self.seeds[seeds[0]]
        return None if self._exits(part, known) else len(part)

    def _why_size(self, vertex: int, part: Part, known: Known) -> list[Lit]:
        if seeds := self._seeds_in(part):
            return self._between(vertex, seeds[0], known)[1]
        return [*self._inner(part, known), *self.fence(part, known)]

    def breach(self, known: Known) -> Breach | None:
        found, part_at = self._parts(known)
        for part in found:
            if seeds := self._seeds_in(part):
                for seed in seeds:
                    if self.seeds[seed] != self.seeds[seeds[0]]:
                        return self._clash(seeds[0], seed, known)
                if breach := self._wrong_size(seeds[0], part, known):
                    return breach
        sizes = {part[0]: self._size(part, known) for part in found} if self.unequal else {}
        for (u, v), edge in zip(self.graph.edges, self.edges):
            a, b = part_at[u], part_at[v]
            if a is not b and -edge in known and (size := sizes.get(a[0])) and size == sizes[b[0]]:
                text = f"two regions of {size} [touch|touch|would touch], at {{}}"
                literals = [-edge, *self._why_size(u, a, known), *self._why_size(v, b, known)]
                return Breach(literals, Remark(text, (self.places((u, v)),), self.places(a + b)))
        return super().breach(known)

    def forced(self, known: Known) -> Iterator[Lit]:
        yield from super().forced(known)
        found, part_at = self._parts(known)
        sizes = {part[0]: self._size(part, known) for part in found}
        for part in found:
            size, exits = sizes[part[0]], self._exits(part, known)
            for other, edge in exits if size else ():
                theirs = sizes[part_at[other][0]]
                if theirs not in (None, size) or len(part) + len(part_at[other]) > (size or 0):
                    yield -edge
                elif len(exits) == 1 or (self.unequal and theirs == size):
                    yield edge
