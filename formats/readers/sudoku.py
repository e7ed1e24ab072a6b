"""Sudoku as people keep it: `.sdk`, `.ss`, grids with boxes drawn, and papers' instances."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.formats.doubts import spaces_as_blanks
from pzlc.formats.entry import Entry, grid_source
from pzlc.formats.labels import first_number, is_series, without_labels
from pzlc.formats.layout import reading
from pzlc.formats.table import Row, commonest, has_words, split_rows, take_rows
from pzlc.formats.tokens import BLANKS, plain_token

SIDES = {side * side: side for side in (4, 6, 9, 12, 16, 25)}
COMMENT = re.compile(r"\s*(#|//|;\s*[A-Za-z]|%)")
_BLANKS = BLANKS | {"0", "_", "*", "-1"}
_BARS = re.compile("[|!\u2500-\u257f]")
_RULE = re.compile("[-+=*:|!.' \u2500-\u257f]*")
_SECTION = re.compile(r"\s*\[([a-z ]+)\]", re.IGNORECASE)
_SAVED_STATE = re.compile("state|pencil|candidate|solution|colou?r")
_INSTANCE = re.compile(r'(?:[^#\n0-9]*\n|#.*\n){0,20}[ \t"]*([2-9]|[1-9][0-9])[\s,;"]')
_NUMBER = re.compile(r"-?[0-9]{1,4}(\.0)?")
_SIZE = re.compile(r"([1-9][0-9]?)(?: ?[xX] ?| )([1-9][0-9]?)( [0-9])?")
_FEWEST_CLUES = 17  # of a proper 9x9 Sudoku


class BadCell(Exception):
    """A cell that holds no digit of this Sudoku. The reader adds its place."""

    def __init__(self, index: int, cell: str, side: int) -> None:
        self.index = index
        self.fault = f"`{cell[:30]}` is neither a blank nor a digit of a {side}x{side} Sudoku"


def sudoku_entry(position: int, name: str, cells: Sequence[str], how: str | None = None) -> Entry:
    """The Sudoku with these cells. `how` they were found is told if their number gave the size."""
    side = math.isqrt(len(cells))
    symbols = {cell: plain_token(cell).lower() for cell in set(cells)}
    digits = _digits(set(symbols.values()), side)
    tokens = [digits.get(symbols[cell]) for cell in cells]
    if None in tokens:
        raise BadCell(tokens.index(None), cells[tokens.index(None)], side)
    grid = grid_source(name, (side, side), (tokens[i : i + side] for i in range(0, side**2, side)))
    return Entry(position, "sudoku", grid, reading=how and reading(how, side, side))


def read_instance(source: Source, genre: str | None, limits: Limits) -> Entry | None:
    """A research paper's instance: the box size, a number that means nothing, and `-1` blanks.

    Some leave the second number out, or give the board's side. None if the text is no such thing.
    """
    start = _INSTANCE.match(source.text)
    if not start or not (genre == "sudoku" or "-1" in source.text):
        return None
    rows = _written(split_rows(source.text, Span(source, 1)))
    if sum(len(row.tokens) for row in rows) > 2 * limits.cells:
        return None  # too large for any reading, as the next reader will say
    if not rows or not all(
        _NUMBER.fullmatch(token) for row in rows for token in row.filled().tokens
    ):
        return None
    places = [(row, at) for row in rows for at in range(len(row.filled().tokens))]
    cells = [plain_token(row.tokens[at]) for row, at in places]
    order, alone = int(start[1]), len(rows[0].filled().tokens) == 1
    if not alone and genre not in (None, "sudoku"):
        return None  # a size line, above clues that may be negative
    # The second number shares the first one's line, or has a line to itself.
    first = 1 if alone and rows[1:] and len(rows[1].filled().tokens) > 1 else 2
    places, cells = places[first:], cells[first:]
    side = order if first == 1 and SIDES.get(len(cells)) == order else order**2
    if len(cells) != side * side:
        if not alone or "-1" not in cells:
            return None
        message = (
            f"boxes of {order}x{order} make {order**4} cells, and this Sudoku has {len(cells)}"
        )
        raise InputError(message, rows[0].span())
    if "0" in cells and "-1" in cells:
        row, at = places[cells.index("0")]
        raise InputError("`-1` is the blank here, and the digits count from 1", row.span(at))
    try:
        return sudoku_entry(1, source.name, cells)
    except BadCell as bad:
        row, at = places[bad.index]
        raise InputError(bad.fault, row.span(at)) from None


def read_grids(source: Source) -> list[Entry] | None:
    """The Sudokus drawn in a text, or None if it is rather plain grid text."""
    rows = _rows(source)
    written = _written(rows)
    if not written:
        return None
    if size := _SIZE.fullmatch(" ".join(written[0].filled().tokens)):
        rows = rows[rows.index(written[0]) + 1 :]
        if size[1] != size[2] or size[3] or not _has_sudoku_marks(rows, source):
            return None
    side = int(size[1]) if size else _side(written)
    rows = _without_rules([_cells(row, side) for row in rows], side)
    written, grids = _written(rows), [rows]
    if side and len(written) > side and not len(written) % side:
        grids = [written[start : start + side] for start in range(0, len(written), side)]
        if any(below[0].line == above[-1].line + 1 for above, below in zip(grids, grids[1:])):
            return None  # a variant's further blocks
    return [_entry(at, grid, side, source, bool(size)) for at, grid in enumerate(grids, 1)]


def is_evident(source: Source, entries: Sequence[Entry]) -> bool:
    """Whether what `read_grids` found can hardly be a puzzle of another genre."""
    if _BARS.search(source.text) and entries[0].grid:
        return True
    if entries[0].grid is None or re.search(r"(?m)^\W*9\W+9\W*$", source.text):
        return False
    header, *rows = map(str.split, entries[0].grid.text.split("\n"))
    clues = [(r, c, n) for r, row in enumerate(rows) for c, n in enumerate(row) if n != "-"]
    houses = {h for r, c, n in clues for h in (("r", r, n), ("c", c, n), (r // 3, c // 3, n))}
    return header == ["9", "9"] and len(clues) >= _FEWEST_CLUES and len(houses) == 3 * len(clues)


def _rows(source: Source) -> list[Row]:
    """The lines that may be a grid's, with the bars between boxes taken out."""
    lines = []
    sectioned = source.name.lower().endswith(".sdk") or "[puzzle]" in source.text.lower()
    skipping = False
    for line in source.text.split("\n"):
        if section := _SECTION.match(line):
            name = section[1].lower()
            skipping = name != "puzzle" and bool(sectioned or _SAVED_STATE.search(name))
        passed_over = skipping or section or COMMENT.match(line) or _is_title(line)
        lines.append("" if passed_over else _BARS.sub(" ", line))
    return _without_header_or_index(split_rows("\n".join(lines), Span(source, 1)))


def _without_header_or_index(rows: list[Row]) -> list[Row]:
    """A Sudoku is square, so one more row or column that only counts is a sheet's label."""
    table = [row for row in rows if row.tokens]
    if len(table) < 4 or not (table[0].is_sheet() or table[0].text[0] == " "):
        return rows
    if inner := without_labels(table, str.isdigit):
        return inner
    top, left = table[0].tokens, [row.tokens[0] for row in table]
    if len(left) == len(top) + 1 and (first_number(top) is not None or is_series(top)):
        return table[1:]
    if len(top) == len(left) + 1 and len(left) in SIDES.values() and first_number(left) is not None:
        return [row._replace(tokens=row.tokens[1:]) for row in table]
    framed = len(top) == len(left) and len(top) - 1 in SIDES.values() and top[0] in ("", "0")
    if framed and None not in (first_number(top[1:]), first_number(left[1:])):
        return [row._replace(tokens=row.tokens[1:]) for row in table[1:]]
    return rows


def _written(rows: list[Row]) -> list[Row]:
    return [row for row in rows if any(row.tokens)]


def _has_sudoku_marks(rows: list[Row], source: Source) -> bool:
    """Whether a grid has boxes, letters or `0` blanks, which grid text does not."""
    cells = " ".join(token for row in rows for token in row.tokens)
    packed = max((len(row.tokens) for row in rows), default=0) < 4
    marks = "[0A-Za-z_*]" if packed else "(?<![0-9.])0|[A-Za-z_*]|-1"
    return bool(re.search(marks, cells) or _BARS.search(source.text))


def _side(rows: list[Row]) -> int:
    """How many cells most rows have."""
    tokens = commonest(len(row.tokens) for row in rows)
    lengths = (len(plain_token(token)) for row in rows for token in row.tokens)
    if tokens < 4 or commonest(lengths) > 2:
        return commonest(len("".join(row.tokens)) for row in rows)
    padded = tokens not in SIDES.values() and not any(any(row.tokens[len(rows) :]) for row in rows)
    return min(tokens, len(rows)) if padded else tokens


def _cells(row: Row, side: int) -> Row:
    """A row such as `53. .7. ...` as one character a cell."""
    joined = "".join(row.tokens)
    packed = len(row.tokens) * 2 <= side and all(row.tokens)
    return row._replace(tokens=list(joined)) if packed else row


def _is_title(line: str) -> bool:
    """Words, where a row of letters has no letter twice and a length that a Sudoku can have."""
    if not has_words(line) or len(re.findall(r"(?<!\w)[-0-9.](?!\w)", line)) > 3:
        return False
    cells = re.sub(r"[\s,;|]", "", line)
    letters = re.findall(r"[^\W\d_]", cells)
    mixed = not (cells.isupper() or cells.islower())
    return mixed or len(cells) not in SIDES.values() or max(letters).lower() > "y"


def _without_rules(rows: list[Row], side: int) -> list[Row]:
    """The rows but the lines between boxes, which a row of `-` blanks can look like."""
    drawn = [row for row in rows if not _RULE.fullmatch(row.text)]
    dashes = any("-" in row.tokens for row in drawn)
    packed = any("--" in row.text for row in drawn)

    def is_rule(row: Row) -> bool:
        if not (_RULE.fullmatch(row.text) and re.search("[-=]", row.text)):
            return False
        blank = set(row.tokens) == {"-"} and len(row.tokens) == side
        return not (blank and (dashes or not drawn) and (packed or "--" not in row.text))

    return [row for row in rows if not is_rule(row)]


def _entry(position: int, rows: list[Row], side: int, source: Source, sized: bool) -> Entry:
    try:
        rows = take_rows(rows, side, False, f"a Sudoku {side} cells wide", Span(source, 1))
        rows = [row.fitted(side) for row in rows]
        cells = [token for row in rows for token in row.tokens]
        how = None if sized else f"lines {rows[0].line} to {rows[-1].line} were read"
        try:
            return sudoku_entry(position, source.name, cells, how)
        except BadCell as bad:
            row, column = divmod(bad.index, side)
            raise InputError(bad.fault, rows[row].span(column)) from None
    except InputError as error:
        gapped = next((row for row in rows if "  " in row.text.strip()), None)
        if gapped and all(re.fullmatch("[1-9 ]*", row.text) for row in rows):
            return Entry(position, "sudoku", None, error=spaces_as_blanks(gapped.span()))
        return Entry(position, "sudoku", None, error=error)


def _digits(used: set[str], side: int) -> dict[str, str]:
    """What each symbol stands for: letters follow 9, or count from A = 1 if they stand alone."""
    digits = {str(number): str(number) for number in range(1, side + 1)}
    first = 10 if used & digits.keys() else 1
    letters = {chr(ord("a") + n - first): str(n) for n in range(first, side + 1)}
    blanks = dict.fromkeys(_BLANKS | {"x"}, "-")
    if side == 16 and first == 10 and "g" not in used and used & blanks.keys() > {"0"}:
        digits["0"] = "16"  # hexadecimal, as something else marks the blanks
    return blanks | letters | digits
