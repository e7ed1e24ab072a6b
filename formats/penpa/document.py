"""The puzzle's side of a link: its words, board and ink. The solver's side is not opened."""

from __future__ import annotations

import html
import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from pzlc.compiler.board.marks import Point
from pzlc.dsl.diagnostics import InputError, printable
from pzlc.dsl.limits import Limits
from pzlc.formats.penpa.elements import Element, Grid, elements_in
from pzlc.formats.penpa.ink import Fact, Ink, ink_of
from pzlc.formats.penpa.oldest import oldest_elements
from pzlc.formats.penpa.payload import damaged, inflate, unpack

_SQUARE_GRIDS = ("square", "sudoku", "kakuro")
_GRID_NAMES = {"hex": "hexagonal", "tri": "triangular", "iso": "cube"}
# The lines of a link's text that are read, and the items of its first line.
_MARGINS, _DRAWING, _CELLS, _HAS_COLOURS, _COLOURS = 1, 3, 5, 13, 14
_TURN, _TITLE, _RULES, _BACKGROUND = slice(4, 7), 15, 18, 21
ESCAPES = {"\n": "%2D", ",": "%2C", "&": "%2E", "=": "%2F"}
# What JSON of the wrong shape raises in code that takes its shape for granted.
_MISSHAPEN = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError)


class Frame(NamedTuple):
    """The corners of a rectangle of cells, in half cells."""

    top: int
    left: int
    bottom: int
    right: int

    def centres(self) -> list[Point]:
        across = range(self.left + 1, self.right, 2)
        return [(y, x) for y in range(self.top + 1, self.bottom, 2) for x in across]


class Sheet(NamedTuple):
    """A board's size, and all the ink, measured from that board's corner."""

    height: int
    width: int
    ink: Ink


class Document(NamedTuple):
    """`cells` are those of the board, and `inside` is the grid without its declared margins."""

    title: str
    rules: str
    cells: frozenset[Point]
    inside: Frame
    ink: Ink

    def sheets(self) -> Iterator[Sheet]:
        """The board as small as its cells allow; then, if that differs, with its rim of holes."""
        ys, xs = zip(*self.cells)
        tight = Frame(min(ys) - 1, min(xs) - 1, max(ys) + 1, max(xs) + 1)
        frames = [self._without_erased_margins(tight)]
        if self.inside != tight and self.cells <= set(self.inside.centres()):
            frames.append(self.inside)
        for frame in frames:
            top, left, bottom, right = frame
            holes = [Fact(at, "hole") for at in frame.centres() if at not in self.cells]
            ink = frozenset(fact.moved(-top, -left) for fact in (*self.ink, *holes))
            yield Sheet((bottom - top) // 2, (right - left) // 2, ink)

    def _without_erased_margins(self, frame: Frame) -> Frame:
        """Setters also make room for outside clues by rubbing out the grid's lines there."""
        erased = {fact.at for fact in self.ink if fact.kind == "erased"}
        top, left, bottom, right = frame
        across, down = range(left + 2, right, 2), range(top + 2, bottom, 2)
        ys = [y + 1 for y in range(top, bottom, 2) if {(y + 1, x) for x in across} - erased]
        xs = [x + 1 for x in range(left, right, 2) if {(y, x + 1) for y in down} - erased]
        return Frame(ys[0] - 1, xs[0] - 1, ys[-1] + 1, xs[-1] + 1) if ys and xs else frame


def read_document(field: str, limits: Limits) -> Document:
    lines = unpack(field, limits)
    try:
        document = (_oldest if lines[0][:1].isdigit() else _current)(lines, limits)
    except _MISSHAPEN:
        raise damaged("its text is not what Penpa+ writes") from None
    if not document.cells:
        raise InputError("this Penpa+ link's board has no cells")
    return document


def _current(lines: list[str], limits: Limits) -> Document:
    head = lines[0].split(",")
    if head[0] not in _SQUARE_GRIDS:
        if not re.fullmatch(r"\w{1,30}", head[0]):
            raise ValueError(head[0])
        name = _GRID_NAMES.get(head[0], head[0].replace("_", " "))
        raise InputError(f"this Penpa+ link has a {name} grid, and only square ones are read")
    angle, across, down = map(int, head[_TURN])
    if angle or min(across, down) < 0:
        hint = "in Penpa+, use Transform to put it back as it was drawn"
        raise InputError("this Penpa+ link's board is turned or mirrored", hint=hint)
    head += [""] * _BACKGROUND
    if head[_BACKGROUND] and _json(inflate(head[_BACKGROUND], limits), limits).get("url"):
        hint = "take it away in Penpa+, and draw whatever clues it shows"
        raise InputError("this Penpa+ link has a background image, which is not read", hint=hint)
    grid = _grid(head[2], head[1], limits)
    is_coloured = len(lines) > _COLOURS and lines[_HAS_COLOURS] in ("1", '"true"')
    colours = _json(lines[_COLOURS], limits) if is_coloured else {}
    elements = elements_in(_json(lines[_DRAWING], limits), colours, grid)
    steps = [step for step in _json(lines[_CELLS], limits) if step is not None]
    cells = frozenset(grid.spot(number).point for number in accumulate(steps))
    if not all(y % 2 and x % 2 for y, x in cells):
        raise ValueError(cells)
    title = _words(head[_TITLE].removeprefix("Title: "))
    inside = _inside(grid, _json(lines[_MARGINS], limits))
    return Document(printable(title), _words(head[_RULES]), cells, inside, _ink(elements, limits))


def _oldest(lines: list[str], limits: Limits) -> Document:
    head = lines[0].split(",")
    grid = _grid(head[1], head[0], limits)
    inside = _inside(grid, head[3:7])
    ink = _ink(oldest_elements(_json(lines[1], limits), grid), limits)
    return Document("", "", frozenset(inside.centres()), inside, ink)


def _ink(elements: Iterator[Element], limits: Limits) -> Ink:
    drawn = list(elements)
    # A line leaves ink in every cell on its way.
    steps = [zip(each.spots, each.spots[1:]) for each in drawn]
    length = sum(abs(a.y - b.y) + abs(a.x - b.x) for pairs in steps for a, b in pairs)
    limits.enforce("domain", len(drawn) + length)
    return ink_of(drawn)


def _grid(rows: str, columns: str, limits: Limits) -> Grid:
    grid = Grid(int(rows), int(columns))
    if min(grid.rows, grid.columns) < 1:
        raise ValueError(grid)
    limits.enforce("cells", grid.rows * grid.columns)
    return grid


def _inside(grid: Grid, margins: list[Any]) -> Frame:
    above, below, left, right = (max(0, int(margin or 0)) for margin in margins)
    return Frame(2 * above, 2 * left, 2 * (grid.rows - below), 2 * (grid.columns - right))


def _json(text: str, limits: Limits) -> Any:
    brackets = re.findall(r"[\[\]{}]", re.sub(r'"(?:[^"\\]|\\.)*"?', "", text))
    limits.enforce("nesting", max(accumulate(1 if b in "[{" else -1 for b in brackets), default=0))
    return json.loads(text)


def _words(item: str) -> str:
    for plain, escape in ESCAPES.items():
        item = item.replace(escape, plain)
    return html.unescape(re.sub("<[^<>]*>", "", re.sub(r"<br\s*/?>", "\n", item))).strip()
