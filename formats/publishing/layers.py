"""What a solver enters, worked out from the places and values of the `find` unknowns."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from pzlc.compiler.board import marks as m
from pzlc.compiler.board.marks import PLACES, Point, places_in, point_of
from pzlc.compiler.board.places import Cell, Corner, Link, Side, describe
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth
from pzlc.compiler.library.regions import numbered
from pzlc.dsl.model import Binding
from pzlc.formats.answers import plain_value
from pzlc.formats.pictures.compose import answer_marks
from pzlc.formats.pictures.defaults import cells_in, names_region
from pzlc.formats.pictures.scene import Scene, is_centre
from pzlc.formats.publishing.looks import Easel, Look, looks_by_point

# A place to enter a value at: one point, the two ends of a line, or a field's number.
Slot = tuple[Point, ...] | int
Values = Mapping[Any, Any]
_SHADED: Look = ((m.Fill, m.Fill((0, 0), "black")),)


class Option(NamedTuple):
    value: Any
    look: Look = ()


@dataclass(slots=True)
class Layer:
    """One kind of entry. A border's slot is the two cells that it parts.

    `answers` has each solution's value by slot, and leaves out the slots that do not matter.
    An empty slot counts as the option numbered `blank`. `given` values are printed already.
    """

    unknown: str
    kind: Literal["marks", "lines", "borders", "fields"]
    slots: dict[Slot, str]
    options: list[Option]
    answers: list[dict[Slot, Any]]
    blank: int | None = 0
    given: dict[Slot, Any] = field(default_factory=dict)

    def take_as_given(self, printed: Mapping[Slot, Any]) -> bool:
        """Only if all agree with the answers: taking just those that do would give them away."""
        printed = {slot: value for slot, value in printed.items() if slot in self.slots}
        agrees = all(
            answer.get(slot, value) == value
            for answer in self.answers
            for slot, value in printed.items()
        )
        self.given.update(printed if agrees else {})
        return agrees


def layers_of(instance: Instance, scene: Scene, solutions: Sequence[Context]) -> list[Layer]:
    maker = _Maker(instance, scene, solutions)
    unknowns = [each for each in instance.model.answers if maker.easel.domains.get(each.name)]
    return [layer for unknown in unknowns for layer in maker.layers(unknown) if layer.slots]


def steps_of(places: Any) -> list[tuple[Point, ...]]:
    """The line through some places, cut at each cell or corner that it runs straight through."""
    points = [point_of(place) for place in places]
    return [step for ends in zip(points, points[1:]) for step in _cut(*ends)]


def _cut(start: Point, end: Point) -> list[tuple[Point, ...]]:
    (y, x), last = sorted((start, end))
    down, right = last[0] - y, last[1] - x
    count = max(down, abs(right)) // 2
    if not count or (down and right and down != abs(right)):
        return [((y, x), last)] if count else []
    points = [(y + down * n // count, x + right * n // count) for n in range(count + 1)]
    return list(zip(points, points[1:]))


def _is_run(key: Any) -> bool:
    return isinstance(key, tuple) and all(isinstance(each, Cell | Corner) for each in key)


def _options(domains: Mapping[Any, Sequence[Any]]) -> list[Any]:
    values = list(dict.fromkeys(value for domain in domains.values() for value in domain))
    return sorted(values) if all(isinstance(value, int) for value in values) else values


class _Maker:
    def __init__(self, instance: Instance, scene: Scene, solutions: Sequence[Context]) -> None:
        self.easel = Easel(instance)
        self._instance, self._scene, self._solutions = instance, scene, solutions
        self._printed = looks_by_point(scene.printed)
        self._sets = 0

    def layers(self, unknown: Binding) -> list[Layer]:
        domains, board = self.easel.domains[unknown.name], self._instance.board
        values, name = _options(domains), unknown.name
        solved = [plain_value(unknown, state) for state in self._solutions]
        if unknown.divides:
            return [self._borders(name, board.cells, solved)]
        if unknown.type.kind != "map":
            return [self._fields(name, domains, [{None: value} for value in solved])]
        if not all(m.in_sight(board, point_of(place)) for place in places_in(list(domains))):
            return [self._fields(name, domains, solved)]
        if all(isinstance(key, Cell) for key in domains) and all(map(names_region, values)):
            return [self._borders(name, list(domains), solved)]
        is_count = all(isinstance(value, int) and value >= 0 for value in values)
        if is_count and all(isinstance(key, Link | Side) for key in domains):
            if is_truth(unknown) and self._is_drawn_as(unknown) == {m.Border}:
                parts = [numbered(state, state.tables[name]) for state in self._solutions]
                return [self._borders(name, board.cells, parts)]
            return [self._lines(name, domains, solved, lambda key: [ends_of(key)])]
        if all(isinstance(key, PLACES) for key in domains):
            return [self._marks(unknown, values, solved)]
        are_runs = is_truth(unknown) and all(map(_is_run, domains))
        if are_runs and (m.Line in self._is_drawn_as(unknown) or not any(map(cells_in, domains))):
            return [self._lines(name, domains, solved, steps_of)]
        if is_truth(unknown) and all(map(cells_in, domains)) and not self._are_lines(domains):
            chosen = [[key for key in each if each[key]] for each in solved]
            return list(self._pieces(name, list(domains), chosen))
        if all(map(names_region, values)):
            return list(self._pieces(name, values, [list(each.values()) for each in solved]))
        return [self._fields(name, domains, solved)]

    def _are_lines(self, keys: Values) -> bool:
        board = self._instance.board
        return keys.keys() <= set(board.rows) or keys.keys() <= set(board.columns)

    def _is_drawn_as(self, unknown: Binding) -> set[type]:
        """Whether choosing a key adds a line along it, an outline, or both."""
        key = max(self.easel.domains[unknown.name], key=len)
        added = set(self.easel.drawn(unknown, {key: True})) - set(self.easel.drawn(unknown, {}))
        on_cells = bool(cells_in(tuple(key)))
        return {
            type(mark)
            for mark in added
            if (isinstance(mark, m.Border) and on_cells)
            or (isinstance(mark, m.Line) and is_centre(mark.start) == on_cells)
        }

    def _marks(self, unknown: Binding, values: list[Any], solved: Sequence[Values]) -> Layer:
        places = list(self.easel.domains[unknown.name])
        bare = [place for place in places if not self._printed[point_of(place)]] or places
        looks = self.easel.looks(unknown, bare[len(bare) // 2], values, self._sets)
        self._sets += is_truth(unknown)
        layer = Layer(
            unknown.name,
            "marks",
            {(point_of(place),): describe(place) for place in places},
            [*map(Option, values, looks)],
            [{(point_of(place),): each[place] for place in places} for each in solved],
            looks.index(()) if () in looks else None,
        )
        printed = {at: set(self._printed[at]) for at in map(point_of, places) if self._printed[at]}
        shown: dict[Slot, Any] = {
            (at,): value
            for at, marks in printed.items()
            for value, look in layer.options
            if look and marks.issuperset(look)
        }
        if layer.take_as_given(shown) and solved:
            # Where a value's look depends on its neighbours, only the solution shows it.
            drawn = looks_by_point(answer_marks(self._instance, self._solutions[0])[0])
            done = [(at,) for at in printed if drawn[at] and printed[at].issuperset(drawn[at])]
            layer.take_as_given({slot: layer.answers[0][slot] for slot in done})
        return layer

    def _lines(
        self,
        name: str,
        domains: Values,
        solved: Sequence[Values],
        steps: Callable[[Any], Sequence[Slot]],
    ) -> Layer:
        """A line has no direction here: the clues settle it, as they do on paper."""
        slots = {step: _name(step) for key in domains for step in steps(key)}
        values = _options(domains)
        values = values if not values[0] else [0, *values]
        answers = [
            dict.fromkeys(slots, values[0])
            | {step: value for key, value in each.items() if value for step in steps(key)}
            for each in solved
        ]
        layer = Layer(name, "lines", slots, [*map(Option, values)], answers)
        if len(values) == 2 and solved:
            layer.take_as_given(dict.fromkeys(self._printed_steps(), values[1]))
        return layer

    def _printed_steps(self) -> list[tuple[Point, ...]]:
        lines = [mark for mark in self._scene.printed if isinstance(mark, m.Line)]
        return [step for line in lines for step in _cut(line.start, line.end)]

    def _borders(self, name: str, cells: Sequence[Cell], owners: Sequence[Values]) -> Layer:
        inside = set(cells)
        links = [link for link in self._instance.board.links if inside.issuperset(link)]
        answers: list[dict[Slot, Any]] = [
            {ends_of((a, b)): each[a] != each[b] for a, b in links if a in each and b in each}
            for each in owners
        ]
        slots: dict[Slot, str] = {ends_of(link): describe(link) for link in links}
        layer = Layer(name, "borders", slots, [Option(False), Option(True)], answers)
        walls: list[Slot] = [
            tuple(sorted(((y, x), (y + 2 * dy, x + 2 * dx))))
            for mark in self._scene.printed
            if isinstance(mark, m.Border) and mark.style == "solid"
            for (y, x), (dy, dx) in mark.edges()
        ]
        walls += [
            ((y - 1, x + 1), (y + 1, x + 1)) if y == end[0] else ((y + 1, x - 1), (y + 1, x + 1))
            for (y, x), end in self._printed_steps()
            if y == end[0] or x == end[1]
        ]
        layer.take_as_given(dict.fromkeys(walls if owners else (), True))
        return layer

    def _pieces(
        self, name: str, pieces: Sequence[Any], chosen: Sequence[Sequence[Any]]
    ) -> Iterator[Layer]:
        """Borders, and if the pieces leave gaps, shading too."""
        cells = sorted({cell for piece in pieces for cell in cells_in(piece)})
        owners: list[dict[Cell, tuple[int, ...]]] = [{} for _ in chosen]
        for owner, laid in zip(owners, chosen):
            for number, piece in enumerate(laid):
                owner.update({cell: (*owner.get(cell, ()), number) for cell in cells_in(piece)})
        if any(len(owner) < len(cells) for owner in owners):
            yield Layer(
                name,
                "marks",
                {(point_of(cell),): describe(cell) for cell in cells},
                [Option(False), Option(True, _SHADED)],
                [{(point_of(cell),): cell in owner for cell in cells} for owner in owners],
            )
        yield self._borders(name, cells, owners)

    def _fields(self, name: str, domains: Values, solved: Sequence[Values]) -> Layer:
        labels = [name if key is None else f"{name}: {describe(key)}" for key in domains]
        values = _options(domains)
        return Layer(
            name,
            "fields",
            dict(enumerate(labels)),
            [*map(Option, values)],
            [dict(enumerate(each[key] for key in domains)) for each in solved],
            0 if values[0] is False else None,
        )


def ends_of(line: Any) -> tuple[Point, ...]:
    return tuple(sorted(map(point_of, line)))


def _name(ends: Any) -> str:
    kind = Cell if is_centre(ends[0]) else Corner
    return "-".join(str(kind(y // 2 + 1, x // 2 + 1)) for y, x in ends)
