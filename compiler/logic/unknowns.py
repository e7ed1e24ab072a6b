"""Values that only a solution settles.

A truth value is a literal. A `Choice` is one of several known values, each with its literal. A
`Sum` is a number kept as what it adds up, so that a comparison can pick the best encoding.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, product, repeat, takewhile
from math import prod
from operator import neg
from typing import Any

from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import Namer, listed
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.limits import SHORT

Cases = Iterable[tuple[Any, Lit]]


class Term:
    """An unknown whole number from `low` to `high` that a `Sum` can hold."""

    __slots__ = ()

    def bounds(self) -> tuple[int, int]:
        raise NotImplementedError

    def ladder(self, circuit: Circuit, cap: int) -> Ladder:
        """The number in order encoding. Values past `cap` need not be told from `cap`."""
        raise NotImplementedError

    def equals(self, circuit: Circuit, value: int) -> Lit | None:
        """A literal for one value, if the term has a better way to it than its ladder."""
        return None

    def folded(self, circuit: Circuit) -> Term:
        """The same number, without the values that fixed literals rule out."""
        return self

    def words(self, name: Namer) -> str:
        raise NotImplementedError


class Ladder(Term):
    """The order encoding (Tamura and others): `rungs[i]` says "at least `values[i]`"."""

    __slots__ = ("rungs", "values")

    def __init__(self, values: Sequence[int], rungs: Sequence[Lit]) -> None:
        self.values = values
        self.rungs = rungs

    def bounds(self) -> tuple[int, int]:
        return self.values[0], self.values[-1]

    def ladder(self, circuit: Circuit, cap: int) -> Ladder:
        kept = bisect_left(self.values, cap) + 1
        return self if kept >= len(self.values) else Ladder(self.values[:kept], self.rungs[:kept])

    def is_unbroken(self) -> bool:
        return self.values[-1] - self.values[0] == len(self.values) - 1

    def at_least(self, value: int) -> Lit:
        position = bisect_left(self.values, value)
        return self.rungs[position] if position < len(self.values) else FALSE

    def steps(self) -> Iterable[tuple[int, Lit, Lit]]:
        """Each value, with the literals for "at least this" and "more than this"."""
        return zip(self.values, self.rungs, [*self.rungs[1:], FALSE])

    def words(self, name: Namer) -> str:
        rungs = [f"{value} if {name(rung)} else " for value, rung in zip(self.values, self.rungs)]
        return f"({''.join(rungs[:0:-1])}{self.values[0]})"

    def scaled(self, factor: int) -> Ladder:
        if factor == 1:
            return self
        values = [value * factor for value in self.values]
        if factor > 0:
            return Ladder(values, self.rungs)
        return Ladder(values[::-1], [TRUE, *[-rung for rung in self.rungs[:0:-1]]])


class Choice(Term):
    """Exactly one of the options' literals is true.

    An unknown's own choice starts as a `domain`, and gets its variables only when `options` is
    first read. Values that the data rules out before then never cost one.
    """

    __slots__ = ("_home", "_ladder", "domain", "options")
    options: dict[Any, Lit]
    _home: tuple[Circuit, dict[Any, Any], Any]

    def __init__(self, options: dict[Any, Lit] | None) -> None:
        self.domain: Sequence[Any] = ()
        self._ladder: Ladder | None = None
        if options is not None:
            self.options = options

    @classmethod
    def over(
        cls, domain: Sequence[Any], circuit: Circuit, table: dict[Any, Any], place: Any
    ) -> Choice:
        choice = cls(None)
        choice.domain, choice._home = domain, (circuit, table, place)
        return choice

    def __getattr__(self, name: str) -> dict[Any, Lit]:
        if name != "options":
            raise AttributeError(name)
        self.options = dict(zip(self.domain, self._home[0].one_of(len(self.domain))))
        self.domain = ()
        del self._home
        return self.options

    def narrow(self, values: Sequence[Any]) -> None:
        """Keep only these values of a `domain`. A single one takes the choice's place.

        It is too late for a choice that has its variables: the solver will see to that one.
        """
        if not self.domain:
            return
        circuit, table, place = self._home
        circuit.narrowings += 1
        if not values:
            circuit.add(())
        elif len(values) > 1:
            self.domain = values
        else:
            self.domain, self.options, table[place] = (), {values[0]: TRUE}, values[0]
            del self._home

    def bounds(self) -> tuple[int, int]:
        return min(self.options), max(self.options)

    def words(self, name: Namer) -> str:
        facts = {name(literal).removesuffix(f"={value}") for value, literal in self.options.items()}
        if len(facts) == 1:
            return facts.pop()
        return f"({', '.join(f'{value} if {name(each)}' for value, each in self.options.items())})"

    def ladder(self, circuit: Circuit, cap: int) -> Ladder:
        if self._ladder is None:
            values = sorted(self.options)
            above, rungs = FALSE, []
            for value in values[:1:-1]:
                if above != FALSE:
                    circuit.clauses.append((-self.options[value], -above))
                above = circuit.any_of((self.options[value], above))
                rungs.append(above)
            if len(values) > 2:
                circuit.clauses.append((-self.options[values[1]], -above))
            rungs += [-self.options[values[0]], TRUE][len(values) < 2 :]
            self._ladder = Ladder(values, rungs[::-1])
        return self._ladder.ladder(circuit, cap)


class Leading(Term):
    """How many literals are true before the first false one."""

    __slots__ = ("literals",)

    def __init__(self, literals: Sequence[Lit]) -> None:
        self.literals = literals

    def bounds(self) -> tuple[int, int]:
        return 0, len(self.literals)

    def folded(self, circuit: Circuit) -> Term:
        if circuit.false.isdisjoint(self.literals):
            return self
        return Leading(tuple(takewhile(lambda each: each not in circuit.false, self.literals)))

    def words(self, name: Namer) -> str:
        return f"leading{listed(self.literals, name)}"

    def ladder(self, circuit: Circuit, cap: int) -> Ladder:
        rungs = [*accumulate(self.literals[: max(cap, 0)], circuit.both, initial=TRUE)]
        return Ladder(range(len(rungs)), rungs)


class Sum:
    """A constant, plus one for each true literal, plus each term times its factor."""

    __slots__ = ("constant", "literals", "terms")

    def __init__(
        self, constant: int, literals: tuple[Lit, ...], terms: tuple[tuple[int, Term], ...] = ()
    ) -> None:
        self.constant = constant
        self.literals = literals
        self.terms = terms

    def bounds(self) -> tuple[int, int]:
        low, high = self.constant, self.constant + len(self.literals)
        for factor, term in self.terms:
            least, most = term.bounds()
            low += factor * (least if factor > 0 else most)
            high += factor * (most if factor > 0 else least)
        return low, high

    def words(self, name: Namer) -> str:
        parts = [f"{factor} * " * (factor != 1) + term.words(name) for factor, term in self.terms]
        parts += [f"count{listed(self.literals, name)}"] * bool(self.literals)
        return " + ".join(parts + [str(self.constant)] * bool(self.constant))

    def halves(self, circuit: Circuit, cap: int) -> tuple[Ladder, Ladder]:
        """Two ladders that add up to this, as far as `cap`: a totalizer but for its last step."""
        slack = max(cap - self.bounds()[0], 0)
        parts = [Ladder((0, 1), (TRUE, literal)) for literal in self.literals]
        for factor, term in self.terms:
            low, high = term.bounds()
            reach = low - (-slack // factor) if factor > 0 else high
            parts.append(term.ladder(circuit, reach).scaled(factor))
        # What is subtracted is usually what the rest is compared with, so it stays apart.
        middle = len(parts) - 1 if self.terms and self.terms[-1][0] < 0 else (len(parts) + 1) // 2
        left, right = _total(circuit, parts[:middle], slack), _total(circuit, parts[middle:], slack)
        return left, Ladder([value + self.constant for value in right.values], right.rungs)

    def ladder(self, circuit: Circuit, cap: int) -> Ladder:
        return _added(circuit, *self.halves(circuit, cap), max(cap - self.bounds()[0], 0))


Number = int | Choice | Sum
UNKNOWN = (Choice, Sum)


def _total(circuit: Circuit, parts: Sequence[Ladder], slack: int) -> Ladder:
    if len(parts) < 2:
        return parts[0] if parts else Ladder((0,), (TRUE,))
    middle = len(parts) // 2
    left, right = _total(circuit, parts[:middle], slack), _total(circuit, parts[middle:], slack)
    return _added(circuit, left, right, slack)


def _added(circuit: Circuit, a: Ladder, b: Ladder, slack: int) -> Ladder:
    """The sum of two ladders (Bailleux and Boufkhad), exact up to `slack` above its least."""
    if len(a.values) == 1:
        a, b = b, a
    if len(b.values) == 1:
        return Ladder([value + b.values[0] for value in a.values], a.rungs)
    key = (tuple(a.values), tuple(a.rungs), tuple(b.values), tuple(b.rungs), slack)
    total: Ladder | None = circuit.shared.get(key)
    if total is None:
        circuit.foresee(2 * len(a.values) * len(b.values))
        join = _join_unbroken if a.is_unbroken() and b.is_unbroken() else _join
        total = circuit.shared[key] = join(circuit, a, b, slack)
        circuit.clauses += zip(map(neg, total.rungs[2:]), total.rungs[1:])
    return total


def _join(circuit: Circuit, a: Ladder, b: Ladder, slack: int) -> Ladder:
    cap, clauses = a.values[0] + b.values[0] + slack, circuit.clauses
    values = sorted({min(x + y, cap) for x in a.values for y in b.values})
    total = Ladder(values, [TRUE, *circuit.variables(len(values) - 1)])
    steps = {value: (reached, passed) for value, reached, passed in total.steps()}
    for x, x_reached, x_passed in a.steps():
        for y, y_reached, y_passed in b.steps():
            reached, passed = steps[min(x + y, cap)]
            clauses.append((-x_reached, -y_reached, reached))
            if x + y >= cap:
                break
            clauses.append((x_passed, y_passed, -passed))
    return total


def _join_unbroken(circuit: Circuit, a: Ladder, b: Ladder, slack: int) -> Ladder:
    """The same where no value is skipped, so that the rungs line up."""
    least, clauses = a.values[0] + b.values[0], circuit.clauses
    rungs = [TRUE, *circuit.variables(min(len(a.values) + len(b.values) - 2, slack))]
    denied, b_denied, b_passed = [*map(neg, rungs)], [*map(neg, b.rungs)], [*b.rungs[1:], FALSE]
    for at, (_, reached, passed) in enumerate(a.steps()):
        clauses += zip(repeat(-reached), b_denied, rungs[at:])
        clauses += zip(repeat(passed), b_passed, denied[at + 1 :])
    return Ladder(range(least, least + len(rungs)), rungs)


def add(numbers: Iterable[Number]) -> Number:
    constant = 0
    literals: list[Lit] = []
    terms: list[tuple[int, Term]] = []
    for number in numbers:
        if isinstance(number, int):
            constant += number
        elif isinstance(number, Sum):
            constant += number.constant
            literals += number.literals
            terms += number.terms
        elif len(number.options) == 1:
            constant += next(iter(number.options))
        elif len(number.options) == 2 and max(number.options) - min(number.options) == 1:
            constant += min(number.options)
            literals.append(number.options[max(number.options)])
        else:
            terms.append((1, number))
    return Sum(constant, tuple(literals), tuple(terms)) if literals or terms else constant


def scale(number: Number, factor: int) -> Number:
    number = add([number]) if factor else 0
    if not isinstance(number, Sum):
        assert isinstance(number, int)
        return number * factor
    terms = tuple((factor * own, term) for own, term in number.terms)
    if factor == 1:
        return number
    if factor == -1:
        negated = tuple(-literal for literal in number.literals)
        return Sum(-number.constant - len(negated), negated, terms)
    weighted = tuple((factor, Ladder((0, 1), (TRUE, literal))) for literal in number.literals)
    return Sum(factor * number.constant, (), weighted + terms)


def count(literals: Sequence[Lit]) -> Number:
    known = literals.count(TRUE)
    if known + literals.count(FALSE) == len(literals):
        return known
    return Sum(known, tuple([each for each in literals if each not in (TRUE, FALSE)]))


def cases(circuit: Circuit, value: Any) -> Cases:
    """Each known value that this may be, with the literal that says so."""
    if isinstance(value, Choice):
        if len(value.options) > SHORT:
            circuit.meter.spend(len(value.options))
        return value.options.items()
    if not isinstance(value, Sum):
        return [(value, TRUE)]
    match value.literals, value.terms:
        case (), ((factor, Choice(options=options)),):
            return [(value.constant + factor * each, options[each]) for each in options]
    steps = value.ladder(circuit, value.bounds()[1]).steps()
    return [(each, circuit.both(reached, -passed)) for each, reached, passed in steps]


def truth_cases(literal: Lit) -> Cases:
    return [(TRUE, literal), (FALSE, -literal)]


def select(circuit: Circuit, alternatives: Cases, is_truth: bool) -> Any:
    """The value whose condition holds, given values and conditions of which exactly one does."""
    if is_truth:
        return circuit.any_of([circuit.both(*pair) for pair in alternatives])
    reasons: dict[Any, list[Lit]] = {}
    for alternative, condition in alternatives:
        for value, literal in cases(circuit, alternative):
            reasons.setdefault(value, []).append(circuit.both(condition, literal))
    options = {value: circuit.any_of(literals) for value, literals in reasons.items()}
    possible = {value: literal for value, literal in options.items() if literal != FALSE}
    if len(possible) > 1:
        return Choice(possible)
    return next(iter(possible or options))


def lift(
    circuit: Circuit, function: Callable[..., Any], arguments: Sequence[Cases], is_truth: bool
) -> Any:
    """A function of known values, applied to every combination of its arguments' cases."""
    everything = [list(each) for each in arguments]
    # Fixed literals rule out every case only when the puzzle has no solution.
    open_cases = [[c for c in each if c[1] not in circuit.false] or each[:1] for each in everything]
    combinations = prod(map(len, open_cases))
    if combinations == 1:
        return function(*[each[0][0] for each in open_cases])
    circuit.limits.enforce("domain", combinations)
    circuit.foresee(combinations)
    alternatives, failed = [], []
    for picked in product(*open_cases):
        values, literals = zip(*picked)
        condition = literals[0] if len(literals) == 1 else circuit.all_of(literals)
        try:
            alternatives.append((function(*values), condition))
        except InputError as error:
            circuit.note_hazard(error, [condition])
            failed.append((error, condition))
    if not alternatives:
        raise failed[0][0]
    # Any value will do where there is none, since a hazard is excused.
    alternatives += [(alternatives[0][0], condition) for _, condition in failed]
    return select(circuit, alternatives, is_truth)
