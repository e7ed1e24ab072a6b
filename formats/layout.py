"""The shape of grid text: the lines that each block takes, and the size that some lines imply."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from pzlc.compiler.board.data import Data
from pzlc.compiler.board.grid import board_of
from pzlc.compiler.board.places import Cell, Corner, Link, Side
from pzlc.dsl.schema import Given, ListOf
from pzlc.formats.table import commonest

# So many lines of so many tokens; None for lists, which may have any length.
Part = tuple[int, int | None]


def parts(given: Given, height: int, width: int) -> list[Part]:
    """The runs of equally long lines in a block."""
    if given.block in ("rows", "columns"):
        count = height if given.block == "rows" else width
        return [(count, None) if isinstance(given.kind, ListOf) else (1, count)]
    shapes = {
        "cells": [(height, width)],
        "corners": [(height + 1, width + 1)],
        "inner-corners": [(height - 1, width - 1)],
        "links": [(height, width - 1), (height - 1, width)],
        "sides": [(height + 1, width), (height, width + 1)],
    }
    return [(lines, tokens) for lines, tokens in shapes[given.block or ""] if lines and tokens]


def line_lengths(blocks: Sequence[Given], height: int, width: int) -> list[int | None]:
    runs = (part for given in blocks for part in parts(given, height, width))
    return [tokens for lines, tokens in runs for _ in range(lines)]


def line_count(blocks: Sequence[Given], height: int, width: int) -> int:
    return sum(lines for given in blocks for lines, _ in parts(given, height, width))


def places(block: str | None, height: int, width: int) -> Sequence[Any]:
    """A block's places, in the order in which their tokens are written. A parameter has none."""
    if block is None:
        return ()
    # A table finds the board's own cells sooner than equal ones.
    return board_of(height, width).rectangle if block == "cells" else _places(block, height, width)


@lru_cache(maxsize=8)
def _places(block: str, height: int, width: int) -> Sequence[Any]:
    def grid(rows: int, columns: int) -> Iterator[tuple[int, int]]:
        return ((r, c) for r in range(1, rows + 1) for c in range(1, columns + 1))

    if block == "corners":
        return [Corner(r, c) for r, c in grid(height + 1, width + 1)]
    if block == "inner-corners":
        return [Corner(r + 1, c + 1) for r, c in grid(height - 1, width - 1)]
    if block == "links":
        across = [Link(Cell(r, c), Cell(r, c + 1)) for r, c in grid(height, width - 1)]
        return across + [Link(Cell(r, c), Cell(r + 1, c)) for r, c in grid(height - 1, width)]
    if block == "sides":
        level = [Side(Corner(r, c), Corner(r, c + 1)) for r, c in grid(height + 1, width)]
        return level + [Side(Corner(r, c), Corner(r + 1, c)) for r, c in grid(height, width + 1)]
    return range(1, (height if block == "rows" else width) + 1)


def implied_size(given: Given, lengths: Sequence[int]) -> tuple[int | None, int | None]:
    """The height and width that a block with lines of these lengths shows, where it does."""
    lines = len(lengths)
    if not lines:
        return None, None
    if given.block in ("rows", "columns"):
        count = lines if isinstance(given.kind, ListOf) else lengths[0]
        return (count, None) if given.block == "rows" else (None, count)
    if given.block == "links":
        return (lines + 1) // 2, lengths[0] + 1
    if given.block == "sides":
        return (lines - 1) // 2, lengths[0]
    border = {"corners": 1, "inner-corners": -1}.get(given.block or "", 0)
    return lines - border, commonest(lengths) - border


def likeliest_size(blocks: Sequence[Given], lengths: Sequence[int]) -> tuple[int, int] | None:
    """The one size whose layout has this many lines, and most of them of these lengths."""
    common = [length for length, _ in Counter(lengths).most_common(4)]
    seen = {length + step for length in common for step in (-1, 0, 1) if length + step > 0}
    scores = {}
    for width in seen:
        at_two = line_count(blocks, 2, width)
        each_row = line_count(blocks, 3, width) - at_two
        for height in [2 + (len(lengths) - at_two) // each_row] if each_row else seen:
            if height > 0 and line_count(blocks, height, width) == len(lengths):
                expected = line_lengths(blocks, height, width)
                scores[height, width] = sum(a == b for a, b in zip(expected, lengths))
    best = max(scores.values(), default=0)
    winners = [size for size, score in scores.items() if score == best]
    return winners[0] if best and len(winners) == 1 else None


def needed_blocks(givens: Sequence[Given], data: Data | None = None) -> list[Given]:
    """The blocks, but for the optional ones at the end that hold nothing."""
    blocks = [given for given in givens if given.block]
    while blocks and blocks[-1].optional:
        if data and any(value != () for value in data.values[blocks[-1].name].values()):
            break
        blocks.pop()
    return blocks


def reading(how: str, height: int, width: int) -> str:
    """The remark on a board whose size was inferred."""
    rows, columns = "row" + "s" * (height != 1), "column" + "s" * (width != 1)
    return f"{how} as a board of {height} {rows} and {width} {columns}"
