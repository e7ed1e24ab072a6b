"""A variant Sudoku as a list of calls, and that list as a `.pzl` file.

The file's text and its syntax tree are made together, as parsing would take longer than solving.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from math import isqrt

from pzlc.compiler.board.grid import Board, board_of
from pzlc.compiler.board.places import Cell, Direction
from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import Source, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import bundled, load_files
from pzlc.formats.text import read_source

MODEL, CHAOS_MODEL = "variant-sudoku", "chaos-sudoku"
Pair = tuple[Cell, Cell]
_WIDTH = 96
_BRACKETS = {"[,]": ("[", ", ", "]"), "(,)": ("(", ", ", ")")}
_INFIX = {"or": ("(", " or ", ")"), "and": ("(", " and ", ")"), "..": ("", "..", "")}
_INFIX["+"] = ("", " + ", "")


@dataclass(frozen=True, slots=True)
class Call:
    """A call or an operator; with no `arguments`, a bare name.

    An argument is a call, a number, a cell, a slanting direction, or a list or tuple of these.
    """

    name: str
    arguments: tuple[object, ...] | None = None


def call(name: str, *arguments: object) -> Call:
    return Call(name, arguments)


@dataclass
class Listing:
    """`settings` replace the model's `let`s. `omissions` say what of an address is not here."""

    height: int
    width: int
    model: str = MODEL
    title: str | None = None
    settings: dict[str, object] = field(default_factory=dict)
    clues: dict[Cell, int] = field(default_factory=dict)
    rooms: Sequence[Sequence[Cell]] = ()
    calls: list[Call] = field(default_factory=list)
    omissions: list[str] = field(default_factory=list)

    @property
    def board(self) -> Board:
        return board_of(self.height, self.width)

    def forbid(self, rules: Sequence[tuple[str, int]], marks: Sequence[str]) -> None:
        """Add negative rules, which hold wherever none of these marks joins two neighbours."""
        found = [each for each in self.calls if each.name in marks]
        pairs = [(each.arguments or ())[-2:] for each in found]
        for name, (strict, plain) in _STRICT.items():
            if sorted(rules) == strict and all(each.name in plain for each in found):
                self.calls = [each for each in self.calls if each.name not in marks]
                kinds = [[p for p, each in zip(pairs, found) if each.name == k] for k in plain]
                self.calls.append(call(name, *kinds))
                return
        for name, number in rules:
            is_plain = (name, number, pairs) == ("no-difference", 1, [])
            self.calls.append(call("anti-consecutive") if is_plain else call(name, number, pairs))


# The negative rules and the marks that one call says together.
_STRICT = {
    "strict-kropki": ([("no-difference", 1), ("no-ratio", 2)], ("white-dot", "black-dot")),
    "strict-xv": ([("no-sum", 5), ("no-sum", 10)], ("x", "v")),
}


def usual_box(size: int) -> tuple[int, int]:
    """The height and width of a square board's boxes, which for a prime size are its rows."""
    height = max(n for n in range(1, isqrt(size) + 1) if size % n == 0)
    return height, size // height


def blocks(board: Board, height: int, width: int) -> list[Sequence[Cell]]:
    tops, lefts = range(1, board.height + 1, height), range(1, board.width + 1, width)
    return [board.block(top, left, height, width) for top in tops for left in lefts]


def board_line(is_row: bool, number: int, is_reversed: bool) -> Call:
    line = call("[]", Call("rows" if is_row else "columns"), number)
    return call("reverse", line) if is_reversed else line


def restriction(cell: Cell, allowed: Iterable[int], digits: range) -> Call:
    """The call that leaves a cell only some digits."""
    kept = sorted(set(allowed))
    for name, parity in (("even", 0), ("odd", 1)):
        if kept == [n for n in digits if n % 2 == parity]:
            return call(name, cell)
    return call("candidates", cell, kept)


@cache
def bundled_files(model: str) -> Sequence[s.File]:
    """The files that a listing's own comes after."""
    limits = Limits()
    return load_files(bundled(model), None, lambda path: read_source(path, limits), limits)


def file_of(listing: Listing, name: str, use: str) -> s.File:
    """`use` is written as it is to follow the keyword."""
    # Spans need the finished text, so the first pass only finds that.
    source = Source(name, "".join(_Writer(Source(name, ""), listing, use).parts))
    return s.File(source, tuple(_Writer(source, listing, use).items))


class _Writer:
    def __init__(self, source: Source, listing: Listing, use: str) -> None:
        self.source = source
        self.parts: list[str] = []
        self.line = self.column = 1
        self.items: list[s.Item] = [s.Use(use.strip('"'), self._after("use ", use))]
        size = self._after("\nboard ", f"{listing.height} x {listing.width}")
        self.items.append(s.Board((listing.height, listing.width), None, None, size))
        for name, value in listing.settings.items():
            span = self._after("\nlet ", name)
            self._put(" = ")
            self.items.append(s.Let(name, self._expression(value), span))
        rooms = {cell: n for n, room in enumerate(listing.rooms, 1) for cell in room}
        for name, values in (("clue", listing.clues), ("room", rooms)):
            if values:
                self._block(name, values, listing.board)
        self._put("\n" * bool(listing.calls))
        for each in listing.calls:
            self._put("\n")
            value = self._expression(each)
            self.items.append(s.Section("rule", None, s.Demand(value, value.span), value.span))
        self._put("\n")

    def _put(self, text: str) -> Span:
        span = Span(self.source, self.line, self.column, len(text))
        self.parts.append(text)
        if "\n" in text:
            self.line += text.count("\n")
            self.column = len(text) - text.rindex("\n")
        else:
            self.column += len(text)
        return span

    def _after(self, lead: str, text: str) -> Span:
        self._put(lead)
        return self._put(text)

    def _block(self, name: str, values: Mapping[Cell, int], board: Board) -> None:
        room = len(str(max(values.values())))
        rows = [" ".join(f"{values.get(c, '.'):>{room}}" for c in row) for row in board.rows]
        text = "".join(f"\n    {row}" for row in rows) + "\n"
        span = self._after("\n\n", name)
        self.items.append(s.Setting(name, s.Literal(text, self._after(' = """', text)), span))
        self._put('"""')

    def _expression(self, value: object) -> s.Expression:
        match value:
            case Cell():
                return s.Name(text := str(value), self._put(text))
            case Direction(down, right):
                ways = Call("south" if down > 0 else "north"), Call("east" if right > 0 else "west")
                return self._expression(call("+", *ways))
            case int() if value < 0:
                span = self._put("-")
                return s.Call("-", (self._expression(-value),), span)
            case int():
                return s.Literal(value, self._put(str(value)))
            case list() | tuple():
                name = "[,]" if isinstance(value, list) else "(,)"
                return self._joined(name, value, *_BRACKETS[name])
            case Call(name, None):
                return s.Name(name, self._put(name))
            case Call("[]", tuple(arguments)):
                return self._joined("[]", arguments, "", "[", "]")
            case Call(name, tuple(arguments)) if name in _INFIX:
                return self._joined(name, arguments, *_INFIX[name])
            case Call(name, tuple(arguments)):
                return self._joined(name, arguments, f"{name}(", ", ", ")")
        raise TypeError(value)

    def _joined(
        self, name: str, items: Sequence[object], start: str, joint: str, end: str
    ) -> s.Call:
        span = self._put(start)._replace(length=len(name))
        written = []
        for position, item in enumerate(items):
            if position:
                # A line may break only inside brackets.
                is_full = start and self.column > _WIDTH - (30 if type(item) is Call else 6)
                self._put(f"{joint.rstrip()}\n    " if is_full else joint)
            written.append(self._expression(item))
        self._put(end)
        return s.Call(name, tuple(written), span)
