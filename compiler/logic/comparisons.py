"""Comparisons of unknowns: each as a demand, and as a literal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import combinations
from math import comb
from operator import mul
from typing import Any, ClassVar, cast

from pzlc.compiler.logic.cages import note_cage
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import Constraint, Namer
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Guard, Lit
from pzlc.compiler.logic.narrowing import restrict
from pzlc.compiler.logic.products import Product
from pzlc.compiler.logic.rising import Rising, with_rising
from pzlc.compiler.logic.unknowns import (
    UNKNOWN,
    Choice,
    Ladder,
    Number,
    Sum,
    Term,
    add,
    cases,
    scale,
)

# Up to this many ways to reach a forbidden count are each ruled out by a clause.
_FEW_SUBSETS = 20
# A count of more literals than this is too large to have a literal for each of its values.
_MODEST_COUNT = 200
_FEW_VALUES = 25
HUGE = 10**40


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Linear(Constraint):
    """A sum lies from `low` to `high`. With a solution there are no sums, only numbers.

    `guard` is the one that it is posted with: a house under the same guard holds wherever it does.
    """

    family: ClassVar[str] = "sum"
    number: Sum
    low: int
    high: int
    guard: Guard = ()

    def words(self, name: Namer) -> str:
        low, high, text = self.low, self.high, self.number.words(name)
        if low == high:
            return f"{text} == {low}"
        return f"{low} <= " * (low > -HUGE // 2) + text + f" <= {high}" * (high < HUGE // 2)


class Magnitude(Term):
    """The absolute value of a sum of two choices, such as the gap between two digits."""

    __slots__ = ("first", "number", "second")

    def __init__(self, number: Sum, first: dict[Any, Lit], second: dict[Any, Lit]) -> None:
        self.number, self.first, self.second = number, first, second

    @classmethod
    def of(cls, number: Number) -> Magnitude | None:
        pair = _two_choices(number, 0) if isinstance(number, Sum) else None
        is_small = pair and max(map(len, pair)) <= _FEW_VALUES
        return cls(number, *pair) if isinstance(number, Sum) and pair and is_small else None

    def bounds(self) -> tuple[int, int]:
        low, high = self.number.bounds()
        return max(low, -high, 0), max(-low, high)

    def words(self, name: Namer) -> str:
        return f"abs({self.number.words(name)})"

    def ladder(self, circuit: Circuit, cap: int) -> Ladder:
        signed = self.number.ladder(circuit, self.number.bounds()[1])
        values = sorted({self.bounds()[0], *map(abs, signed.values)})
        rungs = [-circuit.both(-signed.at_least(n), signed.at_least(1 - n)) for n in values[1:]]
        return Ladder(values, [TRUE, *rungs]).ladder(circuit, cap)

    def supports(self, low: int, high: int, guard: Guard) -> list[Clause]:
        """Each value of one choice calls for one of the other that keeps this within bounds."""
        return [
            (*guard, -literal, *[other[n] for n in other if low <= abs(value - n) <= high])
            for own, other in ((self.first, self.second), (self.second, self.first))
            for value, literal in own.items()
        ]


def difference(a: Number, b: Number) -> Number:
    if type(a) is Choice and len(a.domain) > 2 and type(b) is int:
        return Sum(-b, (), ((1, a),))
    return add((a, -b if isinstance(b, int) else scale(b, -1)))


def require_within(
    circuit: Circuit, number: Number, low: int, high: int, guard: Guard, method: str | None = None
) -> None:
    if isinstance(number, int):
        circuit.require(TRUE if low <= number <= high else FALSE, guard)
    elif not guard and (fresh := _fresh_choice(number)):
        choice, factor, constant = fresh
        choice.narrow([each for each in choice.domain if low <= constant + factor * each <= high])
    elif isinstance(number, Choice) or _is_one(number, Choice):
        options = list(cases(circuit, number))
        allowed = [literal for value, literal in options if low <= value <= high]
        if len(allowed) == 1:
            circuit.require(allowed[0], guard)
        else:
            for value, literal in options:
                if not low <= value <= high:
                    circuit.require(-literal, guard)
    elif not number.terms:
        shift = number.constant
        circuit.require_count(number.literals, low - shift, high - shift, guard, method)
    elif _is_gap(number):
        gap = cast(Magnitude, number.terms[0][1])
        circuit.clauses += gap.supports(low - number.constant, high - number.constant, guard)
    elif low == high and (exact := _own_equality(circuit, number, low, not guard)):
        circuit.require(exact, guard)
    else:
        # Once the circuit is settled, nothing is pending and it is too late to narrow.
        if low == high and not guard and circuit.pending and not number.literals:
            _narrow_by(circuit, number, low - number.constant)
        circuit.constraints.append((Linear(number, low, high, guard), guard))


def _narrow_by(circuit: Circuit, number: Sum, total: int) -> None:
    choices = [term for factor, term in number.terms if factor == 1 and type(term) is Choice]
    if len(set(choices)) == len(number.terms):
        note_cage(circuit, choices, total, lambda each, n: require_within(circuit, each, n, n, ()))
    elif len(number.terms) == 1:
        factor, term = number.terms[0]
        if factor == 1 and type(term) is Rising:
            restrict(circuit, term.numbers, partial(with_rising, total))


def require_outside(
    circuit: Circuit, number: Number, low: int, high: int, guard: Guard, method: str | None = None
) -> None:
    if not isinstance(number, Sum) or _is_one(number, Choice):
        for value, literal in cases(circuit, number):
            if low <= value <= high:
                circuit.require(-literal, guard)
        return
    least, most = number.bounds()
    literals, wanted = number.literals, low - number.constant
    if low > most or high < least:
        return
    if low <= least:
        require_within(circuit, number, high + 1, HUGE, guard, method)
    elif high >= most:
        require_within(circuit, number, -HUGE, low - 1, guard, method)
    elif low == high and _is_gap(number):
        gap = cast(Magnitude, number.terms[0][1])
        for step in (wanted, -wanted):
            shifted = {value + step: literal for value, literal in gap.first.items()}
            _require_unmatched(circuit, shifted, gap.second, guard)
    elif low == high and (pair := _two_choices(number, low)):
        _require_unmatched(circuit, *pair, guard)
    elif low == high and not number.terms and comb(len(literals), wanted) <= _FEW_SUBSETS:
        patterns = _signs(len(literals), wanted)
        circuit.clauses += [(*guard, *map(mul, signs, literals)) for signs in patterns]
    else:
        below = within(circuit, number, -HUGE, low - 1, method)
        require_within(circuit, number, high + 1, HUGE, (*guard, below), method)


@lru_cache(maxsize=64)
def _signs(size: int, chosen: int) -> Sequence[Sequence[int]]:
    """Each way to give so many of some places a minus."""
    places = range(size)
    return [[-1 if at in each else 1 for at in places] for each in combinations(places, chosen)]


def within(circuit: Circuit, number: Number, low: int, high: int, method: str | None = None) -> Lit:
    if isinstance(number, int):
        return TRUE if low <= number <= high else FALSE
    least, most = number.bounds()
    low, high = max(low, least), min(high, most)
    if low > high or (low, high) == (least, most):
        return FALSE if low > high else TRUE
    if isinstance(number, Choice) or _is_one(number, Choice):
        options = list(cases(circuit, number))
        inside = [literal for value, literal in options if low <= value <= high]
        if len(inside) == len(options) - 1:
            return -next(literal for value, literal in options if not low <= value <= high)
        return circuit.any_of(inside)
    if low == high and (exact := _own_equality(circuit, number, low)):
        return exact
    if len(number.terms) == 1 and not number.literals and not (low == high and _is_gap(number)):
        ladder = number.ladder(circuit, high + 1 if high < most else low)
        beyond = ladder.at_least(high + 1) if high < most else FALSE
        return circuit.both(ladder.at_least(low), -beyond)
    if not number.terms:
        if low == most or (low, high) == (least, most - 1):
            every = circuit.all_of(number.literals)
            return every if low == most else -every
        if high == least or (low, high) == (least + 1, most):
            some = circuit.any_of(number.literals)
            return -some if high == least else some
    return circuit.reify(
        (number.literals, number.terms, low - number.constant, high - number.constant, method),
        lambda guard: require_within(circuit, number, low, high, guard, method),
        lambda guard: require_outside(circuit, number, low, high, guard, method),
    )


def equal(circuit: Circuit, a: Any, b: Any) -> Lit:
    """A literal for the equality of any two single values."""
    if type(b) not in UNKNOWN:
        if type(a) is Choice:
            return a.options.get(b, FALSE)
        if type(a) is Sum:
            return within(circuit, a, b, b) if type(b) is int else FALSE
        return TRUE if a == b else FALSE
    if type(a) not in UNKNOWN:
        return equal(circuit, b, a)
    if _is_arithmetic(a, b):
        return within(circuit, difference(a, b), 0, 0)
    first, second = dict(cases(circuit, a)), dict(cases(circuit, b))
    if first.keys().isdisjoint(second):
        return FALSE
    return circuit.reify(
        frozenset((a, b)),
        lambda guard: _require_matching(circuit, first, second, guard),
        lambda guard: _require_unmatched(circuit, first, second, guard),
    )


def require_equal(circuit: Circuit, a: Any, b: Any, guard: Guard) -> None:
    if not guard and type(a) is Choice and a.domain and type(b) not in UNKNOWN:
        a.narrow([b] if b in a.domain else [])
    elif _is_arithmetic(a, b):
        require_within(circuit, difference(a, b), 0, 0, guard)
    elif type(a) is Choice and type(b) is Choice:
        _require_matching(circuit, a.options, b.options, guard)
    else:
        circuit.require(equal(circuit, a, b), guard)


def require_different(circuit: Circuit, a: Any, b: Any, guard: Guard) -> None:
    if not guard and type(a) is Choice and a.domain and type(b) not in UNKNOWN:
        a.narrow([each for each in a.domain if each != b])
    elif _is_modest_count(a) and _is_modest_count(b):
        # Each is counted once, however many others it is compared with.
        _require_unmatched(circuit, dict(cases(circuit, a)), dict(cases(circuit, b)), guard)
    elif _is_arithmetic(a, b):
        require_outside(circuit, difference(a, b), 0, 0, guard)
    elif type(a) is Choice and type(b) is Choice:
        _require_unmatched(circuit, a.options, b.options, guard)
    else:
        circuit.require(-equal(circuit, a, b), guard)


def _is_arithmetic(a: Any, b: Any) -> bool:
    return (type(a) is Sum and _is_number(b)) or (type(b) is Sum and _is_number(a))


def _is_modest_count(value: Any) -> bool:
    return type(value) is Sum and not value.terms and len(value.literals) <= _MODEST_COUNT


def _is_number(value: Any) -> bool:
    if type(value) is Choice:
        return all(type(option) is int for option in value.options)
    return type(value) in (int, Sum)


def _is_one(number: Sum, kind: type[Term]) -> bool:
    return len(number.terms) == 1 and not number.literals and type(number.terms[0][1]) is kind


def _is_gap(number: Sum) -> bool:
    return _is_one(number, Magnitude) and number.terms[0][0] == 1


def _fresh_choice(number: Choice | Sum) -> tuple[Choice, int, int] | None:
    """The number's one choice, its factor and the constant, if that has no variables yet."""
    if isinstance(number, Choice):
        return (number, 1, 0) if number.domain else None
    match number.literals, number.terms:
        case (), ((factor, Choice() as choice),) if choice.domain:
            return choice, factor, number.constant
    return None


def _own_equality(circuit: Circuit, number: Sum, value: int, must: bool = False) -> Lit | None:
    match number.literals, number.terms:
        case (), ((1, term),):
            if must and type(term) is Product:
                term.keep_divisors(value - number.constant)
            return term.equals(circuit, value - number.constant)
    return None


def _two_choices(number: Sum, total: int) -> tuple[dict[Any, Lit], dict[Any, Lit]] | None:
    """Both sides of `number == total` as options, if it has just two choices."""
    match number.literals, number.terms:
        case (), ((own, Choice(options=first)), (other, Choice(options=second))):
            rest = total - number.constant
            return (
                {own * value: literal for value, literal in first.items()},
                {rest - other * value: literal for value, literal in second.items()},
            )
    return None


def _require_matching(circuit: Circuit, a: dict[Any, Lit], b: dict[Any, Lit], guard: Guard) -> None:
    circuit.clauses += matching(a, b, guard)


def matching(a: dict[Any, Lit], b: dict[Any, Lit], guard: Guard = ()) -> list[Clause]:
    """Clauses for: two choices, given as their options, have the same value."""
    return [
        (*guard, -own[value], other.get(value, FALSE))
        for own, other in ((a, b), (b, a))
        for value in own
    ]


def _require_unmatched(
    circuit: Circuit, a: dict[Any, Lit], b: dict[Any, Lit], guard: Guard
) -> None:
    circuit.clauses += [(*guard, -a[value], -b[value]) for value in a if value in b]
