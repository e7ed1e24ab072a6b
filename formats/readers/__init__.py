"""People's own files and links, recognised and turned into grid text."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from pzlc.dsl.diagnostics import InputError, PzlcError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import find_bundled
from pzlc.formats.entry import Entry
from pzlc.formats.links import has_link, is_link, read_link, read_link_list
from pzlc.formats.readers.foreign import foreign_format
from pzlc.formats.table import has_words, limit_lines
from pzlc.formats.text import join_lines, read_lines, source_name

__all__ = ["Entry", "read_entries", "text_entries"]

_JSON = re.compile(r'\s*\{\s*"')
_FPUZZLES = re.compile(r'(?s)\s*\{(?!.*"problem"\s*:)(?=.*"size"\s*:).*"(grid|title|ruleset)"\s*:')
_XML = re.compile(r"^[ \t]*<(\?xml|!DOCTYPE|puzzle|opensudoku|SokobanLevels)", re.I | re.M)
_OUR_XML = re.compile(r"<(puzzleset|clues|opensudoku|SokobanLevels)\b", re.IGNORECASE)
_NON = re.compile(r"^[ \t]*columns[ \t:,;]*$", re.IGNORECASE | re.MULTILINE)
_NON_HEAD = re.compile(r'^[ \t]*((rows|columns)[ \t:]*$|goal +"?\w{16})', re.I | re.M)
_TOURNAMENT = re.compile(r'^[ \t"]*\$[0-9]+[ \t,;"]*\n[\s"]*[0-9]', re.MULTILINE)
# The layouts of a nonogram that need no suffix, as none of them is its grid text.
_NONOGRAM_STARTS = {
    "mk": re.compile(r"\s*[0-9]+ +[0-9]+ *\n[0-9\s,]*\n# *\n[0-9\s,]*$"),
    "g": re.compile(r"(?:[^:\n].*\n|\n){0,200}:.*\n\s*[0-9][^:]*\n:"),
    "cwd": re.compile(r"\s*[0-9]+ *\n[0-9]+ *\n"),
}
_NONOGRAM_SUFFIXES = {".nonpack": "non"} | {f".{n}": n for n in ("non", "nin", "mk", "cwd", "g")}
_REMARK = re.compile(r"\s*(#|//|$)")
_PLAIN_GRID = re.compile(r"[0-9]+ [0-9][0-9a-z ]*\n[-0-9a-z?@., \n]*")
_HEAD_LINES, _HEAD_BYTES = 20, 100_000


def read_entries(path: str | Path, genre: str | None, limits: Limits) -> Iterator[Entry]:
    """The puzzles in a file. `genre` is the model that the user chose, if any."""
    return _entries(source_name(path), read_lines(path, limits), genre, limits)


def text_entries(source: Source, genre: str | None, limits: Limits) -> Iterator[Entry]:
    """The puzzles in text that is already in memory."""
    if _is_plain_grid(source, genre):
        return iter([Entry(1, None, source)])
    return _entries(source.name, io.StringIO(source.text), genre, limits)


def _is_plain_grid(source: Source, genre: str | None) -> bool:
    """Whether a glance shows grid text. A Sudoku's own formats look too much like it."""
    if _may_be("sudoku", genre) or "." in source.name:
        return False
    return _PLAIN_GRID.fullmatch(source.text) is not None and "columns" not in source.text


def _entries(name: str, lines: Iterator[str], genre: str | None, limits: Limits) -> Iterator[Entry]:
    """Formats with a puzzle a line are streamed; any other file is read whole."""
    head = _head(lines, limits)
    lines = chain(head, lines)
    start, suffix = Source(name, "".join(head)), Path(name).suffix.lower()
    if error := foreign_format(start):
        yield Entry(1, None, None, error=error)
        return
    if suffix != ".jsonl" and _FPUZZLES.match(start.text):
        try:
            yield read_link(join_lines(name, lines, limits).text, limits, Span(start, 1))
        except PzlcError as error:
            yield Entry(1, None, None, error=error)
        return
    if suffix == ".jsonl" or any(map(_JSON.match, head)):
        from pzlc.formats.readers.jsonlines import read_json_lines

        yield from (_follow(entry, limits) for entry in read_json_lines(name, lines))
        return
    # A saved answer or a credit in these may look like a Sudoku or a link.
    whole = (
        suffix in (".sok", ".xsb", *_NONOGRAM_SUFFIXES)
        or _OUR_XML.search(start.text)
        or _NON_HEAD.search(start.text)
    )
    if not whole and not _PLAIN_GRID.fullmatch(start.text) and _is_link_list(head):
        yield from read_link_list(name, lines, limits)
        return
    if not whole and (suffix == ".sdm" or _may_be("sudoku", genre)):
        from pzlc.formats.readers.sudokulines import is_one_a_line, read_one_a_line

        if suffix == ".sdm" or is_one_a_line(head, genre == "sudoku"):
            yield from read_one_a_line(name, lines)
            return
    source = join_lines(name, lines, limits)
    try:
        yield from _whole_file_entries(source, genre, limits)
    except PzlcError as error:
        yield Entry(1, None, None, error=error)


def _head(lines: Iterator[str], limits: Limits) -> list[str]:
    """Enough lines to tell the format. One of JSON is enough, so a pipe is answered at once."""
    head: list[str] = []
    size = telling = 0
    for line in lines:
        head.append(line)
        size += len(line)
        telling += not _REMARK.match(line)
        if telling == _HEAD_LINES or size > min(limits.bytes, _HEAD_BYTES) or _JSON.match(line):
            break
    return head


def _is_link_list(head: list[str]) -> bool:
    """Whether the lines are links and words. A grid may well cite a link as its source."""
    lines = [line for line in head if not _REMARK.match(line)]
    linked = any(map(has_link, lines)) or (len(lines) == 1 and is_link(lines[0]))
    return linked and sum(map(_is_grid_line, lines)) < 2


def _is_grid_line(line: str) -> bool:
    return not (has_words(line) or has_link(line)) and any(map(str.isalnum, line))


def _follow(entry: Entry, limits: Limits) -> Entry:
    """The entry, or the puzzle in the link that stands in place of its grid text."""
    if entry.grid is None:
        return entry
    if not (is_link(entry.grid.text) or _FPUZZLES.match(entry.grid.text)):
        sized = entry.grid.text[:1].isdigit()
        error = None if sized else foreign_format(entry.grid)
        return Entry(entry.id, None, None, error=error) if error else entry
    try:
        return read_link(entry.grid.text, limits)._replace(id=entry.id)
    except PzlcError as error:
        return Entry(entry.id, None, None, error=error)


def _whole_file_entries(source: Source, genre: str | None, limits: Limits) -> Iterable[Entry]:
    suffix = Path(source.name).suffix.lower()
    if not _OUR_XML.search(source.text) and (error := foreign_format(source, last_resort=True)):
        raise error
    if _XML.search(source.text):
        return _xml_entries(source, genre, limits)
    if form := _nonogram_form(source.text, suffix, genre):
        from pzlc.formats.readers.nonogram import read_nonograms

        return read_nonograms(source, form, genre, limits)
    if "#" in source.text and (suffix in (".sok", ".xsb") or _may_be("sokoban", genre)):
        from pzlc.formats.readers import sokoban

        if sokoban.holds_levels(source):
            return sokoban.read_levels(source, limits)
    limit_lines(source.text, Span(source, 1), limits)
    named = genre == "sudoku" or suffix in (".sdk", ".ss")
    if named or _may_be("sudoku", genre):
        from pzlc.formats.readers import sudoku

        if instance := sudoku.read_instance(source, "sudoku" if named else genre, limits):
            return [instance]
        # Under a user's own model `0` may be a clue, so only drawn boxes tell a Sudoku.
        if named or genre is None or "|" in source.text:
            entries = sudoku.read_grids(source)
            if entries and (named or sudoku.is_evident(source, entries)):
                return entries
    return [Entry(1, "sudoku" if suffix in (".sdk", ".ss") else None, source)]


def _xml_entries(source: Source, genre: str | None, limits: Limits) -> Iterable[Entry]:
    from pzlc.formats.readers import opensudoku, sokoban, webpbn, xmltree

    root = xmltree.parse_xml(source, limits)
    if root.tag == "opensudoku":
        return opensudoku.read_opensudoku(root)
    if root.tag == "sokobanlevels":
        return sokoban.read_slc(root, limits)
    if root.tag in ("puzzle", "puzzleset") or root.named("puzzle"):
        return webpbn.read_webpbn(root, genre)
    hint = "the XML formats that are read are webpbn's, OpenSudoku's and Sokoban's .slc"
    raise InputError(f"this is XML of a `<{root.tag[:30]}>`, which is not read", root.span, hint)


def _nonogram_form(text: str, suffix: str, genre: str | None) -> str | None:
    if suffix in _NONOGRAM_SUFFIXES:
        return _NONOGRAM_SUFFIXES[suffix]
    if suffix in (".sok", ".xsb"):
        return None
    if _NON.search(text):
        return "non"
    chosen = genre in ("nonogram", "colour-nonogram")
    if "$" in text and (chosen or _may_be("nonogram", genre)) and _TOURNAMENT.search(text):
        return "tournament"
    if chosen:
        return next((form for form, start in _NONOGRAM_STARTS.items() if start.match(text)), None)
    return None


def _may_be(wanted: str, genre: str | None) -> bool:
    """Whether a genre's own formats suit the chosen model. A user's model may be a variant."""
    return genre is None or genre == wanted or find_bundled(genre) is None
