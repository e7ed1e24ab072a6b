"""`pzlc batch`."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import closing, nullcontext
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from pzlc.commands import BAD_INPUT, SOLVED, flags
from pzlc.commands.display import remark
from pzlc.commands.run import failure_json
from pzlc.dsl.diagnostics import InputError, InternalError, LimitError, PzlcError, Source
from pzlc.dsl.limits import Limits
from pzlc.formats.readers import Entry, read_entries
from pzlc.loading import load_model, model_from_sources
from pzlc.parallel.jobs import run_jobs, with_progress
from pzlc.solvers.options import Options

EXAMPLES = """\
  pzlc batch sudoku one-a-line.txt --unique --jobs 2
  pzlc batch yajilin puzzles.jsonl -o results.jsonl --resume"""


class _Job(NamedTuple):
    """All that a worker needs. It gets the model's text, as it may be on another machine."""

    sources: tuple[Source, ...]
    limits: Limits
    options: Options
    unique: bool
    detailed: bool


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


def _solve(job: _Job, entry: Entry) -> _Line:
    try:
        puzzle = model_from_sources(job.sources, job.limits)._read(entry)
        result = puzzle.solve(job.options, unique=job.unique, detailed=job.detailed)
        return _line(entry, result.to_json(), result.limit)
    except PzlcError as error:
        return _line(entry, failure_json(error), error)


def _line(entry: Entry, result: dict[str, Any], trouble: PzlcError | None) -> _Line:
    message = f"{entry.id}: {trouble}" if isinstance(trouble, LimitError) else None
    return _Line(json.dumps({"id": entry.id, **result}), result["status"] == "error", message)


def _lost(entry: Entry, cause: str) -> _Line:
    return _line(entry, failure_json(InternalError(cause)), None)


def _skip_finished(path: Path, entries: Iterator[Entry]) -> bool:
    """Pass the entries that have their line, and drop a line cut short. True if one is an error."""
    failed, kept = False, 0
    with path.open("r+b") as file:
        for number, line in enumerate(file, 1):
            if not line.endswith(b"\n") and b'{"id":'.startswith(line[:6]):
                break
            entry = next(entries, None)
            try:
                earlier = json.loads(line)
                matches = entry is not None and earlier["id"] == entry.id
                failed |= earlier["status"] == "error"
            except (ValueError, KeyError, TypeError):
                matches = False
            if not matches:
                hint = "--resume continues the output of the same command"
                raise InputError(f"line {number} of {path} is not from these puzzles", hint=hint)
            kept += len(line)
        file.truncate(kept)
    return failed


def run(args: Namespace) -> int:
    limits, options = flags.limits_of(args), flags.options_of(args)
    model = load_model(args.model, limits=limits)
    if args.resume and not args.output:
        raise InputError("--resume needs the file to continue", hint="name it with -o FILE")
    output = Path(args.output) if args.output else None
    entries = read_entries(args.file, model.name, limits)
    first = next(entries, None)
    if first is None:
        raise InputError(f"{args.file} holds no puzzle")
    entries = chain([first], entries)
    failed = bool(args.resume and output and output.exists() and _skip_finished(output, entries))
    job = _Job(model._program.model.sources, limits, options, args.unique, args.stats)
    lines = run_jobs(
        partial(_solve, job), entries, jobs=args.jobs, scheduler=args.scheduler, on_death=_lost
    )
    mode = "a" if args.resume else "w"
    with closing(lines), open(output, mode) if output else nullcontext(sys.stdout) as file:
        # A progress bar would tangle with results on the same terminal.
        for line in lines if file.isatty() else with_progress(lines, None, "puzzles"):
            file.write(line.text + "\n")
            file.flush()
            failed |= line.is_error
            if line.message:
                remark(line.message)
    return BAD_INPUT if failed else SOLVED
