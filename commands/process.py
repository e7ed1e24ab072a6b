"""What a program must see to and a library must not touch: signals and the standard streams."""

from __future__ import annotations

import gc
import io
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

from pzlc.commands import BAD_INPUT, CLOSED_PIPE

_SECONDS_TO_TIDY = 3


class _Stopped(BaseException):
    """Unwinds the command, which on the way ends its workers and removes half-written files."""


class _Signals:
    """Turns the first signal to stop into `_Stopped`. One that nohup ignores stays ignored."""

    def __init__(self) -> None:
        self.received = 0
        names = [name for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
        numbers = [getattr(signal, name) for name in names]
        self._heard = [each for each in numbers if signal.getsignal(each) != signal.SIG_IGN]

    def listen(self) -> None:
        sys.unraisablehook = self._on_lost_error
        for number in self._heard:
            signal.signal(number, self._on_signal)

    def release(self) -> None:
        for number in self._heard:
            signal.signal(number, signal.SIG_IGN if number == signal.SIGINT else signal.SIG_DFL)

    def _on_signal(self, number: int, frame: object) -> None:
        # An impatient second signal must not cut the tidying short: the alarm bounds that.
        if not self.received:
            self.received = number
            if hasattr(signal, "alarm"):
                signal.signal(signal.SIGALRM, lambda *_: os._exit(128 + number))
                signal.alarm(_SECONDS_TO_TIDY)
            raise _Stopped
        if not hasattr(signal, "alarm"):
            self.leave()

    def _on_lost_error(self, lost: sys.UnraisableHookArgs) -> None:
        """Python prints and drops what a finalizer raises, and a signal may land in one."""
        if lost.exc_type is _Stopped:
            self.leave()
        if not self.received:
            sys.__unraisablehook__(lost)

    def leave(self) -> None:
        with suppress(OSError, RuntimeError):
            sys.stdout.flush()
        if self.received == signal.SIGINT:
            with suppress(OSError):
                os.write(2, b"interrupted\n")
        os._exit(128 + self.received)


def as_process(main: Callable[[], int]) -> int:
    signals, status = _Signals(), BAD_INPUT
    try:
        signals.listen()
        _open_streams()
        try:
            status = main()
        except OSError as error:  # Not even the error could be written.
            status = CLOSED_PIPE if isinstance(error, BrokenPipeError) else BAD_INPUT
        _drop_unwritable_output()
        signals.release()
    except BaseException:
        # On its way up, `_Stopped` may have been wrapped in some other error.
        if not signals.received:
            raise
    if signals.received:
        signals.leave()
    # Python need not search for garbage cycles just before it exits.
    gc.freeze()
    return status


def _open_streams() -> None:
    """A closed stream becomes the null device, or the next file opened would take its number."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Not `?`, which in a grid is a clue.
            stream.reconfigure(errors="backslashreplace")


def _drop_unwritable_output() -> None:
    """Python flushes once more as it exits, and would complain."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
