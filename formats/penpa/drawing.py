"""A scene's printed marks as the elements that a setter would have entered for them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pzlc.compiler.board import marks
from pzlc.compiler.board.marks import BoardMark, Point
from pzlc.formats.penpa import styles
from pzlc.formats.penpa.elements import (
    BOTTOM_LEFT,
    FIRST_RIM,
    PATHS,
    SECOND,
    TOP_LEFT,
    TOP_RIGHT,
    Element,
    Spot,
)
from pzlc.formats.penpa.ink import steps_between
from pzlc.formats.pictures.colours import is_dark, strong, tint
from pzlc.formats.pictures.scene import Scene, is_centre

_LINES = {"thin": styles.THIN, "double": styles.DOUBLE, "dashed": styles.DOTTED}
_LINES |= {"plain": styles.BOLD, "arrow": styles.THIN, "thick": styles.FAT, "wide": styles.FAT}
_PIECES = [number for name, number in styles.SURFACES.items() if name not in marks.SHADES]
# Whether a symbol lies under the lines or over them.
_UNDER, _OVER = 1, 2
_COVERING = ("box", "player", "square", "triangle", "diamond", "hexagon")
_PENNED = ("cross", "wave", "plus", "minus", "equals", *styles.GLYPHS)
_BARE_OUTLINE = 13
# The sizes of writing.
_NORMAL, _WITH_ARROW, _SMALL, _MEDIUM, _PENCIL = "1", "2", "5", "6", "7"
# Writing on a white disc, which hides the lines behind it.
_MASKED_TEXT = 5


def printed_elements(scene: Scene) -> list[Element]:
    drawn: dict[object, Element] = {}
    for element in _Pen(scene).elements():
        if element.layer in PATHS:
            drawn[element[:2], element.colour] = element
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
        self._marks = drawn = [mark for mark, is_answer in scene.marks() if not is_answer]
        is_framed = not scene.dotted and any(isinstance(mark, marks.Border) for mark in drawn)
        self._frame = set(outline_steps(scene.outline()) if is_framed else ())
        self._fills = {m.at: m.colour for m in drawn if isinstance(m, marks.Fill)}
        self._circles = {
            m.at: m.colour for m in drawn if isinstance(m, marks.Circle) and not m.small
        }
        self._labelled = {mark.at for mark in drawn if isinstance(mark, marks.Label)}
        lines = [mark for mark in drawn if isinstance(mark, marks.Line) and _is_path(mark)]
        self._paths = list(self._path_elements(lines))
        # The editor itself draws the circle in which one of these starts.
        self._bulbs = {p.spots[0].point for p in self._paths if p.layer in ("thermo", "arrows")}

    def elements(self) -> Iterator[Element]:
        for mark in self._marks:
            yield from self._mark(mark)
        yield from self._paths

    def _path_elements(self, lines: list[marks.Line]) -> Iterator[Element]:
        for colour in dict.fromkeys(line.colour for line in lines if line.style == "thick"):
            for path in _joined([m for m in lines if (m.style, m.colour) == ("thick", colour)]):
                has_bulb = self._circles.get(path[0]) == (colour or "grey")
                layer = "thermo" if has_bulb else "nobulbthermo"
                yield Element(layer, _spots(path), None, colour and tint(colour))
        path = []
        for line in (line for line in lines if line.style == "arrow"):
            path += [line.end] if path else [line.start, line.end]
            if line.is_last:
                layer = "arrows" if self._circles.get(path[0]) == "white" else "direction"
                yield Element(layer, _spots(path), None, line.colour and strong(line.colour))
                path = []

    def _mark(self, mark: BoardMark) -> Iterator[Element]:
        match mark:
            case marks.Label():
                is_bare = not is_centre(mark.at) and mark.at not in self._circles
                yield from label_elements(mark, _MASKED_TEXT if is_bare else self._text(mark.at))
            case marks.Note(at, text):
                yield Element("numberS", (Spot(*at, TOP_LEFT),), [text, self._text(at)])
            case marks.Pencil(at, texts) if len(texts) > 1 and set(texts) <= set("123456789"):
                switches = [int(digit in texts) for digit in "123456789"]
                yield Element("number", _spots([at]), [switches, self._text(at), _PENCIL])
            case marks.Pencil(at, texts):
                yield Element("number", _spots([at]), [" ".join(texts), self._text(at), _SMALL])
            case marks.Halves():
                yield from self._halves(mark)
            case marks.Fill(at, int(number)):
                yield Element("surface", _spots([at]), _PIECES[number % len(_PIECES)])
            case marks.Fill(at, str(colour)) if colour != "white":
                custom = None if colour in styles.SURFACES else tint(colour)
                yield Element("surface", _spots([at]), styles.SURFACES.get(colour, 3), custom)
            case marks.Circle(at, colour, small) if small or at not in self._bulbs:
                family = "circle_SS" if small else "circle_L" if is_centre(at) else "circle_M"
                # A solver's line is seen to pass through a plain circle, and ends at a clue.
                layer = _UNDER if is_centre(at) and at not in self._labelled else _OVER
                value = [styles.CIRCLES.get(colour, 1), family, layer]
                custom = None if colour in styles.CIRCLES else tint(colour)
                yield Element("symbol", _spots([at]), value, custom)
            case marks.Symbol():
                yield from self._symbol(mark)
            case marks.Pill(points, colour):
                yield Element("squareframe", _spots(points), None, tint(colour))
            case marks.Line() if not _is_path(mark):
                yield from _line(mark)
            case marks.Border(_, "dashed"):
                yield from _cage(mark)
            case marks.Border():
                pen = mark.colour and strong(mark.colour)
                for step in outline_steps(mark):
                    if pen or step not in self._frame:
                        yield Element("lineE", _spots(step), styles.BOLD, pen)
            case marks.Highlight(at):
                value = [_BARE_OUTLINE, "square_L", _OVER]
                yield Element("symbol", _spots([at]), value, strong("red"))

    def _text(self, at: Point) -> int:
        behind = self._circles.get(at, self._fills.get(at, "white"))
        return styles.WHITE_TEXT if is_dark(behind) else styles.BLACK_TEXT

    def _symbol(self, symbol: marks.Symbol) -> Iterator[Element]:
        at, name, colour = symbol
        custom = colour and (
            strong(colour) if name in _PENNED or "chevron" in name else tint(colour)
        )
        if name in styles.RIM_GLYPHS:
            for part, glyph in enumerate(styles.RIM_GLYPHS[name], FIRST_RIM):
                yield Element("numberS", (Spot(*at, part),), [glyph, self._text(at)])
        elif name in styles.GLYPHS:
            spot = Spot(*at, SECOND if is_centre(at) else 0)
            yield Element("number", (spot,), [styles.GLYPHS[name], self._text(at), _NORMAL], custom)
        else:
            layer = _UNDER if name in _COVERING and is_centre(at) else _OVER
            yield Element("symbol", _spots([at]), [*styles.SYMBOLS[name], layer], custom)

    def _halves(self, halves: marks.Halves) -> Iterator[Element]:
        y, x = at = halves.at
        if self._fills.get(at) == "black":
            yield Element("symbol", _spots([at]), [1, "kakuro", _OVER])
        else:
            yield Element("lineE", _spots([(y - 1, x - 1), (y + 1, x + 1)]), styles.THIN)
        for part, text in ((BOTTOM_LEFT, halves.lower), (TOP_RIGHT, halves.upper)):
            if text:
                yield Element("numberS", (Spot(y, x, part),), [text, self._text(at)])


def _is_path(line: marks.Line) -> bool:
    """Whether the editor draws it whole, as a thermometer or an arrow, rather than step by step."""
    return line.style in ("thick", "arrow") and is_centre(line.start) and line.start != line.end


def _line(line: marks.Line) -> Iterator[Element]:
    start, end, style, colour, _ = line
    custom = tint(colour or "grey") if style in ("thick", "wide") else colour and strong(colour)
    for step in steps_between(min(start, end), max(start, end)) if start != end else ():
        yield Element("line" if is_centre(start) else "lineE", _spots(step), _LINES[style], custom)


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

    cells, pen = border.cells, border.colour and strong(border.colour)
    yield Element("killercages", _spots(sorted(cells)))
    for (y, x), (dy, dx) in border.edges():
        ends = [quarter(y, x, dy or turn, dx or turn) for turn in (-1, 1)]
        yield Element("cage", tuple(ends), styles.CAGE, pen)
        # The line goes on into the next cell of the cage along this side, either way.
        for end, turn in zip(ends, (-1, 1)):
            onward = y + 2 * turn * abs(dx), x + 2 * turn * abs(dy)
            if onward in cells:
                across = quarter(*onward, dy or -turn, dx or -turn)
                yield Element("cage", tuple(sorted((end, across))), styles.CAGE, pen)
