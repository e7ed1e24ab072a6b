"""Reads a file that only names a model and gives its data, without waking the parser.

Most puzzle files are like this, and importing Lark would be a quarter of their whole run. Anything
at all unusual is left to the parser, which gives the same tree for what is accepted here.
"""

from __future__ import annotations

import re

from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import Source, Span

_NAME = r"[a-z][a-z0-9]*(?:-[a-z][a-z0-9]*)*"
_ITEM = re.compile(
    rf'(?:use (?P<model>{_NAME})|(?P<name>{_NAME}) = """(?P<data>[^"]*)"""|#[^\n]*)? *(?:\n|\Z)'
)
_KEYWORDS = re.compile(
    "puzzle|use|board|given|find|helper|def|show|expect|let|for|if|elif|else|not"
)


def read_data_file(source: Source) -> s.File | None:
    items: list[s.Item] = []
    position, line = 0, 1
    while position < len(source.text):
        match = _ITEM.match(source.text, position)
        if match is None or _KEYWORDS.fullmatch(match["name"] or ""):
            return None
        if model := match["model"]:
            items.append(s.Use(model, Span(source, line, len("use ") + 1, len(model))))
        elif name := match["name"]:
            start = Span(source, line, match.start("data") - position + 1, len(match["data"]))
            value = s.Literal(match["data"], start)
            items.append(s.Setting(name, value, Span(source, line, 1, len(name))))
        position, line = match.end(), line + match[0].count("\n")
    return s.File(source, tuple(items))
