"""Sokoban levels in `.sok` and `.xsb` files, among titles, notes and moves, and in `.slc` XML."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import TYPE_CHECKING, NamedTuple

from pzlc.dsl.diagnostics import InputError, PzlcError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.formats.entry import Entry, grid_source
from pzlc.formats.table import has_words

if TYPE_CHECKING:
    from pzlc.formats.readers.xmltree import Element

_TOKENS = dict(zip("#@p+P$b*B. -_", "#@@++$$**o---"))
_BOARD_LINE = re.compile(r"[-_ 0-9(]*[#*B][-_ #@pP+$bB*.0-9()|]*")
_WALLED_LINE = re.compile(r"\s*#.*#\s*")
_EMPTY_ROW = re.compile(r" *[0-9]*[-_][-_ ]*")
_RUN = re.compile(r"([0-9]*)([^0-9]|$)")
_TITLE = re.compile(r"\s*title\s*:(.*)", re.IGNORECASE)


class _Square(NamedTuple):
    token: str
    line: int
    column: int


def holds_levels(source: Source) -> bool:
    """Whether the text has a board in this format, rather than in grid text."""
    drawn = "\n".join(line for line in source.text.split("\n") if _is_board(line))
    walls = re.search("##|[0-9]#", drawn)
    return bool(walls and re.search("[$*bB@+pP]", drawn)) and ("." in drawn or "o" not in drawn)


def read_levels(source: Source, limits: Limits) -> Iterator[Entry]:
    lines = source.text.split("\n")
    boards = list(_boards(lines))
    for position, board in enumerate(boards, 1):
        start = boards[position - 2][-1] if position > 1 else 0
        end = boards[position][0] - 1 if position < len(boards) else len(lines)
        title = _title(lines[start : board[0] - 1], lines[board[-1] : end], position == 1)
        drawn = [(Span(source, n, 1, len(lines[n - 1])), lines[n - 1]) for n in board]
        yield _level(position, title, drawn, limits)


def read_slc(root: Element, limits: Limits) -> Iterator[Entry]:
    """Each `<Level>`, which has an `<L>` for each row."""
    for position, level in enumerate(root.within("level"), 1):
        title = level.attributes.get("id") or None
        drawn = [
            (row.span._replace(column=row.span.column + len("<L>")), "".join(row.pieces))
            for row in level.named("l")
        ]
        if drawn:
            yield _level(position, title, drawn, limits)
        else:
            error = InputError("this level has no `<L>` rows", level.span)
            yield Entry(position, "sokoban", None, title, error)


def _level(
    position: int, title: str | None, drawn: list[tuple[Span, str]], limits: Limits
) -> Entry:
    where = drawn[0][0]
    try:
        tokens = _enclosed(_squares(drawn, where, limits), where)
    except PzlcError as error:
        return Entry(position, "sokoban", None, title, error)
    size = len(tokens), len(tokens[0])
    return Entry(position, "sokoban", grid_source(where.source.name, size, tokens), title)


def _is_board(line: str) -> bool:
    """Whether a line is a row of a board, even one with a slip in it."""
    line = line.rstrip()
    if _BOARD_LINE.fullmatch(line):
        return ("#" in line or line.count("*") > 1) and not line[-1].isdigit()
    return bool(_WALLED_LINE.fullmatch(line)) and not has_words(line)


def _boards(lines: list[str]) -> Iterator[list[int]]:
    """The line numbers of each board. A banner of walls or stars alone is no board."""
    numbered = list(enumerate(lines, 1))
    if len(lines) > 4 and not any(map(str.strip, lines[1::2])) and "|" not in "".join(lines):
        numbered = numbered[::2]  # double-spaced
    board: list[int] = []
    for number, line in [*numbered, (0, "")]:
        if _is_board(line) or (board and _EMPTY_ROW.fullmatch(line)):
            board.append(number)
        elif board:
            while not _is_board(lines[board[-1] - 1]):
                board.pop()
            marks = set("".join(lines[row - 1] for row in board)) - set(" \t-_")
            if "#" in marks and len(marks) > 1:
                yield board
            board = []


def _title(before: list[str], after: list[str], first: bool) -> str | None:
    """A `Title:` in the notes under the board, or else the line that stands alone above it."""
    above = "\n".join(line.strip() for line in before if not line.startswith("::"))
    paragraphs = above.rstrip().split("\n\n")
    heading = paragraphs[-1].strip().split("\n")
    # Text that touches the board before this one is that level's notes.
    if not first and len(paragraphs) == 1 and before[0].strip():
        heading = [] if len(heading) > 1 or _TITLE.match(heading[0]) else heading
    for line in [*takewhile(str.strip, after), *heading]:
        if named := _TITLE.match(line):
            return named[1].strip() or None
    return (heading[0].lstrip("; ").strip("'") or None) if len(heading) == 1 else None


def _squares(lines: list[tuple[Span, str]], where: Span, limits: Limits) -> list[list[_Square]]:
    """The rows, with runs such as `3#` and `2(#-)` written out, and `|` ending a row."""
    rows: list[list[_Square]] = []
    total = 0
    for (_, number, column, _), line in lines:
        groups: list[tuple[int, list[_Square]]] = [(1, [])]
        for run in _RUN.finditer(line.rstrip().removesuffix("|")):
            if not run[0]:
                break
            span = Span(where.source, number, column + run.start(2))
            count, mark = int(run[1][:18] or 1), run[2]
            if mark == "(":
                groups.append((count, []))
                limits.enforce("nesting", len(groups), span)
                continue
            if mark == ")" and len(groups) > 1 and not run[1]:
                count, repeated = groups.pop()
                total -= len(repeated)
            elif mark in _TOKENS or mark == "|":
                repeated = [_Square(_TOKENS.get(mark, mark), number, span.column)]
            else:
                shown = "a tab" if mark == "\t" else f"`{mark or run[1]}`"
                hint = "a level is drawn with # @ + $ * . and spaces"
                raise InputError(f"{shown} is not a Sokoban square", span, hint)
            total += count * len(repeated)
            limits.enforce("cells", total, span)
            groups[-1][1].extend(repeated * count)
        if len(groups) > 1:
            raise InputError(
                "a `(` is never closed", Span(where.source, number, column + line.find("("))
            )
        rows.append([])
        for square in groups[0][1]:
            if square.token == "|":
                rows.append([])
            else:
                rows[-1].append(square)
    limits.enforce("cells", len(rows) * max(map(len, rows)), where)
    return rows


def _enclosed(rows: list[list[_Square]], where: Span) -> list[list[str]]:
    """The level's tokens, with walls wherever the player can never be and nothing is to do."""
    squares = {(r, c): square for r, row in enumerate(rows) for c, square in enumerate(row)}

    def span(place: tuple[int, int]) -> Span:
        return Span(where.source, squares[place].line, squares[place].column)

    def marked(tokens: str) -> list[tuple[int, int]]:
        return [place for place, square in squares.items() if square.token in tokens]

    players = marked("@+")
    if len(players) != 1:
        message = f"a level needs one player, and this has {len(players)}"
        raise InputError(message, span(players[1]) if players else where)
    inside, waiting = set(players), players[:]
    while waiting:
        r, c = waiting.pop()
        for beside in ((r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1)):
            if beside not in squares:
                raise InputError("the player can walk out of the level here", span((r, c)))
            if beside not in inside and squares[beside].token != "#":
                inside.add(beside)
                waiting.append(beside)
    boxes, goals = len(marked("$*")), len(marked("o*+"))
    if boxes != goals:
        raise InputError(f"the boxes ({boxes}) and the goals ({goals}) are not as many", where)
    inside.update(marked("$o"))
    columns = [c for _, c in marked("#$o*")]
    return [
        [
            squares[r, c].token if (r, c) in inside else "#"
            for c in range(min(columns), max(columns) + 1)
        ]
        for r in range(len(rows))
    ]
