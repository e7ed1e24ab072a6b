"""Lines of a `link` block that list shapes: a bank of pieces, a fleet, or figures of lines.

A shape's token is a drawing with `/` between its rows, such as `xx./.xx`.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from pzlc.dsl.diagnostics import InputError
from pzlc.formats.links.body import Body
from pzlc.formats.links.codes import BITS
from pzlc.formats.links.parts import Part, Unwritten
from pzlc.formats.links.sheet import NOWHERE, Sheet, unwritable
from pzlc.formats.links.spelling import BASE36, BLANK

_TETROMINOES = ["x/x/x/x", ".x/.x/xx", "xx/xx", ".x/xx/x.", ".x/xx/.x"]
_PENTOMINOES = [
    *("..x/xxx/.x.", "x/x/x/x/x", ".x/.x/.x/xx", ".x/.x/xx/x.", ".x/xx/xx", "..x/xxx/..x"),
    *("xx/.x/xx", "..x/..x/xxx", "..x/.xx/xx.", ".x./xxx/.x.", ".x/.x/xx/.x", "..x/xxx/x.."),
]
_LEAST_LENGTHS = 5
_MOST_PIECES = 999


def _ships(counts: Sequence[int]) -> list[str]:
    return ["x" * length for length, count in enumerate(counts, 1) for _ in range(count)]


# The letters for which the site knows a whole bank.
PIECES = {
    "p": _PENTOMINOES,
    "t": _TETROMINOES,
    "d": [p for p in _TETROMINOES for _ in range(2)],
    "z": [],
}
SHIPS = PIECES | {letter: _ships(range(n, 0, -1)) for letter, n in zip("cde", (3, 4, 5))}


def _drawing(height: int, width: int, cells: Collection[tuple[int, int]]) -> str:
    return "/".join("".join(".x"[(y, x) in cells] for x in range(width)) for y in range(height))


def _rows(drawing: str, most: int) -> list[str]:
    rows = drawing.split("/")
    is_even = re.fullmatch("[x./]+", drawing) and len(set(map(len, rows))) == 1 and rows[0]
    if not is_even or max(len(rows), len(rows[0])) > most:
        raise unwritable(drawing, NOWHERE)
    return rows


@dataclass(eq=False, repr=False)
class Bank(Part):
    """`//` and a letter of the `presets`, or `/`, a count, and each piece after a `/`.

    If it `counts`, the pieces are straight, and the given lists how many there are of each length.
    """

    name: str
    presets: Mapping[str, Sequence[str]]
    counts: bool = False

    def read(self, body: Body, sheet: Sheet) -> None:
        if not body.text:
            pieces = self.presets["d" if "c" in self.presets else "p"]
        elif letter := body.accept(f"//[{''.join(self.presets)}]"):
            pieces = self.presets[letter[-1]]
        else:
            pieces = [self._read_piece(body) for _ in range(int(body.take("/[0-9]{1,3}")[1:]))]
        if self.counts:
            if not all(re.fullmatch("x+|x(/x)+", piece) for piece in pieces):
                raise body.fault("this fleet is of polyominoes, and this model's is straight")
            pieces = self._tally(Counter(piece.count("x") for piece in pieces))
        if pieces:
            sheet.marks[self.name][NOWHERE] = " ".join(pieces)

    def _tally(self, lengths: Mapping[int, int]) -> list[str]:
        return [str(lengths.get(n, 0)) for n in range(1, max([_LEAST_LENGTHS, *lengths]) + 1)]

    def _read_piece(self, body: Body) -> str:
        width, height = (int(side, 36) for side in body.take("/[1-9a-z]{2}")[1:])
        # The site leaves out the zeros at the end.
        bits = Body(body.take("[0-9a-v]*"), body.span())
        marks = BITS.read(bits, height * width, may_stop=True)
        cells = {divmod(index, width) for index, mark in enumerate(marks) if mark != BLANK}
        if bits.rest() or not cells:
            raise body.fault(f"a piece of the bank does not fit its size, {height} x {width}")
        return _drawing(height, width, cells)

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        pieces = sheet.marks[self.name].get(NOWHERE, "").split()
        if self.counts:
            if not all(map(str.isdecimal, pieces)) or sum(map(int, pieces)) > _MOST_PIECES:
                raise unwritable(" ".join(pieces), NOWHERE, self.name)
            if any(map(int, pieces[len(BASE36) - 1 :])):
                raise InputError("a link cannot hold so long a ship")
            pieces = _ships([*map(int, pieces)])
            sheet.marks[self.name][NOWHERE] = " ".join(self._tally(Counter(map(len, pieces))))
        for letter, preset in self.presets.items():
            if pieces == preset:
                return f"//{letter}"
        return "/".join(["", str(len(pieces)), *map(self._write_piece, pieces)])

    def _write_piece(self, piece: str) -> str:
        rows = _rows(piece, len(BASE36) - 1)
        bits = BITS.write("".join(rows).replace(".", BLANK)).rstrip("0")
        return BASE36[len(rows[0])] + BASE36[len(rows)] + bits


@dataclass(eq=False, repr=False)
class Figures(Part):
    """Figures of lines, each `/columns/rows/` and two bits a point: a line east, a line south.

    A figure is drawn at twice its size, with a cell for each point that it visits and each line.
    """

    name: str

    def read(self, body: Body, sheet: Sheet) -> None:
        figures = []
        while size := body.accept("/[1-9][0-9]?/[1-9][0-9]?(/|$)"):
            width, height = map(int, size.split("/")[1:3])
            digits = body.take(f"[0-9a-f]{{{width * height // 2}}}")
            pairs = [int(digit, 16) >> shift & 3 for digit in digits for shift in (0, 2)]
            cells = {
                (2 * (index // width) + n * down, 2 * (index % width) + n * right)
                for index, bits in enumerate(pairs)
                for bit, down, right in ((1, 0, 1), (2, 1, 0))
                for n in range(3 if bits & bit else 0)
            }
            figures.append(_drawing(2 * height - 1, 2 * width - 1, cells))
        if figures:
            sheet.marks[self.name][NOWHERE] = " ".join(figures)

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        return "".join(map(self._write_figure, sheet.marks[self.name].get(NOWHERE, "").split()))

    def _write_figure(self, figure: str) -> str:
        rows = _rows(figure, 2 * 99 - 1)
        if not len(rows) % 2 or not len(rows[0]) % 2:
            raise InputError(f"a link cannot hold `{figure[:30]}`, whose sides must be odd")
        cells = {(y, x) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "x"}
        bits = [
            ((y, x + 1) in cells) + 2 * ((y + 1, x) in cells)
            for y in range(0, len(rows), 2)
            for x in range(0, len(rows[0]), 2)
        ]
        digits = "".join(BASE36[a + 4 * b] for a, b in zip(bits[::2], bits[1::2]))
        return f"/{len(rows[0]) // 2 + 1}/{len(rows) // 2 + 1}/{digits}"
