"""XML as a tree whose elements know their places. No entity is expanded, and no DTD is fetched."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from xml.parsers import expat

from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits


@dataclass(slots=True)
class Element:
    """The tag and the attributes' names are in lower case."""

    tag: str
    attributes: dict[str, str]
    span: Span
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    def named(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def within(self, tag: str) -> Iterator[Element]:
        """The outermost elements with this tag, at any depth and in the file's order."""
        waiting = [self]
        while waiting:
            if (element := waiting.pop()).tag == tag:
                yield element
            else:
                waiting += reversed(element.children)

    def text(self) -> str:
        return "".join(self.pieces).strip()

    def expect(self, tag: str) -> None:
        if self.tag != tag:
            raise InputError(f"expected `<{tag}>`, not `<{self.tag[:30]}>`", self.span)


def parse_xml(source: Source, limits: Limits) -> Element:
    # XML allows nothing before its declaration, not even a blank line.
    start = source.text.index("<")
    skipped = source.text.count("\n", 0, start)
    parser = expat.ParserCreate()
    open_elements = [Element("", {}, Span(source, 1))]

    elements = count(1)

    def here() -> Span:
        return Span(source, parser.CurrentLineNumber + skipped, parser.CurrentColumnNumber + 1)

    def begin(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.lower(), {k.lower(): v for k, v in attributes.items()}, here())
        limits.enforce("domain", next(elements), element.span, "split the file")
        open_elements[-1].children.append(element)
        open_elements.append(element)
        limits.enforce("nesting", len(open_elements), element.span)

    def refuse_entity(name: str, *_: object) -> None:
        message = f"this XML declares the entity `{name}`, and entities are never expanded"
        raise InputError(message, here(), "write its text in place")

    parser.buffer_text = True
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
