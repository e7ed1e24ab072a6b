"""The page, in Chromium, with real clicks, keys and touches.

The moves come from the solver's values and the board's geometry, never from the page's own data.
"""

import shutil

import pytest
from conftest import ROOT, needs

import pzlc
from pzlc.authoring.playable import playable

pytestmark = needs("chromium")

LATIN = '''use sudoku
clue = """
1 . . .
. . 2 .
. 3 . .
. . . 4
"""'''
RING = """board 2 x 3
find route: links -> bool
loop(route) and visits(route, r1c1) and not visits(route, r1c3)"""
HALVES = "board 2 x 2\nfind area: regions\nfor r in area: count(r) == 2\narea[r1c1] == area[r1c2]"
TWELVE = "board 1 x 2\nfind n: cells -> 1..12\nn[r1c1] == 12 and n[r1c2] == 1"


@pytest.fixture(scope="module")
def tab():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield browser.new_context(has_touch=True, viewport={"width": 420, "height": 800}).new_page()
        browser.close()


class Solver:
    """Places are (row, column) of a cell's centre, so a corner has halves."""

    def __init__(self, page):
        self.page = page
        self.keys = page.keyboard
        self.matrix = page.evaluate(
            "(({a, e, f}) => [a, e, f])(document.querySelector('svg').getScreenCTM())"
        )

    def xy(self, place):
        scale, left, top = self.matrix
        return left + (place[1] - 0.5) * 36 * scale, top + (place[0] - 0.5) * 36 * scale

    def click(self, place, **how):
        self.page.mouse.click(*self.xy(place), **how)

    def tap(self, place):
        self.page.touchscreen.tap(*self.xy(place))

    def drag(self, first, *rest):
        self.page.mouse.move(*self.xy(first))
        self.page.mouse.down()
        for place in rest:
            self.page.mouse.move(*self.xy(place))
        self.page.mouse.up()

    def swipe(self, *places):
        session = self.page.context.new_cdp_session(self.page)
        for n, place in enumerate(places):
            touch = [dict(zip("xy", self.xy(place)))]
            kind = "touchMove" if n else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touch})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, keys):
        self.page.locator("svg").first.focus()
        for key in keys.split():
            self.keys.press(key)

    def check(self):
        self.press("Enter")
        return self.status

    @property
    def status(self):
        return self.page.get_by_role("status").inner_text()

    @property
    def written(self):
        return self.page.locator(".entered text").all_text_contents()


@pytest.fixture
def play(tab, tmp_path):
    troubles = []

    def on_request(request):
        if not request.url.startswith(("file:", "data:")):
            troubles.append(request.url)

    def on_error(error):
        troubles.append(error)

    def start(puzzle):
        puzzle = pzlc.loads(puzzle) if isinstance(puzzle, str) else puzzle
        path = tmp_path / "puzzle.html"
        puzzle.save(path)
        tab.goto(path.as_uri())
        return Solver(tab)

    tab.on("pageerror", on_error)
    tab.on("request", on_request)
    yield start
    tab.evaluate("localStorage.clear()")
    tab.remove_listener("pageerror", on_error)
    tab.remove_listener("request", on_request)
    assert not troubles


def example(name):
    puzzle = pzlc.load(ROOT / f"examples/{name}.pzl")
    return puzzle, puzzle.solve().solutions[0]


def chosen(values):
    return [place for place, value in values.items() if value]


def middle(a, b):
    return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2


def test_numbers_by_keyboard_with_notes_mistakes_and_undo(play):
    solver = play(LATIN)
    digits = pzlc.loads(LATIN).solve().solutions[0]["digit"]
    solver.press("4 ArrowRight Shift+Digit4 Shift+Digit2")
    assert solver.written == ["2 4"]
    assert solver.check().startswith("No mistake")
    solver.press("1")
    assert solver.written == ["1"] and solver.check().startswith("1 mistake")
    assert solver.page.locator(".ring").count() == 1
    solver.press("Control+z")
    assert solver.written == ["2 4"]
    solver.press("Control+y Backspace Backspace ArrowLeft")
    assert solver.written == []
    for row in range(1, 5):
        solver.press(" ArrowRight ".join(str(digits[row, column]) for column in range(1, 5)))
        solver.press("ArrowDown ArrowLeft ArrowLeft ArrowLeft ArrowLeft")
    assert solver.status.startswith("Solved")


def test_numbers_by_finger_survive_a_reload(play):
    solver = play(TWELVE)
    solver.tap((1, 1))
    solver.button("12").tap()
    solver.page.reload()
    assert solver.written == ["12"]
    solver.button("Clear").tap()
    assert solver.written == []
    solver.press("1 2 ArrowRight 1")
    assert solver.status.startswith("Solved")


@pytest.mark.parametrize(
    "genre, name", [("nonogram", None), ("starbattle", "star"), ("battleships", "hull")]
)
def test_sets_by_clicks(play, genre, name):
    puzzle, solution = example(genre)
    solver, values = play(puzzle), solution[name or next(iter(solution))]
    solver.click(next(cell for cell in values if not values[cell]), button="right")
    for cell in chosen(values):
        solver.click(cell)
    assert solver.status.startswith("Solved")
    solver.button("Undo").click()
    solver.button("Check").click()
    assert solver.status.startswith("No mistake")


def test_a_drag_paints_and_is_one_step(play):
    solver = play("board 2 x 4\nfind black: cells -> bool\nfor c in cells: black[c] <=> c.row == 1")
    solver.swipe((2, 1), (2, 4))
    assert solver.check().startswith("4 mistakes")
    solver.press("Control+z")
    solver.drag((1, 1), (1, 4))
    assert solver.status.startswith("Solved")


def test_a_loop_by_mouse_finger_and_keys(play):
    solver, way = play(RING), [(1, 1), (1, 2), (2, 2), (2, 1), (1, 1)]
    keys = "Shift+ArrowRight Shift+ArrowDown Shift+ArrowLeft Space ArrowUp Space"
    solver.press(keys)
    assert solver.status.startswith("Solved")
    for draw in (solver.drag, solver.swipe):
        solver.button("Clear").click()
        assert not solver.status
        draw(*way)
        assert solver.status.startswith("Solved")
    solver.click((1, 2.5), button="right")
    assert solver.status.startswith("Solved")
    solver.drag((1, 1), (1, 2))
    assert solver.check().startswith("No mistake")


def test_arcs_are_drawn_either_way(play):
    solver = play("board 2 x 2\nfind route: arcs -> bool\nloop(route) and route[r1c1, r1c2]")
    solver.drag((1, 1), (2, 1), (2, 2), (1, 2), (1, 1))
    assert solver.status.startswith("Solved")


def test_sides(play):
    puzzle, solution = example("slitherlink")
    solver = play(puzzle)
    for row, column in (middle(*side) for side in chosen(solution["fence"])):
        solver.click((row - 0.5, column - 0.5))
    assert solver.status.startswith("Solved")


def test_double_bridges(play):
    puzzle, solution = example("hashi")
    solver = play(puzzle)
    for link, count in solution["bridges"].items():
        for _ in range(count):
            solver.drag(*link)
    assert solver.status.startswith("Solved")


def test_shading_and_a_loop_with_one_tool(play):
    puzzle, solution = example("yajilin")
    solver = play(puzzle)
    for place in (place for values in solution.values() for place in chosen(values)):
        solver.click(middle(*place) if isinstance(place[0], tuple) else place)
    assert solver.status.startswith("Solved")


def test_symbols_as_the_model_draws_them(play):
    puzzle, solution = example("shakashaka")
    solver = play(puzzle)
    for cell, half in solution["half"].items():
        for _ in range(["-", "nw", "ne", "sw", "se"].index(half)):
            solver.click(cell)
    assert solver.status.startswith("Solved") and solver.written == []


def test_regions_by_borders_or_by_joining(play):
    solver = play(HALVES)
    solver.drag((0.5, 1.5), (2.5, 1.5))
    solver.click((1, 1.5))
    assert solver.check().startswith("1 mistake")
    solver.button("Clear").click()
    solver.drag((1.5, 0.5), (1.5, 2.5))
    assert solver.status.startswith("Solved")
    solver.button("Clear").click()
    solver.swipe((1, 1), (1, 2))
    assert not solver.status
    solver.swipe((2, 1), (2, 2))
    assert solver.status.startswith("Solved")


def test_pieces_that_leave_gaps_are_shaded(play):
    solver = play(
        "board 2 x 2\nfind laid: windows(1, 2) + windows(2, 1) + [[r1c1]] -> bool\n"
        "for p in keys(laid): laid[p] <=> p == [r1c1, r2c1]"
    )
    solver.drag((1, 1), (2, 1))
    assert solver.status.startswith("Solved")


def test_a_value_with_no_place_is_a_field(play):
    solver = play("board 1 x 1\nfind total: 3..5\ntotal == 4")
    solver.page.get_by_label("total").select_option("5")
    solver.button("Check").click()
    assert solver.status.startswith("1 mistake")
    solver.page.get_by_label("total").select_option("4")
    assert solver.status.startswith("Solved")


def test_any_of_several_solutions_is_right_and_an_unknown_one_is_not_wrong(play):
    solver = play("board 1 x 3\nfind black: cells -> bool\ncount(black) == 1")
    for column in (1, 2, 3):
        solver.click((1, column))
        assert solver.status.startswith("Solved")
        solver.press("Control+z")
    solver = play("board 3 x 3\nfind black: cells -> bool\ncount(black) == 4")
    solver.drag((1, 1), (1, 3), (2, 3), (2, 1))
    assert "may be others" in solver.check()


def test_text_stays_text(play):
    evil = "</script><img src=x onerror=alert(1)> $title 数独"
    puzzle = pzlc.loads(
        f'# {evil}\nboard 1 x 1\nfind word: cells -> "<b>" | "&" | "$"\n'
        f'rule "{evil}": word[r1c1] == "<b>"\ndraw: legend("{evil}")'
    )
    puzzle.title = evil
    solver = play(puzzle)
    assert solver.page.title() == solver.page.inner_text("h1") == evil
    assert evil in solver.page.inner_text("section")
    solver.button("<b>").click()
    assert solver.written == ["<b>"] and solver.status.startswith("Solved")
    assert solver.page.locator("img, b").count() == 0


def test_a_clue_that_is_no_entry_is_not_taken_for_one():
    model = 'given n: cells -> 1..2\nfind d: cells -> 1..2\nfor c in cells: d[c] == 1\nn = "1 2"'
    (layer,) = playable(pzlc.loads(model)._instance(), pzlc.Options())["layers"]
    assert [slot.get("given") for slot in layer["slots"]] == [None, None]
