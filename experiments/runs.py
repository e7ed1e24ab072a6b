"""Runs several variants of the options on every puzzle of a file, and measures each run."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any, Protocol

from pzlc.compiler.ground.grounding import ground
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl.diagnostics import LimitError, PzlcError, TimeLimitError
from pzlc.experiments.comparison import Comparison, Run
from pzlc.experiments.records import HEADER, csv_lines, read_runs
from pzlc.formats.readers import Entry
from pzlc.parallel.jobs import run_jobs, with_progress
from pzlc.parallel.journal import Journal
from pzlc.solvers.options import Options

_WARM_UP_SECONDS = 0.5
# The solvers and counters that this process has used.
_warm: set[tuple[str, str | None]] = set()


class Solved(Protocol):
    """What is read of the driver's `Result`."""

    @property
    def status(self) -> str: ...
    @property
    def solutions(self) -> Sequence[Any]: ...
    @property
    def stats(self) -> Mapping[str, Any]: ...
    @property
    def limit(self) -> LimitError | None: ...


class Subject(Protocol):
    """What is asked of the driver's `Puzzle`."""

    def solve(self, options: Options, *, unique: bool, detailed: bool) -> Solved: ...

    def _instance(self, options: Options) -> Instance: ...


def run_all(
    read: Callable[[Entry], Subject],
    entries: Iterator[Entry],
    variants: Mapping[str, Options],
    *,
    unique: bool,
    output: str | Path | None,
    resume: bool,
    jobs: int,
    scheduler: str | None,
    progress: bool,
    total: int | None,
) -> Comparison:
    """`read` must be picklable. `total` is the number of entries, for the progress bar."""
    comparison = Comparison(list(variants))
    journal = Journal(output, resume, header=HEADER, lines=len(variants))
    earlier = partial(read_runs, comparison.variants, entries)
    for runs in journal.earlier(earlier, "these puzzles and variants"):
        comparison._add(runs)
    done = comparison._puzzles
    work, lost = partial(_measure_all, read, variants, unique), partial(_lost, variants)
    tasks = enumerate(entries, done)
    results = run_jobs(work, tasks, jobs=jobs, scheduler=scheduler, on_death=lost)
    with journal.writing() as write, closing(results):
        left = total and total - done
        for runs in with_progress(results, left, "puzzles") if progress else results:
            comparison._add(runs)
            write(csv_lines(runs))
    return comparison


def _measure_all(
    read: Callable[[Entry], Subject],
    variants: Mapping[str, Options],
    unique: bool,
    task: tuple[int, Entry],
) -> list[Run]:
    position, entry = task
    order = list(variants.items())
    try:
        puzzle = read(entry)
    except PzlcError as error:
        return [_unfinished(Run(str(entry.id), name, ""), error) for name in variants]
    # The first to meet a board pays for its geometry, which is then kept: so none is first.
    with suppress(PzlcError):
        ground(puzzle._instance(order[0][1]))
    # What else a place in the order is worth goes to each variant in turn.
    turn = position % len(order)
    runs = {
        name: _measure(Run(str(entry.id), name, ""), puzzle, options, unique)
        for name, options in order[turn:] + order[:turn]
    }
    return [runs[name] for name in variants]


def _warm_up(puzzle: Subject, options: Options) -> None:
    """Import what a variant needs, so that its first puzzle is not charged for that."""
    needs = (options.solver, options.methods.get("card"))
    if needs not in _warm and not options.solver.startswith("external:"):
        _warm.add(needs)
        with suppress(PzlcError):
            brief = replace(options, timeout=_WARM_UP_SECONDS, trace=None)
            puzzle.solve(brief, unique=False, detailed=False)


def _measure(run: Run, puzzle: Subject, options: Options, unique: bool) -> Run:
    _warm_up(puzzle, options)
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


def _lost(variants: Mapping[str, Options], task: tuple[int, Entry], cause: str) -> list[Run]:
    return [Run(str(task[1].id), name, "error", message=cause) for name in variants]
