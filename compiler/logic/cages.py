"""Cages: unknowns with a known sum. They narrow domains, and together they imply more cages.

A house with no value to spare has one sum. Taking from some such houses the cages that lie mostly
inside them leaves a few cells, which setters call innies and outies, with a known sum.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from pzlc.compiler.logic.circuit import Circuit, Section
from pzlc.compiler.logic.digitsets import with_sum
from pzlc.compiler.logic.houses import houses_of, values_of, whole_sum
from pzlc.compiler.logic.narrowing import narrow, restrict
from pzlc.compiler.logic.unknowns import Choice, Sum

_KEY = "cages"
_MOST_LEFT = 5
_MOST_HOUSES = 4
Cage = tuple[frozenset[Choice], int]
Demand = Callable[[Sum, int], None]


def note_cage(circuit: Circuit, choices: Sequence[Choice], total: int, demand: Demand) -> None:
    """`demand` says that a sum has a value, for the sums that this one helps to imply."""
    restrict(circuit, choices, partial(with_sum, total))
    if _KEY not in circuit.shared:
        circuit.shared[_KEY] = []
        circuit.pending.append(partial(_imply, circuit, circuit.section, demand))
    circuit.shared[_KEY].append((choices, total))


def _open(choices: Iterable[Choice], total: int) -> Cage:
    left = []
    for choice in choices:
        values = values_of(choice)
        if len(values) > 1:
            left.append(choice)
        else:
            total -= sum(values)
    return frozenset(left), total


def _imply(circuit: Circuit, section: Section, demand: Demand) -> None:
    narrow(circuit)
    cages = [cage for each in circuit.shared[_KEY] if (cage := _open(*each))[0]]
    houses = {house for cage, _ in cages for cell in cage for house in houses_of(circuit, cell)}
    wholes = [
        (house.members, total)
        for house in sorted(houses, key=lambda house: house.number)
        if not house.guard and (total := whole_sum(house)) is not None
    ]
    # Sets have no steady order, and a formula must be the same on every run.
    order = (
        [cell for each, _ in (*wholes, *circuit.shared[_KEY]) for cell in each] if wholes else []
    )
    rank: dict[object, int] = {each: at for at, each in enumerate([*order, *cages])}
    circuit.resume(section)
    homes: dict[Choice, list[Cage]] = {}
    for cage in cages:
        for cell in cage[0]:
            homes.setdefault(cell, []).append(cage)
    stated = {cells for cells, _ in cages}
    for cells, total in _bands([_open(*whole) for whole in wholes]):
        circuit.deadline.check()
        covered: set[Choice] = set()
        touching = {cage for cell in cells for cage in homes.get(cell, ())}
        for inside, own in sorted(touching, key=rank.__getitem__):
            if 2 * len(inside & cells) > len(inside) and covered.isdisjoint(inside):
                covered |= inside
                total -= own
        left = cells ^ covered
        if covered and 0 < len(left) <= _MOST_LEFT and left not in stated:
            stated.add(left)
            terms = [(1 if c in cells else -1, c) for c in sorted(left, key=rank.__getitem__)]
            sign = 1 if left & cells else -1
            demand(Sum(0, (), tuple([(sign * own, cell) for own, cell in terms])), sign * total)
    del circuit.shared[_KEY]


def _bands(wholes: Sequence[Cage]) -> Iterator[Cage]:
    """Each whole house, and each few that were stated one after another and share no cell."""
    for start in range(len(wholes)):
        cells, total = frozenset[Choice](), 0
        for more, own in wholes[start : start + _MOST_HOUSES]:
            if not cells.isdisjoint(more):
                break
            cells, total = cells | more, total + own
            yield cells, total
