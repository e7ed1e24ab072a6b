"""`pzlc convert`."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from pathlib import Path

from pzlc.commands import SOLVED, flags
from pzlc.commands.display import remark
from pzlc.dsl import syntax
from pzlc.dsl.diagnostics import InputError, Source, printable
from pzlc.dsl.loader import bundled_name
from pzlc.formats.gridtext import write_grid, write_pzl
from pzlc.formats.links.contents import Written
from pzlc.formats.output import write_whole
from pzlc.loading import LinkedPuzzle
from pzlc.puzzle import Puzzle

EXAMPLES = """\
  pzlc convert examples/yajilin.pzl --to puzzlink
  pzlc convert 'https://puzz.link/p?nurikabe/3/3/g2m' --to pzl -o nurikabe.pzl
  pzlc convert sudoku puzzles.txt --level 3 --to grid"""


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument("--to", required=True, choices=list(_TARGETS), help="the form to write")
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    flags.add_limits(parser)


def run(args: Namespace) -> int:
    puzzle = flags.puzzle_of(args)
    output = None if args.output in (None, "-") else Path(args.output)
    text, omissions = _TARGETS[args.to](puzzle, output)
    text = text.removesuffix("\n") + "\n"
    if output:
        write_whole(output, text)
    else:
        print(text, end="")
    for omission in omissions:
        remark(f"note: {omission}")
    return SOLVED


def _title(puzzle: Puzzle) -> str | None:
    is_own = puzzle.title and puzzle.title not in puzzle._program.model.names
    return printable(str(puzzle.title)) if is_own else None


def _lost_title(puzzle: Puzzle) -> tuple[str, ...]:
    return (f"the title `{title}` is left out",) if (title := _title(puzzle)) else ()


def _as_grid(puzzle: Puzzle, output: Path | None) -> Written:
    model, rules, omissions = puzzle._program.model, _rules(puzzle), _lost_title(puzzle)
    is_puzzles_own = model.data or (model.board and model.board.size)
    if is_puzzles_own and not bundled_name(rules):
        omissions += (f"grid text holds only the data, so the rules in {rules.name} are left out",)
    return Written(write_grid(puzzle._data, model.givens), omissions)


def _as_claimed_link(kind: str, puzzle: Puzzle, output: Path | None) -> Written:
    """An address of a kind that models declare in their `link` blocks."""
    from pzlc.formats.links.claims import write_claimed

    site = import_module(f"pzlc.formats.links.{kind}").SITE
    link = write_claimed(site, puzzle._program, _rules(puzzle), puzzle._data, puzzle._limits)
    return link._replace(omissions=link.omissions + _lost_title(puzzle))


def _as_penpa(puzzle: Puzzle, output: Path | None) -> Written:
    from pzlc.formats.penpa.writing import write

    return write(puzzle._instance(), _title(puzzle))


def _as_fpuzzles(puzzle: Puzzle, output: Path | None) -> Written:
    from pzlc.formats.variant_sudoku.fpuzzles_writer import write

    return write(puzzle._instance(), _title(puzzle))


def _as_pzl(puzzle: Puzzle, output: Path | None) -> Written:
    model, rules = puzzle._program.model, _rules(puzzle)
    heading = f"# {title}\n" if (title := _title(puzzle)) else ""
    if rules.name.startswith("<") and isinstance(puzzle, LinkedPuzzle):
        return Written(heading + rules.text)  # an address that carries rules of its own
    use = bundled_name(rules)
    if use is None:
        path = Path(rules.name).resolve()
        if path.suffix != ".pzl" or (output and output.resolve() == path):
            raise InputError(f"the rules in {rules.name} must stay in a .pzl file of their own")
        folder = output.resolve().parent if output else Path.cwd()
        use = f'"{Path(os.path.relpath(path, folder)).as_posix()}"'
    fixed = (
        model.board and model.board.span.source in model.sources[: model.sources.index(rules) + 1]
    )
    return Written(heading + write_pzl(use, puzzle._data, model.givens, sized=bool(fixed)))


def _rules(puzzle: Puzzle) -> Source:
    """The outermost file that does more than give one model its size and data."""
    files = puzzle._program.files
    for file in reversed(files[1:]):
        # One item that is no data is the file's `use`.
        if bundled_name(file.source) or sum(not syntax.is_data(item) for item in file.items) > 1:
            return file.source
    return files[0].source


# Each form is written from a puzzle and the file that it goes to, if any.
_TARGETS: Mapping[str, Callable[[Puzzle, Path | None], Written]] = {
    "pzl": _as_pzl,
    "grid": _as_grid,
    "puzzlink": partial(_as_claimed_link, "puzzlink"),
    "penpa": _as_penpa,
    "f-puzzles": _as_fpuzzles,
    "tatham": partial(_as_claimed_link, "tatham"),
}
