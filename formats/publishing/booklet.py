"""The pages of a booklet: the rules, the puzzles, and the answers. Lengths are in points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pzlc.dsl.diagnostics import printable
from pzlc.formats.pictures.colours import INK
from pzlc.formats.pictures.geometry import MARGIN, Panel, panel_of
from pzlc.formats.pictures.pdf import Document
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.pictures.shapes import CELL, Writing
from pzlc.formats.publishing.item import Item

_EDGE = 48
_GAP = 22
_LEADING = 1.35
_HEADING_SIZE = 11
_MOST_HEADING_LINES = 6
_GREY = "#666a73"


class _Sizing(NamedTuple):
    """Boards go side by side for as long as their cells stay this large."""

    most_across: int
    least_cell: float
    most_cell: float


# A pencil needs cells of about 7 mm.
_PUZZLES, _ANSWERS = _Sizing(2, 19, 32), _Sizing(3, 11, 20)


class _Figure(NamedTuple):
    heading: str
    panel: Panel
    across: int
    scale: float


def booklet(
    items: Sequence[Item], title: str | None, paper: str, answers: bool
) -> tuple[bytes, set[str]]:
    """The file, and the characters that no font had."""
    rules: dict[str, dict[str, None]] = {}
    for item in items:
        rules.setdefault(item.genre, {}).update(dict.fromkeys(item.rules))
    title = title or (items[0].genre if len(rules) == 1 else "") or "Puzzles"
    pages = _Pages(paper)
    pages.set_title(printable(title))
    pages.add_page()
    pages.paragraph(title, 26, bold=True)
    for genre, lines in rules.items():
        if lines:
            pages.section(f"Rules of {genre}" if genre and genre != title else "Rules")
        for line in lines:
            pages.paragraph(line, 10.5)
    pages.y += _GAP / 2
    named = [item.genre if len(rules) == 1 else "" for item in items]
    numbered = list(enumerate(items, 1))
    pages.figures(
        [(_heading(n, item, named[n - 1]), item.puzzle) for n, item in numbered], _PUZZLES
    )
    if answers:
        pages.add_page()
        pages.section("Answers")
        pages.figures([_answer(n, item) for n, item in numbered], _ANSWERS)
    return bytes(pages.output()), pages.lacking


def _heading(number: int, item: Item, known: str) -> str:
    """A title that is `known` from the rules is not repeated."""
    title = item.puzzle.title if item.puzzle.title != known else None
    remark = item.grade or (item.flaw if item.status != "unique" else None)
    return "  ·  ".join(filter(None, [f"Puzzle {number}", title, remark]))


def _answer(number: int, item: Item) -> tuple[str, Scene]:
    heading = f"Answer {number}"
    if item.solved is None:
        return f"{heading}: the puzzle {item.flaw}", item.puzzle
    return heading + " (one of several)" * (item.status == "multiple"), item.solved


class _Pages(Document):
    def __init__(self, paper: str) -> None:
        super().__init__(paper)
        self.set_margins(_EDGE, _EDGE)
        self._bottom = self.h - _EDGE

    def footer(self) -> None:
        self.write_at(Writing((self.w / 2, self.h - _EDGE / 2), str(self.page_no()), 9, _GREY))

    def _make_room(self, height: float) -> None:
        if self.y + height > self._bottom:
            self.add_page()

    def _lines(self, text: str, size: float, bold: bool, width: float) -> list[str]:
        spelled = self.pen(text, size, bold)
        lines = self.multi_cell(width, size, spelled, align="L", dry_run=True, output="LINES")
        assert isinstance(lines, list)
        return lines

    def paragraph(self, text: str, size: float, bold: bool = False) -> None:
        for line in self._lines(text, size, bold, self.epw):
            self._make_room(size * _LEADING)
            top = self.y
            self.write_at(Writing((_EDGE, top + size / 2), line, size, INK, bold, from_left=True))
            self.y = top + size * _LEADING
        self.y += 3

    def section(self, name: str) -> None:
        self.y += 6
        self._make_room(60)
        self.start_section(printable(name))
        self.paragraph(name, 14, bold=True)

    def _width(self, across: int) -> float:
        return (self.epw + _GAP) / across - _GAP

    def _figure(self, heading: str, scene: Scene, sizing: _Sizing) -> _Figure:
        panel = panel_of(scene._replace(title=None))
        width = panel.width - 2 * MARGIN
        choices = range(sizing.most_across, 0, -1)
        across = next((n for n in choices if self._width(n) / width * CELL >= sizing.least_cell), 1)
        scale = min(self._width(across) / width, sizing.most_cell / CELL)
        return _Figure(heading, panel, across, scale)

    def figures(self, scenes: Sequence[tuple[str, Scene]], sizing: _Sizing) -> None:
        for row in _rows([self._figure(*each, sizing) for each in scenes]):
            width = self._width(row[0].across)
            headings = [self._lines(each.heading, _HEADING_SIZE, True, width) for each in row]
            above = min(max(map(len, headings)), _MOST_HEADING_LINES) * _HEADING_SIZE * _LEADING
            height = max(each.panel.height * each.scale for each in row)
            # A row shrinks a little rather than leave much of a page empty.
            is_first = self.y < 3 * _EDGE
            self._make_room(0 if is_first else above + 0.9 * height)
            top = self.y
            shrink = min((self._bottom - top - above) / height, 1)
            for column, (figure, lines) in enumerate(zip(row, headings)):
                scale = figure.scale * shrink
                left = _EDGE + column * (width + _GAP)
                for n, line in enumerate(lines[:_MOST_HEADING_LINES]):
                    at = (left, top + (n + 0.6) * _HEADING_SIZE * _LEADING)
                    self.write_at(Writing(at, line, _HEADING_SIZE, INK, True, from_left=True))
                self.paint(figure.panel, (left - MARGIN * scale, top + above), scale)
            self.y = top + above + height * shrink + _GAP / 2


def _rows(figures: Sequence[_Figure]) -> Iterator[list[_Figure]]:
    row: list[_Figure] = []
    for figure in figures:
        if row and not len(row) < figure.across == row[0].across:
            yield row
            row = []
        row.append(figure)
    yield row
