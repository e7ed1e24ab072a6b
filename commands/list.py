"""`pzlc list`."""

from __future__ import annotations

import json
import textwrap
from argparse import ArgumentParser, Namespace
from itertools import groupby
from typing import Any

from pzlc.commands import SOLVED, flags
from pzlc.commands.example import example
from pzlc.compiler.encodings import FAMILIES
from pzlc.dsl.diagnostics import InputError, printable
from pzlc.dsl.loader import Summary, bundled_name, find_bundled, genres, no_such_model, summary
from pzlc.loading import Model, load, load_model
from pzlc.solvers.backends import SOLVERS

EXAMPLES = """\
  pzlc list                  everything
  pzlc list loop             the genres that speak of a loop
  pzlc list yajilin          its rules, and how its puzzles are written
  pzlc list mine.pzl         how the puzzles of your own model are written
  pzlc list --format json"""
_WIDTH = 100


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("word", metavar="WORD", nargs="?", help="a genre, or a word to search for")
    flags.add_format(parser)


def run(args: Namespace) -> int:
    if args.format != "json" and (args.word or "").endswith(".pzl"):
        print(*_layout(load_model(args.word)) or ["This model takes no data."], sep="\n")
        return SOLVED
    word = "-".join((args.word or "").lower().split())
    source = find_bundled(word)
    genre = source and bundled_name(source)
    matches = [each for each in map(summary, genres()) if _mentions(each, word)]
    if genre and genre in genres():
        matches = [summary(genre), *[each for each in matches if each.name != genre]]
    if not matches:
        raise no_such_model(args.word)
    if args.format == "json":
        encodings = {family: list(methods) for family, methods in FAMILIES.items()}
        models = [_as_json(each) for each in matches]
        print(json.dumps({"models": models, "encodings": encodings, "solvers": dict(SOLVERS)}))
    elif genre in genres():
        _describe(matches[0], [each.name for each in matches[1:]])
    else:
        _list_genres(matches)
        if not word:
            _list_methods()
    return SOLVED


def _mentions(genre: Summary, word: str) -> bool:
    text = " ".join([genre.name, *genre.aliases, genre.family, genre.title, genre.rules])
    return word.replace("-", " ") in text.lower().replace("-", " ")


def _as_json(genre: Summary) -> dict[str, Any]:
    return {**genre._asdict(), "aliases": list(genre.aliases)}


def _list_genres(matches: list[Summary]) -> None:
    by_family = sorted(matches, key=lambda each: each.family)
    for family, members in groupby(by_family, lambda each: each.family):
        print(family)
        for genre in members:
            others = f" (also {', '.join(genre.aliases)})" if genre.aliases else ""
            print(f"  {genre.name:<21} {genre.description}{others}")
        print()
    print(f"{len(matches)} of {len(genres())} genres; `pzlc list GENRE` gives the rules of one")


def _list_methods() -> None:
    print("\nencodings")
    for family, methods in FAMILIES.items():
        print(f"  --{family:<20}{', '.join(methods)}")
    print("\nsolvers")
    for name, description in SOLVERS.items():
        print(f"  {name:<21} {description}")


def _layout(model: Model) -> list[str]:
    """How a model's puzzles are written as grid text."""
    givens = model._program.model.givens
    header = ["rows", "columns"]
    header += [f"[{g.name}]" if g.optional else g.name for g in givens if not g.block]
    lines = [f"  {printable(g.span.source_line().strip().removeprefix('given '))}" for g in givens]
    return lines and [f"Its text is a line `{' '.join(header)}`, and then its blocks:", *lines]


def _describe(genre: Summary, related: list[str]) -> None:
    print(f"{genre.title} ({', '.join([genre.name, *genre.aliases])})\n")
    print(textwrap.fill(genre.rules[:1].upper() + genre.rules[1:], _WIDTH))
    if layout := _layout(load_model(genre.name)):
        print("", *layout, sep="\n")
    try:
        path = example(genre.name)
    except InputError:
        return
    puzzle = load(path)
    is_all_data = any(puzzle._data.values.values())
    print(f"\nFor example (`pzlc example {genre.name}`):")
    print(textwrap.indent(puzzle.text() if is_all_data else path.read_text("utf-8").strip(), "  "))
    if related:
        print(f"\n{textwrap.fill('See also: ' + ', '.join(related), _WIDTH)}")
