"""Simon Tatham's game IDs, against IDs worked out from his formats and against his generators."""

from pathlib import Path

import pytest

import pzlc
from pzlc.commands import main
from pzlc.dsl.limits import Limits
from pzlc.formats.links.claims import write_claimed
from pzlc.formats.links.tatham import SITE

HOME = "https://www.chiark.greenend.org.uk/~sgtatham/puzzles/js/"
GENERATED = [
    line.split() for line in Path(__file__).with_name("tatham-ids.txt").read_text().splitlines()[1:]
]
BLANK = "/- - - -" * 4
BOXES = "/1 1 2 2" * 2 + "/3 3 4 4" * 2
ROWS = "/1 1 1 1/2 2 2 2/3 3 3 3/4 4 4 4"
# With `/` for the end of a line.
IDS = [
    ("solo", "2x2:1_2m4", "sudoku", "4 4/1 2 - -/- - - -/- - - -/- - - 4"),
    ("solo", "4j:p,l____________", "jigsaw-sudoku", f"4 4{BLANK}{ROWS}"),
    ("solo", "2x2k:p,l____________,10o", "killer-sudoku", f"4 4/10 - - -{BLANK[8:]}{ROWS}"),
    ("solo", "2x2x:p", "mixed-sudoku", f"4 4 D{BLANK}{BOXES}"),
    ("pattern", "3x2:1//2/1.1/1", "nonogram", "2 3/1/0/2/1 1/1"),
    ("loopy", "3x2t0:3b0b", "slitherlink", "2 3/3 - -/0 - -"),
    ("lightup", "3x2:B0c1", "akari", "2 3/x 0 -/- - 1"),
    ("bridges", "3x2m2:2a2c", "hashi", "2 3/2 - 2/- - -"),
    ("tents", "3x2:_ca,0,1,1,1,1", "tents", "2 3/0 1 1/1 1/x - -/- x -"),
    ("singles", "3x2:12a321", "hitori", "2 3/1 2 10/3 2 1"),
    ("towers", "2:1/////2//,a2b", "skyscrapers", "2 2 2/1 -/- -/- 2/- -/- 2/- -"),
    ("pearl", "3x2:BcWa", "masyu", "2 3/b - -/- w -"),
    ("range", "3x2:3_4d", "kuromasu", "2 3/3 4 -/- - -"),
    ("rect", "3x2:2d4", "shikaku", "2 3/2 - -/- - 4"),
    ("slant", "2x1:1c2a", "slant", "1 2/1 - -/- 2 -"),
    ("filling", "3x2:2d4", "fillomino", "2 3 9/2 - -/- - 4"),
    ("unruly", "4x2u:aCe", "binairo", "2 4 distinct/1 - - 2/- - - -"),
    ("keen", "2:b__,a3d2", "kenken", "2 2/3+ -/2/ -/1 1/2 2"),
    ("dominosa", "1:001011", "dominosa", "2 3/0 0 1/0 1 1"),
    ("galaxies", "3x2:fc", "galaxies", "2 3/2 3 -/- - -"),
    ("mosaic", "3x2:0d4", "mosaic", "2 3/0 - -/- - 4"),
]
# Games that are read by models of the user's own.
OWN = {
    "magnets": """given a: columns -> int
given b: rows -> int
given c: columns -> int
given d: rows -> int
given room: cells -> label
link "tatham/magnets":
"""
    + "".join(f'    {g} = spelled({{"{{0..9}}": "{{}}", ".": "-"}})\n    ","\n' for g in "abcd")
    + "    room = dominoes()",
    "unequal": """given mode: "a"?
given clue: cells -> int
given sign: links -> "<" | ">" | "x"
link "tatham/unequal":
    size(square=true)
    mode = flag("a")
    signed-cells(clue, sign)""",
    "palisade": """given area: int
given clue: cells -> 0..4
link "tatham/palisade":
    area = flag("n")
    clue = digits(short=true)""",
    "signpost": """given clue: cells -> (number: int?, way: compass)
link "tatham/signpost":
    clue = spelled({"{a..h}": "{:n,ne,e,se,s,sw,w,nw}",
                    "{int}{a..h}": "{}{:n,ne,e,se,s,sw,w,nw}"})""",
    "tracks": """given down: columns -> text
given across: rows -> text
given clue: cells -> directions
link "tatham/tracks":
    clue = spelled({"3": "ne", "5": "ew", "6": "nw", "9": "se", "A": "ns", "C": "sw"},
                   blanks="a..z")
    spelled(down, across, {",{int}": "{}", ",S{int}": "{}S"})""",
}


def id_of(puzzle):
    rules = puzzle._program.model.sources[-1]
    return write_claimed(SITE, puzzle._program, rules, puzzle._data, Limits()).text.split("#")[1]


@pytest.mark.parametrize(("game", "game_id", "genre", "grid"), IDS)
def test_each_game_both_ways(game, game_id, genre, grid):
    puzzle = pzlc.load(game, game_id)
    assert (puzzle.title, puzzle.text().strip().replace("\n", "/")) == (genre, grid)
    assert pzlc.load(f"{HOME}{game}.html#{game_id.replace(':', '%3A')}").text() == puzzle.text()
    assert id_of(puzzle) == game_id


@pytest.mark.parametrize(
    ("game", "game_id", "cause"),
    [
        ("loopy", "7x7t0dh#12345", "random seed"),
        ("loopy", "3x2t2:f", "`t2`.*not of squares"),
        ("bridges", "3x2m3:f", "`m3`.*not two"),
        ("bridges", "3x2m2L:f", "`L`.*no loop"),
        ("pattern", "1x1:1/1,A", "filled in from the start"),
        ("rect", "3x2:2d", "ends before"),
        ("rect", "3x2:2d4_4", "goes on after"),
        ("kakuro", "3x2:f", "reads no game ID"),
        ("samurai", "2x2:p", "not a samurai-sudoku"),
    ],
)
def test_ids_that_are_refused_by_name(game, game_id, cause):
    with pytest.raises(pzlc.InputError, match=cause):
        pzlc.load(game, game_id)


def test_an_id_needs_its_game():
    with pytest.raises(pzlc.InputError, match="does not tell"):
        pzlc.load("3x2:2d4")
    with pytest.raises(pzlc.InputError, match="`net` is not a genre"):
        pzlc.load(f"{HOME}net.html#2x2:1111")


def test_a_file_of_ids_and_addresses(tmp_path, capsys):
    path = tmp_path / "ids.txt"
    path.write_text(f"3x2:_ca,0,1,1,1,1\n\nmine, {HOME}tents.html#2x1:_a,0,1,1\n2x1:_a,0,1,1\n")
    assert [each.width for each in pzlc.load_model("tents").puzzles(path)] == [3, 2, 2]
    assert main(["check", "tents", str(path), "2x1:_a,0,1,1"]) == 0


@pytest.mark.parametrize(("game", "game_id"), [each for each in GENERATED if each[0] not in OWN])
def test_generated_puzzles_have_one_solution(game, game_id):
    puzzle = pzlc.load(game, game_id)
    assert puzzle.solve(unique=True).status == "unique"
    assert pzlc.load(game, id_of(puzzle)).text() == puzzle.text()


@pytest.mark.parametrize(("game", "game_id"), [each for each in GENERATED if each[0] in OWN])
def test_other_games_need_only_a_declaration(game, game_id):
    model = pzlc.loads_model(OWN[game] + "\nfind unused: cells -> bool\n")
    # Palisade leaves out its last blanks.
    assert id_of(model.puzzle(game_id)).startswith(game_id)


def test_the_signs_of_unequal():
    model = pzlc.loads_model(OWN["unequal"] + "\nfind unused: cells -> bool\n")
    assert model.puzzle("2:2R,0,0U,0,").text().strip() == "2 2\n2 -\n- -\n>\n-\n< -"
