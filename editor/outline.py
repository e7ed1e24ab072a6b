"""The names that one text declares, and where each can be seen. It works from tokens alone."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pzlc.dsl.diagnostics import Source, Span
from pzlc.editor.tokens import Statement, Token, scan

_NAMING = ("given", "find", "helper", "def", "let")


class Symbol(NamedTuple):
    """`kind` is a declaration's keyword, `parameter` or `local`.

    `reach` has the stretches of text that can see a local name; any other is seen everywhere.
    """

    kind: str
    token: Token
    statement: Statement
    outline: Outline
    reach: tuple[tuple[int, int], ...] = ()

    @property
    def span(self) -> Span:
        return self.outline.span(self.token)

    @property
    def parameters(self) -> list[Token]:
        tokens = self.statement.tokens
        return [each for each in tokens[3:] if each.within is tokens[2] and each.kind == "name"]

    @property
    def comment(self) -> str:
        """The comment after the declaration's first line, or else the one just above it."""
        text, line = self.outline.source.text, self.span.line
        last = self.outline.token_at((text + "\n").index("\n", self.token.end))
        if last and last.kind == "comment":
            return last.text.lstrip("# ")
        lines, above = text.split("\n", line)[: line - 1], []
        while lines and lines[-1].lstrip().startswith("#"):
            above.append(lines.pop().lstrip("# \t"))
        return " ".join(reversed(above))


class Outline:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.tokens, self.statements = scan(source.text)
        self.declared: dict[str, Symbol] = {}
        self._locals: dict[Statement | None, list[Symbol]] = {}
        self._line_starts = [0]
        for line in source.text.split("\n")[:-1]:
            self._line_starts.append(self._line_starts[-1] + len(line) + 1)
        self._tops = [each for each in self.statements if not each.indent]
        for statement, (own_end, outer_end) in zip(self.statements, self._block_ends()):
            for symbol in self._symbols(statement, own_end, outer_end):
                if symbol.reach:
                    self._locals.setdefault(self.item_at(statement.start), []).append(symbol)
                else:
                    self.declared.setdefault(symbol.token.text, symbol)

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column, counted from 1."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def offset(self, line: int, column: int) -> int:
        return self._line_starts[min(line, len(self._line_starts)) - 1] + column - 1

    def span(self, token: Token) -> Span:
        return Span(self.source, *self.position(token.start), len(token.text))

    def token_at(self, offset: int) -> Token | None:
        """The token under a cursor. One between two tokens is on the name, if there is one."""
        after = bisect_right(self.tokens, offset, key=lambda token: token.start)
        touched = [each for each in self.tokens[max(0, after - 2) : after] if offset <= each.end]
        return max(reversed(touched), key=lambda token: token.kind == "name", default=None)

    def statement_at(self, offset: int) -> Statement | None:
        return _last_before(self.statements, offset)

    def item_at(self, offset: int) -> Statement | None:
        """The first line of the top-level item that an offset is in."""
        return _last_before(self._tops, offset)

    def locals(self, offset: int) -> list[Symbol]:
        """All those of the item that an offset is in."""
        return self._locals.get(self.item_at(offset), [])

    def local(self, name: str, offset: int) -> Symbol | None:
        """The innermost local of a name that is declared, or can be seen, at an offset."""
        seen = [
            (start, -end, symbol)
            for symbol in self.locals(offset)
            if symbol.token.text == name
            for start, end in (*symbol.reach, (symbol.token.start, symbol.token.end))
            if start <= offset <= end
        ]
        return max(reversed(seen), key=lambda each: each[:2])[2] if seen else None

    def _block_ends(self) -> list[tuple[int, int]]:
        """For each statement, where its own block ends, and where the block round it does."""
        ends, later = [], [(-1, len(self.source.text))]
        for statement in reversed(self.statements):
            while later[-1][0] > statement.indent:
                later.pop()
            own_end = later[-1][1]
            if later[-1][0] == statement.indent:
                later.pop()
            ends.append((own_end, later[-1][1]))
            later.append((statement.indent, statement.start - 1))
        return ends[::-1]

    def _symbols(self, statement: Statement, own_end: int, outer_end: int) -> Iterator[Symbol]:
        def local(token: Token, *reach: tuple[int, int], kind: str = "local") -> Symbol:
            return Symbol(kind, token, statement, self, reach)

        tokens, first = statement.tokens, statement.word(0)
        if len(tokens) > 1 and (tokens[0].kind, tokens[1].kind) == ("keyword", "name"):
            if first == "let" and statement.indent:
                yield local(tokens[1], (statement.end + 1, outer_end))
            elif first in _NAMING:
                yield (declared := Symbol(first, tokens[1], statement, self))
                for token in declared.parameters if first == "def" else ():
                    yield local(token, (token.end, own_end), kind="parameter")
            elif first == "show" and tokens[1].text not in ("header", "step", "regions"):
                yield local(tokens[1], (tokens[1].end, own_end))
            arrow = next((each for each in tokens if each.text == "->"), None)
            if first in ("find", "helper") and statement.word(4) == "in" and arrow:
                yield local(tokens[3], (arrow.end, own_end))
        levels: dict[Token | None, list[Token]] = {}
        for token in tokens:
            levels.setdefault(token.within, []).append(token)
        for bracket, level in levels.items():
            for target, reach in _targets(bracket, level, own_end):
                yield local(target, *reach)


def _last_before(statements: Sequence[Statement], offset: int) -> Statement | None:
    after = bisect_right(statements, offset, key=lambda statement: statement.start)
    return statements[after - 1] if after else None


def _targets(
    bracket: Token | None, level: Sequence[Token], block_end: int
) -> Iterator[tuple[Token, list[tuple[int, int]]]]:
    """The names that each `for` binds among the tokens that stand directly in one bracket."""
    words = [token.text for token in level]
    if "for" not in words:
        return
    first = words.index("for")
    end = level[-1].start if bracket and words[-1] in ")]}" else block_end
    # A comprehension's value comes before its `for`, and sees all of its names.
    commas = [token.end for token in level[:first] if token.text == ","]
    value = [(max([bracket.end, *commas]), level[first].start)] if bracket else []
    named: list[Token] = []
    bound: list[Token] = []
    is_naming = False
    for token in level[first:]:
        if is_naming and token.kind == "name":
            named.append(token)
        elif is_naming and token.text == "in":
            named, bound, is_naming = [], named, False
        elif token.text in ("for", ",", "if", ":"):
            yield from ((target, [*value, (token.end, end)]) for target in bound)
            bound, is_naming = [], token.text in ("for", ",")
    yield from ((target, [*value, (end, end)]) for target in bound + named)
