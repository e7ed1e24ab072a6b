"""The part of an address that holds the board, read from left to right."""

from __future__ import annotations

import re

from pzlc.dsl.diagnostics import InputError, Span


class Body:
    """A cursor. `is_blank` says that the address leaves out its board, as one with no clues may."""

    def __init__(self, text: str, start: Span, is_blank: bool = False) -> None:
        self.text = text
        self.is_blank = is_blank
        self.position = 0
        self._start = start

    def rest(self) -> str:
        return self.text[self.position :]

    def span(self) -> Span:
        return self._start._replace(column=self._start.column + self.position, length=1)

    def fault(self, message: str, hint: str | None = None) -> InputError:
        return InputError(message, self.span(), hint)

    def unreadable(self) -> InputError:
        if not self.rest().strip("/"):
            return self.fault("the link ends before its board is full", "was it cut short?")
        return self.fault(f"`{self.text[self.position]}` has no meaning here in the link")

    def accept(self, pattern: str) -> str | None:
        match = re.compile(pattern).match(self.text, self.position)
        if match is None:
            return None
        self.position = match.end()
        return match[0]

    def take(self, pattern: str) -> str:
        piece = self.accept(pattern)
        if piece is None:
            raise self.unreadable()
        return piece
