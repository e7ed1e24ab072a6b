"""Slanting directions have names in models and in answers, while stored names stay as they were."""

import pzlc

ARROWS = """\
board 1 x 2
find way: cells -> compass
way[r1c1] in [north-east, south-west] and way[r1c2] == -way[r1c1]
show c: compass(way[c])
"""


def test_an_answer_shows_the_points_of_the_compass():
    puzzle = pzlc.loads(ARROWS)
    assert {each.answer for each in puzzle.solutions()} == {"1 2\nne sw", "1 2\nsw ne"}
    assert puzzle.verify("1 2\nsw ne") == []
    assert "way[r1c1]=(-1,1)" in puzzle.cnf().names


def test_a_given_comes_back_as_it_was_written():
    model = pzlc.loads_model('given clue: cells -> compass | "x"\nshow c: compass(clue[c])')
    assert model.puzzle("1 4\nnw se e x").solve().answer == "1 4\nnw se e x"
