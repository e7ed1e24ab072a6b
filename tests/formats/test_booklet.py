"""Booklets, read back with Poppler, and pictures that show the whole puzzle."""

import json
import os
import re
import subprocess

import pytest
from conftest import ROOT, needs

import pzlc
from pzlc.formats.pictures import files, fonts

poppler = needs("pdftotext")
FOURS = ["1.....2..3.....4", "4.....3..2.....1", "1..............."]


def output(*words):
    return subprocess.run(words, capture_output=True, encoding="utf-8", check=True).stdout


def pages(path):
    return output("pdftotext", "-layout", str(path), "-").split("\f")[:-1]


def fours():
    rows = [[" ".join(line[n : n + 4]) for n in range(0, 16, 4)] for line in FOURS]
    return [pzlc.load_model("sudoku").puzzle("\n".join(["4 4", *each])) for each in rows]


@poppler
def test_rules_then_graded_puzzles_then_answers(tmp_path):
    path, puzzles, heard = tmp_path / "book.pdf", fours(), []
    notes = pzlc.save_booklet(puzzles, path, on_progress=lambda *n: heard.append(n))
    front, back = pages(path)
    assert notes == ["puzzle 3 has several solutions"] and heard == [(1, 3), (2, 3), (3, 3)]
    assert "no digit repeats" in front and "Answer" not in front
    assert re.findall(r"Puzzle (\d) +· +(\w+)", front) == [
        ("1", puzzles[0].grade().grade),
        ("2", puzzles[1].grade().grade),
        ("3", "has"),
    ]
    rows = [line.split() for line in back.split("\n") if len(line.split()) == 12]
    for n in (0, 1):
        answer = puzzles[n].solve().answer.split("\n")[1:]
        assert [" ".join(row[4 * n : 4 * n + 4]) for row in rows] == answer
    assert "(A4)" in output("pdfinfo", str(path))
    assert len(output("pdfimages", "-list", str(path)).splitlines()) == 2


@poppler
def test_from_a_file_of_puzzles(cli, tmp_path):
    puzzles = [each.text() for each in fours()[:2]] + ["4 4\n1 1 - -" + "\n- - - -" * 3]
    lines = [json.dumps({"id": n, "problem": text}) for n, text in enumerate(puzzles)]
    (tmp_path / "all.jsonl").write_text("\n".join(lines))
    ran = cli("run", "sudoku", "all.jsonl", "-o", "b.pdf", "--paper", "Letter", "--unsolved")
    assert ran.status == 1 and "puzzle 3 has no solution" in ran.err
    assert "(letter)" in output("pdfinfo", "b.pdf")
    (page,) = pages("b.pdf")
    assert re.findall(r"Puzzle \d", page) == ["Puzzle 1", "Puzzle 2", "Puzzle 3"]


@poppler
def test_from_generate(cli):
    words = ["generate", "sudoku", "--size", "4", "--count", "7", "--seed", "1", "-o"]
    assert cli(*words, "book.pdf").status == cli(*words, "made").status == 0
    assert cli("run", "made", "-o", "again.pdf").status == 0
    assert pages("book.pdf") == pages("again.pdf")
    assert re.findall(r"Answer (\d)", pages("book.pdf")[-1]) == list("1234567")


@poppler
def test_text_stays_text(tmp_path):
    path, title = tmp_path / "book.pdf", "{nb} **é** (Ψ\\) Ж 数独"
    if not (fonts.having("数") or os.environ.get("CI")):
        pytest.skip("needs a Japanese font")
    notes = pzlc.save_booklet(fours()[:1], path, title=title)
    assert pages(path)[0].startswith(title) and not notes


@poppler
def test_with_no_font_installed(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "installed", dict)
    puzzle = pzlc.loads('board 1 x 1\nfind a: cells -> bool\nrule "all is shaded": all(a)')
    (note,) = pzlc.save_booklet([puzzle], tmp_path / "book.pdf", title="Café Ψ")
    text = pages(tmp_path / "book.pdf")[0]
    assert "Café [U+03A8]" in text and "- All is shaded." in text and "U+03A8" in note


def test_refusals(cli, monkeypatch):
    run = ["run", "examples/sudoku.pzl"]
    assert "for a booklet" in cli(*run, "--title", "Mine").err
    assert "no such folder" in cli(*run, "-o", "nowhere/b.pdf").err
    assert "leave out --all" in cli(*run, "-o", "b.pdf", "--all").err
    with pytest.raises(pzlc.InputError, match="no puzzle"):
        pzlc.save_booklet([], "b.pdf")
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    assert ".[pdf]" in cli("generate", "sudoku", "-o", "b.pdf").err


def test_a_picture_has_the_genres_title_and_the_parameters():
    lines = pzlc.load(ROOT / "examples/starbattle.pzl").draw().split("\n")
    assert (lines[0], lines[-1]) == ("Star Battle", "Stars: 1")
    own = pzlc.loads('puzzle sea-mines\nboard 1 x 1\ngiven most-mines: int\nmost-mines = "7"')
    assert ">Sea Mines<" in own._repr_svg_() and ">Most mines: 7<" in own._repr_svg_()


def test_shapes_under_the_board():
    shapes = "[[r1c1, r2c1, r2c2]] + [[r2c2] for n in 1..5] + [[r1c1, r1c2], [r2c1, r2c2]]"
    drawn = pzlc.loads(f"board 2 x 2\ndraw: legend({shapes})").draw()
    assert drawn.split("\n")[-2:] == ["■   ■×5  ■■  ■■", "■■"]
