"""Lays scenes out as shapes, in the manner of a puzzle book. SVG and PNG both paint these."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil, hypot, sqrt
from textwrap import wrap
from typing import NamedTuple

from pzlc.compiler.board import marks as m
from pzlc.compiler.board.marks import Point, point_of
from pzlc.dsl.diagnostics import printable
from pzlc.formats.pictures.scene import TINTS, Scene, is_centre
from pzlc.formats.pictures.shapes import (
    CELL,
    INK,
    PAPER,
    XY,
    Disc,
    Path,
    Shape,
    Writing,
    box,
    symbol_shapes,
)

_ANSWER, _GRID, _HIGHLIGHT = "#1d5fc2", "#b9bcc4", "#e5322d"
_COLOURS = {**TINTS, "white": PAPER, "grey": "#c6c9d0", "black": "#33343c"}
# The answer's black is light enough for borders to show on it.
_ANSWER_COLOURS = {**_COLOURS, "black": "#566a94"}
_HALF = CELL / 2
_MARGIN = 12
_LINE_HEIGHT = 22
_CAGE_INSET = 3.5
# The width of a character, as a share of its size: enough for the usual sans-serif fonts.
_CHARACTER = 0.66
_CAPTION_SIZE = 14
_LEAST_COLUMNS = 24
# Shapes are painted in this order.
_FILLS, _TUBES, _GRID_LINES, _BORDERS, _LINES, _SYMBOLS, _TEXTS, _TOP = range(8)


class Panel(NamedTuple):
    """Shapes, and the rectangle that holds them."""

    shapes: list[Shape]
    left: float
    top: float
    width: float
    height: float


class Sheet(NamedTuple):
    """Panels, each with how far to move it."""

    panels: list[tuple[Panel, XY]]
    width: int
    height: int


def sheet(scenes: Sequence[Scene]) -> Sheet:
    """The scenes in rows, like a comic strip, with their boards in line."""
    panels = [_panel(scene) for scene in scenes]
    left, top = min(each.left for each in panels), min(each.top for each in panels)
    width = ceil(max(each.left + each.width for each in panels) - left)
    height = ceil(max(each.top + each.height for each in panels) - top)
    across = min(ceil(sqrt(len(panels) * height / width * 1.5)), len(panels))
    moved = [
        (panel, (n % across * width - left, n // across * height - top))
        for n, panel in enumerate(panels)
    ]
    return Sheet(moved, across * width, ceil(len(panels) / across) * height)


def _panel(scene: Scene) -> Panel:
    shapes = _Painter(scene).shapes()
    top, left, bottom, right = (n * _HALF for n in scene.extent())
    columns = max(int((right - left) / (_CAPTION_SIZE * _CHARACTER)), _LEAST_COLUMNS)
    above, below = (wrap(printable(text or ""), columns) for text in (scene.title, scene.caption))
    top -= _LINE_HEIGHT * len(above)
    for lines, start, bold in ((above, top + 5, True), (below, bottom + 17, False)):
        for n, line in enumerate(lines):
            at = (left, start + n * _LINE_HEIGHT)
            shapes.append(Writing(at, line, _CAPTION_SIZE, INK, bold, from_left=True))
            right = max(right, left + len(line) * _CAPTION_SIZE * _CHARACTER)
    height = bottom + _LINE_HEIGHT * len(below) - top
    return Panel(
        shapes, left - _MARGIN, top - _MARGIN, right - left + 2 * _MARGIN, height + 2 * _MARGIN
    )


def _xy(point: Point, right: float = 0, down: float = 0) -> XY:
    return point[1] * _HALF + right, point[0] * _HALF + down


def _fitted(text: str, size: float, room: float) -> float:
    return min(size, room / (_CHARACTER * max(len(text), 1)))


class _Painter:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.marks = list(scene.marks())
        self.layers: dict[int, list[Shape]] = defaultdict(list)
        # Lines and fills that look alike become one path, which keeps files small.
        self.paths: dict[tuple[int, Path], dict[tuple[XY, ...], None]] = defaultdict(dict)
        self.fills = {mark.at: mark.colour for mark, _ in self.marks if isinstance(mark, m.Fill)}
        self.papers = {
            mark.at: (_ANSWER_COLOURS if is_answer else _COLOURS)[mark.colour]
            for mark, is_answer in self.marks
            if isinstance(mark, m.Fill)
        }
        self.circles = {
            mark.at: mark.colour for mark, _ in self.marks if isinstance(mark, m.Circle)
        }
        self.has_notes = any(isinstance(mark, m.Note) for mark, _ in self.marks)
        self.crossed = {
            end
            for mark, _ in self.marks
            if isinstance(mark, m.Line) and mark.style != "thick"
            for end in mark[:2]
        }

    def shapes(self) -> list[Shape]:
        self._grid()
        for mark, is_answer in self.marks:
            self._add(mark, is_answer)
        for (layer, look), runs in self.paths.items():
            self.layers[layer].append(look._replace(runs=list(runs)))
        return [shape for layer in sorted(self.layers) for shape in self.layers[layer]]

    def _stroke(self, layer: int, colour: str, width: float, *run: XY) -> None:
        self.paths[layer, Path((), None, colour, width)][tuple(sorted(run))] = None

    def _grid(self) -> None:
        board = self.scene.board
        if self.scene.dotted:
            self.layers[_GRID_LINES] += [Disc(_xy(point_of(at)), 2, INK) for at in board.corners]
            return
        # Sides that continue one another are drawn as one line.
        for axis in (0, 1):
            starts: dict[Point, Point] = {}
            for side in board.sides:
                first, second = map(point_of, side)
                if first[axis] == second[axis]:
                    starts[second] = starts.pop(first, first)
            for end, start in starts.items():
                self._stroke(_GRID_LINES, _GRID, 1, _xy(start), _xy(end))
        self._add(self.scene.outline(), False)

    def _add(self, mark: m.Mark, is_answer: bool) -> None:
        ink, colours = (_ANSWER, _ANSWER_COLOURS) if is_answer else (INK, _COLOURS)
        if not isinstance(mark, m.Line | m.Border):
            # A note lies outside its cell's circle.
            circle = None if isinstance(mark, m.Note) else self.circles.get(mark.at)
            ink = PAPER if (circle or self.fills.get(mark.at)) == "black" else ink
        match mark:
            case m.Label():
                self._label(mark, ink, bold=not is_answer)
            case m.Note(at, text):
                size = _fitted(text, 10, CELL - 5)
                half = len(text) * size * _CHARACTER / 2
                # It stands on a patch of its cell's colour, which breaks a cage's dashes.
                patch = box(_xy(at, 2 + half - _HALF, 7.5 - _HALF), half, 5.5)
                self.layers[_SYMBOLS].append(Path([patch], self.papers.get(at, PAPER)))
                start = _xy(at, 2.5 - _HALF, 7.5 - _HALF)
                self.layers[_TEXTS].append(Writing(start, text, size, ink, from_left=True))
            case m.Halves(at, lower, upper):
                self._stroke(_LINES, ink, 1, _xy(at, -_HALF, -_HALF), _xy(at, _HALF, _HALF))
                for text, way in ((lower, -1), (upper, 1)):
                    if text:
                        size = _fitted(text, 12, _HALF - 2)
                        where = _xy(at, 7.5 * way, -9 * way)
                        self.layers[_TEXTS].append(Writing(where, text, size, ink, bold=True))
            case m.Fill(at, colour):
                self.paths[_FILLS, Path((), colours[colour])][tuple(box(_xy(at), _HALF, _HALF))] = (
                    None
                )
            case m.Circle(at, colour, small):
                radius = CELL * (0.14 if small else 0.38 if is_centre(at) else 0.28)
                # A grey circle is the bulb of a thick line, and runs into it.
                rim = None if colour == "grey" else _ANSWER if is_answer else INK
                inside = rim if colour == "black" else _COLOURS[colour]
                self.layers[_SYMBOLS].append(Disc(_xy(at), radius, inside, rim))
            case m.Symbol(at, name):
                self.layers[_SYMBOLS] += symbol_shapes(name, _xy(at), ink)
            case m.Line():
                self._line(mark, ink)
            case m.Border(_, "dashed"):
                for dash in _dashes(mark):
                    self._stroke(_BORDERS, ink, 1, *dash)
            case m.Border():
                for (y, x), (dy, dx) in mark.edges():
                    ends = _xy((y + dy - dx, x + dx - dy)), _xy((y + dy + dx, x + dx + dy))
                    self._stroke(_BORDERS, INK, 2.5, *ends)
            case m.Highlight(at) if is_centre(at):
                frame = box(_xy(at), _HALF - 2.5, _HALF - 2.5)
                self.layers[_TOP].append(Path([[*frame, frame[0]]], None, _HIGHLIGHT, 3))
            case m.Highlight(at):
                self.layers[_TOP].append(Disc(_xy(at), CELL / 5, None, _HIGHLIGHT, 3))

    def _line(self, line: m.Line, ink: str) -> None:
        start, end, style = line
        down, right = end[0] - start[0], end[1] - start[1]
        if style == "thick":
            self._stroke(_TUBES, _COLOURS["grey"], CELL / 3, _xy(start), _xy(end))
        elif style == "double" and start != end:
            for gap in (-3.5, 3.5):
                shift = (gap * down / hypot(down, right), -gap * right / hypot(down, right))
                self._stroke(_LINES, ink, 2.5, _xy(start, *shift), _xy(end, *shift))
        else:
            self._stroke(_LINES, ink, 1.2 if style == "thin" else 3.5, _xy(start), _xy(end))

    def _label(self, label: m.Label, ink: str, bold: bool) -> None:
        at, text, way = label
        size, room = (20.0, CELL - 6.0) if is_centre(at) else (13.0, CELL / 2)
        if at in self.circles:
            size, room = size * 0.85, room * 0.75
        elif at in self.crossed or not is_centre(at):
            self.layers[_SYMBOLS].append(Disc(_xy(at), size * 0.62, self.papers.get(at, PAPER)))
        right, down = 0.0, 2.5 * (self.has_notes and is_centre(at))
        if way:
            dx, dy = (n / hypot(*way) for n in (way.column, way.row))
            # Beside text, an upright arrow goes on its right, and any other above it.
            x, y, reach = _xy(at)[0], _xy(at)[1], 11.0
            if text and not dx:
                x, right, size, room = x + 11, -4, size * 0.9, room - 8
            elif text:
                y, down, size, reach = y - 10.5, 4.5, size * 0.9, 6 if dy else reach
            tip, neck = (x + dx * reach, y + dy * reach), reach - 7
            head = [(x + dx * neck + dy * side, y + dy * neck - dx * side) for side in (-3.5, 3.5)]
            self._stroke(
                _TEXTS, ink, 1.5, (x - dx * reach, y - dy * reach), (x + dx * neck, y + dy * neck)
            )
            self.layers[_TEXTS].append(Path([[tip, *head]], ink))
        if text:
            size = _fitted(text, size, room)
            self.layers[_TEXTS].append(Writing(_xy(at, right, down), text, size, ink, bold))


def _dashes(border: m.Border) -> Iterator[tuple[XY, XY]]:
    """A cage's outline, just inside its cells."""
    for (y, x), (dy, dx) in border.edges():
        reaches = []
        for way in (-1, 1):
            beside = (y + 2 * way * abs(dx), x + 2 * way * abs(dy))
            beyond = (beside[0] + 2 * dy, beside[1] + 2 * dx)
            turn = -1 if beside not in border.cells else 1 if beyond in border.cells else 0
            reaches.append(way * (_HALF + turn * _CAGE_INSET))
        out, step = _HALF - _CAGE_INSET, (reaches[1] - reaches[0]) / 16
        for n in range(0, 16, 4):
            first, second = (
                _xy((y, x), dx * out + abs(dy) * along, dy * out + abs(dx) * along)
                for along in (reaches[0] + (n + 0.9) * step, reaches[0] + (n + 3.1) * step)
            )
            yield first, second
