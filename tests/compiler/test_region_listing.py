"""Listing and bounding regions only spares work: lazy cuts, which do neither, must agree."""

import pytest

import pzlc
from pzlc.compiler.encodings import cover, listing

DIVISION = "board 3 x 3\nboard without [r3c2]\nfind area: regions\nfor r in area: "
SHADING = "board 3 x 3\nfind black: cells -> bool\nfor r in parts(black): "
RULES = [
    "is-rectangle(r)",
    "is-square(r)",
    "is-rectangle(r) and count(r[[r1c2, r3c1, r3c3]]) == 1",
    "is-rectangle(r) and (r2c2 in r => count(r) == 4)",
    "is-rectangle(r) and height(r) != 2",
    "count(r[[r1c1, r3c3]]) == 1 and (r1c1 in r => count(r[rows[2] + rows[3]]) == 2)",
    "count(r[[r1c1, r3c3]]) == 1 and (r1c1 in r => count(r[rows[1]]) == 2"
    " and count(r[rows[2] + rows[3]]) <= 3)",
]


def answers(tmp_path, text, method):
    path = tmp_path / "rule.pzl"
    path.write_text(text + "\n")
    options = pzlc.Options(methods={"regions": method})
    return sorted(solution.answer for solution in pzlc.load(path).solutions(options))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("opening", [DIVISION, SHADING], ids=["division", "shading"])
def test_every_method_finds_the_same(tmp_path, monkeypatch, opening, rule):
    expected = answers(tmp_path, opening + rule, "lazy")
    assert expected
    for method in ("auto", "shapes", "layers"):
        assert answers(tmp_path, opening + rule, method) == expected
    # As on a large board, where lists are given up half way and are long.
    monkeypatch.setattr(cover, "_STEPS_ON_RECTANGLES", 20)
    monkeypatch.setattr(cover, "_STEPS_AN_ANCHOR", 15)
    monkeypatch.setattr(listing, "_TRIED_FIRST", 1)
    assert answers(tmp_path, opening + rule, "auto") == expected


@pytest.mark.parametrize(("shape", "side", "ways"), [("rectangle", 3, 322), ("square", 4, 40)])
def test_known_counts_of_ways_to_cut_a_square(tmp_path, shape, side, ways):
    text = f"board {side} x {side}\nfind area: regions\nfor r in area: is-{shape}(r)"
    assert len(answers(tmp_path, text, "auto")) == ways
