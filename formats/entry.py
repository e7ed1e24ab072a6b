"""What every reader yields: one puzzle, as grid text or as an address."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from pzlc.dsl.diagnostics import PzlcError, Source, Span


class Address(NamedTuple):
    """A link of one of `links.KINDS`, and where it stands. Decoding it takes a model."""

    kind: str
    text: str
    where: Span


class Entry(NamedTuple):
    """A puzzle's grid text and its genre, if the input tells it; or its address; or its fault."""

    id: str | int
    genre: str | None
    grid: Source | None
    title: str | None = None
    error: PzlcError | None = None
    reading: str | None = None
    """How the file was read, if the reader inferred the board's size."""
    address: Address | None = None


def grid_source(name: str, header: Iterable[object], rows: Iterable[Iterable[object]]) -> Source:
    """Grid text from the size line's values and the rows' tokens."""
    return Source(name, "\n".join(" ".join(map(str, row)) for row in (header, *rows)))
