"""`pzlc convert`."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from pzlc.commands import SOLVED, flags
from pzlc.dsl import syntax
from pzlc.dsl.diagnostics import InputError, Source, printable
from pzlc.dsl.loader import find_bundled, parse_file
from pzlc.formats.gridtext import write_grid, write_pzl
from pzlc.formats.output import write_whole
from pzlc.puzzle import Puzzle

EXAMPLES = """\
  pzlc convert examples/yajilin.pzl --to puzzlink
  pzlc convert 'https://puzz.link/p?nurikabe/3/3/g2m' --to pzl -o nurikabe.pzl
  pzlc convert sudoku puzzles.txt --level 3 --to grid"""


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument(
        "--to", required=True, choices=["pzl", "grid", "puzzlink"], help="the form to write"
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    flags.add_limits(parser)


def run(args: Namespace) -> int:
    puzzle = flags.puzzle_of(args)
    output = None if args.output in (None, "-") else Path(args.output)
    if args.to == "pzl":
        text = _as_pzl(puzzle, output)
    else:
        text = write_grid(puzzle._data, puzzle._program.model.givens)
        text = (_as_link(puzzle, text) if args.to == "puzzlink" else text) + "\n"
    if output:
        write_whole(output, text)
    else:
        print(text, end="")
    return SOLVED


def _as_link(puzzle: Puzzle, grid: str) -> str:
    from pzlc.formats.links.puzzlink import encode_link

    rules = _rules(puzzle)
    genre = _bundled_name(rules)
    if genre is None:
        raise InputError(f"{rules.name} has rules of its own, which a link cannot hold")
    return encode_link(genre, grid)


def _as_pzl(puzzle: Puzzle, output: Path | None) -> str:
    model, rules = puzzle._program.model, _rules(puzzle)
    use = _bundled_name(rules)
    if use is None:
        path = Path(rules.name).resolve()
        if path.suffix != ".pzl" or (output and output.resolve() == path):
            raise InputError(f"the rules in {rules.name} must stay in a .pzl file of their own")
        folder = output.resolve().parent if output else Path.cwd()
        use = f'"{Path(os.path.relpath(path, folder)).as_posix()}"'
    fixed = (
        model.board and model.board.span.source in model.sources[: model.sources.index(rules) + 1]
    )
    titled = puzzle.title and puzzle.title not in model.names
    heading = f"# {printable(str(puzzle.title))}\n" if titled else ""
    return heading + write_pzl(use, puzzle._data, model.givens, sized=bool(fixed))


def _rules(puzzle: Puzzle) -> Source:
    """The outermost file that does more than give one model its size and data."""
    sources = puzzle._program.model.sources
    for source in reversed(sources[1:]):
        if _bundled_name(source):
            return source
        items = parse_file(source, puzzle._limits).items
        if sum(not _is_data(item) for item in items) > 1:  # one is its `use`
            return source
    return sources[0]


def _is_data(item: object) -> bool:
    is_size = isinstance(item, syntax.Board) and bool(item.size) and item.without is None
    return is_size or isinstance(item, syntax.Setting)


def _bundled_name(source: Source) -> str | None:
    name = Path(source.name).stem
    builtin = find_bundled(name)
    return name if builtin and builtin.text == source.text else None
