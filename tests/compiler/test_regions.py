"""Regions under every method, against brute force."""

import random
from itertools import product

import pytest

import pzlc
from pzlc.compiler.encodings import FAMILIES


def cells_of(height, width):
    return list(product(range(1, height + 1), range(1, width + 1)))


def links_of(cells):
    return [(a, b) for a in cells for b in cells if (b[0] - a[0], b[1] - a[1]) in ((0, 1), (1, 0))]


def part_of(start, joins):
    part = {start}
    while more := {b for x, y in joins for a, b in ((x, y), (y, x)) if a in part} - part:
        part |= more
    return frozenset(part)


def subsets(items):
    for bits in product((0, 1), repeat=len(items)):
        yield frozenset(item for item, bit in zip(items, bits) if bit)


def solved(places, rule, size, clues, method):
    head = f'given clue: cells -> int | "?"\nfind x: {places} -> bool\n'
    rows = [[str(clues.get((r + 1, c + 1), "-")) for c in range(size[1])] for r in range(size[0])]
    text = "\n".join(map(" ".join, [map(str, size), *rows]))
    found = pzlc.loads_model(head + rule).puzzle(text).solutions(pzlc.Options(methods=method))
    return sorted(sorted(place for place, on in each["x"].items() if on) for each in found)


def random_case(seed, sizes):
    chance = random.Random(seed)
    size = chance.choice([(1, 1), (1, 5), (2, 3), (2, 4), (3, 3)])
    cells = cells_of(*size)
    seeds = chance.sample(cells, chance.randint(size == (3, 3), min(3, len(cells))))
    return size, cells, {cell: chance.choice(sizes) for cell in seeds}


@pytest.mark.parametrize("seed", range(25))
def test_islands(seed):
    size, cells, clues = random_case(seed, [0, 1, 2, 2, 3, 4, 5, "?"])
    expected = []
    for chosen in subsets(cells):
        parts = {part_of(cell, links_of(chosen)) for cell in chosen}
        held = [(part, [clues[cell] for cell in part if cell in clues]) for part in parts]
        if chosen >= set(clues) and all(n in (["?"], [len(part)]) for part, n in held):
            expected.append(sorted(chosen))
    for method in FAMILIES["regions"]:
        assert solved("cells", "islands(x, clue)", size, clues, {"regions": method}) == sorted(
            expected
        )


@pytest.mark.parametrize("rule", ["regions", "unequal-regions"])
@pytest.mark.parametrize("seed", range(14))
def test_divisions(seed, rule):
    size, cells, clues = random_case(seed, [1, 2, 2, 3, 3, 4, 6])
    links, expected = links_of(cells), []
    for joins in subsets(links):
        part = {cell: part_of(cell, joins) for cell in cells}
        walls = [(part[a], part[b]) for a, b in links if (a, b) not in joins]
        clash = any(a == b or (rule != "regions" and len(a) == len(b)) for a, b in walls)
        if not clash and all(len(part[cell]) == n for cell, n in clues.items()):
            expected.append(sorted(joins))
    for method in FAMILIES["regions"]:
        assert solved("links", f"{rule}(x, clue)", size, clues, {"regions": method}) == sorted(
            expected
        )


@pytest.mark.parametrize("method", FAMILIES["connected"])
def test_the_region_that_holds_a_cell(method):
    cells = cells_of(3, 3)
    rule = "count(region(x, r1c1)) == count(x[row(r3c1)]) + 2 and r2c3 not in region(x, r3c1)"
    expected = [
        sorted(chosen)
        for chosen in subsets(cells)
        if len(part_of((1, 1), links_of(chosen))) == sum(r == 3 for r, _ in chosen) + 2
        and (2, 3) not in part_of((3, 1), links_of(chosen))
    ]
    assert solved("cells", rule, (3, 3), {}, {"connected": method}) == sorted(expected)


def test_the_region_that_links_join():
    links = links_of(cells_of(2, 3))
    expected = [sorted(joins) for joins in subsets(links) if len(part_of((1, 2), joins)) == 4]
    assert solved("links", "count(region(x, r1c2)) == 4", (2, 3), {}, {}) == sorted(expected)


def test_lazy_regions_cannot_be_compiled():
    puzzle = pzlc.load_model("nurikabe").puzzle("1 2\n1 -")
    with pytest.raises(pzlc.InputError, match="layers"):
        puzzle.cnf(pzlc.Options(methods={"regions": "lazy"}))
