"""Hands work to a Dask cluster, whose workers must have the same pzlc installed."""

from __future__ import annotations

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, Generic, TypeVar

from pzlc.dsl.diagnostics import InputError, PzlcError, missing_extra
from pzlc.version import VERSION

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_MOST_AHEAD = 256
_SECONDS_TO_CONNECT = 5
_SECONDS_BETWEEN_LOOKS = 1
_SAME_PZLC = f"the scheduler and every worker need pzlc {VERSION}"

_log = logging.getLogger("pzlc")
_turn = threading.Lock()


def _in_turn(work: Callable[[Item], Outcome], item: Item, version: str) -> Outcome:
    """Threads share one interpreter: side by side, each would spend the others' time limit."""
    if version != VERSION:
        raise InputError(f"a worker has pzlc {VERSION}, and this machine {version}")
    with _turn:
        return work(item)


def run_on_cluster(
    work: Callable[[Item], Outcome],
    items: Iterable[Item],
    address: str,
    on_death: Callable[[Item, str], Outcome],
) -> Iterator[Outcome]:
    """Dask runs a lost item again elsewhere; only one that keeps killing workers is given up."""
    with _connected(address) as client:
        cluster = _Cluster(client, address, work, on_death)
        ahead: deque[tuple[Item, Any]] = deque()
        for item in items:
            ahead.append((item, cluster.submit(item)))
            while ahead and (len(ahead) >= _MOST_AHEAD or ahead[0][1].done()):
                yield cluster.collect(*ahead.popleft())
        while ahead:
            yield cluster.collect(*ahead.popleft())


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("--scheduler needs Dask", "dask") from None
    # Dask logs a traceback for each failure that we are about to put in words.
    logs = [logging.getLogger(f"distributed{part}") for part in ("", ".client")]
    levels = [log.level for log in logs]
    for log in logs:
        log.setLevel(logging.CRITICAL + 1)
    try:
        try:
            client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"cannot reach a scheduler at {address}: {error}") from None
        try:
            yield client
        finally:
            with suppress(Exception):
                client.close(timeout=2)
    finally:
        for log, level in zip(logs, levels):
            log.setLevel(level)


class _Cluster(Generic[Item, Outcome]):
    def __init__(
        self,
        client: Any,
        address: str,
        work: Callable[[Item], Outcome],
        on_death: Callable[[Item, str], Outcome],
    ) -> None:
        self._client, self._address = client, address
        self._work, self._on_death = work, on_death
        self._notice: str | None = None
        with self._failures_in_words():
            self._look()

    def submit(self, item: Item) -> Any:
        task = partial(_in_turn, self._work, item, VERSION)
        with self._failures_in_words():
            # In a closure, the item is not searched for task keys.
            return self._client.submit(lambda: task(), pure=False)

    def collect(self, item: Item, future: Any) -> Outcome:
        from distributed import KilledWorker, TimeoutError

        with self._failures_in_words():
            while not future.done():
                try:
                    future.exception(timeout=_SECONDS_BETWEEN_LOOKS)
                except TimeoutError:
                    self._look()
            try:
                outcome: Outcome = future.result()
            except KilledWorker:
                return self._on_death(item, "it killed every worker that tried it")
            return outcome

    def _look(self) -> None:
        """Say why the work goes slowly or not at all, each time that the reason changes."""
        client, notice = self._client, None
        threads = client.sync(client.scheduler.ncores, callback_timeout=30).values()
        if not threads:
            notice = "has no workers; waiting for one (start it with `dask worker`, or Ctrl-C)"
        elif max(threads) > 1:
            notice = (
                "has workers with several threads, and each takes one puzzle at a time;"
                " to use every core, start them with `--nworkers N --nthreads 1`"
            )
        if notice and notice != self._notice:
            _log.warning("the cluster at %s %s", self._address, notice)
        self._notice = notice

    @contextmanager
    def _failures_in_words(self) -> Iterator[None]:
        try:
            yield
        except PzlcError:
            raise
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or self._client.status != "running":
                hint = "with -o FILE, --resume continues from here"
                raise InputError(f"the scheduler at {self._address} went away", hint=hint) from None
            cause = f"{type(error).__name__}: {str(error)[:200]}"
            raise InputError(f"the cluster cannot run this: {cause}", hint=_SAME_PZLC) from None
