"""Sudoku, nonogram, Sokoban and JSON Lines files."""

from itertools import islice

import pytest

from pzlc.dsl.diagnostics import LimitError
from pzlc.dsl.limits import Limits
from pzlc.formats import readers
from pzlc.formats.readers import text_entries
from pzlc.formats.text import clean_source
from pzlc.loading import load

# Every third cell of a patterned solution.
ROWS = [
    "".join(str((3 * r + r // 3 + c) % 9 + 1) if (r + c) % 3 == 0 else "." for c in range(9))
    for r in range(9)
]
LINE = "".join(ROWS)
SUDOKU = "9 9\n" + "\n".join(" ".join(row).replace(".", "-") for row in ROWS)
NONOGRAM = "2 3\n1\n0\n2\n1 1\n1"
NON = (
    'title "Tiny &amp; tidy"\nwidth 3\nheight 2\n\nrows\n1,1\n1\n\ncolumns\n1\n\n2\ngoal "101001"\n'
)
XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE pbn SYSTEM "pbn-0.3.dtd">
<puzzleset><puzzle type="grid" defaultcolor="black">
<title>Tiny &amp; tidy</title><copyright>&copy; nobody</copyright>
<clues type="columns"><line><count>1</count></line><line/><line><count>2</count></line></clues>
<clues type="rows"><line><count>1</count><count>1</count></line>
<line><count>1</count></line></clues>
</puzzle></puzzleset>
"""
LEVEL = " #####\n##@$.#\n#  * #\n######\n"
SOKOBAN = "4 6\n# # # # # #\n# # @ $ o #\n# - - * - #\n# # # # # #"
MK = "2 3\n1 1\n1\n#\n1\n\n2\n"
CWD = "2\n3\n1 1\n1\n\n1\n0\n2\n"
G = "Some words\n: rows\n1 1\n1\n: columns\n1\n\n2\n: end\nMore words\n"
TOURNAMENT = "$1\n2\n\n1\n1\n$2\n1\n1\n2\n\n"
SLC = (
    '<SokobanLevels><Title>Set</Title><LevelCollection>\n<Level Id="One">\n'
    + "".join(f"<L>{row}</L>\n" for row in LEVEL.splitlines())
    + "</Level></LevelCollection></SokobanLevels>"
)
# The player has put a 5 in every empty cell.
SAVED = "".join("5|0|1|" if cell == "." else f"{cell}|0|0|" for cell in LINE)
OPENSUDOKU = f"""<opensudoku version="2"><folder name="Easy">
<game data="{LINE.replace(".", "0")}"/>
<game data="version: 3&#10;{SAVED}"/>
</folder></opensudoku>"""
INSTANCE = "3\n1\n" + "".join("\t".join(row).replace(".", "-1") + "\t\n" for row in ROWS)
COLOURS = {
    "a.non": "color r #FF0000\ncolor k #102030\nrows\n1k,1r\n0\ncolumns\n1k\n1r\n",
    "a.g": "#d\n k:X #102030\n r:* red\n:\n1k 1r\n\n:\n1k\n1r\n:\n",
    "a.xml": """<puzzle defaultcolor="ink"><color name="ink" char="k">102030</color>
<color name="rose" char="r">f00</color>
<clues type="rows"><line><count>1</count><count color="rose">1</count></line><line/></clues>
<clues type="columns"><line><count>1</count></line><line><count color="rose">1</count></line>
</clues></puzzle>""",
}


def entries(text, name="file.txt", genre=None):
    return list(text_entries(clean_source(name, text), genre, Limits()))


def only(text, name="file.txt", genre=None):
    (entry,) = entries(text, name, genre)
    if entry.error:
        raise entry.error
    return entry.genre, entry.grid.text


def boxed(gap, bar, rule, blank="."):
    lines = [bar.join(gap.join(row[i : i + 3]) for i in (0, 3, 6)) for row in ROWS]
    return "\n".join([*lines[:3], rule, *lines[3:6], rule, *lines[6:]]).replace(".", blank)


@pytest.mark.parametrize(
    "text",
    [
        LINE,
        f"# a remark\n\n{LINE.replace('.', '0')}:1:{'1' * 81}\n",
        f"id,puzzle,rating\n17,{LINE},2.5",
        "\n".join(ROWS),
        INSTANCE,
        INSTANCE.replace("3\n1\n", "3\n"),
        INSTANCE.replace("3\n1\n", "9\n"),
        INSTANCE.replace("3\n1\n", "3 3\n"),
        "#Aan author\n#B 2020-01-02\n[Puzzle]\n" + "\n".join(ROWS) + "\n[State]\n" + "1" * 9,
        "Grid 01\n" + "\n".join(ROWS).replace(".", "0"),
        boxed("", "|", "-" * 11),
        boxed("", "|", "---+---+---", "X"),
        boxed("", " ", "", "0"),
        boxed(" ", " | ", "------+-------+------", "-"),
        boxed(" ", " \u2502 ", "\u2500" * 21),
        "\n".join(",".join(row).replace(".", "") + "," for row in ROWS),
    ],
)
@pytest.mark.parametrize("genre", [None, "sudoku"])
def test_sudoku_layouts(text, genre):
    assert only(text, genre=genre) == ("sudoku", SUDOKU)


def test_a_variant_reads_a_sudoku_line_and_another_genre_does_not():
    assert only(LINE, genre="my-variant") == ("sudoku", SUDOKU)
    assert only(LINE, genre="slitherlink") == (None, LINE)


@pytest.mark.parametrize(
    ("start", "read"), [("19aG", "1 9 10 16"), ("AIJP", "1 9 10 16"), ("19A0", "1 9 10 16")]
)
def test_letters_in_a_large_sudoku(start, read):
    assert only(start + "." * 252)[1].startswith(f"16 16\n{read} - -")


def test_several_grids_in_one_file():
    text = "".join(f"Grid {number}\n" + "\n".join(ROWS) + "\n" for number in (1, 2))
    assert [(each.id, each.grid.text) for each in entries(text)] == [(1, SUDOKU), (2, SUDOKU)]


def test_a_short_sudoku_costs_one_entry_and_its_solution_is_not_read_instead():
    found = entries(f"{LINE}\n{LINE[1:]}:{'1' * 81}\n{LINE}")
    assert [each.grid is None for each in found] == [False, True, False]
    assert "file.txt:2:1: this Sudoku has 80 cells" in str(found[1].error)


@pytest.mark.parametrize("line", [LINE, '{"problem": "1 1\\n-"}', "https://puzz.link/p?cave/1/1/g"])
def test_a_puzzle_a_line_is_streamed(monkeypatch, line):
    def endless(*_):
        for _ in range(1000):
            yield line + "\n"
        pytest.fail("the whole file was read")

    monkeypatch.setattr(readers, "read_lines", endless)
    assert [each.id for each in islice(readers.read_entries("f", None, Limits()), 3)] == [1, 2, 3]


def test_a_bad_json_line_costs_one_entry():
    found = entries('{"id": "a", "problem": "1 1\\r\\n-"}\n\n{"id"\n{"id": 9}\n{"problem": ""}')
    assert [(each.id, each.error is None) for each in found] == [
        ("a", True),
        (2, False),
        (9, False),
        (4, True),
    ]
    assert found[0].grid.text == "1 1\n-"
    assert found[1].error.span.line == 3


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.non", NON),
        ("a.txt", "ROWS:\n1 1\n1\nCOLUMNS:\n1\n0\n2"),
        ("a.nin", "3 2\n1 1\n1\n1\n0\n2\n"),
        ("a.xml", "\n" + XML),
        ("a.mk", MK),
        ("a.cwd", CWD),
        ("a.cwd", CWD.replace("\n0\n", "\n\n")),
        ("a.g", G),
        ("a.txt", f'goal "{"01" * 128}"\n' + NON),
    ],
)
def test_nonogram_formats(name, text):
    assert only(text, name) == ("nonogram", NONOGRAM)


@pytest.mark.parametrize("text", [MK, CWD, G])
def test_a_chosen_nonogram_needs_no_suffix(text):
    assert only(text, genre="nonogram") == ("nonogram", NONOGRAM)


def test_the_tournaments_layout_has_its_columns_first():
    found = [(each.title, each.grid.text) for each in entries(TOURNAMENT)]
    assert found == [("$1", "2 2\n2\n0\n1\n1"), ("$2", "2 2\n1\n1\n2\n0")]


@pytest.mark.parametrize("name", COLOURS)
def test_colour_nonograms_keep_their_palette(name):
    text = "2 2 k=#102030 r=#ff0000\n1k\n1r\n1k 1r\n-"
    assert only(COLOURS[name], name) == ("colour-nonogram", text)


def test_a_colour_nonogram_is_drawn_in_its_files_colours(tmp_path):
    (tmp_path / "a.g").write_text(COLOURS["a.g"].replace("#d\n", "#d\n 0:. #ffeedd\n"))
    result = load(tmp_path / "a.g").solve(unique=True)
    assert (result.status, result.answer) == ("unique", "2 2\nk r\n- -")
    picture = result.solutions[0]._repr_svg_()
    assert all(rgb in picture for rgb in ("#102030", "#ff0000", "#ffeedd"))


def test_a_colour_without_a_letter_or_a_value_gets_one_of_its_own():
    text = "1 2 b=#000000 a=#ff0000\n1b\n1a\n1b 1a"
    assert only("rows\n1,1a\ncolumns\n1\n1a", "a.non") == ("colour-nonogram", text)


def test_collections_of_sudoku():
    for name, text in ("a.opensudoku", OPENSUDOKU), ("a.sdm", f"{LINE}\n{LINE}\n"):
        assert [each.grid.text for each in entries(text, name)] == [SUDOKU] * 2


def test_nonogram_titles_and_bundles():
    assert [each.title for each in entries(f"{NON}====\n{NON}") + entries(XML)] == [
        "Tiny & tidy"
    ] * 3


@pytest.mark.parametrize(
    "text",
    [
        LEVEL,
        SLC,
        LEVEL.replace(" ", "-"),
        LEVEL.replace(" ", "_").replace("@$", "pb").replace("*", "B"),
        "-5#|2#@$.#|#2-*-#|3(2#)",
        LEVEL.replace("\n", "  \n\n"),
        "".join(f"    {line}\n" for line in LEVEL.splitlines()),
        f"########\n# My set #\n:: a remark\n\n{LEVEL}\nSolution\nR\n",
    ],
)
def test_sokoban_spellings(text):
    assert only(text) == ("sokoban", SOKOBAN)


def test_sokoban_grid_text_is_left_alone():
    assert only(SOKOBAN, genre="sokoban") == (None, SOKOBAN)


def test_sokoban_titles():
    text = (
        f"Notes\nabout it\n\nFirst\n\n{LEVEL}\n; 2\n{LEVEL}\n{LEVEL}Title: Third\nBy: me\n\n{LEVEL}"
    )
    assert [each.title for each in entries(text)] == ["First", "2", "Third", None]


def test_a_huge_run_is_refused():
    with pytest.raises(LimitError, match="--max-cells"):
        only("5#|#@999(999(999-))$.#|5#")


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [
        ("a.sdk", "\n".join(ROWS[1:]), ":8:1: expected 9 lines"),
        ("a.sdk", "\n".join([*ROWS[1:], "1234?...."]), ":9:5: `?` is neither"),
        ("a.non", NON.replace("height 2", "height 5"), "expected 5 lines for `rows`"),
        ("a.nin", "3 2\n1 1\n1\n1\n0\nx\n", ":6:1: `x` is not the length"),
        ("a.xml", XML.replace('"grid"', '"triddler"'), "`triddler`"),
        ("a.xml", XML.replace('.dtd"', '.dtd" [<!ENTITY copy "c">]'), "the entity `copy`"),
        ("a.xml", XML.replace("</title>", ""), ":8:3: this XML is faulty"),
        ("a.sok", LEVEL.replace("#  *", "#  x"), ":3:4: `x` is not a Sokoban square"),
        ("a.sok", LEVEL.replace("######", "### ##"), ":4:4: the player can walk out"),
        ("a.slc", SLC.replace("#  *", "#  x"), ":5:7: `x` is not a Sokoban square"),
        ("a.mk", MK.replace("#\n", ""), "a line `#`"),
        ("a.mk", MK.replace("2 3", "3 2"), ":3:1: expected 3 lines for the rows"),
        ("a.cwd", CWD.replace("2\n3", "3\n2"), "empty line after its 3 rows"),
        ("a.g", G.replace("1 1", "1 1r"), ":3:3: this run's colour is not declared"),
        ("a.g", "#d\n t:/ black/red\n" + G, ":2:2: nonograms with triangles"),
        ("a.txt", "$1\n1\n1\n1", ":1:1: a puzzle here has as many rows as columns"),
        ("a.txt", INSTANCE[:-4], "this Sudoku has 80"),
        ("a.txt", INSTANCE.replace("\n1\t", "\n0\t"), ":3:1: `-1` is the blank"),
        ("a.xml", '<opensudoku>\n<game data="12"/></opensudoku>', ":2:1: this game has 2 cells"),
        ("a.xml", XML.replace('"columns"', '"rows"'), ":6:1: a puzzle has one"),
        ("a.xml", "<puzzleset>" + "<a>" * 200, "levels of nesting"),
        ("a.sok", LEVEL.replace("@", " "), "needs one player"),
        ("a.sok", LEVEL.replace("*", "$"), "boxes (2) and the goals (1)"),
    ],
)
def test_faults_are_named_and_placed(name, text, fault):
    (entry,) = entries(text, name)
    assert fault in str(entry.error)
