"""Each genre that puzz.link has: its names there, its flags, and its board as grid text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Literal, NamedTuple, Protocol

from pzlc.dsl.diagnostics import InputError
from pzlc.formats.links import codes
from pzlc.formats.links.codes import (
    BASE36,
    Body,
    Code,
    Rooms,
    lines_of,
    unwritable,
    whole_number,
)


class Grid(NamedTuple):
    """Grid text, split into tokens."""

    height: int
    width: int
    parameters: Sequence[str]
    lines: Sequence[Sequence[str]]

    def tokens(self, start: int = 0, end: int | None = None) -> list[str]:
        return list(chain.from_iterable(self.lines[start:end]))


class Layout(Protocol):
    def read(self, body: Body, height: int, width: int) -> Grid: ...

    def write(self, grid: Grid) -> str:
        """The link from its size on."""


def _sized(grid: Grid, body: str) -> str:
    return f"{grid.width}/{grid.height}/{body}"


_NUMBERS = codes.numbers()
# Where the site's `?` says nothing about the answer, it is a blank.
_KNOWN_NUMBERS = codes.numbers(unknown="-")


@dataclass(frozen=True, slots=True)
class _Cells:
    """One token a cell, or with `margin` 1, a corner."""

    code: Code = _NUMBERS
    margin: int = 0

    def read(self, body: Body, height: int, width: int) -> Grid:
        tokens = self.code.read(body, (height + self.margin) * (width + self.margin))
        return Grid(height, width, (), lines_of(tokens, width + self.margin))

    def write(self, grid: Grid) -> str:
        if grid.parameters:
            raise InputError("a link cannot hold the total that follows this puzzle's size")
        return _sized(grid, self.code.write(grid.tokens()))


class _Loose:
    """The site's Numberlink does not demand that the lines fill the grid."""

    def read(self, body: Body, height: int, width: int) -> Grid:
        return _Cells().read(body, height, width)._replace(parameters=["loose"])

    def write(self, grid: Grid) -> str:
        return _Cells().write(grid._replace(parameters=()))


@dataclass(frozen=True, slots=True)
class _Rooms:
    """A block of `clues`, if any, which the link gives by room or by cell or leaves blank; rooms.

    `inner` is what becomes of a border that ends inside a room. `counted`: one parameter is first.
    """

    clues: Literal["room", "cell", "blank", None] = None
    inner: Literal["idle", "kept", "refused"] = "idle"
    counted: bool = False

    def read(self, body: Body, height: int, width: int) -> Grid:
        parameters = [body.take("[0-9]{1,9}/")[:-1]] if self.counted else []
        board = Rooms(height, width)
        rooms, inner = board.read(body)
        if self.inner == "refused" and "x" in inner:
            raise body.fault("a border ends inside a room, which a map of rooms cannot show")
        clues = ["-"] * len(rooms) if self.clues else []
        if self.clues == "cell":
            clues = _KNOWN_NUMBERS.read(body, len(rooms))
        elif self.clues == "room":
            waiting = dict(enumerate(_KNOWN_NUMBERS.read(body, max(rooms) + 1)))
            clues = [waiting.pop(room, "-") for room in rooms]
        lines = lines_of(clues + [str(room + 1) for room in rooms], width)
        lines += board.border_lines(inner if self.inner == "kept" else ())
        return Grid(height, width, parameters, lines)

    def write(self, grid: Grid) -> str:
        start = grid.height if self.clues else 0
        clues, labels = grid.tokens(0, start), grid.tokens(start, start + grid.height)
        body, rooms = Rooms(grid.height, grid.width).write(labels, grid.tokens(start + grid.height))
        if self.clues == "cell":
            return _sized(grid, body + _NUMBERS.write(clues))
        totals = ["-"] * (max(rooms) + 1)
        for room, clue in zip(rooms, clues):
            if clue != "-":
                if self.clues == "blank" or totals[room] != "-":
                    raise unwritable(clue)
                totals[room] = clue
        body += _NUMBERS.write(totals) if self.clues == "room" else ""
        return _sized(grid, "/".join([*grid.parameters, body]))


class _Fillomino:
    """Numbers, and then borders if any are given."""

    def read(self, body: Body, height: int, width: int) -> Grid:
        lines = lines_of(_KNOWN_NUMBERS.read(body, height * width), width)
        board = Rooms(height, width)
        borders = board.read_borders(body) if body.rest()[:1].isalnum() else []
        return Grid(height, width, (), lines + board.border_lines(borders))

    def write(self, grid: Grid) -> str:
        borders = Rooms(grid.height, grid.width).write_borders(grid.tokens(grid.height))
        return _sized(grid, _NUMBERS.write(grid.tokens(0, grid.height)) + borders)


@dataclass(frozen=True, slots=True)
class _Totals:
    """A number for each column and each row, then the cells."""

    code: Code

    def read(self, body: Body, height: int, width: int) -> Grid:
        totals = _KNOWN_NUMBERS.read(body, width + height)
        cells = lines_of(self.code.read(body, height * width), width)
        return Grid(height, width, (), [totals[:width], totals[width:], *cells])

    def write(self, grid: Grid) -> str:
        return _sized(grid, _NUMBERS.write(grid.tokens(0, 2)) + self.code.write(grid.tokens(2)))


class _Battleships:
    """Totals and ships' parts, then the fleet: a preset's letter, or each ship's shape."""

    _BOARD = _Totals(codes.numbers(names="xnswemo"))
    _PRESETS = {"c": [3, 2, 1], "d": [4, 3, 2, 1], "e": [5, 4, 3, 2, 1]}

    def read(self, body: Body, height: int, width: int) -> Grid:
        grid = self._BOARD.read(body, height, width)
        if not body.text:
            return grid._replace(parameters=list(map(str, self._PRESETS["d"])))
        if (bank := body.take("//[a-z]|/[0-9]{1,4}")).startswith("//"):
            if bank[2] not in self._PRESETS:
                raise body.fault("this fleet is of polyominoes, and only straight ships are read")
            counts = self._PRESETS[bank[2]]
        else:
            lengths = Counter(self._length(body) for _ in range(int(bank[1:])))
            counts = [lengths[length] for length in range(1, max(lengths, default=0) + 1)]
        return grid._replace(parameters=[str(count) for count in counts + [0] * (5 - len(counts))])

    def _length(self, body: Body) -> int:
        shape = body.take("/[1-9a-z]{2}[0-9a-v]+")
        short, length = sorted(int(side, 36) for side in shape[1:3])
        if short != 1 or shape[3:] != codes.BITS.write("x" * length):
            raise body.fault("this fleet is of polyominoes, and only straight ships are read")
        return length

    def write(self, grid: Grid) -> str:
        counts = [whole_number(count, 1000) for count in grid.parameters]
        while counts and not counts[-1]:
            counts.pop()
        for letter, preset in self._PRESETS.items():
            if counts == preset:
                return f"{self._BOARD.write(grid)}//{letter}"
        if len(counts) >= len(BASE36):
            raise InputError("a link cannot hold so long a ship")
        ships = [
            f"{BASE36[length]}1{codes.BITS.write('x' * length)}"
            for length, count in enumerate(counts, 1)
            for _ in range(count)
        ]
        return "/".join([self._BOARD.write(grid), str(len(ships)), *ships])


class _Skyscrapers:
    """The clues above, below, left and right. The site has no givens inside the board."""

    def read(self, body: Body, height: int, width: int) -> Grid:
        if height != width:
            raise body.fault("a Skyscrapers board is square")
        clues = _KNOWN_NUMBERS.read(body, 4 * width)
        return Grid(height, width, [str(width)], lines_of(clues + ["-"] * width**2, width))

    def write(self, grid: Grid) -> str:
        if list(grid.parameters) not in ([], [str(grid.width)]):
            raise InputError("a link cannot hold Skyscrapers with gaps or diagonals")
        if set(grid.tokens(4)) - {"-"}:
            raise InputError("a link cannot hold a height given inside the board")
        return _sized(grid, _NUMBERS.write(grid.tokens(0, 4)))


class _Nonogram:
    """Each column and row has room for the most runs that fit, and lists its last run first."""

    def read(self, body: Body, height: int, width: int) -> Grid:
        down, across = (height + 1) // 2, (width + 1) // 2
        tokens = _NUMBERS.read(body, width * down + height * across)
        slots = lines_of(tokens[: width * down], down) + lines_of(tokens[width * down :], across)
        clues = [[run for run in reversed(slot) if run != "-"] or ["0"] for slot in slots]
        return Grid(height, width, (), clues)

    def write(self, grid: Grid) -> str:
        tokens: list[str] = []
        for index, clue in enumerate(grid.lines):
            room = ((grid.height if index < grid.width else grid.width) + 1) // 2
            runs = [run for run in reversed(clue) if run not in ("0", "-")]
            if len(runs) > room:
                raise unwritable(" ".join(clue))
            tokens += runs + ["-"] * (room - len(runs))
        return _sized(grid, _NUMBERS.write(tokens))


class _Galaxies:
    """Dots on a grid of half cells. A token adds 1 for half a cell right and 2 for half down."""

    _DOTS = codes.trailing("g", [(dot, n) for n in range(8) for dot in "wb"], BASE36[:16])

    def read(self, body: Body, height: int, width: int) -> Grid:
        lines = [["-"] * width for _ in range(height)]
        for index, dot in enumerate(self._DOTS.read(body, (2 * height - 1) * (2 * width - 1))):
            if dot != "-":
                y, x = divmod(index, 2 * width - 1)
                if lines[y // 2][x // 2] != "-":
                    raise body.fault(f"two dots touch the cell r{y // 2 + 1}c{x // 2 + 1}")
                lines[y // 2][x // 2] = str(2 * (y % 2) + x % 2)
        return Grid(height, width, (), lines)

    def write(self, grid: Grid) -> str:
        dots = [["-"] * (2 * grid.width - 1) for _ in range(2 * grid.height - 1)]
        for r, line in enumerate(grid.lines):
            for c, token in enumerate(line):
                if token != "-":
                    down, right = divmod(whole_number(token, 4), 2)
                    if r + down == grid.height or c + right == grid.width:
                        raise InputError("a link cannot hold a dot on the board's edge")
                    dots[2 * r + down][2 * c + right] = "w"
        return _sized(grid, self._DOTS.write(list(chain.from_iterable(dots))))


class _Kakuro:
    """The site's size leaves out the top row and the left column, whose sums come last."""

    _SUMS = BASE36[:20] + BASE36[10:].upper()
    _SUM = "[-0-9a-jA-Z]"

    def read(self, body: Body, height: int, width: int) -> Grid:
        inner = self._code().read(body, height * width)
        lines = lines_of([{"-": "0", ",": "-"}.get(token, token) for token in inner], width)

        def margin(beside: str, form: str) -> str:
            total = self._total(body.take(self._SUM)) if beside == "0" and body.text else ""
            return form.format(total) if total else "-"

        top = ["-", *(margin(token, "{},") for token in lines[0])]
        rest = [[margin(line[0], ",{}"), *line] for line in lines]
        return Grid(height + 1, width + 1, (), [top, *rest])

    def write(self, grid: Grid) -> str:
        top, *rest = grid.lines
        if not rest or len(top) < 2 or "0" in [*top, *(line[0] for line in rest)]:
            raise InputError("a link cannot hold a white cell in the top row or the left column")
        inner = [{"0": "-", "-": ","}.get(token, token) for line in rest for token in line[1:]]
        margins = [self._pair(above)[0] for above, cell in zip(top, rest[0]) if cell == "0"]
        margins += [self._pair(line[0])[1] for line in rest if line[1] == "0"]
        return f"{grid.width - 1}/{grid.height - 1}/{self._code().write(inner)}{''.join(margins)}"

    def _code(self) -> Code:
        return codes.sparse(
            "k",
            rf"\.|{self._SUM}{{2}}",
            lambda piece: "," if piece == "." else ",".join(map(self._total, piece)),
            lambda token: "." if self._pair(token) == "00" else self._pair(token),
        )

    def _total(self, character: str) -> str:
        return "" if character in "0-" else str(self._SUMS.index(character))

    def _pair(self, token: str) -> str:
        totals = token.replace("-", ",").split(",")
        if len(totals) != 2:
            raise unwritable(token)
        return "".join(self._SUMS[whole_number(total or "0", len(self._SUMS))] for total in totals)


def _read_yajilin(piece: str) -> str:
    if piece == "+":
        return "x"
    number, way = codes.read_arrow(piece)
    return number + way if way else "?"


def _read_castle(piece: str) -> str:
    number, way = codes.read_arrow(piece[1:])
    clue = number + way if way and number != "?" else ""
    return clue + ("", "o", "x")[int(piece[0])] or "?"


def _write_castle(token: str) -> str:
    colour = {"o": 1, "x": 2}.get(token[-1], 0)
    return f"{colour}{codes.write_arrow(token[:-1] if colour else token)}"


def _write_hitori(token: str) -> str:
    high, low = divmod(whole_number(token, 36**2), 36)
    return (f"-{BASE36[high]}" if high else "") + BASE36[low]


def _respelled(code: Code, synonyms: Mapping[str, str]) -> Code:
    """The code, writing a model's second spellings as its first."""
    return code._replace(write=lambda tokens: code.write([synonyms.get(t, t) for t in tokens]))


_YAJILIN = codes.sparse(
    "a",
    rf"\+|{codes.ARROW}",
    _read_yajilin,
    lambda token: "+" if token in ("x", "@") else codes.write_arrow(token),
)
_CASTLE = codes.sparse("a", f"[0-2](?:{codes.ARROW})", _read_castle, _write_castle)
_HITORI = Code(
    "[0-9a-z.%]|-[0-9a-z]{2}",
    lambda piece: ["-" if piece in ".%" else str(int(piece.lstrip("-"), 36))],
    lambda tokens: "".join("." if token == "-" else _write_hitori(token) for token in tokens),
)
_PEARLS = codes.packed("-wb", 3)
_MASYU = _respelled(_PEARLS, {"1": "w", "2": "b"})
_WALLS = codes.small_numbers("x")
_SHAKASHAKA = _respelled(_WALLS, {"5": "x"})
_TREES = codes.trailing("i", [("x", blanks) for blanks in range(18)], BASE36[:18], overrun=False)
_OLD = "an encoding that the site no longer writes: open the link there, and copy it afresh"


@dataclass(frozen=True, slots=True)
class Genre:
    """`names` starts with the one that links are written with.

    `flags` gives the meaning of each flag that is refused, and None for one that changes nothing.
    """

    names: str
    layout: Layout
    flags: Mapping[str, str | None] = field(default_factory=dict)


GENRES = {
    "akari": Genre("akari lightup bijutsukan", _Cells(_WALLS)),
    "aqre": Genre("aqre", _Rooms("room"), {"b": "each border touches one shaded cell"}),
    "battleships": Genre("battleship", _Battleships()),
    "castle-wall": Genre("castle", _Cells(_CASTLE)),
    "cave": Genre("cave bag corral", _Cells()),
    "context": Genre("context", _Cells()),
    "country-road": Genre(
        "country", _Rooms("room", "refused"), {"e": "the loop may miss a country"}
    ),
    "fillomino": Genre("fillomino fillomino01", _Fillomino(), {"t": "no area is over 3"}),
    "galaxies": Genre("tentaisho", _Galaxies()),
    "hashi": Genre("hashi hashikake bridges", _Cells()),
    "heyawake": Genre("heyawake heyawacky", _Rooms("room", "kept")),
    "hitori": Genre("hitori", _Cells(_HITORI)),
    "juosan": Genre("juosan", _Rooms("room")),
    "kakuro": Genre("kakuro", _Kakuro()),
    "kuromasu": Genre("kurodoko", _Cells()),
    "kuroshuto": Genre("kurochute", _Cells()),
    "lits": Genre("lits", _Rooms(inner="kept"), {"c": None, "d": _OLD}),
    "masyu": Genre("mashu masyu pearl", _Cells(_MASYU), {"f": "the loop visits every cell"}),
    "minesweeper": Genre("mines", _Cells()),
    "nonogram": Genre("nonogram", _Nonogram()),
    "norinori": Genre("norinori", _Rooms("blank")),
    "numberlink": Genre("numlin numberlink arukone", _Loose()),
    "nurikabe": Genre("nurikabe", _Cells()),
    "nurimisaki": Genre("nurimisaki", _Cells()),
    "ripple-effect": Genre("ripple hakyukoka", _Rooms("cell")),
    "shakashaka": Genre("shakashaka", _Cells(_SHAKASHAKA)),
    "shikaku": Genre("shikaku", _Cells()),
    "simple-loop": Genre("simpleloop", _Cells(codes.BITS)),
    "skyscrapers": Genre("skyscrapers building skyscraper", _Skyscrapers()),
    "slant": Genre("gokigen", _Cells(codes.small_numbers("-"), 1), {"c": None, "d": _OLD}),
    "slitherlink": Genre(
        "slither slitherlink",
        _Cells(codes.small_numbers("?")),
        {"f": "the loop visits every corner"},
    ),
    "starbattle": Genre("starbattle", _Rooms(counted=True)),
    "sudoku": Genre("sudoku", _Cells(_KNOWN_NUMBERS)),
    "tents": Genre("tents", _Totals(_TREES)),
    "yajilin": Genre(
        "yajilin yajirin", _Cells(_YAJILIN), {"b": None, "o": "shaded cells are outside the loop"}
    ),
    "yin-yang": Genre("yinyang", _Cells(_PEARLS)),
}
