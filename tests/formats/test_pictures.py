"""Drawing: defaults, `draw` blocks, the terminal, and picture files."""

import io
import os
import random
import re
import shutil
import subprocess
import sys
import unicodedata
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

import pytest
from rich.cells import cell_len

import pzlc
from pzlc.compiler.board import marks
from pzlc.compiler.board.grid import Board
from pzlc.compiler.board.places import Cell, Link
from pzlc.compiler.ground.builtin import BUILTINS
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.pictures.files import picture_bytes
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.pictures.svg import svg
from pzlc.formats.pictures.terminal import junction, render

ROOT = Path(__file__).parents[2]
MARKUP = '[red]</title></text><script>alert("&")</script>$title\x1b[2J'
SHADED = "board 2 x 2\nfind black: cells -> bool\nfor c in cells: black[c] <=> c == r1c1\n"


def board(height, width, *holes):
    return Board(height, width, frozenset(Cell(*hole) for hole in holes))


def solved(text):
    return pzlc.loads(text).solve().solutions[0]


def rows(drawable):
    return drawable.draw().split("\n")


def svg_texts(document):
    return [each.text for each in ElementTree.fromstring(document).findall(".//{*}text")]


def test_junctions_agree_with_their_unicode_names():
    ways = {"UP": [0], "RIGHT": [1], "DOWN": [2], "LEFT": [3]}
    ways |= {"VERTICAL": [0, 2], "HORIZONTAL": [1, 3]}
    weights = {"LIGHT": 1, "HEAVY": 2}
    for arms in list(product(range(3), repeat=4))[1:]:
        named, weight = [0] * 4, None
        for clause in unicodedata.name(junction(*arms)).split(" AND "):
            words = clause.split()
            weight = next((weights[word] for word in words if word in weights), weight)
            for index in (index for word in words for index in ways.get(word, [])):
                named[index] = weight
        assert tuple(named) == arms


def test_a_loop_is_drawn_in_box_characters():
    assert rows(solved("board 2 x 2\nfind route: links -> bool\nloop(route)")) == [
        "┌──────┐",
        "│ ┏━━┓ │",
        "│ ┗━━┛ │",
        "└──────┘",
    ]


def test_a_loop_on_sides_has_dots_for_a_grid():
    text = "board 1 x 2\nfind f: sides -> bool\nfor s in sides: f[s] <=> s in sides(r1c1)"
    assert rows(solved(text)) == ["┏━━━┓   ·", "┃   ┃", "┗━━━┛   ·"]


def test_rooms_arrows_and_outside_clues_need_no_draw_block():
    puzzle = pzlc.loads(
        "given room: cells -> label\ngiven clue: cells -> (n: int, way: direction)\n"
        "given total: rows -> list of int\nfind x: bool\n"
        'room = """\na a\nb a\n"""\nclue = """\n2s .\n. .\n"""\ntotal = """\n1 12\n3\n"""'
    )
    assert rows(puzzle) == [
        "     ┌───────┐",
        " 1 12│2↓   · │",
        "     ├───┐   │",
        "    3│ · │ · │",
        "     └───┴───┘",
    ]


def test_only_the_grid_lines_in_use_take_room():
    assert len(rows(pzlc.loads("board 9 x 9\nfind x: bool\ndraw: border(boxes(3, 3))"))) == 9 + 4


def test_holes_are_left_outside_the_frame():
    assert render(Scene(board(2, 2, (1, 2)))).plain.split("\n") == [
        "┌───┐",
        "│ · │",
        "│   └───┐",
        "│ ·   · │",
        "└───────┘",
    ]


def test_a_plan_has_a_captioned_frame_for_each_state():
    plan = pzlc.load(ROOT / "examples" / "peg-solitaire.pzl").solve().solutions[0]
    frames = [render(frame).plain for frame in plan._frames()]
    assert [frame.count("●") for frame in frames] == list(range(len(frames), 0, -1))
    assert f"step 2 of {len(frames) - 1}: " in frames[2]


def test_shaded_holes_stand_in_for_the_frame():
    text = "board 3 x 3\nboard without cells - [r2c2]\nfind x: bool\n"
    text += "draw: for c in diagonals + directions: shade(r2c2 + c)"
    assert rows(pzlc.loads(text)) == [" ██████", " ██· ██", " ██████"]


def test_a_block_replaces_the_default_of_the_unknown_it_mentions():
    assert "█" in solved(SHADED).draw()
    text = SHADED + 'draw: for c in cells if black[c]: symbol(c, "star")'
    assert solved(text).draw().count("★") == 1
    assert "█" not in solved(text).draw()
    assert "★" not in pzlc.loads(text).draw()


def test_a_block_replaces_a_given_only_if_it_mentions_no_unknown():
    text = 'given clue: cells -> int\nfind x: bool\nx\nclue = """\n7 .\n"""\n'
    assert "7" not in solved(text + "draw: for c in clue: dot(c)").draw()
    assert "7" in solved(text + "draw: for c in clue if x: dot(c)").draw()


def test_an_unsolved_block_is_left_out_of_solutions():
    text = SHADED + 'draw "unsolved": symbol(r2c2, "player")'
    assert "@" in pzlc.loads(text).draw()
    assert "@" not in solved(text).draw()


def test_a_clue_moves_aside_for_a_different_answer_and_absorbs_an_equal_one():
    text = 'given clue: cells -> int\nfind d: cells -> 5..5\nclue = """\n5 8\n"""'
    assert sorted(svg_texts(solved(text)._repr_svg_())) == ["5", "5", "8"]
    assert rows(solved(text))[:2] == ["┌───8──┐", "│ 5  5 │"]


def test_values_without_a_place_become_a_caption():
    assert rows(solved("board 1 x 1\nfind n: 1..9\nn * n == 49"))[0] == "n = 7"


def test_chosen_lists_of_cells_are_outlined_pieces():
    text = "board 2 x 2\nfind used: windows(1, 2) -> bool\nall(used)"
    assert rows(solved(text))[2] == "├───────┤"


def test_neighbouring_pieces_never_share_a_colour():
    for width in range(1, 15):
        cells = board(5, width).cells
        fills = marks.pieces([cell] for cell in cells)
        colour = {mark.at: mark.colour for mark in fills if isinstance(mark, marks.Fill)}
        assert len(colour) == len(cells)
        for (y, x), own in colour.items():
            assert own not in (colour.get((y + 2, x)), colour.get((y, x + 2)))


def test_highlights_show_without_colour():
    scene = solved("board 2 x 3\nfind r: links -> bool\nloop(r)\nnot visits(r, r1c3)")._frames()[0]
    on, off = Link(Cell(1, 1), Cell(2, 1)), Link(Cell(1, 3), Cell(2, 3))
    text = render(scene.highlighted([on, [off, Cell(1, 3)], "not a place"])).plain
    assert [text.count(sign) for sign in ("◆", "◇", "[·]")] == [1, 1, 1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('symbol(r1c1, "stra")', "no symbol called `stra`"),
        ('shade(r1c1, "url(x)")', "no colour called"),
        ('dot(r1c1, "#12345g")', "no colour called"),
        ('line(r1c1, r1c2, "thin", "#123456 x")', "no colour called"),
        ('line(r1c1, r1c2, "red", "thin")', "no style of line"),
        ('symbol(r1c1, "star", "")', "no colour called"),
        ("pencil(r1c1, 1..99)", "36 pencil marks at most"),
        ('line(r1c1, r1c2, "wavy")', "no style of line"),
        ('border(cells, "wavy")', "no style of border"),
        ("label(cell(1000000000, 1), 1)", "too far off the board"),
        ("outside(r1c1, 2 * north, 1)", "one of the eight directions"),
    ],
)
def test_a_bad_drawing_is_an_error_at_its_line(call, message):
    with pytest.raises(InputError, match=message) as caught:
        pzlc.loads(f"{SHADED}draw: {call}").draw()
    assert call in caught.value.span.source_line()


def drawn(calls):
    return pzlc.loads("board 2 x 3\nfind x: bool\ndraw:\n    " + "\n    ".join(calls))


@pytest.mark.parametrize(
    "call",
    ["line(rows[1], @)", 'line(r1c1, r2c2, "thick", @)', "border(rows[1], @)", "shade(r1c1, @)"]
    + ["circle(r1c1, @)", "dot(r1c1, @)", "pill(rows[1], @)", 'symbol(r1c1, "plus", @)'],
)
def test_a_mark_takes_any_colour(call):
    assert '"#12ab9f"' in drawn([call.replace("@", '"#12AB9F"')])._repr_svg_()
    assert len({drawn([call.replace("@", f'"{hue}"')])._repr_svg_() for hue in marks.HUES}) == 10


def test_text_on_a_dark_colour_is_white():
    picture = drawn(['shade(r1c1, "#102030")', "label(r1c1, 1)", "label(r1c2, 2)"])._repr_svg_()
    inks = [each.get("fill") for each in ElementTree.fromstring(picture).findall(".//{*}text")]
    assert inks == ["#ffffff", "#1c1c22"]


def test_every_symbol_looks_different_and_has_an_ascii_form():
    scenes = [Scene(board(1, 1), (marks.Symbol((1, 1), name),)) for name in marks.SYMBOLS]
    assert len(set(map(svg, scenes))) == len(scenes)
    assert all(render(scene, "ascii").plain.isascii() for scene in scenes)
    assert not any("\\u" in render(scene, "ascii").plain for scene in scenes)


def test_an_arrow_has_one_head_and_a_legend_says_each_thing_once():
    puzzle = drawn(['line(rows[1], "arrow")', "pill([r1c1])", *['legend("It adds up.")'] * 2])
    assert rows(puzzle)[1] == "│ ○─────→─╴ │"
    assert rows(puzzle)[-2:] == ["└───────────┘", "It adds up."]
    assert svg_texts(puzzle._repr_svg_()) == ["It adds up."]


def test_a_diagonal_clue_makes_room_for_another_and_keeps_its_arrow():
    puzzle = drawn(["outside(r2c3, north + west, 12)", "outside(r1c1, north, 7)"])
    assert [row.strip() for row in rows(puzzle)[:2]] == ["12↘", "7"]


def test_pencil_marks_give_way_to_a_label():
    puzzle = drawn(["pencil(r1c1, [1, 2])", "pencil(r1c2, [3, 4])", "label(r1c2, 3)"])
    assert sorted(svg_texts(puzzle._repr_svg_())) == ["12", "3"]


def test_the_manual_names_every_drawing_word():
    manual = (ROOT / "docs" / "pictures.md").read_text(encoding="utf-8")
    calls = [f"`{name}(" for name, each in BUILTINS.items() if each[-1].text.endswith("-> mark")]
    names = (*marks.SYMBOLS, *marks.SHADES, *marks.HUES, *marks.LINE_STYLES)
    assert len(calls) > 10
    assert [word for word in [*calls, *(f"`{name}`" for name in names)] if word not in manual] == []


def random_scene(rng):
    height, width = rng.randint(1, 4), rng.randint(1, 4)

    def point():
        """Not on the right edge, where the blanks after a narrower mark are trimmed."""
        return rng.randint(0, 2 * height), rng.randrange(2 * width)

    def cell():
        return 2 * rng.randrange(height) + 1, 2 * rng.randrange(width) + 1

    makers = [
        lambda: marks.Label(point(), rng.choice(["1", "12", "1234", "数"])),
        lambda: marks.Note(cell(), "120x"),
        lambda: marks.Halves(cell(), "3", "45"),
        lambda: marks.Fill(cell(), rng.choice(["black", "grey", "red", 3])),
        lambda: marks.Circle(point(), rng.choice(marks.SHADES), rng.random() < 0.5),
        lambda: marks.Symbol(point(), rng.choice(marks.SYMBOLS)),
        lambda: marks.Line(cell(), cell(), rng.choice(marks.LINE_STYLES)),
        lambda: marks.Border(frozenset([cell(), cell()]), rng.choice(marks.BORDER_STYLES)),
        lambda: marks.Line(cell(), cell(), "arrow", rng.choice([*marks.HUES, "#102030"]), True),
        lambda: marks.Symbol(point(), rng.choice(marks.SYMBOLS), rng.choice(marks.SHADES)),
        lambda: marks.Pill((cell(), cell())),
        lambda: marks.Pencil(cell(), tuple("123456789"[: rng.randrange(10)])),
        lambda: marks.Highlight(point()),
    ]
    layers = [tuple(rng.choice(makers)() for _ in range(rng.randint(0, 5))) for _ in range(2)]
    return Scene(board(height, width), *layers)


def test_any_marks_leave_the_board_rectangular_and_the_svg_well_formed():
    rng = random.Random(1)
    for _ in range(300):
        scene = random_scene(rng)
        text = render(scene).plain
        assert len({cell_len(line) for line in text.split("\n")}) == 1, text
        assert ElementTree.fromstring(svg(scene)).tag.endswith("svg")


def test_markup_stays_text():
    label = marks.label_of((1, 1), "<b>&[i]\x00")
    scene = Scene(board(1, 30), (label,), title=MARKUP, caption=MARKUP)
    shown = MARKUP.replace("\x1b", "\ufffd")
    lines = render(scene).plain.split("\n")
    assert lines[0] == lines[1] == shown
    assert sorted(svg_texts(svg(scene))) == ["<b>&[i]\ufffd", shown, shown]
    page = picture_bytes([scene], ".html").decode()
    assert (page.count("<script>"), page.count("</title>"), page.count("<b>")) == (1, 1, 0)


def test_png_shows_shading_where_it_is():
    pillow = pytest.importorskip("PIL.Image")
    image = pillow.open(io.BytesIO(picture_bytes(solved(SHADED)._frames(), ".png")))
    spots = [(x * image.width // 3, y * image.height // 3) for y in (1, 2) for x in (1, 2)]
    assert [sum(image.getpixel(spot)) < 450 for spot in spots] == [True, False, False, False]


def test_png_without_pillow_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "PIL", None)
    monkeypatch.delitem(sys.modules, "pzlc.formats.pictures.png", raising=False)
    with pytest.raises(InputError, match="Pillow"):
        picture_bytes([Scene(board(1, 1))], ".png")


def test_an_unknown_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match="must end in"):
        solved(SHADED).save(tmp_path / "board.gif")
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_page_steps_through_a_plan_in_a_browser(tmp_path):
    frames = [Scene(board(1, 1), title=MARKUP, caption=f"frame{n}") for n in range(4)]
    user = b"""<script>
      const seen = [], press = key => document.dispatchEvent(new KeyboardEvent("keydown", {key}));
      const click = id => document.getElementById(id).click();
      const look = () => seen.push(document.querySelector("main").innerText.trim());
      look(); click("next"); look(); press("End"); look(); press("ArrowRight"); look();
      click("back"); look(); press("Home"); click("play");
      setTimeout(() => { look(); document.body.textContent = "seen:" + seen.join(); }, 3000);
    </script></body>"""
    page = tmp_path / "plan.html"
    page.write_bytes(picture_bytes(frames, ".html").replace(b"</body>", user))
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --virtual-time-budget=5000 --dump-dom"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags += " --no-sandbox"
    command = ["chromium", *flags.split(), f"--user-data-dir={tmp_path / 'profile'}", page.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    assert re.findall(r"seen:([\w,]+)", dom) == ["frame0,frame1,frame3,frame3,frame2,frame3"]


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.pzl")), ids=lambda path: path.stem)
def test_every_example_shows_its_answer_in_text_and_svg(path):
    puzzle = pzlc.load(path)
    solution = puzzle.solve().solutions[0]
    assert solution.draw() != puzzle.draw()
    assert ElementTree.fromstring(solution._repr_svg_()).findall(".//{*}path")
    assert solution._repr_svg_() != puzzle._repr_svg_()
