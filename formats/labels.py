"""The header and the index that pandas, R or a spreadsheet writes round a grid."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import dropwhile

from pzlc.dsl.diagnostics import InputError
from pzlc.formats.table import Row
from pzlc.formats.tokens import plain_token

_NUMBERED = re.compile(r"(\D*)([0-9]{1,9})([:.)]?)")
_HINT = "save it with `header=False, index=False`, or if it is all clues add a line `rows columns`"
# Two numbers in order are too often clues.
_FEWEST_NUMBERS = 3


def without_labels(rows: list[Row], fits: Callable[[str], bool]) -> list[Row] | None:
    """The rows inside a header or index that cannot be clues, or None if there is none."""
    table = list(dropwhile(lambda row: not any(row.tokens), (row for row in rows if row.tokens)))
    if len(table) < 3:
        return None
    header, body = table[0].filled().tokens, table[1:]
    while len(body) > 1 and not any(body[-1].tokens) and body[0].tokens[0]:
        if first_number([row.tokens[0] for row in body if any(row.tokens)]) is None:
            break
        body.pop()
    # Empty cells beyond the header are only the sheet's padding.
    width = max(len(header), *(len(row.filled().tokens) for row in body))
    index = first_number([row.tokens[0] for row in body])
    if index is not None and width > 2:
        # A printed frame has nothing in its corner, and a saved one an empty cell or a name.
        printed = len(header) == width - 1 and table[0].text.startswith(" ")
        names = header if printed else header[1:]
        if len(names) == width - 1 and (printed or not header[0] or not fits(header[0])):
            numbered = first_number(names)
            if (index == numbered == 0) or (printed and numbered) or _are_names(names, fits):
                return [row._replace(tokens=row.tokens[1:width]) for row in body]
    numbers = first_number(header) == 0 and len(header) == width >= _FEWEST_NUMBERS
    return body if numbers and table[0].is_sheet() and not all(map(fits, header)) else None


def refuse_likely_labels(rows: Sequence[Row]) -> None:
    """Refuse a grid of unknown size whose first row or column may be clues, or may only count."""
    table = [row for row in rows if row.tokens]
    header, index = table[0].tokens, [row.tokens[0] for row in table]
    starts = first_number(header[1:]), first_number(index[1:])
    framed = None not in starts and min(len(header), len(index)) >= _FEWEST_NUMBERS
    unused = set(header).isdisjoint(token for row in table[1:] for token in row.tokens)
    named = table[0].is_sheet() and len(header) >= _FEWEST_NUMBERS and is_series(header)
    if named and unused and len(index) != len(header):
        raise InputError("the first row looks like a sheet's header", table[0].span(), _HINT)
    indexed = starts[1] == 0 and len(index) > _FEWEST_NUMBERS and not header[0]
    if (
        indexed
        or framed
        and (not header[0] or (starts == (0, 0) and len(header) > _FEWEST_NUMBERS))
    ):
        message = "the first row and column look like a sheet's header and index"
        raise InputError(message, table[0].span(), _HINT)
    if len(index) >= _FEWEST_NUMBERS and index[0][-1:] in (":", ")") and is_series(index):
        message = "the first column looks like an index, which numbers the rows"
        raise InputError(message, table[0].span(0), "take it out")
    if all(row.tokens[0][:1] in ("|", "[") and row.tokens[-1][-1:] in ("|", "]") for row in table):
        message = "the bars or brackets round these rows would be read as clues"
        raise InputError(message, table[0].span(0), "take them out, and write `-` for each blank")
    for line, across, name in ((header, index, "header"), (index, header, "index")):
        start = first_number(line) if len(line) >= _FEWEST_NUMBERS else None
        square_without = len(across) == len(line) + 1
        unlikely = start == 0 and (len(across) != len(line) or len(line) > _FEWEST_NUMBERS + 1)
        if table[0].is_sheet() and start is not None and (square_without or unlikely):
            part = "row" if name == "header" else "column"
            message = f"the first {part} counts up from {start}, like a sheet's {name}"
            raise InputError(message, table[0].span(None if part == "row" else 0), _HINT)


def first_number(tokens: Sequence[str]) -> int | None:
    """0 or 1, if the tokens count up from it."""
    counts = (n for n in (0, 1) if all(plain_token(t) == str(i) for i, t in enumerate(tokens, n)))
    return next(counts, None) if tokens else None


def is_series(tokens: Sequence[str]) -> bool:
    """Whether these are names in order, as `A B C` or `V1 V2 V3`."""
    parts = [match for token in tokens if (match := _NUMBERED.fullmatch(token))]
    if len(parts) == len(tokens) and len({(part[1], part[3]) for part in parts}) == 1:
        return not tokens[0].isdigit() and first_number([part[2] for part in parts]) is not None
    return all(token == chr(code) for code, token in enumerate(tokens[:26], ord("A")))


def _are_names(tokens: Sequence[str], fits: Callable[[str], bool]) -> bool:
    """Whether these name columns: a series, or different words that are no clues."""
    if len(set(tokens)) < len(tokens) or any(token.isdigit() for token in tokens):
        return False
    return is_series(tokens) or not any(map(fits, tokens))
