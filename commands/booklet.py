"""`-o book.pdf`, for the commands that have it."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from pzlc.commands import LIMIT, NO_SOLUTION, SEVERAL, SOLVED, flags
from pzlc.commands.display import remark, working
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.output import write_whole
from pzlc.puzzle import Puzzle


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--title", metavar="TEXT", help="of a .pdf booklet; default: the genre")
    parser.add_argument("--paper", type=str.lower, choices=["a4", "letter"], help="default: a4")


def is_wanted(args: Namespace) -> bool:
    """Asked before any work, so that a booklet which cannot be made fails at once."""
    if Path(args.output or "").suffix.lower() != ".pdf":
        if args.title or args.paper:
            raise InputError("--title and --paper are for a booklet", hint="add -o book.pdf")
        return False
    from pzlc.formats.pictures.files import require_pdf

    require_pdf()
    if not Path(args.output).parent.is_dir():
        raise InputError(f"cannot write {args.output}: there is no such folder")
    return True


def write(
    puzzles: Sequence[Puzzle], args: Namespace, answers: bool = True, unique: bool = False
) -> int:
    """The exit status is that of the worst puzzle."""
    from pzlc.parallel.jobs import with_progress
    from pzlc.publishing import booklet_pdf, graded

    options = flags.options_of(args)
    work = (graded(puzzle, options) for puzzle in puzzles)
    items = list(with_progress(work, len(puzzles), "grading"))
    with working("setting the pages"):
        content, notes = booklet_pdf(items, args.title, args.paper or "a4", answers)
    write_whole(args.output, content)
    for note in notes:
        remark(f"note: {note}")
    remark(f"{args.output}: {len(items):,} puzzle{'s' * (len(items) > 1)}")
    failures = {"unsolvable": NO_SOLUTION, "unknown": LIMIT} | (
        {"multiple": SEVERAL} if unique else {}
    )
    statuses = {item.status for item in items}
    return next((code for status, code in failures.items() if status in statuses), SOLVED)
