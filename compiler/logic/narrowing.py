"""What `all-different` can rule out of its items' domains before they have any variables.

A domain is an integer here, with a bit for each value.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from pzlc.compiler.logic.circuit import Circuit, Section
from pzlc.compiler.logic.unknowns import Choice, Sum

_KEY = "narrowing"


class _Houses:
    """Lists of items that must differ, each with the way to state that once domains are final."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.waiting: list[tuple[Section, Sequence[Any], Callable[[], None]]] = []
        self.narrowed: tuple[int, int] = (0, 0)
        self._bits: dict[Hashable, int] = {}

    def state(self) -> None:
        self.narrow()
        del self.circuit.shared[_KEY]
        for section, _, state in self.waiting:
            self.circuit.deadline.check()
            self.circuit.resume(section)
            state()

    def _mask(self, values: Sequence[Hashable]) -> int:
        bits = self._bits
        return sum([bits.get(each) or bits.setdefault(each, 1 << len(bits)) for each in values])

    def narrow(self) -> None:
        circuit, news = self.circuit, (len(self.waiting), self.circuit.narrowings)
        if news == self.narrowed:
            return
        masks: dict[Choice, int] = {}
        by_domain: dict[int, int] = {}
        houses = []
        for _, items, _ in self.waiting:
            choices = [item for item in items if type(item) is Choice]
            taken = self._mask([*{item for item in items if type(item) not in (Choice, Sum)}])
            for choice in choices:
                if choice not in masks:
                    values = choice.domain or tuple(choice.options)
                    mask = by_domain.get(id(choice.domain)) if choice.domain else None
                    masks[choice] = by_domain[id(choice.domain)] = mask or self._mask(values)
            houses.append([choices, taken, len(choices) + taken.bit_count() == len(items)])
        before = dict(masks)
        while sum([_tighten(house, masks) for house in houses if house[0]]):
            circuit.deadline.check()
        bits = self._bits
        for choice, mask in masks.items():
            if mask != before[choice]:
                choice.narrow(
                    [each for each in choice.domain or choice.options if bits[each] & mask]
                )
        self.narrowed = (len(self.waiting), circuit.narrowings)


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


def postpone(circuit: Circuit, items: Sequence[Any], state: Callable[[], None]) -> None:
    """Note that some items must differ, and call `state` when the circuit is settled."""
    if _KEY not in circuit.shared:
        circuit.shared[_KEY] = _Houses(circuit)
        circuit.pending.append(circuit.shared[_KEY].state)
    circuit.shared[_KEY].waiting.append((circuit.section, items, state))


def narrow(circuit: Circuit) -> None:
    """Narrow all that can be by now, so that later rules start from smaller domains."""
    if _KEY in circuit.shared:
        circuit.shared[_KEY].narrow()
