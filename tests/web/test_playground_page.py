"""The playground in Chromium, with real clicks and keys. What it saves is judged by the library."""

import shutil

import pytest
from conftest import needs
from playground_server import Server

import pzlc

pytestmark = needs("chromium")

SUDOKU = 'use sudoku\nclue = """\n1 . . .\n. . 2 .\n. 3 . .\n. . . 4\n"""\n'
OURS = '''# Beacons: <img src=x> one in each room.
given room: cells -> label
given tally: rows -> int
given note: cells -> text
find lit: cells -> bool
rule "<b>one</b> a room":
    for r in rooms(room): count(lit[r]) == 1
for r in tally: count(lit[r]) == tally[r]
room = """
a a a
a a a
"""
'''


@pytest.fixture(scope="module")
def server():
    with Server() as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield launched
        launched.close()


class User:
    def __init__(self, page):
        self.page, self.keys = page, page.keyboard

    def sees(self, selector, text):
        from playwright.sync_api import expect

        expect(self.page.locator(selector)).to_contain_text(text)

    def is_told(self, verdict):
        self.page.wait_for_selector("dialog[open]", state="detached")
        self.page.wait_for_selector("#verdict[aria-busy=false]", state="attached")
        self.sees("#status", verdict)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def open(self, text, verdict):
        self.press("Open")
        self.page.fill("#pasted", text)
        self.press("Read it")
        self.is_told(verdict)

    def xy(self, row, column, board="#board"):
        matrix = "svg => (({a, e, f}) => [a, e, f])(svg.getScreenCTM())"
        scale, left, top = self.page.locator(board).evaluate(matrix)
        return left + (column - 0.5) * 36 * scale, top + (row - 0.5) * 36 * scale

    def click(self, *place):
        self.page.mouse.click(*self.xy(*place))

    def drag(self, start, end):
        self.page.mouse.move(*self.xy(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.xy(*end))
        self.page.mouse.up()

    def saved(self, form):
        self.press("Save and share")
        with self.page.expect_download() as download:
            self.press(form)
        self.keys.press("Escape")
        return download.value.path().read_bytes()

    def puzzle(self):
        return pzlc.loads(self.saved(".pzl").decode())


@pytest.fixture
def user(browser, server):
    context, troubles = browser.new_context(viewport={"width": 1280, "height": 800}), []
    page = context.new_page()
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("console", lambda line: line.type == "error" and troubles.append(line.text))
    page.on("request", lambda ask: server.address not in ask.url and troubles.append(ask.url))
    page.goto(server.address)
    User(page).is_told("One solution")
    yield User(page)
    context.close()
    assert not troubles


def test_the_setters_loop_survives_a_reload_and_can_be_shared(user, browser):
    user.open(SUDOKU, "One solution")
    user.click(1, 1)
    user.keys.press("Delete")
    user.is_told("Several solutions")
    user.sees("#findings", "forced")
    user.keys.press("ArrowDown")
    user.keys.press("2")
    user.is_told("No solution")
    user.sees("#findings", "row 2")
    user.page.fill("#token", "7")
    user.is_told("A clue does not fit")
    user.press("Undo")
    user.page.reload()
    user.is_told("No solution")
    assert user.puzzle().text().split("\n")[1:3] == ["- - - -", "2 - 2 -"]

    friend = User(browser.new_page(viewport={"width": 360, "height": 700}))
    friend.page.goto(user.page.url)
    friend.is_told("No solution")
    assert friend.page.evaluate("document.documentElement.scrollWidth") <= 360
    friend.page.close()


def test_a_model_that_is_not_ours(user):
    user.open(OURS, "Several solutions")
    user.click(1, 3)
    user.keys.press("Space")
    user.drag((1, 3), (2, 3))
    user.click(2, 0)
    user.keys.press("0")
    user.is_told("Several solutions")
    assert user.puzzle().count() == 2
    assert user.page.get_attribute("#board .open", "d").count("M") == 2
    user.press("note")
    user.click(1, 1)
    user.keys.type("<i>")
    user.sees("#board", "<i>")
    user.click(1, 0)
    user.keys.press("3")
    user.is_told("No solution")
    user.sees("#findings", "<b>one</b> a room")
    assert user.page.locator("main :is(b, i, img)").count() == 0

    user.page.get_by_label("The rules", exact=True).focus()
    user.keys.press("Control+End")
    user.keys.type("lit[r1c1] and litt[r1c2]")
    user.is_told("line 9")
    user.sees("#errors", "`lit`")
    assert user.page.locator("#code .fault").all_text_contents() == ["litt"]
    assert "given" in user.page.locator("#code .keyword").all_text_contents()


def test_solving_by_hand(user):
    user.open(SUDOKU, "One solution")
    answer = pzlc.loads(SUDOKU).solve().solutions[0]["digit"]
    user.press("Solve")
    user.click(1, 2, "#playable svg[tabindex]")
    user.keys.press("1")
    user.press("Hint")
    user.sees("#advice", "look again at r1c2")
    for place, digit in answer.items():
        if place != (4, 1):
            user.click(*place, "#playable svg[tabindex]")
            user.keys.press(str(digit))
    user.page.reload()
    user.press("Hint")
    user.sees("#advice p", "r4c1")


def test_gallery_generating_encodings_and_saving(user):
    user.press("Genres")
    user.keys.type("light up")
    user.page.wait_for_selector("#genres [value=akari] svg[viewBox]")
    user.keys.press("Enter")
    user.sees("#title", "Akari")
    for side in ("#height", "#width"):
        user.page.fill(side, "5")
        user.keys.press("Tab")
    user.press("Generate")
    user.press("Make one")
    user.is_told("One solution")
    made = user.puzzle()
    assert (made.height, made.width, made.count()) == (5, 5, 1)
    user.press("Grade")
    user.sees("#grade-result", made.grade().grade)
    assert user.saved("Booklet").startswith(b"%PDF")
    assert b"<svg" in user.saved("SVG")

    user.press("Save and share")
    user.press("puzz.link")
    user.page.wait_for_selector("#link")
    link = user.page.input_value("#link")
    assert pzlc.load(link).text() == made.text()
    user.keys.press("Escape")
    user.open(SUDOKU, "One solution")
    user.press("Encodings")
    user.page.select_option("[name=amo]", "sequential")
    user.is_told("One solution")
    options = pzlc.Options(methods={"amo": "sequential"})
    stats = pzlc.loads(SUDOKU).solve(options, unique=True).stats
    user.sees("#sizes tbody tr:last-child", f"{stats['variables']:,}{stats['clauses']:,}")
    header = f"p cnf {pzlc.loads(SUDOKU).cnf(options).variables} "
    assert header.encode() in user.saved("DIMACS")
    user.open(link, "One solution")
    assert user.puzzle().text() == made.text()
