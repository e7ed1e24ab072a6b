"""What `all-different` and a few other rules rule out of domains before they have any variables.

A domain is an integer here, with a bit for each value. A small whole number has its own bit.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from pzlc.compiler.logic.circuit import Circuit, Section
from pzlc.compiler.logic.houses import must_differ, values_of
from pzlc.compiler.logic.unknowns import Choice, Sum

_KEY = "narrowing"
_SMALL = 30
_NUMBERS: dict[Hashable, int] = {number: 1 << number for number in range(_SMALL)}
# From the domains of some numbers, and whether these must differ, to what a rule leaves of them.
Filter = Callable[[Sequence[int], bool], Sequence[int]]


class _Houses:
    """Lists of items that must differ, each with the way to state that once domains are final."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.waiting: list[tuple[Section, Sequence[Any], Callable[[], None]]] = []
        self.narrowed: tuple[int, int] = (0, 0)
        self.filters: list[tuple[Sequence[Choice], Filter]] = []
        self._bits = dict(_NUMBERS)

    def state(self) -> None:
        self.narrow()
        del self.circuit.shared[_KEY]
        for section, _, state in self.waiting:
            self.circuit.deadline.check()
            self.circuit.resume(section)
            state()

    def _mask(self, values: Iterable[Hashable]) -> int:
        bits = self._bits
        return sum([bits.get(each) or bits.setdefault(each, 1 << len(bits)) for each in values])

    def _news(self) -> tuple[int, int]:
        return len(self.waiting) + len(self.filters), self.circuit.narrowings

    def _domains(self) -> dict[Choice, int]:
        masks: dict[Choice, int] = {}
        by_domain: dict[int, int] = {}
        for items in [each[1] for each in self.waiting] + [each[0] for each in self.filters]:
            for choice in items:
                if type(choice) is Choice and choice not in masks:
                    mask = by_domain.get(id(choice.domain)) if choice.domain else None
                    mask = mask or self._mask(values_of(choice))
                    masks[choice] = by_domain[id(choice.domain)] = mask
        return masks

    def narrow(self) -> None:
        circuit = self.circuit
        if self._news() == self.narrowed:
            return
        masks, houses = self._domains(), []
        for _, items, _ in self.waiting:
            choices = [item for item in items if type(item) is Choice]
            taken = self._mask([*{item for item in items if type(item) not in (Choice, Sum)}])
            houses.append([choices, taken, len(choices) + taken.bit_count() == len(items)])
        before = dict(masks)
        self._tighten_all(houses, masks)
        filters = [
            [choices, keep, self._differ(choices, masks), None]
            for choices, keep in self.filters
            if max(map(masks.__getitem__, choices)) < 1 << _SMALL
        ]
        while all(masks.values()) and _filtered(filters, masks):
            while _filtered(filters, masks):
                circuit.deadline.check()
            self._tighten_all(houses, masks)
        for choice, mask in masks.items():
            if mask != before[choice]:
                self._keep(choice, mask)
        self.narrowed = self._news()

    def _tighten_all(self, houses: list[list[Any]], masks: dict[Choice, int]) -> None:
        while sum([_tighten(house, masks) for house in houses if house[0]]):
            self.circuit.deadline.check()

    def _differ(self, choices: Sequence[Choice], masks: dict[Choice, int]) -> bool:
        """Whether the open ones share a house, and no other can have a settled one's value."""
        still_open, offered, settled = [], 0, []
        for choice in choices:
            mask = masks[choice]
            if mask & mask - 1:
                still_open.append(choice)
                offered |= mask
            else:
                settled.append(mask)
        if len(set(settled)) < len(settled) or sum(settled) & offered:
            return False
        return len(still_open) < 2 or must_differ(self.circuit, still_open)

    def _keep(self, choice: Choice, mask: int) -> None:
        bits = self._bits
        if choice.domain:
            choice.narrow([each for each in choice.domain if bits[each] & mask])
        else:
            for value, literal in choice.options.items():
                if not bits[value] & mask:
                    self.circuit.fix(-literal)


def _filtered(filters: list[list[Any]], masks: dict[Choice, int]) -> bool:
    """Run each filter whose domains have changed since it last ran. Has any changed them?"""
    changed = False
    for each in filters:
        choices, keep, differ, seen = each
        domains = list(map(masks.__getitem__, choices))
        if domains != seen and all(domains):
            left = each[3] = keep(domains, differ)
            if left != domains:
                for choice, mask in zip(choices, left):
                    masks[choice] &= mask
                if not all(map(masks.__getitem__, choices)):
                    return False
                changed = True
    return changed


def _tighten(house: list[Any], masks: dict[Choice, int]) -> bool:
    """Take a settled value from the others; with none to spare, place one that has one taker."""
    choices, taken, is_whole = house
    changed, left = False, []
    once = twice = 0
    for choice in choices:
        mask = masks[choice]
        if mask & taken:
            mask = masks[choice] = mask & ~taken
            changed = True
        if mask & mask - 1:
            left.append(choice)
            twice |= once & mask
            once |= mask
        else:
            taken |= mask
    house[0], house[1] = left, taken
    if len(left) < len(choices):
        return True
    if is_whole and once != twice and once.bit_count() == len(left):
        for choice in left:
            if lone := masks[choice] & ~twice:
                masks[choice] = 0 if lone & lone - 1 else lone
        return True
    return changed


def _houses(circuit: Circuit) -> _Houses:
    if _KEY not in circuit.shared:
        circuit.shared[_KEY] = _Houses(circuit)
        circuit.pending.append(circuit.shared[_KEY].state)
    houses: _Houses = circuit.shared[_KEY]
    return houses


def postpone(circuit: Circuit, items: Sequence[Any], state: Callable[[], None]) -> None:
    """Note that some items must differ, and call `state` when the circuit is settled."""
    _houses(circuit).waiting.append((circuit.section, items, state))


def restrict(circuit: Circuit, choices: Sequence[Choice], keep: Filter) -> None:
    """Let a rule that holds outright narrow the domains of its numbers."""
    _houses(circuit).filters.append((choices, keep))


def narrow(circuit: Circuit) -> None:
    """Narrow all that can be by now, so that later rules start from smaller domains."""
    if _KEY in circuit.shared:
        circuit.shared[_KEY].narrow()
