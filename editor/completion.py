"""The words that may be typed at a place."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pzlc.compiler.front import LIBRARY
from pzlc.dsl.loader import genres
from pzlc.dsl.treebuilder import _BLOCKS, _KINDS, _SECTIONS
from pzlc.editor.document import Document
from pzlc.editor.manual import link_functions
from pzlc.editor.names import Meaning, builtins, prelude_symbols
from pzlc.editor.tokens import DECLARING, INFIX_KEYWORDS, KEYWORDS, Token

_WORD_END = re.compile(r"[^\W\d]\w*(-[^\W\d]\w*)*-?\Z")
_LONGEST_WORD = 100


class Offer(NamedTuple):
    """`role` is a `Meaning`'s, `detail` is code, and `text` is Markdown."""

    word: str
    role: str
    detail: str = ""
    text: str = ""


def complete(document: Document, offset: int) -> tuple[int, list[Offer]]:
    """Where the word that is being typed starts, and what it may become, the nearest first."""
    outline, text = document.outline, document.outline.source.text
    typed = _WORD_END.search(text, max(0, offset - _LONGEST_WORD), offset)
    start = typed.start() if typed else offset
    under = outline.token_at(offset - 1) if offset else None
    if under and under.start < offset <= under.end and _swallows(under, offset):
        return start, []
    statement = outline.statement_at(start)
    is_within = statement is not None and start <= statement.end
    before = (
        [each for each in statement.tokens if each.end <= start] if statement and is_within else []
    )
    offers: dict[str, Offer] = {}
    for offer in _offers(document, start, before):
        offers.setdefault(offer.word, offer)
    return start, list(offers.values())


def _swallows(token: Token, offset: int) -> bool:
    """Whether the cursor is in a comment or a text, where no word is code."""
    is_open = offset < token.end or token.text.count('"') % 2 == 1
    return token.kind == "comment" or (token.kind == "string" and is_open)


def _plain(words: Iterable[str], role: str) -> list[Offer]:
    return [Offer(word, role) for word in words]


def _offers(document: Document, start: int, before: list[Token]) -> list[Offer]:
    words = [token.text for token in before]
    first, last = (words[0], words[-1]) if words else ("", "")
    if words == ["use"]:
        beside = [path.stem for path in document.path.parent.glob("*.pzl") if path != document.path]
        return _plain([*sorted(beside), *genres()], "model")
    if first == "puzzle" or words in (["given"], ["find"], ["helper"], ["def"], ["let"]):
        return []
    if first == "given":
        places = _BLOCKS if words[2:] == [":"] else ()
        return _plain(places, "constant") + _plain([*_KINDS, "list of"], "type")
    if last in (".", "has"):
        own = [name[1:] for name in LIBRARY.signatures if re.fullmatch(r"\.\w+", name)]
        return _plain([*_record_fields(document), *(own if last == "." else ())], "field")
    if last == "is":
        return _plain(("int", "text", "direction", "blank"), "type")
    if words[-2:] == ["method", "="] and (call := document.call_at(start)):
        families = [f for each in LIBRARY.signatures.get(call.name, ()) for f in each.families]
        return _plain((name for family in families for name in LIBRARY.methods[family]), "option")
    keywords = (
        [*KEYWORDS, *INFIX_KEYWORDS, "true", "false"] if words else ["for", "if", "not", "let"]
    )
    is_top = document.outline.position(start)[1] == 1 and not words
    if is_top:
        keywords += [*DECLARING, *_SECTIONS]
    elif not words:
        keywords += ["elif", "else"]
    elif first in ("find", "helper"):
        keywords += ["bool", "direction", "at steps", "between steps"]
    elif first == "board":
        keywords += ["without"]
    in_link = not is_top and document.names.in_link(start)
    return [
        *_names(document, -1 if is_top else start, in_link),
        *_plain(() if in_link else keywords, "keyword"),
    ]


def _names(document: Document, start: int, in_link: bool) -> Iterator[Offer]:
    names = document.names
    nearby = [symbol.token.text for symbol in document.outline.locals(start)]
    visible = [name for name in nearby if document.outline.local(name, start)]
    if in_link:
        meanings = [(name, names.value(name, start)) for name in names.declared]
        meanings = [each for each in meanings if each[1].symbol and each[1].symbol.kind == "given"]
        meanings += [(name, Meaning("function", None, True)) for name in link_functions()]
    else:
        every = [*visible, *names.declared, *sorted([*prelude_symbols(), *builtins()])]
        meanings = [(name, names.value(name, start)) for name in every]
    for name, meaning in meanings:
        detail = "" if in_link else document.heading(name, meaning).split("\n")[0]
        at = start if in_link else -1
        yield Offer(name, meaning.role, detail, document.description(name, meaning, at))


def _record_fields(document: Document) -> Iterator[str]:
    for symbol in document.names.declared.values():
        tokens = symbol.statement.tokens if symbol.kind == "given" else []
        yield from (name.text for name, colon in zip(tokens[2:], tokens[3:]) if colon.text == ":")
