"""Hints and explanations: their words, their pictures, and the command."""

import json
import pickle
import shutil

import pytest
from conftest import ROOT, needs

import pzlc
from pzlc.authoring.premises import Premises
from pzlc.authoring.reasoning.tutor import Tutor
from pzlc.compiler.board.marks import Highlight, Label
from pzlc.dsl.diagnostics import TimeLimitError

GENRES = "context killer-sudoku hitori yajilin nurikabe mosaic shikaku tents hashi nonogram"
BEST = "board 1 x 3\nfind king: cells -> bool\nno-touching(king)\nmaximize: count(king)\n"
ARCS = "board 2 x 3\nfind go: arcs -> bool\nloop(go)\ngo[(r1c1, r1c2)] and visits(go, r2c3)\n"
AREA = "board 2 x 3\nfind area: regions\nfor r in area: count(r) == 3\narea[r1c1] == area[r1c3]\n"


def example(genre):
    return pzlc.load(ROOT / f"examples/{genre}.pzl")


def texts(puzzle, partial=None):
    return [hint.text for hint in puzzle.hints(partial)]


@pytest.mark.parametrize("source", [*GENRES.split(), "araf", BEST, ARCS, AREA])
def test_each_hint_follows_from_its_reason_alone(source):
    puzzle = pzlc.loads(source) if "\n" in source else example(source)
    advice = puzzle.hint(whole=True)
    premises = Premises(puzzle._instance(), pzlc.Options())
    selectors = {rule: selector for selector, rule in premises.instances.items()}
    literals = {finding: literal for literal, finding in premises.findings.items()}
    later = [hint.finding for hint in advice.hints]
    assert len(later) == puzzle.grade().steps > 0
    for hint in advice.hints:
        assert not set(hint.known) & set(later)
        later.remove(hint.finding)
        reason = [selectors[rule] for rule in hint.rules] + [literals[f] for f in hint.known]
        assert premises.solver.solve([*reason, -literals[hint.finding]]) is None
        assert premises.solver.solve([*reason, literals[hint.finding]]) is not None
        assert not set("".join([hint.text, *hint.details])) & set("{}|"), hint.text
    assert advice.draw().count("\n\n") >= 1


def test_a_hidden_single_names_its_house_and_what_keeps_the_other_cells_out():
    puzzle = pzlc.load_model("sudoku").puzzle("- - - -\n- - 1 -\n- 1 - -\n- - - -")
    (hint,) = puzzle.hint().hints
    assert hint.text == "r1c1 is 1: no other cell of box 1 can hold a 1."
    assert any("row 2 already has a 1, at r2c3" in line for line in hint.details)


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        (
            'rule "one area": connected(black)\nblack[r1c1] and black[r1c3] and not black[r2c1]',
            "r1c2 is black: otherwise r1c1 would be cut off from the rest (one area).",
        ),
        (
            "islands(black, {c: 2 for c in [r1c1]})\nblack[r1c2]",
            "r2c1 is white: otherwise the island of 2 at r1c1 would be too large, with 3 cells.",
        ),
    ],
)
def test_a_global_rule_says_what_would_go_wrong(rules, words):
    assert words in texts(pzlc.loads(f"board 2 x 3\nfind black: cells -> bool\n{rules}\n"))


def test_a_loop_that_would_close_early_is_named():
    drawn = "link(r1c1, r1c2), link(r1c1, r2c1), link(r2c1, r2c2), link(r4c4, r4c5)"
    puzzle = pzlc.loads(
        f"board 5 x 5\nfind route: links -> bool\nloop(route)\nall(route[[{drawn}]])"
    )
    assert (
        "The line does not join r1c2 to r2c2: otherwise the loop would close early,"
        " through r1c1, r1c2, r2c1 and r2c2."
    ) in texts(puzzle)


@pytest.mark.parametrize(
    ("title", "own", "yes", "no"),
    [
        ("owls sit apart", "", "r1c1 has an owl", "r1c2 has no owl"),
        ("the owl is long", "", "r1c1 is part of the owl", "r1c2 is not part of the owl"),
        ("one of each", "", "r1c1 is owl", "r1c2 is not owl"),
        (
            "x",
            'let owl-words = ["a nest", "{} [stays|stay] bare"]',
            "r1c1 is a nest",
            "r1c2 stays bare",
        ),
        ("owls", "let owl-words = 5", "r1c1 has an owl", "r1c2 has no owl"),
    ],
)
def test_words_come_from_the_titles_unless_the_model_gives_its_own(title, own, yes, no):
    rule = f'rule "{title}":\n    owl[r1c1]\n    not owl[r1c2]\n'
    puzzle = pzlc.loads(f"board 1 x 2\nfind owl: cells -> bool\n{own}\n{rule}")
    assert texts(puzzle) == [f"{yes}: {title}.", f"{no}: {title}."]


@pytest.mark.parametrize(
    ("own", "words"),
    [('"{} is {value} high"', "r1c1 is 2 high"), ('{v: "big" for v in [2]}', "r1c1 is big")],
)
def test_own_words_for_values(own, words):
    model = f'board 1 x 1\nfind n: cells -> 1..3\nlet n-words = {own}\nrule "so": n[r1c1] == 2\n'
    assert texts(pzlc.loads(model)) == [f"{words}: so."]


def test_a_picture_shows_only_what_has_been_found():
    puzzle = example("sudoku")
    for count, hint in enumerate(puzzle.hint(whole=True).hints[:5], 1):
        marks = hint._steps[0].scene().marks()
        answer = [mark for mark, is_answer in marks if is_answer]
        row, column = hint.finding.place
        assert sum(isinstance(mark, Label) for mark in answer) == count
        assert Highlight((2 * row - 1, 2 * column - 1)) in answer


def test_results_can_be_pickled_without_their_pictures():
    advice = example("hitori").hint()
    copy = pickle.loads(pickle.dumps(advice))
    assert copy == advice and "<svg" in advice._repr_svg_()
    with pytest.raises(pzlc.InputError, match="no picture"):
        copy.draw()


def test_explain_marks_the_cells_of_an_unsolvable_nurikabe():
    found = pzlc.load_model("nurikabe").puzzle("2 3\n1 - 1\n- 1 -").explain()
    assert "cut off from the rest" in found.text and (1, 2) in found.marked
    assert "[" in found.draw() and found.to_json()["marked"]


def test_verify_gives_a_global_rules_reason():
    (fault,) = pzlc.load_model("nurikabe").puzzle("1 4\n2 - - -").verify("- - - x")
    assert fault.reason == "the island of 2 at r1c1 is too large, with 3 cells"
    (fault,) = pzlc.loads(AREA).verify("a a a\nb b c")
    assert "has room for only" in fault.reason


@pytest.mark.parametrize(
    ("source", "wrong"),
    [
        (BEST, "- x -"),
        (ARCS, "go[(r1c1,r1c2)]"),
        (AREA, "a a b\na b b"),
        (
            AREA + "find n: 1..2\nn == 2\nfind on: cells -> bool\nall(on)",
            "1 1 1\n2 2 2\nn=1\nx x x\nx x x",
        ),
    ],
)
def test_answers_are_read_back_for_objectives_arcs_regions_and_several_unknowns(source, wrong):
    puzzle = pzlc.loads(source)
    answer = puzzle.solve().answer
    assert puzzle.verify(answer) == [] and puzzle.verify(wrong)
    assert puzzle.explain().status == puzzle.hint().status == "unique"
    assert puzzle.hint(answer).status == "unique"


def test_a_piece_that_is_partly_written_in_is_no_mistake():
    puzzle = pzlc.load_model("shikaku").puzzle("2 3\n3 - -\n- 3 -")
    assert puzzle.hint("a a ?\n? ? ?").status == "unique"
    assert puzzle.hint("a ? ?\na ? ?").status == "mistaken"


def test_a_time_limit_keeps_the_steps_so_far(cli, tmp_path, monkeypatch):
    moves = Tutor.moves

    def three_moves(tutor, together):
        yield from (move for _, move in zip(range(3), moves(tutor, together)))
        raise TimeLimitError("the time limit was reached")

    monkeypatch.setattr(Tutor, "moves", three_moves)
    done = cli("hint", "examples/sudoku.pzl", "--all", "-o", "solve.html")
    assert done.status == 4 and "\n3. " in done.out and "time limit" in done.err
    assert "Step 3 of 3" in (tmp_path / "solve.html").read_text(encoding="utf-8")
    found = json.loads(cli("hint", "examples/sudoku.pzl", "--all", "--format", "json").out)
    assert (found["status"], len(found["hints"]), found["grade"]) == ("unknown", 3, None)


@needs("chromium")
def test_the_page_steps_through_a_solve_and_keeps_titles_as_text(cli, tmp_path):
    playwright = pytest.importorskip("playwright.sync_api")
    rule = 'rule "<b>$all</b> {0}": for a, b in links: black[a] => black[b]'
    (tmp_path / "a.pzl").write_text(f"board 1 x 3\nfind black: cells -> bool\nblack[r1c1]\n{rule}")
    assert cli("hint", "a.pzl", "--all", "-o", "solve.html").status == 0
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto((tmp_path / "solve.html").as_uri())
        page.click("#next")
        page.keyboard.press("ArrowRight")
        assert page.inner_text("section:visible h2") == "Step 2 of 3"
        assert page.inner_text("section:visible p").startswith("r1c2 is black: <b>$all</b> {0}")
        page.keyboard.press("End")
        assert page.is_disabled("#next")
