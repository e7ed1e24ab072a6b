"""The vocabulary of `link` blocks: each codec, and the part of an address that a call of it makes.

The formats are those of pzprjs (Daisuke Kobayashi and others) and of Simon Tatham's collection.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal

from pzlc.dsl.diagnostics import InputError
from pzlc.formats.links import pieces
from pzlc.formats.links.arguments import (
    Arguments,
    entries_of,
    is_rooms,
    pattern_at,
    spellings_of,
    text_of,
)
from pzlc.formats.links.codes import Code, Gaps, Packed, Slashed, Spelled, Trailing
from pzlc.formats.links.compound import FoldedDots, SignedCells, Sums
from pzlc.formats.links.parts import Constant, Marks, Part, Position
from pzlc.formats.links.rooms import Borders, Boxes, Dominoes
from pzlc.formats.links.sheet import AREAS
from pzlc.formats.links.spelling import BASE36, BLANK, Spelling, alphabet

_WAY = ":,n,s,w,e"
_NUMBERS = {"{number}": "{}"}
_ARROWS = {
    "+": "x",
    "{0..4}.": f"?{{{_WAY}}}",
    **dict.fromkeys(
        ("{0..4}{0..9 a..f}", "{5..9}{00..ff}", "-{0..4}{000..fff}"), f"{{2}}{{1{_WAY}}}"
    ),
}
_SMALL_NUMBERS = Trailing(
    {BASE36[5 * after + n]: (str(n), after) for after in range(3) for n in range(5)}
    | {".": ("?", 0)},
    alphabet("g..z"),
)
_DOTS = Trailing({BASE36[n]: ("wb"[n % 2], n // 2) for n in range(16)}, alphabet("g..z"))
_CLOSINGS: tuple[Literal["needed", "always", "never"], ...] = ("needed", "always", "never")


def _marks(line: Arguments, code: Code, area: str | None = None) -> Part:
    area = line.word_option("on", [*AREAS, *line.room_names()]) or area
    if area is None and len({given.block for given in line.givens} - {"rows", "columns"}) > 1:
        raise line.fault("fills givens over different places", "say which it lists, with `on=`")
    only, may_stop = line.givens_option("only"), line.switch("short")
    empty = line.text_option("empty") or None
    return Marks(code, line.list_names(), line.renaming(), area, only, may_stop, empty)


def _spelled(table: Mapping[str, str] | None, blanks: str, between: str, line: Arguments) -> Part:
    """`table` is the codec's own, if the line does not give one."""
    own = [Spelling(*entry) for entry in table.items()] if table else spellings_of(line.table())
    extra = line.option("also")
    spellings = (spellings_of(extra) if extra else []) + own
    return _marks(line, Spelled(spellings, line.alphabet_option("blanks", blanks), between))


def _trailing(line: Arguments) -> Part:
    token = line.text("x")
    marks = {BASE36[after]: (token, after) for after in range(18)}
    return _marks(line, Trailing(marks, alphabet("i..z"), overruns=False))


def _gaps(line: Arguments) -> Part:
    skip = line.text_option("skip", ".")
    alphabets = {}
    for letters, token in entries_of(line.table()):
        with pattern_at(letters.span):
            alphabets[text_of(token)] = alphabet(text_of(letters))
    shortest = min(map(len, alphabets.values()), default=0)
    skipped = line.number_option("skipped", shortest)
    if len(skip) != 1 or not 0 < skipped <= shortest or BLANK in alphabets:
        raise line.fault("needs marks, and one character to skip at most as far as they reach")
    chosen = line.word_option("closing", _CLOSINGS)
    closing = next((each for each in _CLOSINGS if each == chosen), _CLOSINGS[0])
    return _marks(line, Gaps(alphabets, skip, skipped, closing))


def _dots(line: Arguments) -> Part:
    code: Code = _DOTS
    if line.switch("lettered"):
        code = Gaps({"w": alphabet("a..y"), "b": alphabet("A..Y")}, "z", 25, "never")
    if line.switch("folded"):
        return FoldedDots(line.sole("cells").name, code)
    return _marks(line, code, "points")


def _borders(code: Code | None, line: Arguments) -> Part:
    rooms = [given.name for given in line.givens if is_rooms(given)]
    walls = [given.name for given in line.givens if given.block in ("links", "sides")]
    if not line.givens or max(len(rooms), len(walls)) > 1 or len(rooms + walls) < len(line.givens):
        raise line.fault("fills a given of `cells -> label`, one over links or sides, or both")
    idle = line.word_option("stray", ("ignore", "refuse")) == "ignore"
    return Borders(rooms[0] if rooms else None, walls[0] if walls else None, idle, code)


def _border_gaps(line: Arguments) -> Part:
    skip = line.text("z")
    if skip not in ("y", "z"):
        raise line.fault('skips with `"y"` or `"z"`')
    letters = "_" + alphabet(f"a..{skip}")[:-1]
    return _borders(Gaps({"x": letters}, skip, len(letters), "always", repeats=True), line)


def _rooms(line: Arguments) -> str:
    if not is_rooms(line.sole("cells")):
        raise line.fault("fills a given of `cells -> label`")
    return line.givens[0].name


def _index(line: Arguments) -> Part:
    given = line.sole("cells", "corners", "inner-corners", "links", "sides")
    return Position(given.name, line.text(), line.word_option("on", AREAS) or given.block or "")


def _coordinates(line: Arguments) -> Part:
    code = Spelled([Spelling(*entry) for entry in _NUMBERS.items()])
    return Position(line.sole("cells").name, line.text(), "cells", code)


def _signed_cells(line: Arguments) -> Part:
    if [given.block for given in line.givens] != ["cells", "links"]:
        raise InputError("`signed-cells` fills a given over cells, then one over links", line.span)
    return SignedCells(line.givens[0].name, line.givens[1].name)


CODECS: Mapping[str, Callable[[Arguments], Part]] = {
    "numbers": partial(_spelled, _NUMBERS, "g..z", ""),
    "digits": partial(_spelled, {".": "?", "{0..9}": "{}"}, "a..z", ""),
    "arrows": partial(_spelled, _ARROWS, "a..z", ""),
    "decimals": partial(_spelled, {"{int}": "{}"}, "a..z", "_"),
    "spelled": partial(_spelled, None, "", ""),
    "small-numbers": lambda line: _marks(line, _SMALL_NUMBERS),
    "circles": lambda line: _marks(line, Packed((BLANK, line.text("w"), line.text("b")), 3)),
    "bits": lambda line: _marks(line, Packed((BLANK, line.text("x")), 5)),
    "crosses": lambda line: _marks(line, Gaps({line.text("x"): BASE36}, ".", len(BASE36))),
    "trailing": _trailing,
    "gaps": _gaps,
    "slashed": lambda line: _marks(line, Slashed()),
    "dots": _dots,
    "borders": partial(_borders, None),
    "border-gaps": _border_gaps,
    "dominoes": lambda line: Dominoes(_rooms(line)),
    "boxes": lambda line: Boxes(_rooms(line) if line.givens else None),
    "index": _index,
    "coordinates": _coordinates,
    "sums": lambda line: Sums(line.sole("cells").name),
    "signed-cells": _signed_cells,
    "pieces": lambda line: pieces.Bank(line.listed_parameter(), pieces.PIECES),
    "ships": lambda line: pieces.Bank(line.listed_parameter(), pieces.SHIPS),
    "ship-counts": lambda line: pieces.Bank(line.listed_parameter(), pieces.SHIPS, counts=True),
    "figures": lambda line: pieces.Figures(line.listed_parameter()),
    "site-rule": lambda line: Constant(line.sole(None).name, line.text(), reason=line.text()),
}
