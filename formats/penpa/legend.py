"""How a model draws each token, found by having it draw that token on an empty board."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from copy import copy
from itertools import product
from typing import Any, NamedTuple

from pzlc.compiler.board.data import Data, Fields
from pzlc.compiler.board.marks import HUES, SYMBOLS, Point, label_of, point_of
from pzlc.compiler.board.places import Cell, Corner, Direction, Link, Side
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.program import Program
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.limits import Deadline, Meter
from pzlc.dsl.schema import Given, ListOf
from pzlc.formats import layout
from pzlc.formats.penpa.candidates import candidates
from pzlc.formats.penpa.drawing import label_elements, printed_elements
from pzlc.formats.penpa.ink import Fact, Ink, Stroke, ink_of
from pzlc.formats.pictures.compose import puzzle_scene
from pzlc.formats.pictures.defaults import is_rooms

_SMALL = 4
# Drawing a board counts against the limit of work, as so many steps for each cell.
_WORK_A_CELL = 20
_SHADED = [("shade", "black"), ("shade", "grey")]
_WHITE: list[tuple[str, Any]] = [("circle", "white"), ("dot", "white")]
_BLACK: list[tuple[str, Any]] = [("circle", "black"), ("dot", "black"), ("shade", "black")]
# What else a word may be drawn as, in a model that only writes it.
_PICTURES: dict[str, list[tuple[str, Any]]] = {
    **{name: [("symbol", name)] for name in SYMBOLS},
    **{name: [("shade", name), ("circle", name)] for name in (*HUES, "grey")},
    **dict.fromkeys(("w", "white", "o", "circle"), _WHITE),
    **dict.fromkeys(("b", "black"), _BLACK),
    **dict.fromkeys(("#", "wall", "shaded"), [*_SHADED, ("edge", Stroke())]),
    "g": [("shade", "grey"), ("circle", "grey")],
    "x": [*_SHADED, ("symbol", "cross"), ("edge", Stroke())],
}


class Look(NamedTuple):
    """The ink that a token adds to a drawing, and the ink that it takes away."""

    added: Ink
    removed: Ink

    def moved(self, down: int, right: int) -> Look:
        return Look(*(frozenset(fact.moved(down, right) for fact in ink) for ink in self))


class Legend:
    """For one board, whose `known` values (parameters, rooms and chains) are settled."""

    def __init__(self, program: Program, known: Mapping[str, Any], meter: Meter) -> None:
        # A board with one clue on it is not expected to be a proper puzzle.
        self._program = copy(program)
        self._program.model = program.model._replace(expectations=())
        self._meter = meter
        self._known = known
        self._givens = [given for given in program.model.givens if given.block]
        self._size = (known["height"], known["width"])
        self._looks: dict[Any, Look | None] = {}
        self._small: Legend | None = None
        self.blank = {given.name: self._filled(given, ()) for given in self._givens} | dict(known)
        self._values = self.blank
        try:
            self.ink = self.draw(self._values)
        except InputError:
            # The model takes it that some given has no blanks.
            self._values = {
                given.name: self._filled(given, candidates(given.kind, ["1"], known)[:1])
                for given in self._givens
            } | dict(known)
            self.ink = self.draw(self._values)

    def _filled(self, given: Given, token: Any) -> dict[Any, Any]:
        places = layout.places(given.block, *self._size)
        if isinstance(given.kind, ListOf):
            return dict.fromkeys(places, ())
        return dict.fromkeys(places, token[0]) if token else {}

    def data(self, values: Mapping[str, Any]) -> Data:
        return Data(*self._size, {g.name: values[g.name] for g in self._program.model.givens})

    def draw(self, values: Mapping[str, Any]) -> Ink:
        self._meter.spend(_WORK_A_CELL * self._size[0] * self._size[1])
        instance = Instance(self._program, self.data(values), self._meter.limits, Deadline())
        holes = [Fact(point_of(cell), "hole") for cell in instance.board.holes]
        return ink_of(printed_elements(puzzle_scene(instance, None))).union(holes)

    def room_ink(self, given: Given) -> set[str]:
        """The kinds of ink that part two rooms of this given."""
        cells = layout.places("cells", *self._size)
        whole = dict.fromkeys(cells, "1")
        first = next((c for c in cells if Fact(point_of(c), "hole") not in self.ink), cells[0])
        try:
            if len(cells) == 1:
                return self._small_legend().room_ink(given)
            one, two = (self.draw({**self._values, given.name: whole | {first: n}}) for n in "12")
        except InputError:
            return set()
        return {fact.kind for fact in two - one} & {"edge", "cage"}

    def look(self, given: Given, place: Any, token: Any) -> Look | None:
        """None if the model cannot draw that token there."""
        steady = None if isinstance(place, int) else self._steady_look(given, place, token)
        return steady.moved(*point_of(place)) if steady else self._drawn_look(given, place, token)

    def _drawn_look(self, given: Given, place: Any, token: Any) -> Look | None:
        key = (given.name, place, token)
        if key not in self._looks:
            values = {**self._values, given.name: {**self._values[given.name], place: token}}
            try:
                ink = self.draw(values)
            except InputError:
                self._looks[key] = None
            else:
                # A hole also moves the borders round it, which is none of its look.
                moved = {
                    f for f in ink ^ self.ink if f.kind in ("edge", "cage") and is_rooms(given)
                }
                self._looks[key] = Look(ink - self.ink - moved, self.ink - ink - moved)
        return self._looks[key]

    def _steady_look(self, given: Given, place: Any, token: Any) -> Look | None:
        """The look about the origin, if it is the same at two places of a small board.

        That saves drawing the whole board once for each token in each place.
        """
        y, x = point_of(place)
        key = (given.name, (y % 2, x % 2), token, "steady")
        if key not in self._looks:
            try:
                small = self._small = self._small or self._small_legend()
            except InputError:
                return None
            looks = set()
            for sample in _samples(place):
                look, (y, x) = small._drawn_look(given, sample, token), point_of(sample)
                looks.add(look and look.moved(-y, -x))
            self._looks[key] = looks.pop() if len(looks) == 1 else None
        return self._looks[key]

    def _small_legend(self) -> Legend:
        known = {**self._known, "height": _SMALL, "width": _SMALL}
        for given in self._givens:
            if given.name in known:
                one_room = layout.places("cells", _SMALL, _SMALL) if is_rooms(given) else ()
                known[given.name] = dict.fromkeys(one_room, "1")
        return Legend(self._program, known, self._meter)


def _samples(place: Cell | Corner | Link | Side) -> Iterator[Any]:
    """Two places like this one, on the small board and off its rim."""
    first = place if isinstance(place, Cell | Corner) else place[0]
    for row, column in ((2, 2), (3, 2)):
        start = type(first)(row, column)
        if isinstance(place, Cell | Corner):
            yield start
        else:
            end = type(first)(
                row + place[1].row - first.row, column + place[1].column - first.column
            )
            yield type(place)(start, end)  # type: ignore[arg-type]


def pictured(token: Any, at: Point, look: Look) -> Iterator[Ink]:
    """How setters would draw a token that the model only writes out: `w` as a white circle."""
    parts = list(token.values()) if isinstance(token, Fields) else [token]
    choices = [_pictures(part, at) for part in parts]
    if not any(choices) or look.added != ink_of(label_elements(label_of(at, token))):
        return
    rest = {str(n): part for n, part in enumerate(parts) if not choices[n]}
    written = ink_of(label_elements(label_of(at, Fields(rest))))
    for pictures in product(*filter(None, choices)):
        yield written.union(*pictures)


def _pictures(part: Any, at: Point) -> list[list[Fact]]:
    if isinstance(part, str):
        return [[Fact(at, *picture)] for picture in _PICTURES.get(part.lower(), ())]
    if type(part) is tuple and part and isinstance(part[0], Direction):
        return [[Fact(at, "arrow", way) for way in part]]
    return []
