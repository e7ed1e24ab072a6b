"""Reads the JSON of f-puzzles. The answer that it often holds is never looked at."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property

from pzlc.compiler.board.places import Cell
from pzlc.dsl.diagnostics import InputError, printable
from pzlc.formats.variant_sudoku import fpuzzles_keys as keys
from pzlc.formats.variant_sudoku.listing import (
    Call,
    Listing,
    blocks,
    board_line,
    call,
    restriction,
    usual_box,
)

Record = Mapping[str, object]
_LARGEST = 36
_MOST_CALLS = 20_000
_DRAWN = ("line", "text", "circle", "rectangle", "cage", "fogofwar", "foglight", "image")
_LISTS = {
    *(*keys.SINGLE_CELLS, *keys.GROUPS, *keys.LINES, *keys.NUMBERED_LINES, *keys.DOTS),
    *(*keys.OUTSIDE, "arrow", "killercage", "littlekillersum", "clone", "quadruple", "sum", "xv"),
}
# These say nothing about the rules, or are read apart from the constraints.
_NO_CONSTRAINTS = {
    *("size", "grid", "title", "author", "ruleset", "solution", "negative", "nonconsecutive"),
    *("highlightConflicts", "disabledlogic", "truecandidatesoptions", "successMessage"),
}
_CELL_KEYS = {
    *("value", "given", "region", "givenPencilMarks", "parity", "c", "cArray"),
    *("highlight", "highlightArray", "centerPencilMarks", "cornerPencilMarks", "candidates"),
}
# The extensions add a drawn copy of each of their constraints, with one of these keys.
_COPY_KEYS = ("fromConstraint", "isNewConstraint", "isLLConstraint", "fromRangskSolver")


def read_json(text: str) -> Listing:
    try:
        puzzle = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("this puzzle is not JSON", hint="copy the whole of it") from None
    if not isinstance(puzzle, dict) or not isinstance(puzzle.get("grid"), list):
        raise InputError("this is not the JSON of f-puzzles, which has a `grid`")
    size = len(puzzle["grid"])
    if not 1 <= size <= _LARGEST or puzzle.get("size", size) not in (size, str(size)):
        raise InputError(f"`grid` needs as many rows as `size` says, from 1 to {_LARGEST}")
    return _Reader(puzzle, size).read()


def _list(value: object) -> list[object]:
    if value is not None and not isinstance(value, list):
        raise InputError(f"expected a list, found {_shown(value)}")
    return value or []


def _records(value: object) -> list[Record]:
    records: list[Record] = [each for each in _list(value) if isinstance(each, dict)]
    if len(records) < len(_list(value)):
        raise InputError("expected a list of objects")
    return records


def _shown(value: object) -> str:
    return f"`{printable(str(value))[:30]}`"


def _number(value: object) -> int:
    if not re.fullmatch(r"\s*[0-9]{1,6}\s*", str(value)):
        raise InputError(f"expected a number, found {_shown(value)}")
    return int(str(value))


def _value(entry: Record) -> int | None:
    value = entry.get("value")
    return None if value is None or not str(value).strip() else _number(value)


def _place(name: object) -> Cell:
    """A cell that may lie off the board."""
    found = re.fullmatch("R([0-9]{1,2})C([0-9]{1,2})", str(name), re.IGNORECASE)
    if not found:
        raise InputError(f"expected a cell such as R1C2, found {_shown(name)}")
    return Cell(int(found[1]), int(found[2]))


class _Reader:
    def __init__(self, puzzle: Record, size: int) -> None:
        self.puzzle, self.size = puzzle, size
        self.listing = Listing(size, size)
        self.unread = Counter[str]()

    def read(self) -> Listing:
        listing, puzzle = self.listing, self.puzzle
        for key, value in puzzle.items():
            try:
                if key == "grid":
                    self._grid()
                elif value and key not in _NO_CONSTRAINTS:
                    listing.calls += self._constraints(key, value)
            except InputError as error:
                lead = "" if _shown(key) in error.message else f"in {_shown(key)}, "
                raise InputError(lead + error.message, hint=error.hint) from None
        if len(listing.calls) > _MOST_CALLS:
            raise InputError(f"this puzzle has more than {_MOST_CALLS:,} constraints")
        self._negatives()
        title, author = (str(puzzle.get(key) or "").strip()[:100] for key in ("title", "author"))
        listing.title = printable(f"{title or 'Sudoku'}, by {author}" if author else title) or None
        if str(puzzle.get("ruleset") or "").strip():
            listing.omissions.append("the link's written rules were not read, only its constraints")
        if self.unread:
            kinds = ", ".join(f"{count} {kind}" for kind, count in self.unread.items())
            listing.omissions.append(f"marks that are only drawn were not read: {kinds}")
        return listing

    def _grid(self) -> None:
        listing, rows = self.listing, [_records(row) for row in _list(self.puzzle["grid"])]
        if any(len(row) != self.size for row in rows):
            raise InputError(f"each row needs {self.size} cells")
        usual = blocks(listing.board, *usual_box(self.size))
        numbers = {cell: n for n, box in enumerate(usual) for cell in box}
        rooms: dict[int, list[Cell]] = {}
        for cell in listing.board.cells:
            entry = rows[cell.row - 1][cell.column - 1]
            if unknown := [key for key in entry if entry[key] and key not in _CELL_KEYS]:
                raise InputError(f"{cell} has {_shown(unknown[0])}, which is not known")
            if entry.get("given") is True and entry.get("value"):
                listing.clues[cell] = self._digits([entry["value"]])[0]
            elif marks := self._digits(entry.get("givenPencilMarks")):
                listing.calls.append(restriction(cell, marks, range(1, self.size + 1)))
            if parity := str(entry.get("parity") or "").lower():
                if parity not in keys.SINGLE_CELLS:
                    raise InputError(f"the `parity` of {cell} is neither odd nor even")
                listing.calls.append(call(parity, cell))
            if entry.get("c") or entry.get("cArray"):
                self.unread["`c` (a cell's colour)"] += 1
            if (region := entry.get("region", numbers[cell])) not in (None, -1):
                rooms.setdefault(_number(region), []).append(cell)
        if sorted(map(tuple, rooms.values())) != usual:
            listing.rooms = list(rooms.values())
            if not rooms:
                listing.settings["boxes"] = []

    def _constraints(self, key: str, value: object) -> Iterator[Call]:
        if key in keys.FLAGS:
            if value is not True:
                raise InputError(f"expected true or false, found {_shown(value)}")
            yield call(keys.FLAGS[key])
        elif key in _DRAWN:
            marks = value if isinstance(value, list) else [value]
            self.unread.update(f"`{key}`" for mark in marks if not self._is_copy(mark))
        elif key in keys.GATHERED_CELLS:
            yield call(key, [self._cell(entry.get("cell")) for entry in _records(value)])
        elif key in _LISTS:
            for entry in _records(value):
                calls = list(self._entry(key, entry))
                self.unread.update([f"`{key}` with no clue"] * (not calls))
                yield from calls
        else:
            hint = "remove it, `convert --to pzl`, and write that rule in the language"
            raise InputError(f"the constraint {_shown(key)} is not known", hint=hint)

    def _is_copy(self, mark: object) -> bool:
        """Whether a drawn mark only repeats a constraint that is read."""
        if not isinstance(mark, dict) or not any(mark.get(key) for key in _COPY_KEYS):
            return False
        places = mark.get("lines") or mark.get("cells")
        return isinstance(places, list) and bool(places) and str(places[0]) in self._constrained

    @cached_property
    def _constrained(self) -> set[str]:
        """The lines and cells that constraints name, as text."""
        values = [value for key, value in self.puzzle.items() if key not in (*_DRAWN, "grid")]
        entries = [each for value in values if isinstance(value, list) for each in value]
        parts = [part for each in entries if isinstance(each, dict) for part in each.values()]
        places = [each for part in parts for each in (part if isinstance(part, list) else [part])]
        ends = [line[end] for line in places if isinstance(line, list) and line for end in (0, -1)]
        return set(map(str, places + ends))

    def _entry(self, key: str, entry: Record) -> Iterator[Call]:
        if key in keys.SINGLE_CELLS:
            yield call(key, self._cell(entry.get("cell")))
        elif key in keys.GROUPS:
            yield call(keys.GROUPS[key], self._cells(entry.get("cells")))
        elif key in keys.LINES:
            yield from (call(keys.LINES[key], line) for line in self._lines(entry))
        elif key in keys.NUMBERED_LINES:
            number = _value(entry) or keys.usual_number(key, self.size)
            yield from (call(keys.NUMBERED_LINES[key], number, line) for line in self._lines(entry))
        elif key in keys.DOTS:
            plain, usual = keys.DOTS[key]
            pair, given = self._cells(entry.get("cells"), 2), _value(entry)
            yield call(plain, *pair) if given in (None, usual) else call(key, given, *pair)
        elif key in keys.OUTSIDE:
            if (given := _value(entry)) is not None:
                yield call(keys.OUTSIDE[key], given, self._line_behind(_place(entry.get("cell"))))
        elif key == "arrow":
            yield from self._arrows(self._cells(entry.get("cells")), self._lines(entry))
        elif key == "killercage":
            yield self._cage(entry)
        elif found := self._other(key, entry):
            yield found

    def _other(self, key: str, entry: Record) -> Call | None:
        if key == "littlekillersum":
            way, clue = keys.DIAGONALS.get(str(entry.get("direction"))), _place(entry.get("cell"))
            if way is None or clue in self.listing.board.at:
                raise InputError("a clue lies outside the board, and points UL, UR, DL or DR")
            start = self._cell(f"R{clue.row + way.row}C{clue.column + way.column}")
            return call("little-killer", total, start, way) if (total := _value(entry)) else None
        cells = self._cells(entry.get("cells"), {"xv": 2, "sum": 2, "quadruple": 4}.get(key))
        if key == "clone":
            return call("clone", cells, self._cells(entry.get("cloneCells"), len(cells)))
        if key == "quadruple":
            wanted, start = self._digits(entry.get("values")), min(cells)
            if tuple(sorted(cells)) == self.listing.board.block(*start, 2, 2):
                return call("quadruple", wanted, start) if wanted else None
            return call("contains", wanted, cells) if wanted else None
        if key == "sum":
            return None if (total := _value(entry)) is None else call("sum-cage", total, cells)
        letter = str(entry.get("value") or "").strip().lower()
        if letter not in ("", "x", "v"):
            raise InputError(f"expected X or V, found {_shown(entry['value'])}")
        return call(letter, *cells) if letter else None

    def _arrows(self, bulb: list[Cell], lines: list[list[Cell]]) -> Iterator[Call]:
        for line in lines:
            if line[0] not in bulb:
                raise InputError(f"the line from {line[0]} does not start in its circle")
            yield call("pill-arrow", sorted(bulb), line[1:]) if bulb[1:] else call("arrow", line)

    def _cage(self, entry: Record) -> Call:
        cells, label = self._cells(entry.get("cells")), str(entry.get("value") or "").strip()
        if label and not label.isdecimal():
            self.unread["`killercage` label that is no sum"] += 1
        total = _number(label) if label.isdecimal() else 0
        return call("cage", total, cells) if total else call("different", cells)

    def _negatives(self) -> None:
        """A negative rule forbids the numbers on the puzzle's dots, or else the usual one."""
        negative = _list(self.puzzle.get("negative"))
        if unknown := [each for each in negative if each not in ("xv", "ratio", "difference")]:
            raise InputError(f"the negative constraint {_shown(unknown[0])} is not known")
        rules = [("no-difference", 1)] if self.puzzle.get("nonconsecutive") else []
        for key, (_, usual) in keys.DOTS.items():
            if key in negative:
                numbers = [_value(entry) or usual for entry in _records(self.puzzle.get(key))]
                rules += [(f"no-{key}", number) for number in numbers or [usual]]
        if rules:
            self.listing.forbid(sorted(set(rules)), ["white-dot", "black-dot", *keys.DOTS])
        if "xv" in negative:
            self.listing.forbid([("no-sum", 10), ("no-sum", 5)], ["x", "v"])

    def _cell(self, name: object) -> Cell:
        if _place(name) not in self.listing.board.at:
            raise InputError(f"{_shown(name)} is not on the board")
        return _place(name)

    def _cells(self, names: object, count: int | None = None) -> list[Cell]:
        if len(_list(names)) > 2 * len(self.listing.board.cells):
            raise InputError("a list names more cells than twice the board has")
        cells = [self._cell(name) for name in _list(names)]
        if not cells or count not in (None, len(cells)):
            raise InputError(f"expected {count or 'some'} cells, found {len(cells)}")
        return cells

    def _lines(self, entry: Record) -> list[list[Cell]]:
        """A click without a drag leaves a line of one cell, which says nothing."""
        lines = [self._cells(line) for line in _list(entry.get("lines")) if line]
        return [line for line in lines if len(line) > 1]

    def _digits(self, values: object) -> list[int]:
        digits = [_number(value) for value in _list(values)]
        if strays := [digit for digit in digits if not 1 <= digit <= self.size]:
            raise InputError(f"{strays[0]} is no digit of this puzzle")
        return digits

    def _line_behind(self, clue: Cell) -> Call:
        for is_row, along, across in ((True, *clue), (False, *clue[::-1])):
            if 1 <= along <= self.size and across in (0, self.size + 1):
                return board_line(is_row, along, across > 0)
        raise InputError(f"{clue} does not lie at the end of a row or a column")
