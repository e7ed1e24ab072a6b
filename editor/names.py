"""What each name in a text stands for, and so how to colour it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from pzlc.compiler.front import LIBRARY
from pzlc.dsl.loader import prelude
from pzlc.editor.outline import Outline, Symbol
from pzlc.editor.tokens import INFIX_KEYWORDS, KEYWORDS, Statement, Token

# The checker itself knows these, so they have no signature.
_SPECIAL = {"all": "function", "any": "function", "next": "function"}
_DOMAINS = ("bool", "direction", "regions")
_TRUTHS = ("true", "false")
_ROLES = {"def": "function", "parameter": "parameter"}


class Meaning(NamedTuple):
    """`role` is a token's kind, or for a name one of `function`, `parameter`, `variable`,
    `constant`, `field`, `option`, `type` and `model`. `is_library` goes for the prelude too."""

    role: str
    symbol: Symbol | None = None
    is_library: bool = False


@cache
def prelude_symbols() -> dict[str, Symbol]:
    return {
        name: symbol for file in prelude() for name, symbol in Outline(file.source).declared.items()
    }


@cache
def builtins() -> dict[str, str]:
    """The role of each built-in that a model can name."""
    roles = {
        name: "constant" if any(each.is_constant for each in signatures) else "function"
        for name, signatures in LIBRARY.signatures.items()
        if re.fullmatch(r"[a-z][\w-]*", name) and name not in (*KEYWORDS, *INFIX_KEYWORDS)
    }
    return roles | _SPECIAL


class Names:
    """The names of a text, and of the texts that it uses, of which a later hides an earlier."""

    def __init__(self, outline: Outline, used: Sequence[Outline] = ()) -> None:
        self.outline = outline
        self.declared = {
            name: symbol for each in (*used, outline) for name, symbol in each.declared.items()
        }

    def in_link(self, offset: int) -> bool:
        item = self.outline.item_at(offset)
        return item is not None and (item.word(0), item.tokens[0].kind) == ("link", "keyword")

    def coloured(self) -> Iterator[tuple[Token, Meaning]]:
        """Every token in order, with its meaning."""
        meanings = {
            token: self._meaning(statement, at)
            for statement in self.outline.statements
            for at, token in enumerate(statement.tokens)
        }
        return ((token, meanings.get(token, Meaning(token.kind))) for token in self.outline.tokens)

    def meaning(self, token: Token) -> Meaning:
        statement = self.outline.statement_at(token.start)
        if statement is None or token.kind == "comment":
            return Meaning(token.kind)
        return self._meaning(statement, statement.tokens.index(token))

    def _meaning(self, statement: Statement, at: int) -> Meaning:
        token, before, after = statement.tokens[at], statement.word(at - 1), statement.word(at + 1)
        first = statement.word(0) if statement.tokens[0].kind == "keyword" else ""
        if at and first in ("use", "puzzle") and token.kind in ("name", "string"):
            return Meaning("model")
        if token.kind != "name":
            return Meaning(token.kind)
        follows_keyword = statement.tokens[at - 1].kind == "keyword"
        if before == "." or (before == "has" and follows_keyword):
            return Meaning("field")
        if first == "given" and at > 1 and after != "->" and not {before, after} & {"..", "*"}:
            return Meaning("field" if after == ":" else "type")
        if before == "is" and follows_keyword:
            return Meaning("type")
        is_domain = before in ("->", ":") and after in ("", "at", "between")
        if first in ("find", "helper") and is_domain and token.text in _DOMAINS:
            return Meaning("type")
        if token.within and (after == "=" or (before, statement.word(at - 2)) == ("=", "method")):
            return Meaning("option")
        if after == "(":
            return self.function(token.text, token.start)
        return self.value(token.text, token.start)

    def value(self, name: str, offset: int) -> Meaning:
        """A name that is not called."""
        if symbol := self.outline.local(name, offset) or self.declared.get(name):
            return Meaning(_ROLES.get(symbol.kind, "variable"), symbol)
        if symbol := prelude_symbols().get(name):
            return Meaning(_ROLES.get(symbol.kind, "constant"), symbol, True)
        if name in _TRUTHS or re.fullmatch("r[0-9]+c[0-9]+", name):
            return Meaning("constant")
        return Meaning(builtins().get(name, "variable"), None, name in builtins())

    def function(self, name: str, offset: int) -> Meaning:
        """A name that is called. Only a definition hides a function."""
        if self.in_link(offset):
            return Meaning("function", None, True)
        for symbols in (self.declared, prelude_symbols()):
            if name in symbols and symbols[name].kind == "def":
                return Meaning("function", symbols[name], symbols is not self.declared)
        return Meaning("function", None, name in builtins())
