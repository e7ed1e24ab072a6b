"""A sum lies between two bounds.

Terms that share a house are taken together. Their sum then depends only on the set of values that
they use, so there is a variable for each such set, and a solver sees which digits can take part.
What is left is added up by totalizers.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import HUGE, Linear, matching
from pzlc.compiler.logic.digitsets import MOST_SETS, Values, sets_of
from pzlc.compiler.logic.houses import House, houses_of, houses_round, whole_sum
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit
from pzlc.compiler.logic.rising import Rising
from pzlc.compiler.logic.selections import source_of
from pzlc.compiler.logic.unknowns import Choice, Ladder, Sum, Term, count, scale

# Two cells of a house tell a solver little that it does not learn at once.
_SMALLEST_GROUP = 3
# A term with such a factor, as a number's tens are, has gaps that make ladders long.
_SPARSE_FACTOR = 8
Options = dict[int, Lit]


def linear(circuit: Circuit, rule: Linear) -> Iterator[Clause]:
    return _Encoding(circuit, rule).clauses()


class _Group(NamedTuple):
    """Terms whose values differ. If it is `partial`, any number of them may be 0."""

    factor: int
    members: Sequence[Options]
    partial: bool

    def values(self) -> Values:
        values = set[int]().union(*self.members)
        return tuple(sorted(values - {0} if self.partial else values))

    def sizes(self) -> range:
        size = len(self.members)
        return range(
            sum([0 not in each for each in self.members]) if self.partial else size, size + 1
        )

    def bounds(self) -> tuple[int, int]:
        values, sizes = self.values(), self.sizes()
        low = max(min([sum(values[:n]) for n in sizes]), sum(map(min, self.members)))
        high = min(max([sum(values[::-1][:n]) for n in sizes]), sum(map(max, self.members)))
        return low, high

    def sets(self, low: int, high: int) -> list[Values] | None:
        values, found = self.values(), list[Values]()
        for size in self.sizes():
            more = sets_of(values, size, low, high)
            if more is None or len(found) > MOST_SETS:
                return None
            found += more
        return found


class _Encoding:
    def __init__(self, circuit: Circuit, rule: Linear) -> None:
        self.circuit = circuit
        self.rule = rule
        self.constant = 0
        self.literals: list[Lit] = []
        self.factors: dict[Choice, int] = {}
        self.options: dict[Choice, Options] = {}
        self.others: list[tuple[int, Term]] = []
        self._take(rule.number)

    def _take(self, number: Sum) -> None:
        """Note a sum's parts, with each choice once and without what is fixed."""
        circuit = self.circuit
        self.constant += number.constant
        self.literals += number.literals
        for factor, term in number.terms:
            if type(term) is Choice:
                self._add(factor, term)
            elif type(term) is Rising:
                counted = scale(term.counted(circuit), factor)
                if isinstance(counted, int):
                    self.constant += counted
                elif isinstance(counted, Sum):
                    self._take(counted)
            else:
                self.others.append((factor, term.folded(circuit)))

    def _add(self, factor: int, choice: Choice) -> None:
        options, false = choice.options, self.circuit.false
        if not false.isdisjoint(options.values()):
            # Every value is ruled out only where there is no solution anyway.
            options = {v: each for v, each in options.items() if each not in false} or options
        if len(options) == 1:
            self.constant += factor * next(iter(options))
        elif merged := self.factors.pop(choice, 0) + factor:
            self.factors[choice], self.options[choice] = merged, options

    def clauses(self) -> Iterator[Clause]:
        rule, circuit = self.rule, self.circuit
        if not self.factors and not self.others:
            low, high = rule.low - self.constant, rule.high - self.constant
            circuit.require_count(self.literals, low, high, rule.guard)
        elif self._is_pair():
            yield from self._pair()
        else:
            yield from self._under_condition()
            yield from self._bounded(self._groups())

    def _is_bare(self) -> bool:
        return not self.literals and not self.others

    def _is_pair(self) -> bool:
        return len(self.factors) == 2 and self._is_bare() and self.rule.low == self.rule.high

    def _pair(self) -> Iterator[Clause]:
        """Each value of one calls for one of the other."""
        (a, own), (b, other) = self.factors.items()
        rest = self.rule.low - self.constant
        first = {own * value: each for value, each in self.options[a].items()}
        second = {rest - other * value: each for value, each in self.options[b].items()}
        yield from matching(first, second)
        for house in houses_round(self.circuit, (a, b)):
            for value, literal in self.options[a].items():
                if (own + other) * value == rest:
                    yield *house.guard, -literal

    def _holds(self, house: House) -> bool:
        return set(house.guard).issubset(self.rule.guard)

    def _under_condition(self) -> Iterator[Clause]:
        """If the terms differ only under some other condition, say also what follows from that."""
        houses = list(houses_round(self.circuit, self.factors))
        if houses and self._is_bare() and {*self.factors.values()} == {1}:
            group = _Group(1, [self.options[choice] for choice in self.factors], False)
            sets = group.sets(self.rule.low - self.constant, self.rule.high - self.constant)
            if sets is not None and not any(map(self._holds, houses)):
                for clause in _by_sets(self.circuit, group, sets)[1]:
                    yield *houses[0].guard, *clause

    def _groups(self) -> list[_Group]:
        """Take from the terms the largest group that one house holds, again and again."""
        circuit, groups = self.circuit, list[_Group]()
        while len(self.factors) >= _SMALLEST_GROUP:
            shares: dict[tuple[House, int], dict[Choice, Choice]] = {}
            for choice, factor in self.factors.items():
                source = source_of(circuit, choice)
                for house in houses_of(circuit, source):
                    if not house.guard or self._holds(house):
                        shares.setdefault((house, factor), {})[source] = choice
            if not shares:
                break
            (house, factor), share = max(shares.items(), key=lambda each: len(each[1]))
            if len(share) < _SMALLEST_GROUP:
                break
            partial = any(source is not choice for source, choice in share.items())
            for choice in share.values():
                del self.factors[choice]
            rest = [member for member in house.members if member not in share]
            open_rest = sum([len(member.options) > 1 for member in rest])
            is_alone = not (groups or self.factors) and self._is_bare()
            total = None if partial or open_rest > (0 if is_alone else 2) else whole_sum(house)
            if total is None:
                groups.append(_Group(factor, [self.options[c] for c in share.values()], partial))
            else:
                self.constant += factor * total
                for member in rest:
                    self._add(-factor, member)
        return groups

    def _bounded(self, groups: Sequence[_Group]) -> Iterator[Clause]:
        """Give each group a ladder for just the sums that the other parts leave open to it."""
        circuit, low, high = self.circuit, self.rule.low, self.rule.high
        loose = [(factor, choice) for choice, factor in self.factors.items()]
        least, most = Sum(self.constant, (*self.literals,), (*loose, *self.others)).bounds()
        spans = [sorted([group.factor * end for end in group.bounds()]) for group in groups]
        least, most = least + sum([a for a, _ in spans]), most + sum([b for _, b in spans])
        if high < least or low > most:
            yield ()
            return
        if low <= least and most <= high:
            return
        terms: list[tuple[int, Term]] = []
        for group, (own_least, own_most) in zip(groups, spans):
            start, end = low - (most - own_most), high - (least - own_least)
            start, end = _divided(max(start, own_least), min(end, own_most), group.factor)
            sets = group.sets(start, end)
            if sets is None:
                terms += [(group.factor, Choice(member)) for member in group.members]
                continue
            ladder, clauses = _by_sets(circuit, group, sets)
            yield from clauses
            if not sets:
                return
            terms.append((group.factor, ladder))
        for factor, choice in loose:
            term: Term = choice
            if abs(factor) >= _SPARSE_FACTOR:
                own_least, own_most = sorted([factor * end for end in choice.bounds()])
                start, end = low - (most - own_most), high - (least - own_least)
                ladder = choice.ladder(circuit, HUGE)
                steps = [each for each in ladder.steps() if start <= factor * each[0] <= end]
                yield (circuit.both(steps[0][1], -steps[-1][2]),) if steps else ()
                if not steps:
                    return
                term = Ladder([each[0] for each in steps], [TRUE, *[s[1] for s in steps[1:]]])
            terms.append((factor, term))
        # What is subtracted comes last, where a totalizer keeps it apart.
        terms = sorted(terms + self.others, key=lambda each: each[0] < 0)
        number = Sum(self.constant, tuple(self.literals), tuple(terms))
        yield from _by_totalizers(circuit, number, low, high)


def _divided(low: int, high: int, factor: int) -> tuple[int, int]:
    """The whole numbers that the factor takes into a range."""
    if factor < 0:
        low, high, factor = -high, -low, -factor
    return -(-low // factor), high // factor


def _by_sets(
    circuit: Circuit, group: _Group, sets: Sequence[Values]
) -> tuple[Ladder, list[Clause]]:
    """The group uses just the values of one of the sets. Gives their sum, and the clauses."""
    members = group.members
    circuit.foresee(len(sets) * 2 * len(members))
    picks = [TRUE] if len(sets) == 1 else list(circuit.variables(len(sets)))
    clauses: list[Clause] = [picks]
    for value in group.values():
        holders = [member[value] for member in members if value in member]
        users = [pick for pick, chosen in zip(picks, sets) if value in chosen]
        if not users:
            clauses += [(-holder,) for holder in holders]
        elif len(users) == len(picks):
            clauses.append(holders)
        else:
            others = [pick for pick, chosen in zip(picks, sets) if value not in chosen]
            used = circuit.variable()
            clauses += [(-used, *holders), (-used, *users), (used, *others)]
            clauses += [(-each, used) for each in (*holders, *users)]
            clauses += [(-each, -used) for each in others]
    if group.partial:
        size = count([-member.get(0, FALSE) for member in members])
        if isinstance(size, Sum):
            reaches = size.ladder(circuit, len(members)).at_least
            for pick, chosen in zip(picks, sets):
                clauses += [(-pick, reaches(len(chosen))), (-pick, -reaches(len(chosen) + 1))]
    elif len(sets) > 1 and len(members) <= _SMALLEST_GROUP:
        for pick, chosen in zip(picks, sets):
            clauses += [(-pick, *[each[v] for v in chosen if v in each]) for each in members]
    totals: dict[int, list[Lit]] = {}
    for pick, chosen in zip(picks, sets):
        totals.setdefault(sum(chosen), []).append(pick)
    ladder = Ladder(sorted(totals), [TRUE, *circuit.variables(max(len(totals) - 1, 0))])
    for total, reached, passed in ladder.steps() if len(totals) > 1 else ():
        clauses += [(-passed, reached), (-reached, passed, *totals[total])]
        clauses += [(-pick, each) for pick in totals[total] for each in (reached, -passed)]
    return ladder, clauses


def _by_totalizers(circuit: Circuit, number: Sum, low: int, high: int) -> Iterator[Clause]:
    """Two totalizers (Bailleux and Boufkhad), each for half of the sum, are compared."""
    least, most = number.bounds()
    if high < least or low > most:
        yield ()
    elif low > least or high < most:
        left, right = _halves(circuit, number, high + 1 if high < most else low)
        for value, reached, passed in left.steps():
            if high < most:
                yield -reached, -right.at_least(high - value + 1)
            if low > least:
                yield passed, right.at_least(low - value)


def _halves(circuit: Circuit, number: Sum, cap: int) -> Sequence[Ladder]:
    """A few sparse terms beside many others join the halves last, while those are still short."""
    sparse = tuple([each for each in number.terms if abs(each[0]) >= _SPARSE_FACTOR])
    dense = tuple([each for each in number.terms if abs(each[0]) < _SPARSE_FACTOR])
    if not sparse or len(dense) <= 2 * len(sparse):
        return number.halves(circuit, cap)
    # With what is subtracted first, the halves are of one size.
    rest = Sum(number.constant, number.literals, dense[::-1])
    halves = list(rest.halves(circuit, rest.bounds()[1]))
    for term in sparse:
        halves.sort(key=lambda half: len(half.values))
        both = Sum(0, (), ((1, halves[0]), term))
        halves[0] = both.ladder(circuit, both.bounds()[1])
    return halves
