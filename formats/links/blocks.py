"""A model's `link` block, checked, and the reading and writing of a board by it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from pzlc.compiler.board.data import Data
from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import InputError, Span, did_you_mean
from pzlc.dsl.limits import Limits
from pzlc.dsl.schema import Given
from pzlc.formats.links.arguments import Arguments, declared
from pzlc.formats.links.body import Body
from pzlc.formats.links.codecs import CODECS
from pzlc.formats.links.parts import Constant, Flag, Marks, Optional, Part, Text, Unwritten
from pzlc.formats.links.rooms import Borders, Boxes
from pzlc.formats.links.sheet import AREAS, Sheet

_NAME = re.compile(r"(tatham/)?[a-z0-9][a-z0-9.-]*")
_FLAG = re.compile(r"[A-Za-z][0-9]*")
_HEADER_LINES = ("flag", "ignore", "refuse", "usual", "size")


class Header(NamedTuple):
    """What an address says before its board. `boxes` are those of a Sudoku, by height and width."""

    name: str
    flags: Sequence[str]
    height: int
    width: int
    boxes: tuple[int, int]


class LinkBlock:
    """`needed` flags choose this block, and `refused` has the meaning of those that it cannot read.

    The board has `margin` more rows and columns than the address says.
    """

    def __init__(self, block: s.LinkFormat, givens: Sequence[Given]) -> None:
        if not block.names:
            raise InputError('a `link` block needs a name, as in `link "mashu":`', block.span)
        for name in block.names:
            if not _NAME.fullmatch(str(name.value)):
                hint = 'give the site\'s id in small letters: "mashu", or "tatham/pearl"'
                raise InputError(f"`{name.value}` cannot be a link's name", name.span, hint)
        self.names = [str(name.value) for name in block.names]
        self.needed: list[str] = []
        self.refused: dict[str, str] = {}
        self.margin = (0, 0)
        self.is_square = False
        self._givens = {given.name: given for given in givens}
        self._known: list[str] = []
        self._written: list[str] = []
        self._filled: set[str] = set()
        self._parts: list[Part] = []
        for line in block.body.statements if isinstance(block.body, s.Block) else [block.body]:
            self._add(line)
        for given in givens:
            if not (given.block or given.optional or given.name in self._filled):
                raise InputError(f"this block does not fill `{given.name}`", block.names[0].span)

    @property
    def has_boxes(self) -> bool:
        return any(isinstance(part, Boxes) for part in self._parts)

    def _add(self, line: s.Expression | s.Let | s.Setting) -> None:
        target = s.Name(line.name, line.span) if isinstance(line, s.Setting) else None
        value = line.value if isinstance(line, s.Setting | s.Demand) else None
        if isinstance(value, s.Call) and value.name[0].isalpha():
            self._add_call(Arguments(value, target, self._givens))
        elif isinstance(value, s.Literal) and target is None:
            self._parts.append(Text(str(value.value)))
        elif target and isinstance(value, s.Literal | s.Name):
            self._add_constant(declared(target, self._givens), value)
        elif target and (shifted := _shifted_size(value)):
            self._add_constant(declared(target, self._givens), *shifted)
        else:
            hint = 'a line is like `clue = numbers()`, `refuse("f", "why")` or `"/"`'
            raise InputError("this is no line of a `link` block", line.span, hint)

    def _add_constant(self, given: Given, value: s.Literal | s.Name, shift: int = 0) -> None:
        is_size = isinstance(value, s.Name)
        text = value.name if isinstance(value, s.Name) else str(value.value)
        if given.block or (is_size and text not in ("height", "width")):
            hint = f"call it: `{text}()`" if text in CODECS else None
            message = "only a parameter can be set, to a token or to `height` or `width`"
            raise InputError(message, value.span, hint)
        self._filled.add(given.name)
        self._parts.append(Constant(given.name, text, is_size, shift=shift))

    def _add_call(self, line: Arguments) -> None:
        if line.codec in _HEADER_LINES:
            self._add_header(line)
        elif line.codec in CODECS:
            part = CODECS[line.codec](line)
            if isinstance(part, Marks):
                for name in {*part.only, part.area or "cells"} - {*AREAS, *self._filled}:
                    raise line.fault(f"needs `{name}` to be filled by an earlier line")
            prefix = line.text_option("after")
            is_optional = line.switch("optional") or prefix
            if is_optional and isinstance(part, Borders) and part.rooms:
                raise line.fault("cannot leave out rooms")
            self._parts.append(Optional(part, prefix) if is_optional else part)
        else:
            known = [*CODECS, *_HEADER_LINES]
            hint = did_you_mean(line.codec, known) or f"there are {', '.join(known)}"
            raise line.fault("is not a codec", hint)
        self._filled.update(given.name for given in line.givens)
        line.finish()

    def _add_header(self, line: Arguments) -> None:
        if line.codec != "flag":
            line.no_given()
        if line.codec == "size":
            self.margin = line.number_option("rows", 0), line.number_option("columns", 0)
            self.is_square = line.switch("square")
            return
        flags = [line.text(), *(line.texts() if line.codec == "ignore" else ())]
        if not all(map(_FLAG.fullmatch, flags)):
            raise line.fault('needs a flag: a letter, perhaps with a number, as `"f"` or `"t0"`')
        if line.codec == "refuse":
            self.refused[flags[0]] = line.text()
            return
        self._known += flags
        if line.givens:
            self._parts.append(Flag(line.sole(None).name, flags[0], line.text("") or None))
        elif line.codec == "flag":
            self.needed += flags
            self._written += flags
        elif line.codec == "usual":
            self._written += flags

    def check_flags(self, flags: Sequence[str], where: Span) -> None:
        for flag in flags:
            if flag in self._known or (flag not in self.refused and flag[0] in self._known):
                continue
            meaning = self.refused.get(flag) or self.refused.get(flag[0], "unknown to pzlc")
            raise InputError(f"the link's flag `{flag}` is not supported: {meaning}", where)
        for flag in self.needed:
            if flag not in flags:
                raise InputError(f"only links with the flag `{flag}` are supported", where)

    def read(self, header: Header, body: Body, limits: Limits, where: Span) -> Sheet:
        """The board in an address whose size stands at `where`."""
        if not header.height or not header.width:
            raise InputError("a board needs at least one row and one column", where)
        if self.is_square and header.height != header.width:
            raise InputError("this genre's links have as many rows as columns", where)
        height, width = header.height + self.margin[0], header.width + self.margin[1]
        limits.enforce("cells", height * width, where)
        sheet = Sheet(height, width, list(self._givens.values()))
        sheet.flags, sheet.boxes = list(header.flags), header.boxes
        for count, part in enumerate(self._parts, 1):
            part.read(body, sheet)
            for earlier in self._parts[:count]:
                earlier.settle(body, sheet, count == len(self._parts))
        return sheet

    def write(self, data: Data) -> tuple[Header, str, Sheet]:
        """An address's header and board, and the sheet that it should be read as."""
        sheet = Sheet(data.height, data.width, list(self._givens.values()))
        sheet.fill(data)
        unwritten = {name: dict(marks) for name, marks in sheet.marks.items()}
        body = spare = ""
        for part in self._parts:
            before = _length(unwritten)
            text = part.write(sheet, unwritten)
            is_idle = before == _length(unwritten)
            if isinstance(part, Optional) and is_idle:
                # Without a prefix it can only be left out if nothing follows.
                spare += "" if part.prefix else text
            elif text:
                body, spare = body + spare + text, ""
        height, width = data.height - self.margin[0], data.width - self.margin[1]
        header = Header(self.names[0], self._written + sheet.flags, height, width, sheet.boxes)
        return header, body, sheet


def _length(unwritten: Unwritten) -> int:
    return sum(len(token) for marks in unwritten.values() for token in marks.values())


def _shifted_size(value: object) -> tuple[s.Name, int] | None:
    """The parts of `width - 2`."""
    match value:
        case s.Call("+" | "-" as sign, (s.Name() as size, s.Literal(int() as number))):
            return size, number if sign == "+" else -number
    return None
