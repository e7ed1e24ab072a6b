"""Formats a whole file: its code, and its data, which is moved only where it reads the same."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from textwrap import dedent

from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.formatter import INDENT, format_code
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import Reader, load_files, parse_file
from pzlc.dsl.recursion import deep_enough
from pzlc.dsl.schema import Given, ListOf, Number
from pzlc.dsl.syntax import Board, Item
from pzlc.formats.doubts import refuse_spaces_as_blanks
from pzlc.formats.table import align, has_words, split_rows


def formatted(source: Source, path: Path, read: Reader, limits: Limits) -> str:
    """The text in pzlc's style. It must parse, but the files that it uses need not be there."""
    with deep_enough(limits, Span(source, 1)):
        try:
            files = load_files(source, path, read, limits)
        except InputError:
            files = [parse_file(source, limits)]
        items = [item for file in files for item in file.items]
        return format_code(source, limits, partial(_data, items, Span(source, 1)))


def _data(items: Sequence[Item], where: Span, name: str | None, text: str) -> str:
    first, *lines = text.split("\n")
    if not lines or first.strip() or not text.strip():
        return text
    if not lines[-1].strip():
        lines.pop()
    if name is None:
        return _block([" ".join(line.split()) for line in lines])
    givens = [item for item in items if isinstance(item, Given) and item.name == name]
    given = givens[-1] if givens else Given(name, "cells", Number(), False, where)
    if _is_spreadsheet(lines):
        return text
    rows = [line.split() for line in lines if not _is_remark(line)]
    if isinstance(given.kind, ListOf) or given.block is None:
        laid = map(" ".join, rows)
    elif _is_grid(rows, given) and not _is_doubtful(text, given, items, where):
        laid = map(str.rstrip, align(rows))
    else:
        return text
    return _block([line.strip() if _is_remark(line) else next(laid) for line in lines])


def _block(lines: Sequence[str]) -> str:
    return "\n" + "".join((line and " " * INDENT + line) + "\n" for line in lines)


def _is_remark(line: str) -> bool:
    return line.lstrip().startswith(("# ", "//")) and has_words(line)


def _is_spreadsheet(lines: Sequence[str]) -> bool:
    """Whether tabs or quotes may mark cells, some of which may be empty."""
    text = "\n".join(lines)
    only_indent = "\t" not in dedent(text) and all(" " in line.strip() for line in lines)
    return '"' in text or ("\t" in text and not only_indent)


def _is_grid(rows: Sequence[Sequence[str]], given: Given) -> bool:
    lengths = {len(row) for row in rows if row}
    if lengths == {1}:  # A character a cell, perhaps, and then no columns to align.
        return len({len(row[0]) for row in rows if row}) == 1
    return 0 < len(lengths) <= (2 if given.block in ("links", "sides") else 1)


def _is_doubtful(text: str, given: Given, items: Sequence[Item], where: Span) -> bool:
    """Whether spaces may stand for blanks. Tidying those would turn an error into a misreading."""
    if any(isinstance(item, Board) and (item.size or item.drawing) for item in items):
        return False
    try:
        refuse_spaces_as_blanks(split_rows(text.rstrip(" "), where, ",;")[1:], [given])
    except InputError:
        return True
    return False
