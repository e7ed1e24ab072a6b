"""Corners of the loop genres that their examples do not reach."""

import pytest

import pzlc


@pytest.mark.parametrize(
    ("genre", "clues", "plain", "walled"),
    [
        # With a clue in the first cell, the loop is the left square or the whole rim.
        ("moonsun", "90", 2, 1),
        ("onsen", ".k", 2, 1),
        # The walls cut the rim into visits of one cell and of five.
        ("maxi", "6", 1, 0),
        ("maxi", "5", 0, 1),
        ("doubleback", "", 0, 1),
    ],
)
def test_crossing_a_wall_inside_a_room_starts_another_visit(genre, clues, plain, walled):
    """One room of 2 by 3, without and with a wall on each side of its top middle cell."""
    for borders, expected in [("00", plain), ("o0", walled)]:
        assert pzlc.load(f"https://puzz.link/p?{genre}/3/2/{borders}{clues}").count() == expected


@pytest.mark.parametrize(("clue", "expected"), [("?", 3), ("0", 1), ("2", 2), ("??", 0)])
def test_a_lone_question_mark_in_tapa_like_loop_may_be_zero(clue, expected):
    """Three loops fit beside the clue, and one of them keeps away from it."""
    puzzle = pzlc.load_model("tapa-like-loop").puzzle(f"2 4\n{clue} - - -\n- - - -")
    assert puzzle.count() == expected
