"""Every error that pzlc raises, and the places in users' text that errors point at."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

_EXCERPT_WIDTH = 100


class Source(NamedTuple):
    """Decoded text with `\\n` line ends, and the name under which messages cite it."""

    name: str
    text: str


class Span(NamedTuple):
    """Some characters on one line. Lines and columns count from 1."""

    source: Source
    line: int
    column: int = 1
    length: int = 1

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"

    def source_line(self) -> str:
        lines = self.source.text.split("\n", self.line)
        return lines[self.line - 1] if self.line <= len(lines) else ""

    def excerpt(self) -> str:
        """The line with carets beneath the span, cut to a width that a terminal can show."""
        skipped = max(0, self.column - _EXCERPT_WIDTH + 20)
        text = self.source_line()[skipped : skipped + _EXCERPT_WIDTH]
        indent = self.column - 1 - skipped
        carets = "^" * max(1, min(self.length, len(text) - indent))
        gutter = " " * len(str(self.line))
        return f"{gutter} |\n{self.line} | {printable(text)}\n{gutter} | {' ' * indent}{carets}"


class PzlcError(Exception):
    """The root of pzlc's exceptions: what is wrong, where, and what to try.

    `others` are the further errors of the same file, which do not follow from this one.
    """

    others: tuple[PzlcError, ...] = ()

    def __init__(self, message: str, span: Span | None = None, hint: str | None = None) -> None:
        super().__init__(message, span, hint)
        self.message = message
        self.span = span
        self.hint = hint

    def __str__(self) -> str:
        """The error on one line."""
        place = f"{self.span}: " if self.span else ""
        return printable(place + self.message + (f" ({self.hint})" if self.hint else ""))

    def report(self) -> str:
        """The error in full, with the line and a caret."""
        lines = [f"error: {printable(self.message)}"]
        if self.span:
            lines += [f" --> {printable(str(self.span))}", self.span.excerpt()]
        if self.hint:
            lines.append(f"help: {printable(self.hint)}")
        return "\n\n".join(["\n".join(lines), *[other.report() for other in self.others]])


class InputError(PzlcError):
    """A model, a puzzle, a file or an option is at fault."""


class UnknownName(InputError):
    """A name that nothing declares."""


class LimitError(PzlcError):
    """A limit was reached; the hint names the flag that raises it."""


class TimeLimitError(LimitError):
    """The time allowed for a puzzle ran out."""


class SolverError(PzlcError):
    """An outside solver is missing, crashed or gave a wrong answer."""


class InternalError(PzlcError):
    """pzlc caught itself in a mistake, such as a solution that breaks a rule."""


def printable(text: str) -> str:
    """Users' text, one character for one, without the controls that would steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def did_you_mean(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    close = get_close_matches(word[:80], list(known), n=1)
    return f"did you mean `{close[0]}`?" if close else None


def missing_extra(needs: str, extra: str) -> InputError:
    """pzlc is installed from a folder, so the hint names no package of ours."""
    hint = f'install it with `pip install ".[{extra}]"` in the project\'s folder'
    return InputError(f"{needs}, pzlc's `{extra}` extra", hint=hint)
