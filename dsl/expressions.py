"""Checks the names and types in an expression, and gives the node that evaluates it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial, reduce

from pzlc.dsl import model as m
from pzlc.dsl import syntax as s
from pzlc.dsl.calls import NO_DENIAL, NO_SELECTION, Calls
from pzlc.dsl.diagnostics import InputError, Span, UnknownName, did_you_mean
from pzlc.dsl.gathering import Errors
from pzlc.dsl.scopes import Globals, Later, Scope
from pzlc.dsl.types import (
    BOOL,
    CELL,
    CORNER,
    INT,
    MARK,
    NOTHING,
    TEXT,
    Type,
    join,
    list_of,
    region_of,
)

_COUNTERS = ("count", "exactly-k", "at-most-k", "at-least-k")
_QUANTIFIERS = ("for", "all", "any")
_ENDS = {"link": (CELL, CELL), "side": (CORNER, CORNER)}
_LIST_ENDS = ("first", "last")
_FOREIGN = {"len": "size", "range": "a..b", "True": "true", "False": "false"}
_TRUE = m.Constant(True, BOOL)


class Expressions:
    def __init__(self, names: Globals) -> None:
        self.names = names
        self.calls = Calls(names.library, names.new_slot)

    def check(self, node: s.Expression, scope: Scope) -> m.Node:
        found = self._check(node, scope)
        self.names.spend(found.type, node.span)
        return found

    def _check(self, node: s.Expression, scope: Scope) -> m.Node:
        match node:
            case s.Literal(value):
                return m.Constant(value, INT if isinstance(value, int) else TEXT)
            case s.Name():
                return self._name(node, scope)
            case s.Call():
                return self._call(node, scope)
            case s.Access():
                return self._access(node, scope)
            case s.Conditional():
                return self._conditional(node, scope)
            case s.Comprehension():
                return self._comprehension(node, scope, "")
            case s.Demand(value, span):
                body = self.check(value, scope)
                return m.Statement(body, body.type, span) if scope.in_rule else body
            case s.Block(statements, span):
                return self._block(statements, scope, span)

    def statement(self, node: s.Expression, scope: Scope) -> m.Node:
        return self._as_statement(self.check(node, scope), node.span)

    def truth(self, node: s.Expression, scope: Scope) -> m.Node:
        return self._as_truth(self.check(node, scope), node.span)

    def _as_statement(self, node: m.Node, span: Span) -> m.Node:
        if node.type.kind not in ("bool", "rule", "mark", "nothing"):
            many = node.type.kind in ("list", "map") and node.type.item.kind == "bool"
            hint = "say whether `all(...)` or `any(...)` of them must hold" if many else None
            raise InputError(f"expected something true or false, found {node.type}", span, hint)
        return node

    def _as_truth(self, node: m.Node, span: Span) -> m.Node:
        if node.type.kind in ("rule", "mark"):
            raise InputError(f"a {node.type} cannot be used here", span, NO_DENIAL)
        return self._as_statement(node, span)

    def _name(self, node: s.Name, scope: Scope) -> m.Node:
        name, span = node
        if scope.is_next and name in scope.later:
            return scope.later[name]()
        found = scope.locals.get(name) or self.names.read(node, scope)
        if found is not None:
            is_division = name not in scope.locals and self.names.divides(name, scope)
            return self.calls.apply("as regions", [found], span) if is_division else found
        if name in ("true", "false"):
            return m.Constant(name == "true", BOOL)
        if place := re.fullmatch(r"r([0-9]{1,9})c([0-9]{1,9})", name):
            numbers = [m.Constant(int(part), INT) for part in place.groups()]
            return self.calls.apply("written cell", numbers, scope.blame or span)
        signatures = self.names.library.signatures.get(name)
        if signatures and any(each.is_constant for each in signatures):
            return self.calls.apply(name, [], scope.blame or span)
        if signatures or self.names.definition(name, scope):
            raise InputError(f"`{name}` needs arguments", span, f"write `{name}(...)`")
        raise self._unknown_name(name, span, scope)

    def _unknown_name(self, name: str, span: Span, scope: Scope) -> InputError:
        known = [*scope.locals, *self.names.visible(), "all", "any", "next", "true", "false"]
        parts = name.split("-")
        hint = f"write `{_FOREIGN[name]}`" if name in _FOREIGN else did_you_mean(name, known)
        if len(parts) > 1 and all(part in known for part in parts):
            hint = f"to subtract, write `{' - '.join(parts)}`"
        return UnknownName(f"unknown name `{name}`", span._replace(length=len(name)), hint)

    def _call(self, node: s.Call, scope: Scope) -> m.Node:
        name, written, span, options = node
        if definition := self.names.definition(name, scope):
            self._method(node, ())
            arguments = [self.check(each, scope) for each in written]
            later = self._later_arguments(definition, written, arguments, scope)
            return self.names.invoke(definition, arguments, scope, span, later)
        signatures = self.names.library.signatures.get(name, ())
        method = self._method(node, signatures[0].families if signatures else ())
        if name == "next" and len(written) == 1:
            if scope.is_next:
                raise InputError("`next` looks only one step ahead", span)
            return self.check(written[0], scope._replace(is_next=True))
        if name in _QUANTIFIERS and len(written) == 1:
            return self._quantifier(name, written[0], scope)
        if name[0].isalpha() and name not in ("not", "and", "or", "xor", "in"):
            if name in (*_QUANTIFIERS, "next"):
                raise InputError(f"`{name}` takes one argument", span)
            if not signatures and (name in scope.locals or self.names.declares(name, scope)):
                raise InputError(f"`{name}` is not a function", span, f"write `{name}[...]`")
            if not signatures:
                raise self._unknown_name(name, span, scope)
        if name == "[]" and isinstance(written[1], s.Call) and written[1].name == "..":
            return self._slice(written[0], written[1], scope)
        arguments = [
            self._comprehension(each, scope, name)
            if isinstance(each, s.Comprehension)
            else self.check(each, scope)
            for each in written
        ]
        return self._operation(node, arguments, scope.blame or span, method)

    def _later(self, written: s.Expression, of: Type, scope: Scope) -> Later | None:
        """A way to check an expression again as it is one step on, if that can differ."""
        if self.names.has_steps and not scope.is_next and (scope.solved or of.holds_unknown()):
            return partial(self.check, written, scope._replace(is_next=True))
        return None

    def _later_arguments(
        self,
        definition: s.Definition,
        written: Sequence[s.Expression],
        arguments: Sequence[m.Node],
        scope: Scope,
    ) -> dict[str, m.Node | None]:
        found: dict[str, m.Node | None] = {}
        if self.names.looks_ahead(definition):
            for (name, _), each, argument in zip(definition.parameters, written, arguments):
                if later := self._later(each, argument.type, scope):
                    found[name] = None
                    with suppress(InputError):
                        found[name] = later()
        return found

    def _slice(self, written: s.Expression, ends: s.Call, scope: Scope) -> m.Node:
        """`list[a..b]`, without making the list of positions."""
        items = self.check(written, scope)
        if items.type.kind != "list":
            return self._lookup(items, self.check(ends, scope), scope.blame or written.span)
        for end in ends.arguments:
            match end:
                case s.Call("-", (s.Literal(),)):
                    hint = "positions count from 1; the end of a list is `size(list)`"
                    raise InputError("a list has no negative positions", end.span, hint)
        bounds = [self.check(end, scope) for end in ends.arguments]
        span = scope.blame or ends.span
        found = self.calls.attempt("items from", [items, *bounds], span)
        found = found or self.calls.attempt("items between", [items, *bounds], span)
        return found or self._lookup(items, self.calls.apply("..", bounds, span), span)

    def _operation(
        self, node: s.Call, arguments: list[m.Node], span: Span, method: str | None
    ) -> m.Node:
        match node.name:
            case "not" | "and" | "or" | "xor" | "=>" | "<=>":
                return self._logic(node, arguments, span)
            case "[]":
                return self._lookup(arguments[0], arguments[1], span)
            case "in":
                return self._membership(arguments[0], arguments[1], span)
            case "==" | "!=":
                return self._equality(node, arguments, span)
            case "(,)":
                return m.Items(tuple(arguments), Type("tuple", tuple(a.type for a in arguments)))
            case "[,]":
                item = NOTHING
                for argument, written in zip(arguments, node.arguments):
                    item = self._common(item, argument.type, written.span)
                return m.Items(tuple(arguments), list_of(item))
            case "{,}":
                return self.calls.table(self.calls.apply("zip", arguments, span), span)
            case "size" if len(arguments) == 1 and arguments[0].type.is_set:
                return self.calls.apply("count", arguments, span)
            case "connected" if [each.type.is_region for each in arguments] == [True]:
                return self.calls.apply("connected region", arguments, span, method)
            case "flatten" if len(arguments) == 1 and (joined := _flattened(arguments[0])):
                return joined
            case "first" | "last" if len(arguments) == 1 and arguments[0].type.unknown:
                arguments = [self.calls.as_selection(arguments[0], span)]
        if any(argument.type.kind == "selection" for argument in arguments):
            return self._on_selection(node.name, arguments, span, method)
        return self.calls.apply(node.name, arguments, span, method)

    def _on_selection(
        self, name: str, arguments: list[m.Node], span: Span, method: str | None = None
    ) -> m.Node:
        calls, last = self.calls, arguments[-1]
        of_truths = last.type.kind == "selection" and last.type.item.kind == "bool"
        if name in (*_COUNTERS, "any") and of_truths:
            arguments = [*arguments[:-1], calls.apply("true members", [last], span)]
        elif name in ("min", "max", "first", "last") and len(arguments) == 1 and not of_truths:
            return calls.unless_empty(name, last, span)
        elif name == "+":
            arguments = [calls.as_selection(each, span) for each in arguments]
        return calls.apply(name, arguments, span, method)

    def _method(self, node: s.Call, families: Sequence[str]) -> str | None:
        methods = [name for family in families for name in self.names.library.methods[family]]
        chosen = None
        for name, value, span in node.options:
            if name != "method" or not methods or chosen:
                hint = "its one option is `method`" if methods else None
                raise InputError(f"`{node.name}` does not take `{name}=` here", span, hint)
            chosen = value.name if isinstance(value, s.Name) else ""
            if chosen not in methods:
                listed = f"the methods are {', '.join(dict.fromkeys(methods))}"
                hint = did_you_mean(chosen, methods) or listed
                raise InputError(f"`{node.name}` has no such method", value.span, hint)
        return chosen

    def _common(self, a: Type, b: Type, span: Span) -> Type:
        joined = join(a, b)
        if joined is None:
            raise InputError(f"expected {a}, as before it, but found {b}", span)
        return joined

    def _logic(self, node: s.Call, operands: list[m.Node], span: Span) -> m.Node:
        name = node.name
        if any(operand.type.kind in ("list", "map") for operand in operands):
            if name == "and" and operands[0].type.is_region and operands[1].type.is_set:
                both = self.calls.apply("both sets", operands[:2], span)
                both = both._replace(type=both.type._replace(is_region=True))
                return self._logic(node, [both, *operands[2:]], span) if operands[2:] else both
            if name == "not" and (negated := self.calls.attempt("not", operands, span)):
                return negated
            return self.calls.elementwise(
                operands, lambda each: self._logic(node, each, span), span
            )
        spans = [written.span for written in node.arguments]
        for position, (operand, at) in enumerate(zip(operands, spans)):
            demanded = name in ("and", "or") or (name == "=>" and position == 1)
            (self._as_statement if demanded else self._as_truth)(operand, at)
        if name in ("xor", "<=>"):
            return self.calls.apply("!=" if name == "xor" else "==", operands, span)
        if name == "not":
            return _negation(operands[0])
        if name == "and":
            return self._all_of(operands, spans)
        _refuse_drawings(operands, span)
        denied = [_negation(operand) for operand in operands]
        if name == "=>":
            denied[0] = operands[0]
        return _negation(self._all_of(denied, spans))

    def _all_of(self, operands: Sequence[m.Node], spans: Sequence[Span]) -> m.Node:
        result = NOTHING
        for operand, span in zip(operands, spans):
            result = self._common(result, operand.type, span)
        return m.AllOf(tuple(operands), BOOL if result == NOTHING else result)

    def _equality(self, node: s.Call, operands: list[m.Node], span: Span) -> m.Node:
        for written, other in zip(node.arguments, operands[::-1]):
            words = (other.type.item if other.type.kind in ("map", "list") else other.type).words
            text = written.value if isinstance(written, s.Literal) else None
            if words and isinstance(text, str) and text not in words:
                listed = ", ".join(f'"{word}"' for word in words)
                raise InputError(f'this is never "{text}"', written.span, f"its texts are {listed}")
        if all(each.type.is_set for each in operands) and any(e.type.is_region for e in operands):
            same = self.calls.apply("same set", operands, span)
            return same if node.name == "==" else _negation(same)
        operands = [self._lenient(each) for each in operands]
        return self.calls.apply(node.name, operands, span)

    def _lenient(self, node: m.Node) -> m.Node:
        """The node, giving a blank rather than an error where it has no value."""
        if node.type.kind in ("bool", "list", "map"):
            return node
        if isinstance(node, m.Apply) and node.signature.name == "map lookup":
            return self.calls.apply("blank lookup", node.arguments, node.span)
        match node:
            case m.Apply(signature, (items,), _, span, _, False) if signature.name in _LIST_ENDS:
                return self.calls.apply(f"{signature.name} or blank", [items], span)
            case m.Bind(_, items, m.Choose(_, m.Apply(signature, _, _, span))):
                if signature.name in ("first of", "last of"):
                    return self.calls.apply(signature.name[:-2] + "or blank", [items], span)
        return node._replace(lenient=True) if isinstance(node, m.Lookup) else node

    def _lookup(self, table: m.Node, key: m.Node, span: Span) -> m.Node:
        if table.type.kind == "regions" and key.type != NOTHING:
            if key.type != CELL:
                raise InputError(f"a region is looked up by a known cell, not by {key.type}", span)
            region = self.calls.apply("region at", [table, key], span)
            return region._replace(type=region_of(table.type))
        if table.type.kind == "map" and key.type != NOTHING:
            wanted, value = table.type.parts
            single = self.calls.convert(key, wanted, span) if key.type.kind != "map" else None
            if wanted == NOTHING and key.type.kind not in ("list", "map"):
                single = key
            if single and not single.type.holds_unknown():
                return m.Lookup(table, single, value, span)
            if single:
                name = "set lookup" if value.kind == "bool" else "map lookup"
                found = self.calls.attempt(name, [table, single], span)
            else:
                keys = self.calls.convert(key, list_of(wanted), span) or key
                found = self.calls.attempt("gather at", [table, keys], span)
                if found is None and key.type.kind == "list" and key.type.unknown:
                    keys = self.calls.as_selection(key, span)
                    found = self.calls.attempt("gather at", [table, keys], span)
            if found is None:
                hint = "write `cell(r, c)`" if (wanted, key.type.kind) == (CELL, "tuple") else None
                raise InputError(f"cannot look up {key.type} in a {table.type}", span, hint)
            return found
        found = self.calls.attempt("[]", [table, key], span)
        if found is None:
            hint = NO_SELECTION if table.type.kind == "selection" else None
            raise InputError(f"cannot look up {key.type} in {table.type}", span, hint)
        return found

    def _membership(self, item: m.Node, collection: m.Node, span: Span) -> m.Node:
        if collection.type.kind == "map":
            key, value = collection.type.parts
            item = self.calls.convert(item, key, span) or item
            if value.kind == "bool" and item.type.kind == key.kind:
                return self._lookup(collection, item, span)
            return self.calls.apply("has key", [item, collection], span)
        return self.calls.apply("in", [self._lenient(item), collection], span)

    def _access(self, node: s.Access, scope: Scope) -> m.Node:
        target, span = self.check(node.target, scope), scope.blame or node.span
        if target.type.kind == "map" and node.operator != ".":
            return self.calls.elementwise(
                [target], lambda each: self._of(node, each[0], span), span
            )
        return self._of(node, target, span)

    def _of(self, node: s.Access, target: m.Node, span: Span) -> m.Node:
        name, at = node.name
        text = m.Constant(name, TEXT)
        if target.type == NOTHING:
            return target
        if node.operator == "is":
            kinds = ("int", "text", "direction", "blank")
            if name not in kinds:
                raise InputError(f"`is` tests for one of: {', '.join(kinds)}", at)
            return self.calls.apply("is", [self._lenient(target), text], span)
        fields = dict(target.type.fields)
        if name in fields and node.operator == "has":
            return self.calls.apply("has", [self._lenient(target), text], span)
        if name in fields:
            field = self.calls.apply("record field", [target, text], span)
            return field._replace(type=fields[name].unsettled(target.type.unknown))
        if node.operator == "." and f".{name}" in self.names.library.signatures:
            return self.calls.apply(f".{name}", [target], span)
        known, (field_name, minus, _) = [*fields, "row", "column"], name.partition("-")
        hint = did_you_mean(name, known)
        if minus and field_name in known:
            hint = "to subtract, put spaces round the minus"
        raise InputError(f"{target.type} has no field `{name}`", at, hint)

    def _conditional(self, node: s.Conditional, scope: Scope) -> m.Node:
        condition = self.truth(node.condition, scope)
        if node.otherwise is None:
            then = self.statement(node.then, scope)
            otherwise: m.Node = _TRUE._replace(type=MARK if then.type == MARK else BOOL)
        else:
            then, otherwise = self.check(node.then, scope), self.check(node.otherwise, scope)
        if "selection" in (then.type.kind, otherwise.type.kind):
            then, otherwise = (self.calls.as_selection(e, node.span) for e in (then, otherwise))
        result = self._common(then.type, otherwise.type, (node.otherwise or node.then).span)
        if result.kind == "selection":
            return self.calls.either(condition, then, otherwise, result, node.span)
        if condition.type.unknown and result != NOTHING:
            _refuse_drawings([then, otherwise], node.condition.span)
            if result.holds("map", "mark", "regions") or any(
                part.holds_unknown() for part in result.parts
            ):
                raise InputError(f"an unknown cannot choose a {result}", node.condition.span)
            result = _undrawn(result).unsettled()
        return m.Choose(condition, then, otherwise, result)

    def _block(
        self, lines: Sequence[s.Expression | s.Let | s.Setting], scope: Scope, span: Span
    ) -> m.Node:
        found: list[m.Node] = []
        spans, errors = [], Errors()
        for position, line in enumerate(lines):
            spans.append(line.span)
            if isinstance(line, s.Let):
                value: m.Node = m.Constant(None, NOTHING)
                with errors.noted():
                    value = self.check(line.value, scope)
                slot = self.names.new_slot(value.type)
                inner = scope.bind(line.name, slot, self._later(line.value, value.type, scope))
                with errors.noted():
                    rest = self._block(lines[position + 1 :], inner, line.span)
                    found.append(m.Bind(slot.position, value, rest, rest.type))
                break
            with errors.noted():
                if isinstance(line, s.Setting):
                    hint = f"write `let {line.name} = ...` to name a value, or `==` to compare"
                    raise InputError(f"`{line.name}` cannot be set here", line.span, hint)
                check = self.statement if len(lines) > 1 else self.check
                found.append(check(line, scope))
        errors.raise_any()
        if not found:
            raise InputError("nothing follows this `let` in its block", span)
        if len(found) == 1:
            return found[0]
        return self._all_of([self._as_statement(*each) for each in zip(found, spans)], spans)

    def _quantifier(self, name: str, written: s.Expression, scope: Scope) -> m.Node:
        if not isinstance(written, s.Comprehension) or written.key is not None:
            return self._on_selection(
                name, [self.check(written, scope)], scope.blame or written.span
            )
        heads, inner = self._binders(written.binders, scope)
        body = self.statement(written.value, inner)
        # `any` is "not all not", which leaves one kind of loop to evaluate.
        body = _negation(body) if name == "any" else body
        for head in heads[::-1]:
            if head.condition is not None and head.condition.type.unknown:
                _refuse_drawings([body], head.span)
                body = m.Choose(head.condition, body, _TRUE, _undrawn(body.type).unsettled())
                head = head._replace(condition=None)
            result = BOOL if body.type.kind == "nothing" else body.type
            body = head._replace(kind="all", body=body, type=result)
        return _negation(body) if name == "any" else body

    def _comprehension(self, node: s.Comprehension, scope: Scope, user: str) -> m.Node:
        heads, inner = self._binders(node.binders, scope)
        body = self.check(node.value, inner)
        span = scope.blame or node.span
        if node.key is not None:
            key = self.check(node.key, inner)
            body = m.Items((key, body), Type("tuple", (key.type, body.type)))
        for position, head in enumerate(heads):
            if head.condition is not None and head.condition.type.unknown:
                if node.key is not None:
                    hint = "for a set, make the test the value: `{c: black[c] for c in cells}`"
                    raise InputError("a map's keys cannot depend on an unknown", node.span, hint)
                if body.type.holds("rule", "mark"):
                    message = f"an unknown cannot decide whether a list has this {body.type}"
                    raise InputError(message, node.span, "put the `for` directly in `all` or `any`")
                # A count, or a sum of known numbers, need not tell a member from one that adds 0.
                neutral = False if user in _COUNTERS and body.type.kind == "bool" else 0
                if neutral is not False and (user, body.type) != ("sum", INT):
                    return self.calls.selection(heads, body, span)
                nothing = m.Constant(neutral, body.type)
                body = m.Choose(head.condition, body, nothing, body.type.unsettled())
                heads[position] = head._replace(condition=None)
        result, kind = list_of(body.type), "list"
        for head in heads[::-1]:
            body, kind = head._replace(kind=kind, body=body, type=result), "flat"
        return body if node.key is None else self.calls.table(body, span)

    def _binders(self, binders: Sequence[s.Binder], scope: Scope) -> tuple[list[m.Loop], Scope]:
        """A loop for each binder, still without its kind and body, and the scope inside them."""
        heads = []
        for targets, written, test in binders:
            span = scope.blame or written.span
            source = self.check(written, scope)
            tests: list[m.Node] = []
            if source.type.kind == "regions" and source.type.unknown:
                head, scope = self._region_binder(s.Binder(targets, written, test), source, scope)
                heads.append(head)
                continue
            if source.type.kind == "list" and source.type.unknown:
                source = self.calls.as_selection(source, span)
            is_selection = source.type.kind == "selection"
            is_set = source.type.kind == "map" and source.type.item == BOOL.unsettled()
            items = (
                self.calls.apply("keys", [source], span)
                if is_set
                else self.calls.members(source, span)
            )
            if items.type.kind not in ("list", "selection", "nothing") or items.type.unknown:
                hint = "`for` needs a list, a set or a map"
                raise InputError(f"cannot go through {source.type}", written.span, hint)
            item = items.type.item if items.type.parts else NOTHING
            slots = [self.names.new_slot(each) for each in _parts(item, len(targets), written.span)]
            member = counter = None
            if is_set or is_selection:
                items = source if is_set else self.calls.apply("candidates of", [source], span)
                member = self.names.new_slot(BOOL.unsettled())
                tests.append(member)
            later = self._later(written, item, scope) if item.holds_unknown() else None
            if later and is_selection:
                later = partial(_refuse_next, written.span)
            if later:
                counter = self.names.new_slot(INT)
            for position, (target, slot) in enumerate(zip(targets, slots)):
                part = position if len(slots) > 1 else None
                ahead = None
                if later and counter:
                    ahead = partial(self._later_item, later, counter, part, slot.type, span)
                scope = scope.bind(target.name, slot, ahead)
            if test is not None:
                tests.append(self.truth(test, scope))
            condition = (
                reduce(lambda a, b: self._all_of([a, b], [span] * 2), tests) if tests else None
            )
            names = tuple(target.name for target in targets)
            positions = tuple(slot.position for slot in slots)
            heads.append(
                m.Loop(
                    "",
                    names,
                    positions,
                    items,
                    condition,
                    _TRUE,
                    BOOL,
                    span,
                    member and member.position,
                    counter and counter.position,
                )
            )
        return heads, scope

    def _region_binder(
        self, binder: s.Binder, regions: m.Node, scope: Scope
    ) -> tuple[m.Loop, Scope]:
        """Unknown regions are gone through as each cell's region, if that cell is its first."""
        span = scope.blame or binder.source.span
        if len(binder.targets) > 1:
            raise InputError("a region cannot be taken apart", binder.targets[1].span)
        leads, region = map(self.names.new_slot, (BOOL.unsettled(), region_of(regions.type)))
        name = binder.targets[0].name
        scope = scope.bind(
            name, region, self._no_next(binder.targets[0]) if not scope.is_next else None
        )
        tests = [leads, *([self.truth(binder.condition, scope)] if binder.condition else [])]
        items, condition = (
            self.calls.apply("each region", [regions], span),
            self._all_of(tests, [span] * 2),
        )
        positions = (leads.position, region.position)
        return m.Loop("", ("", name), positions, items, condition, _TRUE, BOOL, span), scope

    def _no_next(self, name: s.Name) -> Later:
        def refuse() -> m.Node:
            hint = "look up a cell's next region, as in `next(area[c])`"
            raise InputError(f"the region `{name.name}` has no next", name.span, hint)

        return refuse

    def _later_item(
        self, later: Later, counter: m.Slot, part: int | None, of: Type, span: Span
    ) -> m.Node:
        item = self.calls.apply("[]", [later(), counter], span)
        if part is not None:
            item = self.calls.apply("part at", [item, m.Constant(part, INT)], span)
        return item._replace(type=of)


def _refuse_next(span: Span) -> m.Node:
    hint = "go through the places, and look the items up inside the loop"
    raise InputError("an item of a list whose members are unknown has no next", span, hint)


def _refuse_drawings(nodes: Sequence[m.Node], span: Span) -> None:
    if any(node.type == MARK for node in nodes):
        hint = "what a rule draws is part of the puzzle; draw an answer in a `draw` block"
        raise InputError("only a known `if` can decide whether this is drawn", span, hint)


def _parts(item: Type, count: int, span: Span) -> Sequence[Type]:
    if count == 1 or item == NOTHING:
        return [item] * count
    if item.kind == "list" and not item.unknown:
        return [item.item] * count
    parts = _ENDS.get(item.kind, item.parts if item.kind == "tuple" else ())
    if len(parts) != count or item.unknown:
        raise InputError(f"cannot take {item} apart into {count} names", span)
    return parts


def _undrawn(of: Type) -> Type:
    """A statement that need not hold draws nothing."""
    return of if of == MARK else of._replace(draws=False)


def _negation(node: m.Node) -> m.Node:
    return node.operand if isinstance(node, m.Not) else m.Not(node, _undrawn(node.type))


def _flattened(node: m.Node) -> m.Node | None:
    """A comprehension of lists as one that joins them as it goes."""
    if not isinstance(node, m.Loop) or node.type.kind != "list":
        return None
    if node.type.item.kind != "list" or node.type.item.unknown:
        return None
    body = node.body if node.kind == "list" else _flattened(node.body)
    return body and node._replace(kind="flat", body=body, type=node.type.item)
