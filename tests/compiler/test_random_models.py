"""Random small models have the solutions that brute force finds.

Each random expression is built twice over: as `.pzl` text, and as a Python function of an
assignment that knows nothing of the compiler.
"""

import math
import operator
import random
from itertools import groupby, product

import pytest
from pysat.solvers import Solver

import pzlc
from pzlc.compiler.encodings import FAMILIES

CELLS = [(1, 1), (1, 2), (2, 1), (2, 2)]
HEAD = "board 2 x 2\nfind b: cells -> bool\nfind n: 1..2 -> -1..2\nfind k: [0, 2, 5]\n"
WORLDS = [
    {"b": dict(zip(CELLS, bits)), "n": dict(zip((1, 2), numbers)), "k": k}
    for bits in product((False, True), repeat=4)
    for numbers in product(range(-1, 3), repeat=2)
    for k in (0, 2, 5)
]
ORDERS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
LOGIC = {
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
    "xor": operator.ne,
    "=>": lambda a, b: b or not a,
    "<=>": operator.eq,
}
COUNTS = {"exactly-k": operator.eq, "at-most-k": operator.le, "at-least-k": operator.ge}


def combine(template, function, *parts):
    return template.format(*(text for text, _ in parts)), (
        lambda world: function(*(value(world) for _, value in parts))
    )


class Expressions:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def items(self, make, depth, least=0):
        parts = [make(depth) for _ in range(self.random.randint(least, 4))]
        return combine("[" + ", ".join(["{}"] * len(parts)) + "]", lambda *xs: list(xs), *parts)

    def number(self, depth):
        pick, d = self.random.choice, depth - 1
        if depth <= 0:
            which, constant = pick((1, 2)), self.random.randint(-1, 4)
            unknown = (f"n[{which}]", lambda world: world["n"][which])
            return pick(
                [unknown, unknown, ("k", lambda w: w["k"]), (f"({constant})", lambda w: constant)]
            )
        number, truth = self.number, self.truth
        return pick(
            [
                lambda: number(0),
                lambda: combine("({} + {})", operator.add, number(d), number(d)),
                lambda: combine("({} - {})", operator.sub, number(d), number(d)),
                lambda: combine("({} * {})", operator.mul, number(d), number(0)),
                lambda: combine("({} / 2)", lambda a: a // 2, number(d)),
                lambda: combine("(-{})", operator.neg, number(d)),
                lambda: combine("abs({})", abs, number(d)),
                lambda: combine("count({})", sum, self.items(truth, d)),
                lambda: combine("sum({})", sum, self.items(number, d)),
                lambda: combine("min({})", min, self.items(number, d, 1)),
                lambda: combine("max({})", max, self.items(number, d, 1)),
                lambda: combine("product({})", math.prod, self.items(self.positive, 0)),
                lambda: combine(
                    "leading({})", lambda xs: [*xs, False].index(False), self.items(truth, d)
                ),
                lambda: combine(
                    "({1} if {0} else {2})",
                    lambda c, a, b: a if c else b,
                    truth(d),
                    number(d),
                    number(d),
                ),
                lambda: combine(
                    "[{}, {}, 7][{} % 3 + 1]",
                    lambda a, b, i: [a, b, 7][i % 3],
                    number(d),
                    number(d),
                    number(0),
                ),
                lambda: (
                    "sum(c.row for c in cells if b[c])",
                    lambda w: sum(c[0] for c in CELLS if w["b"][c]),
                ),
            ]
        )()

    def positive(self, depth):
        return combine("({} + 2)", lambda a: a + 2, self.number(depth))

    def truth(self, depth):
        pick, d = self.random.choice, depth - 1
        if depth <= 0:
            cell, constant = pick(CELLS), pick((True, False))
            unknown = (f"b[r{cell[0]}c{cell[1]}]", lambda world: world["b"][cell])
            return pick([*[unknown] * 7, (str(constant).lower(), lambda world: constant)])
        number, truth = self.number, self.truth
        order, logic, counting = pick([*ORDERS]), pick([*LOGIC]), pick([*COUNTS])
        total = self.random.randint(0, 6)
        return pick(
            [
                lambda: truth(0),
                lambda: combine("(not {})", operator.not_, truth(d)),
                *[lambda: combine(f"({{}} {logic} {{}})", LOGIC[logic], truth(d), truth(d))] * 3,
                *[lambda: combine(f"({{}} {order} {{}})", ORDERS[order], number(d), number(d))] * 5,
                *[
                    lambda: combine(
                        counting + "({}, {})",
                        lambda k, xs: COUNTS[counting](sum(xs), k),
                        number(0),
                        self.items(truth, d),
                    )
                ]
                * 2,
                lambda: combine("all({})", all, self.items(truth, d)),
                lambda: combine("any({})", any, self.items(truth, d)),
                lambda: combine("any(x for x in {})", any, self.items(truth, d)),
                lambda: combine(
                    "({} in {})", lambda a, xs: a in xs, number(d), self.items(number, 0)
                ),
                lambda: combine(
                    "all-different({})", lambda xs: len(set(xs)) == len(xs), self.items(number, d)
                ),
                lambda: combine(
                    f"distinct-sum({{}}, {total})",
                    lambda xs: len(set(xs)) == len(xs) and sum(xs) == total,
                    self.items(number, 0),
                ),
                lambda: combine(
                    "({1} if {0} else {2})",
                    lambda c, a, b: a if c else b,
                    truth(d),
                    truth(d),
                    truth(d),
                ),
            ]
        )()

    def rule(self, depth):
        """A statement, with global rules in the places where they may stand."""
        pick, d = self.random.choice, depth - 1
        if depth <= 0:
            lengths = pick([[], [1], [2], [1, 1]])

            def has_runs(line):
                return [len(list(run)) for on, run in groupby(line) if on] == lengths

            def is_connected(*on):
                return list(on) not in ([True, False, False, True], [False, True, True, False])

            region = "connected({{r1c1: {}, r1c2: {}, r2c1: {}, r2c2: {}}})"
            return pick(
                [
                    *[lambda: self.truth(3)] * 4,
                    lambda: combine(f"runs({{}}, {lengths})", has_runs, self.items(self.truth, 1)),
                    lambda: combine(region, is_connected, *[self.truth(1) for _ in CELLS]),
                ]
            )()
        return pick(
            [
                lambda: self.rule(0),
                lambda: combine("({} or {})", LOGIC["or"], self.rule(d), self.rule(d)),
                lambda: combine("({} => {})", LOGIC["=>"], self.truth(1), self.rule(d)),
                lambda: combine("any([{}, {}])", LOGIC["or"], self.rule(d), self.rule(d)),
            ]
        )()

    def model(self):
        rules = [self.rule(self.random.randint(0, 2)) for _ in range(self.random.randint(1, 2))]
        text = HEAD + "\n".join(text for text, _ in rules)
        return text, {key(world) for world in WORLDS if all(holds(world) for _, holds in rules)}


def key(world):
    return (*(world["b"][cell] for cell in CELLS), world["n"][1], world["n"][2], world["k"])


def random_methods(seed, complete):
    pick = random.Random(seed).choice
    return {
        family: pick([name for name in names if name != "lazy" or not complete])
        for family, names in FAMILIES.items()
    }


@pytest.mark.parametrize("seed", range(150))
def test_solving_gives_the_brute_force_set(seed):
    text, expected = Expressions(seed).model()
    options = pzlc.Options(methods=random_methods(seed, complete=False))
    found = [key(solution) for solution in pzlc.loads(text).solutions(options)]
    assert sorted(found) == sorted(expected), text


@pytest.mark.parametrize("seed", range(1000, 1300))
def test_the_complete_formula_allows_just_the_brute_force_set(seed):
    text, expected = Expressions(seed).model()
    cnf = pzlc.loads(text).cnf(pzlc.Options(methods=random_methods(seed, complete=True)))
    with Solver("minisat22", bootstrap_with=cnf.clauses) as solver:

        def allows(world):
            facts = {f"b[r{r}c{c}]": on for (r, c), on in world["b"].items()}
            facts |= {f"n[{i}]={value}": True for i, value in world["n"].items()}
            facts[f"k={world['k']}"] = True
            if any(
                name not in cnf.names and on != (name in cnf.facts) for name, on in facts.items()
            ):
                return False
            return solver.solve(
                [
                    cnf.names[name] * (1 if on else -1)
                    for name, on in facts.items()
                    if name in cnf.names
                ]
            )

        assert {key(world) for world in WORLDS if allows(world)} == expected, text
