"""The docs' examples run, and their tables are current.

A `pzl` block is checked, a `python` block is run, and each `$ pzlc` line of a `console` block must
print what follows it, where `...` stands for anything. `file=NAME` saves a block under that name.
"""

import io
import re
import runpy
import shlex
import shutil
from contextlib import redirect_stderr, redirect_stdout

import pytest
from conftest import ROOT

import pzlc
from pzlc.commands import main
from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.front import LIBRARY
from pzlc.dsl.limits import MEASURES
from pzlc.dsl.loader import prelude

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EVERYTHING = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def printed(*words):
    output = io.StringIO()
    with redirect_stdout(output), redirect_stderr(output):
        status = main(words)
    return status, output.getvalue()


def tidy(text):
    return "\n".join(line.rstrip() for line in text.strip().split("\n"))


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    for kind, notes, body in re.findall(r"^```(\w+)([^\n]*)\n(.*?)^```$", text, re.M | re.S):
        named = re.search(r"file=(\S+)", notes)
        path = tmp_path / (named[1] if named else "block.pzl")
        path.write_text(body, encoding="utf-8")
        if kind == "pzl":
            status, output = printed("check", str(path))
            assert status == (2 if "fails" in notes else 0), output
        elif kind == "python":
            runpy.run_path(str(path))
        elif kind == "console":
            for command, shown in re.findall(r"^\$ pzlc (.*)\n((?:(?!\$ ).*\n)*)", body, re.M):
                output = printed(*shlex.split(command))[1]
                pattern = re.escape(tidy(shown)).replace(re.escape("..."), ".*")
                assert re.fullmatch(pattern, tidy(output), re.S), f"{command}\n{output}"
    for target in re.findall(r'(?:\]\(|src=")(?!http)([^)#"]+)', text):
        assert (page.parent / target).exists(), target
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)\)", text):
        assert anchor in anchors(page.parent / target if target else page), f"{target}#{anchor}"


def test_the_list_of_genres_is_current():
    made = runpy.run_path(str(ROOT / "docs/make_genres.py"))["page"]()
    assert (ROOT / "docs/genres.md").read_text(encoding="utf-8") == made


def test_every_name_is_documented():
    functions = [name for name in LIBRARY.signatures if re.fullmatch(r"[a-z-]{2,}", name)]
    methods = [name for family in FAMILIES.values() for name in family]
    names = [
        *functions,
        *methods,
        *(item.name for file in prelude() for item in file.items),
        *pzlc.__all__,
    ]
    missing = [name for name in names if not re.search(rf"`{name}[`(.]", EVERYTHING)]
    assert missing == ["__version__"]
    assert all(getattr(pzlc, name) for name in pzlc.__all__)


def test_the_limits_are_as_documented():
    for name in MEASURES:
        assert re.search(rf"`--max-{name}` .* {getattr(pzlc.Limits(), name):,} \|", EVERYTHING)
