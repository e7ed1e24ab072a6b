"""A scene's printed marks as the elements that a setter would have entered for them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pzlc.compiler.board import marks
from pzlc.compiler.board.marks import Mark, Point
from pzlc.formats.penpa import styles
from pzlc.formats.penpa.elements import (
    BOTTOM_LEFT,
    PATHS,
    SECOND,
    TOP_LEFT,
    TOP_RIGHT,
    Element,
    Spot,
)
from pzlc.formats.penpa.ink import steps_between
from pzlc.formats.pictures.scene import TINTS, Scene, is_centre

_LINES = {"plain": styles.BOLD, "thin": styles.THIN, "double": styles.DOUBLE, "thick": styles.FAT}
_PIECES = [number for name, number in styles.SURFACES.items() if name not in marks.SHADES]
# Whether a symbol lies under the lines or over them.
_UNDER, _OVER = 1, 2
_COVERING = ("box", "player")
# The sizes of writing.
_NORMAL, _WITH_ARROW, _SMALL, _MEDIUM = "1", "2", "5", "6"
# Writing on a white disc, which hides the lines behind it.
_MASKED_TEXT = 5


def printed_elements(scene: Scene) -> list[Element]:
    drawn: dict[object, Element] = {}
    for element in _Pen(scene).elements():
        if element.layer in PATHS:
            drawn[element] = element
            continue
        earlier = drawn.get(element[:2], element)
        if element.layer == "symbol" and earlier != element:
            element = element._replace(spots=(element.spots[0]._replace(part=SECOND),))
        drawn[element[:2]] = element
    return list(drawn.values())


def label_elements(label: marks.Label, style: int = styles.BLACK_TEXT) -> Iterator[Element]:
    spots, text, way = (Spot(*label.at),), label.text, label.arrow
    if way and way not in styles.NUMBER_ARROWS:
        text, way = f"{text}{way}", None
    if way and (text or style == styles.WHITE_TEXT):
        yield Element(
            "number", spots, [f"{text}_{styles.NUMBER_ARROWS.index(way)}", style, _WITH_ARROW]
        )
    elif way:
        family = "arrow_N_B" if is_centre(label.at) else "arrow_S"
        yield Element("symbol", spots, [styles.SYMBOL_ARROWS.index(way) + 1, family, _OVER])
    elif text:
        is_large = is_centre(label.at) and len(text) < 3
        size = _NORMAL if is_large else _MEDIUM if len(text) < 5 else _SMALL
        yield Element("number", spots, [text, style, size])


def outline_steps(border: marks.Border) -> Iterator[tuple[Point, Point]]:
    for (y, x), (dy, dx) in border.edges():
        yield (y + dy - abs(dx), x + dx - abs(dy)), (y + dy + abs(dx), x + dx + abs(dy))


def _spots(points: Iterable[Point]) -> tuple[Spot, ...]:
    return tuple(Spot(*point) for point in points)


class _Pen:
    def __init__(self, scene: Scene) -> None:
        self._marks = [mark for mark, is_answer in scene.marks() if not is_answer]
        has_borders = any(isinstance(mark, marks.Border) for mark in self._marks)
        self._frame = set(
            outline_steps(scene.outline()) if has_borders and not scene.dotted else ()
        )
        self._fills = {m.at: m.colour for m in self._marks if isinstance(m, marks.Fill)}
        self._circles = {
            m.at: m for m in self._marks if isinstance(m, marks.Circle) and not m.small
        }
        self._labelled = {mark.at for mark in self._marks if isinstance(mark, marks.Label)}
        self._tubes = [m for m in self._marks if isinstance(m, marks.Line) and self._is_tube(m)]
        ends = {tube.end for tube in self._tubes}
        starts = {tube.start for tube in self._tubes} - ends
        self._bulbs = {at for at, m in self._circles.items() if m.colour == "grey"} & starts

    @staticmethod
    def _is_tube(line: marks.Line) -> bool:
        return line.style == "thick" and is_centre(line.start)

    def elements(self) -> Iterator[Element]:
        for mark in self._marks:
            yield from self._mark(mark)
        for path in _joined(self._tubes):
            yield Element("thermo" if path[0] in self._bulbs else "nobulbthermo", _spots(path))

    def _mark(self, mark: Mark) -> Iterator[Element]:
        match mark:
            case marks.Label():
                is_bare = not is_centre(mark.at) and mark.at not in self._circles
                yield from label_elements(mark, _MASKED_TEXT if is_bare else self._text(mark.at))
            case marks.Note(at, text):
                yield Element("numberS", (Spot(*at, TOP_LEFT),), [text, self._text(at)])
            case marks.Halves():
                yield from self._halves(mark)
            case marks.Fill(at, colour) if colour != "white":
                style = styles.SURFACES[colour] if isinstance(colour, str) else None
                yield Element("surface", _spots([at]), style or _PIECES[int(colour) % len(_PIECES)])
            case marks.Circle(at, colour, small) if small or at not in self._bulbs:
                family = "circle_SS" if small else "circle_L" if is_centre(at) else "circle_M"
                # A solver's line is seen to pass through a plain circle, and ends at a clue.
                layer = _UNDER if is_centre(at) and at not in self._labelled else _OVER
                value = [styles.CIRCLES.get(colour, 1), family, layer]
                yield Element("symbol", _spots([at]), value, TINTS.get(colour))
            case marks.Symbol(at, name):
                layer = _UNDER if name in _COVERING else _OVER
                yield Element("symbol", _spots([at]), [*styles.SYMBOLS[name], layer])
            case marks.Line(start, end, style) if not self._is_tube(mark):
                for step in steps_between(*sorted((start, end))):
                    yield Element(
                        "line" if is_centre(start) else "lineE", _spots(step), _LINES[style]
                    )
            case marks.Border(_, "dashed"):
                yield from _cage(mark)
            case marks.Border():
                for step in outline_steps(mark):
                    if step not in self._frame:
                        yield Element("lineE", _spots(step), styles.BOLD)
            case marks.Highlight(at):
                yield Element("symbol", _spots([at]), [13, "square_L", _OVER], "#d8382e")

    def _text(self, at: Point) -> int:
        behind = self._circles[at].colour if at in self._circles else self._fills.get(at)
        return styles.WHITE_TEXT if behind == "black" else styles.BLACK_TEXT

    def _halves(self, halves: marks.Halves) -> Iterator[Element]:
        y, x = at = halves.at
        if self._fills.get(at) == "black":
            yield Element("symbol", _spots([at]), [1, "kakuro", _OVER])
        else:
            yield Element("lineE", _spots([(y - 1, x - 1), (y + 1, x + 1)]), styles.THIN)
        for part, text in ((BOTTOM_LEFT, halves.lower), (TOP_RIGHT, halves.upper)):
            if text:
                yield Element("numberS", (Spot(y, x, part),), [text, self._text(at)])


def _joined(lines: list[marks.Line]) -> Iterator[list[Point]]:
    """The lines as paths, each as long as it can be."""
    onward: dict[Point, list[Point]] = {}
    for line in lines:
        onward.setdefault(line.start, []).append(line.end)
    ends = {line.end for line in lines}
    for start in sorted(onward, key=ends.__contains__):
        while onward[start]:
            path = [start]
            while onward.get(path[-1]):
                path.append(onward[path[-1]].pop(0))
            yield path


def _cage(border: marks.Border) -> Iterator[Element]:
    """A cage's line runs through the quarters of its cells."""

    def quarter(y: int, x: int, down: int, right: int) -> Spot:
        return Spot(y, x, TOP_LEFT + 2 * (down > 0) + (right > 0))

    cells = border.cells
    yield Element("killercages", _spots(sorted(cells)))
    for (y, x), (dy, dx) in border.edges():
        ends = [quarter(y, x, dy or turn, dx or turn) for turn in (-1, 1)]
        yield Element("cage", tuple(ends), styles.CAGE)
        # The line goes on into the next cell of the cage along this side, either way.
        for end, turn in zip(ends, (-1, 1)):
            onward = y + 2 * turn * abs(dx), x + 2 * turn * abs(dy)
            if onward in cells:
                across = quarter(*onward, dy or -turn, dx or -turn)
                yield Element("cage", tuple(sorted((end, across))), styles.CAGE)
