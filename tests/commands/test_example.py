"""`pzlc example`."""

from conftest import ROOT

from pzlc.dsl.loader import genres


def test_an_example_is_printed_by_any_name_of_its_genre(cli):
    text = (ROOT / "examples/akari.pzl").read_text(encoding="utf-8")
    assert cli("example", "akari").out == cli("example", "Light Up").out == text


def test_every_genre_has_one(cli):
    assert [genre for genre in genres() if cli("example", genre).status] == []


def test_examples_in_folders_are_listed_and_stand_alone(cli, tmp_path):
    assert {"sudoku", "kropki"} <= set(cli("example").out.split())
    (tmp_path / "my.pzl").write_text(cli("example", "kropki").out)
    assert cli("run", "my.pzl", "--unique").status == 0


def test_a_wrong_name(cli):
    result = cli("example", "sudoko")
    assert result.status == 2 and "did you mean `sudoku`" in result.err
    assert cli("example", "../models/sudoku/sudoku").status == 2
