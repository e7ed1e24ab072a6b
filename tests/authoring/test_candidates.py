"""The true candidates that `explain` finds."""

import json
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import pzlc

SUDOKU = 'use sudoku\nclue = """\n1 2 . .\n3 . . .\n. . 1 .\n. . . .\n"""\n'
MODELS = [
    SUDOKU,
    "board 1 x 3\nfind n: cells -> 0..12\nn[r1c1] * n[r1c2] == 12\nn[r1c3] == 7",
    "board 2 x 2\nfind n: cells -> 0..2\nfind k: 1..9\nconnected(n > 0)\nsum(n) == k\nk > 6",
    'board 1 x 2\nfind n: cells -> 1 | 2 | "x"\nn[r1c1] != 2\nn[r1c2] == "x"',
    "board 2 x 2\nfind n: links -> 0..2\nfind on: cells -> bool\nsum(n) == 7\non[r1c1]",
]


@pytest.mark.parametrize("text", MODELS)
def test_candidates_are_the_numbers_of_all_solutions(text):
    puzzle, taken = pzlc.loads(text), {}
    for solution in puzzle.solutions():
        for name, value in solution.items():
            for place, each in value.items() if isinstance(value, dict) else [(None, value)]:
                taken.setdefault((name, place), set()).add(each)
    varying = {key: values for key, values in taken.items() if len(values) > 1}
    numbers = {key: sorted(n for n in values if type(n) is int) for key, values in varying.items()}
    found = puzzle.explain()
    assert found.candidates and set(found.open) == set(varying)
    assert found.candidates == {key: tuple(values) for key, values in numbers.items() if values}
    assert {(each.unknown, each.place) for each in found.fixed} == taken.keys() - varying.keys()


def test_the_command_shows_them_in_text_pictures_and_json(tmp_path):
    (tmp_path / "a.pzl").write_text(SUDOKU)

    def explain(*flags):
        command = [sys.executable, "-m", "pzlc", "explain", "a.pzl", *flags]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8").stdout

    assert re.findall("[0-9]+", explain("-o", "a.svg"))[:4] == ["1", "2", "34", "34"]
    assert "34" in [
        each.text for each in ElementTree.parse(tmp_path / "a.svg").findall(".//{*}text")
    ]
    assert json.loads(explain("--format", "json"))["candidates"]["digit[r1c3]"] == [3, 4]
