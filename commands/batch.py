"""`pzlc batch`."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

from pzlc.collection import entries_of
from pzlc.commands import BAD_INPUT, SOLVED, flags
from pzlc.commands.display import remark
from pzlc.commands.run import failure_json
from pzlc.dsl.diagnostics import InternalError, LimitError, PzlcError
from pzlc.formats.readers import Entry
from pzlc.loading import LinkedPuzzle, Model, load_model
from pzlc.parallel.jobs import run_jobs, with_progress
from pzlc.parallel.journal import JsonLines
from pzlc.solvers.options import Options

EXAMPLES = """\
  pzlc batch sudoku one-a-line.txt --unique --jobs 2
  pzlc batch yajilin puzzles.jsonl -o results.jsonl --resume"""


class _Line(NamedTuple):
    text: str
    is_error: bool = False
    message: str | None = None


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a bundled name or a .pzl file")
    parser.add_argument(
        "file", metavar="FILE", help="JSON Lines with id and problem, or any puzzle file"
    )
    parser.add_argument("--unique", action="store_true", help="prove each solution unique")
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    parser.add_argument("--format", choices=["json"], help="always JSON Lines")
    flags.add_jobs(parser)
    flags.add_shared(parser)


def _solve(model: Model, options: Options, entry: Entry, *, unique: bool, detailed: bool) -> _Line:
    try:
        puzzle = model._read(entry)
        result = puzzle.solve(options, unique=unique, detailed=detailed)
        notes = puzzle.omissions if isinstance(puzzle, LinkedPuzzle) else ()
        if result.status == "unsolvable":
            notes += puzzle._reading_notes()
        return _line(entry, result.to_json(), result.limit or "; ".join(notes))
    except PzlcError as error:
        return _line(entry, failure_json(error), error if isinstance(error, LimitError) else None)


def _line(entry: Entry, result: dict[str, Any], trouble: LimitError | str | None) -> _Line:
    message = f"{entry.id}: {trouble}" if trouble else None
    return _Line(json.dumps({"id": entry.id, **result}), result["status"] == "error", message)


def _lost(entry: Entry, cause: str) -> _Line:
    return _line(entry, failure_json(InternalError(cause)), None)


def _earlier_status(entries: Iterator[Entry], line: Any) -> str:
    entry = next(entries, None)
    if entry is None or line["id"] != entry.id:
        raise ValueError(line)
    return str(line["status"])


def run(args: Namespace) -> int:
    options, model = flags.options_of(args), load_model(args.model, limits=flags.limits_of(args))
    journal = JsonLines(args.output or None, args.resume)
    entries = entries_of(model, args.file)
    failed = "error" in set(journal.objects(partial(_earlier_status, entries), "these puzzles"))
    work = partial(_solve, model, options, unique=args.unique, detailed=args.stats)
    lines = run_jobs(work, entries, jobs=args.jobs, scheduler=args.scheduler, on_death=_lost)
    # A progress bar would tangle with results on the same terminal.
    has_bar = args.output or not sys.stdout.isatty()
    with closing(lines), journal.writing() as write:
        for line in with_progress(lines, None, "puzzles") if has_bar else lines:
            if args.output:
                write(line.text + "\n")
            else:
                print(line.text + "\n", end="", flush=True)
            failed |= line.is_error
            if line.message:
                remark(line.message)
    return BAD_INPUT if failed else SOLVED
