"""What a model's `given` lines declare: the blocks of a puzzle's text, and their tokens."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from pzlc.dsl.diagnostics import Span

# A number, or a product of names: `height`, `width` and earlier whole-number parameters.
Bound = int | tuple[str, ...]
Block = Literal["cells", "corners", "inner-corners", "rows", "columns", "links", "sides"]


@dataclass(frozen=True, slots=True)
class Number:
    """`0..4`, `1..width`, or `int`: any whole number from 0 up."""

    low: Bound = 0
    high: Bound | None = None


@dataclass(frozen=True, slots=True)
class Word:
    """`"x"`: this very text."""

    text: str


@dataclass(frozen=True, slots=True)
class Named:
    """A kind of token that has a name.

    `direction` is n, e, s or w, and `compass` adds the four between them. `directions` is some of
    the four written together. A `letter` is one letter; a `label` (a room's name) and a `text` are
    any token.
    """

    name: Literal["direction", "compass", "directions", "letter", "label", "text"]


@dataclass(frozen=True, slots=True)
class Field:
    """One part of a record. A part without a name is punctuation, and is not kept."""

    name: str | None
    kind: Kind
    optional: bool = False


@dataclass(frozen=True, slots=True)
class Record:
    """`(number: int, way: direction)`: the fields written together in one token, as `2s`."""

    fields: tuple[Field, ...]


@dataclass(frozen=True, slots=True)
class OneOf:
    """`0..4 | "x"`: the first option that fits the whole token."""

    options: tuple[Kind, ...]


@dataclass(frozen=True, slots=True)
class ListOf:
    """`list of int`: all the tokens of a line, for a row, a column or the last parameter."""

    item: Kind


Kind = Number | Word | Named | Record | OneOf | ListOf


@dataclass(frozen=True, slots=True)
class Given:
    """One `given`. Without a block it is a parameter, written after the board's size."""

    name: str
    block: Block | None
    kind: Kind
    optional: bool
    span: Span
