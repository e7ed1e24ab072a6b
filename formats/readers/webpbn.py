"""Nonograms in Jan Wolter's webpbn XML. No entity is expanded, and no DTD is fetched."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.formats.entry import Entry
from pzlc.formats.readers.nonogram import COLOUR, nonogram_entry


@dataclass(slots=True)
class _Element:
    tag: str
    attributes: dict[str, str]
    span: Span
    children: list[_Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    def named(self, tag: str) -> list[_Element]:
        return [child for child in self.children if child.tag == tag]

    def text(self) -> str:
        return "".join(self.pieces).strip()


def read_webpbn(source: Source, limits: Limits) -> Iterator[Entry]:
    root = _parse(source, limits)
    puzzles = [root] if root.tag == "puzzle" else root.named("puzzle")
    if not puzzles:
        raise InputError("this XML holds no webpbn `<puzzle>`", root.span)
    for position, puzzle in enumerate(puzzles, 1):
        title = next((element.text() for element in puzzle.named("title")), None)
        try:
            yield nonogram_entry(source.name, *_clues(puzzle), title, position)
        except InputError as error:
            yield Entry(position, "nonogram", None, title, error)


def _parse(source: Source, limits: Limits) -> _Element:
    # XML allows nothing before its declaration, not even a blank line.
    start = source.text.index("<")
    skipped = source.text.count("\n", 0, start)
    parser = expat.ParserCreate()
    open_elements = [_Element("", {}, Span(source, 1))]

    def here() -> Span:
        return Span(source, parser.CurrentLineNumber + skipped, parser.CurrentColumnNumber + 1)

    def begin(tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag.lower(), attributes, here())
        open_elements[-1].children.append(element)
        open_elements.append(element)
        limits.enforce("nesting", len(open_elements), element.span)

    def refuse_entity(name: str, *_: object) -> None:
        message = f"this XML declares the entity `{name}`, and entities are never expanded"
        raise InputError(message, here(), "write its text in place")

    parser.StartElementHandler = begin
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda text: open_elements[-1].pieces.append(text)
    parser.EntityDeclHandler = refuse_entity
    parser.SkippedEntityHandler = lambda name, _: open_elements[-1].pieces.append(f"&{name};")
    parser.UseForeignDTD(True)  # so that `&copy;`, which webpbn's DTD declares, is no error
    try:
        parser.Parse(source.text[start:].encode(errors="replace").decode(), True)
    except expat.ExpatError as error:
        span = Span(source, error.lineno + skipped, error.offset + 1)
        raise InputError(f"this XML is faulty: {expat.ErrorString(error.code)}", span) from None
    return open_elements[0].children[0]


def _clues(puzzle: _Element) -> tuple[list[list[int]], list[list[int]]]:
    if (shape := puzzle.attributes.get("type", "grid")).lower() != "grid":
        raise InputError(f"this is a `{shape}` puzzle, and only grids are read", puzzle.span)
    default = puzzle.attributes.get("defaultcolor", "black")
    colours = set()
    clues: dict[str, list[list[int]]] = {}
    for side in puzzle.named("clues"):
        lines = clues[side.attributes.get("type", "").lower()] = []
        for line in side.children:
            _expect(line, "line")
            lines.append([])
            for count in line.children:
                _expect(count, "count")
                colours.add(count.attributes.get("color", default))
                if len(colours) > 1:
                    raise InputError(COLOUR, count.span)
                if not re.fullmatch("[0-9]{1,9}", count.text()):
                    raise InputError(f"`{count.text()[:30]}` is not a run's length", count.span)
                if not int(count.text()) and len(line.children) > 1:
                    raise InputError("blotted clues, of hidden length, are not read", count.span)
                lines[-1].append(int(count.text()))
            if line.text():
                raise InputError("each run belongs in a `<count>`", line.span)
    for kind in ("rows", "columns"):
        if not clues.get(kind):
            raise InputError(f'this puzzle has no `<clues type="{kind}">`', puzzle.span)
    return clues["rows"], clues["columns"]


def _expect(element: _Element, tag: str) -> None:
    if element.tag != tag:
        raise InputError(f"expected `<{tag}>`, not `<{element.tag}>`", element.span)
