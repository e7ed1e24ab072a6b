"""Sums over unknowns that must differ, and `rising`, against Python on whole solution sets."""

import random
from itertools import permutations, product

import pytest

import pzlc


def solutions(text):
    return sorted(tuple(each["digit"].values()) for each in pzlc.loads(text).solutions())


def differ(*values):
    return len(set(values)) == len(values)


def rising(*values):
    return sum(value > max([0, *values[:at]]) for at, value in enumerate(values))


def random_rule(chance, size, top):
    """A rule in the language, and the same in Python."""

    def items(least):
        places = chance.sample(range(size), chance.randint(least, size))
        return [f"digit[r1c{at + 1}]" for at in places], [f"x[{at}]" for at in places]

    def form(ours, theirs, least=2):
        a, b = items(least)
        return ours.format(", ".join(a)), theirs.format(", ".join(b))

    def number():
        kinds = [("sum([{}])", "sum([{}])")] * 4 + [
            ("2 * sum([{}])", "2 * sum([{}])"),
            ("sum([{}][2..digit[r1c1]])", "sum([{}][1:max(x[0], 0)])"),
            ("sum(n for n in [{}] if n != 2)", "sum(n for n in [{}] if n != 2)"),
            ("abs([{}][2] - digit[r1c5] + 1)", "abs([{}][1] - x[4] + 1)"),
            ("rising([{}])", "rising({})"),
            ("sum([{}, digit[r1c1]]) - 10 * digit[r1c2]", "sum([{}, x[0]]) - 10 * x[1]"),
        ]
        return form(*chance.choice(kinds))

    left = number()
    most = 4 if left[0].startswith(("rising", "abs")) else 3 * top
    right = chance.choice([(str(chance.randint(1, most)),) * 2] * 3 + [number()])
    sign = chance.choice(["==", "==", "==", "!=", "<", ">="])
    rule = [f"{a} {sign} {b}" for a, b in zip(left, right)]
    if chance.random() < 0.2:
        house = form("all-different([{}])", "differ({})", 3)
        rule = [f"{a} and {b}" for a, b in zip(house, rule)]
    if chance.random() < 0.3:
        rule = [f"digit[r1c3] == 1 or ({rule[0]})", f"x[2] == 1 or ({rule[1]})"]
    return rule, form("all-different([{}])", "differ({})", 3)


@pytest.mark.parametrize("seed", range(40))
def test_random_sums_in_random_houses(seed):
    chance = random.Random(seed)
    low, top = chance.choice([(1, 5), (1, 4), (0, 4), (-1, 3)])
    rules = [each for _ in range(2) for each in random_rule(chance, 5, top)]
    chance.shuffle(rules)
    holds = eval(
        "lambda x: " + " and ".join(f"({python})" for _, python in rules),
        {"differ": differ, "rising": rising},
    )
    text = "\n".join(["board 1 x 5", f"find digit: cells -> {low}..{top}", *dict(rules)])
    assert solutions(text) == list(filter(holds, product(range(low, top + 1), repeat=5))), text


ROWS = list(permutations(range(1, 5)))
SQUARES = [
    a + b + c + d
    for a, b in product(ROWS, ROWS)
    if all(map(differ, a, b))
    for c in ROWS
    if all(map(differ, a, b, c))
    for d in ROWS
    if all(map(differ, a, b, c, d))
]
LATIN = """\
board 4 x 4
find digit: cells -> 1..4
for line in rows + columns: all-different(digit[line])
"""


@pytest.mark.parametrize("seed", range(12))
def test_cages_imply_only_what_is_true(seed):
    chance = random.Random(seed)
    hidden, cuts = chance.choice(SQUARES), [0, *sorted(chance.sample(range(1, 16), 5)), 16]
    cages = [range(a, b) for a, b in zip(cuts, cuts[1:])][seed % 2 :]
    rules = [
        f"sum(digit[cells[{cage[0] + 1}..{cage[-1] + 1}]]) == {sum(hidden[at] for at in cage)}"
        for cage in cages
    ]
    expected = [x for x in SQUARES if all(not sum(x[i] - hidden[i] for i in c) for c in cages)]
    assert solutions(LATIN + "\n".join(rules)) == expected


@pytest.mark.parametrize(("left", "top"), [*product(range(5), (1, 2, 3))])
def test_roofs_in_view_of_a_latin_square(left, top):
    rules = f"rising(digit[rows[2]]) == {left}\nrising(digit[columns[1]]) == {top}"
    expected = [x for x in SQUARES if (rising(*x[4:8]), rising(*x[::4])) == (left, top)]
    assert solutions(LATIN + rules) == expected


@pytest.mark.parametrize(
    "rule",
    [
        "sum(digit[rows[1]]) != 45",
        "sum(digit[rows[1] + rows[2]]) > 90",
        "sum(digit[rows[1]]) == sum(digit[columns[5]]) + 1",
        "sum(digit[rows[1][2..9]]) + digit[r2c1] == 45",
        "find on: bool\non => sum(digit[rows[1][1..7]]) < 28\nnot on => sum(digit) != 405",
    ],
)
def test_what_houses_rule_out_takes_next_to_no_search(rule):
    result = pzlc.loads(f"use sudoku\nboard 9 x 9\n{rule}").solve(detailed=True)
    assert result.status == "unsolvable"
    assert result.stats["conflicts"] < 100


def test_counts_that_differ_are_each_counted_once():
    text = """board 3 x 4
find on: cells -> bool
for a, b in links if a.row < b.row: on[r1c1] => count(on[row(a)]) != count(on[row(b)]) + 1
"""
    rows = list(product((0, 1), repeat=4))
    expected = sum(
        not a[0] or (sum(a) != sum(b) + 1 and sum(b) != sum(c) + 1)
        for a, b, c in product(rows, repeat=3)
    )
    assert pzlc.loads(text).count() == expected
    one, many = (
        pzlc.loads(f"""board 9 x 9
find on: cells -> bool
for n in 2..{last}: count(on[rows[1]]) != count(on[rows[n]])""").cnf()
        for last in (2, 9)
    )
    assert len(many.clauses) < 6 * len(one.clauses)
