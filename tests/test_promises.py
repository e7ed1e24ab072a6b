"""What worked with a release works still: its programs, its command lines and its users' files.

Each folder of `stored/` was recorded from a release by `stored/record.py`. Anything may be added
to what it holds, and nothing taken away.
"""

import json
import re
from pathlib import Path

import pytest
from stored import record

import pzlc

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("stored/*/python.json"))


def stored(release, name):
    return json.loads((release / f"{name}.json").read_text())


def each_entry(name):
    return pytest.mark.parametrize(
        ("release", "name", "then"),
        [
            pytest.param(release, key, entry, id=f"{release.name}-{key}")
            for release in RELEASES
            for key, entry in stored(release, name).items()
        ],
    )


def losses(then, now, path=""):
    """What a description has lost, and each parameter that callers would have to add."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            if key in now:
                yield from losses(value, now[key], f"{path}/{key}")
            else:
                yield f"{path}/{key} is gone"
        if path.endswith("/parameters"):
            added = now.keys() - then.keys()
            yield from (f"{path}/{key} is required" for key in added if "optional" not in now[key])
    elif isinstance(then, list) and isinstance(now, list):
        yield from (f"{path} lost `{item}`" for item in then if item not in now)
    # A file that reads or replaces a `let` can do the same with a given.
    elif then != now and not (then == "let" and now.startswith("given")):
        yield f"{path} was {then!r}, and is {now!r}"


def test_an_addition_passes_and_a_removal_fails():
    then = {"f": {"parameters": {"a": ["position 0"]}}}
    more = {"g": {}, "f": {"parameters": {"a": ["position 0", "optional"], "b": ["optional"]}}}
    assert not list(losses(then, more))
    assert list(losses(then, {})) == ["/f is gone"]
    moved = {"f": {"parameters": {"b": ["position 0"], "a": ["position 1"]}}}
    assert list(losses(then, moved)) == [
        "/f/parameters/a lost `position 0`",
        "/f/parameters/b is required",
    ]


@pytest.mark.parametrize("name", record.DESCRIPTIONS)
def test_the_interface_has_lost_nothing(name):
    now = record.DESCRIPTIONS[name]()
    assert RELEASES
    assert [loss for release in RELEASES for loss in losses(stored(release, name), now)] == []


@each_entry("language")
def test_a_stored_model_has_the_same_solutions(release, name, then):
    assert record.solutions_of(release / "language" / f"{name}.pzl") == then


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_the_stored_models_use_the_whole_library(release):
    text = " ".join(path.read_text() for path in (release / "language").rglob("*.pzl"))
    words = set(re.findall(r"[a-z]+(?:-[a-z]+)*", text))
    assert stored(release, "library").keys() - words == set()


@each_entry("genres")
def test_a_stored_puzzle_has_the_same_answer_in_every_form(release, name, then):
    from_grid = pzlc.load_model(name).puzzle(then["grid"])
    assert pzlc.loads(then["pzl"]).text() == from_grid.text()
    if "puzzlink" in then:
        from_link = pzlc.load(then["puzzlink"].strip())
        assert from_link.verify(then["answer"]) == []
    result = from_grid.solve(unique=True)
    assert result.status == then["status"]
    assert result.status != "unique" or result.answer == then["answer"]


@each_entry("compiled")
def test_a_stored_formula_decodes(release, name, then):
    assert record.decoded(release / "compiled" / f"{name}.cnf") == then
