"""How large an input may be, and how long a puzzle may take."""

from __future__ import annotations

import math
import sys
import time
from dataclasses import dataclass

from pzlc.dsl.diagnostics import LimitError, Span, TimeLimitError

# What each limit counts. The flag that raises it is `--max-` and its name.
MEASURES = {
    "bytes": "bytes in one model or puzzle",
    "cells": "cells on the board",
    "domain": "items in one range or list",
    "nesting": "levels of nesting",
    "recursion": "levels of recursion",
    "work": "evaluation steps",
    "clauses": "clauses",
    "memory": "megabytes taken by one evaluation",
}
# Going through this many items or fewer counts as one step.
SHORT = 64
_AUDIT_EVERY = 20_000


@dataclass(frozen=True, slots=True)
class Limits:
    """Sizes past which input is refused, all well above real use."""

    bytes: int = 16_000_000
    cells: int = 100_000
    domain: int = 1_000_000
    nesting: int = 100
    recursion: int = 200
    work: int = 20_000_000
    clauses: int = 10_000_000
    memory: int = 800

    def enforce(self, name: str, amount: int, span: Span | None = None, advice: str = "") -> None:
        """Refuse an amount that is past the named limit."""
        limit: int = getattr(self, name)
        if amount > limit:
            shown = f"{amount:,}" if amount < 10**18 else f"about 10^{math.log10(amount):.0f}"
            raise LimitError(
                f"{shown} {MEASURES[name]} is past the limit of {limit:,}",
                span,
                f"{advice}{', or ' if advice else ''}raise the limit with --max-{name}",
            )


class Deadline:
    """A moment, some seconds from its creation, that long loops check as they go."""

    def __init__(self, seconds: float | None = None) -> None:
        self.seconds = seconds
        self._end = math.inf if seconds is None else time.monotonic() + seconds

    def check(self) -> None:
        if time.monotonic() >= self._end:
            raise TimeLimitError(
                f"the time limit of {self.seconds:g} s was reached", hint="raise it with --timeout"
            )


class Meter:
    """Counts the steps of one evaluation, and now and then checks the clock and the limits."""

    def __init__(self, limits: Limits, deadline: Deadline) -> None:
        self.limits = limits
        self.deadline = deadline
        self.credit = _AUDIT_EVERY
        self._work = 0
        self._first_peak: int | None = None

    def spend(self, steps: int, span: Span | None = None) -> None:
        """Account for work that is about to be done."""
        self.credit -= steps
        if self.credit < 0:
            self._work += _AUDIT_EVERY - self.credit
            self.credit = _AUDIT_EVERY
            self.deadline.check()
            self.limits.enforce("work", self._work, span)
            self._first_peak = self._first_peak or _peak_megabytes()
            self.limits.enforce("memory", _peak_megabytes() - self._first_peak, span)


def _peak_megabytes() -> int:
    """The most memory that this process has had, or 0 where the system does not tell."""
    if sys.platform == "win32":
        return 0
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak >> (20 if sys.platform == "darwin" else 10)
