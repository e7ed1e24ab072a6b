"""Nonograms in Steve Simpson's `.non` format and Jakub Wilk's `.nin`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.formats.entry import Entry, grid_source
from pzlc.formats.table import Row, has_words, take_rows

COLOUR = "this is a colour nonogram, and only black and white ones are read"

_SEPARATORS = re.compile(r'[\s,;"]+')
_KEYWORD = re.compile(r'\s*"?([^\W\d_]{2,})[\s:,;"]*(.*)')
_COLOURED_RUN = re.compile("[0-9]+[A-Za-z]+")


def nonogram_entry(
    name: str,
    rows: Sequence[Sequence[int]],
    columns: Sequence[Sequence[int]],
    title: str | None,
    position: int = 1,
) -> Entry:
    lines = (clue or [0] for clue in (*columns, *rows))
    return Entry(position, "nonogram", grid_source(name, (len(rows), len(columns)), lines), title)


def read_non(source: Source, limits: Limits) -> Iterator[Entry]:
    """One puzzle, or a bundle of them with `====` between."""
    puzzles = groupby(_rows(source), lambda row: row.text.strip() == "====")
    for position, rows in enumerate((list(rows) for divider, rows in puzzles if not divider), 1):
        try:
            if position == 1 or any(row.tokens for row in rows):
                yield _non_entry(rows, limits)._replace(id=position)
        except InputError as error:
            yield Entry(position, "nonogram", None, error=error)


def _non_entry(rows: list[Row], limits: Limits) -> Entry:
    """Keyword lines, with the clues under `rows` and `columns`. The `goal` is never read."""
    values: dict[str, tuple[str, Row]] = {}
    sections: dict[str, list[Row]] = {}
    section: list[Row] = []
    for row in rows:
        if keyword := _KEYWORD.match(row.text):
            key = keyword[1].lower()
            if key in ("rows", "columns", "width", "height") and key in values:
                raise InputError(f"`{key}` is given twice", row.span(0), "part puzzles with `====`")
            values[key] = keyword[2].rstrip(" \t,;").removesuffix('"'), row
            section = sections[key] = []
        else:
            section.append(row)
    clues = []
    for key, measure in (("rows", "height"), ("columns", "width")):
        if key not in sections:
            raise InputError(f"this nonogram has no `{key}`", rows[0].span())
        lines, heading = sections[key], values[key][1].span(0)
        if measure in values:
            count = _size(*values[measure], limits)
        else:
            count = max((i for i, line in enumerate(lines, 1) if line.tokens), default=1)
        clues.append([_runs(line) for line in take_rows(lines, count, True, f"`{key}`", heading)])
    title = values["title"][0] if "title" in values else None
    if title and "&" in title:
        from html import unescape

        title = unescape(title)
    return nonogram_entry(rows[0].origin.source.name, clues[0], clues[1], title)


def read_nin(source: Source, limits: Limits) -> Entry:
    """A line `width height`, then the rows' clues, then the columns'."""
    rows = _rows(source)
    start = next((i for i, row in enumerate(rows) if row.tokens and not has_words(row.text)), None)
    if start is None or len(rows[start].tokens) != 2:
        where = Span(source, 1) if start is None else rows[start].span()
        raise InputError("a .nin file starts with its width and its height", where)
    header = rows[start]
    width, height = (_size(token, header, limits) for token in header.tokens)
    purpose = f"{height} rows and {width} columns"
    lines = take_rows(rows[start + 1 :], height + width, True, purpose, header.span())
    clues = list(map(_runs, lines))
    return nonogram_entry(source.name, clues[:height], clues[height:], None)


def _rows(source: Source) -> list[Row]:
    origin = Span(source, 1)
    return [
        Row(number, _SEPARATORS.sub(" ", line).split(), line, origin)
        for number, line in enumerate(source.text.removesuffix("\n").split("\n"), 1)
        if not line.lstrip().startswith("#")
    ]


def _size(text: str, row: Row, limits: Limits) -> int:
    if not re.fullmatch("0*[1-9][0-9]{0,17}", text[:40]):
        raise InputError("a width or height is a whole number from 1 up", row.span())
    limits.enforce("cells", int(text[:40]), row.span())
    return int(text[:40])


def _runs(row: Row) -> list[int]:
    if row.tokens in (["0"], ["-"], ["."]):
        return []
    for index, token in enumerate(row.tokens):
        if _COLOURED_RUN.fullmatch(token):
            raise InputError(COLOUR, row.span(index))
        if not re.fullmatch("0?[1-9][0-9]{0,8}", token):
            raise InputError(f"`{token[:30]}` is not the length of a run", row.span(index))
    return list(map(int, row.tokens))
