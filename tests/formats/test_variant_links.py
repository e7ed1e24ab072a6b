"""The addresses of variant Sudoku: f-puzzles both ways, and Interactive Sudoku Solver's."""

import json
import random
from urllib.parse import quote

import pytest
from conftest import ROOT

import pzlc
from pzlc.dsl.diagnostics import InputError, LimitError, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.parser import parse
from pzlc.formats.variant_sudoku.fpuzzles_writer import write
from pzlc.formats.variant_sudoku.lzstring import compress, decompress

ISS = "https://sigh.github.io/Interactive-Sudoku-Solver/?q="
SITE = "https://www.f-puzzles.com/?load="


def document(cells=None, **keys):
    grid = [[(cells or {}).get((r, c), {}) for c in range(1, 5)] for r in range(1, 5)]
    return {"size": 4, "grid": grid, **keys}


def link(puzzle):
    return SITE + compress(json.dumps(puzzle))


def calls(address):
    """The lines of the puzzle's file after its `board`. The tree is also the parser's own."""
    file = pzlc.load(address)._program.files[-1]
    assert placeless(file.items) == placeless(parse(file.source, Limits()).items)
    return "; ".join(line.strip() for line in file.source.text.split("\n")[2:] if line)


def placeless(node):
    if not isinstance(node, tuple):
        return node
    return [type(node).__name__, *[placeless(each) for each in node if not isinstance(each, Span)]]


def test_lz_string_agrees_with_the_original():
    """These were packed by lz-string 1.5 under node."""
    assert decompress("IY0GgAmCGcFcAmB7A1nIA===", Limits()) == "aaaaaa, a sudoku"
    assert compress("aaaaaa, a sudoku") == "IY0GgAmCGcFcAmB7A1nIA==="
    assert decompress("g6mhunAECXaHwbiXu0A=", Limits()) == "数独 é 🧩"


def test_lz_string_round_trips_and_survives_damage():
    rng = random.Random(1)
    for _ in range(300):
        text = "".join(rng.choices("ab{}c"[: rng.randint(1, 5)], k=rng.randrange(90)))
        packed = compress(text)
        assert decompress(packed, Limits()) == text
    for _ in range(100):
        packed = link(document())
        at = rng.randrange(len(SITE), len(packed) - 6)
        with pytest.raises(InputError):
            pzlc.load(packed[:at] + rng.choice(["", "!", "A"]))


def test_what_a_link_unpacks_to_is_bounded():
    with pytest.raises(LimitError, match="bytes"):
        pzlc.load(SITE + compress(" " * 60_000), limits=Limits(bytes=50_000))


@pytest.mark.parametrize(
    ("constraints", "wanted"),
    [
        (".~R1C1_2_4~r2c2_1_2.Shape~4x4", "even(r1c1); candidates(r2c2, [1, 2])"),
        (".Shape~2x2~0-2.~R1C2_0", 'let digits = 0..2; clue = """; . 0; . .; """'),
        (".Shape~12x12.Thermo~RaC1~RBCc", "thermo([r10c1, r11c12])"),
        (".Cage~0~R1C1~R1C2.Cage~3~R2C1~R2C2", "different([r1c1, r1c2]); cage(3, [r2c1, r2c2])"),
        (".Cage~4~R1C1~R1C1~R1C2", "different([r1c1, r1c2]); sum-cage(4, [r1c1, r1c1, r1c2])"),
        (
            ".Whisper~R1C1~R1C2%2EWhisper~4~R2C1~R2C2",
            "whisper(5, [r1c1, r1c2]); whisper(4, [r2c1, r2c2])",
        ),
        (".PillArrow~2~R1C2~R1C1~R2C1", "pill-arrow([r1c1, r1c2], [r2c1])"),
        (
            ".Sandwich~0~C3.XSum~R2~5~9",
            "sandwich(0, columns[3]); x-sum(5, rows[2]); x-sum(9, reverse(rows[2]))",
        ),
        (".Skyscraper~R1~2~.Skyscraper~R1~3~", "skyscraper(3, rows[1])"),
        (".Quad~R1C1~1.And.Quad~R1C1~2.End", "quadruple([1], r1c1); quadruple([2], r1c1)"),
        (".LittleKiller~9~R9C7", "little-killer(9, r9c7, north + east)"),
        (".Sum~-1_=_2_-3~R1C1~R1C2", "weighted-sum(-1, [2, -3], [r1c1, r1c2])"),
        (".GreaterThan~R2C2~R1C2~R2C1", "greater-than(r2c2, r1c2); greater-than(r2c2, r2c1)"),
        (".WhiteDot~R1C1~R1C2.StrictKropki", "strict-kropki([(r1c1, r1c2)], [])"),
        (
            ".Or.V~R1C1~R1C2.And.X~R1C1~R1C2.AntiKing.End.End",
            "(v(r1c1, r1c2) or (x(r1c1, r1c2) and anti-king()))",
        ),
        (".Replicate~G~R2C1.V~R2C1~R3C1.End", "v(r2c2, r3c2); v(r2c3, r3c3)"),
        (".Shape~2x2.Pair~G~_up~R1C1~R1C2", "related([(1, 2), (2, 1)], [r1c1, r1c2])"),
        (".Shape~6x6~9.RegionSize~9", "let digits = 1..9; let boxes = boxes(3, 3)"),
        (".Shape~4x4~~Raw", "let boxes = []; let houses = []"),
        (".Shape~2x2.Jigsaw~0101", 'room = """; 1 2; 1 2; """'),
        (
            ".ChaosConstruction.NoBoxes.ChaosArrow~R1C1~1~CC1~CC10",
            "box-arrow(r1c1, 0, [[r1c1, r2c1]])",
        ),
    ],
)
def test_interactive_sudoku_solver(constraints, wanted):
    assert calls(ISS + constraints) == wanted


PAIR = ["R1C1", "R1C2"]


@pytest.mark.parametrize(
    ("puzzle", "wanted"),
    [
        (document({(1, 1): {"value": 2}}, solution=[1] * 16, antiking=False, odd=[]), ""),
        (document({(1, 2): {"givenPencilMarks": [4, 1]}}), "candidates(r1c2, [1, 4])"),
        (document({(1, 1): {"region": 1}, (1, 3): {"region": 0}, (4, 4): {"region": None}}),
         'room = """; 1 2 2 1; 2 2 1 1; 3 3 4 4; 3 3 4 .; """'),
        (document(killercage=[{"cells": PAIR}]), "different([r1c1, r1c2])"),
        (document(ratio=[{"cells": PAIR, "value": "3"}], nonconsecutive=True, negative=["ratio"]),
         "ratio(3, r1c1, r1c2); no-difference(1, [(r1c1, r1c2)]); no-ratio(3, [(r1c1, r1c2)])"),
        (document(arrow=[{"cells": ["R1C1"], "lines": [PAIR, ["R1C1", "R2C1"]]}]),
         "arrow([r1c1, r1c2]); arrow([r1c1, r2c1])"),
        (document(whispers=[{"lines": [PAIR]}]), "whisper(2, [r1c1, r1c2])"),
        (document(xsum=[{"cell": "R5C2", "value": "7"}]), "x-sum(7, reverse(columns[2]))"),
        (document(littlekillersum=[{"cell": "R0C5", "direction": "DL", "value": 9}]),
         "little-killer(9, r1c4, south + west)"),
    ],
)  # fmt: skip
def test_f_puzzles(puzzle, wanted):
    assert calls(link(puzzle)) == wanted


def test_every_form_of_one_puzzle_is_read_alike(tmp_path, cli):
    puzzle = document({(1, 1): {"value": 3, "given": True}}, title="~~~>>>???", antiknight=True)
    packed = next(
        each for n in range(99) if "+" in (each := compress(json.dumps(puzzle | {"author": n})))
    )
    (tmp_path / "one.json").write_text(json.dumps(puzzle))
    (tmp_path / "many.json").write_text(json.dumps(puzzle, indent=2))
    (tmp_path / "a.jsonl").write_text(json.dumps({"problem": json.dumps(puzzle)}))
    (tmp_path / "list.txt").write_text(f"Today's: {SITE}{packed}\n")
    forms = [
        *(SITE + packed, SITE + packed.replace("+", " "), SITE + quote(packed, safe="")),
        *(f"sudokupad.app/fpuzzles{packed}?setting-x=1", f"f-puzzles.com/?load={packed}"),
        f"https://app.crackingthecryptic.com/sudoku/?puzzleid=fpuzzles{packed}",
        *("one.json", "many.json", "a.jsonl", "list.txt"),
    ]
    assert [cli("count", form).out for form in forms] == ["6\n"] * len(forms)


def test_what_is_not_read_is_said(cli):
    line = {"lines": [PAIR], "fromConstraint": "Renban"}
    assert not pzlc.load(link(document(renban=[{"lines": [PAIR]}], line=[line]))).omissions
    remarks = cli("run", link(document(line=[line], ruleset="Lines rise."))).err
    assert "written rules were not read" in remarks and "not read: 1 `line`" in remarks


def test_a_model_of_ones_own_adds_its_rule_to_a_link(tmp_path, cli):
    (tmp_path / "mine.pzl").write_text("use variant-sudoku\ndigit[r1c1] == 1\n")
    assert cli("count", "mine.pzl", link(document())).out == "72\n"
    assert "is not" in cli("count", "akari", link(document())).err


@pytest.mark.parametrize(
    ("address", "message"),
    [
        (ISS + ".Snake~R1C1", "`Snake~R1C1` is not read"),
        (ISS + ".Regex~MQ~R1C1", "`Regex` \\(a pattern\\)"),
        (ISS + ".Or.NoBoxes.End", "`NoBoxes` is not read"),
        (ISS + ".Thermo~R1C1~RaC1", "in `Thermo`, `RaC1` is no cell"),
        (ISS + ".~R1C1_0", "0 is no digit"),
        (ISS + ".Or.AntiKing", "has no `End`"),
        (ISS + ".Shape~99x99", "no board"),
        (ISS + ".StrictXV.Or.V~R1C1~R1C2.AntiKing.End", "no meaning"),
        (ISS + ".Replicate~________" * 4 + ".AntiKing" + ".End" * 4, "more than 20,000"),
        (link(document(snake=[{"cells": PAIR}])), "`snake` is not known"),
        (link(document(negative=["snake"])), "`snake` is not known"),
        (link(document(odd=[{"cell": "R5C1"}])), "in `odd`, `R5C1` is not on the board"),
        (link(document(size=9)), "as many rows"),
        ("https://f-puzzles.com/?id=abc123", "short link.*paste its long"),
        ("https://sudokupad.app/abc123", "short link"),
        ("https://sudokupad.app/scl" + "N4Ig" * 30, "SudokuPad's own format"),
    ],
    ids=lambda value: value[-24:],
)
def test_refusals(address, message):
    with pytest.raises(InputError, match=message):
        pzlc.load(address)


def test_wrong_values_anywhere_in_the_json_are_errors_or_read():
    rng, text = random.Random(2), written(pzlc.load(ROOT / "examples/variant-sudoku.pzl"))
    whole = decompress(text.removeprefix(SITE), Limits())
    for _ in range(60):
        holder = puzzle = json.loads(whole)
        while True:
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not (holder[key] and isinstance(holder[key], dict | list)) or rng.random() < 0.3:
                break
            holder = holder[key]
        holder[key] = rng.choice([None, 7, -1, "x", [], [[]], {}, [{}], True, 1.5, "R0C0"])
        try:
            assert pzlc.load(link(puzzle)).width == 9
        except InputError as error:
            assert error.span


def written(puzzle):
    return write(puzzle._instance(), None).text


@pytest.mark.parametrize(
    "rules",
    [
        "for c in rows[1] if c.column < 3: odd(c)\nminimum([r3c3])\nrising-diagonal()",
        "let t = [r1c1, r1c2]\nthermo(t)\nwhisper(3, [r3c1, r3c2])\nlockout(1, rows[4][1..3])",
        "strict-xv([], [(c, c + east) for c in cells if c.column % 2 == 1])",
        "candidates(r1c1, [1, 2])\ncandidates(r1c1, [2, 3])\nratio(3, r2c1, r2c2)",
        "let boxes = []\ndifferent([r1c1, r2c2])\nclone([r1c1], [r4c4])",
        'room = """\na a a b\nc a b b\nc c d b\nc d d d\n"""\nrow-indexer([r2c2])',
        "let houses = rows + columns + boxes + [window(r2c2, 2, 2)]\nzipper(rows[1][1..3])",
    ],
)
def test_a_written_link_has_the_same_solutions(rules):
    puzzle = pzlc.loads(f"use variant-sudoku\nboard 4 x 4\n{rules}")
    again = pzlc.load(written(puzzle))
    answers = [sorted(each.answer for each in p.solutions()) for p in (puzzle, again)]
    assert answers[0] == answers[1] != []
    assert not any("drawn" in each for each in again.omissions)


@pytest.mark.parametrize("genre", ["sudoku", "jigsaw-sudoku", "killer-sudoku"])
def test_other_sudokus_are_written_too(genre):
    puzzle = pzlc.load(ROOT / f"examples/{genre}.pzl")
    result = pzlc.load(genre, written(puzzle)).solve(unique=True)
    assert (result.status, result.answer) == ("unique", puzzle.solve().answer)


def test_the_example_goes_through_a_link_and_back_to_a_file(cli):
    address = cli("convert", "examples/variant-sudoku.pzl", "--to", "f-puzzles").out
    cli("convert", address, "--to", "pzl", "-o", "again.pzl")
    runs = [
        cli("run", name, "--unique", "--format", "grid")
        for name in ("again.pzl", "examples/variant-sudoku.pzl")
    ]
    assert runs[0].out == runs[1].out and runs[0].status == 0


@pytest.mark.parametrize(
    "rules",
    [
        *(
            "digit[r1c1] == 1",
            "odd(r1c1) or even(r1c2)",
            "sum-line(5, rows[1])",
            "let digits = 0..3",
        ),
        *("let houses = rows", "def odd(c) = digit[c] == 1\nodd(r1c1)", "draw: dot(r1c1)"),
        *("no-sum(5, [])", "white-dot(r1c1, r1c2)\nanti-consecutive()", "x-sum(3, rows[1][1..2])"),
        *("for c in cells if digit[c] == 1: odd(c)", 'rule "the given digits stay": odd(r1c1)'),
        *("minimum([r1c1])\nminimum([r1c2])", "white-dot(r1c1, r3c3)", "find k: bool"),
    ],
)
def test_what_a_link_would_lose_is_refused(rules):
    with pytest.raises(InputError, match="the link would lose"):
        written(pzlc.loads(f"use variant-sudoku\nboard 4 x 4\n{rules}"))
