"""Grid text to a puzzle's data and back, driven by nothing but a model's `given` lines.

The text is `rows columns [parameters]` and then one block a `given`. A title may stand above it,
the size line may be left out where the blocks show the size, and so may optional blocks at the end.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, compress, islice, repeat, takewhile
from operator import is_not, itemgetter
from typing import Any, NamedTuple

from pzlc.compiler.board.data import Data
from pzlc.dsl.diagnostics import InputError, Source, Span, did_you_mean
from pzlc.dsl.limits import Limits
from pzlc.dsl.schema import Given, ListOf, Named
from pzlc.formats import doubts, layout
from pzlc.formats.heading import (
    SizeLine,
    below_title,
    inside_labels,
    is_first_row,
    refuse_second_puzzle,
    size_line,
    without_margin,
)
from pzlc.formats.labels import refuse_likely_labels
from pzlc.formats.table import (
    Row,
    align,
    has_words,
    limit_lines,
    line_lengths,
    split_rows,
    take_rows,
)
from pzlc.formats.tokens import Misfit, Tokens, plain_token, words

Size = tuple[int, int]

_MOST_LEFT_OUT = 8


class Block(NamedTuple):
    """Data assigned in a `.pzl` file, and the place of its first character."""

    text: str
    span: Span


def read_grid(
    source: Source, givens: Sequence[Given], limits: Limits, size: Size | None = None
) -> Data:
    """A puzzle's data from grid text. `size` is the model's own, if it fixes one."""
    limit_lines(source.text, Span(source, 1), limits)
    blocks = [given for given in givens if given.block]
    table = _rows(source.text, Span(source, 1), givens)
    remarks = []
    as_fixed = size == (len(table), len(table[0].tokens) if table else 0)
    if not as_fixed and (inner := inside_labels(table, blocks)):
        table = inner
        remarks.append("without the sheet's header or index")
    rows = below_title(without_margin(table), blocks)
    if not rows:
        if size and not blocks:
            return _read_rows([], None, size, givens, limits, Span(source, 1))
        raise InputError("there is no puzzle here", Span(source, 1), _layout_hint(givens))
    # In a labelled frame two columns wide, any row would pass for a size line.
    narrow = bool(remarks) and len(rows[0].tokens) == 2
    if not narrow and (header := size_line(rows[0])):
        if "  " in header.row.text.strip() and not size:
            doubts.refuse_spaces_as_blanks(rows, blocks, surely=True)
        try:
            if size and header.size != size:
                message = f"the model's board is {size[0]} x {size[1]}, and this size differs"
                raise InputError(message, header.row.span())
            limits.enforce("cells", header.size[0] * header.size[1], header.row.span())
            return _read_rows(rows[1:], header, header.size, givens, limits, header.row.span())
        except InputError:
            if not is_first_row(header, rows, givens):
                flush = len({len(row.text) for row in rows}) == 1
                spaced = flush or "  " in header.row.text.strip()
                doubts.refuse_spaces_as_blanks(rows if spaced else rows[1:], blocks)
                refuse_second_puzzle(header, rows, givens)
                raise
        # The empty cells above and beside what is no size line may be part of the board.
        above = [row for row in table if row.line < rows[0].line]
        empty = takewhile(lambda row: row.tokens and not any(row.tokens), reversed(above))
        rows = table[len(above) - len(list(empty)) :]
    if size:
        return _read_rows(rows, None, size, givens, limits, rows[0].span())
    # Lines of nothing but spaces, above the first clue, may be meant as rows.
    spaces = [row for row in table if not row.tokens and row.line < rows[0].line]
    doubts.refuse_spaces_as_blanks(spaces + rows, blocks)
    data = _read_rows(rows, None, _infer_size(rows, givens), givens, limits, rows[0].span())
    titles = [row for row in table if row.line < rows[0].line and any(row.tokens)]
    remarks += (f"with line {row.line} as a title" for row in titles[-1:])
    remarks += (f"with no `{given.name}`" for given in givens if not given.block)
    last = next(row for row in reversed(rows) if row.tokens)
    how = f"the text has no size line, so lines {rows[0].line} to {last.line} were read"
    return replace(
        data, reading=", ".join([layout.reading(how, data.height, data.width), *remarks])
    )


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
        rows = _rows(text, span, [declared[name]])
        # The lines that hold the quotes are no part of the block.
        if rows and not rows[0].tokens:
            del rows[0]
        if rows and not rows[-1].tokens and not text.endswith("\n"):
            del rows[-1]
        if size is None and declared[name].block:
            below = [row for row in rows if row.line > span.line]
            doubts.refuse_spaces_as_blanks(below, [declared[name]])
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
    remark = (
        None if size else layout.reading("with no `board` line, the data was read", height, width)
    )
    return Data(height, width, {given.name: values[given.name] for given in givens}, remark)


def read_answer(source: Source, height: int, width: int) -> list[list[str]]:
    """The tokens of an answer grid, whose size line may be left out."""
    rows = [row for row in split_rows(source.text, Span(source, 1)) if row.tokens]
    while len(rows) > height and (has_words(rows[0].text) or not any(rows[0].tokens)):
        del rows[0]
    header = size_line(rows[0]) if rows else None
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
    for given in layout.needed_blocks(givens, data):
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
    blocks = layout.needed_blocks(givens, data)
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


def _rows(text: str, origin: Span, givens: Sequence[Given]) -> list[Row]:
    if "#" not in text:
        return split_rows(text, origin, _reserved(givens))
    strict = [Tokens(given.kind, {}) for given in givens if given.block]
    strict = [reader for reader in strict if not reader.fits("any-label")]
    return split_rows(text, origin, _reserved(givens), lambda t: any(r.fits(t) for r in strict))


def _reserved(givens: Sequence[Given]) -> str:
    """Characters that may be part of a token, so that spaces are preferred as separators."""
    free_text = ",;" * any(given.kind == Named("text") for given in givens)
    return free_text + "".join(word for given in givens for word in words(given.kind))


def _layout_hint(givens: Sequence[Given]) -> str:
    header = ["rows", "columns"]
    header += (f"[{g.name}]" if g.optional else g.name for g in givens if not g.block)
    blocks = "".join(f", then `{given.name}`" for given in layout.needed_blocks(givens))
    return f"the text is a line `{' '.join(header)}`{blocks}"


def _infer_size(rows: list[Row], givens: Sequence[Given]) -> Size:
    blocks, lengths = layout.needed_blocks(givens), line_lengths(rows)
    size = layout.likeliest_size(blocks, lengths)
    required = [given for given in blocks if not given.optional]
    if required and required != blocks and (size is None or size[0] != size[1]):
        other = layout.likeliest_size(required, lengths)
        if other and (size is None or other[0] == other[1]):
            blocks, size = required, other
    if blocks:
        refuse_likely_labels(rows)
        doubts.refuse_several_grids(rows, blocks)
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
            lengths = line_lengths(rows)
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
    header: SizeLine | None,
    size: Size,
    givens: Sequence[Given],
    limits: Limits,
    where: Span,
) -> Data:
    values = _board(*size, limits, where)
    row = header.row if header else Row(where.line, [], "", where)
    index = header.first_parameter if header else 0
    parameters = [given for given in givens if not given.block]
    for at, given in enumerate(parameters, 1):
        if given.optional and _is_left_out(given, row.tokens[index:], parameters[at:], values):
            values[given.name] = None
            continue
        values[given.name], index = _read_parameter(given, row, index, values)
        if values[given.name] is None and not given.optional:
            message = f"the size line should give `{given.name}`"
            raise InputError(message, row.span(index - 1), _layout_hint(givens))
    if index < len(row.tokens):
        raise InputError("the size line is too long", row.span(index), _layout_hint(givens))
    blocks = _written_blocks([given for given in givens if given.block], rows, size)
    for given in givens:
        if given.block and given not in blocks:
            values[given.name] = _blank_block(given, *size)
    chosen = iter(_choose_rows(rows, blocks, size, where))
    for given in blocks:
        values[given.name] = _read_block(given, chosen, values)
    return Data(*size, {given.name: values[given.name] for given in givens})


def _is_left_out(
    given: Given, tokens: list[str], later: Sequence[Given], values: Mapping[str, Any]
) -> bool:
    """Whether the next token is for a later parameter than this optional one."""
    if not tokens or not later:
        return False
    needed = sum(not (each.optional or isinstance(each.kind, ListOf)) for each in later)
    return len(tokens) <= needed or not Tokens(given.kind, values).fits(tokens[0])


def _written_blocks(blocks: list[Given], rows: list[Row], size: Size) -> list[Given]:
    """The blocks that have lines: optional ones go from the end, or else from the middle."""
    written = sum(any(row.tokens) for row in rows)
    kept = blocks[:]
    while kept and kept[-1].optional and layout.line_count(kept[:-1], *size) >= written:
        kept.pop()
    counts = (written, sum(bool(row.tokens) for row in rows))
    # Among lists an empty line may be a row, so fewer written lines prove nothing.
    lists = any(isinstance(given.kind, ListOf) for given in kept)
    lines = layout.line_count(kept, *size)
    if lines in counts or (lists and written <= lines <= len(rows)):
        return kept
    optional = [given for given in blocks if given.optional][:_MOST_LEFT_OUT]
    for count in range(len(optional), 0, -1):
        for left_out in combinations(optional, count):
            rest = [given for given in blocks if given not in left_out]
            if layout.line_count(rest, *size) in counts:
                return rest
    return kept


def _read_parameter(
    given: Given, row: Row, index: int, values: Mapping[str, Any]
) -> tuple[Any, int]:
    """A parameter's value, None if it is missing, and the index of the token after it."""
    listed = isinstance(given.kind, ListOf)
    end = len(row.tokens) if listed else index + 1
    read = _values(given, Tokens(given.kind, values), row, index, end)
    if listed:
        items = tuple(value for value in read if value is not None)
        if None in read[: len(items)]:
            message = f"a blank in the list `{given.name}` would move the items after it"
            raise InputError(message, row.span(index + read.index(None)), "write a value here")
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
    if given.kind == Named("label"):
        # pandas writes a column's `1` as `1.0` if the column also has a blank.
        names = set(read) - {None}
        same = {name: plain_token(name) for name in names if name.endswith(".0")}
        if same:
            read = [same[name] if name in same and same[name] in names else name for name in read]
    keys = layout.places(given.block, height, width)
    pairs = compress(zip(keys, read), map(is_not, read, repeat(None)))
    return dict(sorted(pairs, key=itemgetter(0)) if given.block in ("links", "sides") else pairs)


def _values(
    given: Given, reader: Tokens, row: Row, start: int = 0, end: int | None = None
) -> list[Any]:
    try:
        return [*map(reader.__getitem__, row.tokens[start:end])]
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
