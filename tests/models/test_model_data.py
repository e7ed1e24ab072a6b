"""Bundled models use all of their data or refuse it, and keep their rules round holes."""

from itertools import product

import pytest

import pzlc


def puzzle(genre, grid):
    return pzlc.load_model(genre).puzzle(grid.replace("/", "\n"))


BLANK = "/- - - -" * 4


@pytest.mark.parametrize(
    ("genre", "grid", "cause"),
    [
        *((genre, "1 2/- 1/a -", "in no room") for genre in ("aqre", "heyawake", "juosan")),
        ("country-road", "1 2/- 1/a #", "in no room"),
        ("kenken", "1 1/1/-", "in no cage"),
        ("killer-sudoku", "1 1/1/-", "in no cage"),
        ("suguru", "1 2/- -/a -", "in no room"),
        ("ripple-effect", "1 2/- 1/a #", "on a hole"),
        ("castle-wall", "1 2/- 1o", "no arrow"),
        ("kakuro", "2 2/- 3,/- -", "below it"),
        ("kakuro", "2 2/- -/,3 -", "beside it"),
        ("dominosa", "1 2/1 -", "needs a number"),
        ("thermometers", "1 2/- -/-/1.1 1.3", "broken"),
        ("thermometers", "1 3/- - -/-/1.2 1.1 1.2", "same step"),
        (
            "samurai-sudoku",
            "21 21/" + "- " * 9 + "1" + " -" * 11 + ("/" + "- " * 21) * 20,
            "outside",
        ),
    ],
)
def test_data_that_no_rule_could_use_is_refused(genre, grid, cause):
    with pytest.raises(pzlc.InputError, match=cause):
        puzzle(genre, grid).count()


def test_killer_cages_without_totals_and_killer_givens():
    # r1c1 and r2c2 share a box, so only the cage r2c2, r2c3, r3c3 rules anything out.
    cages = "/- - - -/- a a -/- - a -/- - - -"
    grids = [each.answer for each in puzzle("sudoku", "4 4" + BLANK).solve(limit=None).solutions]
    allowed = [g for g in (grid.split()[2:] for grid in grids) if g[5] != g[10]]
    assert puzzle("killer-sudoku", f"4 4{BLANK}{cages}").count() == len(allowed) < len(grids)
    given = puzzle("killer-sudoku", f"4 4{BLANK}{cages}/2 - - -{BLANK[8:]}")
    assert given.count() == sum(grid[0] == "2" for grid in allowed)


@pytest.mark.parametrize(
    ("genre", "size", "word", "rest", "counts"),
    [
        ("juosan", "1 2", "majority", "/0 -/a a", (2, 0)),
        ("masyu", "2 3", "full", "/- - -/- - -", (3, 1)),
        ("slitherlink", "1 2", "full", "/- -", (3, 1)),
        ("aqre", "1 2", "borders", "/- -/a b", (4, 2)),
        ("fillomino", "1 3", "2", "/- - -", (3, 2)),
        ("country-road", "2 3", "optional", "/- - -/- - -/a a b/a a b", (2, 3)),
        ("yajilin", "3 3", "outside", "/- - -" * 3, (5, 4)),
        ("binairo", "4 4", "distinct", BLANK, (90, 72)),
        ("numberlink", "2 2", "filled", "/1 1/- -", (0, 1)),
    ],
)
def test_a_sources_own_rule(genre, size, word, rest, counts):
    assert (
        puzzle(genre, size + rest).count(),
        puzzle(genre, f"{size} {word}{rest}").count(),
    ) == counts


def test_a_wall_inside_a_country_is_not_crossed():
    rooms = "2 3/- - -/- - -/a a b/a a b"
    assert (
        puzzle("country-road", rooms).count(),
        puzzle("country-road", rooms + "/x -/- -/- - -").count(),
    ) == (2, 1)


def test_a_hole_ends_a_nonograms_run():
    text = 'use nonogram\nboard 1 x 3 without [r1c2]\ndown = """\n1\n0\n1\n"""\nacross = "{}"'
    assert [pzlc.loads(text.format(runs)).count() for runs in ("1 1", "2")] == [1, 0]


def test_a_hole_ends_a_heyawakes_white_line():
    text = 'use heyawake\nboard 2 x 3 without [r1c2]\nroom = """\na b c\nd d d\n"""\n'
    # All white, or either top corner or both shaded. Nothing below may be: it would cut the rest.
    assert pzlc.loads(text + 'clue = """\n- - -\n0 - -\n"""').count() == 4


def test_yin_yang_round_a_hole():
    cells = [(r, c) for r in range(3) for c in range(4) if (r, c) != (1, 1)]

    def is_connected(area):
        reached = set(list(area)[:1])
        for _ in area:
            reached |= {
                b for b in area for a in reached if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1
            }
        return reached == area

    blocks = [{(r, 2), (r, 3), (r + 1, 2), (r + 1, 3)} for r in range(2)]
    count = 0
    for colours in product([False, True], repeat=len(cells)):
        areas = [
            {cell for cell, own in zip(cells, colours) if own == each} for each in (False, True)
        ]
        count += all(is_connected(a) and not any(block <= a for block in blocks) for a in areas)
    assert pzlc.loads("use yin-yang\nboard 3 x 4 without [r2c2]").count() == count
