"""Runs one piece of work on many items: here, in several processes, or on a Dask cluster.

Results come in the order of the items, and only a bounded number are ever ahead of the reader.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def run_jobs(
    work: Callable[[Item], Outcome],
    items: Iterable[Item],
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    on_death: Callable[[Item, str], Outcome],
) -> Generator[Outcome, None, None]:
    """`work` must be picklable. An item whose worker dies gets its result from `on_death`."""
    if scheduler is not None:
        from pzlc.parallel.cluster import run_on_cluster

        yield from run_on_cluster(work, items, scheduler, on_death)
    elif jobs > 1:
        from pzlc.parallel.workers import run_in_workers

        yield from run_in_workers(work, items, jobs, on_death)
    else:
        yield from map(work, items)


def with_progress(results: Iterable[Outcome], total: int | None, label: str) -> Iterator[Outcome]:
    """The results, with a progress bar on standard error if that is a terminal."""
    if not sys.stderr.isatty():
        yield from results
        return
    from rich import progress
    from rich.console import Console

    columns = (progress.TextColumn(label), progress.BarColumn(), progress.MofNCompleteColumn())
    with progress.Progress(
        *columns,
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(label, total=total)
        for result in results:
            yield result
            bar.advance(task)
