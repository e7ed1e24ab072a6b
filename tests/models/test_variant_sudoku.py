"""Each constraint of variant Sudoku keeps just the grids that a plain statement of it keeps."""

import re
from functools import cache
from itertools import combinations, groupby, pairwise, permutations, product

import pytest
from conftest import ROOT

import pzlc
from pzlc.dsl.loader import bundled

CELLS = list(product(range(1, 5), repeat=2))
NEIGHBOURS = [(a, b) for a, b in combinations(CELLS, 2) if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]


class Grid(dict):
    def __call__(self, names):
        """The digits in cells written as "11 12"."""
        return [self[int(name[0]), int(name[1])] for name in names.split()]

    def lines(self):
        rows = [[self[r, c] for c in range(1, 5)] for r in range(1, 5)]
        lines = [*rows, *map(list, zip(*rows))]
        return lines + [line[::-1] for line in lines]


@cache
def latin_squares():
    squares = [()]
    for _ in range(4):
        squares = [
            (*rows, row)
            for rows in squares
            for row in permutations(range(1, 5))
            if all(a != b for above in rows for a, b in zip(above, row))
        ]
    return [Grid(zip(CELLS, sum(rows, ()))) for rows in squares]


def differ(digits):
    return len(set(digits)) == len(digits)


def sudokus():
    boxes = ("11 12 21 22", "13 14 23 24", "31 32 41 42")
    return [g for g in latin_squares() if all(differ(g(box)) for box in boxes)]


def solutions(text):
    return sorted(tuple(each["digit"].values()) for each in pzlc.loads(text).solutions())


def spelled(call):
    """Cells are written short here: `<11 12>` is a list, and `@11` a cell."""
    call = re.sub(r"<([\d ]+)>", lambda m: f"[{', '.join('@' + c for c in m[1].split())}]", call)
    return re.sub(r"@(\d)(\d)", r"r\1c\2", call)


def filling(digits):
    start, end = sorted([digits.index(min(digits)), digits.index(max(digits))])
    return sum(digits[start + 1 : end])


def splits(digits, total):
    sums = [sum(digits[: n + 1]) for n in range(len(digits))]
    return any(sums) and set(range(total, sums[-1] + total, total)) <= set(sums)


def rank(grid, line, ties):
    others = grid.lines()
    others.remove(line)
    return 1 + sum(other < line for other in others) if ties or line not in others else None


def unmarked(grid, *marked):
    return [(grid[a], grid[b]) for a, b in NEIGHBOURS if (a, b) not in marked]


def is_one_area(cells):
    reached = cells[:1]
    for a in reached:
        reached += [b for b in cells if b not in reached and tuple(sorted((a, b))) in NEIGHBOURS]
    return bool(cells) and len(reached) == len(cells)


ON_A_SUDOKU = {
    "minimum(<11 12>)": lambda g: g("11") < g("21") and g("12") < min(g("13"), g("22")),
    "maximum(<22>)": lambda g: g[2, 2] > max(g("12 21 23 32")),
    "column-indexer(<12 33>)": lambda g: g[1, g[1, 2]] == 2 and g[3, g[3, 3]] == 3,
    "row-indexer(<23>)": lambda g: g[g[2, 3], 3] == 2,
    "box-indexer(<23>)": lambda g: g("13 14 23 24")[g[2, 3] - 1] == 3,
    "counting-circles(<11 23 32 44 14>)": lambda g: all(
        g("11 23 32 44 14").count(n) == n for n in g("11 23 32 44 14")
    ),
    "quadruple([1, 1, 2], @22)": lambda g: g("22 23 32 33").count(1) > 1 and 2 in g("22 23 32 33"),
    "no-sum(5, [(@11, @12)])": lambda g: all(sum(p) != 5 for p in unmarked(g, ((1, 1), (1, 2)))),
    "no-ratio(4, [])": lambda g: all({1, 4} != set(p) for p in unmarked(g)),
    "region-sum(<11 12 13 23 33>)": lambda g: sum(g("11 12")) == sum(g("13 23")) == g[3, 3],
    "region-sum(<21 22 23 24>)": lambda g: sum(g("21 22")) == 5,
    "clone(<11 12>, <33 43>)": lambda g: g("11 12") == g("33 43"),
    "same-digits([<11 23>, <32 44>])": lambda g: sorted(g("11 23")) == sorted(g("32 44")),
    "little-killer(6, @13, south + west)": lambda g: sum(g("13 22 31")) == 6,
    "sandwich(3, columns[2])": lambda g: filling(g("12 22 32 42")) == 3,
    "x-sum(6, reverse(rows[1]))": lambda g: sum(g("14 13 12 11")[: g[1, 4]]) == 6,
    "full-rank(6, rows[2])": lambda g: rank(g, g("21 22 23 24"), False) == 6,
    "let rank-ties = true\nfull-rank(5, rows[1])": lambda g: rank(g, g("11 12 13 14"), True) == 5,
    "no-tied-ranks()": lambda g: differ([tuple(line) for line in g.lines()]),
    "falling-diagonal()": lambda g: differ(g("11 22 33 44")),
    "rising-diagonal()\nodd(@12)": lambda g: differ(g("41 32 23 14")) and g[1, 2] % 2,
    "anti-knight()": lambda g: all(
        g[a] != g[b] for a, b in combinations(CELLS, 2) if abs((a[0] - b[0]) * (a[1] - b[1])) == 2
    ),
    "disjoint-groups()": lambda g: all(
        differ([g[r + down, c + right] for r in (1, 3) for c in (1, 3)])
        for down, right in product((0, 1), repeat=2)
    ),
    "extra-region(<22 23 32 33>)": lambda g: differ(g("22 23 32 33")),
    "thermo(<11 12 13>) or not arrow(<22 23 33>)": lambda g: (
        g[1, 1] < g[1, 2] < g[1, 3] or g[2, 2] != sum(g("23 33"))
    ),
}
# On one row of four cells, whose digits run from 0 to 4 and may repeat.
ON_A_ROW = {
    "odd(@11)\neven(@12)\ncandidates(@13, [0, 3])": lambda a, b, c, d: (
        a % 2 > b % 2 and c in (0, 3)
    ),
    "white-dot(@11, @12)\ndifference(3, @13, @14)": lambda a, b, c, d: (
        (abs(a - b), abs(c - d)) == (1, 3)
    ),
    "black-dot(@11, @12)\nratio(3, @13, @14)": lambda a, b, c, d: (
        max(a, b) == 2 * min(a, b) and max(c, d) == 3 * min(c, d)
    ),
    "v(@11, @12)\ngreater-than(@14, @13)": lambda a, b, c, d: a + b == 5 and d > c,
    "strict-xv([], [(@12, @13)])": lambda a, b, c, d: a + b != 5 == b + c != c + d,
    "anti-consecutive()": lambda *x: all(abs(a - b) != 1 for a, b in pairwise(x)),
    "strict-kropki([(@12, @11)], [(@13, @14)])": lambda a, b, c, d: (
        abs(a - b) == 1 != abs(b - c) and b != 2 * c and c != 2 * b and max(c, d) == 2 * min(c, d)
    ),
    "thermo(cells)": lambda a, b, c, d: a < b < c < d,
    "slow-thermo(cells)": lambda a, b, c, d: a <= b <= c <= d,
    "arrow(cells)": lambda a, b, c, d: a == b + c + d,
    "pill-arrow(<11 12>, <13 14>)": lambda a, b, c, d: 10 * a + b == c + d,
    "double-arrow(cells)": lambda a, b, c, d: a + d == b + c,
    "whisper(3, cells)": lambda *x: all(abs(a - b) >= 3 for a, b in pairwise(x)),
    "renban(<11 12 13>)\nodd(@14)": lambda *x: (
        differ(x[:3]) and max(x[:3]) - min(x[:3]) == 2 * (x[3] % 2)
    ),
    "nabner(<11 12 14>)": lambda a, b, c, d: sorted([a, b, d]) == [0, 2, 4],
    "palindrome(cells)": lambda *x: x == x[::-1],
    "between(cells)": lambda a, b, c, d: min(a, d) < min(b, c) and max(b, c) < max(a, d),
    "lockout(2, cells)": lambda a, b, c, d: (
        abs(a - d) >= 2 and not {b, c} & set(range(min(a, d), max(a, d) + 1))
    ),
    "zipper(cells)": lambda a, b, c, d: a + d == b + c,
    "zipper(<11 12 13>)": lambda a, b, c, d: a + c == b,
    "entropic(cells)": lambda *x: all(
        sorted("llmhh"[n] for n in run) == ["h", "l", "m"] for run in (x[:3], x[1:])
    ),
    "modular(2, cells)": lambda *x: all((a + b) % 2 for a, b in pairwise(x)),
    "sum-line(5, cells)": lambda *x: splits(x, 5),
    "sum-loop(5, cells)": lambda *x: any(splits(x[n:] + x[:n], 5) for n in range(4)),
    "value-indexer(cells)": lambda a, b, c, d: (b, a) in ((1, c), (2, d)),
    "lunchbox(3, cells)": lambda *x: differ(x) and filling(x) == 3,
    "related([(1, 2), (2, 1), (2, 4)], cells)": lambda *x: (
        set(pairwise(x)) <= {(1, 2), (2, 1), (2, 4)}
    ),
    "all-related([(1, 1), (1, 3)], cells)": lambda *x: set(combinations(x, 2)) <= {(1, 1), (1, 3)},
    "cage(7, cells)": lambda *x: differ(x) and sum(x) == 7,
    "different(cells)": lambda *x: differ(x),
    "sum-cage(3, cells)": lambda *x: sum(x) == 3,
    "weighted-sum(2, [2, -1, 0, -3], cells)": lambda a, b, c, d: 2 * a - b - 3 * d == 2,
    "rellik-cage(5, <11 12 13>)": lambda *x: (
        differ(x[:3]) and all(sum(s) != 5 for n in (2, 3) for s in combinations(x[:3], n))
    ),
    "equality-cage(<11 12>)": lambda a, b, c, d: {a, b} in ({0, 3}, {1, 4}),
    "contains([2, 2, 0], cells)": lambda *x: x.count(2) > 1 and 0 in x,
    "look-and-say([(2, 3), (0, 1)], cells)": lambda *x: x.count(3) == 2 and 1 not in x,
    "count-distinct(@11, <12 13 14>)": lambda a, *rest: a == len(set(rest)),
    "equal-sums([<11>, <12 13>, <14>])": lambda a, b, c, d: a == b + c == d,
    "skyscraper(2, cells)": lambda *x: sum(n > max((0, *x[:k])) for k, n in enumerate(x)) == 2,
    "hidden-skyscraper(2, cells)": lambda *x: [b for a, b in pairwise(x) if b <= a][:1] == [2],
    "numbered-room(3, cells)": lambda *x: x[0] > 0 and x[x[0] - 1] == 3,
    "anti-king()": lambda *x: all(a != b for a, b in pairwise(x)),
    "anti-taxicab()": lambda *x: (
        not any(x[i] == x[j] == j - i for i, j in combinations(range(4), 2))
    ),
    "connected-digits([1, 2])\ndigit-count(2, [1, 2])": lambda *x: (
        [len(list(run)) for on, run in groupby(n in (1, 2) for n in x) if on] == [2]
    ),
}


@pytest.mark.parametrize("call", ON_A_SUDOKU)
def test_on_a_sudoku(call):
    kept = sorted(tuple(grid.values()) for grid in sudokus() if ON_A_SUDOKU[call](grid))
    assert len(kept) < len(sudokus()) == 288
    assert solutions(f"use variant-sudoku\nboard 4 x 4\n{spelled(call)}") == kept


@pytest.mark.parametrize("call", ON_A_ROW)
def test_on_a_row(call):
    text = f"use variant-sudoku\nboard 1 x 4\nlet digits = 0..4\nlet houses = []\n{spelled(call)}"
    kept = [row for row in product(range(5), repeat=4) if ON_A_ROW[call](*row)]
    assert kept and solutions(text) == kept
    assert len(pzlc.loads(text)._frames()[0].legend()) > 2


@pytest.mark.parametrize(
    ("call", "holds"),
    [
        ("global-entropy()", lambda *x: len({(n - 1) // 3 for n in x}) == 3),
        ("global-modular()", lambda *x: len({n % 3 for n in x}) == 3),
        ("dutch-flatmates()", lambda a, b, c, d: (a != 5 or c == 9) and (c != 5 or a == 1)),
        ("same-digits-in-houses()", lambda a, b, c, d: a == d and b == c),
        ("x(r1c1, r2c1)", lambda a, b, c, d: a + c == 10),
    ],
)
def test_on_a_block_of_nine_digits(call, holds):
    text = f'use variant-sudoku\nlet digits = 1..9\nclue = """\n. 4\n. 8\n"""\n{call}'
    grids = [(a, 4, c, 8) for a, c in permutations(range(1, 10), 2) if a != 4 and c != 8]
    kept = [grid for grid in grids if holds(*grid)]
    assert 0 < len(kept) < len(grids) and solutions(text) == kept


def test_irregular_boxes_replace_the_usual_ones():
    text = 'use variant-sudoku\nroom = """\na a a b\nc a b b\nc c d b\nc d d d\n"""\n'
    rooms = ("11 12 13 22", "14 23 24 34", "21 31 32 41")
    kept = [tuple(g.values()) for g in latin_squares() if all(differ(g(room)) for room in rooms)]
    assert kept and solutions(text) == sorted(kept)
    assert len(solutions("use variant-sudoku\nboard 4 x 4\nlet boxes = []")) == 576


def divisions(grid, left):
    """The ways to cut the cells into connected boxes of four different digits."""
    if not left:
        yield []
    for rest in combinations(left[1:], 3) if left else ():
        box = [left[0], *rest]
        if differ([grid[c] for c in box]) and is_one_area(box):
            yield from ([box, *more] for more in divisions(grid, [c for c in left if c not in box]))


@cache
def chaos_solutions():
    grids = [grid for grid in latin_squares() if grid("11 12 13 21") == [2, 1, 3, 3]]
    return [
        (grid, {10 * r + c: n for n, box in enumerate(boxes) for r, c in box})
        for grid in grids
        for boxes in divisions(grid, CELLS)
    ]


def stretch_sums(grid, box, line):
    return {sum(grid[divmod(c, 10)] for c in run) for _, run in groupby(line, box.get)}


IN_CHAOS = {
    "": lambda g, box: True,
    "box-arrow(@11, 1, [rows[1]])": lambda g, box: box[11] == box[12] != box[13],
    "box-count(@11, 0, <22 21 12 23>)": lambda g, box: (
        sum(box[c] == box[22] for c in (21, 12, 23)) == 2
    ),
    "count-boxes(@13, <22 23 32 33>)": lambda g, box: len({box[c] for c in (22, 23, 32, 33)}) == 3,
    "same-box(<21 32>)": lambda g, box: box[21] == box[32],
    "region-sum(<11 12 13>)": lambda g, box: len(stretch_sums(g, box, (11, 12, 13))) == 1,
}


@pytest.mark.parametrize("call", IN_CHAOS)
def test_boxes_that_the_solver_finds(call):
    clue = 'clue = """\n2 1 3 .\n3 . . .\n. . . .\n. . . .\n"""'
    kept = [tuple(g.values()) for g, box in chaos_solutions() if IN_CHAOS[call](g, box)]
    assert kept and solutions(f"use chaos-sudoku\n{clue}\n{spelled(call)}") == sorted(kept)


def test_boxes_of_another_size_are_found_once_each():
    text = 'use chaos-sudoku\nlet box-size = 2\nclue = """\n1 2 3\n2 3 1\n"""'
    assert pzlc.loads(text).count() == 3  # the ways to cover it with dominoes


def test_a_doppelganger_lacks_each_digit_once_in_each_kind_of_house():
    text = "use variant-sudoku\nboard 4 x 4\nlet digits = 0..4\ndoppelganger()\n"
    text += 'clue = """\n0 1 2 3\n. . . .\n. . . .\n. . . .\n"""'
    grids = [((0, 1, 2, 3),)]
    for _ in range(3):
        grids = [
            (*rows, row)
            for rows in grids
            for row in permutations(range(5), 4)
            if 0 in row and all(a != b for above in rows for a, b in zip(above, row))
        ]

    def holds(rows):
        boxes = [rows[r][c : c + 2] + rows[r + 1][c : c + 2] for r in (0, 2) for c in (0, 2)]
        across, down, within = ([10 - sum(h) for h in kind] for kind in (rows, zip(*rows), boxes))
        zeros = [(r, row.index(0)) for r, row in enumerate(rows)]
        return (
            all(differ(box) and 0 in box for box in boxes)
            and all(map(differ, (across, down, within)))
            and all(differ([across[r], down[c], within[r // 2 * 2 + c // 2]]) for r, c in zeros)
        )

    kept = [sum(rows, ()) for rows in grids if holds(rows)]
    assert kept and solutions(text) == sorted(kept)


def test_windoku_has_four_windows():
    scene = pzlc.loads("use variant-sudoku\nboard 9 x 9\nwindoku()")._frames()[0]
    shaded = {mark.at for mark in scene.printed if type(mark).__name__ == "Fill"}
    assert shaded == set(product([2 * n - 1 for n in (2, 3, 4, 6, 7, 8)], repeat=2))


@pytest.mark.parametrize("name", ["variant-sudoku", "chaos-sudoku"])
def test_the_manual_lists_every_constraint_and_the_example_is_unique(name):
    manual = (ROOT / "docs/variant-sudoku.md").read_text(encoding="utf-8")
    constraints = bundled(name).text.split("# --- What")[0]
    names = re.findall(r"^def (?!draw-)([\w-]+)", constraints, re.MULTILINE)
    assert len(names) > 3 and [each for each in names if f"`{each}(" not in manual] == []
    assert pzlc.load(ROOT / f"examples/{name}.pzl").solve(unique=True).status == "unique"
