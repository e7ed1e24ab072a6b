"""A scene in box-drawing characters. Colour only ever repeats what the characters already say.

Each `Point` gets a slot one line high: a cell's is a few characters wide, and a grid line's one.
Grid lines with nothing on them are left out, as long as those that stay are evenly spaced.
"""

from __future__ import annotations

import codecs
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from math import gcd
from textwrap import wrap

from rich.cells import cell_len
from rich.text import Text

from pzlc.compiler.board import marks as m
from pzlc.compiler.board.grid import ORTHOGONAL
from pzlc.compiler.board.marks import Point
from pzlc.dsl.diagnostics import printable
from pzlc.formats.pictures.colours import is_dark, strong, tint
from pzlc.formats.pictures.scene import Scene, abridged, is_centre

_LIGHT, _HEAVY, _DOUBLE = 1, 2, 3
_WEIGHTS = {"plain": _HEAVY, "double": _DOUBLE, "thick": _HEAVY, "wide": _HEAVY}
# By the weights of the arms up, right, down and left, read as a number in base 3.
_JUNCTIONS = " ╴╸╷┐┑╻┒┓╶─╾┌┬┭┎┰┱╺╼━┍┮┯┏┲┳╵┘┙│┤┥╽┧┪└┴┵├┼┽┟╁╅┕┶┷┝┾┿┢╆╈╹┚┛╿┦┩┃┨┫┖┸┹┞╀╃┠╂╉┗┺┻┡╄╇┣╊╋"
_ARMS = {(-1, 0): 0, (0, 1): 1, (1, 0): 2, (0, -1): 3}
_ARROWS = ("↖↑↗", "← →", "↙↓↘")
_GLYPHS = dict(zip(m.SYMBOLS, "★♣▲☼✱▣@◎×■≈▲▶▼◀◤◥◣◢▲◆⬢♥♠⚑☼☾☁▭+-=▿▵∧>∨<⬟▴▸▾◂◓◑◒◐", strict=True))
_HOLLOW = dict(zip("★■▲◆⬢♥⬟", "☆□△◇⬡♡⬠", strict=True))
_ANSWER, _FAINT, _HIGHLIGHT = "cyan", "dim", "bold red"
_LEGEND_WIDTH = 78
# What stands for a sign, and then for a line or a shade, where there is only ASCII.
_ASCII_SIGNS = str.maketrans(
    dict(zip("↖↑↗←→↙↓↘", ("NW", "^", "NE", "<", ">", "SW", "v", "SE"), strict=True))
    | dict(zip("○◍●╲╱╳★♣▲☼✱▣◎×■≈▶▼◀", "o%@\\/X*T^*MB_x#~>v<", strict=True))
    | dict(zip("◆⬢♥♠⚑☾☁▭▿▵∧∨☆□△◇⬡♡", "DHVdFCcP_^^v*OAdhv", strict=True))
    | dict(zip("⬟⬠▴▸▾◂◓◑◒◐━┃─│−", "Pp^>v<n)u(-|-|-", strict=True))
    | dict(zip("◤◥◣◢", ("#/", "\\#", "#\\", "/#"), strict=True))
)
_ASCII_LINES = str.maketrans(
    dict.fromkeys(_JUNCTIONS[1:], "+")
    | dict.fromkeys("┏┓┗┛┣┫┳┻╋━╸╺┃╹╻", "*")
    | dict(zip("─╴╶│╵╷═║█░·◆◇", "---|||=H#:.!!", strict=True))
)


def junction(up: int, right: int, down: int, left: int) -> str:
    """The character with arms of these weights."""
    arms = (up, right, down, left)
    if _DOUBLE in arms and not ((up or down) and (left or right)):
        return "║" if up or down else "═"
    return _JUNCTIONS[int("".join(str(min(arm, _HEAVY)) for arm in arms), 3)]


def render(scene: Scene, encoding: str = "utf-8") -> Text:
    """For any encoding but Unicode's the drawing is ASCII, and text that it lacks is escaped."""
    headings = ((scene.title, "bold"), (scene.caption, ""))
    lines = [Text(printable(text), style) for text, style in headings if text]
    slots = _Slots(scene)
    is_ascii = not codecs.lookup(encoding).name.startswith("utf")
    if is_ascii:
        slots.spell_in(encoding)
    for line in slots.lines():
        if is_ascii:
            line.plain = line.plain.translate(_ASCII_LINES)
        lines.append(line)
    lines += [Text(line.translate(_ASCII_SIGNS) if is_ascii else line) for line in _bank(scene)]
    for sentence in (*scene.parameters, *scene.legend()):
        spelled = printable(sentence).encode(encoding, "backslashreplace").decode(encoding)
        lines += [Text(part, _FAINT) for part in wrap(spelled, _LEGEND_WIDTH)]
    return Text("\n", no_wrap=True, overflow="ignore").join(lines)


def _bank(scene: Scene) -> list[str]:
    """The legend's shapes, side by side as far as there is room."""
    shelves: list[list[str]] = []
    for cells, count in scene.bank():
        height, width = (max(numbers) + 1 for numbers in zip(*cells))
        rows = ["".join(" ■"[(r, c) in cells] for c in range(width)) for r in range(height)]
        rows[0] += count
        if not shelves or len(shelves[-1][0]) + len(rows[0]) > _LEGEND_WIDTH:
            shelves.append([""])
        start = len(shelves[-1][0]) + 2 * bool(shelves[-1][0])
        pairs = zip_longest(shelves[-1], rows, fillvalue="")
        shelves[-1] = [before.ljust(start) + row for before, row in pairs]
    return [line.rstrip() for shelf in shelves for line in shelf]


def _pen(colour: str | None, ink: str) -> str:
    """Black, white and grey would vanish on some terminal's background."""
    return ink if colour is None or colour in m.SHADES else strong(colour)


def _arrow(down: int, right: int) -> str:
    return _ARROWS[_sign(down) + 1][_sign(right) + 1]


def _pencilled(texts: Sequence[str]) -> str:
    """Single characters run together. Longer ones need commas, so runs of numbers are shortened."""
    return "".join(texts) if all(len(text) == 1 for text in texts) else ",".join(abridged(texts))


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)


class _Slots:
    """What each point shows."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.cells = scene.outline().cells
        self.texts: dict[Point, tuple[str, str]] = {}
        self.signs: dict[Point, tuple[str, str]] = {}
        self.notes: dict[Point, tuple[str, str]] = {}
        self.fills: dict[Point, str | int] = {}
        self.highlights: set[Point] = set()
        self.arms: dict[Point, list[int]] = defaultdict(lambda: [0, 0, 0, 0])
        self.inks: dict[Point, str] = {}
        marks = list(scene.marks())
        has_cages = any(isinstance(mark, m.Border) and mark.style == "dashed" for mark, _ in marks)
        self.solid = _HEAVY if has_cages else _LIGHT
        for mark, is_answer in marks:
            self._add(mark, is_answer)
        outline = scene.outline()
        beyond = [(y + 2 * dy, x + 2 * dx) for (y, x), (dy, dx) in outline.edges()]
        # A board that is walled in by shaded holes needs no frame.
        if not scene.dotted and not all(at in self.fills for at in beyond):
            self._add(outline, False)
        for at, (sign, ink) in self.signs.items():
            text, ink = self.texts.get(at, ("", ink))
            if sign == "○" and text:
                # On a grid line there is no room for the ring.
                sign, text = "", f"({text})" if is_centre(at) else text
            self.texts[at] = (sign + text, ink)

    def spell_in(self, encoding: str) -> None:
        """This changes widths, so it comes before the columns are measured."""
        for slots in (self.texts, self.notes):
            for at, (text, ink) in slots.items():
                spelled = text.translate(_ASCII_SIGNS).encode(encoding, "backslashreplace")
                slots[at] = (spelled.decode(encoding), ink)

    def _add(self, mark: m.BoardMark, is_answer: bool) -> None:
        ink = _ANSWER if is_answer else "bold"
        match mark:
            case m.Label(at, text, way):
                self.texts[at] = (text + (_arrow(*way) if way else ""), ink)
            case m.Pencil(at, texts):
                self.texts[at] = (_pencilled(texts), f"{_ANSWER} italic" if is_answer else "italic")
            case m.Note((y, x), text):
                self.notes[y - 1, x] = (text, ink)
            case m.Halves(at, lower, upper):
                side = max(cell_len(lower), cell_len(upper), 2)
                self.texts[at] = (f"{lower:>{side}}╲{upper:<{side}}", ink)
                # An outline sets the two values off better than a background could.
                self.fills.pop(at, None)
                self._add(m.Border(frozenset([at])), is_answer)
            case m.Fill(at, colour):
                self.fills[at] = colour
            case m.Circle(at, colour, _):
                sign = {"white": "○", "grey": "◍"}.get(colour, "●")
                self.signs[at] = (sign, _pen(colour, ink))
            case m.Pill(points, colour):
                self.signs.update(dict.fromkeys(points, ("○", _pen(colour, ink))))
                for start, end in zip(points, points[1:]):
                    self._line(start, end, _DOUBLE, _pen(colour, _FAINT))
            case m.Symbol(at, name, hue):
                glyph = _GLYPHS[name]
                glyph = _HOLLOW.get(glyph, glyph) if hue == "white" else glyph
                # Something that stands on a goal must not hide it.
                below = self.signs.get(at, ("", ""))[0]
                self.signs[at] = (below * (below == _GLYPHS["goal"]) + glyph, _pen(hue, ink))
            case m.Line(start, end, style, hue, is_last):
                ink = _pen(hue, _FAINT if style == "thick" else _ANSWER if is_answer else "")
                self._line(start, end, _WEIGHTS.get(style, _LIGHT), ink)
                down, right = _sign(end[0] - start[0]), _sign(end[1] - start[1])
                if is_last and start != end:
                    self.signs[end[0] - down, end[1] - right] = (_arrow(down, right), ink)
            case m.Border(_, style, hue):
                weight = _LIGHT if style == "dashed" else self.solid
                for (y, x), (dy, dx) in mark.edges():
                    ends = (y + dy - dx, x + dx - dy), (y + dy + dx, x + dx + dy)
                    self._line(*ends, weight, _pen(hue, ""))
            case m.Highlight(at):
                self.highlights.add(at)

    def _line(self, start: Point, end: Point, weight: int, ink: str) -> None:
        down, right = end[0] - start[0], end[1] - start[1]
        dy, dx = _sign(down), _sign(right)
        path = [
            (start[0] + n * dy, start[1] + n * dx) for n in range(max(abs(down), abs(right)) + 1)
        ]
        if (dy, dx) in _ARMS:
            arm = _ARMS[dy, dx]
            for here, there in zip(path, path[1:]):
                for at, index in ((here, arm), (there, (arm + 2) % 4)):
                    self.arms[at][index] = max(self.arms[at][index], weight)
                    self.inks[at] = ink or self.inks.get(at, "")
        elif abs(down) == abs(right):
            slash = "╲" if dy == dx else "╱"
            for at in path[1:-1]:
                crossed = self.signs.get(at, (slash, ""))[0] != slash
                self.signs[at] = ("╳" if crossed else slash, ink)

    def _spacings(self) -> tuple[int, int]:
        """How many points lie from one grid line that is shown to the next, down and across."""
        used = {*self.texts, *self.notes, *self.highlights}
        for (y, x), (up, right, down, left) in self.arms.items():
            along_grid = ((up or down) and x % 2 == 0 and y % 2) or (
                (left or right) and y % 2 == 0 and x % 2
            )
            # A line between two cells with text in them has nowhere else to show.
            ends = ((y - 1, x), (y + 1, x)) if up else ((y, x - 1), (y, x + 1))
            if along_grid:
                used.add((y, x))
            elif (y + x) % 2 and all(end in self.texts for end in ends):
                return 2, 2
        board = self.scene.board
        down = gcd(2 * board.height, *[y for y, _ in used if y % 2 == 0])
        across = gcd(2 * board.width, *[x for _, x in used if x % 2 == 0])
        is_dense = (down == 2 and board.height > 1) or (across == 2 and board.width > 1)
        return (2, 2) if is_dense or self.scene.dotted else (down, across)

    def _widths(self, columns: Iterable[int], is_dense: bool) -> dict[int, int]:
        """The board's cells are all as wide as the widest; other columns as wide as they need."""
        needs: dict[int, int] = defaultdict(int)
        edge = 2 * self.scene.board.width
        for at in {*self.texts, *self.highlights}:
            is_black = self.fills.get(at) == "black"
            spare = is_centre(at) and (not is_dense or is_black or not 0 < at[1] < edge)
            room = 2 if at in self.highlights and is_centre(at) else spare
            needs[at[1]] = max(needs[at[1]], cell_len(self.texts.get(at, " ")[0]) + room)
        for (_, x), (text, _) in self.notes.items():
            needs[x] = max(needs[x], cell_len(text))
        is_bare = not any(at in self.texts or at in self.arms for at in self.cells)
        cell = max([2 if is_bare and not is_dense else 3, *[needs[x] for x in range(1, edge, 2)]])
        return {x: cell if x % 2 and 0 < x < edge else max(needs[x], 1) for x in columns}

    def lines(self) -> list[Text]:
        top, left, bottom, right = self.scene.extent()
        down, across = self._spacings()
        board = self.scene.board
        drawn = {*self.texts, *self.notes, *self.arms, *self.highlights}

        def shown(axis: int, low: int, high: int, size: int, spacing: int) -> list[int]:
            used = {at[axis] for at in drawn}
            return [
                n
                for n in range(low, high + 1)
                if n % 2 or (n % spacing == 0 if 0 <= n <= 2 * size else n in used)
            ]

        widths = self._widths(shown(1, left, right, board.width, across), across == 2)
        lines = []
        for y in shown(0, top, bottom, board.height, down):
            line = Text.assemble(*[part for x in widths for part in self._slot((y, x), widths[x])])
            line.rstrip()
            if line or y % 2 or 0 < y < 2 * board.height:
                lines.append(line)
        return lines

    def _fill(self, at: Point) -> str | int | None:
        """A cell's colour, which also runs over the grid between it and cells of that colour."""
        if not self.fills or is_centre(at):
            return self.fills.get(at)
        ys, xs = ([n] if n % 2 else [n - 1, n + 1] for n in at)
        colours = {self.fills.get((y, x)) for y in ys for x in xs}
        return colours.pop() if len(colours) == 1 and at not in self.arms else None

    def _slot(self, at: Point, width: int) -> list[tuple[str, str]]:
        """Pieces of text with their styles, `width` characters in all."""
        fill = self._fill(at)
        paper = ""
        if fill is not None and fill not in m.SHADES:
            paper = f"{'white' if is_dark(fill) else 'black'} on {tint(fill)}"
        blank = (
            "█" if fill == "black" else "░" if isinstance(fill, str) and fill != "white" else " "
        )
        arms = self.arms.get(at, (0, 0, 0, 0))
        line_ink = paper or self.inks.get(at, "")
        before, after = (
            (junction(0, arm, 0, arm), line_ink) if arm else (blank, paper)
            for arm in (arms[3], arms[1])
        )
        if at in self.notes:
            text, ink = self.notes[at]
            return [(text, ink), (after[0] * (width - cell_len(text)), after[1])]
        if at in self.texts:
            text, ink = self.texts[at]
            ink = "reverse" if fill == "black" else paper or ink
        elif any(arms):
            text, ink = junction(*arms), line_ink
        else:
            is_dot = blank == " " and not paper and self._has_dot(at)
            text, ink = ("·", _FAINT) if is_dot else (blank, paper)
        ends = ["", ""]
        if at in self.highlights:
            if is_centre(at):
                ends = ["[", "]"]
            elif at not in self.texts:
                text, ink = "◆" if any(arms) else "◇", _HIGHLIGHT
        spare = width - cell_len(text) - len("".join(ends))
        lead = spare if at[1] < 0 else (width - 1) // 2 - (cell_len(text) // 2) - len(ends[0])
        lead = min(max(lead, 0), spare)
        return [
            (ends[0], _HIGHLIGHT),
            (before[0] * lead, before[1]),
            (text, ink),
            (after[0] * (spare - lead), after[1]),
            (ends[1], _HIGHLIGHT),
        ]

    def _has_dot(self, at: Point) -> bool:
        if not self.scene.dotted:
            return at in self.cells
        y, x = at
        return any((y + dy + dx, x + dx - dy) in self.cells for dy, dx in ORTHOGONAL)
