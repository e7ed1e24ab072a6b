"""The constraints in an address of sigh's Interactive Sudoku Solver: `.Name~argument~...`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import isqrt

from pzlc.compiler.board.grid import ORTHOGONAL
from pzlc.compiler.board.places import Cell, Direction
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.variant_sudoku.listing import (
    CHAOS_MODEL,
    Call,
    Listing,
    blocks,
    board_line,
    call,
    restriction,
    usual_box,
)

_LARGEST = 16
# `Replicate` within `Replicate` multiplies, so a short address could stand for any number.
_MOST_CONSTRAINTS = 20_000
_DEEPEST = 20
_BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"
_COMPOSITES = ("Or", "And", "Replicate")
_PROGRAMMABLE = {"NFA": "a state machine", "Regex": "a pattern", "Var": "an extra variable"}
_BY_HAND = "leave it out, `convert --to pzl`, and write that rule in the language"
# These shape the board or bear on other constraints, and are read before or after the rest.
_SETTINGS = (
    *("Shape", "NoBoxes", "RegionSize", "Jigsaw", "ChaosConstruction", "RegionSameValues"),
    *("StrictKropki", "StrictXV", "FullRankTies", "SearchPriority"),
)

# The model's call for each name, by the arguments that they take.
_BARE = {
    "AntiKnight": "anti-knight",
    "AntiKing": "anti-king",
    "AntiTaxicab": "anti-taxicab",
    "AntiConsecutive": "anti-consecutive",
    "GlobalEntropy": "global-entropy",
    "GlobalMod": "global-modular",
    "DutchFlatmates": "dutch-flatmates",
    "Doppelganger": "doppelganger",
}
_CELLS = {
    "Thermo": "thermo",
    "Renban": "renban",
    "Entropic": "entropic",
    "RegionSumLine": "region-sum",
    "Between": "between",
    "Palindrome": "palindrome",
    "Zipper": "zipper",
    "Arrow": "arrow",
    "DoubleArrow": "double-arrow",
    "ValueIndexing": "value-indexer",
    "EqualityCage": "equality-cage",
    "CountingCircles": "counting-circles",
}
_NUMBER_AND_CELLS = {
    "Modular": "modular",
    "Lockout": "lockout",
    "RellikCage": "rellik-cage",
    "Lunchbox": "lunchbox",
}
_NEIGHBOURS = {
    "WhiteDot": "white-dot",
    "BlackDot": "black-dot",
    "X": "x",
    "V": "v",
    "GreaterThan": "greater-than",
}
_BOTH_ENDS = {
    "XSum": "x-sum",
    "Skyscraper": "skyscraper",
    "HiddenSkyscraper": "hidden-skyscraper",
    "NumberedRoom": "numbered-room",
    "FullRank": "full-rank",
}
# Of several such clues at one place, the site keeps the last.
_ONE_AT_A_PLACE = {*_BOTH_ENDS.values(), "sandwich", "little-killer", "quadruple"}


@dataclass
class _Item:
    name: str
    words: list[str]
    children: list[_Item] = field(default_factory=list)


def read_constraints(text: str) -> Listing:
    items = _items("".join(text.split()))
    settings = {item.name: item.words for item in items if item.name in _SETTINGS}
    if len({tuple(item.words) for item in items if item.name == "Shape"}) > 1:
        raise InputError("this address has two different `Shape`s")
    height, width, digits, has_houses = _shape(settings.get("Shape") or ["9x9"])
    listing = Listing(height, width)
    if digits != range(1, max(height, width) + 1):
        listing.settings["digits"] = call("..", digits[0], digits[-1])
    size = _number((settings.get("RegionSize") or [str(max(height, width))])[0])
    if not 1 <= size <= _LARGEST:
        raise InputError(f"a `RegionSize` of {size} fits no board")
    # With no `RegionSize`, the site sizes Windoku's windows by the number of digits.
    window_size = size if "RegionSize" in settings else len(digits)
    reader = _Reader(listing, digits, size, _box_shape(height, width, size), window_size)
    if "ChaosConstruction" in settings:
        listing.model = CHAOS_MODEL
        if size != max(height, width):
            listing.settings["box-size"] = size
    listing.rooms = [
        room for item in items if item.name == "Jigsaw" for room in reader.jigsaw(item)
    ]
    if len({c for room in listing.rooms for c in room}) < sum(map(len, listing.rooms)):
        listing.calls += [call("different", room) for room in listing.rooms]
        listing.rooms = ()
    _set_boxes(listing, reader.box if has_houses and "NoBoxes" not in settings else None)
    if not has_houses:
        listing.settings["houses"] = []
    reader = replace(reader, has_boxes=bool(reader.box) and "NoBoxes" not in settings)
    for each in reader.all_of([item for item in items if item.name not in _SETTINGS]):
        match each:
            case Call("candidates", (Cell() as cell, [int(digit)])) if cell not in listing.clues:
                listing.clues[cell] = digit
            case _:
                listing.calls.append(each)
    _add_global_rules(listing, settings, reader.alternatives)
    if any(each.name == "or" for each in listing.calls):
        listing.omissions.append("the alternatives of an `Or` are rules, but are not drawn")
    return listing


def _items(text: str) -> list[_Item]:
    if not text.startswith("."):
        raise InputError("a list of constraints starts with `.`, and this does not")
    open_items = [_Item("", [])]
    for written in text[1:].split("."):
        name, *words = written.split("~")
        if name == "End":
            if len(open_items) == 1:
                raise InputError("this address has an `End` too many")
            open_items.pop()
            continue
        if name in _PROGRAMMABLE:
            raise InputError(f"`{name}` ({_PROGRAMMABLE[name]}) is not read", hint=_BY_HAND)
        open_items[-1].children.append(item := _Item(name, words))
        if name in _COMPOSITES:
            open_items.append(item)
        if len(open_items) > _DEEPEST:
            raise InputError(f"constraints are nested more than {_DEEPEST} deep")
    if len(open_items) > 1:
        raise InputError(f"`{open_items[-1].name}` has no `End`", hint="copy the whole link")
    return open_items[0].children


def _shape(words: Sequence[str]) -> tuple[int, int, range, bool]:
    """The height, the width, the digits, and whether rows and columns are houses."""
    spec = "~".join(words)
    found = re.fullmatch(r"(\d\d?)x(\d\d?)(?:~(?:(?:([01])-)?(\d\d?))?(?:~(Raw|Sudoku))?)?", spec)
    if found:
        height, width = int(found[1]), int(found[2])
        digits = range(int(found[3] or 1), int(found[4] or max(height, width)) + 1)
        if all(1 <= n <= _LARGEST for n in (height, width, len(digits))):
            return height, width, digits, found[5] != "Raw"
    raise InputError(f"`Shape~{spec[:30]}` is no board of up to {_LARGEST} x {_LARGEST}")


def _box_shape(height: int, width: int, size: int) -> tuple[int, int] | None:
    """The squarest boxes of a size that tile the board, lying down if they can."""
    shorter = [n for n in range(isqrt(size), 1, -1) if size % n == 0]
    shapes = [shape for n in shorter for shape in ((n, size // n), (size // n, n))]
    return next((each for each in shapes if height % each[0] == 0 == width % each[1]), None)


def _set_boxes(listing: Listing, box: tuple[int, int] | None) -> None:
    usual = usual_box(listing.width) if listing.height == listing.width else None
    if listing.rooms or listing.model == CHAOS_MODEL or (usual and usual[0] == 1):
        usual = None
    if box != usual:
        listing.settings["boxes"] = call("boxes", *box) if box else []


def _add_global_rules(
    listing: Listing, settings: dict[str, list[str]], alternatives: set[str]
) -> None:
    strict = {
        "StrictKropki": ([("no-difference", 1), ("no-ratio", 2)], ("WhiteDot", "BlackDot")),
        "StrictXV": ([("no-sum", 10), ("no-sum", 5)], ("X", "V")),
    }
    for name, (rules, marks) in strict.items():
        if name in settings:
            if not alternatives.isdisjoint(marks):
                raise InputError(f"`{name}` has no meaning when its marks are inside an `Or`")
            listing.forbid(rules, [_NEIGHBOURS[mark] for mark in marks])
    if "RegionSameValues" in settings:
        listing.calls.append(call("same-digits-in-houses"))
    match settings.get("FullRankTies", ["only-unclued"]):
        case ["none"]:
            listing.calls.append(call("no-tied-ranks"))
        case ["any"]:
            listing.settings["rank-ties"] = Call("true")
        case other if other != ["only-unclued"]:
            raise InputError("`FullRankTies` is `none`, `only-unclued` or `any`")


def _number(word: str) -> int:
    if not re.fullmatch(r"-?[0-9]{1,6}", word):
        raise InputError(f"expected a number, found `{word[:20]}`")
    return int(word)


def _numbers(word: str) -> list[int]:
    return [_number(part) for part in word.split("_")]


def _set_bits(word: str) -> list[int]:
    """Each letter holds six bits, the lowest first."""
    if not set(word) <= set(_BASE64):
        raise InputError(f"`{word[:20]}` is not base64")
    sixes = enumerate(map(_BASE64.index, word))
    return [6 * n + bit for n, six in sixes for bit in range(6) if six >> bit & 1]


def _split(words: Sequence[str], is_gap: Callable[[str], bool]) -> list[list[str]]:
    parts: list[list[str]] = [[]]
    for word in words:
        if is_gap(word):
            parts.append([])
        else:
            parts[-1].append(word)
    return [part for part in parts if part]


@dataclass(frozen=True)
class _Reader:
    """Turns items into calls. Their cells move by `shift`, inside a `Replicate`.

    `alternatives` gathers the names of the items that are inside an `Or`.
    """

    listing: Listing
    digits: range
    box_size: int
    box: tuple[int, int] | None
    window_size: int
    has_boxes: bool = False
    shift: tuple[int, int] = (0, 0)
    is_alternative: bool = False
    alternatives: set[str] = field(default_factory=set)
    counts: Counter[str] = field(default_factory=Counter)

    def all_of(self, items: Sequence[_Item]) -> list[Call]:
        kept: dict[object, Call] = {}
        for item in items:
            for each in self._calls(item):
                is_placed = each.name in _ONE_AT_A_PLACE and item.name not in _COMPOSITES
                kept[(each.name, (each.arguments or ())[1:]) if is_placed else object()] = each
        return list(kept.values())

    def _calls(self, item: _Item) -> list[Call]:
        self.counts["read"] += 1 + len(item.words) // 10
        if self.counts["read"] > _MOST_CONSTRAINTS:
            raise InputError(f"this address stands for more than {_MOST_CONSTRAINTS:,} constraints")
        if self.is_alternative:
            self.alternatives.add(item.name)
        if item.name in _COMPOSITES:
            return self._composite(item)
        try:
            return list(self._constraint(item.name, item.words))
        except InputError as error:
            if f"`{item.name[:30]}" in error.message and item.name:
                raise
            message = f"in `{item.name[:30] or 'Given'}`, {error.message}"
            raise InputError(message, hint=error.hint) from None

    def _composite(self, item: _Item) -> list[Call]:
        if item.name == "And":
            return self.all_of(item.children)
        if item.name == "Or":
            inner = replace(self, is_alternative=True)
            options = [_joined("and", inner.all_of([child]), "true") for child in item.children]
            return [_joined("or", options, "false")]
        origin = replace(self, shift=(0, 0))._cell([*item.words[1:], "R1C1"][0])
        board = self.listing.board
        targets = [board.cells.index(origin) + bit for bit in _set_bits("".join(item.words[:1]))]
        if targets and targets[-1] >= len(board.cells):
            raise InputError("`Replicate` has a target off the board")
        down, right = self.shift[0] - origin.row, self.shift[1] - origin.column
        shifts = [(board.cells[n].row + down, board.cells[n].column + right) for n in targets]
        self.counts["read"] += len(shifts)
        return [c for shift in shifts for c in replace(self, shift=shift).all_of(item.children)]

    def _constraint(self, name: str, words: list[str]) -> Iterator[Call]:
        if name == "Doppelganger" and self.listing.rooms:
            raise InputError("`Doppelganger` together with `Jigsaw` is not read")
        if name in _BARE:
            yield call(_BARE[name])
        elif name == "":
            for word in words:
                cell, *values = word.split("_")
                yield restriction(self._cell(cell), self._digits(values), self.digits)
        elif name == "CountDistinct" and "".join(words[1:2]).startswith("CC"):
            yield call("count-boxes", self._cell(words[0]), self._box_cells(words[1:]))
        elif name in _CELLS:
            yield call(_CELLS[name], self._cells(words))
        elif name in _NUMBER_AND_CELLS and words:
            yield call(_NUMBER_AND_CELLS[name], _number(words[0] or "0"), self._cells(words[1:]))
        elif name in _NEIGHBOURS:
            yield from self._neighbours(_NEIGHBOURS[name], self._cells(words))
        elif name in _BOTH_ENDS and words:
            for is_reversed, word in zip((False, True), words[1:]):
                if word:
                    yield call(_BOTH_ENDS[name], _number(word), self._line(words[0], is_reversed))
        elif name in ("Pair", "PairX", "Binary", "BinaryX") and words:
            yield from self._tables(name, words[0], words[1:])
        elif name in ("Windoku", "DisjointSets"):
            yield from self._layout(name)
        elif name in ("ChaosArrow", "ChaosCount") and words:
            yield self._chaos(name, self._cell(words[0]), "".join(words[1:2]), words[2:])
        else:
            yield from self._other(name, words)

    def _other(self, name: str, words: list[str]) -> Iterator[Call]:
        match name, *words:
            case "Whisper", first, *rest:
                gap, line = (_number(first), rest) if first[:1].isdigit() else (5, words)
                yield call("whisper", gap, self._cells(line))
            case "Cage", total, *cells:
                yield from _cage(_number(total or "0"), self._cells(cells))
            case "AllDifferent", *cells:
                yield from _cage(0, self._cells(cells))
            case "Sum", total, *cells if "_=_" not in total:
                yield call("sum-cage", _number(total), self._cells(cells))
            case "Sum", total, *cells if len(_numbers(total.split("_=_", 1)[1])) == len(cells):
                total, weights = total.split("_=_", 1)
                yield call("weighted-sum", _number(total), _numbers(weights), self._cells(cells))
            case "SumLine", total, *cells, "LOOP":
                yield call("sum-loop", _number(total), self._cells(cells))
            case "SumLine", total, *cells:
                yield call("sum-line", _number(total), self._cells(cells))
            case "PillArrow", "2" | "3" as size, *cells:
                pill, shaft = self._cells(cells[: int(size)]), self._cells(cells[int(size) :])
                yield call("pill-arrow", sorted(pill), shaft)
            case "Diagonal", "1" | "-1" as slope if self.listing.height == self.listing.width:
                yield call("rising-diagonal" if slope == "1" else "falling-diagonal")
            case "LittleKiller", total, start:
                yield call("little-killer", _number(total), *self._diagonal(self._cell(start)))
            case "Sandwich", total, start:
                yield call("sandwich", _number(total), self._line(start, False))
            case "Quad", start, *values:
                cell = self._cell(start)
                if cell.row == self.listing.height or cell.column == self.listing.width:
                    raise InputError(f"no 2x2 block starts at {cell}")
                yield call("quadruple", self._digits(values), cell)
            case "ContainAtLeast", values, *cells:
                yield call("contains", _numbers(values), self._cells(cells))
            case "ContainExact", values, *cells:
                counts = [(count, digit) for digit, count in Counter(_numbers(values)).items()]
                yield call("look-and-say", counts, self._cells(cells))
            case "LookAndSay", clue, *cells if re.fullmatch("([0-9][0-9])+", clue):
                counts = list(zip(map(int, clue[::2]), map(int, clue[1::2])))
                yield call("look-and-say", counts, self._cells(cells))
            case "SameValues", sets, *cells if sets == str(len(cells)) and "CC" in "".join(cells):
                yield call("same-box", self._box_cells(cells))
            case "SameValues", sets, *cells if _number(sets) > 0 and not len(cells) % int(sets):
                group = self._cells(cells)
                each = len(group) // int(sets)
                yield call("same-digits", [group[n : n + each] for n in range(0, len(group), each)])
            case "EqualSum", _, *_:
                yield call("equal-sums", [self._cells(p) for p in _split(words, "-".__eq__)])
            case "Indexing", "R" | "C" as kind, *cells:
                yield call("row-indexer" if kind == "R" else "column-indexer", self._cells(cells))
            case "CountDistinct", counter, *cells:
                yield call("count-distinct", self._cell(counter), self._cells(cells))
            case "ConnectedValues", "", values, *area:
                yield call("connected-digits", _numbers(values))
                if any(area):
                    yield call("digit-count", _number(area[0]), _numbers(values))
            case _:
                shown = "~".join([name, *words])
                shown = shown if len(shown) < 40 else f"{shown[:40]}..."
                hint = "it is unknown, out of place, or has the wrong arguments"
                raise InputError(f"the constraint `{shown}` is not read", hint=hint)

    def _cell(self, word: str) -> Cell:
        if found := re.fullmatch("R([1-9A-G])C([1-9A-G])", word, re.IGNORECASE):
            place = int(found[1], 17) + self.shift[0], int(found[2], 17) + self.shift[1]
            if cell := self.listing.board.at.get(place):
                return cell
        if re.fullmatch("(V[A-Z]+|DG[RCBZ]|CC)[0-9]*", word):
            raise InputError(f"`{word[:20]}` (an extra variable) is not read", hint=_BY_HAND)
        raise InputError(f"`{word[:20]}` is no cell of this board")

    def _cells(self, words: Sequence[str]) -> list[Cell]:
        if not words:
            raise InputError("there are no cells")
        return [self._cell(word) for word in words]

    def _box_cells(self, words: Sequence[str]) -> list[Cell]:
        """`CC7` stands for the box of the seventh cell."""
        cells = self.listing.board.cells
        if self.listing.model != CHAOS_MODEL:
            raise InputError("there are no boxes to find without `ChaosConstruction`")
        for word in words:
            if not re.fullmatch("CC[1-9][0-9]{0,2}", word) or int(word[2:]) > len(cells):
                raise InputError(f"`{word[:20]}` is no cell's box")
        if words and self.shift != (0, 0):
            raise InputError("boxes cannot be replicated")
        return [cells[int(word[2:]) - 1] for word in words]

    def _digits(self, words: Sequence[str]) -> list[int]:
        digits = [_number(word) for word in words]
        if strays := [digit for digit in digits if digit not in self.digits]:
            raise InputError(f"{strays[0]} is no digit of this puzzle")
        return digits

    def _line(self, word: str, is_reversed: bool) -> Call:
        found = re.fullmatch("([RC])([1-9][0-9]?)", word)
        is_row = word[:1] == "R"
        if not found or int(found[2]) > (self.listing.height if is_row else self.listing.width):
            raise InputError(f"`{word[:20]}` is no row or column of this board")
        return board_line(is_row, int(found[2]), is_reversed)

    def _diagonal(self, start: Cell) -> tuple[Cell, Direction]:
        """Each side of the board has its clues pointing one way."""
        height, width = self.listing.height, self.listing.width
        for is_on_side, way in (
            (start.column == 1 and start.row < height, Direction(1, 1)),
            (start.column == width and 1 < start.row < height, Direction(-1, -1)),
            (start.row == 1, Direction(1, -1)),
            (start.row == height and 1 < start.column < width, Direction(-1, 1)),
        ):
            if is_on_side:
                return start, way
        raise InputError(f"no diagonal starts at {start}")

    def _neighbours(self, name: str, cells: Sequence[Cell]) -> list[Call]:
        """The mark lies between any two of the cells that touch."""
        cells, adjacent = list(dict.fromkeys(cells)), self.listing.board.adjacent
        found = [
            call(name, a, b) for n, a in enumerate(cells) for b in cells[n:] if b in adjacent[a]
        ]
        if not found:
            raise InputError("no two cells are neighbours")
        return found

    def _tables(self, name: str, key: str, words: Sequence[str]) -> Iterator[Call]:
        """The key has a bit for each pair of digits. A name, after `_`, starts another line."""
        if name.startswith("Binary"):
            key = key.translate(str.maketrans("-_", "_-"))
        digits, size = self.digits, len(self.digits)
        allowed = [(digits[n // size], digits[n % size]) for n in _set_bits(key) if n < size * size]
        for line in _split(words, lambda word: word[:1] in ("", "_")):
            yield call(
                "all-related" if name.endswith("X") else "related", allowed, self._cells(line)
            )

    def _layout(self, name: str) -> Iterator[Call]:
        board = self.listing.board
        if name == "DisjointSets" and self.has_boxes:
            yield call("disjoint-groups")
        elif name == "DisjointSets" and self.box:
            yield from (call("different", [*group]) for group in zip(*blocks(board, *self.box)))
        elif name == "Windoku":
            tall, wide = _box_shape(board.height, board.width, self.window_size) or (
                board.height,
                1,
            )
            for top in range(2, board.height - tall + 1, tall + 1):
                for left in range(2, board.width - wide + 1, wide + 1):
                    yield call("extra-region", [*board.block(top, left, tall, wide)])

    def _chaos(self, name: str, cell: Cell, offset: str, words: Sequence[str]) -> Call:
        if offset not in ("", "0", "1"):
            raise InputError("the offset is 0 or 1")
        own, board = int(offset != "1"), self.listing.board
        listed = self._box_cells([word for word in words if word != "-"])
        if name == "ChaosCount":
            around = board.block(cell.row - 1, cell.column - 1, 3, 3)
            return call("box-count", cell, own, listed or [cell, *(c for c in around if c != cell)])
        arms = [self._box_cells(arm) for arm in _split(words, "-".__eq__)] or [
            [*board.near(cell, [(down * n, right * n) for n in range(_LARGEST)])]
            for down, right in ORTHOGONAL
        ]
        if len({arm[0] for arm in arms}) > 1:
            raise InputError("the arms start at different cells")
        return call("box-arrow", cell, own, arms)

    def jigsaw(self, item: _Item) -> list[list[Cell]]:
        """A letter for each cell. One room of an unfit size stands for the cells in none."""
        layout, cells = "".join(item.words[-1:]), self.listing.board.cells
        if len(layout) != len(cells):
            raise InputError(f"`Jigsaw` has {len(layout)} letters, for {len(cells)} cells")
        rooms: dict[str, list[Cell]] = {}
        for cell, letter in zip(cells, layout):
            rooms.setdefault(letter, []).append(cell)
        fit = [room for room in rooms.values() if len(room) == self.box_size]
        if len(rooms) - len(fit) > 1:
            raise InputError(f"the rooms of `Jigsaw` do not all have {self.box_size} cells")
        return fit if len(rooms) > 1 else []


def _cage(total: int, cells: list[Cell]) -> list[Call]:
    """A total of 0 is none. A cell that is named twice counts twice in the sum."""
    group = list(dict.fromkeys(cells))
    if total and group == cells:
        return [call("cage", total, cells)]
    return [call("different", group), *[call("sum-cage", total, cells)] * bool(total)]


def _joined(operator: str, parts: Sequence[Call], if_none: str) -> Call:
    return Call(operator, tuple(parts)) if len(parts) > 1 else parts[0] if parts else Call(if_none)
