"""The vocabulary of `link` blocks, and every bundled block on random puzzles and damaged links."""

import random

import pytest
from conftest import ROOT

import pzlc
from pzlc.commands import main
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import bundled, claimants, link_names
from pzlc.formats.links import puzzlink, tatham
from pzlc.formats.links.claims import write_claimed

SITE = "https://puzz.link/p?"
CLUE = "given clue: cells -> text"
OUTSIDE = "given a: columns -> text; given b: rows -> text"
ROOM = "given room: cells -> label"
# Givens; lines; the link from its size on, worked out from pzprjs;
# grid text, with `;` for a new line.
CASES = [
    (CLUE, "clue = digits()", "3/1/7a./", "1 3;7 - ?"),
    (CLUE, "clue = numbers()", "4/1/-10+100=000*0030", "1 4;16 256 4096 12288"),
    (CLUE, 'clue = numbers({"{}": "{}x", "?": "x"})', "3/1/.1g", "1 3;x 1x -"),
    (CLUE, 'clue = numbers(); clue = bits("x")', "3/1/12go", "1 3;1x 2x -"),
    (CLUE, 'clue = bits({"x": "-", "-": "o"})', "3/1/8", "1 3;o - o"),
    (CLUE, 'clue = crosses("#")', "40/1/0.11", "1 40;#" + " -" * 37 + " # -"),
    (CLUE, 'clue = numbers(also={"{g..j}": "{:n,s,w,e}"}, blanks="k..z")', "4/1/3li",
     "1 4;3 - - w"),
    (CLUE, 'clue = spelled({"{a0..az as 6x6}": "{}{:?,1,2,3}"})', "2/1/a8ac", "1 2;12 2?"),
    (CLUE, 'clue = spelled({"{0..9}": "{+1}", "-{00..99}": "{+1}"})', "2/1/9-10", "1 2;10 11"),
    (CLUE, 'clue = coordinates("S"); "/"; clue = index("G")', "3/2/31/4", "2 3;- - S;- G -"),
    (CLUE, 'clue = digits(); clue = bits("x", after="/b")', "2/1/1a/b8", "1 2;1 x"),
    (CLUE, 'clue = bits("a", optional=true); clue = bits("b", optional=true)', "1/1/0g", "1 1;b"),
    (f'given n: 0..9; {CLUE}', 'n = decimals(); "/"; clue = bits()', "1/1/3/g", "1 1 3;x"),
    (f'given x: cells -> "x"; {CLUE}', 'digits(x, clue, {"7": "x"})', "2/1/71", "1 2;x -;- 1"),
    (f'given x: cells -> "x"; {CLUE}', "x = bits(); clue = digits(only=x)", "2/1/85",
     "1 2;- x;- 5"),
    (OUTSIDE, "numbers(a, b)", "2/2/1h2", "2 2;1 -;- 2"),
    (f"{OUTSIDE}; given c: columns -> text", "numbers([a, c], b)", "2/1/12345", "1 2;1 3;5;2 4"),
    ("given s: sides -> text", 's = index("in", on=rim)', "2/1/3", "1 2;- -;- in;- - -"),
    ("given s: links -> text", "s = circles()", "2/2/bi", "2 2;w;-;b b"),
    ("given k: inner-corners -> text", "k = crosses()", "3/2/1", "2 3;- x"),
    (f"{CLUE}; given s: links -> text", "dots(clue, s)", "2/1/1e", "1 2;b -;w"),
    (f"{CLUE}; {ROOM}", 'room = borders(); room = bits("#"); clue = numbers(on=room)', "3/1/o812",
     "1 3;1 - 2;1 # 2"),
    ("given bank: list of text", "bank = pieces()", "1/1//2/22s/31s", "1 1 xx/x. xxx"),
    ("given bank: list of text", "bank = ships()", "1/1///c", "1 1 x x x xx xx xxx"),
    ("given bank: list of text", "bank = figures()", "1/1//2/2/30", "1 1 xxx/x../x.."),
]  # fmt: skip
GAME = "https://www.chiark.greenend.org.uk/~sgtatham/puzzles/js/"
# For models whose example is no puzzle of that site.
UNLIKE_EXAMPLES = {
    ("fillomino", True): GAME + "filling.html#3x2:2d4",
    ("mixed-sudoku", False): SITE + "sudoku/5/5/1z2i",
    ("tents", True): GAME + "tents.html#3x2:_ca,0,1,1,1,1",
}
BUNDLED = sorted(
    {(genre, name.startswith("tatham/")) for name in link_names() for genre in claimants(name)}
)


def model_text(givens, lines):
    body = "".join(f"    {line}\n" for line in lines.split("; "))
    return givens.replace("; ", "\n") + f'\nfind unused: cells -> bool\nlink "own":\n{body}'


@pytest.mark.parametrize(("givens", "lines", "link", "grid"), CASES)
def test_a_block_both_ways(givens, lines, link, grid):
    model = pzlc.loads_model(model_text(givens, lines))
    assert model.puzzle(f"{SITE}own/{link}").text().strip().replace("\n", ";") == grid
    program, data = model._program, model.puzzle(grid.replace(";", "\n"))._data
    written = write_claimed(puzzlink.SITE, program, program.model.sources[-1], data, Limits())
    assert written.text == f"{SITE}own/{link}"


@pytest.mark.parametrize(
    ("lines", "link", "cause"),
    [
        ("room = borders()", "2/2/g0", "east of r1c1 ends inside a room"),
        ("room = borders(); numbers()", "2/1/0g3", "`3` at r1c2, which this model has no place"),
        ('flag("d"); room = borders()', "2/1/0", "only links with the flag `d`"),
        ('room = index("#")', "2/1/2", "off the board"),
    ],
)
def test_nothing_in_a_link_is_passed_over(lines, link, cause):
    with pytest.raises(pzlc.InputError, match=cause):
        pzlc.loads_model(model_text(ROOM, lines)).puzzle(f"{SITE}own/{link}")


@pytest.mark.parametrize(
    ("line", "place", "cause"),
    [
        ("clue = numbres()", "5:12", "did you mean `numbers`"),
        ("clu = numbers()", "5:5", "did you mean `clue`"),
        ("clue = numbers", "5:12", "call it: `numbers()`"),
        ("clue = numbers(blank=1)", "5:20", "did you mean `blanks`"),
        ('clue = numbers("x")', "5:21", "no use for this argument"),
        ("clue = numbers(on=room)", "5:12", "`room` to be filled by an earlier line"),
        ("clue = numbers(on=clue)", "5:23", "is one of: cells"),
        ('clue = spelled({"{z..a}": "{}"})', "5:22", "nor a range"),
        ('clue = spelled({"a": "{}"})', "5:22", "which the piece lacks"),
        ("clue = borders()", "5:12", "`cells -> label`"),
        ('clue = flag("f")', "5:12", "fills one parameter"),
        ('refuse("f")', "5:5", "one more text"),
        ("let x = 1", "5:9", "no line of a `link` block"),
    ],
)
def test_check_shows_a_fault_in_a_block(tmp_path, capsys, line, place, cause):
    (tmp_path / "a.pzl").write_text(model_text(f"{CLUE}; {ROOM}", line))
    assert main(["check", str(tmp_path / "a.pzl")]) == 2
    report = capsys.readouterr().err
    assert f"a.pzl:{place}\n" in report and cause in report


def test_a_fleet_of_other_shapes_goes_to_its_own_model():
    puzzle = pzlc.load("battleship", SITE + "battleship/2/2/j7i/1/22s")
    assert (puzzle.title, puzzle.count()) == ("polyomino-battleships", 1)
    assert pzlc.load(SITE + "battleship/2/2/jj/1/22s").count() == 4


@pytest.mark.parametrize(("genre", "is_tatham"), BUNDLED)
def test_links_that_are_read_are_written_and_read_alike(genre, is_tatham):
    """Damage to an example's link makes many others, and never anything but a plain error."""
    site, rng = tatham.SITE if is_tatham else puzzlink.SITE, random.Random(genre)
    example = pzlc.load(ROOT / f"examples/{genre}.pzl")

    def link_of(puzzle):
        program = puzzle._program
        return write_claimed(
            site, program, bundled(program.model.names[0]), puzzle._data, Limits()
        ).text

    link = UNLIKE_EXAMPLES.get((genre, is_tatham)) or link_of(example)
    for turn in range(40):
        at = rng.randrange(max(link.rfind("#"), link.find("?")) + 1, len(link))
        damaged = (
            link[:at] + rng.choice([*"0123589afgkzAZ._-+/,", ""]) + link[at + rng.randrange(2) :]
        )
        try:
            puzzle = pzlc.load(damaged if turn else link)
        except pzlc.PzlcError:
            assert turn
            continue
        link = link_of(puzzle)
        assert pzlc.load(link).text() == puzzle.text()
