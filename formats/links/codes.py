"""The ways in which a puzz.link address packs a list of tokens, as pzprjs defines them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby
from typing import NamedTuple

from pzlc.dsl.diagnostics import InputError, Span

BASE36 = "0123456789abcdefghijklmnopqrstuvwxyz"


class Body:
    """A cursor over the part of a link that follows the board's size."""

    def __init__(self, text: str, start: Span) -> None:
        self.text = text
        self.position = 0
        self._start = start

    def rest(self) -> str:
        return self.text[self.position :]

    def fault(self, message: str, hint: str | None = None) -> InputError:
        span = self._start._replace(column=self._start.column + self.position, length=1)
        return InputError(message, span, hint)

    def take(self, pattern: str) -> str:
        match = re.compile(pattern).match(self.text, self.position)
        if match:
            self.position = match.end()
            return match[0]
        if not self.rest().strip("/"):
            raise self.fault("the link ends before its board is full", "was it cut short?")
        raise self.fault(f"`{self.text[self.position]}` has no meaning here in the link")


class Code(NamedTuple):
    """A pattern for one piece of a link, the tokens that a piece stands for, and the way back."""

    pattern: str
    expand: Callable[[str], Sequence[str]]
    write: Callable[[Sequence[str]], str]

    def read(self, body: Body, count: int) -> list[str]:
        if not body.text:  # the link to an empty board
            return ["-"] * count
        tokens: list[str] = []
        while len(tokens) < count:
            tokens += self.expand(body.take(self.pattern))
        return tokens[:count]


def lines_of(tokens: Sequence[str], width: int) -> list[Sequence[str]]:
    return [tokens[start : start + width] for start in range(0, len(tokens), width or 1)]


def unwritable(token: str) -> InputError:
    return InputError(f"a link cannot hold this puzzle's `{token[:30]}`")


def whole_number(token: str, bound: int) -> int:
    if not re.fullmatch("[0-9]{1,9}", token) or int(token) >= bound:
        raise unwritable(token)
    return int(token)


def _blanks(count: int, first: str) -> str:
    """A run of blanks, where the letter `first` is one blank and `z` the most."""
    letters = BASE36[BASE36.index(first) :]
    full, rest = divmod(count, len(letters))
    return "z" * full + (letters[rest - 1] if rest else "")


def sparse(
    first: str, pattern: str, read: Callable[[str], str], write: Callable[[str], str]
) -> Code:
    """Clues spelled one by one, with the letters from `first` on for runs of blanks."""

    def expand(piece: str) -> list[str]:
        return ["-"] * (ord(piece) - ord(first) + 1) if first <= piece[0] <= "z" else [read(piece)]

    def write_all(tokens: Sequence[str]) -> str:
        return "".join(
            _blanks(len(list(run)), first) if blank else "".join(map(write, run))
            for blank, run in groupby(tokens, lambda token: token == "-")
        )

    return Code(f"[{first}-z]|{pattern}", expand, write_all)


def trailing(
    first: str, marks: Sequence[tuple[str, int]], spelling: str, overrun: bool = True
) -> Code:
    """Each character of `spelling` stands for a mark and so many blanks after it.

    With `overrun`, the last mark is written with its most blanks, even past the board's end.
    """
    letter_of = dict(zip(marks, spelling))

    def expand(piece: str) -> list[str]:
        if piece not in spelling:
            return ["-"] * (ord(piece) - ord(first) + 1)
        mark, blanks = marks[spelling.index(piece)]
        return [mark] + ["-"] * blanks

    def write(tokens: Sequence[str]) -> str:
        found = [index for index, token in enumerate(tokens) if token != "-"]
        pieces = [_blanks(found[0] if found else len(tokens), first)]
        for index, following in zip(found, [*found[1:], len(tokens)]):
            room = max((n for mark, n in marks if mark == tokens[index]), default=None)
            if room is None:
                raise unwritable(tokens[index])
            gap = following - index - 1
            taken = room if overrun and following == len(tokens) else min(gap, room)
            pieces += letter_of[tokens[index], taken], _blanks(max(0, gap - taken), first)
        return "".join(pieces)

    return Code(f"[{re.escape(spelling)}{first}-z]", expand, write)


def packed(marks: Sequence[str], per_character: int) -> Code:
    """Several cells a character, as the digits of a number whose base is the count of marks."""
    base = len(marks)
    weights = [base**power for power in reversed(range(per_character))]

    def expand(piece: str) -> list[str]:
        return [marks[int(piece, 36) // weight % base] for weight in weights]

    def write(tokens: Sequence[str]) -> str:
        if strays := [token for token in tokens if token not in marks]:
            raise unwritable(strays[0])
        groups = (tokens[i : i + per_character] for i in range(0, len(tokens), per_character))
        return "".join(
            BASE36[sum(marks.index(token) * weight for token, weight in zip(group, weights))]
            for group in groups
        )

    return Code(f"[{BASE36[: base**per_character]}]", expand, write)


def numbers(unknown: str = "?", names: Sequence[str] = ()) -> Code:
    """Hexadecimal numbers, or the `names` that they stand for. `unknown` is the site's `?`."""

    def read(piece: str) -> str:
        if piece == ".":
            return unknown
        number = int(piece.lstrip("-+="), 16) + 4096 * (piece[0] == "=")
        return names[number] if number < len(names) else str(number)

    def write(token: str) -> str:
        if token == "?":
            return "."
        number = names.index(token) if token in names else whole_number(token, 8192 * (not names))
        if number >= 4096:
            return f"={number - 4096:03x}"
        return ("" if number < 16 else "-" if number < 256 else "+") + f"{number:x}"

    return sparse("g", "[0-9a-f.]|-[0-9a-f]{2}|[+=][0-9a-f]{3}", read, write)


def small_numbers(unknown: str) -> Code:
    """The numbers 0 to 4."""
    marks = [(str(number), blanks) for blanks in range(3) for number in range(5)]
    return trailing("g", [*marks, (unknown, 0)], BASE36[:15] + ".")


_WAYS = ["", "n", "s", "w", "e"]
ARROW = "[0-4][0-9a-f.]|[5-9][0-9a-f]{2}|-[0-4][0-9a-f]{3}"


def read_arrow(piece: str) -> tuple[str, str]:
    """A number or `?`, and a direction or nothing."""
    piece = piece.removeprefix("-")
    return "?" if piece[1] == "." else str(int(piece[1:], 16)), _WAYS[int(piece[0]) % 5]


def write_arrow(token: str) -> str:
    match = re.fullmatch(r"([0-9]+|\??)([nsew]?)", token)
    if not match:
        raise unwritable(token)
    way = _WAYS.index(match[2])
    if not match[1].isdigit():
        return f"{way}."
    number = whole_number(match[1], 4096)
    return (
        str(way) if number < 16 else str(way + 5) if number < 256 else f"-{way}"
    ) + f"{number:x}"


BITS = packed("-x", 5)


@dataclass(frozen=True, slots=True)
class Rooms:
    """Rooms as the borders between cells: first side by side, then one above the other."""

    height: int
    width: int

    def read(self, body: Body) -> tuple[list[int], list[str]]:
        """Each cell's room, numbered from 0 in reading order, and the borders inside a room."""
        pairs = list(chain(*self._neighbours()))
        borders = {pair for pair, bit in zip(pairs, self.read_borders(body)) if bit == "x"}
        rooms = self._flood(borders)
        return rooms, ["x" if (a, b) in borders and rooms[a] == rooms[b] else "-" for a, b in pairs]

    def write(self, labels: Sequence[str], inner: Sequence[str] = ()) -> tuple[str, list[int]]:
        """The borders, and each cell's room as `read` numbers it."""
        if holes := {"-", "@", "#"} & set(labels):
            raise unwritable(min(holes))
        pairs = list(chain(*self._neighbours()))
        borders = {(a, b) for a, b in pairs if labels[a] != labels[b]}
        borders.update(pair for pair, bit in zip(pairs, inner) if bit == "x")
        rooms = self._flood(borders)
        if max(rooms) >= len(set(labels)):
            raise InputError("a link cannot hold a room that is in several pieces")
        return self.write_borders(["x" if pair in borders else "-" for pair in pairs]), rooms

    def read_borders(self, body: Body) -> list[str]:
        return [bit for pairs in self._neighbours() for bit in BITS.read(body, len(pairs))]

    def write_borders(self, bits: Sequence[str]) -> str:
        across = self.height * (self.width - 1)
        return BITS.write(bits[:across]) + BITS.write(bits[across:])

    def border_lines(self, bits: Sequence[str]) -> list[Sequence[str]]:
        """Borders as an optional `links` block."""
        if "x" not in bits:
            return []
        across = self.height * (self.width - 1)
        return lines_of(bits[:across], self.width - 1) + lines_of(bits[across:], self.width)

    def _neighbours(self) -> Iterator[list[tuple[int, int]]]:
        cells = range(self.height * self.width)
        yield [(cell, cell + 1) for cell in cells if (cell + 1) % self.width]
        yield [(cell, cell + self.width) for cell in cells[: -self.width]]

    def _flood(self, borders: set[tuple[int, int]]) -> list[int]:
        joined: list[list[int]] = [[] for _ in range(self.height * self.width)]
        for pairs in self._neighbours():
            for a, b in set(pairs) - borders:
                joined[a].append(b)
                joined[b].append(a)
        rooms, count = [-1] * len(joined), 0
        for start in range(len(joined)):
            if rooms[start] < 0:
                waiting = [start]
                while waiting:
                    rooms[cell := waiting.pop()] = count
                    waiting += (other for other in joined[cell] if rooms[other] < 0)
                count += 1
        return rooms
