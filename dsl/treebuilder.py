"""From Lark's parse tree to the syntax tree: one method for each rule of the grammar."""

from __future__ import annotations

import re
from typing import Any

from lark import Token, Tree

from pzlc.dsl import schema
from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import InputError, Source, Span, did_you_mean

_BLOCKS = ("cells", "corners", "inner-corners", "rows", "columns", "links", "sides")
_SECTIONS = (
    "rule",
    "start",
    "goal",
    "draw",
    "generate",
    "steps",
    "link",
    "minimize",
    "maximize",
    "prefer",
)
_KINDS: dict[str, schema.Kind] = {
    "int": schema.Number(),
    "direction": schema.Named("direction"),
    "compass": schema.Named("compass"),
    "directions": schema.Named("directions"),
    "letter": schema.Named("letter"),
    "label": schema.Named("label"),
    "text": schema.Named("text"),
}
_MOST_DIGITS = 18


class TreeBuilder:
    def __init__(self, source: Source) -> None:
        self.source = source

    def build(self, tree: Tree[Token]) -> tuple[s.Item, ...]:
        items = [self._visit(child) for child in tree.children]
        return tuple(
            s.Section("rule", None, item, item.span) if isinstance(item, s.Expression) else item
            for item in items
        )

    def _visit(self, node: Any) -> Any:
        if not isinstance(node, Tree):
            return node
        meta = node.meta
        if meta.empty:
            span = Span(self.source, 1)
        else:
            length = meta.end_column - meta.column if meta.line == meta.end_line else 200
            span = Span(self.source, meta.line, meta.column, length)
        return getattr(self, node.data)(span, *[self._visit(child) for child in node.children])

    def _at(self, token: Token) -> Span:
        return Span(self.source, token.line or 1, token.column or 1, len(token))

    def _name(self, token: Token) -> s.Name:
        return s.Name(str(token), self._at(token))

    def _integer(self, digits: str, span: Span) -> int:
        if len(digits) > _MOST_DIGITS:
            raise InputError(f"a number may have at most {_MOST_DIGITS} digits", span)
        return int(digits)

    def _one_of(self, token: Token, allowed: tuple[str, ...], what: str) -> Any:
        if token not in allowed:
            hint = did_you_mean(token, allowed) or f"use one of: {', '.join(allowed)}"
            raise InputError(f"`{token}` is not {what}", self._at(token), hint)
        return str(token)

    # Declarations.

    def puzzle(self, span: Span, *names: Token) -> s.Heading:
        return s.Heading(tuple(map(str, names)), span)

    def use(self, span: Span, name: Token) -> s.Use:
        return s.Use(name.strip('"'), self._at(name))

    def board(self, span: Span, shape: Token | None, without: s.Expression | None) -> s.Board:
        if shape is None or shape.type == "TEXT":
            return s.Board(None, shape[3:-3] if shape else None, without, span)
        height, width = (self._integer(part, span) for part in re.findall("[0-9]+", shape))
        if not height or not width:
            raise InputError("a board needs at least one row and one column", self._at(shape))
        return s.Board((height, width), None, without, self._at(shape))

    def given(
        self, span: Span, name: Token, block: Token | None, kind: schema.Kind, mark: Token | None
    ) -> schema.Given:
        over = self._one_of(block, _BLOCKS, "a block of a puzzle's text") if block else None
        if isinstance(kind, schema.ListOf) and over not in (None, "rows", "columns"):
            raise InputError("only a row, a column or a parameter can hold a list", span)
        if mark and not over and kind == _KINDS["directions"]:
            hint = "name it, as in `(ways: directions)?`, and test it with `has ways`"
            raise InputError("`directions` is a list, so it cannot be blank", span, hint)
        return schema.Given(str(name), over, kind, mark is not None, self._at(name))

    def unknown(
        self, span: Span, word: Token, name: Token, places: Any, values: Any, timing: Token | None
    ) -> s.Unknown:
        when = timing.split()[0] if timing else None
        return s.Unknown(str(name), word == "find", places, values, when, self._at(name))

    def definition(self, span: Span, name: Token, parameters: Any, body: Any) -> s.Definition:
        return s.Definition(str(name), parameters, body, self._at(name))

    def show(self, span: Span, name: Token, value: s.Expression) -> s.Show:
        return s.Show(str(name), value, span)

    def expect(self, span: Span, condition: s.Expression, message: Token) -> s.Expect:
        return s.Expect(condition, message[1:-1], condition.span)

    def section(
        self, span: Span, word: Token, titles: tuple[Token, ...], body: Any
    ) -> s.Section | s.LinkFormat:
        keyword = self._one_of(word, _SECTIONS, "a kind of block")
        if keyword == "link":
            names = tuple(s.Literal(title[1:-1], self._at(title)) for title in titles)
            return s.LinkFormat(names, body, span)
        if len(titles) > 1:
            raise InputError(f"`{keyword}` takes one name", self._at(titles[1]))
        return s.Section(keyword, titles[0][1:-1] if titles else None, body, span)

    def names(self, span: Span, *tokens: Token) -> tuple[s.Name, ...]:
        for position, token in enumerate(tokens):
            if token in tokens[:position] and token != "_":
                raise InputError(f"`{token}` is named twice", self._at(token))
        return tuple(map(self._name, tokens))

    targets = names

    def values(self, span: Span, *parts: Any) -> tuple[Any, ...]:
        return parts

    binders = arguments = entry = titles = values

    # The tokens of a puzzle's text.

    def one_of(self, span: Span, *options: schema.Kind) -> schema.Kind:
        if _KINDS["directions"] in options:
            hint = 'name it, as in `(exits: directions) | "x"`, and test it with `has exits`'
            raise InputError("`directions` is a list, so it cannot be one of several", span, hint)
        return schema.OneOf(options)

    def list_kind(self, span: Span, item: schema.Kind) -> schema.Kind:
        if isinstance(item, schema.ListOf):
            raise InputError("a line of a puzzle's text cannot hold a list of lists", span)
        return schema.ListOf(item)

    def number_kind(self, span: Span, low: schema.Bound, high: schema.Bound) -> schema.Kind:
        return schema.Number(low, high)

    def one_number(self, span: Span, digits: Token) -> schema.Kind:
        return schema.Number(self._integer(digits, span), self._integer(digits, span))

    def named_kind(self, span: Span, name: Token) -> schema.Kind:
        if name == "bool":
            hint = 'give the mark that stands for true, as in `cells -> "x"`, and test it with `in`'
            raise InputError("a puzzle's text holds marks, not truth values", span, hint)
        return _KINDS[self._one_of(name, tuple(_KINDS), "a kind of token")]

    def word_kind(self, span: Span, word: Token) -> schema.Kind:
        if word[1:-1].split() != [word[1:-1]]:
            raise InputError("a token cannot be empty or hold a space", span)
        return schema.Word(word[1:-1])

    def record_kind(self, span: Span, *fields: schema.Field) -> schema.Kind:
        return schema.Record(fields)

    def bound(self, span: Span, minus: Token | None, digits: Token) -> schema.Bound:
        return self._integer(digits, span) * (-1 if minus else 1)

    def named_bound(self, span: Span, *names: Token) -> schema.Bound:
        return tuple(map(str, names))

    def field(self, span: Span, name: Token | None, kind: Any, mark: Token | None) -> schema.Field:
        if isinstance(kind, schema.ListOf | schema.Record):
            raise InputError("a part of a token cannot be a list or a record", span)
        return schema.Field(str(name) if name else None, kind, mark is not None)

    # Statements.

    def body(self, span: Span, *statements: Any) -> s.Block:
        return s.Block(statements, span)

    def for_each(self, span: Span, binders: Any, body: s.Expression) -> s.Call:
        return s.Call("for", (s.Comprehension(binders, None, body, span),), span)

    def branch(self, span: Span, condition: Any, then: Any, otherwise: Any = None) -> s.Conditional:
        return s.Conditional(condition, then, otherwise, span)

    def let(self, span: Span, name: Token, value: s.Expression) -> s.Let:
        return s.Let(str(name), value, self._at(name))

    def setting(self, span: Span, name: Token, value: s.Expression) -> s.Setting:
        return s.Setting(str(name), value, self._at(name))

    option = setting

    def demand(self, span: Span, value: s.Expression) -> s.Demand:
        return s.Demand(value, value.span)

    def binder(self, span: Span, targets: Any, source: Any, condition: Any) -> s.Binder:
        return s.Binder(targets, source, condition)

    def generators(self, span: Span, *groups: Any) -> tuple[s.Binder, ...]:
        return tuple(binder for group in groups for binder in group)

    # Expressions.

    def conditional(self, span: Span, then: Any, condition: Any, otherwise: Any) -> s.Conditional:
        return s.Conditional(condition, then, otherwise, span)

    def binary(self, span: Span, left: Any, operator: Token, right: Any) -> s.Call:
        return s.Call(str(operator), (left, right), span)

    def disjunction(self, span: Span, *operands: s.Expression) -> s.Call:
        return s.Call("or", operands, span)

    def conjunction(self, span: Span, *operands: s.Expression) -> s.Call:
        return s.Call("and", operands, span)

    def negation(self, span: Span, operand: s.Expression) -> s.Call:
        return s.Call("not", (operand,), span)

    def comparison(self, span: Span, *chain: Any) -> s.Call:
        links = [self.binary(span, *chain[at : at + 3]) for at in range(0, len(chain) - 1, 2)]
        return links[0] if len(links) == 1 else s.Call("and", tuple(links), span)

    def absence(self, span: Span, item: Any, operator: Token, collection: Any) -> s.Call:
        return self.negation(span, self.binary(span, item, operator, collection))

    def test(self, span: Span, target: s.Expression, operator: Token, name: Token) -> s.Access:
        return s.Access(str(operator), target, self._name(name), span)

    def negative(self, span: Span, minus: Token, operand: s.Expression) -> s.Call:
        return s.Call("-", (operand,), span)

    def lookup(self, span: Span, table: s.Expression, *keys: s.Expression) -> s.Call:
        return s.Call(
            "[]", (table, keys[0] if len(keys) == 1 else self.tuple_of(span, *keys)), span
        )

    def field_of(self, span: Span, target: s.Expression, name: Token) -> s.Access:
        return s.Access(".", target, self._name(name), span)

    def number(self, span: Span, digits: Token) -> s.Literal:
        return s.Literal(self._integer(digits, span), span)

    def string(self, span: Span, token: Token) -> s.Literal:
        quotes = 3 if token.type == "TEXT" else 1
        text = token[quotes:-quotes]
        return s.Literal(text, span._replace(column=span.column + quotes, length=len(text)))

    def name(self, span: Span, token: Token) -> s.Name:
        return self._name(token)

    def call(self, span: Span, name: Token, written: Any, binders: Any) -> s.Call:
        options = tuple(each for each in written or () if isinstance(each, s.Setting))
        arguments = [each for each in written or () if not isinstance(each, s.Setting)]
        if binders:
            if isinstance(written[-1], s.Setting):
                raise InputError("`for` cannot follow an option", written[-1].span)
            arguments[-1] = s.Comprehension(binders, None, arguments[-1], arguments[-1].span)
        return s.Call(str(name), tuple(arguments), span, options)

    def tuple_of(self, span: Span, *items: s.Expression) -> s.Call:
        return s.Call("(,)", items, span)

    def list_of(self, span: Span, *items: s.Expression) -> s.Call:
        return s.Call("[,]", items, span)

    def list_comprehension(self, span: Span, value: Any, binders: Any) -> s.Comprehension:
        return s.Comprehension(binders, None, value, span)

    def map_of(self, span: Span, *entries: Any) -> s.Call:
        keys = self.list_of(span, *[key for key, _ in entries])
        return s.Call("{,}", (keys, self.list_of(span, *[value for _, value in entries])), span)

    def map_comprehension(self, span: Span, entry: Any, binders: Any) -> s.Comprehension:
        return s.Comprehension(binders, entry[0], entry[1], span)
