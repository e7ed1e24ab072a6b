"""Typed or pasted text as rows of tokens, whatever separates them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from pzlc.dsl.diagnostics import InputError, LimitError, Span
from pzlc.dsl.limits import Limits

_ASCII_WORD = re.compile("[A-Za-z]{3}")
# This is slow to compile, so that waits until it is needed.
_WORD = r"[^\W\d_]{3}|[\u3040-\u9fff]"
_COMMENT = re.compile(r"\s*(#|//)")
_SPARE_LINES = 1000
_SEPARATOR_HINT = re.compile(r"sep=(.)\s*$")


class Row(NamedTuple):
    """A line's tokens. An empty token is an empty cell of a spreadsheet."""

    line: int
    tokens: list[str]
    text: str
    origin: Span
    """Where the first line of the text starts."""

    def span(self, index: int | None = None) -> Span:
        """The place of one token, of the line's end if there is no such token, or of them all."""
        start = end = 0
        if index is None:
            start, end = len(self.text) - len(self.text.lstrip()), len(self.text.rstrip())
        else:
            for token in self.tokens[: index + 1]:
                start = max(end, self.text.find(token, end))
                end = start + len(token)
            if index >= len(self.tokens):
                start = len(self.text.rstrip())
        indent = self.origin.column if self.line == self.origin.line else 1
        return Span(self.origin.source, self.line, indent + start, max(1, end - start))

    def is_sheet(self) -> bool:
        """Whether something other than spaces parts the tokens."""
        return (
            "" in self.tokens
            or "\t" in self.text.strip()
            or (len(self.tokens) > 1 and self.tokens != self.text.split())
        )

    def filled(self) -> Row:
        """The row without the empty cells at its end."""
        count = len(self.tokens)
        while count and not self.tokens[count - 1]:
            count -= 1
        return self if count == len(self.tokens) else self._replace(tokens=self.tokens[:count])

    def characters(self) -> Row:
        """The row read as one character a cell, if it is written without gaps."""
        return self._replace(tokens=list(self.tokens[0])) if len(self.tokens) == 1 else self

    def fitted(self, count: int) -> Row:
        """The row with exactly `count` tokens."""
        if len(self.tokens) == count:
            return self
        if len(self.tokens) > count and not any(self.tokens[count:]):
            return self._replace(tokens=self.tokens[:count])
        row = self.filled()
        if len(row.tokens) == 1 and len(row.tokens[0]) == count:
            return row.characters()
        compact = len(self.tokens) == 1 and len(self.tokens[0]) > 2
        row = self.characters() if compact else self
        found = len(row.tokens)
        raise InputError(
            f"this row is too {'short' if found < count else 'long'}: "
            f"it has {found} {'character' if compact else 'token'}{'s' * (found != 1)}, "
            f"not {count}",
            row.span(min(found, count)),
            "write `-` for a blank" if found < count else None,
        )


def split_rows(
    text: str,
    origin: Span,
    reserved: Collection[str] = (),
    is_clue: Callable[[str], bool] | None = None,
) -> list[Row]:
    """Every line but comments and code fences. The `reserved` characters may be part of a token.

    `is_clue` tells a row that starts with the token `#` from a comment.
    """
    lines = text.removesuffix("\n").split("\n")
    numbered = list(enumerate(lines, origin.line))
    if "#" in text or "//" in text or "```" in text:
        numbered = _without_comments(numbered, is_clue)
    if declared := _SEPARATOR_HINT.match(lines[0]):  # Excel's own first line
        separator: str | None = declared[1]
        del numbered[0]
    elif "\t" in text or "," in text or ";" in text or '"' in text:
        separator = _separator([line for _, line in numbered], reserved)
    else:
        return [Row(number, line.split(), line, origin) for number, line in numbered]
    rows = [Row(number, _cells(line, separator), line, origin) for number, line in numbered]
    # Where blanks are written out, the empty cells beyond them are only the sheet's padding.
    filled = [row.filled() for row in rows]
    used = {token for row in filled if not has_words(row.text) for token in row.tokens}
    return filled if "" not in used and used & {"-", "."} else rows


def line_lengths(rows: Iterable[Row]) -> list[int]:
    """How many cells each line seems to have."""
    rows = [row for row in rows if row.tokens]
    compact = sum(len(row.tokens) == 1 for row in rows) * 2 > len(rows)
    return [len((row.characters() if compact else row).tokens) for row in rows]


def limit_lines(text: str, where: Span, limits: Limits) -> None:
    """Refuse, before they fill memory as rows, more lines than the largest board could need."""
    if (count := text.count("\n")) > limits.cells + _SPARE_LINES:
        message = f"{count:,} lines are too many for a board of at most {limits.cells:,} cells"
        raise LimitError(message, where, "raise the limit with --max-cells")


def take_rows(rows: list[Row], count: int, lists: bool, purpose: str, where: Span) -> list[Row]:
    """So many rows. Empty ones count only where that is the one way to make up the number.

    A line with nothing on it can be a row only among `lists`; a spreadsheet's empty row always can.
    """
    written = [row for row in rows if any(row.tokens)]
    if len(written) == count:
        return written
    kept = rows if lists else [row for row in rows if row.tokens]
    only_the_end = len(kept) > count and any(kept[0].tokens)
    if (len(kept) == count or only_the_end) and not any(any(row.tokens) for row in kept[count:]):
        return kept[:count]
    found = len(written)
    message = f"expected {count} line{'s' * (count != 1)} for {purpose}, but found {found}"
    if found > count:
        raise InputError(message, written[count].span())
    hint = "write `-` in each line that is meant to be empty" if len(kept) > found else None
    raise InputError(message, written[-1].span() if written else where, hint)


def has_words(text: str) -> bool:
    """Whether a line reads like a title rather than like clues."""
    return bool(_ASCII_WORD.search(text) if text.isascii() else re.search(_WORD, text))


def commonest(counts: Iterable[int]) -> int:
    return Counter(counts).most_common(1)[0][0]


def align(rows: Iterable[Sequence[str]]) -> list[str]:
    """Rows as lines, with their tokens in columns."""
    table = list(rows)
    width = max((len(token) for row in table for token in row), default=0)
    return [" ".join(token.rjust(width) for token in row) for row in table]


def _without_comments(
    numbered: list[tuple[int, str]], is_clue: Callable[[str], bool] | None
) -> list[tuple[int, str]]:
    kept = [pair for pair in numbered if not _is_comment(pair[1])]
    if is_clue is None or len(kept) == len(numbered):
        return kept
    rows = [line.split() for _, line in kept]
    known = {(len(row), token) for row in rows for token in row}
    lengths = set(map(len, rows))

    def is_row(tokens: list[str]) -> bool:
        shared = any(has_words(token) and (len(tokens), token) in known for token in tokens)
        return tokens[0] == "#" and (
            shared or (len(tokens) in lengths and all(map(is_clue, tokens)))
        )

    return [pair for pair in numbered if not _is_comment(pair[1]) or is_row(pair[1].split())]


def _is_comment(line: str) -> bool:
    # `#` is also a token, so `#aab` and `# - #` are rows.
    remark = bool(_COMMENT.match(line)) and has_words(line) and " " in line.strip()
    return remark or line.lstrip().startswith("```")


def _separator(lines: list[str], reserved: Collection[str]) -> str | None:
    """The character that parts the cells on most lines, or None for spaces."""
    lines = [line for line in lines if line.strip(" ")]
    for separator in "\t;,":
        marked = [line for line in lines if separator in line]
        if separator == "\t":  # not mere indentation or trailing space
            spaced = sum(" " in line.strip() and "\t" not in line.strip() for line in marked)
            if spaced * 2 >= len(marked):
                continue
        elif separator in reserved and sum(" " in line.strip() for line in marked) * 2 >= len(
            marked
        ):
            continue
        if any(not has_words(line) for line in marked) or len(marked) * 2 > len(lines):
            return separator
    return None


def _cells(line: str, separator: str | None) -> list[str]:
    if separator is None or separator not in line:
        text = line.strip()
        quoted = len(text) > 1 and text[0] == text[-1] == '"' and text.count('"') == 2
        return (text[1:-1] if quoted else text).split()
    cells = line.split(separator)
    if '"' in line:
        import csv

        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except (csv.Error, ValueError):
            return cells
    return [token for cell in cells for token in cell.split() or [""]]
