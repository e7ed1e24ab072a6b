"""A pool of processes that outlives the death of any one.

The standard library's pools either hang or give up on everything when a worker dies; here each
worker has its own pipe, so that we know the one item that it took with it.
"""

from __future__ import annotations

import multiprocessing
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any

from pzlc.dsl.diagnostics import PzlcError
from pzlc.parallel.jobs import Item, Outcome

# How many results may wait behind a slow item.
_MOST_AHEAD = 2000


def _serve(work: Callable[[Any], Any], pipe: Any, parents_end: Any) -> None:
    parents_end.close()
    # Leaving by an exception lets an outside solver be ended too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with suppress(EOFError, OSError, KeyboardInterrupt):
        while True:
            item = pipe.recv()
            try:
                pipe.send((work(item), None))
            except PzlcError as error:
                pipe.send((None, error))


class _Worker:
    def __init__(self, work: Callable[[Any], Any]) -> None:
        self.pipe, theirs = multiprocessing.Pipe()
        arguments = (work, theirs, self.pipe)
        self.process = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.pipe.close()
        self.process.terminate()
        self.process.join(0.5)
        self.process.kill()
        self.process.join()


def run_in_workers(
    work: Callable[[Item], Outcome],
    items: Iterable[Item],
    jobs: int,
    on_death: Callable[[Item, str], Outcome],
) -> Iterator[Outcome]:
    waiting = enumerate(items)
    idle: list[_Worker] = []
    busy: dict[Any, tuple[_Worker, int, Item]] = {}
    finished: dict[int, tuple[Any, PzlcError | None]] = {}
    due = 0
    sys.stdout.flush()
    try:
        while True:
            while (
                len(busy) < jobs and len(finished) < _MOST_AHEAD and (task := next(waiting, None))
            ):
                worker = idle.pop() if idle else _Worker(work)
                busy[worker.pipe] = (worker, *task)
                with suppress(OSError):  # A dead worker shows when its answer is read.
                    worker.pipe.send(task[1])
            while due in finished:
                outcome, error = finished.pop(due)
                if error is not None:
                    raise error
                yield outcome
                due += 1
            if not busy:
                if task is None:
                    return
                continue
            for pipe in wait(list(busy)):
                worker, position, item = busy.pop(pipe)
                try:
                    finished[position] = worker.pipe.recv()
                    idle.append(worker)
                except (EOFError, OSError):
                    worker.stop()
                    cause = f"its worker died, with status {worker.process.exitcode}"
                    finished[position] = (on_death(item, cause), None)
    finally:
        for worker in [*idle, *[entry[0] for entry in busy.values()]]:
            worker.stop()
