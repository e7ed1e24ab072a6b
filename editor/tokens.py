"""Cuts any text into tokens and statements, however broken, as a text being typed often is."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

DECLARING = ("puzzle", "use", "board", "given", "find", "helper", "def", "show", "expect", "let")
KEYWORDS = ("for", "in", "if", "elif", "else", "not", "and", "or")
# These are keywords after a value, and names anywhere else.
INFIX_KEYWORDS = ("xor", "has", "is")

_TOKEN = re.compile(
    r'''(?P<comment>\#[^\n]*)
    | (?P<string>"""[\s\S]*?(?:"""|\Z) | "[^"\n]*"?)
    | (?P<number>[0-9]+(?:[ ]*[xX×][ ]*[0-9]+)?)
    | (?P<name>[^\W\d]\w*(?:-[^\W\d]\w*)*)
    | (?P<operator><=> | [=!<>]= | [=-]> | \.\. | [-+*/%<>=|?])
    | (?P<punctuation>[][(){},:.])
    | (?P<error>\S)''',
    re.VERBOSE,
)
_CLOSER_OF = {"(": ")", "[": "]", "{": "}"}


@dataclass(slots=True, eq=False)
class Token:
    """`kind` is `keyword` or a group of `_TOKEN`. `start` and `end` are offsets in the text.

    `within` is the innermost open bracket; for a closer, the one that it closes.
    """

    kind: str
    text: str
    start: int
    end: int
    within: Token | None = None

    @property
    def ends_value(self) -> bool:
        return self.kind in ("name", "number", "string") or self.text in _CLOSER_OF.values()


@dataclass(slots=True, eq=False)
class Statement:
    """A logical line, without its comments. `end` is the end of its last line of text."""

    indent: int
    tokens: list[Token] = field(default_factory=list)
    end: int = 0

    @property
    def start(self) -> int:
        return self.tokens[0].start

    def word(self, position: int) -> str:
        return self.tokens[position].text if 0 <= position < len(self.tokens) else ""


def scan(text: str) -> tuple[list[Token], list[Statement]]:
    """Every token, and the statements that they make."""
    tokens = [Token(each.lastgroup or "", each[0], *each.span()) for each in _TOKEN.finditer(text)]
    statements = list(_statements(text, [each for each in tokens if each.kind != "comment"]))
    for statement in statements:
        end = text.find("\n", statement.tokens[-1].end)
        statement.end = len(text) if end < 0 else end
        _mark_keywords(statement)
    return tokens, statements


def _closed(tokens: Sequence[Token]) -> set[Token]:
    waiting: list[Token] = []
    closed = set()
    for token in tokens:
        if token.text in _CLOSER_OF:
            waiting.append(token)
        elif waiting and token.text == _CLOSER_OF[waiting[-1].text]:
            closed.add(waiting.pop())
    return closed


def _statements(text: str, tokens: Sequence[Token]) -> Iterator[Statement]:
    """A bracket that is never closed holds only the lines that are indented further."""
    closed, end = _closed(tokens), 0
    statement: Statement | None = None
    bracket: Token | None = None
    for token in tokens:
        _, newline, margin = text[end : token.start].rpartition("\n")
        indent = len(margin.replace("\t", "    ")) if statement else 0
        may_end = newline and bracket not in closed
        if statement and may_end and (bracket is None or indent <= statement.indent):
            yield statement
            statement = bracket = None
        statement = statement or Statement(indent)
        statement.tokens.append(token)
        token.within, end = bracket, token.end
        if token.text in _CLOSER_OF:
            bracket = token
        elif bracket and token.text == _CLOSER_OF[bracket.text]:
            bracket = bracket.within
    if statement:
        yield statement


def _mark_keywords(statement: Statement) -> None:
    for at, token in enumerate(statement.tokens):
        if token.kind == "name" and _is_keyword(statement, at):
            token.kind = "keyword"


def _is_keyword(statement: Statement, at: int) -> bool:
    first, before, word, after = map(statement.word, (0, at - 1, at, at + 1))
    if before == "." or (at and first in ("puzzle", "use") and not statement.indent):
        return False
    if word in KEYWORDS:
        return True
    if at == 0:
        opens_section = after == ":" or after.startswith('"')
        return word == "let" if statement.indent else word in DECLARING or opens_section
    if statement.tokens[at - 1].ends_value and word in INFIX_KEYWORDS:
        return True
    phrases = (f"{before} {word}", f"{word} {after}")
    if first in ("find", "helper"):
        return "at steps" in phrases or "between steps" in phrases
    return (first == "given" and "list of" in phrases) or (first, word) == ("board", "without")
