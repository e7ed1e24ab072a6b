"""Goes on after an error, so that all the independent errors of a file are reported at once."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy

from pzlc.dsl.diagnostics import InputError, PzlcError

_MOST_ERRORS = 25


class Errors:
    def __init__(self) -> None:
        self._by_place: dict[object, PzlcError] = {}

    @contextmanager
    def noted(self) -> Iterator[None]:
        """An error in the block is kept for later. One place is blamed only once."""
        try:
            yield
        except InputError as error:
            for each in (error, *error.others):
                self._by_place.setdefault(each.span and each.span[:3], each)
            if len(self._by_place) >= _MOST_ERRORS:
                self.raise_any()

    def raise_any(self) -> None:
        """Raise the first error in the text, with the rest as its `others`."""
        if self._by_place:
            found = sorted(self._by_place.values(), key=lambda each: each.span or ())
            first, *others = map(copy, found[:_MOST_ERRORS])
            for each in others:
                each.others = ()
            first.others = tuple(others)
            raise first
