"""Runs several variants of the options on every puzzle of a file, and measures each run."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import fields
from functools import cache, partial
from hashlib import sha256
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from pzlc.compiler.encodings import FAMILIES
from pzlc.dsl.diagnostics import InputError, LimitError, PzlcError, Source, TimeLimitError
from pzlc.dsl.limits import Limits
from pzlc.experiments.comparison import Comparison, Run
from pzlc.experiments.records import HEADER, csv_lines, earlier_runs
from pzlc.formats.readers import Entry, read_entries
from pzlc.loading import Model, load_model, loads, model_from_sources
from pzlc.parallel.jobs import run_jobs, with_progress
from pzlc.puzzle import Puzzle
from pzlc.solvers.options import Options

__all__ = ["Comparison", "compare"]

_WARM_UP = "board 1 x 4\nfind mark: cells -> bool\nexactly-k(2, mark[cells])\n"
_WARM_UP_SECONDS = 1


class _Job(NamedTuple):
    """All that a worker needs. It gets the model's text, as it may be on another machine."""

    sources: tuple[Source, ...]
    limits: Limits
    variants: dict[str, Options]
    unique: bool


def compare(
    model: Model | str | Path,
    file: str | Path,
    variants: Sequence[Options],
    *,
    unique: bool = False,
    output: str | Path | None = None,
    resume: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: bool = False,
) -> Comparison:
    """Solve each puzzle of a file under each variant; the first variant is the baseline.

    `output` names a CSV file that gets every run as it ends, and that `resume` continues.
    """
    model = model if isinstance(model, Model) else load_model(model)
    job = _Job(model._program.model.sources, model._limits, _named(variants), unique)
    if resume and output is None:
        raise InputError("--resume needs the file to continue", hint="name it with -o FILE")
    path = None if output is None else Path(output)
    entries, total = _entries(model, file, progress)
    if path and path.exists() and file != "-" and path.samefile(file):
        raise InputError(f"{path} is the file of puzzles", hint="write the results elsewhere")
    comparison = Comparison(list(job.variants))
    if resume and path and path.is_file():
        for runs in earlier_runs(path, comparison.variants, (str(each.id) for each in entries)):
            comparison._add(runs)
    done = comparison._puzzles
    with ExitStack() as stack:
        table = stack.enter_context(path.open("ab" if done else "wb")) if path else None
        if table and not done:
            table.write(HEADER)
        work, lost = partial(_measure_all, job), partial(_lost, job)
        tasks = enumerate(entries, done)
        results = run_jobs(work, tasks, jobs=jobs, scheduler=scheduler, on_death=lost)
        stack.enter_context(closing(results))
        left = total and total - done
        for runs in with_progress(results, left, "puzzles") if progress else results:
            comparison._add(runs)
            if table:
                table.write(csv_lines(runs))
                table.flush()
    return comparison


def _entries(model: Model, file: str | Path, counted: bool) -> tuple[Iterator[Entry], int | None]:
    """The puzzles, and if that is wanted and the file can be read twice, their number."""
    read = partial(read_entries, file, model.name, model._limits)
    total = sum(1 for _ in read()) if counted and file != "-" and os.path.isfile(file) else None
    entries = read()
    first = next(entries, None)
    if first is None:
        raise InputError(f"{file} holds no puzzle")
    return chain([first], entries), total


def _named(variants: Sequence[Options]) -> dict[str, Options]:
    """Each variant by the settings in which they differ, as `loop=lazy solver=minisat`."""
    others = [each.name for each in fields(Options) if each.name not in ("methods", "trace")]
    settings = [
        {family: options.methods.get(family) for family in FAMILIES}
        | {name.replace("_", "-"): getattr(options, name) for name in others}
        for options in variants
    ]
    names = [
        " ".join(
            f"{name}={value}"
            for name, value in own.items()
            if value is not None and any(other[name] != value for other in settings)
        )
        or "default"
        for own in settings
    ]
    if len(set(names)) < max(len(names), 2):
        hint = "give a flag a list, as in --connected topological,doubletree"
        raise InputError("a comparison needs two or more variants, all different", hint=hint)
    return dict(zip(names, variants))


@cache
def _warm_up(solver: str, card: str) -> None:
    """Import what a variant needs, so that its first puzzle is not charged for that."""
    options = Options(solver=solver, methods={"card": card}, timeout=_WARM_UP_SECONDS)
    with suppress(PzlcError):
        loads(_WARM_UP).solve(options)


def _measure_all(job: _Job, task: tuple[int, Entry]) -> list[Run]:
    position, entry = task
    variants = list(job.variants.items())
    try:
        puzzle = model_from_sources(job.sources, job.limits)._read(entry)
    except PzlcError as error:
        return [_unfinished(Run(str(entry.id), name, ""), error) for name in job.variants]
    # The first to meet a board pays for its geometry, which is then kept: so none is first.
    with suppress(PzlcError):
        puzzle._instance(variants[0][1]).ground()
    # What else a place in the order is worth goes to each variant in turn.
    turn = position % len(variants)
    runs = {
        name: _measure(Run(str(entry.id), name, ""), puzzle, options, job.unique)
        for name, options in variants[turn:] + variants[:turn]
    }
    return [runs[name] for name in job.variants]


def _measure(run: Run, puzzle: Puzzle, options: Options, unique: bool) -> Run:
    if not options.solver.startswith("external:"):
        _warm_up(options.solver, options.methods.get("card", "auto"))
    try:
        result = puzzle.solve(options, unique=unique, detailed=True)
    except PzlcError as error:
        return _unfinished(run, error)
    stats, stages = result.stats, result.stats.get("stages")
    if stages:
        values = repr([solution.to_json() for solution in result.solutions[:1]])
        run = Run(
            run.id,
            run.variant,
            result.status,
            stats["variables"],
            stats["clauses"],
            round(stages.get("ground", 0) + stages.get("encode", 0), 6),
            stages.get("solve", 0),
            stats.get("conflicts"),
            stats.get("decisions"),
            stats.get("propagations"),
            sha256(values.encode()).hexdigest()[:16] if result.solutions else "",
        )
    return _unfinished(run, result.limit) if result.limit else run


def _unfinished(run: Run, error: PzlcError) -> Run:
    reached = "timeout" if isinstance(error, TimeLimitError) else "limit"
    status = reached if isinstance(error, LimitError) else "error"
    return run._replace(status=status, message=str(error))


def _lost(job: _Job, task: tuple[int, Entry], cause: str) -> list[Run]:
    return [Run(str(task[1].id), name, "error", message=cause) for name in job.variants]
