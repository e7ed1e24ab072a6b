"""Places, clues and lists, as a solver would say them."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Sequence
from itertools import count, takewhile
from typing import Any

from pzlc.compiler.board.data import Fields
from pzlc.compiler.board.marks import PLACES, places_in, short_text
from pzlc.compiler.board.places import Cell, Corner, Direction, Group, Link, Side, describe

_MOST_NAMED = 6


def listing(words: Iterable[str], last: str = "and", most: int = _MOST_NAMED) -> str:
    """`a, b and c`; of a long list, the first few and how many more."""
    items = list(dict.fromkeys(words))
    if len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1} more"]
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def place_name(place: Any) -> str:
    if type(place) is Corner:
        # Each corner but those of the top and left edges is named after the cell before it.
        row, column = place
        corner = f"{'bottom' if row > 1 else 'top'} {'right' if column > 1 else 'left'}"
        return f"the {corner} corner of {Cell(max(row - 1, 1), max(column - 1, 1))}"
    if type(place) is Side:
        return f"the side {side_name(place)}"
    if isinstance(place, Group):
        is_room = place.name.startswith("room") and place
        return f"the room at {min(place)}" if is_room else place.name
    if type(place) is tuple and place and all(type(each) is Cell for each in place):
        return rectangle_name(place) or cells_name(place, _MOST_NAMED)
    if type(place) is tuple and place and all(isinstance(each, PLACES) for each in place):
        return listing(map(place_name, place), most=3)
    return describe(place)


def places_name(places: Sequence[Any]) -> str:
    """Many corners are better seen in the picture than read."""
    if len(places) > 1 and type(places[0]) is Corner:
        return f"{len(places)} corners, from {place_name(places[0])}"
    return cells_name(places, _MOST_NAMED)


def cells_name(places: Sequence[Any], most: int | None = None) -> str:
    """Places of any kind, with four or more cells in a line as its first and last."""
    left, words = dict.fromkeys(places), []
    for place in places:
        if place in left:
            run = [place]
            if type(place) is Cell:
                run = max((_run(place, way, left) for way in ((0, 1), (1, 0))), key=len)
                run = run if len(run) > 3 else [place]
            words.append(f"{place} to {run[-1]}" if run[1:] else place_name(place))
            for each in run:
                del left[each]
    if most and len(words) > most:
        return f"{', '.join(words[: most - 1])} and others"
    return listing(words, most=len(words))


def _run(start: Cell, way: tuple[int, int], cells: Container[Any]) -> list[Cell]:
    onward = (Cell(start.row + n * way[0], start.column + n * way[1]) for n in count())
    return list(takewhile(cells.__contains__, onward))


def rectangle_name(cells: Sequence[Cell]) -> str | None:
    first, last = min(cells), max(cells)
    is_within = all(first.column <= cell.column <= last.column for cell in cells)
    area = (last.row - first.row + 1) * (last.column - first.column + 1)
    return f"{first} to {last}" if is_within and len(set(cells)) == area > 1 else None


def side_name(side: Side, preferred: Iterable[Any] = ()) -> str:
    """By a cell that it borders: one of those preferred, or else the one before it."""
    (row, column), (end_row, end_column) = side
    if (end_row - row, end_column - column) == (0, 1):
        options = {Cell(row - 1, column): "below", Cell(row, column): "above"}
    elif (end_row - row, end_column - column) == (1, 0):
        options = {Cell(row, column - 1): "right of", Cell(row, column): "left of"}
    else:
        return f"from {place_name(side.first)} to {place_name(side.second)}"
    cells = [each for each in preferred if type(each) is Cell and each in options]
    cell = (cells or [each for each in options if min(each) > 0])[0]
    return f"{options[cell]} {cell}"


def untitled_name(source: str) -> str:
    """A rule without a title goes by its source, which for a plain call can be put in words."""
    call = re.fullmatch(r"([a-z][\w-]*)\(([\[\], ]|r\d+c\d+|\d+(?!\d))+\)", source)
    cells = re.findall(r"r\d+c\d+", source)
    if not (call and cells):
        return f"`{source}`"
    numbers = re.findall(r"(?<![\w-])\d+", source)
    where = f"from {cells[0]} to {cells[-1]}" if len(cells) > 3 else f"at {listing(cells)}"
    return f"the {call[1].replace('-', ' ')}{f' of {listing(numbers)}' * bool(numbers)} {where}"


def whereabouts(
    values: Sequence[Any], clues: Sequence[tuple[str, Any, Any]]
) -> tuple[str, tuple[Any, ...]]:
    """Words for where some loops have come to, given the clues there; and the innermost places."""
    spots: list[Any] = [
        value
        for value in values
        if isinstance(value, PLACES) or (isinstance(value, tuple) and any(places_in(value)))
    ]
    lists = [spot for spot in spots if not isinstance(spot, PLACES)]
    spots = [spot for spot in spots if isinstance(spot, PLACES) or spot is lists[-1]]
    focus: tuple[Any, ...] = tuple(dict.fromkeys(places_in(spots)))
    if 0 < len(clues) < 3:
        return listing(_clue_name(*clue) for clue in clues), focus
    if len(spots) > 2 and all(type(spot) is Cell for spot in spots):
        return place_name(tuple(spots)), focus
    groups = [spot for spot in lists if isinstance(spot, Group)]
    # Cells that lie here and there in a row are better named by the row.
    if groups and all(type(each) is Cell for each in focus) and not rectangle_name(focus):
        spots = [groups[-1]]
    return listing(map(place_name, spots), most=3), focus


def _clue_name(given: str, place: Any, value: Any) -> str:
    """A number speaks for itself, and a letter or an arrow goes by its given's name."""
    parts = [*value.values()] if isinstance(value, Fields) else [value]
    parts = [each for part in parts for each in (part if type(part) is tuple else [part])]
    text = " ".join(map(short_text, value)) if type(value) is tuple else short_text(value)
    if isinstance(place, Group):
        return f"the {text or 'empty clue'} of {place_name(place)}"
    if type(value) is str or any(isinstance(part, Direction) for part in parts):
        text = given.replace("-", " ")
    return f"the {text} {'on' if type(place) is Link else 'at'} {place_name(place)}"
