"""The types of built-ins, written as text beside their code: `ray(cell, direction) -> [cell]`.

`[T]` is a list, `<T>` one whose members are unknown, `{K: V}` a map and `(A, B)` a tuple.
A capital letter stands for any one type; `K` and `L` serve as keys, and so hold no map.
A plain parameter must be known. One marked `?` may be unknown, and a result marked `?` is unknown
whenever an argument is. `T*` is any type at all, handed through unread. A signature without
brackets, `cells -> [cell]`, is a constant.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from pzlc.dsl.types import MARK, NOTHING, RULE, Type, join

_CLOSERS = {"[": ("list", "]"), "{": ("map", "}"), "(": ("tuple", ")"), "<": ("selection", ">")}
Bound = dict[str, Type]


class Signature:
    """`families` are the tables of encodings that its `method=` may name."""

    def __init__(self, text: str, families: tuple[str, ...] = ()) -> None:
        self.text = text
        self.families = families
        head, self._result = text.split(" -> ")
        self.name, bracket, self._parameters = head.partition("(")
        self.is_constant = not bracket

    @cached_property
    def parameters(self) -> tuple[Type, ...]:
        return () if self.is_constant else _read(f"({self._parameters}").parts

    @cached_property
    def result(self) -> Type:
        return _read(self._result)


class Library(NamedTuple):
    """The built-ins by name, and the names of the methods by family."""

    signatures: Mapping[str, Sequence[Signature]]
    methods: Mapping[str, Iterable[str]]


def _read(text: str) -> Type:
    return _take(re.findall(r"\w+\*?|[][{}()<>?]", text)[::-1])


def _take(words: list[str]) -> Type:
    word = words.pop()
    found = {"rule": RULE, "mark": MARK}.get(word) or Type(word)
    if word in _CLOSERS:
        kind, closer = _CLOSERS[word]
        parts = []
        while words[-1] != closer:
            parts.append(_take(words))
        words.pop()
        found = Type(kind, tuple(parts))
    if words and words[-1] == "?":
        words.pop()
        return found.unsettled()
    return found


def fits(actual: Type, wanted: Type, bound: Bound) -> bool:
    """Whether a value can be passed as it is. Notes in `bound` what each capital stands for."""
    if actual == NOTHING:
        return True
    if wanted.kind[0].isupper():
        letter = wanted.kind[0]
        if not wanted.kind.endswith("*"):
            if actual.holds("rule", "mark", "selection", "regions") or any(
                part.holds_unknown() for part in actual.parts
            ):
                return False
            if letter in "KL" and actual.holds("map"):
                return False
            # An unknown truth value is a literal, which generic code would take for a number.
            if actual.unknown and (actual.kind == "bool" or not wanted.unknown):
                return False
            actual = actual.settled()
        earlier = bound.get(letter, NOTHING)
        joined = join(earlier, actual)
        # A number and a text would join as a token, which is never what a caller meant.
        if joined is None or joined.kind not in (earlier.kind, actual.kind):
            return False
        bound[letter] = joined
        return True
    if wanted.kind == "rule":
        return actual.kind in ("rule", "bool")
    if actual.kind != wanted.kind or (actual.unknown and not wanted.unknown):
        return False
    return actual.kind == "token" or (
        len(actual.parts) == len(wanted.parts)
        and all(fits(a, w, bound) for a, w in zip(actual.parts, wanted.parts))
    )


def filled(template: Type, bound: Bound, unknown: bool) -> Type:
    """A result type, with capitals replaced and each `?` decided."""
    if template.kind in ("rule", "mark"):
        return template
    if template.kind[0].isupper():
        return bound.get(template.kind[0], NOTHING).unsettled(template.unknown and unknown)
    parts = tuple(filled(part, bound, unknown) for part in template.parts)
    return Type(template.kind, parts, template.unknown and unknown)
