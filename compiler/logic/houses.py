"""Houses: lists of unknowns that must differ. Sums and positions look here for what that tells."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import Guard
from pzlc.compiler.logic.unknowns import Choice

_KEY = "houses"


class House(NamedTuple):
    """The members differ, unless a literal of the guard is true."""

    members: frozenset[Choice]
    guard: Guard


def note_house(circuit: Circuit, items: Iterable[Any], guard: Guard) -> None:
    house = House(frozenset([item for item in items if type(item) is Choice]), guard)
    homes: dict[Choice, list[House]] = circuit.shared.setdefault(_KEY, {})
    for member in house.members:
        homes.setdefault(member, []).append(house)


def houses_of(circuit: Circuit, choice: Choice) -> Collection[House]:
    homes: dict[Choice, list[House]] = circuit.shared.get(_KEY, {})
    return homes.get(choice, ())


def houses_round(circuit: Circuit, items: Collection[Any]) -> Iterator[House]:
    """The houses that hold all these items, if none is listed twice."""
    if items and len(set(items)) == len(items):
        for house in houses_of(circuit, next(iter(items))):
            if house.members.issuperset(items):
                yield house


def must_differ(circuit: Circuit, items: Collection[Any]) -> bool:
    return any(not house.guard for house in houses_round(circuit, items))
