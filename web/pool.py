"""Worker processes, any of which can be stopped in the middle of a job."""

from __future__ import annotations

import asyncio
import json
import multiprocessing
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.util import get_temp_dir

from pzlc.web.jobs import work
from pzlc.web.request import Settings

_MOST_WORKERS = 4
# A job notices its own time limit, and keeps what it has found. This is for one that does not.
_SECONDS_OVER = 5
# A job that nobody waits for may still finish in this time, as its worker has the model compiled.
_SECONDS_UNWANTED = 0.25

if sys.platform == "win32":
    _PROCESSES = multiprocessing.get_context("spawn")
else:
    # Unlike a fork of the server, this holds none of its sockets.
    _PROCESSES = multiprocessing.get_context("forkserver")


class _Worker:
    def __init__(self, settings: Settings) -> None:
        self.pipe, theirs = _PROCESSES.Pipe()
        self.process = _PROCESSES.Process(target=work, args=(theirs, settings), daemon=True)
        self.process.start()
        theirs.close()

    async def relay(self, job: str, body: bytes, hear: Callable[[bytes], None]) -> bool:
        """False if the worker died."""
        with suppress(EOFError, OSError):
            await asyncio.to_thread(self.pipe.send, (job, body))
            while line := await asyncio.to_thread(self.pipe.recv_bytes):
                hear(line)
            return True
        return False


class Pool:
    def __init__(self, settings: Settings) -> None:
        _PROCESSES.set_forkserver_preload(["pzlc.web.warm"])
        self._settings = settings
        self._seconds = (settings.options.timeout or 0) * 2 + _SECONDS_OVER
        self._idle = [_Worker(settings)]
        self._all = set(self._idle)
        self._places = asyncio.Semaphore(_MOST_WORKERS)

    async def run(
        self, job: str, body: bytes, hear: Callable[[bytes], None], unwanted: asyncio.Future[None]
    ) -> None:
        """Pass each of a job's messages to `hear`, until it ends or is `unwanted`."""
        async with self._places:
            if unwanted.done():
                return
            worker = self._take()
            relay = asyncio.ensure_future(worker.relay(job, body, hear))
            ends: list[asyncio.Future[bool] | asyncio.Future[None]] = [relay, unwanted]
            await asyncio.wait(ends, timeout=self._seconds, return_when=asyncio.FIRST_COMPLETED)
            await asyncio.wait([relay], timeout=_SECONDS_UNWANTED)
            has_ended = relay.done()
            if has_ended and relay.result():
                self._idle.append(worker)
                return
            self._stop(worker)
            await relay
            worker.pipe.close()
            cause = "died, perhaps for lack of memory" if has_ended else "was stopped for time"
            error = {"message": f"the worker {cause}", "hint": "the next change starts a new one"}
            hear(json.dumps({"errors": [error]}).encode() + b"\n")

    def _take(self) -> _Worker:
        while self._idle:
            worker = self._idle.pop()
            if worker.process.is_alive():
                return worker
            self._stop(worker)
        worker = _Worker(self._settings)
        self._all.add(worker)
        return worker

    def _stop(self, worker: _Worker) -> None:
        self._all.discard(worker)
        worker.process.kill()

    def close(self) -> None:
        for worker in list(self._all):
            self._stop(worker)
        # The fork server's socket is there, and a signal ends us without Python's own tidying.
        shutil.rmtree(get_temp_dir(), ignore_errors=True)
