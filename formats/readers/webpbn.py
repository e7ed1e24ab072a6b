"""Nonograms in Jan Wolter's webpbn XML."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pzlc.dsl.diagnostics import InputError
from pzlc.formats.entry import Entry
from pzlc.formats.readers.runclues import Ink, Nonogram, Run, nonogram_entries, rgb_of
from pzlc.formats.readers.xmltree import Element


def read_webpbn(root: Element, genre: str | None) -> Iterator[Entry]:
    puzzles = list(root.within("puzzle"))
    if not puzzles:
        raise InputError("this XML holds no webpbn `<puzzle>`", root.span)
    return nonogram_entries(puzzles, _nonogram, genre)


def _nonogram(puzzle: Element) -> Nonogram:
    if (shape := puzzle.attributes.get("type", "grid")).lower() != "grid":
        message = (
            f"this is a `{shape[:30]}` puzzle, and the only XML `<puzzle>` read is a webpbn grid"
        )
        raise InputError(message, puzzle.span)
    default = puzzle.attributes.get("defaultcolor", "black")
    background = puzzle.attributes.get("backgroundcolor", "white")
    clues: dict[str, list[list[Run]]] = {}
    for side in puzzle.named("clues"):
        kind = side.attributes.get("type", "").lower()
        if kind in clues or kind not in ("rows", "columns"):
            message = 'a puzzle has one `<clues type="rows">` and one `<clues type="columns">`'
            raise InputError(message, side.span)
        clues[kind] = [_runs(line, default, background) for line in side.children]
    for kind in ("rows", "columns"):
        if not clues.get(kind):
            raise InputError(f'this puzzle has no `<clues type="{kind}">`', puzzle.span)
    names = {run.colour for lines in clues.values() for line in lines for run in line}
    inks = {name: Ink(name[:1], rgb_of(name)) for name in names | {background}}
    for colour in puzzle.named("color"):
        name = colour.attributes.get("name", "")
        rgb = rgb_of(colour.text()) or rgb_of(name)
        inks[name] = Ink(colour.attributes.get("char", name[:1]), rgb)
    title = next((element.text() for element in puzzle.named("title")), None)
    return Nonogram(clues["rows"], clues["columns"], puzzle.span, title, inks, inks[background].rgb)


def _runs(line: Element, default: str, background: str) -> list[Run]:
    line.expect("line")
    if line.text():
        raise InputError("each run belongs in a `<count>`", line.span)
    runs = []
    for count in line.children:
        count.expect("count")
        if not re.fullmatch("[0-9]{1,9}", count.text()):
            raise InputError(f"`{count.text()[:30]}` is not a run's length", count.span)
        run = Run(int(count.text()), count.attributes.get("color", default))
        if not run.length and len(line.children) > 1:
            raise InputError("blotted clues, of hidden length, are not read", count.span)
        if run.colour == background != default:
            raise InputError("this run has the colour of the background", count.span)
        runs += [run] if run.length else []
    return runs
