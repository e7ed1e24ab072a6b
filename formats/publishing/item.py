"""What is known of a puzzle that is to be published."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pzlc.formats.pictures.scene import Scene

# Without a timeout of the caller's, one hard puzzle must not hold up the rest for ever.
SECONDS = 30
FLAWS = {
    "multiple": "has several solutions",
    "unsolvable": "has no solution",
    "unknown": "was not solved within the limits",
}


class Item(NamedTuple):
    """`status` is that of solving it. A `flaw` completes the sentence "This puzzle ..."."""

    genre: str
    rules: Sequence[str]
    puzzle: Scene
    status: str
    solved: Scene | None = None
    grade: str | None = None
    flaw: str | None = None
