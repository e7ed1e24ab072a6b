"""Patterns that turn a piece of an address into a token and back, as `-{00..ff}` and `{}`.

docs/links.md defines the notation. A `ValueError` here is a fault in a pattern.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

BASE36 = "0123456789abcdefghijklmnopqrstuvwxyz"
BLANK = "-"
# The value of a field that holds `?`.
_UNKNOWN = -1
# pzprjs's hexadecimal numbers: the prefix, how many digits follow, and what they count from.
_HEXADECIMAL = (
    *(("", 1, 0), ("-", 2, 0), ("+", 3, 0), ("=", 3, 4096), ("@", 3, 8192), ("%", 3, 8192)),
    *(("*", 4, 12240), ("$", 5, 77776)),
)
_BRACES = re.compile(r"\{([^{}]*)\}")
_FIELD = re.compile(r"(.+?)(?: as ([1-9][0-9]{0,5}(?:x[1-9][0-9]{0,5})+))?")
_SLOT = re.compile(r"([1-9]?)(?:\+([0-9]{1,6}))?(?::(.+))?")
_MOST_FIELDS = 9


class Refusal(NamedTuple):
    """In place of a token: why a link that has it cannot be read."""

    reason: str


class _Field(NamedTuple):
    """Some characters that spell a number, which is split into digits if it has `radixes`."""

    pattern: str
    read: Callable[[str], int | None]
    write: Callable[[int], str | None]
    radixes: tuple[int, ...] = ()


class _Slot(NamedTuple):
    """Where a token shows one of the pattern's numbers: in decimal, or as one of some words."""

    number: int
    offset: int
    words: Sequence[str]


def alphabet(text: str) -> str:
    """The characters that `_ a..y` lists."""
    characters = ""
    for part in text.split():
        if not re.fullmatch(r".(\.\..)?", part) or part[0] > part[-1] or not part.isascii():
            raise ValueError(f"`{part}` is neither a character nor a range such as `a..z`")
        characters += "".join(map(chr, range(ord(part[0]), ord(part[-1]) + 1)))
    return characters


def in_base(number: int, base: int, digits: int) -> str:
    return "".join(BASE36[number // base**power % base] for power in reversed(range(digits)))


def _read_hexadecimal(piece: str) -> int:
    if piece == ".":
        return _UNKNOWN
    prefix = piece[:-1][:1]
    start = next(start for mark, _, start in _HEXADECIMAL if mark == prefix)
    return start + int(piece[len(prefix) :], 16)


def _write_hexadecimal(number: int) -> str | None:
    fitting = (
        prefix + in_base(number - start, 16, digits)
        for prefix, digits, start in _HEXADECIMAL
        if 0 <= number - start < 16**digits
    )
    return "." if number == _UNKNOWN else next(fitting, None)


_NAMED_FIELDS = {
    "int": _Field("[0-9]{1,9}", int, lambda number: str(number) if number >= 0 else None),
    "number": _Field(
        "|".join([r"\.", *(f"{re.escape(mark)}[0-9a-f]{{{n}}}" for mark, n, _ in _HEXADECIMAL)]),
        _read_hexadecimal,
        _write_hexadecimal,
    ),
}


def _field(text: str) -> _Field:
    match = _FIELD.fullmatch(text)
    if match is None:
        raise ValueError("a field of a piece needs its characters, as in `{0..9}`")
    if wide := re.fullmatch(r"([0-9a-z]{2,6})\.\.([0-9a-z]{2,6})", match[1]):
        field = _wide_field(wide[1], wide[2])
    else:
        field = _NAMED_FIELDS.get(match[1]) or _narrow_field(alphabet(match[1]))
    return field._replace(radixes=tuple(map(int, match[2].split("x"))) if match[2] else ())


def _narrow_field(characters: str) -> _Field:
    if not characters:
        raise ValueError("a field of a piece needs its characters, as in `{0..9}`")
    return _Field(f"[{re.escape(characters)}]", characters.index, dict(enumerate(characters)).get)


def _wide_field(first: str, last: str) -> _Field:
    if len(first) != len(last) or first >= last:
        raise ValueError(f"`{first}..{last}` must rise, and its ends be equally long")
    base = int(last[0], 36) + 1 if set(first) == {"0"} and len(set(last)) == 1 else 36
    low, high = int(first, base), int(last, base)
    return _Field(
        f"[{BASE36[:base]}]{{{len(first)}}}",
        lambda piece: int(piece, base) - low if first <= piece <= last else None,
        lambda n: in_base(low + n, base, len(first)) if 0 <= n <= high - low else None,
    )


def _split(text: str) -> tuple[list[str], list[str]]:
    """The text round the braces, and that inside them."""
    parts = _BRACES.split(text)
    if re.search("[{}]", "".join(parts[::2])):
        raise ValueError("a brace here has no partner")
    if len(parts) // 2 > _MOST_FIELDS:
        raise ValueError(f"a pattern has at most {_MOST_FIELDS} fields")
    return parts[::2], parts[1::2]


def _woven(literals: Sequence[str], fillings: Sequence[str]) -> str:
    return "".join(a + b for a, b in zip(literals, [*fillings, ""]))


def _regex(literals: Sequence[str], patterns: Sequence[str]) -> re.Pattern[str]:
    return re.compile(_woven([*map(re.escape, literals)], [f"({each})" for each in patterns]))


class Spelling:
    """One entry of a table: a pattern of characters, and the token that it stands for."""

    def __init__(self, piece: str, token: str | Refusal) -> None:
        self._literals, fields = _split(piece)
        self._fields = [_field(each) for each in fields]
        self._count = sum(len(field.radixes) or 1 for field in self._fields)
        self.piece = _regex(self._literals, [field.pattern for field in self._fields])
        self._refusal = token if isinstance(token, Refusal) else None
        self._texts, slots = _split(token if isinstance(token, str) else "")
        self._slots = [self._slot(position, each) for position, each in enumerate(slots)]
        shown = ["|".join(map(re.escape, s.words)) or r"[0-9]{1,9}|\?" for s in self._slots]
        self._token = _regex(self._texts, shown)

    def _slot(self, position: int, text: str) -> _Slot:
        match = _SLOT.fullmatch(text)
        if match is None:
            raise ValueError(f"`{{{text}}}` is not like `{{}}`, `{{2}}`, `{{+1}}` or `{{:a,b}}`")
        number = int(match[1]) - 1 if match[1] else position
        if number >= self._count:
            raise ValueError(f"the token shows field {number + 1}, which the piece lacks")
        return _Slot(number, int(match[2] or 0), match[3].split(",") if match[3] else ())

    def read(self, match: re.Match[str]) -> str | Refusal | None:
        """The token for a match of `piece`; None if a number is out of its range."""
        numbers: list[int] = []
        for field, text in zip(self._fields, match.groups()):
            number = field.read(text)
            if number is None or (field.radixes and not 0 <= number < math.prod(field.radixes)):
                return None
            numbers += _digits(number, field.radixes) if field.radixes else [number]
        fillings = []
        for position, offset, words in self._slots:
            number = numbers[position]
            if words and not 0 <= number < len(words):
                return None
            shown = "?" if number == _UNKNOWN else str(number + offset)
            fillings.append(words[number] if words else shown)
        return self._refusal or _woven(self._texts, fillings) or BLANK

    def write(self, token: str) -> str | None:
        match = None if self._refusal else self._token.fullmatch(token)
        if match is None:
            return None
        numbers = [0] * self._count
        for (position, offset, words), text in zip(self._slots, match.groups()):
            if words:
                numbers[position] = words.index(text)
            else:
                numbers[position] = _UNKNOWN if text == "?" else int(text) - offset
        rest, pieces = iter(numbers), []
        for field in self._fields:
            number = next(rest)
            for radix in field.radixes[1:]:
                number = number * radix + next(rest)
            if (piece := field.write(number)) is None:
                return None
            pieces.append(piece)
        return _woven(self._literals, pieces)


def _digits(number: int, radixes: Sequence[int]) -> list[int]:
    return [number // math.prod(radixes[i + 1 :]) % radix for i, radix in enumerate(radixes)]


class Renaming:
    """A map from a codec's tokens to a model's, in which `{}` stands for a whole number.

    Where an entry lists several of the model's tokens, the first is read and all are written.
    """

    def __init__(self, entries: Sequence[tuple[str, Sequence[str] | Refusal]] = ()) -> None:
        self._spellings = [
            Spelling(own.replace("{}", "{int}"), names if isinstance(names, Refusal) else names[0])
            for own, names in entries
        ]
        self.synonyms = {
            other: names[0]
            for _, names in entries
            if not isinstance(names, Refusal)
            for other in names[1:]
        }

    def forward(self, token: str) -> str | Refusal:
        for spelling in self._spellings:
            if (match := spelling.piece.fullmatch(token)) and (name := spelling.read(match)):
                return name
        return token

    def backward(self, name: str) -> Iterator[str]:
        """The codec's tokens that are read as this one of the model's, the plainest first."""
        for token in (name, *(spelling.write(name) for spelling in self._spellings)):
            if token is not None and self.forward(token) == name:
                yield token
