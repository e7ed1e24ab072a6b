"""Grid text to a puzzle's data and back, driven by nothing but a model's `given` lines.

The text is `rows columns [parameters]` and then one block a `given`. A title may stand above it,
the size line may be left out where the blocks show the size, and so may optional blocks at the end.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from pzlc.compiler.board.data import Data
from pzlc.dsl.diagnostics import InputError, Source, Span, did_you_mean
from pzlc.dsl.limits import Limits
from pzlc.dsl.schema import Given, ListOf, Named
from pzlc.formats import layout
from pzlc.formats.table import (
    Row,
    align,
    has_words,
    limit_lines,
    source_rows,
    split_rows,
    take_rows,
)
from pzlc.formats.tokens import Misfit, Tokens, words

Size = tuple[int, int]

_SIZE = re.compile(r"([0-9]{1,18})(?:\.0+)?(?: ?[xX\u00d7] ?| )([0-9]{1,18})(?:\.0+)?(?: |$)")
_MOST_TITLE_LINES = 20


class Block(NamedTuple):
    """Data assigned in a `.pzl` file, and the place of its first character."""

    text: str
    span: Span


class _SizeLine(NamedTuple):
    size: Size
    row: Row
    first_parameter: int


def read_grid(
    source: Source, givens: Sequence[Given], limits: Limits, size: Size | None = None
) -> Data:
    """A puzzle's data from grid text. `size` is the model's own, if it fixes one."""
    limit_lines(source.text, Span(source, 1), limits)
    blocks = [given for given in givens if given.block]
    rows = _below_title(_without_margin(source_rows(source, _reserved(givens))), blocks)
    if not rows:
        if size and not blocks:
            return _read_rows([], None, size, givens, limits, Span(source, 1))
        raise InputError("there is no puzzle here", Span(source, 1), _layout_hint(givens))
    if header := _size_line(rows[0]):
        try:
            if size and header.size != size:
                message = f"the model's board is {size[0]} x {size[1]}, and this size differs"
                raise InputError(message, header.row.span())
            limits.enforce("cells", header.size[0] * header.size[1], header.row.span())
            return _read_rows(rows[1:], header, header.size, givens, limits, header.row.span())
        except InputError:
            if not _is_first_row(header, rows, givens):
                raise
    size = size or _infer_size(rows, givens)
    return _read_rows(rows, None, size, givens, limits, rows[0].span())


def read_blocks(
    texts: Mapping[str, Block],
    givens: Sequence[Given],
    limits: Limits,
    size: Size | None,
    where: Span,
) -> Data:
    """A puzzle's data from the assignments in a `.pzl` file. A block left out is blank."""
    declared = {given.name: given for given in givens}
    tables = {}
    for name, (text, span) in texts.items():
        if name not in declared:
            raise InputError(f"`{name}` is not a `given`", span, did_you_mean(name, declared))
        limit_lines(text, span, limits)
        rows = split_rows(text, span, _reserved([declared[name]]))
        # The lines that hold the quotes are no part of the block.
        if rows and not rows[0].tokens:
            del rows[0]
        if rows and not rows[-1].tokens and not text.endswith("\n"):
            del rows[-1]
        tables[name] = rows
    height, width = size or _size_of_blocks(tables, givens, where)
    values = _board(height, width, limits, where)
    for given in givens:
        rows = tables.get(given.name, [])
        if not given.block:
            values[given.name] = _assigned_parameter(given, rows, values, where)
        elif any(row.tokens for row in rows):
            rows = _choose_rows(rows, [given], (height, width), texts[given.name].span)
            values[given.name] = _read_block(given, iter(rows), values)
        else:
            values[given.name] = _blank_block(given, height, width)
    return Data(height, width, {given.name: values[given.name] for given in givens})


def read_answer(source: Source, height: int, width: int) -> list[list[str]]:
    """The tokens of an answer grid, whose size line may be left out."""
    rows = [row for row in source_rows(source) if row.tokens]
    while len(rows) > height and (has_words(rows[0].text) or not any(rows[0].tokens)):
        del rows[0]
    header = _size_line(rows[0]) if rows else None
    if header and (len(rows) > height or len(header.row.tokens) < width):
        if header.size == (height, width):
            del rows[0]
        elif len(header.row.tokens) != width:
            message = f"the puzzle is {height} x {width}, and this size differs"
            raise InputError(message, header.row.span())
    rows = take_rows(rows, height, False, f"a {height} x {width} answer", Span(source, 1))
    return [[token or "-" for token in row.fitted(width).tokens] for row in rows]


def write_grid(data: Data, givens: Sequence[Given]) -> str:
    """The grid text that reads as this data."""
    header = [str(data.height), str(data.width)]
    lines: list[str] = []
    for given in _needed_blocks(givens, data):
        lines += map(" ".join, _block_tokens(given, data))
    for given in givens:
        if not given.block:
            header += _parameter_tokens(given, data) or ["-"]
    while header[-1] == "-":
        header.pop()
    return "\n".join([" ".join(header), *lines])


def write_pzl(use: str, data: Data, givens: Sequence[Given], *, sized: bool = False) -> str:
    """A `.pzl` puzzle with this data.

    `use` is written as it is to follow the keyword. `sized`: that model has its own `board`.
    """
    assignments = []
    shown: list[tuple[int | None, int | None]] = []
    blocks = _needed_blocks(givens, data)
    for given in givens:
        if given in blocks:
            table = _block_tokens(given, data)
            shown.append(layout.implied_size(given, list(map(len, table))))
            lines = map(" ".join, table) if isinstance(given.kind, ListOf) else align(table)
            body = "".join(f"    {line}\n" for line in lines)
            assignments.append(f'{given.name} = """\n{body}"""')
        elif not given.block and (text := " ".join(_parameter_tokens(given, data))):
            assignments.append(f"{given.name} = " + (text if text.isdigit() else f'"{text}"'))
    heights, widths = ({size[axis] for size in shown} - {None} for axis in (0, 1))
    evident = (heights, widths) == ({data.height}, {data.width}) and data.width > 1
    board = [] if evident or sized else [f"board {data.height} x {data.width}"]
    return "\n\n".join([f"use {use}", *board, *assignments]) + "\n"


def _needed_blocks(givens: Sequence[Given], data: Data | None = None) -> list[Given]:
    """The blocks, but for the optional ones at the end that hold nothing."""
    blocks = [given for given in givens if given.block]
    while blocks and blocks[-1].optional:
        if data and any(value != () for value in data.values[blocks[-1].name].values()):
            break
        blocks.pop()
    return blocks


def _reserved(givens: Sequence[Given]) -> str:
    """Characters that may be part of a token, so that spaces are preferred as separators."""
    free_text = ",;" * any(given.kind == Named("text") for given in givens)
    return free_text + "".join(word for given in givens for word in words(given.kind))


def _layout_hint(givens: Sequence[Given]) -> str:
    header = ["rows", "columns"]
    header += (f"[{g.name}]" if g.optional else g.name for g in givens if not g.block)
    blocks = "".join(f", then `{given.name}`" for given in _needed_blocks(givens))
    return f"the text is a line `{' '.join(header)}`{blocks}"


def _without_margin(rows: list[Row]) -> list[Row]:
    """A sheet whose size line does not start in its first column, moved to the left."""
    for row in rows[:_MOST_TITLE_LINES]:
        if any(row.tokens) and not has_words(row.text):
            margin = next(index for index, token in enumerate(row.tokens) if token)
            moved = row._replace(tokens=row.tokens[margin:])
            if margin and _size_line(moved) and not any(any(r.tokens[:margin]) for r in rows):
                return [r._replace(tokens=r.tokens[margin:]) for r in rows]
            break
    return rows


def _size_line(row: Row) -> _SizeLine | None:
    row = row.filled()
    match = _SIZE.match(" ".join(row.tokens[:3]))
    if not match:
        return None
    return _SizeLine((int(match[1]), int(match[2])), row, len(match[0].split()))


def _below_title(rows: list[Row], blocks: Sequence[Given]) -> list[Row]:
    """The rows from the size line, or from the first row of the grid."""
    written = (index for index, row in enumerate(rows) if any(row.tokens))
    start = 0
    for index in islice(written, _MOST_TITLE_LINES):
        row = rows[index]
        below = next((other for other in islice(rows, index + 1, None) if any(other.tokens)), None)
        if _size_line(row):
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
        return bool(marked and _size_line(below) and len(below.filled().tokens) == 2) and (
            len(row.tokens) != 2 or not any(map(Tokens(blocks[0].kind, {}).fits, row.tokens))
        )
    tokens, others = row.characters().tokens, below.characters().tokens
    if abs(len(tokens) - len(others)) > 1 or "".join(row.tokens).istitle() or _size_line(below):
        return not set(tokens) & set(others) or has_words(" ".join(set(row.tokens) - set(others)))
    reader = Tokens(blocks[0].kind, {})
    written = [token for token in tokens if token]
    if reader.fits("any-label"):
        return not set(written) & set(others) and len(set(written)) == len(written)
    return sum(map(reader.fits, written)) * 2 <= len(written)


def _is_first_row(header: _SizeLine, rows: list[Row], givens: Sequence[Given]) -> bool:
    """Whether numbers that failed as a size line are rather the first row of a bare grid."""
    blocks = _needed_blocks(givens)
    lengths = _lengths(rows)
    size = layout.likeliest_size(blocks, lengths)
    if size is None or (expected := layout.line_lengths(blocks, *size))[0] != lengths[0]:
        return False
    surplus = len(header.row.tokens) - header.first_parameter - sum(not g.block for g in givens)
    return surplus > 0 or (header.size[1] != size[1] and expected == lengths)


def _lengths(rows: Sequence[Row]) -> list[int]:
    """How many cells each line seems to have."""
    rows = [row for row in rows if row.tokens]
    compact = sum(len(row.tokens) == 1 for row in rows) * 2 > len(rows)
    return [len((row.characters() if compact else row).tokens) for row in rows]


def _infer_size(rows: list[Row], givens: Sequence[Given]) -> Size:
    size = layout.likeliest_size(_needed_blocks(givens), _lengths(rows))
    if size is None:
        message = "the board's size is not given, and these lines do not show it"
        raise InputError(message, rows[0].span(), _layout_hint(givens))
    for row in (rows[0], next(row for row in reversed(rows) if row.tokens)):
        if row.tokens and not any(row.tokens) and size[0] != size[1]:
            message = "this empty row may or may not be part of the board"
            raise InputError(message, row.span(), "write `-` in it, or add a line `rows columns`")
    if size[0] != size[1] and not any(row.tokens[-1] for row in rows if row.tokens):
        message = "the last column is empty, and may or may not be part of the board"
        raise InputError(message, rows[0].span(), "write `-` in it, or add a line `rows columns`")
    return size


def _size_of_blocks(tables: Mapping[str, list[Row]], givens: Sequence[Given], where: Span) -> Size:
    height = width = None
    # Grids first: among lists, an empty line may or may not be an empty clue.
    for given in sorted(givens, key=lambda given: given.block in ("rows", "columns")):
        if given.block and (rows := tables.get(given.name)):
            lengths = _lengths(rows)
            if lengths and isinstance(given.kind, ListOf):
                written = [index for index, row in enumerate(rows) if row.tokens]
                lengths = [0] * (written[-1] - written[0] + 1)
            shown = layout.implied_size(given, lengths)
            height, width = height or shown[0], width or shown[1]
    if height is None or width is None:
        hint = "assign the puzzle's data, or add a line such as `board 5 x 5`"
        raise InputError("the board's size is not known", where, hint)
    return height, width


def _board(height: int, width: int, limits: Limits, where: Span) -> dict[str, Any]:
    """The first values that a number's bounds may name."""
    if height < 1 or width < 1:
        raise InputError("a board needs at least one row and one column", where)
    limits.enforce("cells", height * width, where)
    return {"height": height, "width": width}


def _read_rows(
    rows: list[Row],
    header: _SizeLine | None,
    size: Size,
    givens: Sequence[Given],
    limits: Limits,
    where: Span,
) -> Data:
    values = _board(*size, limits, where)
    row = header.row if header else Row(where.line, [], "", where)
    index = header.first_parameter if header else 0
    for given in givens:
        if not given.block:
            values[given.name], index = _read_parameter(given, row, index, values)
            if values[given.name] is None and not given.optional:
                message = f"the size line should give `{given.name}`"
                raise InputError(message, row.span(index - 1), _layout_hint(givens))
    if index < len(row.tokens):
        raise InputError("the size line is too long", row.span(index), _layout_hint(givens))
    blocks = [given for given in givens if given.block]
    written = sum(any(row.tokens) for row in rows)
    while blocks and blocks[-1].optional and layout.line_count(blocks[:-1], *size) >= written:
        given = blocks.pop()
        values[given.name] = _blank_block(given, *size)
    chosen = iter(_choose_rows(rows, blocks, size, where))
    for given in blocks:
        values[given.name] = _read_block(given, chosen, values)
    return Data(*size, {given.name: values[given.name] for given in givens})


def _read_parameter(
    given: Given, row: Row, index: int, values: Mapping[str, Any]
) -> tuple[Any, int]:
    """A parameter's value, None if it is missing, and the index of the token after it."""
    listed = isinstance(given.kind, ListOf)
    end = len(row.tokens) if listed else index + 1
    read = _values(given, Tokens(given.kind, values), row, index, end)
    if listed:
        items = tuple(value for value in read if value is not None)
        return (None if given.optional and not items else items), end
    return (read[0] if read else None), end


def _assigned_parameter(
    given: Given, rows: list[Row], values: Mapping[str, Any], where: Span
) -> Any:
    rows = [row.filled() for row in rows if any(row.tokens)]
    read = [_read_parameter(given, row, 0, values)[0] for row in rows]
    if rows and isinstance(given.kind, ListOf):
        return tuple(item for items in read for item in items or ())
    if rows and (len(rows) > 1 or len(rows[0].tokens) > 1):
        raise InputError(f"`{given.name}` takes a single value", rows[-1].span())
    if not given.optional and (not read or read[0] is None):
        raise InputError(f"`{given.name}` has no value", where, f"add a line `{given.name} = ...`")
    return read[0] if read else None


def _choose_rows(rows: list[Row], blocks: Sequence[Given], size: Size, where: Span) -> list[Row]:
    """One row for each line of the blocks."""
    count = layout.line_count(blocks, *size)
    lists = any(isinstance(given.kind, ListOf) for given in blocks)
    names = " and ".join(f"`{given.name}`" for given in blocks) or "this model"
    return take_rows(rows, count, lists, f"{names} on a {size[0]} x {size[1]} board", where)


def _blank_block(given: Given, height: int, width: int) -> dict[Any, Any]:
    assert given.block
    listed = isinstance(given.kind, ListOf)
    return dict.fromkeys(layout.places(given.block, height, width) if listed else (), ())


def _read_block(given: Given, rows: Iterator[Row], values: Mapping[str, Any]) -> dict[Any, Any]:
    assert given.block
    height, width = values["height"], values["width"]
    reader = Tokens(given.kind, values)
    read: list[Any] = []
    for lines, length in layout.parts(given, height, width):
        for row in islice(rows, lines):
            if length is None:
                read.append(tuple(v for v in _values(given, reader, row) if v is not None))
            else:
                read += _values(given, reader, row.fitted(length))
    keys = layout.places(given.block, height, width)
    pairs = [pair for pair in zip(keys, read) if pair[1] is not None]
    if given.block in ("links", "sides"):
        pairs.sort(key=lambda pair: pair[0])
    return dict(pairs)


def _values(
    given: Given, reader: Tokens, row: Row, start: int = 0, end: int | None = None
) -> list[Any]:
    try:
        return [reader[token] for token in row.tokens[start:end]]
    except Misfit as misfit:
        token = misfit.args[0]
        message, hint = reader.complaint(token, given.name)
        raise InputError(message, row.span(row.tokens.index(token, start)), hint) from None


def _writer(given: Given, data: Data) -> Tokens:
    return Tokens(given.kind, {"height": data.height, "width": data.width, **data.values})


def _parameter_tokens(given: Given, data: Data) -> list[str]:
    value = data.values.get(given.name)
    items = () if value is None else value if isinstance(given.kind, ListOf) else (value,)
    return list(map(_writer(given, data).write, items))


def _block_tokens(given: Given, data: Data) -> list[list[str]]:
    assert given.block
    write = _writer(given, data).write
    values = map(data.values[given.name].get, layout.places(given.block, data.height, data.width))
    if isinstance(given.kind, ListOf):
        return [[write(item) for item in items or (None,)] for items in values]
    lengths = layout.line_lengths([given], data.height, data.width)
    return [[write(value) for value in islice(values, length)] for length in lengths]
