"""Puzzles in web addresses. Nothing is ever fetched.

A kind of address is a line of `KINDS` and a module under `formats`, imported when first needed,
with `read(text: str, where: Span, models: Models) -> Contents`.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING

from pzlc.dsl.diagnostics import PzlcError, Span
from pzlc.dsl.limits import Limits
from pzlc.formats.entry import Address, Entry
from pzlc.formats.text import line_span

if TYPE_CHECKING:
    from pzlc.formats.links.contents import Contents, Models

_GAME_ID = r"[0-9]+(x[0-9]+)?([a-z][a-z0-9.]*)?((:|%3A)[\w,./*%\[\]-]+|(#|%23)\w+)"
# Penpa+ also opens a puzz.link address given as its `p`, and that is no link of its own.
_PENPA = (
    r"(penpa[\w-]{0,9}(/|%2F)(index\.html)?(\?|#|%3F|%23)|[?#](?=m=(edit|solve)&))"
    r"(?!(m=\w+&)?p=http)"
)
_VARIANT_SITES = r"f-puzzles\.com|sudokupad\.(app|com)|crackingthecryptic\.com"
_VARIANT_SUDOKU = rf'{_VARIANT_SITES}|Interactive-Sudoku-Solver|^\s*\{{(?s:.*)"grid"\s*:'
# The module for each kind, and what its addresses hold. The last also takes any other address.
KINDS = {
    "penpa.reading": _PENPA,
    "variant_sudoku.addresses": _VARIANT_SUDOKU,
    "links.tatham": rf"sgtatham(/|%2F)puzzles|/js/\w+\.html#[0-9]|^\s*{_GAME_ID}\s*$",
    "links.puzzlink": r"(puzz\.link|pzv\.jp)(/|%2F)p|/p(\.html)?\?[\w-]+/",
}
_START = (
    r"https?(://|%3A)|(www\.)?(puzz\.link|pzv\.jp|chiark\.greenend\.org\.uk|\w{1,39}\.github\.io)/"
    rf"|(\w{{1,9}}\.)?({_VARIANT_SITES})/"
)
# Only an address that ends in a game ID can hold a comma.
_IN_A_LINE = rf"""({_START})([^\s,;"'<>()\[\]]*\.html#[^\s;"'<>()]*|[^\s,;"'<>()\[\]]*)"""


def _kind(text: str) -> str | None:
    return next((kind for kind, sign in KINDS.items() if re.search(sign, text, re.I)), None)


def is_game_id(text: str) -> bool:
    return re.fullmatch(_GAME_ID, text.strip(), re.I) is not None


def is_link(text: str) -> bool:
    """Whether an argument or a field is an address, or a bare game ID."""
    is_address = re.match(rf"\s*<?({_START})", text, re.I) is not None
    return is_address or (is_game_id(text) and not os.path.exists(text))


def has_link(line: str) -> bool:
    """Whether a line of a file holds a puzzle's address, among other fields perhaps."""
    return _kind(line) is not None


def read_link(url: str, limits: Limits, where: Span | None = None) -> Entry:
    """An address, which stands at `where` in some file or else by itself. A model decodes it."""
    limits.enforce("bytes", len(url))
    address = Address(_kind(url) or list(KINDS)[-1], url, where or line_span("<link>", 1, url))
    return Entry(1, None, None, address=address)


def read_link_list(name: str, lines: Iterable[str], limits: Limits) -> Iterator[Entry]:
    """The first puzzle's link on each line. Headings, comments and other fields are passed over."""
    position = 0
    for number, line in enumerate(lines, 1):
        found = list(re.finditer(r"\S+" if is_game_id(line) else _IN_A_LINE, line, re.I))
        if found and not line.lstrip().startswith("#"):
            position += 1
            link = next((each for each in found if _kind(each[0])), found[0])
            try:
                where = line_span(name, number, line.rstrip("\n"), link.start() + 1)
                yield read_link(link[0], limits, where)._replace(id=position)
            except PzlcError as error:
                yield Entry(position, None, None, error=error)


def decode(address: Address, models: Models) -> Contents:
    module = import_module(f"pzlc.formats.{address.kind}")
    contents: Contents = module.read(address.text, address.where, models)
    return contents


def plain_address(text: str, where: Span) -> tuple[str, Span]:
    """An address without escapes, spaces and brackets, and the place at which errors show it."""
    plain = text
    if "%" in text:
        from urllib.parse import unquote

        plain = unquote(unquote(text))  # a link passed through a redirect is escaped twice
    plain = "".join(plain.split()).strip("<>")
    return plain, where if plain == text else line_span(where.source.name, where.line, plain)


def span_of(match: re.Match[str], group: str, where: Span) -> Span:
    """The place of a part of the address that starts at `where`."""
    return where._replace(column=where.column + match.start(group), length=len(match[group]))
