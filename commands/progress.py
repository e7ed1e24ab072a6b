"""How far the search for a best solution has come, on one line of a terminal."""

from __future__ import annotations

import sys
from types import TracebackType


class Progress:
    """Leaving it, or `clear`, takes the line away."""

    def __init__(self) -> None:
        self._shown = ""

    def __call__(self, best: int, bound: int) -> None:
        text = f"best so far: {best:,}; none can be better than {bound:,}"
        self._write("" if best == bound else text)

    def _write(self, text: str) -> None:
        if text != self._shown and sys.stderr.isatty():
            print(f"\r{' ' * len(self._shown)}\r{text}", end="", file=sys.stderr, flush=True)
            self._shown = text

    def clear(self) -> None:
        self._write("")

    def __enter__(self) -> Progress:
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.clear()
