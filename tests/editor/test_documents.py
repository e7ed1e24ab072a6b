"""What is said of a text, without the protocol."""

import random
import re

import pytest
from editing import FILES, cursor, document

from pzlc.dsl.limits import Limits
from pzlc.dsl.parser import parse_with_tokens
from pzlc.editor.completion import complete
from pzlc.editor.manual import describe
from pzlc.editor.names import builtins, prelude_symbols

HEAD = "given clue: cells -> (number: int, way: direction)\nfind black: cells -> bool\n"


def errors(text):
    return [(each.span.line, each.message) for each in document(text).analysis.errors]


def test_bundled_files_have_no_errors_and_scan_as_they_parse():
    for path in FILES[::2]:
        text = document(path.read_text(encoding="utf-8"), path)
        assert text.analysis.errors == [], path
        parsed = parse_with_tokens(text.outline.source, Limits())[1]
        keywords = {each.start_pos for each in parsed if each.isalpha() and each.type != "NAME"}
        names = {each.start_pos for each in parsed if each.type == "NAME"}
        for token, meaning in text.names.coloured():
            if token.kind == "name":
                assert token.start in names, (path, token)
            assert token.kind == "keyword" or token.start not in keywords, (path, token)
            # Each name that the checker took for a value is found here too.
            place = (str(path), *text.outline.position(token.start))
            if place in text.analysis.types and meaning.role == "variable":
                assert meaning.symbol, (path, token)


def test_errors_of_every_kind_come_together():
    text = HEAD + "let a = (1 +\nrule: a == 1\nrule: blak[r1c1]\nfor c in cells\n  black[c]\n"
    found = errors(text + 'link "x":\n    clue = nmbers()\n')
    assert [line for line, _ in found] == [3, 5, 6, 9]
    assert "never closed" in found[0][1] and "`blak`" in found[1][1]


@pytest.mark.parametrize(
    "text, line, words",
    [
        ("use sudoko\nrule: digit[r1c1] == 1\n", 1, "no model called"),
        ("ues sudoku\nrule: digit[r1c1] == 1\n", 1, "unexpected"),
        ("fnid a: bool\nrule: a\n", 1, "unexpected"),
        ("find a: bool\nif a: a +\nelse: a\n", 2, "unexpected"),
        ('use slitherlink\nclue = """\n 1 -\n - 9\n"""\n', 4, "out of range"),
        ('\nuse sudoku\nclue = """\n 1 - -\n - 2 -\n"""\n', 2, "models/sudoku/sudoku.pzl:"),
        ("let a = " + "(" * 500, 1, "nesting"),
    ],
)
def test_one_slip_is_one_error(text, line, words):
    ((at, message),) = errors(text)
    assert at == line and words in message


@pytest.mark.parametrize(
    "text",
    [
        "for @c in cells: black[§c]",
        "for c in cells:\n    for @c in king(c): black[§c]",
        "for @c in cells:\n    for c in king(§c): black[c]",
        "for @c in cells:\n    any(black[c] for c in cells) and black[§c]",
        "for c in cells: any(black[§c] for d in cells,\n  @c in king(d))",
        "for @k in 1..2: exactly-k(§k, black[k] for k in cells)",
        "let @a = 1\nrule:\n    let a = §a + 1\n    a == 2",
        "let a = 1\nrule:\n    let @a = a + 1\n    if true:\n        §a == 2",
        "let @a = 1\nrule:\n    if true:\n        let a = 2\n        a == 2\n    §a == 1",
        "def f(a, @b):\n    a == §b\nlet b = 1",
        "def @f(a) = a\nfor f in cells: black[§f(f)]",
        "find x: @c in cells -> adjacent(§c)",
        "show @c: black[§c]",
        "for a, @b in links:\n    black[§b] and (",
    ],
)
def test_a_name_leads_to_its_declaration(text):
    text = HEAD + text
    text_, at = cursor(text.replace("@", ""))
    span = text_.definition(at)
    assert text_.outline.offset(span.line, span.column) == text.replace("§", "").index("@")


@pytest.mark.parametrize(
    "text, words",
    [
        ("rule: §black[r1c1]", "map from cell to unknown bool"),
        ("# Not shaded.\nlet white = not black\nrule: all(whi§te)", "Not shaded."),
        ("for §c in clue: black[c]", "c: cell\n"),
        ("def f(§x) = x\nrule: f(1) == 1 and f(black[r1c1])", "x: int or unknown bool"),
        ("rule: §no-square(black)", "no 2x2 block is in the set"),
        ("rule: size(§ray(r1c1, east)) == 1", "here: list of cell"),
        ("rule: §unequal-regions(", "the links join just those neighbours"),
        ('link "x":\n    clue = §digits()', "0 to 9"),
        ("for c in clue: clue[c].§way == north", ".way: direction"),
        ("use §nurikabe", "Nurikabe:"),
    ],
)
def test_hover(text, words):
    text, at = cursor(HEAD + text)
    assert words in text.hover(at)[1]


@pytest.mark.parametrize(
    "text, some, none",
    [
        ("for c in cells:\n    black[c] and no-§", "c black no-square ray", "given"),
        ("for c in cells: black[c]\n§", "given rule black", "c"),
        ("for c in clue: clue[c].§", "number way row", "black"),
        ("rule: connected(black, method=§", "lazy", "black"),
        ("use §", "sudoku", "black"),
        ("given a: §", "cells int label", "black"),
        ('link "x":\n    clue = §', "numbers clue", "ray black"),
        ("# bl§", "", "black"),
        ('rule "bl§', "", "black"),
    ],
)
def test_completion(text, some, none):
    words = {offer.word for offer in complete(*cursor(HEAD + text))[1]}
    assert words >= set(some.split()) and not words & set(none.split())


@pytest.mark.parametrize(
    "text, name, argument",
    [
        ("rule: ray(§", "ray", 0),
        ("rule: ray(cell(1, 2), §)", "ray", 1),
        ("rule: ray(cell(1, 2)§, east)", "ray", 0),
        ("rule: exactly-k(1, [black[a], §", "exactly-k", 1),
        ("rule: count(black[a] for a, b in §", "count", 0),
        ("def mine(a, b) = a\nrule: mine(1,\n    §2)", "mine", 1),
    ],
)
def test_the_call_at_a_place(text, name, argument):
    text, at = cursor(HEAD + text)
    call = text.call_at(at)
    assert (call.name, call.argument) == (name, argument) and call.forms[0]


def test_the_manual_describes_the_whole_library():
    assert [name for name in (*builtins(), *prelude_symbols()) if not describe(name).text] == []
    assert describe("ray").forms == ("ray(c, d)", "ray(c, d, stops)")


def test_any_place_of_a_damaged_text_can_be_asked_about():
    chance = random.Random(1)
    for path in chance.sample(FILES, 40):
        pieces = re.findall(r"\w+|\W", path.read_text(encoding="utf-8"))
        for _ in range(3):
            slip = chance.choice(["", "(", ")", '"', "\n", " ", "def ", "for ", ",", "\ndef f"])
            pieces[chance.randrange(len(pieces))] = slip
        text = "".join(pieces[: chance.randint(1, 2 * len(pieces))])
        damaged = document(text, path)
        assert all(each.span.source.text == text for each in damaged.analysis.errors)
        for at in (0, len(text), *chance.choices(range(len(text)), k=4)):
            hover, call = damaged.hover(at), damaged.call_at(at)
            assert hover is None or hover[0].start <= at <= hover[0].end
            assert call is None or call.name in text[:at]
            assert complete(damaged, at)[0] <= at
