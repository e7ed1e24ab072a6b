"""The genres of numbers: whole solution sets against plain Python, links, and refused data."""

from itertools import permutations, product

import pytest

import pzlc


def puzzle(genre, grid):
    return pzlc.load_model(genre).puzzle(grid.replace("/", "\n"))


def answers(genre, grid):
    found = puzzle(genre, grid).solve(limit=None).solutions
    return {"".join(each.answer.partition("\n")[2].split()) for each in found}


def blank(height, width):
    return ("/" + "- " * width) * height


def beside(a, b):
    return abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1


def test_hebi_has_every_lone_snake_and_every_pair_that_keeps_apart():
    cells = list(product(range(3), range(5)))
    snakes = [(c,) for c in cells]
    for _ in range(4):
        snakes = [(*s, c) for s in snakes for c in cells if c not in s and beside(c, s[-1])]

    def minds(snake, other):
        (row, column), neck = snake[:2]
        ahead = {(row + n * (row - neck[0]), column + n * (column - neck[1])) for n in range(1, 5)}
        return ahead & set(other) or any(a == b or beside(a, b) for a in snake for b in other)

    def text(*group):
        numbers = {c: str(n) for snake in group for n, c in enumerate(snake, 1)}
        return "".join(numbers.get(c, "-") for c in cells)

    pairs = {text(a, b) for a, b in permutations(snakes, 2) if not (minds(a, b) or minds(b, a))}
    assert pairs and answers("hebi", "3 5" + blank(3, 5)) == pairs | set(map(text, snakes))


@pytest.mark.parametrize(
    ("mark", "holds"),
    [
        ("w", lambda a, b: abs(a - b) == 1),
        ("b", lambda a, b: max(a, b) == 2 * min(a, b)),
        ("-", lambda a, b: abs(a - b) != 1 and max(a, b) != 2 * min(a, b)),
    ],
)
def test_a_kropki_dot_and_the_lack_of_one(mark, holds):
    rows = [
        row
        for row in permutations(range(1, 6))
        if holds(*row[1:3]) and abs(row[0] - row[1]) == abs(row[3] - row[4]) == 1
        if abs(row[2] - row[3]) != 1 and max(row[2:4]) != 2 * min(row[2:4])
    ]
    assert rows and answers("kropki", f"1 5/w {mark} - w") == {"".join(map(str, r)) for r in rows}


def test_a_nanro_border_inside_a_room_parts_its_numbers():
    assert answers("nanro", "1 2/- -/a a") == {"1-", "-1", "22"}
    assert answers("nanro", "1 2/- -/a a/x") == {"1-", "-1"}


def test_bosanowa_keeps_to_its_limit():
    assert answers("bosanowa", "2 3/- - 80/- - -") == answers("bosanowa", "2 3 80/- - 80/- - -")
    assert puzzle("bosanowa", "2 3/60 60 -/- - -").count() == 0
    assert answers("bosanowa", "2 3 120/60 60 -/- - -") == {"60601201206060"}


@pytest.mark.parametrize(
    ("genre", "link", "answer"),
    [
        ("futoshiki", "2:0R,0,0,0,", "2112"),
        ("futoshiki", "3a:1R,0RL,0L,0,0,0,0,0,0,", None),
        ("signpost", "2x2:1cfc4a", "1234"),
    ],
)
def test_game_ids(genre, link, answer):
    assert answers(genre, link) == ({answer} if answer else set())


@pytest.mark.parametrize(
    ("genre", "grid", "cause"),
    [
        *(
            (genre, "1 2/- 1/a -", "in no room")
            for genre in ("hanare", "makaro", "nanro", "terra-x", "triplets")
        ),
        ("bosanowa", "1 2/100 -", "exceeds the limit"),
        ("bricks", "3 3" + blank(3, 3), "even width"),
        ("consecutive", "2 2/- -/- -/8 0/0 0", "on the rim"),
        ("doppelblock", "3 3 2/- - -/- - -", "width less 2"),
        ("easy-as-abc", "2 2 a/b -" + blank(5, 2), "after the last"),
        ("eulero", "1 1/12", "exceeds"),
        ("futoshiki", "1 2/- -/x", "adjacent"),
        ("makaro", "1 2/- e/a a", "no white cell"),
        ("signpost", "1 2/1e -", "no arrow"),
        ("sohei-sudoku", "21 21/1" + " -" * 20 + blank(20, 21), "outside"),
        ("tatami", "1 3/- - -/a a b", "differ in size"),
        ("tenner-grid", "2 10/10" + " -" * 9 + blank(1, 10), "no digit"),
        ("trinairo", "2 3" + blank(2, 3), "multiples of 3"),
    ],
)
def test_data_that_no_rule_could_use_is_refused(genre, grid, cause):
    with pytest.raises(pzlc.InputError, match=cause):
        puzzle(genre, grid).count()
