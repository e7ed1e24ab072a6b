"""Python's recursion limit, raised only for as long as some thread needs it."""

from __future__ import annotations

import sys
from _thread import RLock
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from pzlc.dsl.diagnostics import LimitError, Span
from pzlc.dsl.limits import Limits

_FRAMES_A_LEVEL = 30
# Deeper than this, older Pythons overflow the machine's stack.
_MOST_FRAMES = 10_000

_lock = RLock()
_borrowers: set[object] = set()
_callers_limit: list[int] = []


@contextmanager
def deep_enough(limits: Limits, span: Span | None = None) -> Iterator[None]:
    """Give Python the stack that the limits allow, and make running out of it a plain error."""
    frames = min(_FRAMES_A_LEVEL * (limits.nesting + limits.recursion), _MOST_FRAMES)
    borrower = object()
    try:
        with _lock:
            _borrowers.add(borrower)
            if frames > sys.getrecursionlimit():
                _callers_limit.append(sys.getrecursionlimit())
                sys.setrecursionlimit(frames)
        yield
    except RecursionError:
        raise LimitError("this nests or recurses more deeply than pzlc can follow", span) from None
    finally:
        with _lock:
            _borrowers.discard(borrower)
            if _callers_limit and not _borrowers:
                # This thread may have gone past that limit while another had it raised.
                with suppress(RecursionError):
                    sys.setrecursionlimit(_callers_limit[0])
                    _callers_limit.clear()
