"""Nonograms as lines of clues: `.non`, `.nin`, `.mk`, `.cwd`, `.g`, and the tournaments' layout."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, groupby

from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.formats.entry import Entry
from pzlc.formats.layout import reading
from pzlc.formats.readers.runclues import Ink, Nonogram, Run, nonogram_entries, rgb_of
from pzlc.formats.table import Row, has_words, limit_lines, take_rows

_SEPARATORS = re.compile(r'[\s,;"]+')
_KEYWORD = re.compile(r'\s*"?([^\W\d_]{2,})[\s:,;"]*(.*)')
_RUN = re.compile(r"0?([1-9][0-9]{0,8})([^\d.]?)")
_QUESTION = re.compile(r"\$[0-9]+")
_G_COLOUR = re.compile(r"\s*(\S):(.)\s+(\S+)")


def read_nonograms(source: Source, form: str, genre: str | None, limits: Limits) -> Iterator[Entry]:
    """`form` is a suffix without its dot, or `tournament`."""
    if form == "tournament":
        return nonogram_entries(_questions(source, limits), _question, genre)
    limit_lines(source.text, Span(source, 1), limits)
    rows = list(_rows(source, limits))
    read = {"non": _non, "nin": _nin, "mk": _mk, "cwd": _cwd, "g": _g}[form]
    if form not in ("mk", "g"):
        rows = [row for row in rows if not _is_comment(row)]
    parts = [rows]
    if form == "non":
        bundle = groupby(rows, lambda row: row.text.strip() == "====")
        parts = [list(part) for divider, part in bundle if not divider]
    if not (parts := [part for part in parts if any(row.tokens for row in part)]):
        raise InputError("there is no puzzle here", Span(source, 1))
    return nonogram_entries(parts, partial(read, limits=limits), genre)


def _non(rows: list[Row], limits: Limits) -> Nonogram:
    """Steve Simpson's: keyword lines, with the clues under `rows` and `columns`."""
    values: dict[str, tuple[str, Row]] = {}
    sections: dict[str, list[Row]] = {}
    section: list[Row] = []
    inks = {}
    for row in rows:
        if keyword := _KEYWORD.match(row.text):
            key = keyword[1].lower()
            if key in ("rows", "columns", "width", "height") and key in values:
                raise InputError(f"`{key}` is given twice", row.span(0), "part puzzles with `====`")
            values[key] = keyword[2].rstrip(" \t,;").removesuffix('"'), row
            section = sections[key] = []
            if key in ("color", "colour") and len(row.tokens) > 2:
                if not (rgb := rgb_of(row.tokens[2])):
                    raise InputError("a colour is written as in `color a #ff0000`", row.span(2))
                inks[row.tokens[1]] = Ink(row.tokens[1], rgb)
        else:
            section.append(row)
    clues = []
    for key, measure in (("rows", "height"), ("columns", "width")):
        if key not in sections:
            raise InputError(f"this nonogram has no `{key}`", rows[0].span())
        lines, heading = sections[key], values[key][1].span(0)
        if measure in values:
            count = _size(*values[measure], limits)
        else:
            count = max((i for i, line in enumerate(lines, 1) if line.tokens), default=1)
        lines = take_rows(lines, count, True, f"`{key}`", heading)
        clues.append([_runs(line, coloured=True) for line in lines])
    title = values["title"][0] if "title" in values else None
    if title and "&" in title:
        from html import unescape

        title = unescape(title)
    puzzle = Nonogram(clues[0], clues[1], rows[0].span(), title, inks)
    sized = "width" in values and "height" in values
    return puzzle if sized else _counted(puzzle, "with no `width` or `height`, the clues were read")


def _nin(rows: list[Row], limits: Limits) -> Nonogram:
    """Jakub Wilk's: `width height`, the rows' clues, then the columns'."""
    (width, height), where, body = _header(
        rows, "a .nin file starts with its width and its height", limits
    )
    clues = _clues(body, height + width, f"{height} rows and {width} columns", where)
    return Nonogram(clues[:height], clues[height:], where)


def _mk(rows: list[Row], limits: Limits) -> Nonogram:
    """Mirek and Petr Olšák's: `height width`, the rows' clues, `#`, then the columns'."""
    rows = [row for row in rows if row.tokens == ["#"] or not _is_comment(row)]
    (height, width), where, body = _header(
        rows, "a .mk file starts with its height and its width", limits
    )
    mark = next((at for at, row in enumerate(body) if row.tokens == ["#"]), None)
    if mark is None:
        raise InputError("a .mk file has a line `#` between its rows and its columns", where)
    across = _clues(body[:mark], height, "the rows", where)
    return Nonogram(
        across, _clues(body[mark + 1 :], width, "the columns", body[mark].span()), where
    )


def _cwd(rows: list[Row], limits: Limits) -> Nonogram:
    """The height, the width, the rows' clues, an empty line, then the columns'."""
    (height, width), where, body = _header(
        rows, "a .cwd file starts with its height and its width", limits
    )
    written = [at for at, row in enumerate(body) if row.tokens]
    gap = written[height - 1] + 1 if len(written) == height + width else height
    if gap >= len(body) or body[gap].tokens:
        message = f"a .cwd file has an empty line after its {height} rows"
        raise InputError(message, body[gap].span() if gap < len(body) else rows[-1].span())
    across = _clues(body[:gap], height, "the rows", where)
    return Nonogram(across, _clues(body[gap + 1 :], width, "the columns", body[gap].span()), where)


def _g(rows: list[Row], limits: Limits) -> Nonogram:
    """The Olšáks' other: remarks, colours under `#d`, then rows and columns, each under a `:`."""
    marks = [at for at, row in enumerate(rows) if row.text.startswith(":")]
    inks = _g_inks(rows[: marks[0]] if marks else rows)
    if len(marks) < 2:
        message = (
            "a .g file has a line that starts with `:` above its rows, and one above its columns"
        )
        raise InputError(message, rows[marks[0] if marks else 0].span())
    if len(marks) == 2 and not rows[-1].tokens:
        message = "this empty line may or may not be a column"
        raise InputError(message, rows[-1].span(), "end the columns with a line `:`")
    clues = []
    for start, end in zip(marks[:2], [*marks[1:], len(rows)]):
        if end == start + 1:
            raise InputError("no clues follow this line", rows[start].span())
        clues.append([_runs(row, coloured=True) for row in rows[start + 1 : end]])
        for row, runs in zip(rows[start + 1 : end], clues[-1]):
            for index, run in enumerate(runs):
                if run.colour not in (inks or {""}):
                    raise InputError(
                        "this run's colour is not declared under `#d`", row.span(index)
                    )
    background = inks.get("0", Ink()).rgb
    puzzle = Nonogram(clues[0], clues[1], rows[marks[0]].span(), None, inks, background)
    return _counted(puzzle, "the lines between the `:` lines were read")


def _g_inks(rows: list[Row]) -> dict[str, Ink]:
    """Lines such as `r:% red`. `0` is the background, and `1` the colour of a bare number."""
    inks: dict[str, Ink] = {}
    declaring = False
    for row in rows:
        if declaring and row.tokens:
            if not (colour := _G_COLOUR.match(row.text)):
                raise InputError("a colour is declared as in `r:* #ff0000`", row.span())
            if re.search(r"[/\\]", colour[3]):
                raise InputError("nonograms with triangles are not read", row.span())
            inks["" if colour[1] == "1" else colour[1]] = Ink(colour[1], rgb_of(colour[3]))
        elif row.text[:2].lower() == "#t":
            raise InputError("this is a triddler, and only square grids are read", row.span())
        elif row.text[:2].lower() == "#d":
            declaring = True
    return inks


def _questions(source: Source, limits: Limits) -> Iterator[list[Row]]:
    """The lines from each `$1`, `$2` and so on to the next."""
    part: list[Row] = []
    for row in _rows(source, limits):
        if row.tokens and _QUESTION.fullmatch(row.tokens[0]):
            if part:
                yield part
            part = [row]
        elif part and not _is_comment(row):
            part.append(row)
            if len(part) > limits.cells:
                limits.enforce("cells", len(part), row.span())
    if part:
        yield part


def _question(rows: list[Row]) -> Nonogram:
    """The TAAI and TCGA tournaments': a square board, with the columns' clues first."""
    heading, *body = rows
    if len(heading.tokens) > 1:
        raise InputError("a puzzle's number stands alone on its line", heading.span(1))
    clues = list(map(_runs, body))
    written = max((at for at, row in enumerate(body, 1) if row.tokens), default=1)
    # Empty rows at the end are easily lost or added: go by where both halves shade equally many.
    clues += [[]] * (len(clues) % 2)
    totals = [0, *accumulate(sum(run.length for run in clue) for clue in clues)]
    sides = range(len(clues) // 2, (written - 1) // 2, -1)
    side = next((n for n in sides if 2 * totals[n] == totals[-1]), (written + 1) // 2)
    if 2 * side > len(body) and (not body or 2 * totals[side] != totals[-1]):
        message = f"a puzzle here has as many rows as columns, and this has {len(body)} lines"
        raise InputError(message, heading.span(), "write `0` for an empty clue")
    puzzle = Nonogram(clues[side : 2 * side], clues[:side], heading.span(), heading.tokens[0])
    return _counted(puzzle, f"the lines under {heading.tokens[0]} were read, columns first,")


def _counted(puzzle: Nonogram, how: str) -> Nonogram:
    return puzzle._replace(reading=reading(how, len(puzzle.rows), len(puzzle.columns)))


def _rows(source: Source, limits: Limits) -> Iterator[Row]:
    origin, runs = Span(source, 1), 0
    for number, line in enumerate(io.StringIO(source.text), 1):
        row = Row(number, _SEPARATORS.sub(" ", line).split(), line.rstrip("\n"), origin)
        runs = 0 if _QUESTION.match(line) else runs + len(row.tokens)
        if runs > limits.domain:
            limits.enforce("domain", runs, row.span())
        yield row


def _is_comment(row: Row) -> bool:
    return row.text.lstrip().startswith("#")


def _header(rows: list[Row], fault: str, limits: Limits) -> tuple[list[int], Span, list[Row]]:
    """The two numbers below any title, on one line or two; their place; and the lines after."""
    numbers: list[int] = []
    for at, row in enumerate(rows):
        if numbers or not has_words(row.text):
            if len(numbers) + len(row.tokens) > 2:
                raise InputError(fault, row.span())
            numbers += (_size(token, row, limits) for token in row.tokens)
            if len(numbers) == 2:
                return numbers, row.span(), rows[at + 1 :]
    raise InputError(fault, Span(rows[0].origin.source, 1))


def _size(text: str, row: Row, limits: Limits) -> int:
    if not re.fullmatch("0*[1-9][0-9]{0,17}", text[:40]):
        raise InputError("a width or height is a whole number from 1 up", row.span())
    limits.enforce("cells", int(text[:40]), row.span())
    return int(text[:40])


def _clues(rows: list[Row], count: int, purpose: str, where: Span) -> list[list[Run]]:
    return list(map(_runs, take_rows(rows, count, True, purpose, where)))


def _runs(row: Row, coloured: bool = False) -> list[Run]:
    if row.tokens in (["0"], ["-"], ["."]):
        return []
    runs = []
    for index, token in enumerate(row.tokens):
        run = _RUN.fullmatch(token)
        if not run or (run[2] and not coloured):
            raise InputError(f"`{token[:30]}` is not the length of a run", row.span(index))
        runs.append(Run(int(run[1]), run[2]))
    return runs
