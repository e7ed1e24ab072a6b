"""The editor's answer check, which compares a list of the solver's marks with a stored one."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pzlc.compiler.board import marks
from pzlc.compiler.board.marks import BoardMark
from pzlc.formats.penpa import styles
from pzlc.formats.penpa.drawing import outline_steps
from pzlc.formats.penpa.elements import Element, Grid, Spot
from pzlc.formats.penpa.ink import nearest_name, steps_between
from pzlc.formats.pictures.scene import Scene, is_centre

_SHADING, _LINES, _EDGES, _WALLS, _NUMBERS, _SYMBOLS = range(6)
# For each family of symbols that is checked: its switch, and the letter that ends its entries.
_FAMILIES = {
    "circle_M": ("circle", "A"),
    "tri": ("tri", "B"),
    "arrow_S": ("arrow", "C"),
    "battleship_B": ("battleship", "D"),
    "tents": ("tent", "F"),
    "math": ("math", "G"),
}
_PICTURES = {"bulb": ("akari", "3H"), "mine": ("mine", "4I"), "star": ("star", "1E")}
# The bars that the editor calls walls, as the step from a cell's middle to one end.
_BARS = {"━": (0, 1), "─": (0, 1), "┃": (1, 0), "│": (1, 0)}
# The tool that a solver starts with: that of the first switches here that are all on.
_TOOLS = {
    ("surface", "ignoreloopline"): ("combi", "yajilin"),
    ("surface",): ("combi", "blpo"),
    ("surface_exact",): ("surface", ""),
    ("ignoreloopline",): ("combi", "linex"),
    ("number",): ("sudoku", "1"),
    ("ignoreborder",): ("combi", "edgex"),
    ("wall",): ("wall", ""),
    ("circle",): ("combi", "blwh"),
    ("tri",): ("combi", "shaka"),
    ("arrow",): ("combi", "arrowS"),
    ("battleship",): ("combi", "battleship"),
    ("star",): ("combi", "star"),
    ("tent",): ("combi", "tents"),
    ("math",): ("combi", "magnets"),
    ("akari",): ("combi", "akari"),
    ("mine",): ("combi", "mines"),
}


class Unchecked(Exception):
    """Why a link has no answer check."""


class Check(NamedTuple):
    """The kinds of mark that count, their stored list, and the mode and submode to start in."""

    switches: tuple[str, ...] = ()
    answer: str = ""
    tool: tuple[str, str] = ("surface", "")


class _Entry(NamedTuple):
    switch: str
    position: int
    value: str | tuple[int, int]


def answer_check(solved: Scene, printed: Sequence[Element], grid: Grid) -> Check:
    answer = [mark for mark, is_answer in solved.marks() if is_answer]
    entries = set(_Lister(solved, answer, printed, grid).entries())
    if not entries:
        raise Unchecked("the solution adds nothing to the board")
    lists = [
        sorted((each.value for each in entries if each.position == position), key=_as_text)
        for position in range(_SYMBOLS + 1)
    ]
    switches = {each.switch for each in entries}
    tool = next(tool for needed, tool in _TOOLS.items() if switches.issuperset(needed))
    if any(str(line).endswith(",2") for line in lists[_LINES]):
        tool = ("combi", "hashi")
    elif tool[1] == "edgex" and any(isinstance(m, marks.Line) and _slants(m) for m in answer):
        tool = ("lineE", "2")
    return Check(tuple(sorted(switches)), json.dumps(lists, separators=(",", ":")), tool)


def _as_text(value: str | tuple[int, int]) -> str:
    """JavaScript sorts everything as text."""
    return value if isinstance(value, str) else f"{value[0]},{value[1]}"


def _slants(line: marks.Line) -> bool:
    return line.start[0] != line.end[0] and line.start[1] != line.end[1]


class _Lister:
    """Lists an answer as the editor will, which passes over the frame and what is printed."""

    def __init__(
        self, scene: Scene, answer: list[BoardMark], printed: Sequence[Element], grid: Grid
    ) -> None:
        self._answer, self._grid = answer, grid
        lines = [each for each in printed if each.layer in ("line", "lineE")]
        self._given = {grid.key(each) for each in lines if each.value == styles.BOLD}
        self._given |= {grid.key(e) for e in lines if (e.layer, e.value) == ("line", styles.THIN)}
        self._frame = {self._key(*step) for step in outline_steps(scene.outline())}
        self._given |= set() if scene.dotted else self._frame
        self._shaded = {
            each.spots[0].point
            for each in printed
            if each.layer == "surface" and each.value in (3, 4)
        }
        colours = {
            m.colour for m in answer if isinstance(m, marks.Fill) and isinstance(m.colour, str)
        }
        self._surfaces = {c: styles.SURFACES.get(nearest_name(c)) for c in colours - {"white"}}
        names = {m.name for m in (*scene.printed, *answer) if isinstance(m, marks.Symbol)}
        self._has_ships = any(name.startswith("end-") for name in names)
        self._has_borders = any(isinstance(mark, marks.Border) for mark in answer)

    def _key(self, *points: marks.Point) -> str:
        return self._grid.key(Element("", tuple(Spot(*at) for at in points)))

    def entries(self) -> Iterator[_Entry]:
        for mark in self._answer:
            match mark:
                case marks.Fill():
                    yield from self._shading(mark)
                case marks.Line():
                    yield from self._line(mark)
                case marks.Border():
                    for key in (
                        {self._key(*s) for s in outline_steps(mark)} - self._given - self._frame
                    ):
                        yield _Entry("ignoreborder", _EDGES, f"{key},1")
                case marks.Label():
                    yield from self._label(mark)
                case marks.Circle(at, "black") if self._has_ships:
                    yield self._symbol(at, *styles.LONE_SHIP)
                case marks.Circle(at, "white" | "black" as colour):
                    yield self._symbol(at, styles.CIRCLES[colour], "circle_M")
                case marks.Symbol(at, name) if name in _PICTURES:
                    switch, ending = _PICTURES[name]
                    yield _Entry(switch, _SYMBOLS, f"{self._key(at)},{ending}")
                case marks.Symbol(_, "wave"):
                    pass
                case marks.Symbol(at, name):
                    number, family = styles.SYMBOLS.get(name, (0, ""))
                    if family not in _FAMILIES or name in ("tree", "equals"):
                        raise Unchecked(f"Penpa+ cannot check the symbol `{name}`")
                    yield self._symbol(at, number, family)
                case _:
                    kind = type(mark).__name__.lower()
                    raise Unchecked(f"Penpa+ cannot check the answer's {kind} marks")

    def _symbol(self, at: marks.Point, number: int, family: str) -> _Entry:
        switch, letter = _FAMILIES[family]
        return _Entry(switch, _SYMBOLS, f"{self._key(at)},{number}{letter}")

    def _shading(self, fill: marks.Fill) -> Iterator[_Entry]:
        if isinstance(fill.colour, int):
            if not self._has_borders:
                raise Unchecked("Penpa+ cannot check numbered colours")
        elif fill.colour == "white":
            return
        elif len(self._surfaces) > 1:
            surface = self._surfaces[fill.colour]
            if surface is None or len(set(self._surfaces.values())) < len(self._surfaces):
                raise Unchecked("Penpa+ lacks a shading for each of the answer's colours")
            yield _Entry("surface_exact", _SHADING, (self._grid.number(Spot(*fill.at)), surface))
        elif fill.at not in self._shaded:
            yield _Entry("surface", _SHADING, self._key(fill.at))

    def _line(self, line: marks.Line) -> Iterator[_Entry]:
        switch, position = ("ignoreloopline", _LINES)
        if not is_centre(line.start):
            switch, position = ("ignoreborder", _EDGES)
        for key in {self._key(*step) for step in steps_between(line.start, line.end)} - self._given:
            yield _Entry(switch, position, f"{key},{2 if line.style == 'double' else 1}")

    def _label(self, label: marks.Label) -> Iterator[_Entry]:
        (y, x), text = label.at, label.text
        if label.arrow:
            if label.arrow not in styles.SYMBOL_ARROWS:
                raise Unchecked("Penpa+ has arrows in eight directions only")
            yield self._symbol(label.at, styles.SYMBOL_ARROWS.index(label.arrow) + 1, "arrow_S")
        if text in _BARS:
            dy, dx = _BARS[text]
            yield _Entry("wall", _WALLS, self._key((y - dy, x - dx), (y + dy, x + dx)))
        elif text.isascii() and (text.removeprefix("-").isdigit() or text.isalpha()):
            yield _Entry("number", _NUMBERS, f"{self._key(label.at)},{text}")
        elif text:
            raise Unchecked(f"Penpa+ checks numbers and letters, and not `{text}`")
