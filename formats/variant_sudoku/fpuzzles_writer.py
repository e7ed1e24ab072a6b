"""Writes a variant Sudoku as a link of f-puzzles, which SudokuPad opens too."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pzlc.compiler.board.grid import Board
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.instance import Instance
from pzlc.formats.links.contents import Written
from pzlc.formats.pictures.compose import puzzle_scene
from pzlc.formats.variant_sudoku import fpuzzles_keys as keys
from pzlc.formats.variant_sudoku.calls import Made, as_variant, calls_of, lost
from pzlc.formats.variant_sudoku.listing import blocks, usual_box
from pzlc.formats.variant_sudoku.lzstring import compress

_SITE = "https://www.f-puzzles.com/?load="
_KEYS = {
    name: key
    for table in (keys.FLAGS, keys.SINGLE_CELLS, keys.GATHERED_CELLS, keys.GROUPS, keys.LINES)
    + (keys.NUMBERED_LINES, keys.OUTSIDE)
    for key, name in table.items()
}
# The site alone does not know the extensions' constraints, so each is also drawn: as our pictures
# do, since the written rules speak of these colours.
_LINES = {
    "renban": ("Renban", "#CDB4E8"),
    "whispers": ("Whispers", "#AEDCA4"),
    "regionsumline": ("Region Sum Line", "#A5C8F0"),
    "entropicline": ("Entropic Line", "#FFD9C0"),
    "modularline": ("Modular Line", "#9ADFD9"),
    "zipperline": ("Zipper Line", "#F6BFDD"),
    "nabner": ("Nabner", "#F9E58B"),
    "lockout": ("Lockout", "#C5D3F5"),
    "doublearrow": ("Double Arrow", "#D8382E"),
    "slowthermometer": ("Slow Thermometer", "#A5C8F0"),
}
_CAGES = {
    "rowindexer": ("Row Indexer", "#7CC77C"),
    "columnindexer": ("Column Indexer", "#F4A9A3"),
    "boxindexer": ("Box Indexer", "#7C9CE7"),
}
# The list that a shape goes in, its angle, and the name of its constraint.
_SHAPES = {
    "xsum": ("circle", 0, "X Sum"),
    "skyscraper": ("rectangle", 0, "Skyscraper"),
    "lockout": ("rectangle", 45, "Lockout"),
    "doublearrow": ("circle", 0, "Double Arrow"),
    "slowthermometer": ("circle", 0, "Slow Thermometer"),
}
_NEGATIVES = {"no-difference": "dots", "no-ratio": "dots", "no-sum": "letters"}


def write(instance: Instance, title: str | None) -> Written:
    """The picture's legend becomes the link's written rules."""
    instance = as_variant(instance)
    calls, layout = calls_of(instance)
    board, rules = instance.board, puzzle_scene(instance, None).legend()
    texts = {"title": title or "Sudoku", "ruleset": "\n".join(["Sudoku rules apply.", *rules])}
    writer = _Writer(board, instance.data.values["clue"], layout)
    calls = [part for each in calls for part in _spelled_out(each, board)]
    for each in calls:
        if each.name not in _NEGATIVES:
            writer.add(each)
    writer.add_negatives([each for each in calls if each.name in _NEGATIVES])
    puzzle = {"size": board.width, **texts, "grid": writer.grid, **writer.lists, **writer.flags}
    return Written(_SITE + compress(json.dumps(puzzle, separators=(",", ":"))))


def _name(cell: Sequence[int]) -> str:
    return f"R{cell[0]}C{cell[1]}"


def _names(cells: Iterable[Cell]) -> list[str]:
    return [_name(cell) for cell in cells]


def _spelled_out(made: Made, board: Board) -> list[Made]:
    """A call that stands for several, as those."""
    parts: list[tuple[Any, ...]]
    call: tuple[Any, ...] = made.name, *made.arguments
    match call:
        case "strict-kropki", white, black:
            parts = [("difference", 1, *p) for p in white] + [("ratio", 2, *p) for p in black]
            parts += [("no-difference", 1, [*white, *black]), ("no-ratio", 2, [*white, *black])]
        case "strict-xv", tens, fives:
            parts = [("x", *pair) for pair in tens] + [("v", *pair) for pair in fives]
            parts += [("no-sum", total, [*tens, *fives]) for total in (5, 10)]
        case ("anti-consecutive",):
            parts = [("no-difference", 1, [])]
        case "white-dot", a, b:
            parts = [("difference", 1, a, b)]
        case "black-dot", a, b:
            parts = [("ratio", 2, a, b)]
        case ("windoku",):
            side = int(board.width**0.5)
            starts = range(2, board.width - side + 1, side + 1)
            parts = [
                ("extra-region", board.block(r, c, side, side)) for r in starts for c in starts
            ]
        case _:
            return [made]
    return [Made(str(name), tuple(arguments), made.span) for name, *arguments in parts]


class _Writer:
    def __init__(self, board: Board, clues: Mapping[Cell, int], layout: Mapping[str, Any]) -> None:
        self.board, size = board, board.width
        if board.height != size or board.holes:
            raise lost("the board's shape, as its boards are square", None)
        if list(layout["digits"]) != list(range(1, size + 1)):
            raise lost(f"the `digits`, as its own run from 1 to {size}", None)
        self.lists: dict[str, list[Any]] = defaultdict(list)
        self.flags: dict[str, bool] = {}
        self.grid: list[list[dict[str, Any]]] = [[{} for _ in row] for row in board.rows]
        for cell, digit in clues.items():
            self._at(cell).update(value=digit, given=True)
        self._add_houses(layout["boxes"], layout["houses"])

    def _at(self, cell: Cell) -> dict[str, Any]:
        return self.grid[cell.row - 1][cell.column - 1]

    def _add_houses(
        self, boxes: Sequence[Sequence[Cell]], houses: Sequence[Sequence[Cell]]
    ) -> None:
        board = self.board
        own = {cell: n for n, box in enumerate(boxes) for cell in box}
        usual = {frozenset(house) for house in (*board.rows, *board.columns, *boxes)}
        if len(own) < sum(map(len, boxes)) or not usual <= set(map(frozenset, houses)):
            raise lost("these `boxes` and `houses`", None)
        for number, box in enumerate(blocks(board, *usual_box(board.width))):
            for cell in box:
                if own.get(cell) != number:
                    self._at(cell)["region"] = own.get(cell)
        for house in houses:
            if frozenset(house) not in usual:
                self.lists["extraregion"].append({"cells": _names(house)})

    def add(self, made: Made) -> None:
        key = _KEYS.get(made.name, "")
        if key in keys.FLAGS:
            self.flags[key] = True
        elif key in keys.SINGLE_CELLS:
            self.lists[key].append({"cell": _name(*made.arguments)})
        elif key in keys.GATHERED_CELLS:
            group, earlier = made.arguments[0], {entry["cell"] for entry in self.lists[key]}
            near = {_name(d) for c in group for d in (c, *self.board.adjacent[c])}
            if near & earlier:
                raise lost(f"that this `{key}` is apart from the one beside it", made.span)
            self.lists[key] += [{"cell": name} for name in _names(group)]
        elif key in keys.GROUPS:
            self.lists[key].append(entry := {"cells": _names(*made.arguments)})
            if key in _CAGES:
                source, colour = _CAGES[key]
                look = {"outlineC": colour, "fontC": "#000000", "fromConstraint": source}
                self.lists["cage"].append(entry | look)
        elif key in keys.OUTSIDE:
            self._add_outside(key, made)
        elif key:
            self._add_line(key, made.arguments[-1], made.arguments[:-1])
        else:
            self._add_other(made)

    def _add_line(self, key: str, line: Sequence[Cell], numbers: Sequence[int]) -> None:
        entry = {"lines": [_names(line)]}
        self.lists[key].append({**entry, "value": str(numbers[0])} if numbers else entry)
        if key not in _LINES:
            return
        source, colour = _LINES[key]
        if numbers and numbers[0] != keys.usual_number(key, self.board.width):
            if key == "whispers":
                colour = "#F9C489" if numbers[0] == 4 else "#D3E08A"
            if key != "lockout" and colour != "#F9C489":
                text = {"cells": _names(line[:1]), "value": str(numbers[0]), "size": 0.3}
                self.lists["text"].append(text | {"fontC": "#000000", "fromConstraint": source})
        width = 0.1 if key == "doublearrow" else 0.3
        look = {"outlineC": colour, "width": width, "fromConstraint": source}
        self.lists["line"].append(entry | look)
        if key == "slowthermometer":
            self._add_shape(key, line[0], colour, colour)
        elif key in _SHAPES:
            for end in (line[0], line[-1]):
                self._add_shape(key, end, "#FFFFFF", colour)

    def _add_shape(self, key: str, at: Sequence[int], fill: str, rim: str, text: str = "") -> None:
        kind, angle, source = _SHAPES[key]
        side = 0.55 if angle else 0.8
        look = {"baseC": fill, "outlineC": rim, "fontC": "#000000", "width": side, "height": side}
        shape = {"cells": [_name(at)], **look, "angle": angle, "value": text}
        self.lists[kind].append(shape | {"fromConstraint": source})

    def _add_outside(self, key: str, made: Made) -> None:
        number, line = made.arguments
        whole = {tuple(each) for each in (*self.board.rows, *self.board.columns)}
        if len(line) < 2 or whole.isdisjoint([tuple(line), tuple(line)[::-1]]):
            raise lost("this clue, whose line is no whole row or column", made.span)
        at = [2 * first - second for first, second in zip(line[0], line[1])]
        self.lists[key].append({"cell": _name(at), "value": str(number)})
        if key in _SHAPES:
            self._add_shape(key, at, "#FFFFFF", "#000000", str(number))

    def _add_other(self, made: Made) -> None:
        board, lists = self.board, self.lists
        call: tuple[Any, ...] = made.name, *made.arguments
        match call:
            case "candidates", cell, allowed if "value" not in self._at(cell):
                earlier = self._at(cell).get("givenPencilMarks", range(1, board.width + 1))
                self._at(cell)["givenPencilMarks"] = kept = [n for n in earlier if n in allowed]
                if not kept:
                    raise lost(f"that {cell} has no candidate", made.span)
            case "cage", total, group if total > 0:
                lists["killercage"].append({"cells": _names(group), "value": str(total)})
            case "different", group:
                lists["killercage"].append({"cells": _names(group)})
            case "arrow", line if len(line) > 1:
                lists["arrow"].append({"lines": [_names(line)], "cells": _names(line[:1])})
            case "pill-arrow", pill, line if list(pill) == sorted(pill) and board.width < 10:
                start = min(pill, key=lambda c: sum(abs(a - b) for a, b in zip(c, line[0])))
                lists["arrow"].append({"lines": [_names([start, *line])], "cells": _names(pill)})
            case "difference" | "ratio" as key, number, a, b if b in board.adjacent[a]:
                value = {} if number == keys.DOTS[key][1] else {"value": str(number)}
                lists[key].append({"cells": _names([a, b]), **value})
            case "x" | "v" as letter, a, b if b in board.adjacent[a]:
                lists["xv"].append({"cells": _names([a, b]), "value": letter.upper()})
            case "quadruple", wanted, (row, column) if (
                len(block := board.block(row, column, 2, 2)) == 4
            ):
                lists["quadruple"].append({"cells": _names(block), "values": list(wanted)})
            case "clone", group, copy if len(group) == len(copy):
                lists["clone"].append({"cells": _names(group), "cloneCells": _names(copy)})
            case "little-killer", total, (row, column), (down, right) if (
                total > 0
                and (down, right) in keys.DIAGONALS.values()
                and (row - down, column - right) not in board.at
            ):
                cells = board.near(
                    (row, column), [(n * down, n * right) for n in range(board.width)]
                )
                way = next(name for name, step in keys.DIAGONALS.items() if step == (down, right))
                clue = {"cell": _name((row - down, column - right)), "cells": _names(cells)}
                lists["littlekillersum"].append(clue | {"direction": way, "value": str(total)})
            case _:
                raise lost(f"this `{made.name}`, which f-puzzles cannot hold", made.span)

    def add_negatives(self, calls: Sequence[Made]) -> None:
        """The link's negative rules spare just the marked pairs, and have their numbers fixed."""
        marks = {"dots": keys.DOTS, "letters": ["xv"]}
        numbers: dict[str, set[int]] = defaultdict(set)
        for made in calls:
            entries = [e for key in marks[_NEGATIVES[made.name]] for e in self.lists.get(key, ())]
            number, spared = made.arguments
            if {frozenset(_names(p)) for p in spared} != {frozenset(e["cells"]) for e in entries}:
                raise lost("this rule, which does not spare just the marked pairs", made.span)
            numbers[made.name].add(number)
        ratios = {int(entry.get("value", 2)) for entry in self.lists.get("ratio", ())} or {2}
        held = {"no-difference": {1}, "no-ratio": ratios, "no-sum": {5, 10}}
        for made in calls:
            if numbers[made.name] != held[made.name]:
                raise lost("this negative rule", made.span)
        if "no-difference" in numbers:
            self.flags["nonconsecutive"] = True
        for name, word in (("no-ratio", "ratio"), ("no-sum", "xv")):
            if name in numbers:
                self.lists["negative"].append(word)
