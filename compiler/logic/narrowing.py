"""What `all-different` can rule out of its items' domains before they have any variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import Any

from pzlc.compiler.logic.unknowns import Choice


class Narrower:
    """Calling it narrows once, and says whether that changed anything."""

    def __init__(self, items: Sequence[Any]) -> None:
        self._size = len(items)
        self._open = [item for item in items if type(item) is Choice]
        self._taken = {item for item in items if type(item) in (int, str)}
        self._options_left = -1

    def __call__(self) -> bool:
        left = sum([len(choice.domain) for choice in self._open])
        if left == self._options_left:
            return False
        self._options_left = left
        taken, changed = self._taken, False
        for choice in self._open:
            if not choice.domain and len(choice.options) == 1:
                taken.update(choice.options)
        self._open = [choice for choice in self._open if choice.domain]
        for choice in self._open:
            if not taken.isdisjoint(choice.domain):
                choice.narrow([value for value in choice.domain if value not in taken])
                changed = True
        return changed or self._place_lone_values()

    def _place_lone_values(self) -> bool:
        """With no value to spare, one that only a single item can take is that item's."""
        takers = Counter(chain.from_iterable([choice.domain for choice in self._open]))
        if not len(takers) == len(self._open) == self._size - len(self._taken):
            return False
        lone = {value for value, count in takers.items() if count == 1}
        for choice in self._open if lone else ():
            if own := lone.intersection(choice.domain):
                choice.narrow([*own] if len(own) == 1 else [])
        return bool(lone)
