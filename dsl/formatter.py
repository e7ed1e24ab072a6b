"""Lays out a file's code in one style. It changes spaces, indentation and blank lines only.

Where a line breaks is the author's choice, and stays.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from lark import Token

from pzlc.dsl.diagnostics import InputError, InternalError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.parser import parse_with_tokens

INDENT = 4
# From a given's name, or None for the board's drawing, and its text to the text to write.
DataLayout = Callable[[str | None, str], str]

_OPENERS, _CLOSERS = ("LPAR", "LSQB", "LBRACE"), ("RPAR", "RSQB", "RBRACE")
_VALUE_ENDS = ("NAME", "INT", "STRING", "TEXT", *_CLOSERS)
_LAYOUT = ("_NL", "_INDENT", "_DEDENT")


@dataclass(slots=True)
class _Line:
    """`code` may hold a text of several lines. A line with neither code nor comment is blank."""

    indent: int = 0
    code: str = ""
    comment: str = ""


@dataclass(slots=True)
class _Statement:
    """The tokens of a logical line, and how many blocks it is in."""

    depth: int
    tokens: list[Token] = field(default_factory=list)


def format_code(source: Source, limits: Limits, lay_out: DataLayout) -> str:
    tokens = parse_with_tokens(source, limits)[1]
    text = _joined(list(_Layout(source.text, lay_out).lines(_statements(tokens))))
    try:
        after = parse_with_tokens(source._replace(text=text), limits)[1]
    except InputError:
        after = []
    if _essence(after) != _essence(tokens):
        raise InternalError("formatting would change what this file says", Span(source, 1))
    return text


def _essence(tokens: Sequence[Token]) -> list[object]:
    return [
        (each.depth, [_spelling(token).split() for token in each.tokens if token.type != "TEXT"])
        for each in _statements(tokens)
    ]


def _statements(tokens: Sequence[Token]) -> list[_Statement]:
    statements = [_Statement(0)]
    for token in tokens:
        if token.type in _LAYOUT:
            step = (token.type == "_INDENT") - (token.type == "_DEDENT")
            statements.append(_Statement(statements[-1].depth + step))
        else:
            statements[-1].tokens.append(token)
    return [each for each in statements if each.tokens]


def _spelling(token: Token) -> str:
    if token.type == "SIZE":
        return " x ".join(re.findall("[0-9]+", token))
    return " ".join(token.split()) if token.type in ("TIMING", "_LIST_OF") else str(token)


class _Layout:
    def __init__(self, text: str, lay_out: DataLayout) -> None:
        self._text = text
        self._lay_out = lay_out
        self._read = 0
        self._line = _Line()

    def lines(self, statements: Sequence[_Statement]) -> Iterator[_Line]:
        # The columns at which the open blocks were written.
        written = [0]
        for statement in statements:
            first, depth = statement.tokens[0], statement.depth
            yield from self._between(first.start_pos or 0, depth, written)
            start = self._read - (first.column or 1) + 1
            written[depth:] = [_width(self._text[start : self._read]) if depth else 0]
            self._line = _Line(depth * INDENT)
            yield from self._statement(statement)
        self._text += "\n"
        yield from self._between(len(self._text), 0, written)

    def _gap(self, end: int) -> tuple[list[_Line], list[str]]:
        """Pass over spaces and comments: the line that ends here, and the whole lines after it."""
        pieces = self._text[self._read : end].split("\n")[:-1]
        self._read = end
        if not pieces or not self._line.code:
            return [], pieces
        self._line.comment = pieces[0].strip()
        return [self._line], pieces[1:]

    def _between(self, end: int, depth: int, written: Sequence[int]) -> Iterator[_Line]:
        """A comment goes with the next statement, unless it was written in a block that ends."""
        ended, pieces = self._gap(end)
        yield from ended
        deepest = len(written) - 1
        for piece in pieces:
            while piece.strip() and deepest > depth and written[deepest] > _width(piece):
                deepest -= 1
            yield _Line(max(depth, deepest) * INDENT, "", piece.strip())

    def _statement(self, statement: _Statement) -> Iterator[_Line]:
        tokens = statement.tokens
        # For each open bracket, the column of its later lines and that of a closer on its own.
        margins: list[tuple[int, int]] = []
        for at, token in enumerate(tokens):
            ended, pieces = self._gap(token.start_pos or 0)
            if ended:
                if tokens[at - 1].type in _OPENERS:
                    margins[-1] = (self._line.indent + INDENT, self._line.indent)
                yield from ended
                yield from (_Line(margins[-1][0], "", piece.strip()) for piece in pieces)
                self._line = _Line(margins[-1][token.type in _CLOSERS])
            elif at and _is_spaced(tokens, at, bool(margins)):
                self._line.code += " "
            self._line.code += self._written(statement, at)
            self._read += len(token)
            if token.type in _OPENERS:
                margins.append((_end(self._line), self._line.indent))
            elif token.type in _CLOSERS:
                margins.pop()

    def _written(self, statement: _Statement, at: int) -> str:
        tokens = statement.tokens
        if tokens[at].type == "TEXT" and not statement.depth:
            is_drawing = at == 1 and tokens[0].type == "BOARD"
            if is_drawing or (len(tokens) == 3 and tokens[1].type == "EQUAL"):
                name = None if is_drawing else str(tokens[0])
                return f'"""{self._lay_out(name, tokens[at][3:-3])}"""'
        return _spelling(tokens[at])


def _is_spaced(tokens: Sequence[Token], at: int, in_brackets: bool) -> bool:
    """Whether a space stands before a token."""
    before, token = tokens[at - 1].type, tokens[at].type
    if before in _OPENERS or token in (*_CLOSERS, "COMMA", "COLON", "OPTIONAL"):
        return False
    if {before, token} & {"DOT", "DOTS"} or (in_brackets and "EQUAL" in (before, token)):
        return False
    if token in ("LPAR", "LSQB"):
        return before not in _VALUE_ENDS and not _is_sign(tokens, at - 1)
    if "TIMES" in (before, token):
        return tokens[0].type != "GIVEN"
    return not (_is_sign(tokens, at - 1) or _is_offset(tokens, at) or _is_offset(tokens, at - 1))


def _is_sign(tokens: Sequence[Token], at: int) -> bool:
    return tokens[at].type == "MINUS" and (not at or tokens[at - 1].type not in _VALUE_ENDS)


def _is_offset(tokens: Sequence[Token], at: int) -> bool:
    """Whether this is the minus of `n-1`, which may stay as tight as it was written."""
    if tokens[at].type != "MINUS" or not at:
        return False
    name, _, number = tokens[at - 1 : at + 2]
    is_tight = number.start_pos == (name.end_pos or 0) + 1
    return is_tight and (name.type, number.type) == ("NAME", "INT")


def _width(line: str) -> int:
    """The indentation, as the parser counts it."""
    return len(line[: len(line) - len(line.lstrip())].replace("\t", " " * INDENT))


def _end(line: _Line) -> int:
    above = line.code.rfind("\n")
    return len(line.code) + (line.indent if above < 0 else -above - 1)


def _joined(lines: Sequence[_Line]) -> str:
    """Comments after code on successive lines start in one column, and blank lines come singly."""
    written: list[str] = []
    for (has_code, has_comment), group in groupby(lines, lambda x: (bool(x.code), bool(x.comment))):
        run = list(group)
        if has_code or has_comment:
            column = max(map(_end, run)) + 2
            for line in run:
                gap = column - _end(line) if has_code and has_comment else 0
                written.append(" " * line.indent + line.code + " " * gap + line.comment)
        else:
            written.append("")
    text = "\n".join(written).strip("\n")
    return text and text + "\n"
