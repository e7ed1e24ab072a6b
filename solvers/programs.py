"""Runs an outside program so that nothing of it outlives us, however we end."""

from __future__ import annotations

import os
import re
import shlex
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from subprocess import DEVNULL, PIPE
from typing import Any

from pzlc.dsl.diagnostics import InputError, SolverError
from pzlc.dsl.limits import Deadline

_POLL_SECONDS = 0.1
# Its input is a pipe from us, which the system closes even when we are killed outright.
_GUARD = 'trap "" HUP INT TERM; read line; rm -rf -- "$0"; kill -s KILL 0'
_WINDOWS_WORD = re.compile(r"""'([^']*)'(?!\S)|((?:"[^"]*"|[^\s"])+)|(")""")


def split_command(command: str) -> list[str]:
    """Words as a shell takes them, except that the path of a file needs no quotes.

    On Windows a backslash is a plain character, and so is an apostrophe inside a word.
    """
    if os.path.isfile(command):
        return [command]
    try:
        if sys.platform != "win32":
            return shlex.split(command)
        words = _WINDOWS_WORD.findall(command)
        if any(stray for _, _, stray in words):
            raise ValueError("No closing quotation")
        return [quoted or bare.replace('"', "") for quoted, bare, _ in words]
    except ValueError as error:
        raise InputError(f"cannot read the solver's command: {error}") from None


def run_program(
    command: Sequence[str], scratch: str, deadline: Deadline
) -> subprocess.CompletedProcess[bytes]:
    """Run it to its end or to the deadline. Should we die first, the folder `scratch` goes too."""
    with _guarded_group(scratch) as group:
        try:
            process = subprocess.Popen(
                command, stdin=DEVNULL, stdout=PIPE, stderr=PIPE, **_joining(group)
            )
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise SolverError(f"cannot start `{command[0]}`: {reason}") from None
        try:
            while True:
                deadline.check()
                with suppress(subprocess.TimeoutExpired):
                    output, errors = process.communicate(timeout=_POLL_SECONDS)
                    return subprocess.CompletedProcess(command, process.returncode, output, errors)
                if process.poll() is not None:
                    _end(group)  # Something that it started still holds its output open.
        finally:
            with process:
                process.kill()


@contextmanager
def _guarded_group(scratch: str) -> Iterator[int | None]:
    """A process group whose leader ends it once we are gone; None on a system without `sh`."""
    if sys.platform == "win32" or not os.path.exists("/bin/sh"):
        yield None
        return
    words = ["/bin/sh", "-c", _GUARD, scratch]
    with subprocess.Popen(
        words, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, **_joining(0)
    ) as guard:
        try:
            yield guard.pid
        finally:
            _end(guard.pid)


def _joining(group: int | None) -> dict[str, Any]:
    """Arguments that start a process in a group; 0 is a new one."""
    if group is None:
        return {}
    if sys.version_info < (3, 11):
        return {"preexec_fn": partial(os.setpgid, 0, group)}
    return {"process_group": group}


def _end(group: int | None) -> None:
    if group is not None:
        with suppress(OSError):
            os.killpg(group, signal.SIGKILL)
