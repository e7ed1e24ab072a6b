"""The ways in which setters draw a genre differently from its model.

Each one changes the whole drawing alike, and only where that loses no difference between two marks.
It gives the ink as it was if it does not apply.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import combinations

from pzlc.compiler.board.grid import ORTHOGONAL
from pzlc.compiler.board.places import Direction
from pzlc.formats.penpa.document import Sheet
from pzlc.formats.penpa.ink import Fact, Ink, Stroke, nearest_name

Restyling = Callable[[Sheet], Ink]
_MOST_AT_ONCE = 3
_BLACK, _GREY, _RING = ("shade", "black"), ("shade", "grey"), ("circle", "white")


def restyled(sheet: Sheet, is_shaded_in_answer: bool, has_holes: bool) -> Iterator[Sheet]:
    """The sheet as it is, and then with ever more changes."""
    ways = [*_RESTYLINGS]
    # Where solvers shade cells, a dark cell may be a part of the answer that is given.
    if not is_shaded_in_answer:
        ways += [partial(_other_colour, "shade", "black", "grey"), *(_HOLES if has_holes else ())]
    made: dict[tuple[int, ...], Sheet] = {(): sheet}
    seen = {sheet.ink}
    yield sheet
    for count in range(1, _MOST_AT_ONCE + 1):
        for chosen in combinations(range(len(ways)), count):
            if (start := made.get(chosen[:-1])) and (ink := ways[chosen[-1]](start)) not in seen:
                seen.add(ink)
                made[chosen] = start._replace(ink=ink)
                yield made[chosen]


def _on_board(sheet: Sheet, *kinds: str) -> list[Fact]:
    return [
        fact
        for fact in sheet.ink
        if fact.kind in kinds
        and 0 <= fact.at[0] <= 2 * sheet.height
        and 0 <= fact.at[1] <= 2 * sheet.width
    ]


def _with(sheet: Sheet, old: Iterable[Fact], new: Iterable[Fact]) -> Ink:
    return sheet.ink.difference(old).union(new)


def _other_kind(old: str, new: str, sheet: Sheet) -> Ink:
    facts = [] if _on_board(sheet, new) else _on_board(sheet, old)
    return _with(sheet, facts, (fact._replace(kind=new) for fact in facts))


def _other_colour(kind: str, old: str, new: str, sheet: Sheet) -> Ink:
    facts = _on_board(sheet, kind)
    if any(fact.detail == new for fact in facts):
        return sheet.ink
    facts = [fact for fact in facts if fact.detail == old]
    return _with(sheet, facts, (fact._replace(detail=new) for fact in facts))


def _plain_strokes(kind: str, sheet: Sheet) -> Ink:
    strokes = {f: f.detail for f in _on_board(sheet, kind) if isinstance(f.detail, Stroke)}
    if len({stroke[:2] for stroke in strokes.values()}) != 1:
        return sheet.ink
    plain = (Fact(fact.at, kind, Stroke(reach=stroke.reach)) for fact, stroke in strokes.items())
    return _with(sheet, strokes, plain)


def _cages_as_rooms(sheet: Sheet) -> Ink:
    cages = [] if _on_board(sheet, "edge") else _on_board(sheet, "cage")
    ways = [(fact.at, fact.detail) for fact in cages if isinstance(fact.detail, Direction)]
    return _with(
        sheet, cages, (Fact((y + dy, x + dx), "edge", Stroke()) for (y, x), (dy, dx) in ways)
    )


def _clues_backed(backing: tuple[str, str], sheet: Sheet) -> Ink:
    """Numbers and arrows on plain paper, where the model puts a circle or shading behind them."""
    behind = {Fact(fact.at, *backing) for fact in _on_board(sheet, "text", "arrow")}
    return sheet.ink | behind if behind.isdisjoint(sheet.ink) else sheet.ink


def _empty_circles_asked(sheet: Sheet) -> Ink:
    written = {fact.at for fact in _on_board(sheet, "text")}
    circles = _on_board(sheet, "circle")
    if not written or len({fact.detail for fact in circles}) > 1:
        return sheet.ink
    return sheet.ink.union(Fact(fact.at, "text", "?") for fact in circles if fact.at not in written)


def _clues_unbacked(backing: tuple[str, str], sheet: Sheet) -> Ink:
    """The opposite, where every number has it."""
    behind = {Fact(fact.at, *backing) for fact in _on_board(sheet, "text")}
    return sheet.ink - behind if behind <= sheet.ink else sheet.ink


def _shading_unframed(sheet: Sheet) -> Ink:
    """Borders that only outline the shaded cells, all of them."""
    shaded = [fact.at for fact in _on_board(sheet, "shade")]
    sides = Counter((y + dy, x + dx) for y, x in shaded for dy, dx in ORTHOGONAL)
    inner = {(y, x) for y, x in sides if 0 < y < 2 * sheet.height and 0 < x < 2 * sheet.width}
    edges = [fact for fact in _on_board(sheet, "edge") if fact.at in inner]
    is_whole = {at for at in inner if sides[at] == 1} <= {fact.at for fact in edges}
    return sheet.ink.difference(edges) if is_whole else sheet.ink


def _questions_unasked(sheet: Sheet) -> Ink:
    marked = _on_board(sheet, "circle", "shade", "arrow")
    return sheet.ink.difference(Fact(fact.at, "text", "?") for fact in marked)


def _respelled(spelling: Callable[[str], str], sheet: Sheet) -> Ink:
    texts = _on_board(sheet, "text")
    return _with(sheet, texts, (Fact(f.at, "text", spelling(str(f.detail))) for f in texts))


def _lists_spread(sheet: Sheet) -> Ink:
    """Several outside clues in one cell, where the model gives each a cell."""
    old, new = [], []
    for fact in sheet.ink:
        if fact.kind == "text" and min(fact.at) == -1:
            old.append(fact)
            dy, dx = (-2, 0) if fact.at[0] == -1 else (0, -2)
            items = reversed(re.split("[ ,]+", str(fact.detail)))
            new += [
                Fact(fact.at, "text", item).moved(n * dy, n * dx) for n, item in enumerate(items)
            ]
    is_one_deep = all(min(fact.at) >= -1 for fact in sheet.ink if fact.kind == "text")
    return _with(sheet, old, new) if is_one_deep else sheet.ink


def _colours_named(sheet: Sheet) -> Ink:
    def named(fact: Fact) -> Fact:
        _, kind, detail = fact
        if isinstance(detail, Stroke):
            return fact._replace(detail=detail._replace(colour=nearest_name(detail.colour)))
        is_colour = kind in ("shade", "circle", "dot", "tint")
        return fact._replace(detail=nearest_name(str(detail))) if is_colour else fact

    ink = frozenset(map(named, sheet.ink))
    return ink if len({f[1:] for f in ink}) == len({f[1:] for f in sheet.ink}) else sheet.ink


def _untinted(sheet: Sheet) -> Ink:
    """Coloured writing and symbols, where all that is on the board has one colour."""
    tints, texts = _on_board(sheet, "tint"), _on_board(sheet, "text", "note", "symbol")
    if tints and (len({fact.detail for fact in tints}) > 1 or len(tints) < len(texts)):
        return sheet.ink
    return frozenset(fact for fact in sheet.ink if fact.kind != "tint")


def _shaded_holes(keep: bool, sheet: Sheet) -> Ink:
    shaded = [fact for fact in _on_board(sheet, "shade") if fact[1:] in (_BLACK, _GREY)]
    return _with(sheet, () if keep else shaded, (Fact(fact.at, "hole") for fact in shaded))


_RESTYLINGS: tuple[Restyling, ...] = (
    _colours_named,
    _untinted,
    partial(_other_kind, "note", "text"),
    partial(_other_kind, "text", "note"),
    partial(_other_kind, "dot", "circle"),
    partial(_other_kind, "circle", "dot"),
    partial(_other_colour, "shade", "grey", "black"),
    partial(_other_colour, "dot", "black", "white"),
    partial(_plain_strokes, "edge"),
    partial(_plain_strokes, "line"),
    _cages_as_rooms,
    partial(_clues_backed, _RING),
    partial(_clues_backed, _GREY),
    _empty_circles_asked,
    partial(_clues_unbacked, _RING),
    partial(_clues_unbacked, ("circle", "black")),
    _shading_unframed,
    _questions_unasked,
    partial(_respelled, lambda text: " ".join(text.replace(" ", ""))),
    partial(_respelled, lambda text: {"^": "<", "v": ">"}.get(text, text)),
    _lists_spread,
)
_HOLES: tuple[Restyling, ...] = (partial(_shaded_holes, False), partial(_shaded_holes, True))
