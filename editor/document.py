"""One text as an editor sees it: what can be said of the place under the cursor."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from pzlc.compiler.front import LIBRARY
from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import Reader, resolve_use
from pzlc.dsl.syntax import Use
from pzlc.editor.analysis import Analysis, place_of
from pzlc.editor.manual import describe
from pzlc.editor.names import Meaning, Names
from pzlc.editor.outline import Outline, Symbol
from pzlc.editor.tokens import Token

_LONGEST_HEADING = 200
_used_outline = lru_cache(maxsize=64)(Outline)


class Call(NamedTuple):
    """The call that the cursor is in. `argument` counts from 0, and `text` is Markdown."""

    name: str
    forms: list[list[str]]
    argument: int
    text: str


class Document:
    """Places are offsets in the source's text. `read` gives the files that it uses."""

    def __init__(self, source: Source, path: Path, read: Reader, limits: Limits) -> None:
        self.path, self.read, self.limits = path, read, limits
        self.outline = Outline(source)

    @cached_property
    def analysis(self) -> Analysis:
        return Analysis(self.outline, self.path, self.read, self.limits)

    @cached_property
    def names(self) -> Names:
        sources = [file.source for file in self.analysis.files[:-1]]
        return Names(self.outline, list(map(_used_outline, sources)))

    def hover(self, offset: int) -> tuple[Token, str] | None:
        """The token at a place, and what to say of it in Markdown."""
        token = self.outline.token_at(offset)
        if token is None:
            return None
        meaning = self.names.meaning(token)
        if meaning.role == "model":
            model = self._used(token)
            heading, text = "", _opening_comment(model) if model else ""
        else:
            heading = self.heading(token.text, meaning, token)
            text = self.description(token.text, meaning, offset)
        parts = [heading and f"```pzl\n{heading}\n```", text]
        return (token, "\n\n".join(filter(None, parts))) if any(parts) else None

    def definition(self, offset: int) -> Span | None:
        token = self.outline.token_at(offset)
        if token is None:
            return None
        meaning = self.names.meaning(token)
        if meaning.role == "model" and (model := self._used(token)):
            return Span(model, 1, 1, 0)
        return meaning.symbol.span if meaning.symbol else None

    def call_at(self, offset: int) -> Call | None:
        statement = self.outline.statement_at(offset)
        before = [each for each in statement.tokens if each.end <= offset] if statement else []
        if not before:
            return None
        bracket = before[-1] if before[-1].text in "([{" else before[-1].within
        if bracket and before[-1].text in ")]}":
            bracket = bracket.within
        while bracket:
            name = before[before.index(bracket) - 1]
            if bracket.text == "(" and name.kind == "name" and name.start < bracket.start:
                words = [each.text for each in before if each.within is bracket] + ["for"]
                meaning = self.names.function(name.text, offset)
                forms = list(self._forms(name.text, meaning, offset))
                text = self.description(name.text, meaning, offset)
                argument = words[: words.index("for")].count(",")
                return Call(name.text, forms, argument, text) if forms else None
            bracket = bracket.within
        return None

    def heading(self, name: str, meaning: Meaning, token: Token | None = None) -> str:
        """A name with its type, as a line or a few of code."""
        symbol = meaning.symbol
        types = self._types(symbol, token)
        if meaning.role == "field":
            return types and f".{name}: {types}"
        if symbol is None:
            if not meaning.is_library or (token and self.names.in_link(token.start)):
                return ""
            signatures = dict.fromkeys(each.text for each in LIBRARY.signatures.get(name, ()))
            return "\n".join([*([f"# here: {types}"] if types else []), *signatures])
        if symbol.kind == "def":
            written = f"def {name}({', '.join(each.text for each in symbol.parameters)})"
            return f"{written} -> {types}" if types else written
        if symbol.kind in ("given", "find", "helper"):
            text = symbol.outline.source.text[
                symbol.statement.start : symbol.statement.tokens[-1].end
            ]
            return text[:_LONGEST_HEADING] + (f"\n# {types}" if types else "")
        return "let " * (symbol.kind == "let") + name + (f": {types}" if types else "")

    def description(self, name: str, meaning: Meaning, offset: int) -> str:
        if meaning.is_library:
            return describe(name, meaning.role == "function" and self.names.in_link(offset)).text
        symbol = meaning.symbol
        is_declared = symbol and symbol.token is symbol.statement.tokens[1]
        return symbol.comment if symbol and is_declared and symbol.kind != "local" else ""

    def _types(self, symbol: Symbol | None, token: Token | None) -> str:
        """A top-level value has one type. Anything else has those found where it is used."""
        known = self.analysis.types
        found = known.get(place_of(symbol.span), []) if symbol else []
        if not found and token:
            found = known.get(place_of(self.outline.span(token)), [])
        if not found and symbol and (token or symbol.reach):
            found = [
                each
                for use in self.outline.tokens
                if use.text == symbol.token.text and self.names.meaning(use).symbol == symbol
                for each in known.get(place_of(self.outline.span(use)), ())
            ]
        # A name is checked again for each way it is used, and once more as part of a solution.
        settled = {each.settled() for each in found if each.holds_unknown()}
        kept = [each for each in found if each.holds_unknown() or each not in settled]
        return " or ".join(dict.fromkeys(map(str, kept)))

    def _forms(self, name: str, meaning: Meaning, offset: int) -> Iterator[list[str]]:
        """The parameters of each way to call a function. Where the manual shows none, types."""
        if meaning.symbol:
            yield [each.text for each in meaning.symbol.parameters]
        elif meaning.is_library:
            in_link = self.names.in_link(offset)
            forms = [form for form in describe(name, in_link).forms if "(" in form]
            signatures = () if forms or in_link else LIBRARY.signatures.get(name, ())
            forms += [each.text.split(" -> ")[0] for each in signatures if not each.is_constant]
            yield from map(_parameters, dict.fromkeys(forms))

    def _used(self, token: Token) -> Source | None:
        statement = self.outline.statement_at(token.start)
        if statement is None or statement.word(0) != "use":
            return None
        use = Use(token.text.strip('"'), self.outline.span(token))
        try:
            return resolve_use(use, self.path, self.read)[0]
        except InputError:
            return None


def _parameters(form: str) -> list[str]:
    tokens = Outline(Source("", form)).tokens
    edges = [
        tokens[1],
        *(each for each in tokens if each.within is tokens[1] and each.text in ",)"),
    ]
    parts = [form[left.end : right.start].strip() for left, right in zip(edges, edges[1:])]
    return [part for part in parts if part]


def _opening_comment(source: Source) -> str:
    lines = []
    for line in source.text.split("\n"):
        if not line.startswith("#"):
            break
        lines.append(line.lstrip("# "))
    return "\n".join(lines)
