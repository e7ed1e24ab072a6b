"""Lines of a `link` block whose tokens lie on other places than the address lists."""

from __future__ import annotations

import re
from dataclasses import dataclass

from pzlc.compiler.board.marks import Point
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.links.body import Body
from pzlc.formats.links.codes import Code, Spelled
from pzlc.formats.links.parts import Part, Unwritten, put
from pzlc.formats.links.sheet import Sheet, at, unwritable
from pzlc.formats.links.spelling import BLANK, Spelling, alphabet

_SUMS = "0..9 a..j A..Z"
_SUM = f"[-{alphabet(_SUMS)}]"
_PAIRS = Spelled([Spelling(".", "0,0"), Spelling(f"{{{_SUMS}}}" * 2, "{},{}")], alphabet("k..z"))
_WAYS = {"U": (-1, 0), "R": (0, 1), "D": (1, 0), "L": (0, -1)}


@dataclass(eq=False, repr=False)
class FoldedDots(Part):
    """Dots on every point, kept on the cells: `0` in the middle, plus 1 for half a cell to the
    east and 2 for half a cell to the south. Their colours are not kept."""

    name: str
    code: Code

    def read(self, body: Body, sheet: Sheet) -> None:
        points = sheet.area("points")
        for (y, x), dot in zip(points, self.code.read(body, len(points))):
            if dot != BLANK:
                down, right = 1 - y % 2, 1 - x % 2
                if (cell := (y - down, x - right)) in sheet.marks[self.name]:
                    raise body.fault(f"two dots touch the cell{at(cell)}")
                if dot != "w":
                    sheet.omit("the dots' colours are left out, as no rule depends on them")
                put(sheet, [self.name], cell, str(2 * down + right), body)

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        dots = set()
        for (y, x), token in list(unwritten[self.name].items()):
            if token in ("0", "1", "2", "3"):
                dots.add((y + int(token) // 2, x + int(token) % 2))
                del unwritten[self.name][y, x]
        return self.code.write(["w" if point in dots else BLANK for point in sheet.area("points")])


@dataclass(eq=False, repr=False)
class Sums(Part):
    """White cells (`0`) and cells that hold `down,across`. The top row and the left column come
    last, and have one sum for each white cell beside them."""

    name: str

    def _inner(self, sheet: Sheet) -> list[Point]:
        return [cell for cell in sheet.area("cells") if min(cell) > 1]

    def _heads(self, sheet: Sheet) -> list[Point]:
        pairs = [((1, x), (3, x)) for x in range(3, 2 * sheet.width, 2)]
        pairs += [((y, 1), (y, 3)) for y in range(3, 2 * sheet.height, 2)]
        return [head for head, beside in pairs if sheet.marks[self.name].get(beside) == "0"]

    def read(self, body: Body, sheet: Sheet) -> None:
        def keep(cell: Point, token: str) -> None:
            if (token := re.sub(r"\b0\b", "", token)) != ",":
                put(sheet, [self.name], cell, "0" if token == BLANK else token, body)

        # The site writes a missing sum as `-` or as 0.
        body.text = body.text.replace("-", "0")
        inner = self._inner(sheet)
        for cell, token in zip(inner, _PAIRS.read(body, len(inner))):
            keep(cell, token)
        for head in [] if body.is_blank else self._heads(sheet):
            total = alphabet(_SUMS).index(body.take(_SUM))
            keep(head, f"{total},0" if head[0] == 1 else f"0,{total}")
        self._drop_unseen(sheet)

    def _drop_unseen(self, sheet: Sheet) -> None:
        """The site keeps, but does not show, a sum that has no white cell after it."""
        marks = sheet.marks[self.name]
        for (y, x), token in list(marks.items()):
            if token != "0":
                pairs = zip(token.split(","), [(y + 2, x), (y, x + 2)])
                marks[y, x] = ",".join(total * (marks.get(cell) == "0") for total, cell in pairs)
                if marks[y, x] != token:
                    sheet.omit("a sum with no cells to add up is left out")
                if marks[y, x] == ",":
                    del marks[y, x]

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        marks = sheet.marks[self.name]
        for cell in [cell for cell, token in marks.items() if token == ","]:
            del marks[cell]
        if min(sheet.height, sheet.width) < 2 or any(min(c) == 1 for c in marks if marks[c] == "0"):
            raise InputError("a link cannot hold a white cell in the top row or the left column")

        def pair(cell: Point) -> str:
            token = ",".join(total or "0" for total in marks.get(cell, ",").split(","))
            if token != "0" and not _PAIRS.holds(token):
                raise unwritable(marks[cell], cell)
            return BLANK if token == "0" else token

        sums = [int(pair(head).split(",")[head[0] > 1]) for head in self._heads(sheet)]
        inner = _PAIRS.write([pair(cell) for cell in self._inner(sheet)]).replace("0", "-")
        return inner + "".join(alphabet(_SUMS)[total] if total else "-" for total in sums)


@dataclass(eq=False, repr=False)
class SignedCells(Part):
    """For each cell its number or 0, some of `URDL` for the neighbours that it exceeds, and `,`.

    A link's token is `>` if its first cell has the letter, `<` if its second has, and `x` if both.
    """

    numbers: str
    signs: str

    def read(self, body: Body, sheet: Sheet) -> None:
        signs: dict[Point, str] = {}
        for y, x in sheet.area("cells"):
            if number := int(body.take("[0-9]{1,9}")):
                put(sheet, [self.numbers], (y, x), str(number), body)
            for letter in set(body.take("[URDL]*")):
                down, right = _WAYS[letter]
                link = y + down, x + right
                signs[link] = "x" if link in signs else ">" if down + right > 0 else "<"
            body.take(",|$")
        for link, sign in signs.items():
            put(sheet, [self.signs], link, sign, body)

    def write(self, sheet: Sheet, unwritten: Unwritten) -> str:
        pieces = []
        for y, x in sheet.area("cells"):
            number = sheet.token([self.numbers], (y, x))
            pieces.append(number if number.isdecimal() else "0")
            for letter, (down, right) in _WAYS.items():
                sign = sheet.token([self.signs], (y + down, x + right))
                pieces.append(letter * (sign in ("x", ">" if down + right > 0 else "<")))
            pieces.append(",")
        return "".join(pieces)
