"""What stands above a grid: a title, a sheet's header, and the size line."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from pzlc.dsl.schema import Given, ListOf
from pzlc.formats import doubts, layout
from pzlc.formats.labels import without_labels
from pzlc.formats.table import Row, has_words, line_lengths
from pzlc.formats.tokens import Tokens

_SIZE = re.compile(r"([0-9]{1,18})(?:\.0+)?(?: ?[xX\u00d7] ?| )([0-9]{1,18})(?:\.0+)?(?: |$)")
_PLAIN_SIZE = re.compile(r"[1-9][0-9]* [1-9][0-9]*( |$)")
_MOST_TITLE_LINES = 20


class SizeLine(NamedTuple):
    size: tuple[int, int]
    row: Row
    first_parameter: int


def size_line(row: Row) -> SizeLine | None:
    row = row.filled()
    match = _SIZE.match(" ".join(row.tokens[:3]))
    if not match:
        return None
    return SizeLine((int(match[1]), int(match[2])), row, len(match[0].split()))


def without_margin(rows: list[Row]) -> list[Row]:
    """A sheet whose size line does not start in its first column, moved to the left."""
    for row in rows[:_MOST_TITLE_LINES]:
        if any(row.tokens) and not has_words(row.text):
            margin = next(index for index, token in enumerate(row.tokens) if token)
            moved = row._replace(tokens=row.tokens[margin:])
            if margin and size_line(moved) and not any(any(r.tokens[:margin]) for r in rows):
                return [r._replace(tokens=r.tokens[margin:]) for r in rows]
            break
    return rows


def inside_labels(rows: list[Row], blocks: Sequence[Given]) -> list[Row] | None:
    """The rows within a sheet's header and index, if it has them."""
    if not blocks or any(isinstance(given.kind, ListOf) for given in blocks):
        return None
    if rows and _PLAIN_SIZE.match(rows[0].text):
        return None
    readers = [Tokens(given.kind, {}) for given in blocks]
    below = below_title(rows, blocks)[:1]
    # A header of words looks like the last line of a title.
    titles = [row for row in rows if below and row.line < below[0].line and any(row.tokens)]
    for first in titles[-1:] + below:
        table = [row for row in rows if row.line >= first.line]
        if inner := without_labels(table, lambda token: any(r.fits(token) for r in readers)):
            return inner
    return None


def below_title(rows: list[Row], blocks: Sequence[Given]) -> list[Row]:
    """The rows from the size line, or from the first row of the grid."""
    written = (index for index, row in enumerate(rows) if any(row.tokens))
    start = 0
    for index in islice(written, _MOST_TITLE_LINES):
        row = rows[index]
        below = next((other for other in islice(rows, index + 1, None) if any(other.tokens)), None)
        if size_line(row):
            if start or not (below and row.tokens[-1]) or len(row.tokens) < len(below.tokens):
                return rows[index:]
            break
        if not _is_title(row, below, blocks):
            break
        start = index + 1
    return rows[next((i for i in range(start, len(rows)) if rows[i].tokens), len(rows)) :]


def _is_title(row: Row, below: Row | None, blocks: Sequence[Given]) -> bool:
    """Whether a line is words. A first row with a slip in it must not be taken for a title."""
    if below is None or not blocks:
        return has_words(row.text)
    if not has_words(row.text):
        marked = re.search(r"[^\W\d_]|#[0-9]", row.text)
        return bool(marked and size_line(below) and len(below.filled().tokens) == 2) and (
            len(row.tokens) != 2 or not any(map(Tokens(blocks[0].kind, {}).fits, row.tokens))
        )
    tokens, others = row.characters().tokens, below.characters().tokens
    if abs(len(tokens) - len(others)) > 1 or "".join(row.tokens).istitle() or size_line(below):
        return not set(tokens) & set(others) or has_words(" ".join(set(row.tokens) - set(others)))
    reader = Tokens(blocks[0].kind, {})
    written = [token for token in tokens if token]
    if reader.fits("any-label"):
        alike = len(tokens) == len(others) and has_words(below.text) and row.text.islower()
        return not (alike or set(written) & set(others)) and len(set(written)) == len(written)
    return sum(map(reader.fits, written)) * 2 <= len(written)


def is_first_row(header: SizeLine, rows: list[Row], givens: Sequence[Given]) -> bool:
    """Whether numbers that failed as a size line are rather the first row of a bare grid."""
    blocks = layout.needed_blocks(givens)
    lengths = line_lengths(rows)
    size = layout.likeliest_size(blocks, lengths)
    if size is None or (expected := layout.line_lengths(blocks, *size))[0] != lengths[0]:
        return False
    if layout.line_count(blocks, *header.size) == len(lengths) - 1 and header.size[1] == size[1]:
        return False
    surplus = len(header.row.tokens) - header.first_parameter - sum(not g.block for g in givens)
    return surplus > 0 or (header.size[1] != size[1] and expected == lengths)


def refuse_second_puzzle(header: SizeLine, rows: list[Row], givens: Sequence[Given]) -> None:
    """Name the cause where a whole puzzle is followed by another, with or without its size line."""
    blocks = layout.needed_blocks(givens)
    written = [row for row in rows[1:] if any(row.tokens)]
    count = layout.line_count(blocks, *header.size)
    rest = below_title(written[count:], blocks) if 0 < count < len(written) else []
    if len(rest) < 2:
        return
    second = size_line(rest[0])
    if second and len(second.row.tokens) <= len(header.row.tokens):
        follows = layout.line_count(blocks, *second.size) < len(rest)
    else:
        optional = any(given.block and given.optional for given in givens)
        follows = not optional and not len(rest) % count
    if follows:
        raise doubts.several_grids(rest[0].span(), sized=True) from None
