"""Lists whose members are unknown have the solutions that Python's own lists give."""

from itertools import product
from math import prod

import pytest

import pzlc

HEAD = """\
board 1 x 4
find digit: cells -> 0..3
let line = digit[cells]
let big = [n for n in line if n > 1]
let span = line[line[1]..line[4] + 1]
def twice(items) = 2 * sum(items)
"""


def place(item, line):
    return line.index(item) + 1 if item in line else 0


def differ(items):
    return len(set(items)) == len(items)


CASES = {
    "sum(big) == 5": lambda x, big, span: sum(big) == 5,
    "twice(span) == 8": lambda x, big, span: sum(span) == 4,
    "product(span) == 6": lambda x, big, span: prod(span) == 6,
    "size(big + span + [1]) == 5": lambda x, big, span: len(big + span) == 4,
    "count(n == 2 for n in span) == 2": lambda x, big, span: span.count(2) == 2,
    "all-different(span)": lambda x, big, span: differ(span),
    "not all-different(big)": lambda x, big, span: not differ(big),
    "all-different(n for n in line if n != 0)": lambda x, *_: differ([n for n in x if n]),
    "line[2] in big": lambda x, big, span: x[1] in big,
    "for n in span: n != 2": lambda x, big, span: 2 not in span,
    "first(big) == 3": lambda x, big, span: big[:1] == [3],
    "last(span) != first(big)": lambda x, big, span: span[-1:] != big[:1],
    "first(reverse(big)) in [2]": lambda x, big, span: big[-1:] == [2],
    "first(n == 3 for n in big)": lambda x, big, span: big[:1] == [3],
    "size(big) > 0 and first(big) + 1 > line[4]": lambda x, b, _: b and b[0] + 1 > x[3],
    "size(span) > 0 => min(span) == 1": lambda x, big, span: not span or min(span) == 1,
    "line[2] > 1\nmax(big) == 2": lambda x, big, span: x[1] > 1 and max(big) == 2,
    "let ts = [n > 2 for n in big]\nall(ts) and any(ts)": lambda x, big, _: set(big) == {3},
    "first([5, 6][line[1]..2]) == 5": lambda x, *_: x[0] <= 1,
    "position(2, line) == line[1]": lambda x, *_: place(2, x) == x[0],
    "all-different(line)\nposition(line[1], reverse(line)) + position(3, line) == 6": (
        lambda x, *_: differ(x) and place(3, x) == 2
    ),
    "all-different(line[1..3])\nposition(1, line[1..3]) == 0": (
        lambda x, *_: differ(x[:3]) and 1 not in x[:3]
    ),
    "sorted(line)[2] + 1 == sorted(line)[4]": lambda x, *_: sorted(x)[1] + 1 == max(x),
    "sorted(line) == [0, 1, 1, 3]": lambda x, *_: sorted(x) == [0, 1, 1, 3],
    "sum(digit[cells[2..line[1]]]) == 3": lambda x, *_: sum(x[1 : x[0]]) == 3,
    "let some = cells[2..line[1]]\nfor c in some: digit[c] == 1": (
        lambda x, *_: set(x[1 : x[0]]) <= {1}
    ),
    "first(c for c in cells if digit[c] == 2) == r1c3": lambda x, *_: place(2, x) == 3,
    "sum(big if line[1] == 0 else [1, 2]) == 3": lambda x, big, _: x[0] or sum(big) == 3,
    "sum(6 / n for n in span if n > 0) == 5": lambda x, _, s: sum(6 // n for n in s if n) == 5,
    "let two = [(a, b) for a, b in windows(line, 2) if a < b]\nfor a, b in two: a + 1 == b": (
        lambda x, *_: all(b <= a + 1 for a, b in zip(x, x[1:]))
    ),
}


@pytest.mark.parametrize("rule", CASES)
def test_whole_solution_sets(rule):
    lines = map(list, product(range(4), repeat=4))
    expected = [
        x for x in lines if CASES[rule](x, [n for n in x if n > 1], x[max(x[0] - 1, 0) : x[3] + 1])
    ]
    found = [list(each["digit"].values()) for each in pzlc.loads(HEAD + rule).solutions()]
    assert expected and sorted(found) == expected


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("big[1] == 2", "cannot look up"),
        ("big == [2]", "members are unknown"),
        ("size(pairs(span)) == 1", "members are unknown"),
        ("first(big) > 2", "empty list"),
        ("max(span) == 2", "empty list"),
        ("size({c: 1 for c in cells if digit[c] > 0}) == 1", "keys cannot depend"),
    ],
)
def test_what_has_no_meaning_is_an_error_at_the_spot(rule, message):
    with pytest.raises(pzlc.InputError, match=message) as caught:
        pzlc.loads(HEAD + rule).count()
    assert caught.value.span.line == HEAD.count("\n") + 1


def test_an_answer_sees_a_plain_list():
    text = HEAD + "line == [3, 0, 2, 1]\nshow header: big + [big[2], last(big)]"
    assert pzlc.loads(text).solve().answer.startswith("3 2 2")
