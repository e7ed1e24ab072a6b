"""Texts without a size line that would read as some board, but hardly as the one that was meant."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from pzlc.dsl.diagnostics import InputError, Span
from pzlc.dsl.schema import Given, Named
from pzlc.formats import layout
from pzlc.formats.table import Row, commonest, has_words, line_lengths
from pzlc.formats.tokens import BLANKS, Tokens

_INDENT = 4
_TOKEN = re.compile(r"\S+")
_RULE = re.compile(r"\s*([-=_*~#+])\1{2,}\s*")


def several_grids(where: Span, sized: bool = False) -> InputError:
    hint = "put each in a file of its own, or all in JSON Lines"
    if not sized:
        hint += "; if it is all one board, start with the size line `rows columns`"
    return InputError(
        "this looks like a second grid, and grid text holds one, not several", where, hint
    )


def spaces_as_blanks(where: Span) -> InputError:
    message = "spaces seem to stand for blanks here, and they can only part tokens"
    return InputError(message, where, "write `-` or `.` for each blank")


def refuse_spaces_as_blanks(
    rows: Sequence[Row], blocks: Sequence[Given], surely: bool = False
) -> None:
    """Refuse a grid that writes no blank, and whose gaps are too uneven only to part its tokens.

    `surely` asks for more evidence: a whole row of spaces.
    """
    written = [row for row in rows if row.tokens]
    if len(written) < 2 or not _are_grids(blocks):
        return
    packed = sum(len(row.tokens) == 1 for row in written) * 2 > len(written)
    cells = {cell for row in written for cell in ("".join(row.tokens) if packed else row.tokens)}
    if cells & BLANKS or any(row.is_sheet() or '"' in row.text for row in written):
        return
    if odd := _row_of_spaces(rows, written) or (not surely and _uneven_row(written, packed)):
        raise spaces_as_blanks(odd.span())


def _are_grids(blocks: Sequence[Given]) -> bool:
    """Whether the blocks are whole grids, and not only of rooms, which have no blanks."""
    needed = [given for given in blocks if not given.optional] or blocks
    rooms = all(given.kind == Named("label") for given in needed)
    return not rooms and all(given.block in ("cells", "corners") for given in needed)


def _uneven_row(rows: Sequence[Row], packed: bool) -> Row | None:
    lines = [row.text.expandtabs() for row in rows]
    spans = [[token.span() for token in _TOKEN.finditer(line)] for line in lines]
    starts = [[start for start, _ in line] for line in spans]
    ends = [[end for _, end in line] for line in spans]
    odd = next((row for row, line in zip(rows, starts) if line != starts[0]), None)
    if odd is None:
        # Spaces at the edge, with which the lines make a square.
        square = all(len(line) == len(rows) > len(line.strip()) > 1 for line in lines)
        return rows[0] if packed and square else None
    if _only_indented(rows, lines, packed):
        return None
    if packed:
        return odd
    gaps = any("  " in line.strip() for line in lines) or len({line[0] for line in starts}) > 1
    if not gaps or all(line == ends[0] for line in ends):
        return None
    for edges in (starts, ends):
        if math.gcd(*(edge - edges[0][0] for line in edges for edge in line)) > 1:
            return odd
    wide = sum("   " in line.strip() for line in lines) > 1
    astray = any(max(start) >= min(end) for start, end in zip(zip(*starts), zip(*ends)))
    return odd if astray and (wide or len(set(map(len, lines))) == 1) else None


def _only_indented(rows: Sequence[Row], lines: Sequence[str], packed: bool) -> bool:
    """Whether whole rows were pasted carelessly: they make squares, or only the first is flush."""
    lengths = set(line_lengths(rows))
    if len(lengths) > 1 or lengths == {1} or (packed and any(len(row.tokens) > 1 for row in rows)):
        return False
    first, *indents = (len(line) - len(line.lstrip()) for line in lines)
    stripped = not first and len(set(indents)) == 1 and indents[0] >= _INDENT
    spaced = any("   " in line.strip() for line in lines)
    return not spaced and (stripped or len(rows) == lengths.pop())


def _row_of_spaces(rows: Sequence[Row], written: Sequence[Row]) -> Row | None:
    """A line of spaces that is as long as the rows."""
    length = max(len(row.text) for row in written)
    return next((row for row in rows if not row.tokens and len(row.text) == length > 2), None)


def refuse_several_grids(rows: Sequence[Row], blocks: Sequence[Given]) -> None:
    """Refuse grids that lie one under or beside another, and would read as one long board."""
    rows = [row for row in rows if row.tokens]
    kept = _without_dividers(rows, blocks)
    size = layout.likeliest_size(blocks, line_lengths(kept))
    if size is None:
        return
    boxed = size[0] == size[1] and len(kept) == len(rows)  # gaps in a square board part its boxes
    steps = [below.line - above.line for above, below in pairwise(kept)]
    spacing = min(steps, default=1)
    cuts = [at for at, step in enumerate(steps, 1) if step > spacing and 2 <= at <= len(kept) - 2]
    ends = set(accumulate(lines for given in blocks for lines, _ in layout.parts(given, *size)))
    for cut in cuts:
        if _repeats_blocks(kept, cut, blocks) if cut in ends else not boxed:
            raise several_grids(kept[cut].span())
    _refuse_squares_apart(kept, blocks, *size)


def _without_dividers(rows: list[Row], blocks: Sequence[Given]) -> list[Row]:
    """The rows but the titles and the ruled lines among them."""
    readers = [Tokens(given.kind, {}) for given in blocks]
    width = commonest(line_lengths(rows))
    marks = {mark for row in rows if not _RULE.fullmatch(row.text) for mark in row.text}

    def divides(row: Row) -> bool:
        if rule := _RULE.fullmatch(row.text):
            return len(row.tokens[0]) != width or (rule[1] not in marks and bool(marks & BLANKS))
        first = row.tokens[0]
        if not (has_words(first) and first.istitle()):
            return False
        fits = any(reader.fits(first) for reader in readers)
        return not fits or width not in (len(row.tokens), len(row.characters().tokens))

    return [row for row in rows if not divides(row)] or rows


def _repeats_blocks(rows: list[Row], cut: int, blocks: Sequence[Given]) -> bool:
    """Whether a gap between blocks rather parts two puzzles, as clues follow rooms there."""
    size = layout.likeliest_size(blocks, line_lengths(rows[:cut]))
    if blocks[-1].kind != Named("label") or size is None:
        return False
    return any(BLANKS.intersection(row.tokens) for row in rows[cut : cut + size[0]]) and not any(
        BLANKS.intersection(row.tokens) for row in rows[cut - size[0] : cut]
    )


def _refuse_squares_apart(
    rows: list[Row], blocks: Sequence[Given], height: int, width: int
) -> None:
    """Square grids with a sheet's empty rows or columns between them, or a wide gap."""
    if [given.block for given in blocks] != ["cells"] or min(height, width) < 2:
        return
    if height > 2 * width:
        empty = [not any(row.tokens) for row in rows]
        if second := _second_square(empty, width):
            raise several_grids(rows[second].span())
    elif width >= 2 * height and all(len(row.tokens) == width for row in rows):
        empty = [not any(column) for column in zip(*(row.tokens for row in rows))]
        if second := _second_square(empty, height):
            raise several_grids(rows[0].span(second))
        gaps = [list(map(len, re.findall(r"(?<=\S) +(?=\S)", row.text))) for row in rows]
        if not width % height and all(
            len(row) == width - 1 and row[height - 1] > max(row[: height - 1]) + 1 for row in gaps
        ):
            raise several_grids(rows[0].span(height))


def _second_square(empty: list[bool], side: int) -> int | None:
    """Where the second run of `side` lines starts, if empty lines part all into such runs."""
    for gap in (1, 2):
        between = [blank for at, blank in enumerate(empty) if at % (side + gap) >= side]
        if not (len(empty) + gap) % (side + gap) and between and all(between):
            return side + gap
    return None
