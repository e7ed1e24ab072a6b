"""`pzlc hint`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from pzlc.authoring.claims import read_tokens
from pzlc.authoring.hint import Advice, advise
from pzlc.commands import NO_SOLUTION, SOLVED, flags
from pzlc.commands.display import remark_on_reading, say, show_rules, show_scenes
from pzlc.compiler.board.marks import Label, label_of, point_of
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl.diagnostics import Source
from pzlc.formats.pictures.compose import puzzle_scene
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.text import read_source

EXAMPLES = """\
  pzlc hint examples/sudoku.pzl
  pzlc hint examples/hitori.pzl --from so-far.txt
  pzlc hint examples/context.pzl --all"""


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument(
        "--from", dest="partial", metavar="PARTIAL", help="an answer so far, with ? for open cells"
    )
    parser.add_argument("--all", action="store_true", help="walk the whole solve, and grade it")
    flags.add_format(parser)
    flags.add_shared(parser)


def run(args: Namespace) -> int:
    options, puzzle = flags.options_of(args), flags.puzzle_of(args)
    partial = read_source(args.partial, flags.limits_of(args)) if args.partial else None
    instance = puzzle._instance(options)
    advice = advise(instance, partial, options, args.all)
    if args.format == "json":
        print(json.dumps(advice.to_json()))
    else:
        marked = [cell for mistake in advice.mistakes for cell in mistake.cells]
        marked += [hint.finding.place for hint in advice.hints if not args.all]
        if args.format != "grid":
            show_scenes([_so_far(instance, partial, puzzle.title).highlighted(marked)])
        _tell(advice, args.all)
    if advice.status == "unsolvable":
        remark_on_reading(puzzle)
    return NO_SOLUTION if advice.status in ("unsolvable", "mistaken") else SOLVED


def _so_far(instance: Instance, partial: Source | None, title: str | None) -> Scene:
    """The puzzle, with a partial answer's tokens in the cells that have no clue written."""
    scene = puzzle_scene(instance, title)
    written = {mark.at for mark, _ in scene.marks() if isinstance(mark, Label)}
    tokens = read_tokens(instance, partial, partial=True) if partial else {}
    labels = [label_of(point_of(cell), token) for cell, token in tokens.items()]
    return scene._replace(answer=tuple(each for each in labels if each.at not in written))


def _tell(advice: Advice, whole: bool) -> None:
    for mistake in advice.mistakes:
        say(f"mistake: {mistake.message}")
    for number, hint in enumerate(advice.hints, 1):
        say(f"{f'{number}. ' * whole}{hint.finding}, because:")
        show_rules(hint.rules, with_source=not whole)
        if hint.known:
            say(f"  and so far: {', '.join(map(str, hint.known))}")
    if advice.status == "unsolvable":
        say("no solution (`pzlc explain` shows the conflict)")
    elif advice.status == "multiple" and (whole or not advice.hints):
        say("nothing more is forced: the puzzle has several solutions")
    elif advice.grade:
        hardest = max((len(hint.rules) for hint in advice.hints), default=0)
        say(f"grade: {advice.grade} ({len(advice.hints)} steps; rules in the hardest: {hardest})")
    elif not advice.hints and not advice.mistakes:
        say("nothing is left to find")
