"""puzz.link addresses in and out, and `pzlc convert`."""

import random
from urllib.parse import quote

import pytest

import pzlc
from pzlc.commands import main
from pzlc.dsl import loader
from pzlc.dsl.diagnostics import InputError, LimitError, Source
from pzlc.dsl.limits import Limits
from pzlc.formats.links import is_link, puzzlink
from pzlc.formats.links.claims import write_claimed
from pzlc.formats.readers import text_entries
from pzlc.loading import load, read_entry

SITE = "https://puzz.link/p?"
ROOMS = "1 1 2/3 3 2"
# Worked out from pzprjs's definitions, with `/` for the end of a line.
LINKS = {
    "akari": ("akari/3/2/6.a", "2 3/1 - x/0 - -"),
    "aqre": ("aqre/3/2/ao2g0", f"2 3/2 - -/0 - -/{ROOMS}"),
    "battleships": ("battleship/3/2/1g12g3h0g./2/11g/21o", "2 3 1 1 0 0 0/1 - 1/2 -/w - -/x - ?"),
    "castle-wall": ("castle/3/2/221a10.00.041a", "2 3/1sx - o/? 1e -"),
    "cave": ("cave/3/2/2h.-10g", "2 3/2 - -/? 16 -"),
    "context": ("context/3/2/0j4", "2 3/0 - -/- - 4"),
    "country-road": ("country/3/2/aog2g", f"2 3/- - 2/- - -/{ROOMS}"),
    "fillomino": ("fillomino/3/2/3k", "2 3/3 - -/- - -"),
    "galaxies": ("tentaisho/3/2/geie", "2 3/1 - -/- 0 -"),
    "hashi": ("hashi/3/2/1g1i", "2 3/1 - 1/- - -"),
    "heyawake": ("heyawake/3/2/ao1h", f"2 3/1 - -/- - -/{ROOMS}"),
    "hitori": ("hitori/3/2/12a1z-10", "2 3/1 2 10/1 35 36"),
    "juosan": ("juosan/3/2/aoh2", f"2 3 majority/- - -/2 - -/{ROOMS}"),
    "kakuro": ("kakuro/2/2/.3-lA", "3 3/- - -/- - 3,/,20 0 0"),
    "kuromasu": ("kurodoko/3/2/k3", "2 3/- - -/- - 3"),
    "kuroshuto": ("kurochute/3/2/g1j", "2 3/- 1 -/- - -"),
    "lits": ("lits/3/2/ao", f"2 3/{ROOMS}"),
    "masyu": ("mashu/3/2/b1", "2 3/w - b/- - w"),
    "minesweeper": ("mines/3/2/1k", "2 3/1 - -/- - -"),
    "nonogram": ("nonogram/3/3/11h2g1g1g21", "3 3/1 1/0/2/1/1/1 2"),
    "norinori": ("norinori/3/2/ao", f"2 3/- - -/- - -/{ROOMS}"),
    "numberlink": ("numlin/3/2/1j1", "2 3 loose/1 - -/- - 1"),
    "nurikabe": ("nurikabe/3/2/2j./", "2 3/2 - -/- - ?"),
    "nurimisaki": ("nurimisaki/3/2/.j2", "2 3/? - -/- - 2"),
    "ripple-effect": ("ripple/3/2/aog2j", f"2 3/- 2 -/- - -/{ROOMS}"),
    "shakashaka": ("shakashaka/3/2/.01c", "2 3/x 0 1/2 - -"),
    "shikaku": ("shikaku/3/2/4g2i", "2 3/4 - 2/- - -"),
    "simple-loop": ("simpleloop/3/2/4g", "2 3/- - x/- - x"),
    "skyscrapers": ("skyscrapers/2/2/1h2g1h", "2 2 2/1 -/- 2/- 1/- -/- -/- -"),
    "slant": ("gokigen/2/1/5bg", "1 2/0 - 1/- - -"),
    "slitherlink": ("slither/3/2/d.gc", "2 3/3 - -/? - 2"),
    "starbattle": ("starbattle/3/2/1/ao", f"2 3 1/{ROOMS}"),
    "sudoku": ("sudoku/4/4/1t4", "4 4/1 - - -/- - - -/- - - -/- - - 4"),
    "suguru": ("suguru/3/2/aog2j", f"2 3/- 2 -/- - -/{ROOMS}"),
    "tents": ("tents/3/2/1h01j20", "2 3/1 - -/0 1/- - x/- - x"),
    "yajilin": ("yajilin/3/2/41a+a2.610", "2 3/1e - x/- ?s 16n"),
    "yin-yang": ("yinyang/3/2/i3", "2 3/b - -/- w -"),
}


WALLED = "2 3/- - -/- - -/1 1 1/1 1 1/- -/- -/- x -"
RARER = [
    ("lits", "lits/3/2/g0", "2 3/1 1 1/1 1 1/x -/- -/- - -"),
    ("heyawake", "heyawake/3/2/08g", WALLED),
    ("country-road", "country/3/2/08g", WALLED),
    ("country-road", "country/e/2/1/0./", "1 2 optional/? -/1 1"),
    ("fillomino", "fillomino/3/2/2kao", "2 3/2 - -/- - -/- x/- x/x x -"),
    ("fillomino", "fillomino/t/2/1/.g", "1 2 3/? -"),
    ("context", "context/2/1/.0", "1 2/? 0"),
    ("slant", "gokigen/1/1/.i", "1 1/? -/- -"),
    ("galaxies", "tentaisho/3/1/e4", "1 3/0 - #"),
    ("ripple-effect", "ripple/3/1/oi8", "1 3/- - -/1 # 2"),
    ("skyscrapers", "skyscrapers/2/2/n1i", "2 2 2/- -/- -/- -/- -/1 -/- -"),
    ("masyu", "mashu/f/3/2/b1", "2 3 full/w - b/- - w"),
    ("numberlink", "arukone/2/2/11h", "2 2 filled/1 1/- -"),
    (
        "mixed-sudoku",
        "sudoku/5/5/zk",
        "5 5" + "/- - - - -" * 5 + "/1 1 2 2 3" * 2 + "/4 4 5 5 6" * 2 + "/7 7 8 8 9",
    ),
]


def grid_of(url):
    puzzle = load(url)
    return puzzle._program.model.names[0], puzzle.text().strip().replace("\n", "/")


def link_of(genre, text):
    puzzle = pzlc.load_model(genre).puzzle(text)
    rules = loader.bundled(genre)
    return write_claimed(puzzlink.SITE, puzzle._program, rules, puzzle._data, Limits()).text


@pytest.mark.parametrize(
    ("genre", "link", "grid"), [*((genre, *case) for genre, case in LINKS.items()), *RARER]
)
def test_each_genre_both_ways(genre, link, grid):
    assert grid_of(SITE + link) == (genre, grid)
    assert link_of(genre, grid.replace("/", "\n")) == SITE + link


@pytest.mark.parametrize(
    ("genre", "tokens"),
    [
        ("akari", "0 4 x"),
        ("nurikabe", "1 15 16 143 ?"),
        ("yajilin", "0n 15s 16e 300w x ? ?n"),
        ("masyu", "w b"),
        ("cave", "255 256 5000 9000 20000 80000"),
    ],
)
@pytest.mark.parametrize("blanks", [1, 10, 300])
def test_random_boards_survive(genre, tokens, blanks):
    rng = random.Random(blanks)
    rows = [" ".join(rng.choices(tokens.split() + ["-"] * blanks, k=13)) for _ in range(11)]
    text = "\n".join(["11 13", *rows])
    assert load(link_of(genre, text)).text().strip() == text


@pytest.mark.parametrize(
    "url",
    [
        "http://pzv.jp/p.html?yajirin/3/2/41a+a2.610",
        "puzz.link/p?yajilin_edit/b/3/2/41a%2Ba2.610/",
        "https://puzz.link/p?type=editor&Yajilin/3/2/41a+a2.610&from=chat#top",
        "<https://puzz.link/p?yajilin/3/2/41a+a2.610.>",
        quote(SITE + "yajilin/3/2/41a+a2.610", safe=""),
    ],
)
def test_ways_to_post_one_link(url):
    assert is_link(url)
    assert grid_of(url) == ("yajilin", LINKS["yajilin"][1])


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("no-such-genre/3/2/l", "`no-such-genre` is not a genre"),
        ("lits/d/3/2/112332", "`d`.*old encoding"),
        ("yajilin/3/3/d01d", "no arrow at r2c2"),
        ("castle/2/1/a101", ":1:33: a number has no arrow"),
        ("context/2/1/g7", "`7` is out of range for `clue` at r1c2"),
        ("cave/q/3/2/l", "`q`.*unknown"),
        ("cave/v:/3/2/l", "variant"),
        ("cave/3/2/2h", ":1:32: the link ends before"),
        ("cave/3/2/l23", "goes on after"),
        ("cave/3/2/2!k", ":1:31: `!`"),
        ("cave", "holds no puzzle"),
    ],
)
def test_links_that_are_refused_by_name(link, cause):
    with pytest.raises(InputError, match=cause):
        grid_of(SITE + link)


def test_a_huge_board_is_refused():
    with pytest.raises(LimitError):
        grid_of(SITE + "cave/100000/100000/")


@pytest.mark.parametrize(
    ("genre", "grid", "cause"),
    [
        ("lits", "1 3/a b a", "several pieces"),
        ("heyawake", "1 2/1 2/a a", "`2`"),
        ("minesweeper", "1 2 1/1 -", "total"),
        ("skyscrapers", "2 2 1/- -/- -/- -/- -/- -/- -", "tallest"),
        ("starbattle", "1 2 1/a #", "`#` in `room` at r1c2"),
        ("norinori", "1 2/- x/a a", "`x` in `clue` at r1c2"),
        ("sudoku", "8 8" + "/- - - - - - - -" * 8, "boxes"),
        ("galaxies", "1 2/- 1", "r1c2"),
        ("mosaic", "1 1/1", "no genre for `mosaic`"),
    ],
)
def test_nothing_is_dropped_to_fit_a_link(genre, grid, cause):
    with pytest.raises(InputError, match=cause):
        link_of(genre, grid.replace("/", "\n"))


def test_a_table_of_links():
    text = f"name\tlink\nfirst\t{SITE}cave/1/1/g\thttps://example.org\nsecond\t{SITE}nope/1/1/g\n"
    first, second = text_entries(Source("list", text), None, Limits())
    assert (first.id, read_entry(None, first, "list", Limits()).title, second.id) == (1, "cave", 2)
    with pytest.raises(InputError, match="list:3:28"):
        read_entry(None, second, "list", Limits())


def test_a_link_of_another_genre_than_the_one_named():
    with pytest.raises(InputError, match="is a sudoku puzzle, not a killer-sudoku"):
        load("killer-sudoku", SITE + LINKS["sudoku"][0])


def test_the_index_is_up_to_date_and_spares_reading_other_models(monkeypatch):
    path = loader.package_folder("models") / "index.txt"
    assert path.read_text() == loader.index_text(), "run `python docs/make_genres.py`"
    read, original = [], loader.bundled
    monkeypatch.setattr(loader, "bundled", lambda name: read.append(name) or original(name))
    loader._index.cache_clear()
    loader.genres.cache_clear()
    assert loader.claimants("kurodoko") == ["kuromasu"]
    assert loader.find_bundled("range") == original("kuromasu")
    assert loader.find_bundled("mine") is None
    assert read == ["kuromasu"]


def convert(capsys, *arguments):
    status = main(["convert", *map(str, arguments)])
    captured = capsys.readouterr()
    return status, captured.out + captured.err


def test_convert_goes_round(tmp_path, capsys):
    url, pzl, grid = SITE + LINKS["yajilin"][0], tmp_path / "a.pzl", tmp_path / "a.txt"
    convert(capsys, url, "--to", "pzl", "-o", pzl)
    convert(capsys, pzl, "--to", "grid", "-o", grid)
    assert grid.read_text() == LINKS["yajilin"][1].replace("/", "\n") + "\n"
    assert convert(capsys, pzl, "--to", "puzzlink") == (0, url + "\n")
    assert convert(capsys, "yajilin", grid, "--to", "puzzlink") == (0, url + "\n")


def test_convert_keeps_a_variants_rules(tmp_path, capsys):
    variant, copy = tmp_path / "variant.pzl", tmp_path / "out" / "copy.pzl"
    variant.write_text('use context\nexactly-k(1, black[cells])\nclue = "- - -"\n')
    copy.parent.mkdir()
    convert(capsys, variant, "--to", "pzl", "-o", copy)
    assert load(copy).count() == load(variant).count() == 2
    status, message = convert(capsys, copy, "--to", "puzzlink")
    assert status == 2
    assert "rules of its own" in message


@pytest.mark.parametrize(
    ("source", "form", "note"),
    [
        (SITE + "sudoku/4/4/.t4", "grid", "each `?` in the link is left out"),
        (SITE + "aqre/3/2/08g", "pzl", "a border that ends inside a room"),
        (SITE + "tentaisho/1/1/f", "puzzlink", "colours"),
        ("use sudoku\nboard 4 x 4\ndigit[r1c1] == 3", "grid", "the rules in"),
        ('use numberlink\nend = "1 1"', "puzzlink", "need not fill the grid"),
        ('use juosan\nroom = "a a"', "puzzlink", "more of"),
    ],
)
def test_convert_says_what_it_leaves_out(tmp_path, capsys, source, form, note):
    if not is_link(source):
        (tmp_path / "a.pzl").write_text(source + "\n")
        source = tmp_path / "a.pzl"
    status, message = convert(capsys, source, "--to", form)
    assert status == 0
    assert note in message.partition("note: ")[2]


def test_a_variant_reads_its_parents_link_but_does_not_write_it(tmp_path, capsys):
    variant, url = tmp_path / "variant.pzl", SITE + "context/3/1/i"
    variant.write_text("use context\nexactly-k(1, black[cells])\n")
    assert (load(variant, url).count(), load(url).count()) == (2, 4)
    assert convert(capsys, variant, url, "--to", "puzzlink")[0] == 2
    variant.write_text(variant.read_text() + 'link "mine":\n    clue = digits()\n')
    assert convert(capsys, variant, url, "--to", "puzzlink") == (0, SITE + "mine/3/1/c\n")
