"""The tokens that a given can hold, as forms whose numbers are still to be found."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import combinations, islice, product
from math import prod
from string import ascii_lowercase
from typing import Any, NamedTuple

from pzlc.compiler.board.data import Fields
from pzlc.compiler.board.places import COMPASS, Direction
from pzlc.dsl.schema import Bound, Kind, Named, Number, OneOf, Record, Word

# By custom these mark a number that is not told, and holes. They are no clues to put.
UNTOLD = "?"
_NO_CLUES = (UNTOLD, "#", "@")
_SLANTS = [Direction(down, across) for down in (-1, 1) for across in (-1, 1)]
_MOST_FORMS = 2000


class Numbers(NamedTuple):
    """Any number from `low` to `high`. Past `usual`, one is tried only if the rules name it."""

    low: int
    usual: int
    high: float


def options_of(kind: Kind) -> list[Kind]:
    """The kinds among a token's options that can be tried."""
    if isinstance(kind, OneOf):
        return [each for option in kind.options for each in options_of(option)]
    if isinstance(kind, Named):
        return [] if kind.name in ("label", "text") else [kind]
    if isinstance(kind, Record):
        return [kind] if all(options_of(field.kind) for field in kind.fields) else []
    return [kind] if isinstance(kind, Number | Word) else []


def clue_options(kind: Kind) -> list[Kind]:
    options = options_of(kind)
    clues = [each for each in options if not (isinstance(each, Word) and each.text in _NO_CLUES)]
    return clues or options


def plain_word(kind: Kind) -> str | None:
    """The word that holds a clue's place, where the other tokens say more."""
    options = options_of(kind)
    if all(isinstance(each, Word) for each in options):
        return None
    words = [each.text for each in (*clue_options(kind), *options) if isinstance(each, Word)]
    return next((word for word in words if word not in _NO_CLUES[1:]), None)


def forms(kind: Kind, measures: Mapping[str, Any]) -> list[Any]:
    """Each token of a kind, with `Numbers` in the place of a number."""
    side = max(measures["height"], measures["width"])

    def bound(value: Bound) -> int:
        if isinstance(value, int):
            return value
        return prod(measures[name] if type(measures[name]) is int else side for name in value)

    match kind:
        case Number(low, high):
            usual = bound(low) + max(3 * side, 45)
            if high is None:
                return [Numbers(bound(low), usual, float("inf"))]
            usual = min(bound(high), _MOST_FORMS if isinstance(high, int) else usual)
            return [Numbers(bound(low), usual, bound(high))] * (bound(low) <= bound(high))
        case Word(text):
            return [text]
        case Named("direction" | "compass" as name):
            return [*COMPASS.values(), *_SLANTS * (name == "compass")]
        case Named("directions"):
            return [ways for n in range(1, 5) for ways in combinations(COMPASS.values(), n)]
        case Named("letter"):
            return list(ascii_lowercase[: max(side, 6)])
        case OneOf():
            return [form for option in clue_options(kind) for form in forms(option, measures)]
        case Record():
            return list(islice(_records(kind, measures), _MOST_FORMS))
    return []


def _records(kind: Record, measures: Mapping[str, Any]) -> Iterator[Fields]:
    named = {field.name: field for field in kind.fields if field.name}
    parts = []
    for field in named.values():
        values = forms(field.kind, measures)
        if field.optional:  # Leaving a field out serves better than a 0 in it.
            values = [v._replace(low=v.low or 1) if type(v) is Numbers else v for v in values]
        parts.append(values + [None] * field.optional)
    for chosen in product(*parts):
        yield Fields({name: value for name, value in zip(named, chosen) if value is not None})


def open_numbers(form: Any) -> dict[str, Numbers]:
    """A form's numbers by their fields. One that stands alone has an empty name."""
    parts = form if isinstance(form, Fields) else {"": form}
    return {name: part for name, part in parts.items() if type(part) is Numbers}


def with_numbers(form: Any, numbers: Mapping[str, int]) -> Any:
    return Fields({**form, **numbers}) if isinstance(form, Fields) else numbers.get("", form)


def fullness(token: Any) -> int:
    return len(token) if isinstance(token, Fields) else 1


def arrows(form: Any) -> list[Direction]:
    parts = form.values() if isinstance(form, Fields) else [form]
    return [part for part in parts if type(part) is Direction]
