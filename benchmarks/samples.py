"""The puzzles that the benchmarks share: a few spread over each genre's file, smallest first."""

from __future__ import annotations

import json
from pathlib import Path

# The genres that cspuz_core solves too.
GENRES = [
    "akari",
    "aqre",
    "battleships",
    "castle-wall",
    "cave",
    "country-road",
    "fillomino",
    "hashi",
    "heyawake",
    "hitori",
    "kakuro",
    "kuromasu",
    "lits",
    "masyu",
    "nonogram",
    "norinori",
    "nurikabe",
    "nurimisaki",
    "ripple-effect",
    "shakashaka",
    "shikaku",
    "simple-loop",
    "skyscrapers",
    "slant",
    "slitherlink",
    "starbattle",
    "sudoku",
    "tents",
    "yajilin",
    "yin-yang",
]


def sample(folder: Path, genre: str, kind: str, count: int) -> list[dict[str, str]]:
    """`typical` puzzles are spread over the file; `small` are its first, `large` its last."""
    lines = (folder / f"{genre}.jsonl").read_text(encoding="utf-8").splitlines()
    spread = [lines[(2 * n + 1) * len(lines) // (2 * count)] for n in range(count)]
    picked = {"typical": spread, "small": lines[:count], "large": lines[-count:]}[kind]
    return [json.loads(line) for line in picked]
