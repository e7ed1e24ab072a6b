"""The bundled models and their examples."""

import re

import pytest
from conftest import ROOT

import pzlc
from pzlc.dsl.datafile import read_data_file
from pzlc.dsl.diagnostics import Source
from pzlc.dsl.loader import bundled, genres
from pzlc.dsl.parser import parse
from pzlc.dsl.treecache import cached_tree

# Grid text holds neither pieces nor calls.
NOT_GRIDS = ("tiling", "sokoban", "variant-sudoku", "chaos-sudoku")
GRID_GENRES = [name for name in genres() if name not in NOT_GRIDS]
VARIANTS = sorted((ROOT / "examples/variants").glob("*.pzl"))


@pytest.mark.parametrize("genre", GRID_GENRES)
def test_the_example_is_unique_also_through_its_grid_text_and_a_complete_formula(genre):
    puzzle = pzlc.load(ROOT / f"examples/{genre}.pzl")
    result = puzzle.solve(unique=True)
    assert result.status == "unique"
    methods = dict.fromkeys(["connected", "loop", "acyclic"], "elimination")
    options = pzlc.Options(methods=methods | {"regions": "layers", "card": "totalizer"})
    again = pzlc.load_model(genre).puzzle(puzzle.text()).solve(options, unique=True)
    assert (again.status, again.answer) == ("unique", result.answer)


@pytest.mark.parametrize("path", VARIANTS, ids=lambda path: path.stem)
def test_a_variant_needs_its_own_rule_to_be_unique(path):
    puzzle = pzlc.load(path)
    assert puzzle.solve(unique=True).status == "unique"
    digits = "\n".join(puzzle.text().split("\n")[: puzzle.height + 1])
    assert pzlc.load_model("sudoku").puzzle(digits).solve(unique=True).status == "multiple"


@pytest.mark.parametrize("genre", genres())
def test_a_model_opens_with_its_rules_and_names_each(genre):
    assert re.match(r"# [^:\n]+: .+\.\n", bundled(genre).text)
    model = pzlc.load_model(genre)._program.model
    assert model.names[0] == genre
    rules = [rule for rule in model.rules if rule.keyword != "generate"]
    # An unknown of the kind `regions` brings a rule of its own.
    rules = [rule for rule in rules if not rule.span.source_line().startswith(("find", "helper"))]
    assert rules and all(f'"{rule.title}":' in rule.span.source_line() for rule in rules)


@pytest.mark.parametrize(("other", "genre"), [("lightup", "akari"), ("Kurodoko", "kuromasu")])
def test_other_names(other, genre):
    assert pzlc.load_model(other).name == genre


def test_no_name_serves_two_genres():
    names = [name for genre, others in genres().items() for name in (genre, *others)]
    assert len(names) == len(set(names))


def test_the_compiler_knows_no_genre():
    names = re.compile(
        "|".join(
            rf"\b{name}\b"
            for name in genres()
            if name not in ("arrows", "box", "compass", "context", "tiling", "view")
        ),
        re.I,
    )
    for folder in ("dsl", "compiler", "solvers"):
        assert not [
            path for path in (ROOT / folder).rglob("*.py") if names.search(path.read_text())
        ]


def test_the_shortcut_for_data_files_gives_the_parsers_tree():
    sources = [Source(path.name, path.read_text()) for path in (ROOT / "examples").rglob("*.pzl")]
    taken = [source for source in sources if read_data_file(source)]
    assert 30 < len(taken) < len(sources)
    assert all(read_data_file(source) == parse(source, pzlc.Limits()) for source in taken)


def test_a_damaged_cache_is_made_again(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    source = bundled("context")
    tree = cached_tree(source, lambda: parse(source, pzlc.Limits()))
    assert cached_tree(source, None) == tree
    (tmp_path / "pzlc/shading-context.kept").write_bytes(b"\x80junk")
    assert cached_tree(source, lambda: "fresh") == "fresh"


@pytest.mark.parametrize("name", ["tapa", "koburin"])
def test_genres_that_are_not_bundled(name):
    assert pzlc.load(ROOT / f"examples/own-genres/{name}.pzl").solve(unique=True).status == "unique"


def test_a_loose_numberlink_may_leave_cells_empty():
    grid = "\n1 1 -\n2 2 -"
    model = pzlc.load_model("numberlink")
    assert (model.puzzle("2 3" + grid).count(), model.puzzle("2 3 loose" + grid).count()) == (0, 1)
