"""The short cuts for large regions, against every division of a small board."""

import random
from functools import cache
from itertools import permutations, product

import pytest

import pzlc
from pzlc.compiler.board.assignment import prices
from pzlc.compiler.encodings import cover, cuts, pairing, pools

CELLS = [*product(range(1, 4), range(1, 5))]
LINKS = [(a, b) for a in CELLS for b in ((a[0] + 1, a[1]), (a[0], a[1] + 1)) if b in CELLS]


@cache
def divisions():
    """Each as every cell's region."""
    found = {tuple(frozenset([cell]) for cell in CELLS)}
    for a, b in LINKS:
        for regions in [*found]:
            joined = regions[CELLS.index(a)] | regions[CELLS.index(b)]
            found.add(tuple(joined if each <= joined else each for each in regions))
    assert len(found) == 27780
    return [dict(zip(CELLS, each)) for each in sorted(found, key=lambda d: [*map(sorted, d)])]


def grid(clues):
    return "3 4\n" + "\n".join(
        " ".join(str(clues.get((row, column), "-")) for column in range(1, 5)) for row in (1, 2, 3)
    )


def ordered(areas):
    return sorted(sorted(map(sorted, regions)) for regions in areas)


def solved(puzzle, options=None):
    areas = [each["area"] for each in puzzle.solutions(options)]
    return ordered([[c for c in CELLS if area[c] == n] for n in {*area.values()}] for area in areas)


@cache
def fillominoes():
    return [
        {cell: len(region) for cell, region in area.items()}
        for area in divisions()
        if all(area[a] == area[b] or len(area[a]) != len(area[b]) for a, b in LINKS)
    ]


@pytest.mark.parametrize("patience", [0, 20], ids=["measured", "cut"])
@pytest.mark.parametrize("seed", range(8))
def test_seeds_of_one_size_share_their_variables(monkeypatch, patience, seed):
    monkeypatch.setattr(pools, "_PATIENCE", patience)
    chance, size = random.Random(seed), 5 + seed % 3
    planted = chance.choice([each for each in fillominoes() if size in each.values()])
    clues = dict.fromkeys(
        chance.sample([c for c in CELLS if planted[c] == size], 2 + seed % 2), size
    )
    expected = [[*each.values()] for each in fillominoes() if clues.items() <= each.items()]
    solutions = pzlc.load_model("fillomino").puzzle(grid(clues)).solutions()
    assert sorted([*map(int, each.answer.split()[2:])] for each in solutions) == sorted(expected)


@pytest.mark.parametrize("seed", range(12))
def test_paired_marks_leave_each_other_room(monkeypatch, seed):
    monkeypatch.setattr(pairing, "_LARGE_REGION", 0)
    monkeypatch.setattr(cover, "_STEPS_A_MARK", 60 * (seed % 2))
    chance = random.Random(seed)
    planted = chance.choice([d for d in divisions() if min(map(len, d.values())) > 1])
    clues = {}
    for region in sorted({*planted.values()}, key=min):
        low, high = chance.sample(sorted(region), 2)
        clues[low] = len(region) - chance.choice([1, 1, 2])
        clues[high] = chance.choice([len(region) + 1, len(region) + 2, 99])

    def fits(region):
        held = sorted(clues[cell] for cell in region if cell in clues)
        return len(held) == 2 and held[0] < len(region) < held[1]

    expected = [{*area.values()} for area in divisions() if all(map(fits, area.values()))]
    assert solved(pzlc.load_model("araf").puzzle(grid(clues))) == ordered(expected)


def is_tall(region):
    return len({row for row, _ in region}) > 1


@pytest.mark.parametrize("method", ["auto", "layers", "doubletree"])
@pytest.mark.parametrize(
    ("rules", "fits"),
    [
        (
            "for r in area: 3 <= count(r) <= 5 and height(r) > 1",
            lambda area: all(3 <= len(r) <= 5 and is_tall(r) for r in area.values()),
        ),
        (
            "for c in cells: count(area[c]) == 4\narea[r1c1] != area[r2c2]",
            lambda area: {*map(len, area.values())} == {4} and area[1, 1] != area[2, 2],
        ),
        (
            "area[r1c1] == area[r2c3] or area[r1c1] == area[r3c4]\ncount(area[r1c1]) <= 5\n"
            "count(area[r2c3]) == 5 and count(area[r3c4]) == 4",
            lambda area: area[1, 1] == area[2, 3] and (len(area[1, 1]), len(area[3, 4])) == (5, 4),
        ),
    ],
    ids=["each region", "each cell", "far cells"],
)
def test_regions_share_the_literal_for_holding_each_other(monkeypatch, method, rules, fits):
    monkeypatch.setattr(cover, "_STEPS_AN_ANCHOR", 30)
    monkeypatch.setattr(cuts, "_PATIENCE", 1)
    expected = [{*area.values()} for area in divisions() if fits(area)]
    assert expected
    puzzle = pzlc.loads("board 3 x 4\nfind area: regions\n" + rules)
    assert solved(puzzle, pzlc.Options(methods={"regions": method})) == ordered(expected)


@pytest.mark.parametrize("seed", range(20))
def test_prices_reach_the_cheapest_assignment(seed):
    chance, size = random.Random(seed), seed % 7
    costs = [[chance.randrange(-3, 12) for _ in range(size)] for _ in range(size)]
    rows, columns = prices(costs)
    cheapest = min(sum(map(list.__getitem__, costs, p)) for p in permutations(range(size)))
    assert sum(rows) + sum(columns) == cheapest
    assert all(rows[r] + columns[c] <= costs[r][c] for r in range(size) for c in range(size))
