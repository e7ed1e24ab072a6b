"""Houses: lists of unknowns that must differ. Sums and positions look here for what that tells."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import Any

from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import Guard
from pzlc.compiler.logic.unknowns import Choice

_KEY = "houses"


class House:
    """The members differ, unless a literal of the guard is true. Houses are numbered as stated."""

    __slots__ = ("guard", "members", "number")

    def __init__(self, members: dict[Choice, None], guard: Guard, number: int) -> None:
        self.members, self.guard, self.number = members, guard, number


def note_house(circuit: Circuit, items: Iterable[Any], guard: Guard) -> None:
    members = dict.fromkeys([item for item in items if type(item) is Choice])
    number = circuit.shared[_KEY, "count"] = circuit.shared.get((_KEY, "count"), 0) + 1
    house = House(members, guard, number)
    homes: dict[Choice, list[House]] = circuit.shared.setdefault(_KEY, {})
    for member in members:
        homes.setdefault(member, []).append(house)


def values_of(choice: Choice) -> Collection[Any]:
    """What a choice can be. Asking this makes no variables."""
    return choice.domain or choice.options


def whole_sum(house: House) -> int | None:
    """The members' sum, if they are numbers with no value to spare."""
    values = set[Any]().union(*map(values_of, house.members))
    return (
        sum(values) if len(values) == len(house.members) and {*map(type, values)} == {int} else None
    )


def houses_of(circuit: Circuit, choice: Choice) -> Collection[House]:
    homes: dict[Choice, list[House]] = circuit.shared.get(_KEY, {})
    return homes.get(choice, ())


def houses_round(circuit: Circuit, items: Collection[Any]) -> Iterator[House]:
    """The houses that hold all these items, if none is listed twice."""
    if items and len(set(items)) == len(items):
        for house in houses_of(circuit, next(iter(items))):
            if all(map(house.members.__contains__, items)):
                yield house


def must_differ(circuit: Circuit, items: Collection[Any]) -> bool:
    return any(not house.guard for house in houses_round(circuit, items))
