"""Grid text: every kind of block and token, however it was typed or saved."""

import random

import pytest

from pzlc.compiler.board.data import Data
from pzlc.compiler.board.places import EAST, NORTH, Cell, Corner, Link, Side
from pzlc.dsl.diagnostics import InputError, LimitError, Source
from pzlc.dsl.limits import Limits
from pzlc.formats.gridtext import read_answer, read_grid, write_grid, write_pzl
from pzlc.formats.text import read_source
from pzlc.loading import loads, loads_model

ARROWS = 'given clue: cells -> (number: int, way: direction) | "x"'
SUMS = 'given clue: cells -> 0..0 | (down: int?, ",", across: int?)'
DIGITS = "given clue: cells -> 0..4"
LISTS = "given down: columns -> list of int\ngiven across: rows -> list of int"
ROOMS = "given room: cells -> label"
CLUES = {Cell(1, 1): 0, Cell(1, 2): 2, Cell(2, 3): 1, Cell(3, 2): 4}


def givens(declarations):
    model = loads_model(declarations + "\nfind black: cells -> bool\n")
    return model._program.model.givens


def read(declarations, text):
    return read_grid(Source("puzzle", text), givens(declarations), Limits())


@pytest.mark.parametrize(
    "text",
    [
        "3 3\n0 2 -\n- - 1\n- 4 -",
        "0 2 .\n. . 1\n. 4 .\n",
        "3x3\n02.\n..1\n.4.\n",
        "02-\n--1\n-4-\n",
        "My first puzzle\n\n  3 3  \n\n0 2 -  \n\n- - 1\n- 4 -\n\n\n",
        "No. 5\n3 3\n0 2 -\n- - 1\n- 4 -",
        "Three short words\n0 2 -\n- - 1\n- 4 -",
        "Title\n02.\n..1\n.4.",
        "# a comment here\n0 2 \u2013\n- - \uff11\n- 4 -",
        "```\n0 2 -\n- - 1\n- 4 -\n```",
        "0\t2\t\n\t\t1\n\t4\t\n",
        "Title\t\t\n\t\t\n3\t3\t\n0\t2\t\n\t\t1\n\t4\t\n\t\t\n",
        "Title\t\n\t\n3\t3\n0\t2\t-\n-\t-\t1\n-\t4\t-\n",
        "3;3;\n0;2;\n;;1\n;4;\n",
        '"0","2",""\n"","","1"\n"","4",""\n',
        "0, 2, -,\n-, -, 1,\n-, 4, -,\n,,,\n",
        "sep=;\n0.0;2.0;\n;;1.0\n;4.0;\n",
        ",,,\n,3,3,\n,0,2,\n,,,1\n,,4,\n",
    ],
)
def test_ways_to_type_one_grid(text):
    assert read(DIGITS, text) == Data(3, 3, {"clue": CLUES})


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_ways_to_save_a_file(tmp_path, encoding, ending):
    path = tmp_path / "puzzle.txt"
    path.write_bytes(f"R\u00e4tsel{ending}1\u00a02{ending}".encode(encoding))
    assert read_source(path, Limits()).text == "R\u00e4tsel\n1 2\n"


@pytest.mark.parametrize(
    ("content", "error", "cause"),
    [
        (b"PK\x03\x04rest", InputError, "workbook"),
        (b"some text\0and more of it", InputError, "binary"),
        (b"1 2 3\n" * 50, LimitError, "--max-bytes"),
        (b"1" * 500, LimitError, "--max-bytes"),
        (None, InputError, "no file"),
    ],
)
def test_files_that_are_refused(tmp_path, content, error, cause):
    if content:
        (tmp_path / "file").write_bytes(content)
    with pytest.raises(error, match=cause):
        read_source(tmp_path / "file", Limits(bytes=100))


def test_records_in_any_spelling():
    clue = read(ARROWS, "1 5\n12N 12\u2191 3> 3R X").values["clue"]
    up, right = {"number": 12, "way": NORTH}, {"number": 3, "way": EAST}
    assert list(clue.values()) == [up, up, right, right, "x"]


def test_a_blank_is_a_blank_even_where_a_record_holds_its_character():
    clue = read('given clue: cells -> (total: int, sign: "-" | ".")', "1 4\n3- - . 2.").values[
        "clue"
    ]
    assert list(map(str, clue.values())) == ["3-", "2."]


@pytest.mark.parametrize("text", ["1 3\n4, ,7 0", "1;3\n4,;,7;0", '1,3,\n"4,",",7",0'])
def test_commas_that_belong_to_a_token(text):
    assert list(read(SUMS, text).values["clue"].values()) == [{"down": 4}, {"across": 7}, 0]


@pytest.mark.parametrize(
    "text", ["2 3\n1\n-\n2\n1 1\n1", "2 3\n1\n\n2\n1 1\n1\n\n", "2,3\n1,\n,\n2,\n1,1\n1,"]
)
def test_an_empty_clue_keeps_its_place(text):
    expected = {"down": {1: (1,), 2: (), 3: (2,)}, "across": {1: (1, 1), 2: (1,)}}
    assert read(LISTS, text).values == expected


@pytest.mark.parametrize(("text", "walls"), [("2 2\n0 -\n- 1", 0), ("2 2\n0 -\n- 1\nx\n-\n- x", 2)])
def test_an_optional_block_may_be_left_out(text, walls):
    declarations = DIGITS + '\ngiven wall: links -> "x"?'
    data = read(declarations, text)
    assert len(data.values["wall"]) == walls
    assert write_grid(data, givens(declarations)) == text


def test_links_and_sides_list_the_level_ones_first():
    links = read("given mark: links -> int", "2 2\n1\n-\n- 2").values["mark"]
    assert links == {Link(Cell(1, 1), Cell(1, 2)): 1, Link(Cell(1, 2), Cell(2, 2)): 2}
    sides = read("given mark: sides -> int", "1 1\n-\n1\n2 -").values["mark"]
    assert sides == {Side(Corner(2, 1), Corner(2, 2)): 1, Side(Corner(1, 1), Corner(2, 1)): 2}


@pytest.mark.parametrize("text", ["aab\nccb", "Two rooms more\na a b\nc c b", "Rooms\naab\nccb"])
def test_labels_are_not_taken_for_a_title(text):
    assert "".join(read(ROOMS, text).values["room"].values()) == "aabccb"


@pytest.mark.parametrize(
    ("declarations", "text", "place", "cause"),
    [
        (DIGITS, "2 3\n0 2 -\n- 1", "3:4", "too short"),
        (DIGITS, "2 3\n0 2 - 1\n- 1 -", "2:7", "too long"),
        (DIGITS, "2 3\n0 2 -\n- 7 -", "3:3", "out of range.*from 0 to 4"),
        (DIGITS, "0 oops -\n- 1 -\n- - -", "1:3", "does not fit"),
        (DIGITS, "3 3\n0 2 -\n- 1 -", "3:1", "expected 3 lines"),
        (DIGITS, "3 2\n0 2\n- 1", "3:1", "expected 3 lines"),
        (DIGITS, "1 3\n0 2 -\n- 1 -", "3:1", "expected 1 line"),
        (DIGITS, "1 4 9\n0 2 - -\n", "1:5", "size line is too long"),
        (DIGITS, "0,2,\n,,1\n,4,\n,,", "4:1", "may or may not"),
        (DIGITS, "0,2,,\n,,1,\n,4,,", "1:1", "last column"),
        (DIGITS, "\n\n", "1:1", "no puzzle"),
        (LISTS, "1\n1\n1\n1", "1:1", "size is not given"),
        ("given stars: int\n" + ROOMS, "1 2\na b", "1:4", "`stars`"),
        ("given top: int\ngiven clue: cells -> 1..top", "1 2 3\n3 4", "2:3", "from 1 to 3"),
    ],
)
def test_faults_are_placed(declarations, text, place, cause):
    with pytest.raises(InputError, match=f"puzzle:{place}: .*{cause}"):
        read(declarations, text)


@pytest.mark.parametrize("text", ["100000 100000\n- -", "\n" * 200_000], ids=["size", "lines"])
def test_a_huge_board_is_refused(text):
    with pytest.raises(LimitError, match="--max-cells"):
        read(DIGITS, text)


def test_a_fault_in_assigned_data_points_into_the_pzl_file():
    with pytest.raises(InputError, match=":5:7: `7`"):
        loads('use context\n\nclue = """\n    0 2\n    . 7\n"""\n')


@pytest.mark.parametrize("text", ["x - -\n- x -", "2 3\nx - -\n- x -", "Mine\n2 3 1\nx--\n-x-"])
def test_an_answer_needs_no_size_line(text):
    assert read_answer(Source("answer", text), 2, 3) == [["x", "-", "-"], ["-", "x", "-"]]


@pytest.mark.parametrize("seed", range(20))
def test_what_is_written_reads_back(tmp_path, seed):
    rng = random.Random(seed)
    h, w = rng.randint(1, 4), rng.randint(1, 4)
    shapes = {
        "cells": [w] * h,
        "corners": [w + 1] * (h + 1),
        "rows": [h],
        "columns": [w],
        "links": [w - 1] * h + [w] * (h - 1),
        "sides": [w] * (h + 1) + [w + 1] * h,
    }
    blocks = rng.sample(sorted(shapes), 2)
    kind = '(a: int, ".", b: int?) | (n: 0..20, way: direction) | "x"'
    declarations = "given size: int\ngiven fleet: list of int\n" + "".join(
        f"given on-{block}: {block} -> {kind}\n" for block in blocks
    )
    tokens = ["-", "x", "1.", "10.4", "12w"]
    lines = [" ".join(rng.choices(tokens, k=n)) for block in blocks for n in shapes[block] if n]
    text = "\n".join([f"{h} {w} 7 3 2 1", *lines])
    data = read(declarations, text)
    assert write_grid(data, givens(declarations)) == text
    model = tmp_path / "model.pzl"
    model.write_text(declarations + "find black: cells -> bool\n")
    assert loads(write_pzl(f'"{model.as_posix()}"', data, givens(declarations)))._data == data


def test_inner_corners_are_one_fewer_each_way():
    declarations = DIGITS + "\ngiven sum: inner-corners -> int"
    text = "2 3\n- - -\n- 1 -\n7 9"
    data = read(declarations, text)
    assert data.values["sum"] == {Corner(2, 2): 7, Corner(2, 3): 9}
    assert write_grid(data, givens(declarations)) == text
    assert read(declarations, text[4:]) == data
    alone = loads('given sum: inner-corners -> int\nfind b: cells -> bool\nsum = "7 9"')
    assert (alone.height, alone.width) == (2, 3)


@pytest.mark.parametrize(
    ("kind", "typed", "values", "written"),
    [
        ("compass", "n NE \u2199 south-east", [(-1, 0), (-1, 1), (1, -1), (1, 1)], "n ne sw se"),
        ("(n: int, way: compass)", "2nw", [{"n": 2, "way": (-1, -1)}], "2nw"),
        ("directions", "en E ru", [(NORTH, EAST), (EAST,), (NORTH, EAST)], "ne e ne"),
        ("directions", "wsen", [((-1, 0), (0, 1), (1, 0), (0, -1))], "nsew"),
        ('(to: directions) | "x"', "en x", [{"to": (NORTH, EAST)}, "x"], "ne x"),
        ("letter | int", "a Q 7", ["a", "Q", 7], "a Q 7"),
    ],
)
def test_directions_and_letters(kind, typed, values, written):
    declarations, size = f"given clue: cells -> {kind}", f"1 {len(values)}\n"
    data = read(declarations, size + typed)
    assert list(data.values["clue"].values()) == values
    assert write_grid(data, givens(declarations)) == size + written


@pytest.mark.parametrize(
    ("kind", "token"),
    [
        ("compass", "ns"),
        ("direction", "ne"),
        ("directions", "nn"),
        ("letter", "ab"),
        ("letter", "7"),
    ],
)
def test_directions_and_letters_that_do_not_fit(kind, token):
    with pytest.raises(InputError, match="does not fit"):
        read(f"given clue: cells -> {kind}", f"1 1\n{token}")


def test_a_set_of_directions_among_options_needs_a_name():
    with pytest.raises(InputError, match="has exits"):
        givens('given clue: cells -> directions | "x"')


def test_optional_givens_in_the_middle_may_be_left_out():
    declarations = f"""given style: "loose"?\ngiven most: int?\ngiven stars: int
{DIGITS}\ngiven wall: cells -> "x"?\n{ROOMS}"""
    short = read(declarations, "2 2 7\n0 -\n- 1\na a\nb b")
    assert short == read(declarations, "2 2 - - 7\n0 -\n- 1\n- -\n- -\na a\nb b")
    assert (short.values["stars"], len(short.values["room"])) == (7, 4)
    assert read(declarations, write_grid(short, givens(declarations))) == short
    bare = read(declarations.split("int\n")[-1], "0 -\n- 1\na a\nb b")
    assert bare.values["room"] == short.values["room"]
