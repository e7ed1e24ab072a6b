"""Plans are as short as breadth-first search says, and replay as moves."""

import random
from contextlib import closing

import pytest
from conftest import ROOT

import pzlc
from pzlc.solvers import planner
from pzlc.solvers.scout import Scout

STEPS = {"u": (-1, 0), "d": (1, 0), "l": (0, -1), "r": (0, 1)}
COUNTER = """board 1 x 1
find n: 0..9 at steps
find by: [2, 3] between steps
start: n == 0
next(n) == n + by
"""


def moved(cell, step):
    return cell[0] + step[0], cell[1] + step[1]


def random_level(seed):
    chance = random.Random(seed)
    floor = chance.sample([(r, c) for r in range(4) for c in range(5)], 18)
    inner = [(r, c) for r, c in floor if 0 < r < 3 and 0 < c < 4]
    boxes = frozenset(inner[:2])
    return set(floor), boxes, set(chance.sample(floor, 2)), next(c for c in floor if c not in boxes)


def text_of(floor, boxes, goals, player):
    def mark(cell):
        marks = "$*" if cell in boxes else "@+" if cell == player else "-o"
        return marks[cell in goals] if cell in floor else "#"

    return "4 5\n" + "\n".join(" ".join(mark((r, c)) for c in range(5)) for r in range(4))


def fewest_pushes(floor, boxes, goals, player):
    layer, seen, pushes = [(boxes, player)], set(), 0
    while layer:
        following = []
        for boxes, player in layer:
            if (boxes, player) not in seen:
                seen.add((boxes, player))
                if boxes == goals:
                    return pushes
                for step in STEPS.values():
                    to, beyond = moved(player, step), moved(moved(player, step), step)
                    if to in floor - boxes:
                        layer.append((boxes, to))
                    elif to in boxes and beyond in floor - boxes:
                        following.append((boxes - {to} | {beyond}, to))
        layer, pushes = following, pushes + 1
    return None


def replay(moves, floor, boxes, goals, player):
    for move in moves:
        player = moved(player, STEPS[move.lower()])
        assert player in floor and (player in boxes) == move.isupper()
        if move.isupper():
            beyond = moved(player, STEPS[move.lower()])
            assert beyond in floor - boxes
            boxes = boxes - {player} | {beyond}
    return boxes == goals


@pytest.fixture(params=[1e9, -1e9], ids=["solver", "scout"])
def either_search(request, monkeypatch):
    monkeypatch.setattr(planner, "_HEAD_START", request.param)


@pytest.mark.parametrize("seed", range(30))
def test_sokoban_takes_the_fewest_pushes(seed, either_search):
    level = random_level(seed)
    result = pzlc.load_model("sokoban").puzzle(text_of(*level)).solve(pzlc.Options(max_steps=12))
    fewest = fewest_pushes(*level)
    if fewest is None or fewest > 12:
        assert result.status in ("unknown", *["unsolvable"] * (fewest is None))
    else:
        assert sum(move.isupper() for move in result.answer) == fewest
        assert replay(result.answer, *level)


def test_all_the_shortest_plans(either_search):
    plans = pzlc.loads(COUNTER + "goal: n == 8").solutions()
    assert sorted(plan["by"] for plan in plans) == [[2, 3, 3], [3, 2, 3], [3, 3, 2]]


def test_a_goal_that_holds_at_the_start_takes_no_step(either_search):
    assert [dict(plan) for plan in pzlc.loads(COUNTER + "goal: n == 0").solutions()] == [
        {"n": [0], "by": []}
    ]


def test_running_out_of_steps_is_unknown_and_out_of_moves_unsolvable(either_search):
    result = pzlc.loads(COUNTER + "goal: n == 9").solve(pzlc.Options(max_steps=2))
    assert result.status == "unknown" and "--max-steps" in str(result.limit)
    assert pzlc.loads(COUNTER + "goal: n == 1").solve().status == "unsolvable"


def test_peg_solitaire_leaves_one_peg(either_search):
    (plan,) = pzlc.load(ROOT / "examples/peg-solitaire.pzl").solve().solutions
    assert [sum(pegs.values()) for pegs in plan["peg"]] == list(range(11, 0, -1))


def test_an_unknown_without_steps_is_part_of_the_state(either_search):
    text = COUNTER + "find only: [2, 3]\nby == only\ngoal: n == 8"
    assert [(plan["only"], plan["by"]) for plan in pzlc.loads(text).solutions()] == [(2, [2] * 4)]


def test_the_least_length_is_kept_though_there_is_a_shorter_plan(either_search):
    text = COUNTER + "goal: n == 6\nsteps:\n    at-least = 3"
    assert [plan["by"] for plan in pzlc.loads(text).solutions()] == [[2, 2, 2]]


def test_going_round_in_circles_is_unsolvable(monkeypatch):
    monkeypatch.setattr(planner, "_HEAD_START", -1e9)
    text = "board 1 x 1\nfind n: 0..9 at steps\nstart: n == 0\nnext(n) == (n + 2) % 10\n"
    assert pzlc.loads(text + "goal: n == 5").solve().status == "unsolvable"


@pytest.mark.parametrize("seed", range(10))
def test_the_scout_alone_finds_the_fewest_pushes(seed):
    level = random_level(seed)
    puzzle = pzlc.load_model("sokoban").puzzle(text_of(*level))
    with closing(Scout(puzzle._instance(), pzlc.Options())) as scout:
        while scout.advance():
            pass
    fewest = fewest_pushes(*level)
    assert scout.is_exhausted if fewest is None else len(scout.route) == fewest + 1
