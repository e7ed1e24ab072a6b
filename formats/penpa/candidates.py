"""The tokens of a given that some writing could be showing."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice, product
from typing import Any

from pzlc.dsl.schema import Kind, ListOf, Number, OneOf, Record, Word
from pzlc.formats.tokens import Tokens

# A range this short is tried whole, since a model may draw its numbers as something else.
_SHORT_RANGE = 10
_MOST_TOKENS = 2000
_NAMED = {
    "direction": list("nesw"),
    "compass": [*"nesw", "ne", "se", "sw", "nw"],
    "directions": ["".join(ways) for n in range(1, 5) for ways in combinations("nesw", n)],
}


def candidates(kind: Kind, texts: Sequence[str], numbers: Mapping[str, Any]) -> list[Any]:
    """Values in the order of the kind's options."""
    tokens = Tokens(kind, numbers)
    pieces = [piece for text in texts for piece in re.findall(r"-[0-9]+|[^\W\d]", text)]
    pieces += [piece for text in texts for piece in re.findall("[0-9]+", text)]
    seen = list(dict.fromkeys([*texts, *pieces, *_names_in(list(numbers.values()))]))
    spellings = [*islice(_spellings(kind, seen), _MOST_TOKENS), *texts]
    values = (tokens[each] for each in spellings if " " not in each and tokens.fits(each))
    return [value for value in dict.fromkeys(values) if value is not None]


def _names_in(value: Any) -> Iterator[str]:
    """The texts in the parameters, which a token may name without showing: a colour's letter."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _names_in(part)


def _spellings(kind: Kind, seen: list[str]) -> Iterator[str]:
    if isinstance(kind, Number):
        yield from (text for text in seen if re.fullmatch("-?[0-9]+", text))
        if isinstance(kind.low, int):
            is_short = isinstance(kind.high, int) and kind.high - kind.low < _SHORT_RANGE
            # Two numbers of a long range are enough to show that a mark does not tell which it is.
            last = kind.high if is_short and isinstance(kind.high, int) else kind.low + 1
            yield from map(str, range(kind.low, last + 1))
    elif isinstance(kind, Word):
        yield kind.text
    elif isinstance(kind, ListOf):
        yield from _spellings(kind.item, seen)
    elif isinstance(kind, OneOf):
        for option in kind.options:
            yield from _spellings(option, seen)
    elif isinstance(kind, Record):
        fields = [
            [""] * field.optional
            + list(dict.fromkeys(islice(_spellings(field.kind, seen), _MOST_TOKENS)))
            for field in kind.fields
        ]
        yield from map("".join, product(*fields))
    else:
        yield from _NAMED.get(kind.name, seen)
