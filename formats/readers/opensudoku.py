"""The collections and saved games of the OpenSudoku app."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pzlc.dsl.diagnostics import InputError
from pzlc.formats.entry import Entry
from pzlc.formats.readers.sudoku import BadCell, sudoku_entry
from pzlc.formats.readers.xmltree import Element

_SAVED = re.compile(r"version: *([0-9]{1,4})\s(.*)", re.DOTALL)
# By version, the fields of a saved cell. The first is its digit, and the last is 0 for a given.
_FIELDS = {1: 3, 2: 3, 3: 3, 4: 4, 5: 5}


def read_opensudoku(root: Element) -> Iterator[Entry]:
    for position, game in enumerate(root.within("game"), 1):
        try:
            yield sudoku_entry(position, game.span.source.name, _givens(game))
        except BadCell as bad:
            yield Entry(position, "sudoku", None, error=InputError(bad.fault, game.span))
        except InputError as error:
            yield Entry(position, "sudoku", None, error=error)


def _givens(game: Element) -> list[str]:
    """A game's cells, without what its player has filled in."""
    data = next((text for name, text in game.attributes.items() if name.endswith("data")), None)
    if data is None:
        raise InputError("this `<game>` has no `data`", game.span)
    cells = list(data.strip())
    if saved := _SAVED.match(data.strip()):
        if not (step := _FIELDS.get(int(saved[1]))):
            raise InputError(f"saved games of version {saved[1]} are not read", game.span)
        fields = re.findall(r"[^|\s]+", saved[2])
        editable = fields[step - 1 :: step]
        if len(fields) % step or set(editable) - {"0", "1"}:
            raise InputError("this saved game is damaged", game.span)
        cells = [digit if flag == "0" else "0" for digit, flag in zip(fields[::step], editable)]
    if len(cells) != 81:
        raise InputError(f"this game has {len(cells)} cells, and a 9x9 has 81", game.span)
    return cells
