"""Sudoku as people keep it: one a line, `.sdk`, `.ss`, and grids with boxes drawn."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.formats.entry import Entry, grid_source
from pzlc.formats.table import Row, commonest, has_words, split_rows, take_rows
from pzlc.formats.text import line_span
from pzlc.formats.tokens import BLANKS, plain_token

_SIDES = {side * side: side for side in (4, 6, 9, 12, 16, 25)}
_BLANKS = BLANKS | {"0", "_", "*"}
_RUN = re.compile(r"[-0-9A-Za-z._*]{14,}")
_COMMENT = re.compile(r"\s*(#|//|;\s*[A-Za-z]|%)")
_BARS = re.compile("[|!\u2500-\u257f]")
_RULE = re.compile("[-+=*:|!.' \u2500-\u257f]*")
_SECTION = re.compile(r"\s*\[(?!puzzle\])[a-z ]+\]", re.IGNORECASE)
_SIZE = re.compile(r"([1-9][0-9]?)(?: ?[xX] ?| )([1-9][0-9]?)( [0-9])?")
_FEWEST_CLUES = 17  # of a proper 9x9 Sudoku


class _BadCell(Exception):
    """The position of a cell that holds no digit of this Sudoku."""


def is_one_a_line(head: Sequence[str], chosen: bool) -> bool:
    """Whether a file's first lines hold whole Sudokus. `chosen`: the user said it is Sudoku."""
    runs = [run[0] for line in head if (run := _puzzle_in(line))]
    if chosen:
        small = runs and all(re.fullmatch("[-0-4._*]{16}", run) for run in runs)
        return bool(small) or any(len(run) > 30 for run in runs)
    sized = any(re.fullmatch(r"\s*[0-9]{1,4}\W+[0-9]{1,4}\W*", line) for line in head)
    return not sized and any(
        len(run) in (81, 256, 625) and (len(run) > 81 or not re.search("[a-wA-W]", run))
        for run in runs
    )


def read_one_a_line(name: str, lines: Iterable[str]) -> Iterator[Entry]:
    position = 0
    for number, line in enumerate(lines, 1):
        run = _puzzle_in(line)
        if not run and (_COMMENT.match(line) or has_words(line) or not re.search("[0-9]", line)):
            continue
        position += 1
        cells, column = (run[0], run.start() + 1) if run else (line.strip(), 1)
        if len(cells) not in _SIDES:
            fault = f"this Sudoku has {len(cells)} cells, and a 9x9 has 81"
            span = line_span(name, number, line.rstrip("\n"), column, len(cells))
        else:
            try:
                yield Entry(position, "sudoku", _grid(name, cells, _SIDES[len(cells)]))
                continue
            except _BadCell as bad:
                fault = _complaint(cells[bad.args[0]], _SIDES[len(cells)])
                span = line_span(name, number, line.rstrip("\n"), column + bad.args[0])
        yield Entry(position, "sudoku", None, error=InputError(fault, span))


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
    return [_entry(position, grid, side, source) for position, grid in enumerate(grids, 1)]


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


def _puzzle_in(line: str) -> re.Match[str] | None:
    """The first long run of cells. Later fields may hold the solution, and are never read."""
    if not _COMMENT.match(line):
        for run in _RUN.finditer(line):
            blanks = sum(map(run[0].count, ".0_*"))
            if blanks > 3 or (run[0].strip("-") and not has_words(run[0])) or len(run[0]) == 256:
                return run
    return None


def _rows(source: Source) -> list[Row]:
    """The lines that may be a grid's, with the bars between boxes taken out."""
    lines = []
    for line in source.text.split("\n"):
        if _SECTION.match(line):  # an .sdk file's saved state and pencil marks
            break
        lines.append("" if _COMMENT.match(line) or _is_title(line) else _BARS.sub(" ", line))
    return split_rows("\n".join(lines), Span(source, 1))


def _written(rows: list[Row]) -> list[Row]:
    return [row for row in rows if any(row.tokens)]


def _has_sudoku_marks(rows: list[Row], source: Source) -> bool:
    """Whether a grid has boxes, letters or `0` blanks, which grid text does not."""
    cells = " ".join(token for row in rows for token in row.tokens)
    packed = max((len(row.tokens) for row in rows), default=0) < 4
    marks = "[0A-Za-z_*]" if packed else "(?<![0-9.])0|[A-Za-z_*]"
    return bool(re.search(marks, cells) or _BARS.search(source.text))


def _side(rows: list[Row]) -> int:
    """How many cells most rows have."""
    tokens = commonest(len(row.tokens) for row in rows)
    lengths = (len(plain_token(token)) for row in rows for token in row.tokens)
    if tokens < 4 or commonest(lengths) > 2:
        return commonest(len("".join(row.tokens)) for row in rows)
    padded = tokens not in _SIDES.values() and not any(any(row.tokens[len(rows) :]) for row in rows)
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
    return mixed or len(cells) not in _SIDES.values() or max(letters).lower() > "y"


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


def _entry(position: int, rows: list[Row], side: int, source: Source) -> Entry:
    try:
        rows = take_rows(rows, side, False, f"a Sudoku {side} cells wide", Span(source, 1))
        rows = [row.fitted(side) for row in rows]
        cells = [token for row in rows for token in row.tokens]
        try:
            return Entry(position, "sudoku", _grid(source.name, cells, side))
        except _BadCell as bad:
            row, column = divmod(bad.args[0], side)
            raise InputError(_complaint(cells[bad.args[0]], side), rows[row].span(column)) from None
    except InputError as error:
        return Entry(position, "sudoku", None, error=error)


def _grid(name: str, cells: Sequence[str], side: int) -> Source:
    symbols = {cell: plain_token(cell).lower() for cell in set(cells)}
    digits = _digits(set(symbols.values()), side)
    tokens = [digits.get(symbols[cell]) for cell in cells]
    if None in tokens:
        raise _BadCell(tokens.index(None))
    return grid_source(name, (side, side), (tokens[i : i + side] for i in range(0, side**2, side)))


def _digits(used: set[str], side: int) -> dict[str, str]:
    """What each symbol stands for: letters follow 9, or count from A = 1 if they stand alone."""
    digits = {str(number): str(number) for number in range(1, side + 1)}
    first = 10 if used & digits.keys() else 1
    letters = {chr(ord("a") + n - first): str(n) for n in range(first, side + 1)}
    blanks = dict.fromkeys(_BLANKS | {"x"}, "-")
    if side == 16 and first == 10 and "g" not in used and used & blanks.keys() > {"0"}:
        digits["0"] = "16"  # hexadecimal, as something else marks the blanks
    return blanks | letters | digits


def _complaint(cell: str, side: int) -> str:
    return f"`{cell[:30]}` is neither a blank nor a digit of a {side}x{side} Sudoku"
