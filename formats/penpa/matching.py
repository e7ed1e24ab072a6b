"""The data that a model would draw as a sheet shows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, partial
from itertools import count, islice, product, takewhile
from typing import Any, NamedTuple

from pzlc.compiler.board.data import Data, Fields
from pzlc.compiler.board.marks import Point, point_of
from pzlc.compiler.ground.program import Program
from pzlc.dsl import syntax
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.limits import Deadline, Limits, Meter
from pzlc.dsl.schema import Given, ListOf, Number, Record
from pzlc.formats import layout
from pzlc.formats.penpa.candidates import candidates
from pzlc.formats.penpa.document import Sheet
from pzlc.formats.penpa.groups import chains_in, rooms_in
from pzlc.formats.penpa.ink import TEXTS, Fact, Ink
from pzlc.formats.penpa.legend import Legend, Look, pictured
from pzlc.formats.pictures.defaults import is_rooms

# Setters rule large boards into blocks of this many cells, to help with counting.
_RULING = 5
# Of the lists that look alike, so many are tried for a difference in meaning.
_MOST_LISTS = 16


class Option(NamedTuple):
    """A token that may be at a place, with its own `look` and the ink that it is `seen` as.

    It `explains` some of the ways in which the sheet differs from an empty board.
    """

    given: Given
    place: Any
    token: Any
    look: Look
    seen: Ink
    explains: Ink


class Match(NamedTuple):
    """`strays` are on the sheet and not in the data's drawing, and `missing` are the other way.

    Each of the `doubts` has options that look alike, the first of which is in the data.
    """

    data: Data
    strays: Ink
    missing: Ink
    doubts: list[list[Option]]


class Matcher:
    """Matches sheets of one size, with one set of parameters."""

    def __init__(self, program: Program, parameters: Mapping[str, Any], limits: Limits) -> None:
        self._program, self._parameters = program, parameters
        self._meter = Meter(limits, Deadline())
        self._givens = [given for given in program.model.givens if given.block]
        self._legends: dict[str, Legend] = {}
        self._candidates = {
            given: cache(partial(candidates, given.kind, numbers=parameters))
            for given in self._givens
        }
        self._hole_words = tuple(
            _words_in([i for f in program.files for i in f.items if _is_board(i)])
        )
        empty = self._legend({})
        self._rooms: dict[str, Given] = {}
        for given in filter(is_rooms, self._givens):
            for kind in empty.room_ink(given):
                if (other := self._rooms.setdefault(kind, given)) is not given:
                    message = f"the model draws `{other.name}` and `{given.name}` with like borders"
                    raise InputError(message, hint='draw one of them "dashed"')
        # Borders that the model always draws would cut the rooms into pieces.
        for kind in {fact.kind for fact in empty.ink} & self._rooms.keys():
            message = f"the model draws `{self._rooms[kind].name}` like its other borders"
            raise InputError(message, hint='draw one of them "dashed"')

    def _legend(self, groups: Mapping[str, Any]) -> Legend:
        key = repr(groups)
        if key not in self._legends:
            self._legends[key] = Legend(self._program, {**self._parameters, **groups}, self._meter)
        return self._legends[key]

    def match(self, sheet: Sheet) -> Match:
        groups: dict[str, Any] = {g.name: rooms_in(sheet, kind) for kind, g in self._rooms.items()}
        legend = self._legend(groups)
        for given in self._givens:
            for chains in _numberings(given, sheet):
                if self._draws(legend, {given.name: chains}, sheet):
                    groups[given.name] = chains
                    legend = self._legend(groups)
                    break
        options = [o for given in self._givens for o in self._options(given, legend, sheet)]
        chosen, doubts = _choose(options)
        values = {**legend.blank, **{g.name: dict(legend.blank[g.name]) for g in self._givens}}
        shown = set(sheet.ink)
        for option in chosen:
            values[option.given.name][option.place] = option.token
            if option.seen != option.look.added:
                shown = shown - option.seen | option.look.added
        for given in self._givens:
            table, places = values[given.name], layout.places(given.block, *sheet[:2])
            values[given.name] = {place: table[place] for place in places if place in table}
        drawn = legend.draw(values)
        strays = _unexcused(shown - drawn, sheet)
        # Setters need not draw what the model draws on every board, nor a clue's own outline.
        missing = frozenset(f for f in drawn - shown - legend.ink if f.kind != "edge")
        return Match(legend.data(values), strays, missing, doubts)

    @staticmethod
    def _draws(legend: Legend, values: Mapping[str, Any], sheet: Sheet) -> bool:
        """Whether these values add lines to the drawing, and nothing that the sheet lacks."""
        try:
            added = legend.draw({**legend.blank, **values}) - legend.ink
        except InputError:
            return False
        return added <= sheet.ink and any(fact.kind == "line" for fact in added)

    def _options(self, given: Given, legend: Legend, sheet: Sheet) -> Iterator[Option]:
        changed = sheet.ink ^ legend.ink
        near = {
            (y + dy, x + dx) for (y, x), _, _ in changed for dy in (-1, 0, 1) for dx in (-1, 0, 1)
        }
        texts: dict[Point, list[str]] = {}
        for fact in sheet.ink:
            if fact.kind in TEXTS:
                texts.setdefault(fact.at, []).append(str(fact.detail))
        for place in layout.places(given.block, sheet.height, sheet.width):
            if isinstance(place, int):
                tokens = list(self._outside_tokens(given, place, texts, legend, sheet))
            elif point_of(place) not in near:
                continue
            elif given in self._rooms.values():
                tokens = list(self._hole_words)
            else:
                tokens = self._candidates[given](tuple(sorted(texts.get(point_of(place), ()))))
            for token in tokens:
                if (look := legend.look(given, place, token)) is None:
                    continue
                pictures = () if isinstance(place, int) else pictured(token, point_of(place), look)
                for seen in (look.added, *pictures):
                    needed = {fact for fact in seen if fact.kind != "edge"} or _inner(seen, sheet)
                    if needed <= sheet.ink and look.removed.isdisjoint(sheet.ink):
                        explains = (seen & sheet.ink | look.removed) & changed
                        if explains:
                            yield Option(given, place, token, look, seen, explains)

    def _outside_tokens(
        self,
        given: Given,
        line: int,
        texts: Mapping[Point, list[str]],
        legend: Legend,
        sheet: Sheet,
    ) -> Iterator[Any]:
        """What the marks at either end of a row or column could stand for."""
        is_row = given.block == "rows"

        def point(line: int, along: int) -> Point:
            return (2 * line - 1, along) if is_row else (along, 2 * line - 1)

        def items_at(at: Point, first: Point) -> list[Any]:
            """Those that, as a list of one at `first`, leave the most ink of what is at `at`."""
            inks = {}
            for item in self._candidates[given](tuple(texts.get(at, ()))):
                if look := legend.look(given, 1, (item,)):
                    inks[item] = look.moved(at[0] - first[0], at[1] - first[1]).added
            fits = {
                i: ink for i, ink in inks.items() if ink <= sheet.ink and at in {f.at for f in ink}
            }
            return [item for item, ink in fits.items() if not any(ink < k for k in fits.values())]

        for start, step in ((-1, -2), (2 * (sheet.width if is_row else sheet.height) + 1, 2)):
            way = (point(line, along) for along in count(start, step))
            if not isinstance(given.kind, ListOf):
                yield from self._candidates[given](tuple(texts.get(next(way), ())))
            elif items := list(takewhile(bool, (items_at(at, point(1, start)) for at in way))):
                yield from islice(product(*items[:: step // 2]), _MOST_LISTS)


def _choose(options: list[Option]) -> tuple[list[Option], list[list[Option]]]:
    """An option for each place that needs one, and the sets of options that look alike."""
    # Ink that the model itself would draw is not taken for the picture of a word.
    own = {fact for each in options if each.seen == each.look.added for fact in each.explains}
    slots: dict[tuple[str, Any], list[Option]] = {}
    for each in options:
        if each.seen == each.look.added or not each.explains <= own:
            slots.setdefault((each.given.name, each.place), []).append(each)
    fullest = [
        [each for each in rivals if not any(each.explains < other.explains for other in rivals)]
        for rivals in slots.values()
    ]
    claims = Counter(f for rivals in fullest for f in {f for each in rivals for f in each.explains})
    chosen, doubts, shared = [], [], []
    for rivals in fullest:
        if needed := [each for each in rivals if any(claims[f] == 1 for f in each.explains)]:
            needed.sort(key=lambda each: len(each.token) if isinstance(each.token, Fields) else 0)
            chosen.append(needed[0])
            doubts += [needed] if len(needed) > 1 else []
        else:
            shared += rivals
    explained = {fact for each in chosen for fact in each.explains}
    for each in shared:
        if open_facts := each.explains - explained:
            chosen.append(each)
            explained |= each.explains
            # One such doubt is enough to refuse the link.
            if all(doubt[0][:2] == doubt[-1][:2] for doubt in doubts[-1:]):
                doubts.append([other for other in shared if other.explains & open_facts])
    return chosen, doubts


def _inner(facts: Iterable[Fact], sheet: Sheet) -> set[Fact]:
    """Without the borders and rubbed-out lines that do not lie between two cells of the board."""

    def is_cell(y: int, x: int) -> bool:
        is_within = 0 < y < 2 * sheet.height and 0 < x < 2 * sheet.width
        return is_within and Fact((y, x), "hole") not in sheet.ink

    def parts_cells(y: int, x: int) -> bool:
        return is_cell(y - x % 2, x - y % 2) and is_cell(y + x % 2, x + y % 2)

    return {f for f in facts if f.kind not in ("edge", "erased") or parts_cells(*f.at)}


def _unexcused(strays: set[Fact], sheet: Sheet) -> Ink:
    """Without the board's frame, and without its ruling if that is whole and is all its borders."""
    left = _inner(strays, sheet)
    ys, xs = range(1, 2 * sheet.height), range(1, 2 * sheet.width)
    ruling = {(y, x) for y in ys[2 * _RULING - 1 :: 2 * _RULING] for x in xs[::2]}
    ruling |= {(y, x) for y in ys[::2] for x in xs[2 * _RULING - 1 :: 2 * _RULING]}
    if {fact.at for fact in _inner(sheet.ink, sheet) if fact.kind == "edge"} == ruling:
        return frozenset(fact for fact in left if fact.kind != "edge")
    return frozenset(left)


def _numberings(given: Given, sheet: Sheet) -> Iterator[dict[Any, Fields]]:
    """For a given of two numbers in a cell: the sheet's lines, as a line's name and a step."""
    fields = given.kind.fields if isinstance(given.kind, Record) else ()
    names = [field.name for field in fields if field.name and isinstance(field.kind, Number)]
    if given.block == "cells" and len(names) == 2 and (chains := chains_in(sheet)):
        for order in (1, -1):
            yield {cell: Fields(zip(names, pair[::order])) for cell, pair in chains.items()}


def _is_board(item: object) -> bool:
    return isinstance(item, syntax.Board)


def _words_in(tree: Any) -> Iterator[str]:
    """The texts in part of a model, such as the `#` of `board without room == "#"`."""
    if isinstance(tree, syntax.Literal):
        yield from [tree.value] if isinstance(tree.value, str) else []
    elif isinstance(tree, tuple | list):
        for part in tree:
            yield from _words_in(part)
