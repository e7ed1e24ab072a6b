"""Sudoku one a line, alone as in `.sdm` or among the other fields of a sheet."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from pzlc.dsl.diagnostics import InputError
from pzlc.formats.entry import Entry
from pzlc.formats.readers.sudoku import COMMENT, SIDES, BadCell, sudoku_entry
from pzlc.formats.table import has_words
from pzlc.formats.text import line_span

# A number of 15 digits or more, as a spreadsheet shortens it.
_SCIENTIFIC = r"[0-9](?:[.,][0-9]+[eE]\+?|[eE]\+)(?:1[4-9]|[2-9][0-9]|[0-9]{3})\b"
_RUN = re.compile(r"(?<![-\w.])" + _SCIENTIFIC + r"|[-0-9A-Za-z._*]{14,}")
# Or as it writes the number in full, having kept only its first 15 digits.
_PADDED = re.compile(r"[1-9][0-9]{8}(?!0{8})[0-9]{8}0{19,}(\.0+)?")
_IDENTIFIER = re.compile(
    r"(?=.*[a-f])([0-9a-f]{32}|[0-9a-f]{40}|[0-9a-f]{64})|\w{8}(-\w{4}){3}-\w{12}", re.I
)
_PUZZLE = re.compile(
    r"puzzle|quiz|question|problem|given|clue|grid|board|sudoku|unsolved|initial|start"
)
_NO_PUZZLE = re.compile(
    r"solution|answer|(?<!un)solved|\b(sol|id|uuid|hash|seed|index|no|number)\b"
)
_LARGEST_ID = 20
_MOST_FIELDS = 1000


class _Header(NamedTuple):
    """A sheet's columns: how many, those named as puzzles, and those named as something else."""

    separator: str
    width: int
    named: list[int]
    barred: list[int]


class _Field(NamedTuple):
    text: str
    start: int

    def blanks(self) -> int:
        return sum(map(self.text.count, ".0_*-xX"))


def is_one_a_line(head: Sequence[str], chosen: bool) -> bool:
    """Whether a file's first lines hold whole Sudokus. `chosen`: the user said it is Sudoku."""
    runs = [run.text for line in head for run in _runs(line)]
    headed = any(header.named for line in head[:5] if (header := _header(line)))
    if (chosen or headed) and any(map(_is_rounded, runs)):
        return True
    if chosen:
        small = [run for run in runs if re.fullmatch("[-0-4._*]{16}", run)]
        return bool(small and (headed or len(small) == len(runs))) or any(len(r) > 30 for r in runs)
    sized = any(re.fullmatch(r"\s*[0-9]{1,4}\W+[0-9]{1,4}\W*", line) for line in head)
    return not sized and any(
        len(run) in (81, 256, 625) and (len(run) > 81 or not re.search("[a-wA-W]", run))
        for run in runs
    )


def read_one_a_line(name: str, lines: Iterable[str]) -> Iterator[Entry]:
    position, header = 0, None
    sheet = name.lower().endswith((".csv", ".tsv"))
    for number, line in enumerate(lines, 1):
        line = line.rstrip("\n")
        runs = _runs(line)
        if not any(len(run.text) in SIDES for run in runs) and (found := _header(line)):
            header = found
            continue
        field = _puzzle_field(line, runs, header)
        if field is None:
            if COMMENT.match(line) or has_words(line) or not re.search("[0-9]", line):
                continue
            field = _Field(line.strip(), 0)
        position += 1
        cells, at, length, hint = field.text, field.start, len(field.text), None
        if _is_rounded(cells) and (sheet or header or len(runs) > 1 or not cells.isdigit()):
            fault = "a spreadsheet has rounded this Sudoku as a number, and its digits are lost"
            hint = "import the first file again, with this column as text"
        elif len(cells) not in SIDES:
            fault = f"this Sudoku has {len(cells)} cells, and a 9x9 has 81"
            if not cells:
                fault = "this line has no puzzle outside the columns of solutions and ids"
            elif cells.isdigit() and cells[0] != "0" and 60 < len(cells) < 81:
                hint = "a spreadsheet may have dropped the zeros at its start"
        else:
            try:
                how = f"the {len(cells)} characters at line {number}, column {at + 1} were read"
                yield sudoku_entry(position, name, cells, how)
                continue
            except BadCell as bad:
                fault, at, length = bad.fault, at + bad.index, 1
        error = InputError(fault, line_span(name, number, line, at + 1, length), hint)
        yield Entry(position, "sudoku", None, error=error)


def _runs(line: str) -> list[_Field]:
    """The long runs of characters that may be cells."""
    if COMMENT.match(line):
        return []
    return [
        _Field(run[0], run.start())
        for run in islice(_RUN.finditer(line), _MOST_FIELDS)
        if len(run[0]) in (256, 625)
        or sum(map(run[0].count, ".0_*")) > 3
        or (run[0].strip("-") and not has_words(run[0]))
    ]


def _is_rounded(text: str) -> bool:
    return _digits_rounded(text) > 0


def _digits_rounded(text: str) -> int:
    """How many digits a rounded number had, or 0 if this is none."""
    if re.fullmatch(_SCIENTIFIC, text):
        return int(text.lower().split("e")[1]) + 1
    return len(text) if _PADDED.fullmatch(text) else 0


def _fields(line: str, separator: str) -> list[_Field]:
    """The cells of a sheet's line. A separator in quotes parts nothing."""
    cell = rf'(?:^|(?<={re.escape(separator)}))(?: *"(?:[^"]|"")*")?[^{re.escape(separator)}]*'
    return [
        _Field(match[0], match.start()) for match in islice(re.finditer(cell, line), _MOST_FIELDS)
    ]


def _header(line: str) -> _Header | None:
    """The columns that a line of names declares, if it names a puzzle or a solution."""
    if len(line) > 1000 or re.search(r"[0-9]{2}|(^|[,;\t|])[0-9.]+\s*($|[,;\t|])", line):
        return None
    separator = max("\t;,|: ", key=lambda mark: (mark != " " and line.count(mark), mark in line))
    names = [
        re.sub(r"[\W_]|(?<=[a-z])(?=[A-Z])", " ", field.text).lower()
        for field in _fields(line, separator)
    ]
    barred = [at for at, name in enumerate(names) if _NO_PUZZLE.search(name)]
    named = [at for at, name in enumerate(names) if at not in barred and _PUZZLE.search(name)]
    titled = separator in ": " and not (named and barred)
    if titled and len(names) > 1:
        return None
    return (
        _Header(separator, len(names), named, barred)
        if named or barred[1:] or (barred and names[1:])
        else None
    )


def _puzzle_field(line: str, runs: list[_Field], header: _Header | None) -> _Field | None:
    """The run in the column that the header names, or else the one most like a puzzle."""
    cells = _fields(line, header.separator) if header and not COMMENT.match(line) else []
    if header is None or len(cells) != header.width:
        return _likeliest(runs)

    def within(columns: list[int]) -> list[_Field]:
        spans = [range(cells[at].start, cells[at].start + len(cells[at].text)) for at in columns]
        return [run for run in runs if any(run.start in span for span in spans)]

    barred = within(header.barred)
    others = [run for run in runs if run not in barred]
    if field := _likeliest(within(header.named)) or _likeliest(others):
        return field
    solved = any(len(run.text) > _LARGEST_ID for run in runs)
    if not header.named:
        return _Field("", 0) if solved else None
    text, start = cells[header.named[0]]
    return _Field(text.strip(' "'), start) if solved or re.search("[0-9]{3}", text) else None


def _likeliest(runs: list[_Field]) -> _Field | None:
    """The run with the most blanks: a solution has none, and an id or a rating is much shorter."""
    if len(runs) < 2:
        return runs[0] if runs else None
    runs = [run for run in runs if not _IDENTIFIER.fullmatch(run.text)] or runs
    rounded = [run for run in runs if _is_rounded(run.text)]
    intact = [run for run in runs if not _is_rounded(run.text)]
    if any((_digits_rounded(run.text) or len(run.text)) > _LARGEST_ID for run in runs):
        intact = [run for run in intact if len(run.text) > _LARGEST_ID]
    unsolved = [run for run in intact if run.blanks()]
    best = max(unsolved, key=lambda run: (_is_sound(run.text), run.blanks()), default=None)
    return best or (rounded + intact)[0]


def _is_sound(cells: str) -> bool:
    """Whether these are a Sudoku's cells, with no digit twice in a row."""
    side = SIDES.get(len(cells))
    if side is None or (side <= 9 and re.search(f"[^-._*xX0-{side}]", cells)):
        return False
    rows = (re.findall("[1-9]", cells[at : at + side]) for at in range(0, len(cells), side))
    return all(len(row) == len(set(row)) for row in rows)
