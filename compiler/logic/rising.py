"""How many numbers of a list are above 0 and above all before them: the roofs in view."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import or_

from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import Namer
from pzlc.compiler.logic.literals import TRUE, Lit
from pzlc.compiler.logic.unknowns import Choice, Ladder, Number, Term, count

# So many literals that say an earlier number reaches a value are joined into one.
_MOST_BLOCKERS = 4


class Rising(Term):
    __slots__ = ("_count", "numbers")

    def __init__(self, numbers: Sequence[Choice]) -> None:
        self.numbers = numbers
        self._count: Number | None = None

    def bounds(self) -> tuple[int, int]:
        return 0, len(self.numbers)

    def words(self, name: Namer) -> str:
        return f"rising[{', '.join(number.words(name) for number in self.numbers)}]"

    def ladder(self, circuit: Circuit, cap: int) -> Ladder:
        counted = self.counted(circuit)
        if isinstance(counted, int):
            return Ladder((counted,), (TRUE,))
        return counted.ladder(circuit, cap)

    def counted(self, circuit: Circuit) -> Number:
        """The same number, as a count of one literal for each that may be in view."""
        if self._count is None:
            self._count = count(self._in_view(circuit))
        return self._count

    def _in_view(self, circuit: Circuit) -> list[Lit]:
        values = sorted({value for each in self.numbers for value in each.options})
        circuit.foresee(_MOST_BLOCKERS * len(values) * len(self.numbers))
        # For each value, the literals that say an earlier number reaches it; `floor` surely is.
        blockers: dict[int, list[Lit]] = {value: [] for value in values}
        found, floor, clauses = [], 0, circuit.clauses
        for position, number in enumerate(self.numbers, 1):
            options = number.options
            low, high = number.bounds()
            if high <= floor:
                continue
            if low > floor and not blockers[low]:
                found.append(TRUE)
            else:
                found.append(seen := circuit.variable())
                for value, literal in options.items():
                    if value <= floor:
                        clauses.append((-literal, -seen))
                    else:
                        clauses.append((-literal, seen, *blockers[value]))
                        clauses += [(-literal, -seen, -each) for each in blockers[value]]
            floor = max(floor, low)
            if high > floor and position < len(self.numbers):
                reaches = number.ladder(circuit, high).at_least
                for value in values:
                    if floor < value <= high:
                        own = blockers[value]
                        own.append(reaches(value))
                        if len(own) >= _MOST_BLOCKERS:
                            own[:] = [circuit.any_of(own)]
        return found


def with_rising(wanted: int, domains: Sequence[int], differ: bool) -> Sequence[int]:
    """What is left of domains, each a bit for each value, of which `wanted` are in view.

    Forwards, the heights that the skyline can have for each count so far; then backwards, those
    from which it can end well.
    """
    size = len(domains)
    if not 0 <= wanted <= size:
        return [0] * size
    heights = [[1] + [0] * (wanted + 1)]
    for domain in domains:
        hiding, row, raised = -(domain & -domain), [], 0
        for skyline in heights[-1]:
            row.append(skyline & hiding | raised)
            raised = domain & -2 * (skyline & -skyline)
        heights.append(row)
    offered = reduce(or_, domains)
    ending = [0] * (wanted + 2)
    ending[wanted] = heights.pop()[wanted]
    if differ and offered.bit_count() == size:
        ending[wanted] &= 1 << offered.bit_length() - 1
    left = []
    for domain in domains[::-1]:
        hiding, kept, row = -(domain & -domain), 0, [0] * (wanted + 2)
        for seen, skyline in enumerate(heights.pop()[:-1]):
            if skyline:
                stays = row[seen] = skyline & hiding & ending[seen]
                if stays:
                    kept |= (1 << stays.bit_length() - differ) - 1 | 1
                if rises := domain & ending[seen + 1] & -2 * (skyline & -skyline):
                    kept |= rises
                    row[seen] |= skyline & (1 << rises.bit_length() - 1) - 1
        left.append(domain & kept)
        ending = row
    return left[::-1]
