"""All that a page can ask for, and the worker that does it."""

from __future__ import annotations

import json
import sys
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from multiprocessing.connection import Connection

from pzlc.authoring.playable import playable
from pzlc.dsl.diagnostics import InputError, InternalError, LimitError, PzlcError
from pzlc.parallel.workers import obey_only_the_parent
from pzlc.web import checking, hinting, opening, saving
from pzlc.web.draft import Draft, clues_json
from pzlc.web.request import Json, Request, Settings, error_json

# Beyond what one evaluation may take: Python itself, the clauses and the solver.
_SPARE_MEGABYTES = 1200


def _play(request: Request) -> None:
    request.send({"board": playable(Draft(request).puzzle()._instance(), request.options)})


def _grade(request: Request) -> None:
    request.send({"grade": Draft(request).puzzle().grade(request.options).to_json()})


def _generate(request: Request) -> None:
    draft = Draft(request)
    puzzle = draft.model.generate(
        draft.height,
        draft.width,
        request.options,
        seed=request.field("seed", 0),
        difficulty=request.field("difficulty", "") or None,
        draft=draft.puzzle() if request.field("keep", False) else None,
        on_progress=lambda words: request.send({"progress": words}),
    )
    request.send({"draft": {"rules": draft.rules, **clues_json(puzzle._data, draft.givens)}})


JOBS: Mapping[str, Callable[[Request], None]] = {
    "check": checking.check,
    "example": opening.example,
    "thumbnail": opening.thumbnail,
    "open": opening.open_text,
    "play": _play,
    "hint": hinting.hint,
    "grade": _grade,
    "generate": _generate,
    "save": saving.save,
}


def run(job: str, body: bytes, settings: Settings, send: Callable[[Json], None]) -> None:
    """Any failure is one last message."""
    try:
        JOBS[job](Request(_parsed(body), settings, send))
    except PzlcError as error:
        send({"errors": error_json(error)})
    except MemoryError:
        send({"errors": error_json(LimitError("this needs more memory than a worker may have"))})
    except (BrokenPipeError, ConnectionResetError):
        raise
    except Exception as error:
        traceback.print_exc()
        bug = InternalError(f"a bug in pzlc: {error!r}", hint="the terminal has the details")
        send({"errors": error_json(bug)})


def _parsed(body: bytes) -> Json:
    with suppress(ValueError, RecursionError):
        if isinstance(parsed := json.loads(body), dict):
            return parsed
    raise InputError("a request must be a JSON object")


def work(pipe: Connection, settings: Settings) -> None:
    """A worker's life. Each message is a line of JSON, and an empty one ends the job."""
    obey_only_the_parent()
    _limit_memory(settings.limits.memory + _SPARE_MEGABYTES)

    def send(message: Json) -> None:
        pipe.send_bytes(json.dumps(message, separators=(",", ":")).encode() + b"\n")

    with suppress(EOFError, OSError):
        while True:
            job, body = pipe.recv()
            run(job, body, settings, send)
            pipe.send_bytes(b"")


def _limit_memory(megabytes: int) -> None:
    if sys.platform != "win32":
        import resource

        # macOS refuses this, as does a system whose own limit is lower.
        with suppress(ValueError, OSError, OverflowError):
            resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
