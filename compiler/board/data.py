"""A puzzle's data: what the model's `given` lines leave open."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pzlc.compiler.board.places import Direction


class Fields(dict[str, Any]):
    """A token read as a record: the fields that it has."""

    def __hash__(self) -> int:  # type: ignore[override]  # never changed once read
        return hash(frozenset(self.items()))

    def __str__(self) -> str:
        return "".join(
            "".join(map(str, part)) if type(part) is tuple else str(part) for part in self.values()
        )


@dataclass(frozen=True, slots=True)
class Data:
    """The board's size, and a value for each `given`.

    A token is an `int`, a `str`, a `Direction` or `Fields`; a `list of` is a tuple of tokens. A
    parameter's value is its token, or None where an optional one is left out. A block's value is
    a dict in reading order, without its blanks, keyed by `Cell`, `Corner`, `Link` or `Side`, or
    by the number of the row or column. A blank `list of` is kept, as an empty tuple.
    """

    height: int
    width: int
    values: Mapping[str, Any]
    # How the text was read, if its size was inferred: worth saying when there is no solution.
    reading: str | None = field(default=None, compare=False)


# What `is` can test a token for.
KINDS = {"int": int, "text": str, "direction": Direction, "blank": type(None)}
