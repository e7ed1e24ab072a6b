"""A pool of processes that outlives the death of any one.

The standard library's pools either hang or give up on everything when a worker dies; here each
worker has its own pipe, so that we know the one item that it took with it.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from typing import Any, TypeVar

from pzlc.dsl.diagnostics import LimitError, PzlcError, SolverError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# How many results may wait behind a slow item.
_MOST_AHEAD = 2000
_SECONDS_TO_LEAVE = 0.5


@contextmanager
def _signals_held() -> Iterator[None]:
    """A new worker must hear no signal before it has shed its parent's handlers."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, ())
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _leave(*_: object) -> None:
    """Leaving by an exception ends an outside solver before we end, and not just after."""
    signal.signal(signal.SIGTERM, lambda *_: None)
    sys.unraisablehook = lambda lost: None
    sys.exit(128 + signal.SIGTERM)


def obey_only_the_parent() -> None:
    """The parent decides what a terminal's signals mean. If it is killed, the worker goes too."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, _leave)
    if sys.platform != "win32":
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_SETMASK, ())
    # A forked worker shares this file with its parent's event loop, which would hear our signals.
    signal.set_wakeup_fd(-1)

    def follow() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


def _serve(work: Callable[[Any], Any], pipe: Any, parents_end: Any) -> None:
    parents_end.close()
    obey_only_the_parent()
    with suppress(EOFError, OSError):
        while True:
            item = pipe.recv()
            try:
                pipe.send((work(item), None))
            except PzlcError as error:
                pipe.send((None, error))
            except MemoryError:
                pipe.send((None, LimitError("the machine ran out of memory")))


class _Worker:
    def __init__(self, work: Callable[[Any], Any]) -> None:
        self.pipe, theirs = multiprocessing.Pipe()
        arguments = (work, theirs, self.pipe)
        self.process = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
        self.process.start()
        theirs.close()


def _stop(workers: Sequence[_Worker]) -> None:
    for worker in workers:
        worker.pipe.close()
        worker.process.terminate()
    end = time.monotonic() + _SECONDS_TO_LEAVE
    for worker in workers:
        worker.process.join(max(end - time.monotonic(), 0))
        worker.process.kill()
        worker.process.join()


def _bury(worker: _Worker) -> str:
    """Clear up after a worker that has died, and say so."""
    worker.process.join(_SECONDS_TO_LEAVE)
    _stop([worker])
    return f"its worker died, with status {worker.process.exitcode}"


def run_in_workers(
    work: Callable[[Item], Outcome],
    items: Iterable[Item],
    jobs: int,
    on_death: Callable[[Item, str], Outcome],
) -> Iterator[Outcome]:
    waiting = enumerate(items)
    started: list[_Worker] = []
    idle: list[_Worker] = []
    busy: dict[Any, tuple[_Worker, int, Item]] = {}
    finished: dict[int, tuple[Any, PzlcError | None]] = {}
    due = 0
    try:
        while True:
            while (
                len(busy) < jobs and len(finished) < _MOST_AHEAD and (task := next(waiting, None))
            ):
                if not idle:
                    with _signals_held():
                        started.append(_Worker(work))
                    idle.append(started[-1])
                worker = idle.pop()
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
                    cause = _bury(worker)
                    started.remove(worker)
                    finished[position] = (on_death(item, cause), None)
    finally:
        _stop(started)


def as_finished(
    work: Callable[[Item], Outcome], items: Iterable[Item]
) -> Generator[tuple[Item, Outcome | PzlcError], None, None]:
    """Start on all the items at once. Closing the generator ends those that are still at work."""
    busy: dict[Any, tuple[_Worker, Item]] = {}
    started: list[_Worker] = []
    try:
        for item in items:
            with _signals_held():
                started.append(_Worker(work))
            busy[started[-1].pipe] = (started[-1], item)
            with suppress(OSError):
                started[-1].pipe.send(item)
        while busy:
            worker, item = busy.pop(wait(list(busy))[0])
            try:
                outcome, error = worker.pipe.recv()
            except (EOFError, OSError):
                outcome, error = None, SolverError(_bury(worker))
            yield item, error or outcome
    finally:
        _stop(started)
