"""What is only there to be quick gives the same solutions as the plain definition."""

from itertools import combinations, product
from random import Random

import pytest

import pzlc
from pzlc.compiler.encodings.cores import grown_cores


def cell(place):
    return "r{}c{}".format(*place)


def cells(places):
    return f"[{', '.join(map(cell, places))}]"


def grid(height, width):
    return [*product(range(1, height + 1), range(1, width + 1))]


def parts(places, joined=lambda a, b: True):
    left, found = set(places), []
    while left:
        part = [left.pop()]
        for a in part:
            near = {b for b in left if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1 and joined(a, b)}
            left -= near
            part += near
        found.append(frozenset(part))
    return found


def true_keys(text, name="s"):
    found = [
        frozenset(k for k, v in each[name].items() if v) for each in pzlc.loads(text).solutions()
    ]
    assert len(found) == len(set(found))
    return set(found)


@pytest.mark.parametrize("seed", range(10))
def test_separators_keep_every_connected_set(seed):
    random = Random(seed)
    places = sorted(random.sample(grid(3, 4), random.choice([9, 11, 12])))
    certain = random.sample(places, seed % 3 + 3 * (len(places) == 12))
    text = f"board 3 x 4\nfind s: {cells(places)} -> bool\nconnected(s, method=lazy)\n"
    subsets = (set(each) for n in range(13) for each in combinations(places, n))
    assert true_keys(text + "".join(f"s[{cell(each)}]\n" for each in certain)) == {
        frozenset(each) for each in subsets if each >= set(certain) and len(parts(each)) < 2
    }


@pytest.mark.parametrize("size, low, high", [(12, 2, 2), (17, 0, 2), (17, 16, 16), (18, 1, 2)])
def test_counters_short_and_long(size, low, high):
    text = f"board 1 x {size}\nfind s: cells -> bool\n"
    rule = "exactly-k" if low == high else f"at-least-k({low}, s[cells])\nat-most-k"
    assert true_keys(f"{text}{rule}({high}, s[cells])") == {
        frozenset(each) for n in range(low, high + 1) for each in combinations(grid(1, size), n)
    }


@pytest.mark.parametrize("seed", range(20))
def test_small_sums(seed):
    random = Random(seed)
    domains = [sorted(random.sample(range(-3, 5), random.choice([2, 3, 3]))) for _ in range(4)]
    symbol, total = random.choice(["==", "<=", ">="]), random.randrange(-2, 7)
    text = "board 1 x 1\n" + "".join(f"find {n}: {each}\n" for n, each in zip("abcd", domains))
    holds = {"==": total.__eq__, "<=": total.__ge__, ">=": total.__le__}[symbol]
    found = pzlc.loads(f"{text}a + b + c + d {symbol} {total}").solutions()
    assert sorted(tuple(each.values()) for each in found) == [
        each for each in product(*domains) if holds(sum(each))
    ]


def test_a_core_takes_its_only_way_out_and_is_refused_without_one():
    line = [[1], [0, 2], [1, 3], [2, 4], [3]]
    sizes = {0: 3, 4: 2}
    assert grown_cores(line, sizes) == [[0, 1, 2], [4, 3]]
    assert sizes == {0: 3, 1: 3, 2: 3, 3: 2, 4: 2}
    assert grown_cores(line, {0: 3, 2: 1}) is None
    assert grown_cores(line, {0: 2, 3: 2, 4: 1}) is None


@pytest.mark.parametrize("seed", range(6))
def test_rays_and_rectangles_among_stops(seed):
    places = grid(4, 5)
    stops = Random(seed).sample(places, 4)
    text = f"board 4 x 5\nlet stops = {{c: 1 for c in {cells(stops)}}}\n"

    def listed(expression):
        return set(pzlc.loads(f"{text}find s: {expression} -> bool").solve().solutions[0]["s"])

    def between(a, b):
        rows, columns = (range(min(each), max(each) + 1) for each in zip(a, b))
        return tuple(product(rows, columns))

    assert listed("[(c, x) for d in directions, c in cells, x in ray(c, d, stops)]") == {
        (a, b)
        for a, b in product(places, places)
        if (a[0] == b[0]) != (a[1] == b[1]) and set(between(a, b)) & set(stops) <= {a}
    }
    assert listed("[(c, r) for c in cells, n in 1..20, r in rectangles(c, n, stops)]") == {
        (place, block)
        for block in {between(a, b) for a, b in product(places, places)}
        for place in block
        if set(block) & set(stops) <= {place}
    }
