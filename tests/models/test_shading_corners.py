"""Corners of the shading and placing genres that their examples do not reach."""

import pytest

import pzlc

CUP = "/- - -/- -/a b a/a a a"
ARCH = "/- - -/- -/a a a/a b a"


def count(genre, grid):
    return pzlc.load_model(genre).puzzle(grid.replace("/", "\n")).count()


@pytest.mark.parametrize(
    ("genre", "grid", "expected"),
    [
        # A cup has three levels. An arch's legs fill apart, unless a tank has one level.
        ("aquarium", "2 3" + CUP, 3 * 2),
        ("aquarium", "2 3" + ARCH, 5 * 2),
        ("aquarium", "2 3 tanks" + ARCH, 3 * 2),
        # Each of two dominoes has three states, and two of the pairs clash.
        ("magnets", "2 2/- -/- -/- -/- -/a a/b b", 7),
        ("magnets", "2 2/- -/- -/- -/- -/a a/b b/+ -/+ -", 0),
        ("magnets", "2 2 anti/- -/- -/- -/- -/a a/b b/+ -/+ -", 1),
        ("magnets", "1 2/- -/- -/-/-/a #", 3),
        # Round a corner there are three runs of one, two of two, one of three, and none at all.
        ("tapa", "2 2/? -/- -", 7),
        ("tapa", "2 2/0 -/- -", 1),
        ("tapa", "2 2/?1 -/- -", 0),
        ("tilepaint", "1 3/- - -/-/a b c/,1 - -", 2),
        ("toichika", "1 2/- -/a b", 0),
        # Of the four ways to halve the columns, only the two level ones make a stone.
        ("stostone", "2 2/- -/- -/a a/a a", 2),
        ("snake", "1 3/- - -/-/- o -", 1),
    ],
)
def test_the_number_of_solutions(genre, grid, expected):
    assert count(genre, grid) == expected


@pytest.mark.parametrize(
    ("genre", "grid", "cause"),
    [
        ("arrows", "3 3/1 - -/- - -/- - -", "in the frame"),
        ("nuri-maze", "1 2/S -/a b", "one S and one G"),
        ("pills", "1 3/1 - 0/1/1 0 0", "every column"),
        ("stostone", "1 2/- -/a a", "even"),
        ("uso-one", "1 2/- 1/a -", "in no room"),
    ],
)
def test_data_that_breaks_the_genre_is_refused(genre, grid, cause):
    with pytest.raises(pzlc.InputError, match=cause):
        count(genre, grid)
