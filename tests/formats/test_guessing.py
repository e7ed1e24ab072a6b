"""Texts that could be misread are read rightly, or refused with the cause."""

import pytest
from test_gridtext import DIGITS, ROOMS, read
from test_readers import LINE, ROWS, SUDOKU, entries, only

from pzlc.dsl.diagnostics import InputError, Source
from pzlc.dsl.limits import Limits
from pzlc.formats.text import read_source
from pzlc.solvers.dimacs import read_cnf

NUMBERS = "given clue: cells -> int"
PEARLS = 'given pearl: cells -> "w" | "b"'
TENTS = 'given down: columns -> int\ngiven across: rows -> int\ngiven tree: cells -> "x"'
CLEAN = "3 3\n0 2 -\n- - 1\n- 4 -"
SOLVED = "".join(str((3 * r + r // 3 + c) % 9 + 1) for r in range(9) for c in range(9))
ZEROS = LINE.replace(".", "0")


@pytest.mark.parametrize(
    "text",
    [
        ",0,1,2\n0,0,2,\n1,,,1\n2,,4,\n",
        ",0,1,2\n0,0.0,2.0,\n1,,,1.0\n2,,4.0,\n,,,\n",
        "\t0\t1\t2\n0\t0\t2\t-\n1\t-\t-\t1\n2\t-\t4\t-\n",
        "A title,,,,\n,,,,\n,0.0,1.0,2.0,\n0.0,0,2,,\n1.0,,,1,\n2.0,,4,,\n",
        "My frame\n;A;B;C\n1;0;2;\n2;;;1\n3;;4;\n",
        '"","V1","V2","V3"\n"1",0,2,\n"2",,,1\n"3",,4,\n',
        "row,left,middle,right\n0,0,2,\n1,,,1\n2,,4,\n",
        "   0  1  2\n0  0  2  -\n1  -  -  1\n2  -  4  -\n",
        ",0,1,2\n0,3,3,\n1,0,2,\n2,,,1\n3,,4,\n",
    ],
)
def test_a_header_and_index_are_left_out(text):
    assert read(DIGITS, text) == read(DIGITS, CLEAN)


def test_a_narrow_frame_has_no_size_line():
    assert read(DIGITS, ",0,1\n0,1,2\n1,2,1") == read(DIGITS, "2 2\n1 2\n2 1")


def test_a_header_that_cannot_be_clues_is_left_out():
    assert read(PEARLS, "0,1,2\nw,,\n,,b\n,b,") == read(PEARLS, "w - -\n- - b\n- b -")


@pytest.mark.parametrize(
    ("declarations", "text", "cause"),
    [
        (DIGITS, "0,1,2\n0,2,\n,,1\n,4,\n", "header"),
        (DIGITS, "0,0,2,\n1,,,1\n2,,4,\n", "index"),
        (NUMBERS, ",1,2,3\n1,0,2,\n2,,,1\n3,,4,\n", "header and index"),
        (ROOMS, "A,B,C\n1,1,2\n1,1,2\n3,3,3", "header"),
        (ROOMS, "1: a a b\n2: a a b\n3: c c b", "index"),
        (ROOMS, "| a | b |\n| a | b |", "bars"),
        (DIGITS, "33 \n22 \n11 \n", "spaces"),
        (DIGITS, "02 \n  1\n 4 \n", "spaces"),
        (DIGITS, "02\n  1\n 4\n", "spaces"),
        (DIGITS, "0 2\n 11\n34 \n", "spaces"),
        (DIGITS, "1   2\n  3 4\n0 1\n", "spaces"),
        (DIGITS, "3 3\n0 2\n    1\n  4\n", "spaces"),
        (DIGITS, "012\n   \n210\n", "spaces"),
        (PEARLS, "w\n  b\n b\n", "spaces"),
        (DIGITS, "02.\n..1\n.4.\n\n02.\n..1\n.4.\n", "several"),
        (DIGITS, "02.\n..1\n.4.\n---\n02.\n..1\n.4.\n", "several"),
        (DIGITS, "One\n0 2 -\n- - 1\nTwo\n0 2 -\n- - 1\n", "several"),
        (DIGITS, "0 2 -\n- - 1\n# the second\n0 2 -\n- - 1\n- - 1", "several"),
        (DIGITS, f"{CLEAN}\n\nAnother\n{CLEAN}", "several"),
        (DIGITS, "0,2,\n,,1\n,4,\n,,\n0,2,\n,,1\n,4,\n", "several"),
        (DIGITS, "0,2,,0,2\n1,1,,1,1\n", "several"),
        (DIGITS, "0 -    1 -\n- 2    - 3\n", "several"),
        (TENTS, "1 0 0\n1 0 0\n- x -\n- - -\n- - -\n\n" * 2, "several"),
        (f"{NUMBERS}\n{ROOMS}", "1 - -\n- - -\n- - 2\n1 1 2\n1 1 2\n3 3 3\n\n" * 2, "several"),
        (DIGITS, ",,,,\n,,,,\n,1,2,3,\n,1,1,1,\n", "may or may not"),
        (DIGITS, "3 3 1\n0 2 -\n- - 1\n- 4 -", "size line is too long"),
        (NUMBERS, "1 2\n1.000 -", "may be 1 or 1000"),
        (NUMBERS, "1;2\n2-Mar;1,2E+20", "spreadsheet"),
        ("given fleet: list of int\n" + DIGITS, "1,1,2,,1\n0", "would move"),
    ],
)
def test_a_doubtful_text_is_refused(declarations, text, cause):
    with pytest.raises(InputError, match=cause):
        read(declarations, text)


@pytest.mark.parametrize(
    ("declarations", "text", "size"),
    [
        (DIGITS, "0,1,2\n,,1\n,4,\n", (3, 3)),
        (DIGITS, "4,3,\n0,1,2\n0,2,\n,,1\n,4,\n", (4, 3)),
        (DIGITS, "0 2 -\n\n- - 1\n\n- 4 -\n\n- 4 -\n", (4, 3)),
        (DIGITS, "0 2  - -\n- -  1 -\n\n- 4  - -\n1 -  - -\n", (4, 4)),
        (DIGITS, "0 1 2\n    1 2 0", (2, 3)),
        (DIGITS, "0 1 2\n  1 2 0\n2 0 1", (3, 3)),
        (ROOMS, "a   b b\na b   c", (2, 3)),
        (DIGITS, "  012\n120\n201\n", (3, 3)),
        (NUMBERS, " 7 10  3\n12  3  4\n 1  2 11\n", (3, 3)),
        (NUMBERS, "7 10 3\n12 3  4\n1 2 11\n", (3, 3)),
        (f"{NUMBERS}\n{ROOMS}", "1 - -\n- - -\n\n1 1 2\n1 1 2\n", (2, 3)),
        (ROOMS, "red blue green\ncyan cyan pink\ncyan cyan pink", (3, 3)),
        (ROOMS, "red red blue\n# red blue\ntan tan tan", (3, 3)),
        ('given c: cells -> (to: directions) | "#"', "se sw -\n# nsew -\n- - -", (3, 3)),
    ],
)
def test_what_only_looks_doubtful_is_read(declarations, text, size):
    data = read(declarations, text)
    assert (data.height, data.width) == size


def test_a_label_is_one_room_with_or_without_its_decimal():
    assert list(read(ROOMS, "1,3,\n1,1.0,2.0").values["room"].values()) == ["1", "1", "2.0"]


def test_an_inferred_size_comes_with_a_remark():
    assert read(DIGITS, CLEAN).reading is None
    remark = read(DIGITS, "A title\n0 2 -\n- - 1").reading
    assert "lines 2 to 3" in remark
    assert "2 rows and 3 columns, with line 1 as a title" in remark
    assert "line 2, column 3" in entries(f"id,puzzle\n1,{LINE}")[0].reading


@pytest.mark.parametrize(
    "text",
    [
        f"solution,puzzle\n{SOLVED},{LINE}",
        f"{SOLVED} {ZEROS}",
        f'"Solution";"Notes";"Quiz"\n"{SOLVED}";"one; two";"{ZEROS}"',
        f"progress,puzzle\n{'.' * 81},{LINE}",
        f"id,puzzle,solution,clues\n2024010112000001,{LINE},{SOLVED},27",
        f"2024010112000001,{LINE}",
        f"2.02401E+15,{LINE}",
        f"123e4567-e89b-42d3-a456-426614174000\t{LINE}",
        f"{'0a1b' * 16},0.6517000000000001,{LINE}",
        f"puzzle,solution\n{LINE},1.23457E+80",
        f"{SOLVED[:15]}{'0' * 66},{LINE}",
        "\n".join([",0,1,2,3,4,5,6,7,8", *(",".join(f"{n}{row}") for n, row in enumerate(ROWS))]),
        "\n".join([",1,2,3,4,5,6,7,8,9", *(",".join(f"{n}{r}") for n, r in enumerate(ROWS, 1))]),
        "\n".join([",A,B,C,D,E,F,G,H,I", *(",".join(f"{n}{r}") for n, r in enumerate(ROWS, 1))]),
        "\n".join(",".join(row) for row in ["012345678", *ROWS]),
        "\n".join(",".join(f"{n}{row}") for n, row in enumerate(ROWS)),
    ],
)
@pytest.mark.parametrize("genre", [None, "sudoku"])
def test_a_sheet_of_sudoku(text, genre):
    assert only(text, "a.csv", genre) == ("sudoku", SUDOKU)


def test_an_id_that_could_be_a_small_sudoku():
    puzzle = "1030004000000201"
    assert (
        only(f"id,puzzle\n1000000000000002,{puzzle}", genre="sudoku")
        == only(f"2024010112000001,{puzzle}", genre="sudoku")
        == only(puzzle, genre="sudoku")
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"puzzle,solution\n1.24E+80,{SOLVED}", "rounded"),
        (f"1.24E80,{SOLVED}", "rounded"),
        (f"easy;1,2400000000025E+80;{SOLVED}", "rounded"),
        ("quizzes,solutions\n1.24e+80,1.23e+80", "rounded"),
        (f"124000000000250{'0' * 66},{SOLVED}", "rounded"),
        (f"puzzle,solution\n{ZEROS[3:]},{SOLVED}", "zeros at its start"),
        (f"puzzle,solution\n,{SOLVED}", "no puzzle"),
        (f"id,solution\n1,{SOLVED}", "no puzzle"),
        (f"level,puzzle,solution\neasy,12400,{SOLVED}", "5 cells"),
    ],
)
def test_a_solution_never_stands_in_for_a_damaged_puzzle(text, cause):
    with pytest.raises(InputError, match=cause):
        only(text, "a.csv", "sudoku")


def test_no_sudoku_is_lost_under_a_heading_in_brackets():
    grid = "\n".join(ROWS)
    assert len(entries(f"{grid}\n[Hard]\n{grid}")) == 2
    assert len(entries(f"[Puzzle]\n{grid}\n[State]\n{grid}\n" * 2)) == 2


@pytest.mark.parametrize("genre", [None, "sudoku", "context"])
@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("pzprv3\ncontext\n2\n2\n. 1\n. .\n", "pzprv3"),
        ('{"problem": "pzprv3.1\\nsudoku\\n4"}', "pzprv3"),
        ('{\n "version": "http://ipuz.org/v2",\n "puzzle": [[1]]\n}', "ipuz"),
        ("SAVEFILE:41:Simon Tatham's Portable Puzzle Collection\n", "saved game"),
        ("c made by hand\np cnf 1 1\n1 0\n", "DIMACS"),
        ('<?xml version="1.0"?>\n<svg></svg>', "SVG"),
        ("<!DOCTYPE html>\n<html></html>", "HTML"),
        ("[[1, 0],\n [0, 2]]", "JSON"),
        ("% a model's data\nn = 9;\n", "MiniZinc"),
        ('<?xml version="1.0"?>\n<ksudoku/>', "<ksudoku>"),
    ],
)
def test_other_text_formats_are_refused_by_name(text, name, genre):
    with pytest.raises(InputError, match=name):
        only(text, genre=genre)


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"PK\x03\x04\0\0xl/workbook.xml", "is a workbook"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n", "PNG"),
        (b"GIF89a", "GIF"),
        (b"RIFF\0\0\0\0WEBP", "WebP"),
        (b"\xfd7zXZ\0", "xz"),
        (b"\x01\x02ACROSS&DOWN\0", "crossword"),
    ],
)
def test_binary_formats_are_refused_by_name(tmp_path, start, name):
    (tmp_path / "file").write_bytes(start)
    with pytest.raises(InputError, match=name):
        read_source(tmp_path / "file", Limits())


@pytest.mark.parametrize("remark", ["c 3 0", "c", "comment", "# 3", "// 3", "% 3"])
def test_a_comment_may_follow_a_dimacs_clause(remark):
    text = f"p cnf 2 2 c sizes\n1 2 0 {remark}\n-1 c more below\n0\n"
    assert read_cnf(Source("a.cnf", text), Limits()) == (2, [[1, 2], [-1]])


def test_a_weighted_formula_is_refused_by_name():
    with pytest.raises(InputError, match="WCNF"):
        read_cnf(Source("a.cnf", "p wcnf 1 1 9\n9 1 0\n"), Limits())
