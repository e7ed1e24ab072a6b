"""Penpa+ links: written for any model, and read by how the model draws."""

import base64
import json
import os
import random
import zlib
from pathlib import Path

import pytest
from conftest import ROOT

import pzlc
from pzlc.compiler.board import marks
from pzlc.formats.penpa import payload
from pzlc.formats.penpa.writing import write
from pzlc.loading import Model

SITE = "https://swaroopg92.github.io/penpa-edit/"
# Drawn for these tests in Penpa+ 3.2.3, with its own tools, and taken from its Share button.
DRAWN = json.loads((Path(__file__).parent / "penpa_links.json").read_text(encoding="utf-8"))
# Pieces and calls are no givens, and a side that is given as a bit can be in either of two cells.
ONE_WAY = ("variant-sudoku", "chaos-sudoku", "grand-tour", "consecutive")
EXAMPLES = sorted(
    path
    for path in (ROOT / "examples").rglob("*.pzl")
    if path.parent.name != "tiling" and path.stem not in ONE_WAY
)


def link_of(puzzle, title=None):
    return write(puzzle._instance(), title)


def unpacked(link, field="p"):
    return zlib.decompress(base64.b64decode(payload.fields_of(link)[field]), -15).decode()


def packed(text):
    return f"{SITE}#m=solve&p={payload.deflate(text)}"


def drawing(rows, columns, margin=0, rules="", without=(), **layers):
    """A link by the editor's numbering. A key `(r, c)` is a cell, and `(r, c, n)` is the nth kind
    of point that goes with it: 1 its bottom right corner, 2 its bottom side, 3 its right side."""
    height, width = rows + 2 * margin, columns + 2 * margin

    def number(r, c, kind=0):
        cell = (r + margin + 1) * (width + 4) + c + margin + 1
        count = (height + 4) * (width + 4)
        return 4 * (count + cell) if kind == "corner" else kind * count + cell

    def key(at):
        return ",".join(str(number(*p)) for p in (at if isinstance(at[0], tuple) else [at]))

    cells = [(r, c) for r in range(1, rows + 1) for c in range(1, columns + 1)]
    cells = [number(*cell) for cell in cells if cell not in without]
    tables = {name: {key(at): v for at, v in table.items()} for name, table in layers.items()}
    lines = [
        f"square,{width},{height},38,0,1,1,0,0,0,0,0,0,0,0,Title: ,Author: ,,{rules}",
        json.dumps([margin] * 4),
        '["1","2","1"]',
        json.dumps(tables).replace("z", "zZ"),
        "",
        json.dumps([b - a for a, b in zip([0, *cells], cells)]),
    ]
    return packed("\n".join(lines))


def model_of(model):
    return pzlc.loads_model(model) if "\n" in model else pzlc.load_model(model)


def grid(model, link):
    return model_of(model).puzzle(link).text().replace("\n", " / ")


def refusal(model, link):
    with pytest.raises(pzlc.InputError) as caught:
        model_of(model).puzzle(link)
    return caught.value.message


def renamed(puzzle):
    """The data, with rooms and chains of cells told by their cells rather than their names."""
    values = dict(puzzle._data.values)
    for given in puzzle._program.model.givens:
        table = values[given.name]
        if getattr(given.kind, "name", "") == "label":
            values[given.name] = marks.alike(table.items())
        elif given.name == "glass":
            values["steps"] = {cell: token["step"] for cell, token in table.items()}
            values["glass"] = marks.alike((cell, token["name"]) for cell, token in table.items())
    return puzzle.height, puzzle.width, values


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_comes_back(path):
    puzzle = pzlc.load(path)
    link = link_of(puzzle)
    assert renamed(Model(puzzle._program, puzzle._limits).puzzle(link.text)) == renamed(puzzle)
    assert all("no answer check" in note for note in link.omissions)
    assert ("&a=" in link.text) == (not link.omissions)


@pytest.mark.parametrize(
    "name, model, text",
    [
        ("thermometers", "thermometers", "2 - - / - 1 - / 1.1 1.2 1.3 / 2.2 3.3 3.2 / 2.1 3.4 3.1"),
        ("skyscrapers", "skyscrapers", "3 / - 2 - / - - - / 1 - - / - - 3 / - - - / - 1 - / - - -"),
        ("tents", "tents", "- 1 - / 0 - - / - - - / x - - / - - -"),
        ("masyu", "masyu", "b - - / - - w / - - -"),
        ("yajilin", "yajilin", "1s - x / - - - / - - 0w"),
    ],
)
def test_links_that_the_editor_made(name, model, text):
    assert grid(model, DRAWN[name]).removeprefix("3 3 ").removeprefix("/ ") == text


def test_cages_are_read_and_the_solvers_digit_is_not():
    values = renamed(pzlc.load("killer-sudoku", DRAWN["killer"]))[2]
    assert values["cage"] == [[(1, 1), (1, 2), (2, 2)], [(3, 3), (4, 3)], [(3, 4), (4, 4)]]
    assert (values["total"], values["clue"]) == ({(1, 1): 7, (3, 3): 3}, {(4, 1): 2})


def test_a_border_that_ends_inside_a_room_is_a_wall():
    values = renamed(pzlc.load("heyawake", DRAWN["heyawake"]))[2]
    assert values["room"][1] == [(1, 2), (1, 3), (2, 2), (2, 3)]
    assert (values["clue"], values["wall"]) == ({(1, 2): 2}, {((1, 3), (2, 3)): "x"})


def test_the_stored_solution_is_never_opened():
    assert grid("masyu", DRAWN["masyu"] + "&a=not*base*64") == grid("masyu", DRAWN["masyu"])


def test_the_first_version():
    tables = [{} for _ in range(20)] + [[], [], []]
    tables[0], tables[11] = {"5": 3}, {"1": ["1_D", 1, "2"]}
    link = packed("3,2,38,0,0,0,0,nb_grid1,nb_lat2,nb_out1\n" + json.dumps(tables))
    assert grid("yajilin", link) == "2 3 / - 1s - / - - x"


@pytest.mark.parametrize(
    "change",
    [
        lambda link: link.replace("#", "?"),
        lambda link: link.replace("+", " "),
        lambda link: link.replace("+", "%2B").replace("&", "&amp;"),
        lambda link: f"<{link[:90]}\n{link[90:]}>",
        lambda link: link.removeprefix("https://").rstrip("=") + ".",
        lambda link: link.replace(SITE, "http://example.org/editor/"),
    ],
)
def test_a_link_as_people_paste_it(change):
    assert pzlc.load("masyu", change(DRAWN["masyu"])).text() == "3 3\nb - -\n- - w\n- - -"


def text(value, style=1):
    return [value, style, "1"]


OWN = "find black: cells -> bool\ngiven clue: "
SHIP = {(0, 0): [3, "battleship_B", 2], (0, 1): [5, "battleship_B", 2]}
RULED = {((0, 5, 1), (1, 5, 1)): 13}


@pytest.mark.parametrize(
    "model, link, expected",
    [
        ("kuromasu", drawing(1, 2, number={(1, 1): text("2", 6), (1, 2): text(" ", 6)}), "2 ?"),
        ("shikaku", drawing(1, 2, number={(1, 1): text(2, 7)}), "2 -"),
        ("hashi", drawing(1, 2, number={(1, 1): text("1"), (1, 2): text("１")}), "1 1"),
        ("akari", drawing(1, 2, surface={(1, 1): 8}, number={(1, 1): text("1", 4)}), "1 -"),
        ("kenken", drawing(1, 1, numberS={(1, 1, "corner"): ["1x", 1]}), "1* / 1"),
        ("galaxies", drawing(1, 2, symbol={(1, 1, 3): [2, "circle_S", 2]}), "1 -"),
        ("minesweeper", drawing(1, 3, without=[(1, 2)]), "- # -"),
        ("starbattle", drawing(1, 3, rules="stars %2F 2", surface={(1, 2): 4}), "2 / 1 @ 2"),
        ("starbattle", drawing(1, 1) + "&stars=3", "3 / 1"),
        (
            "starbattle",
            drawing(1, 1, 1, number={(0, 1): text("2")}, symbol={(0, 2): [2, "star", 2]}),
            "2 / 1",
        ),
        ("battleships", drawing(1, 2, 1, symbol=SHIP), "0 1 / - - / - / - -"),
        ("nonogram", drawing(1, 3, 1, number={(1, 0): text("1 1")}), "- / - / - / 1 1"),
        ("nurikabe", drawing(1, 6, lineE=RULED), "- - - - - -"),
        (OWN + 'cells -> "w" | "b"', drawing(1, 2, symbol={(1, 2): [2, "circle_M", 1]}), "- b"),
        (OWN + 'cells -> int | "x"', drawing(1, 2, surface={(1, 1): 1}), "x -"),
        (OWN + "cells -> compass", drawing(1, 1, symbol={(1, 1): [4, "arrow_B_G", 2]}), "ne"),
        (
            OWN + "cells -> directions",
            drawing(1, 1, symbol={(1, 1): [[1, 1, 0, 0], "arrow_cross", 2]}),
            "nw",
        ),
        (
            OWN + 'cells -> (n: int, c: "w" | "b")',
            drawing(1, 2, number={(1, 1): text("12", 7), (1, 2): text("3", 6)}),
            "12b 3w",
        ),
        (
            OWN + 'links -> "<" | ">"',
            drawing(2, 1, symbol={(1, 1, 2): [8, "inequality", 2]}),
            ">",
        ),
        (
            OWN + "cells -> int\ndraw: for c in cells: note(c, clue[c] + 1)",
            drawing(1, 1, numberS={(1, 1, "corner"): ["1", 1]}),
            "0",
        ),
    ],
    ids=lambda value: "" if value.startswith("http") else value[-24:],
)
def test_marks_as_setters_enter_them(model, link, expected):
    assert grid(model, link).split(" ", 2)[2].removeprefix("/ ") == expected


def test_a_margin_made_by_rubbing_out_lines():
    erased = {((0, n, 1), (1, n, 1)): 1 for n in (1, 2)}
    link = drawing(3, 3, deletelineE=erased, number={(1, 2): text("1")})
    assert grid("tents", link) == "2 3 / - 1 - / - - / - - - / - - -"


RINGED = {(1, 1): text("1", 6), (2, 2): text("2")}
LIKE = OWN + 'cells -> "p" | "q"\ndraw: for c in clue: circle(c)\n'


@pytest.mark.parametrize(
    "model, link, message",
    [
        ("masyu", DRAWN["hex"], "a hexagonal grid"),
        ("masyu", DRAWN["turned"], "turned or mirrored"),
        ("nurikabe", DRAWN["masyu"], "the black circle in r1c1 fits no given"),
        ("sudoku", DRAWN["killer"], "in r1c1 fits no given"),
        ("sudoku", drawing(4, 4, number=RINGED), "the white circle in r1c1 fits"),
        ("sudoku", drawing(4, 4, number={(2, 3): text("5")}), "the `5` in r2c3 fits"),
        ("sudoku", drawing(4, 4, 1, number={(2, 0): text("3")}), "the `3` left of row 2 fits"),
        ("sudoku", drawing(4, 4, line={((1, 1), (2, 2)): 5}), "the line at corner(2,2) fits"),
        ("cave", drawing(2, 2, lineE={((0, 1, 1), (1, 1, 1)): 2}), "between r1c1 and r1c2"),
        ("cave", drawing(1, 3, without=[(1, 2)]), "the hole in r1c2"),
        ("cave", drawing(1, 1, symbol={(1, 1): [3, "darts", 2]}), "`darts 3` in r1c1"),
        ("akari", drawing(1, 2, surface={(1, 1): 4, (1, 2): 3}), "the grey shading in r1c2"),
        ("yajilin", drawing(1, 2, surface={(1, 1): 4}), "the black shading in r1c1"),
        ("lits", drawing(1, 2, surface={(1, 1): 4}), "the black shading in r1c1"),
        ("starbattle", drawing(2, 2), "does not tell `stars`"),
        ("starbattle", drawing(2, 2, rules="stars %2F 1%2Dstars %2F 2"), "as both 1 and 2"),
        ("starbattle", drawing(2, 2) + "&stars=two", "`two` does not fit `stars`"),
        (
            LIKE + 'for c in clue: black[c] == (clue[c] == "p")',
            drawing(1, 2, symbol={(1, 2): [1, "circle_L", 1]}),
            "the white circle in r1c2 may be `p` of `clue` or `q` of `clue`",
        ),
        (
            OWN + "cells -> int\ngiven more: cells -> int",
            drawing(1, 1, number={(1, 1): text("1")}),
            "the `1` in r1c1 may be `1` of `clue` or `1` of `more`",
        ),
        (
            OWN
            + "cells -> int\ndraw: for c in clue: dot(c)\nfor c in clue: count(black) == clue[c]",
            drawing(1, 1, symbol={(1, 1): [2, "circle_S", 1]}),
            "the black dot in r1c1 may be `0` of `clue` or `1` of `clue`",
        ),
        ("use sudoku\ngiven room: cells -> label", drawing(4, 4), "like its other borders"),
        ("masyu", DRAWN["masyu"][:-40], "cut short"),
        ("masyu", SITE + "#m=solve", "holds no puzzle"),
        ("masyu", packed("square,3"), "not what Penpa+ writes"),
    ],
    ids=lambda value: "" if value.startswith("http") else value[-24:],
)
def test_what_does_not_fit_is_refused_by_name(model, link, message):
    assert message in refusal(model, link)


def test_tokens_that_look_alike_and_mean_the_same_are_no_doubt():
    link = drawing(1, 2, symbol={(1, 2): [1, "circle_L", 1]})
    assert grid(LIKE + "for c in clue: black[c]", link) == "1 2 / - p"


@pytest.mark.parametrize(
    "link, limit",
    [
        (packed("0" * 20_000_000), "bytes"),
        (packed("square,9999,9999,38,0,1,1"), "cells"),
        (packed("square,1,1,38,0,1,1\n\n\n" + "[" * 100_000), "nesting"),
    ],
    ids=["bytes", "cells", "nesting"],
)
def test_limits(link, limit):
    with pytest.raises(pzlc.LimitError, match=f"--max-{limit}"):
        pzlc.load("masyu", link)


def test_changed_links_are_read_or_refused():
    chance = random.Random(1)
    bits = [*'[]{},"0123456789-E\n', "null", "1e999", "[]", "{}", "true", "zZ", "99999", '""']
    models = {"killer": "killer-sudoku", "hex": "masyu", "turned": "masyu"}
    outcomes = set()
    for _ in range(int(os.environ.get("PZLC_FUZZ", 300))):
        name = chance.choice(sorted(DRAWN))
        content = unpacked(DRAWN[name])
        for _ in range(chance.randint(1, 3)):
            lines = content.split("\n")
            at = chance.randrange(len("\n".join(lines[:6])))
            content = content[:at] + chance.choice(bits) + content[at + chance.randint(0, 2) :]
        try:
            outcomes.add(type(pzlc.load(models.get(name, name), packed(content))).__name__)
        except (pzlc.InputError, pzlc.LimitError) as error:
            outcomes.add(type(error).__name__)
    assert outcomes >= {"LinkedPuzzle", "InputError"}


# On a 2 x 2 board the editor numbers the cells 14, 15, 20 and 21, and the middle corner 50.
@pytest.mark.parametrize(
    "rules, position, entries",
    [
        ("find s: cells -> bool\nfor c in cells: s[c] == (c.row == 2)", 0, ["20", "21"]),
        ("find s: links -> bool\nloop(s)", 1, ["14,15,1", "14,20,1", "15,21,1", "20,21,1"]),
        ("find s: [r1c1] -> 7..7", 4, ["14,7"]),
        ("find s: [r1c2] -> [south]", 5, ["15,7C"]),
        ("find s: [rows[1] + [r2c1]] -> bool\nall(s)", 2, ["50,51,1", "50,56,1"]),
        ('find s: [r2c2]\ndraw: symbol(s, "mine")', 5, ["21,4I"]),
        ('find s: [r1c1]\ndraw: shade(s, "red") and shade(r2c2)', 0, [[14, 6], [21, 4]]),
    ],
)
def test_the_answer_check(rules, position, entries):
    stored = json.loads(unpacked(link_of(pzlc.loads(f"board 2 x 2\n{rules}")).text, "a"))
    assert stored == [entries if n == position else [] for n in range(6)]


@pytest.mark.parametrize(
    "rules, note",
    [
        ("find s: cells -> bool", "several solutions"),
        ("find s: cells -> bool\ncount(s) == 5", "no solution"),
        ('find s: [r1c1]\ndraw: symbol(s, "heart")', "cannot check the symbol `heart`"),
        (
            'given g: cells -> int\nfind s: 1..1\ndraw: for c in g if g[c] > 5: dot(c)\ng = "1 -"',
            "does not show `g` at r1c1",
        ),
    ],
)
def test_what_a_link_leaves_out_is_noted(rules, note):
    link = link_of(pzlc.loads(f"board 1 x 2\n{rules}"))
    assert "&a=" not in link.text
    assert note in " ".join(link.omissions)


def test_every_symbol_line_and_colour_has_a_look_of_its_own():
    calls = [f'symbol(c, "{name}")' for name in marks.SYMBOLS]
    calls += [f'line(c, c + south, "{style}")' for style in marks.LINE_STYLES]
    for call in ("shade(c, {})", "circle(c, {})", "line(c, c + south, {})", "dot(c, {})"):
        calls += [call.format(f'"{colour}"') for colour in (*marks.HUES, "grey")]
    calls += ["pencil(c, [1, 2])", "pill([c, c + south])", "highlight(c)", 'halves(c, 1, "")']
    words = [f"t{n}" for n in range(len(calls))]
    model = pzlc.loads_model(
        f"given mark: cells -> {' | '.join(map(json.dumps, words))}\nfind s: 1..1\ndraw:\n"
        + "".join(
            f'    for c in mark if mark[c] == "{w}": {call}\n' for w, call in zip(words, calls)
        )
    )
    rows = [words[n : n + 40] for n in range(0, len(words), 40)]
    lines = [" ".join(row + ["-"] * (40 - len(row))) + "\n" + "- " * 40 for row in rows]
    puzzle = model.puzzle("\n".join([f"{2 * len(rows)} 40", *lines]))
    assert model.puzzle(link_of(puzzle).text).text() == puzzle.text()


def test_words_stay_text():
    model = (
        "# Hazy: a <b>bold</b> rule, & 100%2C z9 = null.\nboard 1 x 1\nfind s: cells -> bool\n"
        'rule "all is shaded": all(s)\ndraw: legend("Good luck")'
    )
    link = link_of(pzlc.loads(model), 'A, <img> "line"').text
    head = payload.unpack(payload.fields_of(link)["p"], pzlc.Limits())[0].split(",")
    assert head[15] == 'Title: A%2C &lt;img&gt; "line"'
    assert head[18] == (
        "Hazy: a %2Elt;b%2Egt;bold%2Elt;/b%2Egt; rule%2C %2Eamp; 100%2E#37;2C z9 %2F null."
        "%2D• All is shaded.%2DGood luck"
    )
    assert pzlc.loads_model(model).puzzle(link).title == 'A, <img> "line"'


def test_the_commands(cli, tmp_path):
    link = cli("convert", "examples/starbattle.pzl", "--to", "penpa").out.strip()
    answer = pzlc.load(ROOT / "examples/starbattle.pzl").solve().answer
    assert json.loads(cli("run", "starbattle", link, "--format", "json").out)["answer"] == answer
    assert "name its model first" in cli("run", link).err
    (tmp_path / "links.txt").write_text(f"Monday, {link}\nTuesday, {DRAWN['masyu']}&stars=1\n")
    first, second = map(json.loads, cli("batch", "starbattle", "links.txt").out.splitlines())
    assert first["answer"] == answer
    assert "black circle in r1c1" in json.dumps(second)


def test_a_puzzlink_address_opened_in_the_editor_is_read_as_one():
    link = f"{SITE}?m=edit&p=https://puzz.link/p?nurikabe/3/3/g2m"
    assert pzlc.load(link).text() == "3 3\n- 2 -\n- - -\n- - -"
