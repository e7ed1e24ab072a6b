"""People's own files and links, recognised and turned into grid text."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from pzlc.dsl.diagnostics import InputError, Source
from pzlc.dsl.limits import Limits
from pzlc.formats.readers.entry import Entry
from pzlc.formats.text import join_lines, read_lines, source_name

__all__ = ["Entry", "is_link", "read_entries", "read_link", "text_entries"]

_LINK = re.compile(r"\s*<?(https?(://|%3A)|(www\.)?(puzz\.link|pzv\.jp)/)", re.IGNORECASE)


def is_link(text: str) -> bool:
    return _LINK.match(text) is not None


def read_link(url: str, limits: Limits) -> Entry:
    """The puzzle that a link holds. Nothing is fetched."""
    raise InputError("links cannot be read yet")


def read_entries(path: str | Path, genre: str | None, limits: Limits) -> Iterator[Entry]:
    """The puzzles in a file. `genre` is the model that the user chose, if any."""
    return _entries(source_name(path), read_lines(path, limits), genre, limits)


def text_entries(source: Source, genre: str | None, limits: Limits) -> Iterator[Entry]:
    """The puzzles in text that is already in memory."""
    return _entries(source.name, io.StringIO(source.text), genre, limits)


def _entries(name: str, lines: Iterator[str], genre: str | None, limits: Limits) -> Iterator[Entry]:
    head = []
    for line in lines:
        head.append(line)
        if line.strip():
            break
    if head and head[-1].lstrip().startswith("{"):
        from pzlc.formats.readers.jsonlines import read_json_lines

        yield from read_json_lines(name, chain(head, lines))
    else:
        yield Entry(1, None, join_lines(name, chain(head, lines), limits))
