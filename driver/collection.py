"""The puzzles of a file, for what works through them all."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from pzlc.dsl.diagnostics import InputError
from pzlc.formats.readers import Entry, read_entries
from pzlc.loading import Model


def entries_of(model: Model, file: str | Path) -> Iterator[Entry]:
    """A file that is missing or holds no puzzle is refused at once, before any output is opened."""
    entries = read_entries(file, model.name, model._limits)
    first = next(entries, None)
    if first is None:
        raise InputError(f"{file} holds no puzzle")
    return chain([first], entries)
