"""A nonogram as its readers find it, in black and white or in colour, and its grid text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, cycle
from string import ascii_letters
from typing import NamedTuple, TypeVar

from pzlc.dsl.diagnostics import InputError, Span
from pzlc.formats.entry import Entry, grid_source

PLAIN, COLOURED = "nonogram", "colour-nonogram"

# As X11 has them, whose names the `.g` format uses.
_NAMED = {
    "black": "#000000",
    "red": "#ff0000",
    "blue": "#0000ff",
    "green": "#00ff00",
    "orange": "#ffa500",
    "purple": "#a020f0",
    "brown": "#a52a2a",
    "yellow": "#ffff00",
    "pink": "#ffc0cb",
    "cyan": "#00ffff",
    "magenta": "#ff00ff",
    "grey": "#bebebe",
    "darkgreen": "#006400",
    "darkblue": "#00008b",
    "darkred": "#8b0000",
    "lightblue": "#add8e6",
    "lightgreen": "#90ee90",
    "navy": "#000080",
    "gold": "#ffd700",
    "violet": "#ee82ee",
    "white": "#ffffff",
}
_Part = TypeVar("_Part")


class Run(NamedTuple):
    """`colour` is the file's own name for it, which is empty where a file need not give one."""

    length: int
    colour: str = ""


class Ink(NamedTuple):
    """A colour's character in the file, and its `#rrggbb`, where the file tells them."""

    letter: str = ""
    rgb: str | None = None


class Nonogram(NamedTuple):
    rows: list[list[Run]]
    columns: list[list[Run]]
    where: Span
    title: str | None = None
    inks: Mapping[str, Ink] = {}
    background: str | None = None
    reading: str | None = None


def rgb_of(text: str) -> str | None:
    """`#rrggbb` for three or six hexadecimal digits, or for a common colour's name."""
    text = text.strip().lower()
    if digits := re.fullmatch("#?([0-9a-f]{3}|[0-9a-f]{6})", text):
        return "#" + "".join(digit * (6 // len(digits[1])) for digit in digits[1])
    return _NAMED.get(text.replace("gray", "grey").replace(" ", ""))


def nonogram_entries(
    parts: Iterable[_Part], read: Callable[[_Part], Nonogram], genre: str | None
) -> Iterator[Entry]:
    """An entry for each part of a file. A fault in one part costs only that entry."""
    for position, part in enumerate(parts, 1):
        try:
            yield _entry(position, read(part), genre == COLOURED)
        except InputError as error:
            yield Entry(position, PLAIN, None, error=error)


def _entry(position: int, puzzle: Nonogram, coloured: bool) -> Entry:
    size, lines = [len(puzzle.rows), len(puzzle.columns)], puzzle.columns + puzzle.rows
    used = list(dict.fromkeys(run.colour for line in lines for run in line))
    text = partial(grid_source, puzzle.where.source.name)
    if len(used) < 2 and not coloured:
        genre, grid = PLAIN, text(size, ([run.length for run in line] or [0] for line in lines))
    else:
        inks = _palette(used, puzzle)
        palette = [f"{letter}={rgb}" for letter, rgb in inks.values()]
        if puzzle.background not in (None, _NAMED["white"]):
            palette.append(f"background={puzzle.background}")
        clues = ([f"{n}{inks[colour].letter}" for n, colour in line] or ["-"] for line in lines)
        genre, grid = COLOURED, text([*size, *palette], clues)
    return Entry(position, genre, grid, puzzle.title, reading=puzzle.reading)


def _palette(used: list[str], puzzle: Nonogram) -> dict[str, Ink]:
    """A letter and a colour for each name, the file's own wherever it has them."""
    if len(used) > len(ascii_letters):
        message = (
            f"this nonogram has {len(used)} colours, and at most {len(ascii_letters)} are read"
        )
        raise InputError(message, puzzle.where)
    told = {name: puzzle.inks.get(name, Ink(name, None if name else "#000000")) for name in used}
    owners = {ink.letter: name for name, ink in told.items()}
    letters = {name: key for key, name in owners.items() if len(key) == 1 and key in ascii_letters}
    spare_letters = (letter for letter in ascii_letters if letter not in owners)
    taken = {ink.rgb for ink in told.values()} | {puzzle.background or _NAMED["white"]}
    spare = chain((rgb for rgb in _NAMED.values() if rgb not in taken), cycle(_NAMED.values()))
    return {
        name: Ink(letters.get(name) or next(spare_letters), ink.rgb or next(spare))
        for name, ink in told.items()
    }
