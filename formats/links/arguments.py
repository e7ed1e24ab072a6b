"""The arguments of one line of a `link` block, checked as they are asked for."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import InputError, Span, did_you_mean
from pzlc.dsl.schema import Given, ListOf, Named
from pzlc.formats.links.spelling import Refusal, Renaming, Spelling, alphabet

_OUTSIDE = ("rows", "columns")


@contextmanager
def pattern_at(span: Span) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(str(error), span) from None


def text_of(node: s.Expression) -> str:
    if not isinstance(node, s.Literal):
        raise InputError('a text such as `"x"` is needed here', node.span)
    return str(node.value)


def _items(node: s.Expression) -> Sequence[s.Expression]:
    return node.arguments if isinstance(node, s.Call) and node.name == "[,]" else [node]


def _is_map(node: s.Expression) -> bool:
    return isinstance(node, s.Call) and node.name == "{,}"


def entries_of(node: s.Expression) -> list[tuple[s.Expression, s.Expression]]:
    if not (isinstance(node, s.Call) and _is_map(node)):
        raise InputError('a map such as `{"1": "x"}` is needed here', node.span)
    return list(zip(*map(_items, node.arguments)))


def _refusal(node: s.Expression) -> Refusal | None:
    if isinstance(node, s.Call) and node.name == "refuse" and len(node.arguments) == 1:
        return Refusal(text_of(node.arguments[0]))
    return None


def spellings_of(node: s.Expression) -> list[Spelling]:
    spellings = []
    for piece, token in entries_of(node):
        with pattern_at(piece.span):
            if not text_of(piece):
                raise ValueError("a piece of a link cannot be empty")
            spellings.append(Spelling(text_of(piece), _refusal(token) or text_of(token)))
    return spellings


def declared(node: s.Expression, givens: Mapping[str, Given]) -> Given:
    if not isinstance(node, s.Name):
        raise InputError("the name of a `given` is needed here", node.span)
    if node.name not in givens:
        hint = did_you_mean(node.name, givens)
        raise InputError(f"`{node.name}` is not a `given`", node.span, hint)
    return givens[node.name]


class Arguments:
    """A call's givens, texts, maps and options. `finish` refuses those that nobody asked for."""

    def __init__(self, call: s.Call, target: s.Name | None, givens: Mapping[str, Given]) -> None:
        self.codec, self.span = call.name, call.span
        self._declared = givens
        self._texts = [each for each in call.arguments if isinstance(each, s.Literal)]
        self._maps = [each for each in call.arguments if _is_map(each)]
        named = [each for each in call.arguments if each not in (*self._texts, *self._maps)]
        self.groups = [
            [declared(item, givens) for item in _items(each)]
            for each in [target] * (target is not None) + named
            if each is not None
        ]
        self.givens = [given for group in self.groups for given in group]
        if not all(self.groups) or len({given.name for given in self.givens}) < len(self.givens):
            raise self.fault("needs each of its givens once")
        self._options = {option.name: option for option in call.options}
        self._offered: list[str] = []

    def fault(self, complaint: str, hint: str | None = None) -> InputError:
        return InputError(f"`{self.codec}` {complaint}", self.span, hint)

    def finish(self) -> None:
        for spare in [*self._texts, *self._maps]:
            raise InputError(f"`{self.codec}` has no use for this argument", spare.span)
        for name, option in self._options.items():
            hint = did_you_mean(name, self._offered) or f"it has {', '.join(self._offered)}"
            raise InputError(f"`{self.codec}` has no option `{name}`", option.span, hint)

    def sole(self, *blocks: str | None) -> Given:
        """The one given, which must be over one of these blocks; None is for a parameter."""
        if len(self.givens) != 1 or self.givens[0].block not in blocks:
            wanted = "parameter" if blocks == (None,) else f"given over {blocks[0]}"
            raise self.fault(f"fills one {wanted}", f"write `NAME = {self.codec}(...)`")
        return self.givens[0]

    def no_given(self) -> None:
        if self.givens:
            raise self.fault("fills no given", "write it on a line by itself")

    def listed_parameter(self) -> str:
        if not isinstance(self.sole(None).kind, ListOf):
            raise self.fault("fills a parameter that is a `list of`")
        return self.givens[0].name

    def list_names(self) -> list[list[str]]:
        """The givens of a list of tokens: parameters, outside clues, or marks on the board."""
        sorts = {given.block and given.block in _OUTSIDE for given in self.givens}
        if len(sorts) > 1:
            raise self.fault("cannot mix parameters, outside clues and marks on the board")
        if any(len({given.block for given in group}) > 1 for group in self.groups):
            raise self.fault("needs givens over the same places to take turns")
        if any(given.block is None and isinstance(given.kind, ListOf) for given in self.givens):
            raise self.fault("cannot fill a parameter that is a `list of`")
        return [[given.name for given in group] for group in self.groups]

    def text(self, default: str | None = None) -> str:
        if self._texts:
            return text_of(self._texts.pop(0))
        if default is None:
            raise self.fault("needs one more text in quotes")
        return default

    def texts(self) -> list[str]:
        return [self.text() for _ in list(self._texts)]

    def table(self) -> s.Expression:
        if not self._maps:
            raise self.fault("needs a map, as in " + self.codec + '({"0..9": "x"})')
        return self._maps.pop(0)

    def renaming(self) -> Renaming:
        if not self._maps:
            return Renaming()
        table = self.table()
        entries = [
            (text_of(own), _refusal(names) or [*map(text_of, _items(names))] or ["-"])
            for own, names in entries_of(table)
        ]
        with pattern_at(table.span):
            return Renaming(entries)

    def option(self, name: str) -> s.Expression | None:
        self._offered.append(name)
        return self._options.pop(name).value if name in self._options else None

    def text_option(self, name: str, default: str = "") -> str:
        node = self.option(name)
        return default if node is None else text_of(node)

    def alphabet_option(self, name: str, default: str) -> str:
        node = self.option(name)
        with pattern_at(node.span if node else self.span):
            return alphabet(default if node is None else text_of(node))

    def number_option(self, name: str, default: int) -> int:
        node = self.option(name)
        if node is None:
            return default
        if not (isinstance(node, s.Literal) and isinstance(node.value, int) and node.value < 100):
            raise InputError(f"`{name}` is a number below 100", node.span)
        return node.value

    def word_option(self, name: str, words: Collection[str]) -> str | None:
        node = self.option(name)
        if node is not None and not (isinstance(node, s.Name) and node.name in words):
            raise InputError(f"`{name}` is one of: {', '.join(words)}", node.span)
        return node.name if node else None

    def switch(self, name: str) -> bool:
        return self.word_option(name, ("true", "false")) == "true"

    def givens_option(self, name: str) -> list[str]:
        node = self.option(name)
        return [declared(item, self._declared).name for item in _items(node)] if node else []

    def room_names(self) -> list[str]:
        return [name for name, given in self._declared.items() if is_rooms(given)]


def is_rooms(given: Given) -> bool:
    return given.block == "cells" and given.kind == Named("label")
