"""One token of grid text, read and written as its `given` declares."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from pzlc.compiler.board.data import Fields
from pzlc.compiler.board.places import COMPASS, Direction
from pzlc.dsl.schema import Bound, Field, Kind, ListOf, Named, Number, OneOf, Record, Word

# Word processors turn a hyphen into a dash, and an empty spreadsheet cell is no text at all.
BLANKS = frozenset({"-", ".", "", "\u2013", "\u2014", "\u2212", "\u00b7"})

_EIGHT = COMPASS | {
    up + side: Direction(COMPASS[up].row, COMPASS[side].column) for up in "ns" for side in "ew"
}
_OTHER_SPELLINGS = {
    "n": "north up u ^ \u2191",
    "e": "east right r > \u2192",
    "s": "south down d v \u2193",
    "w": "west left l < \u2190",
    "ne": "northeast north-east ur \u2197",
    "nw": "northwest north-west ul \u2196",
    "se": "southeast south-east dr \u2198",
    "sw": "southwest south-west dl \u2199",
}
_LETTERS = {way: letters for letters, way in _EIGHT.items()}
_DESCRIPTIONS = {
    "direction": "a direction (n, e, s, w)",
    "compass": "a direction (n, ne, e, se, s, sw, w, nw)",
    "directions": "some of n, e, s and w, written together and each at most once",
}
_WHOLE_NUMBER = re.compile(r"-?[0-9]{1,18}")
_DECIMAL_ZEROS = re.compile(r"(?<=[0-9])[.,]0+$")
_THOUSANDS = re.compile("[1-9][0-9]{0,2}[.,]000")
# A rounded number, a date, or a formula's error.
_MANGLED = re.compile(
    r"[0-9][.,0-9]*[eE]\+[0-9]+|[0-9]+([-/.][0-9]+){2}|[0-9]+-[A-Z][a-z]{2}|#(NAME\?|[A-Z/0]+!)"
)
_LONGEST_RECORD = 64


class Misfit(Exception):
    """A token is not of the kind declared; the reader adds its place."""


class Tokens(dict[str, Any]):
    """The value of each token of one kind, worked out when first looked up. A blank is None."""

    def __init__(self, kind: Kind, numbers: Mapping[str, Any]) -> None:
        self.kind = kind.item if isinstance(kind, ListOf) else kind
        self._numbers = numbers
        self._options = self.kind.options if isinstance(self.kind, OneOf) else (self.kind,)
        self._blanks = BLANKS - {each.text for each in self._options if isinstance(each, Word)}
        declared = set(words(kind))
        folded = [word.lower() for word in declared]
        self._case_matters = {word for word in declared if folded.count(word.lower()) > 1}

    def __missing__(self, token: str) -> Any:
        if token in self._blanks:
            value = None
        elif (value := self._at_a_glance(token) or self._whole(token, False)) is None:
            value = self._whole(token, True)
            if value is None and not self._may_be_thousands(token):
                value = self._whole(plain_token(token), True)
            if value is None:
                raise Misfit(token)
        self[token] = value
        return value

    def fits(self, token: str) -> bool:
        try:
            self[token]
        except Misfit:
            return False
        return True

    def complaint(self, token: str, name: str) -> tuple[str, str]:
        """Why a token was refused, and what would fit."""
        shown = token if len(token) <= 30 else token[:27] + "..."
        if self._may_be_thousands(token):
            return f"`{shown}` may be {token[:-4]} or {token[:-4]}000", "write only its digits"
        takes_numbers = any(isinstance(option, Number) for option in self._options)
        numeric = takes_numbers and re.fullmatch("-?[0-9]+", token)
        fault = "is out of range for" if numeric else "does not fit"
        hint = f"expected {self._describe(self.kind)}"
        if _MANGLED.fullmatch(token):
            hint += "; a spreadsheet has changed what was typed, so format the cells as text"
        return f"`{shown}` {fault} `{name}`", hint

    def write(self, value: Any) -> str:
        """The token that reads as this value."""
        if value is None:
            return "-" if "-" in self._blanks else "."
        if not isinstance(value, Fields):
            return _spelling(value)
        for token in _spellings(self.kind, value):
            if self.fits(token) and self[token] == value:
                return token
        return str(value)

    def _may_be_thousands(self, token: str) -> bool:
        return bool(_THOUSANDS.fullmatch(token)) and all(
            self._whole(token[:-4] + zeros, True) is not None for zeros in ("", "000")
        )

    def _at_a_glance(self, token: str) -> int | str | None:
        """A room's name, or a plain number that the first option takes: most tokens are these."""
        first = self._options[0]
        if type(first) is Named:
            return token if first.name == "label" else None
        if type(first) is Number and _WHOLE_NUMBER.fullmatch(token):
            low, high = self._range(first)
            return int(token) if low <= int(token) <= high else None
        return None

    def _whole(self, token: str, lenient: bool) -> Any:
        matches = self._matches(self.kind, token, 0, lenient)
        return next((value for value, end in matches if end == len(token)), None)

    def _matches(
        self, kind: Kind, token: str, start: int, lenient: bool
    ) -> Iterator[tuple[Any, int]]:
        """Each way to read a `kind` from `start`, best first, as its value and its end."""
        if isinstance(kind, Number):
            if digits := _WHOLE_NUMBER.match(token, start):
                low, high = self._range(kind)
                for end in range(digits.end(), start + (token[start] == "-"), -1):
                    if low <= (number := int(token[start:end])) <= high:
                        yield number, end
        elif isinstance(kind, Word):
            text = token[start : start + len(kind.text)]
            if text == kind.text or (
                text.lower() == kind.text.lower() and kind.text not in self._case_matters
            ):
                yield kind.text, start + len(text)
        elif isinstance(kind, Named):
            yield from _named_matches(kind.name, token, start, lenient)
        elif isinstance(kind, OneOf):
            for option in kind.options:
                yield from self._matches(option, token, start, lenient)
        elif isinstance(kind, Record) and len(token) <= _LONGEST_RECORD:
            # Keeping only the best reading for each end stops backtracking from exploding.
            readings: dict[int, Fields] = {start: Fields()}
            for field in kind.fields:
                longer: dict[int, Fields] = {}
                for position, fields in readings.items():
                    for value, end in self._matches(field.kind, token, position, lenient):
                        added = {field.name: value} if field.name else {}
                        longer.setdefault(end, Fields(fields | added))
                    if field.optional:
                        longer.setdefault(position, fields)
                readings = longer
            for end, fields in readings.items():
                yield fields, end

    def _range(self, kind: Number) -> tuple[float, float]:
        return self._bound(kind.low, 0), self._bound(kind.high, math.inf)

    def _bound(self, bound: Bound | None, otherwise: float) -> float:
        if not isinstance(bound, tuple):
            return otherwise if bound is None else bound
        factors = [self._numbers.get(name) for name in bound]
        known = [factor for factor in factors if isinstance(factor, int)]
        return math.prod(known) if len(known) == len(factors) else otherwise

    def _describe(self, kind: Kind) -> str:
        if isinstance(kind, Number):
            low, high = self._range(kind)
            if high < math.inf:
                return f"a number from {low} to {high}"
            return f"a number from {low} up" if low else "a whole number"
        if isinstance(kind, Word):
            return f"`{kind.text}`"
        if isinstance(kind, Named):
            return _DESCRIPTIONS.get(kind.name, f"a {kind.name}")
        if isinstance(kind, OneOf):
            return " or ".join(map(self._describe, kind.options))
        if isinstance(kind, ListOf):
            return self._describe(kind.item)
        parts = ("perhaps " * field.optional + self._describe(field.kind) for field in kind.fields)
        return f"[{', then '.join(parts)}]"


def plain_token(token: str) -> str:
    """A token without full-width characters, and without the `.0` that a spreadsheet may add."""
    from unicodedata import normalize

    return _DECIMAL_ZEROS.sub("", normalize("NFKC", token))


def words(kind: Kind) -> Iterator[str]:
    """Every fixed word that a token of this kind can hold."""
    if isinstance(kind, Word):
        yield kind.text
    elif isinstance(kind, ListOf):
        yield from words(kind.item)
    elif isinstance(kind, OneOf):
        for option in kind.options:
            yield from words(option)
    elif isinstance(kind, Record):
        for field in kind.fields:
            yield from words(field.kind)


def _named_matches(name: str, token: str, start: int, lenient: bool) -> Iterator[tuple[Any, int]]:
    if name in ("direction", "compass"):
        for spelling, way in _ways(name == "compass", lenient).items():
            if token[start : start + len(spelling)].lower() == spelling:
                yield way, start + len(spelling)
    elif name == "directions":
        ways = [_ways(False, lenient).get(letter.lower()) for letter in token[start : start + 4]]
        for count in range(len(ways), 0, -1):
            chosen = tuple(way for way in COMPASS.values() if way in ways[:count])
            if len(chosen) == count:
                yield chosen, start + count
    elif name == "letter":
        if token[start : start + 1].isalpha():
            yield token[start], start + 1
    else:
        for end in range(len(token), start, -1):
            yield token[start:end], end


@cache
def _ways(slanting: bool, lenient: bool) -> dict[str, Direction]:
    """The direction that each spelling stands for, the slanting ones first as they are longer."""
    return {
        spelling: _EIGHT[letters]
        for letters in sorted(_EIGHT if slanting else COMPASS, key=len, reverse=True)
        for spelling in [letters, *(_OTHER_SPELLINGS[letters].split() if lenient else ())]
    }


def _spellings(kind: Kind, value: Any) -> Iterator[str]:
    """Tokens that may read as the value. None stands for a part that was not kept."""
    if isinstance(kind, OneOf):
        for option in kind.options:
            yield from _spellings(option, value)
    elif isinstance(kind, Record):
        if isinstance(value, Fields):
            yield from _field_spellings(kind.fields, value)
    elif isinstance(kind, Word):
        if value in (None, kind.text):
            yield kind.text
    elif value is None:
        yield str(kind.low) if isinstance(kind, Number) else "n"
    elif isinstance(value, int | str | tuple):
        yield _spelling(value)


def _spelling(value: Any) -> str:
    if isinstance(value, Direction):
        return _LETTERS.get(value, str(value))
    if isinstance(value, tuple):  # `se` and `ew`, as on a map
        return "".join(letter for letter in "nsew" if COMPASS[letter] in value)
    return str(value)


def _field_spellings(fields: tuple[Field, ...], value: Fields) -> Iterator[str]:
    if not fields:
        yield ""
        return
    field = fields[0]
    heads = [""] if field.optional and field.name not in value else []
    if field.name is None or field.name in value:
        heads += _spellings(field.kind, value.get(field.name or ""))
    for head in heads:
        for tail in _field_spellings(fields[1:], value):
            yield head + tail
