"""`pzlc hint`."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from itertools import islice

from pzlc.authoring.grade import Grade
from pzlc.authoring.hint import Hint, Lesson
from pzlc.commands import NO_SOLUTION, SOLVED, flags
from pzlc.commands.display import (
    grade_line,
    remark_on_reading,
    require_picture,
    say,
    show_details,
    show_scenes,
    show_sources,
    working,
)
from pzlc.dsl.diagnostics import LimitError
from pzlc.formats.text import read_source

EXAMPLES = """\
  pzlc hint examples/sudoku.pzl
  pzlc hint examples/hitori.pzl --from so-far.txt -o next.svg
  pzlc hint examples/context.pzl --all -o solve.html"""

DRAWS = True


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument(
        "--from", dest="partial", metavar="PARTIAL", help="an answer so far, with ? for open cells"
    )
    parser.add_argument("--all", action="store_true", help="walk the whole solve, and grade it")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="also write a picture; .html steps through --all"
    )
    flags.add_format(parser)
    flags.add_shared(parser)


def run(args: Namespace) -> int:
    require_picture(args.output)
    options, puzzle = flags.options_of(args), flags.puzzle_of(args)
    partial = read_source(args.partial, flags.limits_of(args)) if args.partial else None
    with working("solving"):
        lesson = Lesson(puzzle._instance(options), partial, options, puzzle.title)
    grade, limit = None, None
    try:
        grade = _walk(lesson, args)
    except LimitError as error:
        limit = error
    advice = lesson.advice(grade, is_cut_short=limit is not None)
    if args.format == "json":
        print(json.dumps(advice.to_json()))
    elif not limit:
        _conclude(lesson, grade, args)
    if args.output:
        advice.save(args.output)
    if limit:
        raise limit
    if advice.status == "unsolvable":
        remark_on_reading(puzzle)
    return NO_SOLUTION if advice.status in ("unsolvable", "mistaken") else SOLVED


def _walk(lesson: Lesson, args: Namespace) -> Grade | None:
    """Print each step as it is found."""
    is_drawn = args.format not in ("json", "grid")
    if is_drawn and (args.all or lesson.status in ("unsolvable", "mistaken")):
        show_scenes([lesson.opening()])
    steps = islice(lesson.steps(together=args.all), None if args.all else 1)
    for number, hints in enumerate(steps, 1):
        if args.format != "json":
            _tell(hints[0], number if args.all else None, is_drawn)
            sys.stdout.flush()
    with working("grading"):
        return lesson.grade() if args.all else None


def _tell(hint: Hint, number: int | None, is_drawn: bool) -> None:
    (step,) = hint._steps
    if is_drawn and number is None:
        show_scenes([step.in_terminal()])
    say(step.text if number is None else f"{number}. {step.text}")
    show_details(step.details)
    if number is None:
        show_sources(hint.rules)


def _conclude(lesson: Lesson, grade: Grade | None, args: Namespace) -> None:
    for mistake in lesson.mistakes:
        say(f"mistake: {mistake.message}")
    if lesson.status == "unsolvable":
        say("no solution (`pzlc explain` shows the conflict)")
    elif lesson.status == "multiple" and (args.all or not lesson.hints):
        say("nothing more is forced: the puzzle has several solutions")
    elif grade:
        say(grade_line(grade))
    elif not lesson.hints and not lesson.mistakes:
        say("nothing is left to find")
