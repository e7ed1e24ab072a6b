"""Damaged input gives an answer or a placed error, and nothing else."""

import os
import random
import re

import pytest
from test_links import LINKS, SITE
from test_readers import (
    COLOURS,
    CWD,
    INSTANCE,
    LEVEL,
    LINE,
    MK,
    NON,
    OPENSUDOKU,
    ROWS,
    SLC,
    TOURNAMENT,
    XML,
    G,
    boxed,
)

from pzlc.dsl.diagnostics import InputError, LimitError
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import bundled
from pzlc.loading import load
from pzlc.solvers.options import Options

# Raise it for a longer search.
ROUNDS = int(os.environ.get("PZLC_MUTATIONS", "25"))
LIMITS = Limits(cells=2000, domain=20_000, work=200_000, clauses=100_000)
PIECES = [
    *"0123456789 \t\n\n,;:.-_#@$*+|()[]{}<>/\\?%&=\"'xnoE\u00a0\u00b2\u0663\u2028\U0001f600",
    *["99999999999999999999999", "-1", "1e9", '"""', "..", " not ", " in ", " for ", " if "],
]
FILES = {
    "line.txt": (None, f"# two\n{LINE}:1\n{LINE}\n"),
    "grid.sdk": (None, "[Puzzle]\n" + "\n".join(ROWS)),
    "boxed.ss": (None, boxed(" ", " | ", "------+-------+------")),
    "tiny.non": (None, NON),
    "tiny.nin": (None, "3 2\n1 1\n1\n1\n0\n2\n"),
    "tiny.xml": (None, XML),
    "tiny.mk": (None, MK),
    "tiny.cwd": (None, CWD),
    "tiny.g": (None, G),
    **{name: (None, text) for name, text in COLOURS.items()},
    "questions.txt": (None, TOURNAMENT),
    "levels.slc": (None, SLC),
    "games.opensudoku": (None, OPENSUDOKU),
    "instance.txt": ("sudoku", INSTANCE),
    "kaggle.csv": ("sudoku", f'id,"solution",puzzle\n2024010112000001,1.2E+80,{LINE}\n'),
    "frame.csv": ("context", ",0,1,2\n0,0,2,\n1,,1,\n2,,1,\n"),
    "two.txt": ("heyawake", "1 -\n- -\n\na a\nb b\nTwo\n1 -\n- -\n\na a\nb b"),
    "full.txt": ("hitori", "1 2 3\n2 3  1\n3 1 2\n"),
    "level.sok": (None, f"One\n\n{LEVEL}\n; two\n-5#|2#@$.#|#2-*-#|3(2#)\n"),
    "links.tsv": (None, f"name\tlink\none\t{SITE}{LINKS['yajilin'][0]}\n"),
    "batch.jsonl": ("context", '{"id": 1, "problem": "2 2\\n0 -\\n- 1"}\n'),
    "sheet.csv": ("tents", 'Title,,\n2,3,\n1,,"0"\n0,1,\n,,x\n,,\n'),
    "typed.txt": ("slitherlink", "A title\n3.2\n..1\n2..\n"),
    "sums.txt": ("kakuro", "3 3\n- 3, 4,\n,3 0 0\n,4 0 0"),
    "lists.txt": ("nonogram", "2 3\n1\n\n2\n1 1\n1"),
}


def mutants(text, seed):
    rng = random.Random(seed)
    for _ in range(ROUNDS):
        parts = re.findall(rng.choice([r"(?s).", r"(?s)\w+|.", r".*\n?"]), text)
        for _ in range(rng.choice([1, 1, 2, 4])):
            at = rng.randrange(len(parts) + 1)
            other = rng.choice(rng.choice([PIECES, parts or PIECES]))
            change = rng.choice([[], [other], [other, *parts[at : at + 1]], parts[at : at + 1] * 2])
            parts[at : at + rng.choice([1] * 19 + [len(parts)])] = change
        yield "".join(parts)


def survives(text, *arguments, level=None):
    try:
        load(*arguments, level=level, limits=LIMITS).solve(Options(timeout=1, max_steps=5))
    except LimitError as error:
        assert "--" in error.report(), text
    except InputError as error:
        # Only a fault of the whole input has no one place.
        whole = re.search("does not tell|holds no puzzle|puzzle, not a|no (file|model)", str(error))
        assert error.span or whole, f"{error}\n{text}"
        assert error.report().startswith("error: ")
    except Exception as error:
        raise AssertionError(text) from error


@pytest.mark.parametrize("name", FILES)
def test_damaged_files(tmp_path, name):
    model, text = FILES[name]
    path = tmp_path / name
    for mutant in mutants(text, name):
        path.write_text(mutant, encoding="utf-8")
        survives(mutant, *filter(None, [model, path]), level=1)


@pytest.mark.parametrize("genre", LINKS)
def test_damaged_links(genre):
    for mutant in mutants(LINKS[genre][0], genre):
        survives(mutant, SITE + mutant)


@pytest.mark.parametrize(
    "genre", ["context", "yajilin", "nonogram", "nurikabe", "lits", "kakuro", "tents", "hashi"]
)
def test_damaged_models(tmp_path, genre):
    path, data = tmp_path / "model.pzl", tmp_path / "data.txt"
    data.write_text(LINKS[genre][1].replace("/", "\n"))
    for mutant in mutants(bundled(genre).text, genre):
        path.write_text(mutant, encoding="utf-8")
        survives(mutant, path, data)


def test_damaged_pzl_puzzles(tmp_path):
    text = 'use starbattle\nboard 2 x 3\nstars = 1\nroom = """\n    a a b\n    c c b\n"""\n'
    for mutant in mutants(text, "puzzle"):
        (tmp_path / "puzzle.pzl").write_text(mutant, encoding="utf-8")
        survives(mutant, tmp_path / "puzzle.pzl")
