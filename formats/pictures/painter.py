"""A board and its marks as shapes, in the manner of a puzzle book."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil, hypot, sqrt

from pzlc.compiler.board import marks as m
from pzlc.compiler.board.marks import Point, point_of
from pzlc.formats.pictures.colours import INK, PAPER, is_dark, strong, tint
from pzlc.formats.pictures.scene import Scene, abridged, is_centre
from pzlc.formats.pictures.shapes import CELL, CHARACTER, XY, Disc, Path, Shape, Writing, box
from pzlc.formats.pictures.symbols import symbol_shapes

_ANSWER, _GRID, _HIGHLIGHT = "#1d5fc2", "#b9bcc4", "#e5322d"
# The answer's black is light enough for borders to show on it.
_ANSWER_BLACK = "#566a94"
_HALF = CELL / 2
_CAGE_INSET = 3.5
_PILL = 0.76 * CELL
# Shapes are painted in this order.
(
    _FILLS, _TUBES, _BANDS, _STRINGS, _PILLS, _GRID_LINES, _BORDERS, _LINES, _SYMBOLS, _PATCHES,
    _TEXTS, _TOP,
) = range(12)  # fmt: skip


def board_shapes(scene: Scene) -> list[Shape]:
    return [shape for stratum in strata(scene) for shape in stratum]


def strata(scene: Scene, with_grid: bool = True) -> list[list[Shape]]:
    """The backgrounds, the lines, and what stands on them: a solver's marks go between these."""
    layers = _Painter(scene).paint(with_grid)
    bounds = (_FILLS, _TUBES, _SYMBOLS, _TOP + 1)
    return [
        [shape for layer in range(low, high) for shape in layers[layer]]
        for low, high in zip(bounds, bounds[1:])
    ]


def _is_behind(line: m.Line) -> bool:
    """Whether a line runs behind the cells' text, and needs no gap for it."""
    return line.style in ("thick", "wide", "arrow") or (line.style == "thin" and bool(line.colour))


def _paper(colour: str | int, is_answer: bool) -> str:
    return _ANSWER_BLACK if is_answer and colour == "black" else tint(colour)


def _xy(point: Point, right: float = 0, down: float = 0) -> XY:
    return point[1] * _HALF + right, point[0] * _HALF + down


def _fitted(text: str, size: float, room: float) -> float:
    return min(size, room / (CHARACTER * max(len(text), 1)))


class _Painter:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.marks = list(scene.marks())
        self.layers: dict[int, list[Shape]] = defaultdict(list)
        # Lines and fills that look alike become one path, which keeps files small.
        self.paths: dict[tuple[int, Path], dict[tuple[XY, ...], None]] = defaultdict(dict)
        self.fills = {mark.at: mark.colour for mark, _ in self.marks if isinstance(mark, m.Fill)}
        self.papers = {
            mark.at: _paper(mark.colour, is_answer)
            for mark, is_answer in self.marks
            if isinstance(mark, m.Fill)
        }
        # The circles and coloured symbols, which a label must fit in and show on.
        self.holders = {
            mark.at: mark
            for mark, _ in self.marks
            if isinstance(mark, m.Circle | m.Symbol) and mark.colour
        }
        self.cells = scene.outline().cells
        self.has_notes = any(isinstance(mark, m.Note) for mark, _ in self.marks)
        self.crossed = {
            end
            for mark, _ in self.marks
            if isinstance(mark, m.Line) and not _is_behind(mark)
            for end in mark[:2]
        }

    def paint(self, with_grid: bool) -> dict[int, list[Shape]]:
        if with_grid:
            self._grid()
        for mark, is_answer in self.marks:
            self._add(mark, is_answer)
        for (layer, look), runs in self.paths.items():
            self.layers[layer].append(look._replace(runs=list(runs)))
        return self.layers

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

    def _add(self, mark: m.BoardMark, is_answer: bool) -> None:
        ink = _ANSWER if is_answer else INK
        if not isinstance(mark, m.Line | m.Border | m.Pill):
            holder = self.holders.get(mark.at)
            # A note lies outside its cell's circle.
            is_held = holder and holder is not mark and not isinstance(mark, m.Note)
            ground = holder.colour if holder and is_held else self.fills.get(mark.at)
            ink = PAPER if ground is not None and is_dark(ground) else ink
        match mark:
            case m.Label():
                self._label(mark, ink, bold=not is_answer)
            case m.Note(at, text):
                size = _fitted(text, 10, CELL - 5)
                half = len(text) * size * CHARACTER / 2
                # It stands on a patch of its cell's colour, which breaks a cage's dashes.
                patch = box(_xy(at, 2 + half - _HALF, 7.5 - _HALF), half, 5.5)
                self.layers[_PATCHES].append(Path([patch], self.papers.get(at, PAPER)))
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
                look = Path((), _paper(colour, is_answer))
                self.paths[_FILLS, look][tuple(box(_xy(at), _HALF, _HALF))] = None
            case m.Pencil(at, texts):
                texts = tuple(abridged(texts)) if len(texts) > 10 else texts
                self._block(at, texts, 11, CELL - 9, ink, bold=False)
            case m.Circle(at, colour, small):
                radius = CELL * (0.14 if small else 0.38 if is_centre(at) else 0.28)
                # A grey circle is the bulb of a thick line, and runs into it.
                rim = None if colour == "grey" else _ANSWER if is_answer else INK
                inside = rim if colour == "black" else tint(colour)
                self.layers[_SYMBOLS].append(Disc(_xy(at), radius, inside, rim))
            case m.Symbol(at, name, hue):
                size = CELL if is_centre(at) else 0.6 * CELL
                self.layers[_SYMBOLS] += symbol_shapes(name, _xy(at), ink, hue, size)
            case m.Pill(points, colour):
                # A wide stroke with a narrower one on top leaves an outline with round ends.
                run = [_xy(at) for at in (*points, points[-1])]
                inside = self.papers.get(points[0], PAPER)
                for pen, width in ((strong(colour), _PILL + 1.6), (inside, _PILL - 1.6)):
                    self.layers[_PILLS].append(Path([run], None, pen, width))
            case m.Line():
                self._line(mark, ink)
            case m.Border(_, "dashed", hue):
                for dash in _dashes(mark):
                    self._stroke(_BORDERS, strong(hue or ink), 1, *dash)
            case m.Border(_, _, hue):
                for (y, x), (dy, dx) in mark.edges():
                    ends = _xy((y + dy - dx, x + dx - dy)), _xy((y + dy + dx, x + dx + dy))
                    self._stroke(_BORDERS, strong(hue or INK), 2.5, *ends)
            case m.Highlight(at) if is_centre(at):
                frame = box(_xy(at), _HALF - 2.5, _HALF - 2.5)
                self.layers[_TOP].append(Path([[*frame, frame[0]]], None, _HIGHLIGHT, 3))
            case m.Highlight(at):
                self.layers[_TOP].append(Disc(_xy(at), CELL / 5, None, _HIGHLIGHT, 3))

    def _line(self, line: m.Line, ink: str) -> None:
        start, end, style, colour, _ = line
        down, right = end[0] - start[0], end[1] - start[1]
        ink = strong(colour or ink)
        if style == "thick":
            self._stroke(_TUBES, tint(colour or "grey"), CELL / 3, _xy(start), _xy(end))
        elif style == "wide":
            self._stroke(_BANDS, tint(colour or "grey"), CELL / 5.5, _xy(start), _xy(end))
        elif style == "arrow" and start != end:
            self._arrow(line, ink)
        elif style == "dashed":
            count = 3 * ceil(hypot(down, right) / 2)
            for n in range(count):
                shares = ((n + 0.25) * _HALF / count, (n + 0.75) * _HALF / count)
                self._stroke(_LINES, ink, 2, *[_xy(start, right * s, down * s) for s in shares])
        elif style == "double" and start != end:
            for gap in (-3.5, 3.5):
                shift = (gap * down / hypot(down, right), -gap * right / hypot(down, right))
                self._stroke(_LINES, ink, 2.5, _xy(start, *shift), _xy(end, *shift))
        else:
            layer = _STRINGS if _is_behind(line) else _LINES
            self._stroke(layer, ink, 1.2 if style == "thin" else 3.5, _xy(start), _xy(end))

    def _arrow(self, line: m.Line, ink: str) -> None:
        start, end = line.start, line.end
        down, right = end[0] - start[0], end[1] - start[1]
        dx, dy = right / hypot(down, right), down / hypot(down, right)
        self._stroke(_STRINGS, ink, 1.6, _xy(start), _xy(end))
        for side in (-5, 5) if line.is_last else ():
            barb = _xy(end, dy * side - dx * 7, -dx * side - dy * 7)
            self._stroke(_STRINGS, ink, 1.6, barb, _xy(end))

    def _block(
        self, at: Point, texts: Sequence[str], size: float, room: float, ink: str, bold: bool
    ) -> None:
        """Several texts in as square a block as fits."""
        gap = "" if not bold and all(len(text) == 1 for text in texts) else " "
        across = max(ceil(sqrt(len(texts) * (1 if gap else 2))), 1)
        across = len(texts) if not gap and 0 < len(texts) < 5 else across
        rows = [gap.join(texts[n : n + across]) for n in range(0, len(texts), across)]
        size = min([size, *(min(_fitted(row, size, room), room / len(rows)) for row in rows)])
        for n, row in enumerate(rows):
            down = (n - (len(rows) - 1) / 2) * size + 2.5 * (self.has_notes and is_centre(at))
            self.layers[_TEXTS].append(Writing(_xy(at, 0, down), row, size, ink, bold))

    def _label(self, label: m.Label, ink: str, bold: bool) -> None:
        at, text, way = label
        size, room = (20.0, CELL - 6.0) if is_centre(at) else (13.0, CELL / 2)
        holder = self.holders.get(at)
        if isinstance(holder, m.Circle) and holder.small:
            size, room = 8, 9
        elif holder:
            size, room = size * 0.85, room * 0.75
        elif at in self.crossed or not is_centre(at):
            radius = size * (0.62 if is_centre(at) or len(text) > 1 else 0.5)
            self.layers[_SYMBOLS].append(Disc(_xy(at), radius, self.papers.get(at, PAPER)))
        numbers = text.split()
        if not way and len(numbers) > 2 and all(map(str.isdigit, numbers)):
            self._block(at, numbers, size * 0.7, room + 2, ink, bold)
            return
        is_inside = at in self.cells
        right, down = 0.0, 2.5 * (self.has_notes and is_inside and not holder)
        if way:
            dx, dy = (n / hypot(*way) for n in (way.column, way.row))
            # Beside text, an upright arrow goes on its right, and any other above it.
            x, y, reach = _xy(at)[0], _xy(at)[1], 11.0
            if text and dx and dy and not is_inside:
                # Off the board, a slanting arrow reaches from its text to the diagonal it means.
                x, y, reach, size, room = x + 17 * dx, y + 17 * dy, 6, 15, room - 6
                right, down = -2 * dx, -2 * dy
            elif text and not dx:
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
