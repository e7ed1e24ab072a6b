"""A puzzle as a page holds it: `rules`, `height`, `width` and `clues`.

`clues` has for each `given` its tokens by the names of their places, so they outlast a change of
the rules or the size. A parameter's token is under the empty name.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pzlc.compiler.board.data import Data
from pzlc.compiler.board.places import describe
from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.schema import Given, ListOf
from pzlc.formats import layout
from pzlc.formats.gridtext import Block, read_blocks, write_pzl
from pzlc.formats.tokens import Misfit, Tokens
from pzlc.puzzle import Puzzle
from pzlc.web.request import Json, Request, field_of
from pzlc.web.rules import genre_of, model_of, without_data

_USUAL_SIDE = 5
_CLUES = Span(Source("clues", ""), 1)


class Draft:
    """`misfits` are the tokens that their `given` does not allow. They count as blanks."""

    def __init__(self, request: Request) -> None:
        self.rules = request.field("rules", "")
        self.limits = request.settings.limits
        self.model = model_of(self.rules, self.limits)
        self.givens = self.model._program.model.givens
        self.assigned = self.model._program.model.data
        self.height, self.width = self.model._size() or (
            request.field("height", _USUAL_SIDE),
            request.field("width", _USUAL_SIDE),
        )
        if min(self.height, self.width) < 1:
            raise InputError("a board needs at least one row and one column")
        self.limits.enforce("cells", self.height * self.width)
        self.misfits: list[Json] = []
        self._clues: Json = request.field("clues", {})

    def places(self, given: Given) -> Sequence[Any]:
        return layout.places(given.block, self.height, self.width) if given.block else ()

    def numbers(self) -> Json:
        """What the bounds of tokens may name."""
        numbers = {"height": self.height, "width": self.width}
        with suppress(InputError):
            return numbers | dict(self._parameters().values)
        return numbers

    def _parameters(self) -> Data:
        """The data in the rules' own text, and the parameters."""
        blocks = {
            given.name: Block(text, _CLUES)
            for given in self.givens
            if not given.block and (text := field_of(field_of(self._clues, given.name, {}), "", ""))
        }
        blocks |= {name: Block(str(value), span) for name, (value, span) in self.assigned.items()}
        try:
            return read_blocks(blocks, self.givens, self.limits, (self.height, self.width), _CLUES)
        except InputError as error:
            if error.span == _CLUES:
                raise InputError(error.message, hint="fill it in above the board") from None
            raise

    def data(self) -> Data:
        data, numbers = self._parameters(), self.numbers()
        self.misfits = []
        read = {
            given.name: dict(self._read(given, Tokens(given.kind, numbers)))
            for given in self.givens
            if given.block and given.name not in self.assigned
        }
        return replace(data, values={**data.values, **read})

    def _read(self, given: Given, tokens: Tokens) -> Iterator[tuple[Any, Any]]:
        written: Json = field_of(self._clues, given.name, {})
        is_list = isinstance(given.kind, ListOf)
        for place in self.places(given) if written or is_list else ():
            name = describe(place)
            text = field_of(written, name, "").strip()
            try:
                if is_list:
                    values = map(tokens.__getitem__, text.split())
                    yield place, tuple(value for value in values if value is not None)
                elif len(text.split()) > 1:
                    raise Misfit(text)
                elif tokens[text] is not None:
                    yield place, tokens[text]
            except Misfit as misfit:
                message, hint = tokens.complaint(misfit.args[0], given.name)
                where = {"given": given.name, "place": name}
                self.misfits.append({"message": f"{name}: {message}", "hint": hint, **where})
                if is_list:
                    yield place, ()

    def puzzle(self) -> Puzzle:
        data = self.data()
        if self.misfits:
            raise InputError(self.misfits[0]["message"], hint=self.misfits[0]["hint"])
        return Puzzle(self.model._program, data, self.limits, None)

    def pzl(self) -> str:
        """One file with the rules and the clues."""
        givens = [given for given in self.givens if given.name not in self.assigned]
        genre, is_sized = genre_of(self.rules), self.model._size() is not None
        text = write_pzl(genre or "", self.puzzle()._data, givens, sized=is_sized)
        return text if genre else self.rules.rstrip() + "\n" + text.partition("\n")[2]


def clues_json(data: Data, givens: Sequence[Given]) -> Json:
    clues = {}
    for given in givens:
        write, value = Tokens(given.kind, {}).write, data.values[given.name]
        table: Mapping[Any, Any] = value if given.block else {"": value}
        is_list = isinstance(given.kind, ListOf)
        clues[given.name] = {
            describe(place) if given.block else "": " ".join(map(write, x if is_list else [x]))
            for place, x in table.items()
            if x is not None and x != ()
        }
    return {"height": data.height, "width": data.width, "clues": clues}


def draft_json(puzzle: Puzzle, limits: Limits) -> Json:
    program = puzzle._program
    rules = without_data(program.files[-1].source.text, limits)
    return {"rules": rules, **clues_json(puzzle._data, program.model.givens)}
