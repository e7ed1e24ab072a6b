"""What the keys of f-puzzles' JSON are called in the model, for its reader and its writer.

Many are not the site's own, but those of David Clamage's extensions to it.
"""

from __future__ import annotations

from pzlc.compiler.board.places import Direction

FLAGS = {
    "diagonal+": "rising-diagonal",
    "diagonal-": "falling-diagonal",
    "antiknight": "anti-knight",
    "antiking": "anti-king",
    "disjointgroups": "disjoint-groups",
}
# Each entry is one cell, and has a call to itself or shares one with the rest.
SINGLE_CELLS = {"odd": "odd", "even": "even"}
GATHERED_CELLS = {"minimum": "minimum", "maximum": "maximum"}
GROUPS = {
    "extraregion": "extra-region",
    "rowindexer": "row-indexer",
    "columnindexer": "column-indexer",
    "boxindexer": "box-indexer",
}
LINES = {
    "thermometer": "thermo",
    "palindrome": "palindrome",
    "betweenline": "between",
    "renban": "renban",
    "nabner": "nabner",
    "regionsumline": "region-sum",
    "entropicline": "entropic",
    "zipperline": "zipper",
    "doublearrow": "double-arrow",
    "slowthermometer": "slow-thermo",
}
NUMBERED_LINES = {"whispers": "whisper", "lockout": "lockout", "modularline": "modular"}
OUTSIDE = {"sandwichsum": "sandwich", "xsum": "x-sum", "skyscraper": "skyscraper"}
# The call for a dot without a number, and the number that it stands for.
DOTS = {"difference": ("white-dot", 1), "ratio": ("black-dot", 2)}
DIAGONALS = {
    "UL": Direction(-1, -1),
    "UR": Direction(-1, 1),
    "DL": Direction(1, -1),
    "DR": Direction(1, 1),
}


def usual_number(key: str, size: int) -> int:
    """The number of one of `NUMBERED_LINES` that has none."""
    return {"whispers": (size + 1) // 2, "lockout": size // 2, "modularline": 3}[key]
