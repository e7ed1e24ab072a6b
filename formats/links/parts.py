"""The lines of a `link` block, as things that read a stretch of an address and write it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain

from pzlc.compiler.board.marks import Point
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.schema import ListOf, Named
from pzlc.formats.links.body import Body
from pzlc.formats.links.codes import Code, Slashed
from pzlc.formats.links.sheet import AREAS, NOWHERE, Sheet, at, unwritable
from pzlc.formats.links.spelling import BLANK, Refusal, Renaming

# What no line has written yet, by given and place.
Unwritten = dict[str, dict[Point, str]]


class Part:
    """Writing may respell the sheet's tokens as they will be read back, and may pass over those
    that it cannot hold: whoever writes an address reads it again, and so finds what is missing.
    """

    def read(self, body: Body, sheet: Sheet) -> None:
        """Take this line's stretch of the address."""

    def settle(self, body: Body, sheet: Sheet, is_last: bool) -> None:
        """Take account of a later line, such as one with holes, which has just been read."""

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        return ""


def put(sheet: Sheet, names: Sequence[str], point: Point, token: str, body: Body) -> None:
    """Give a token to the first given that takes it, after any that an earlier line put there.

    A hole takes the place of a room's label.
    """
    owners = [name for name in names if point in sheet.places(name)]
    if not owners:
        raise body.fault(f"the link has `{token}`{at(point)}, which this model has no place for")
    if len(owners) > 1:
        owners = [name for name in owners if sheet.tokens(name).fits(token)] or owners
    marks = sheet.marks[owners[0]]
    is_label = sheet.givens[owners[0]].kind == Named("label")
    marks[point] = token if is_label else marks.get(point, "") + token


@dataclass(eq=False, repr=False)
class Text(Part):
    """Characters that stand for nothing. The end of an address needs no `/`."""

    text: str

    def read(self, body: Body, sheet: Sheet) -> None:
        if body.rest() or self.text != "/":
            body.take(re.escape(self.text))

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        return self.text


@dataclass(eq=False, repr=False)
class Optional(Part):
    """A line that may be missing: if its `prefix` is, or without one, where the address ends."""

    part: Part
    prefix: str

    def read(self, body: Body, sheet: Sheet) -> None:
        # Without a prefix, a lone mark of punctuation is that of the sentence round the link.
        if body.accept(re.escape(self.prefix) or r"(?!/|\W?$)") is not None:
            self.part.read(body, sheet)

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        is_bare = isinstance(self.part, Marks) and not self.part.groups
        return "" if is_bare else self.prefix + self.part.write(sheet, unwritten)


@dataclass(eq=False, repr=False)
class Constant(Part):
    """A parameter that the link does not spell. With a `reason`, a puzzle that has another value
    is written all the same, and the reason is told."""

    name: str
    value: str
    is_size: bool = False
    reason: str | None = None
    shift: int = 0

    def _token(self, sheet: Sheet) -> str:
        return str(getattr(sheet, self.value) + self.shift) if self.is_size else self.value

    def read(self, body: Body, sheet: Sheet) -> None:
        sheet.marks[self.name][NOWHERE] = self._token(sheet)

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        if self.reason and sheet.token([self.name], NOWHERE) != self._token(sheet):
            sheet.omit(f"the link's rules are not quite the puzzle's: {self.reason}")
            sheet.marks[self.name][NOWHERE] = self._token(sheet)
        return ""


@dataclass(eq=False, repr=False)
class Flag(Part):
    """A flag that gives a parameter this token, or without one, the flag's number or letter."""

    name: str
    flag: str
    token: str | None

    def read(self, body: Body, sheet: Sheet) -> None:
        for flag in sheet.flags:
            if self.flag in (flag, flag[0]):
                sheet.marks[self.name][NOWHERE] = self.token or flag[1:] or flag

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        token = sheet.token([self.name], NOWHERE)
        if token == (self.token or self.flag):
            sheet.flags.append(self.flag)
        elif self.token is None and token.isdecimal():
            sheet.flags.append(self.flag + token)
        return ""


@dataclass(eq=False, repr=False)
class Marks(Part):
    """A code's tokens on a list of places.

    The givens of one of the `groups` take turns, where they are outside the board. `area` is one
    of `AREAS` or a given of rooms, `only` keeps the places that those givens mark, and `empty` is
    the token of a list that has no items.
    """

    code: Code
    groups: Sequence[Sequence[str]]
    renaming: Renaming = field(default_factory=Renaming)
    area: str | None = None
    only: Sequence[str] = ()
    may_stop: bool = False
    empty: str | None = None

    @property
    def _names(self) -> list[str]:
        return list(chain.from_iterable(self.groups))

    def _points(self, sheet: Sheet) -> list[Point]:
        block = sheet.givens[self._names[0]].block if self.groups else "cells"
        if self.area is not None and self.area not in AREAS:
            points = [room[0] for room in sheet.rooms(self.area)]
        elif self.area or block not in (None, "rows", "columns"):
            points = sheet.area(self.area or block or "")
        else:
            turns = (zip(*map(sheet.places, group)) for group in self.groups)
            points = [point for each in chain.from_iterable(turns) for point in each]
        return [p for p in points if not self.only or sheet.token(self.only, p) != BLANK]

    def _slots(self, sheet: Sheet, point: Point) -> int:
        """A line's list has room for the most runs that fit, and its last comes first."""
        if isinstance(self.code, Slashed) or min(point) >= 0 or not self._is_list(sheet):
            return 1
        return ((sheet.height if point[0] < 0 else sheet.width) + 1) // 2

    def _is_list(self, sheet: Sheet) -> bool:
        return any(isinstance(sheet.givens[name].kind, ListOf) for name in self._names)

    def _spelling(self, name: str) -> str | None:
        return next(filter(self.code.holds, self.renaming.backward(name)), None)

    def read(self, body: Body, sheet: Sheet) -> None:
        points, start = self._points(sheet), body.position
        slots = [self._slots(sheet, point) for point in points]
        tokens = iter(self.code.read(body, sum(slots), self.may_stop))
        end, body.position = body.position, start  # so that errors point at this line's stretch
        forward, spelling = cache(self.renaming.forward), cache(self._spelling)
        for point, count in zip(points, slots):
            items = []
            for token in reversed([next(tokens) for _ in range(count)]):
                name = forward(token)
                if isinstance(name, Refusal):
                    raise body.fault(f"{name.reason}{at(point)}")
                if name != token and spelling(name) != token:
                    fate = "left out" if name == BLANK else f"read as `{spelling(name)}`"
                    sheet.omit(f"each `{token}` in the link is {fate}, as no rule depends on it")
                items += [name] * (name not in (BLANK, self.empty))
            if joined := " ".join(items) or self.empty:
                put(sheet, self._names, point, joined, body)
        body.position = end

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        if self.area is not None and self.area not in AREAS:
            self._gather(sheet, unwritten, sheet.rooms(self.area))
        spelling, tokens = cache(self._spelling), []
        for point in self._points(sheet):
            name = next((name for name in self._names if point in unwritten[name]), None)
            token = BLANK if name is None else self._take(sheet, unwritten, name, point)
            count = self._slots(sheet, point)
            items = [token] if count == 1 else token.split()[::-1][:count]
            for item in items + [BLANK] * (count - len(items)):
                if (spelled := spelling(item)) is None:
                    raise unwritable(item, point, name)
                tokens.append(spelled)
        return self.code.write(tokens)

    def _gather(self, sheet: Sheet, unwritten: Unwritten, rooms: list[list[Point]]) -> None:
        """Move each room's clue to its first cell."""
        for name in self._names:
            for room in rooms:
                marked = next((cell for cell in room if cell in unwritten[name]), None)
                if marked and marked != room[0] and room[0] not in sheet.marks[name]:
                    for marks in (sheet.marks[name], unwritten[name]):
                        marks[room[0]] = marks.pop(marked)

    def _take(self, sheet: Sheet, unwritten: Unwritten, name: str, point: Point) -> str:
        """As much of a token as the code holds. The rest is left for a later line."""
        token = unwritten[name].pop(point)
        if self._is_list(sheet):
            items = " ".join(item for item in token.split() if item != self.empty)
            sheet.marks[name][point] = items or token
            return items or BLANK
        if token in self.renaming.synonyms:
            token = sheet.marks[name][point] = self.renaming.synonyms[token]
        end = next((n for n in range(len(token), 0, -1) if self._spelling(token[:n])), 0)
        if token[end:]:
            unwritten[name][point] = token[end:]
        return token[:end] or BLANK


@dataclass(eq=False, repr=False)
class Position(Part):
    """The one place that has a token: as its number among the `area`'s places, from 0, or with a
    `code`, as its column and row."""

    name: str
    token: str
    area: str
    code: Code | None = None

    def read(self, body: Body, sheet: Sheet) -> None:
        if self.code is None:
            points, index = sheet.area(self.area), int(body.take("[0-9]{1,9}"))
            point = points[index] if index < len(points) else NOWHERE
        else:
            column, row = (int(n) if n.isdecimal() else 0 for n in self.code.read(body, 2))
            point = 2 * row - 1, 2 * column - 1
        if point not in sheet.places(self.name):
            raise body.fault(f"the link's `{self.token}` lies off the board")
        put(sheet, [self.name], point, self.token, body)

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        marks = unwritten[self.name]
        for index, point in enumerate(sheet.area(self.area)):
            if marks.get(point, "").startswith(self.token):
                if rest := marks.pop(point).removeprefix(self.token):
                    marks[point] = rest
                numbers = [str(half // 2 + 1) for half in reversed(point)]
                return self.code.write(numbers) if self.code else str(index)
        raise InputError(f"a link needs a `{self.token}` in `{self.name}`, among the {self.area}")
