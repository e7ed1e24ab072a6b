"""Matches a call to one of a built-in's signatures, converting arguments where that is safe."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError, Span
from pzlc.dsl.signatures import Bound, Library, Signature, filled, fits
from pzlc.dsl.types import BOOL, NOTHING, TEXT, Type, list_of, map_of, region_of, selection_of

_ELEMENTWISE = {"==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%"}
NO_DENIAL = "a global rule can be demanded, also under a condition, but never denied or counted"
NO_SELECTION = (
    "only a solution settles which items this list has, so it serves only `for`, `in`, `+`, a "
    "map's `[...]`, counts, size, sum, product, min, max, all, any, all-different, reverse, first "
    "and last"
)


class Calls:
    def __init__(self, library: Library, new_slot: Callable[[Type], m.Slot]) -> None:
        self.library = library
        self.new_slot = new_slot

    def apply(
        self, name: str, arguments: Sequence[m.Node], span: Span, method: str | None = None
    ) -> m.Node:
        found = self.attempt(name, arguments, span, method)
        if found is None and name == "+" and {each.type.kind for each in arguments} == {"list"}:
            # An unknown choice among lists cannot be tried value by value beside unknown items.
            selections = [self.as_selection(each, span) for each in arguments]
            found = self.attempt(name, selections, span)
        if found is None:
            raise self._mismatch(name, arguments, span)
        return found

    def attempt(
        self, name: str, arguments: Sequence[m.Node], span: Span, method: str | None = None
    ) -> m.Node | None:
        for argument in arguments:
            if argument.type == NOTHING:
                return argument
        candidates = [
            each for each in self.library.signatures[name] if len(each.parameters) == len(arguments)
        ]
        if name in _ELEMENTWISE and _is_mixed(arguments):
            return self.elementwise(arguments, lambda each: self.apply(name, each, span), span)
        for convert, lift in ((False, False), (True, False), (True, True)):
            for signature in candidates:
                if found := self._match(signature, arguments, span, convert, lift):
                    return found._replace(method=method)
        return None

    def _match(
        self, signature: Signature, given: Sequence[m.Node], span: Span, convert: bool, lift: bool
    ) -> m.Apply | None:
        bound: Bound = {}
        arguments = []
        for argument, wanted in zip(given, signature.parameters):
            for form in self._forms(argument, wanted, span) if convert else [argument]:
                trial = dict(bound)
                if fits(form.type._replace(unknown=False) if lift else form.type, wanted, trial):
                    arguments.append(form)
                    bound = trial
                    break
            else:
                return None
        unknown = any(argument.type.holds_unknown() for argument in arguments)
        result = filled(signature.result, bound, unknown)
        if lift:
            if any(argument.type.kind == "regions" for argument in arguments):
                return None
            if result.holds("rule", "mark", "map", "selection") or any(
                p.holds_unknown() for p in result.parts
            ):
                return None
            result = result.unsettled()
        return m.Apply(signature, tuple(arguments), result, span, lifted=lift)

    def _forms(self, node: m.Node, wanted: Type, span: Span) -> list[m.Node]:
        """The node, and what it may stand for where another type is wanted."""
        actual = node.type
        forms: list[m.Node | None] = [node]
        if (
            actual.kind == "token"
            and Type(wanted.kind) in actual.parts
            or actual.kind == "tuple"
            and wanted.kind in ("direction", "link", "side")
        ):
            forms.append(self.attempt(f"as {wanted.kind}", [node], span))
        elif actual == Type("regions") and wanted.kind == "list":
            forms += self._forms(self.members(node, span), wanted, span)
        elif actual.kind == "map" and wanted.kind == "list":
            if not wanted.item.kind[0].isupper() or wanted.item.unknown:
                forms.append(self.apply("values", [node], span))
            if actual.item != BOOL.unsettled():
                forms.append(self.members(node, span))
        elif actual.kind == wanted.kind == "list" and not actual.unknown:
            item = self.new_slot(actual.item)
            forms += [
                _each(item, node, form, span) for form in self._forms(item, wanted.item, span)[1:]
            ]
        elif actual.kind == wanted.kind == "selection":
            item, member = self.new_slot(actual.item), self.new_slot(BOOL.unsettled())
            for form in self._forms(item, wanted.item, span)[1:]:
                head = _each(item, self.apply("candidates of", [node], span), form, span)
                head = head._replace(condition=member, member=member.position)
                forms.append(self.selection([head], form, span))
        return [form for form in forms if form is not None]

    def _hidden(self, name: str, argument: m.Node, result: Type, span: Span) -> m.Node:
        return m.Apply(self.library.signatures[name][0], (argument,), result, span)

    def as_selection(self, node: m.Node, span: Span) -> m.Node:
        """A list, or an unknown choice among lists, as one whose members are unknown."""
        if node.type.kind != "list":
            return node
        match node:
            case m.Apply(Signature(name="items from"), (items, *_), lifted=True):
                if not items.type.unknown:
                    return self.apply("items between", node.arguments, span)
        name = "chosen selection" if node.type.unknown else "as selection"
        return self._hidden(name, node, selection_of(node.type.item), span)

    def either(
        self, condition: m.Node, then: m.Node, other: m.Node, of: Type, span: Span
    ) -> m.Node:
        """One of two selections."""
        return self._hidden("chosen selection", m.Choose(condition, then, other, of), of, span)

    def selection(self, heads: Sequence[m.Loop], item: m.Node, span: Span) -> m.Node:
        """A comprehension in which some conditions are unknown."""
        of = selection_of(item.type)
        body = self.as_selection(m.Items((item,), list_of(item.type)), span)
        for head in heads[::-1]:
            if head.condition is not None and head.condition.type.unknown:
                empty = self.as_selection(m.Items((), list_of(item.type)), span)
                body = self.either(head.condition, body, empty, of, span)
                head = head._replace(condition=None)
            parts = head._replace(kind="list", body=body, type=list_of(of))
            body = self.apply("flatten", [parts], span)
        return body

    def unless_empty(self, name: str, items: m.Node, span: Span) -> m.Node:
        """The first, last, min or max of a selection, which has no value if that is empty."""
        slot = self.new_slot(items.type)
        found = self.attempt(f"{name} of", [slot], span)
        if found is None:
            hint = "it takes numbers" if name in ("min", "max") else "it takes single values"
            raise InputError(f"`{name}` cannot be applied to ({items.type})", span, hint)
        failure = self._hidden("no member", m.Constant(name, TEXT), found.type, span)
        value = m.Choose(self.apply("has members", [slot], span), found, failure, found.type)
        return m.Bind(slot.position, items, value, found.type)

    def convert(self, node: m.Node, wanted: Type, span: Span) -> m.Node | None:
        forms = self._forms(node, wanted, span)
        return next((form for form in forms if fits(form.type.settled(), wanted, {})), None)

    def members(self, node: m.Node, span: Span) -> m.Node:
        """What `for` goes through: a list's items, a known set's members, or a map's keys."""
        if node.type == Type("regions"):
            found = self.apply("known regions", [node], span)
            return found._replace(type=list_of(region_of(node.type)))
        if node.type.kind != "map":
            return node
        return self.apply("true keys" if node.type.item == BOOL else "keys", [node], span)

    def elementwise(
        self, operands: Sequence[m.Node], combine: Callable[[list[m.Node]], m.Node], span: Span
    ) -> m.Node:
        """An operator applied at each key of its maps, or to each item of its one list."""
        slots = [self.new_slot(operand.type) for operand in operands]
        tables = [slot for slot in slots if slot.type.kind == "map"]
        lists = [slot for slot in slots if slot.type.kind == "list"]
        result: m.Node
        if tables and not lists:
            keys = self.apply("keys", tables[:1], span)
            for table in tables[1:]:
                more = self.apply("+", [keys, self.apply("keys", [table], span)], span)
                keys = self.apply("distinct", [more], span)
            key = self.new_slot(keys.type.item)
            value = combine(
                [m.Lookup(s, key, s.type.item, span) if s in tables else s for s in slots]
            )
            entry = m.Items((key, value), Type("tuple", (key.type, value.type)))
            result = self.table(_each(key, keys, entry, span), span)
        elif len(lists) == 1 and not tables and not lists[0].type.unknown:
            item = self.new_slot(lists[0].type.item)
            result = _each(
                item, lists[0], combine([item if s in lists else s for s in slots]), span
            )
        else:
            shown = " and ".join(str(operand.type) for operand in operands)
            raise InputError(f"cannot combine {shown}", span, "go through them with `for`")
        for slot, operand in zip(slots[::-1], operands[::-1]):
            result = m.Bind(slot.position, operand, result, result.type)
        return result

    def table(self, entries: m.Node, span: Span) -> m.Node:
        """A map, from a list of keys paired with values."""
        key, value = entries.type.item.parts or (NOTHING, NOTHING)
        if key.holds_unknown() or key.holds("map"):
            raise InputError(f"a map's keys must be known values, not {key}", span)
        signature = self.library.signatures["as map"][0]
        return m.Apply(signature, (entries,), map_of(key, value), span)

    def _mismatch(self, name: str, arguments: Sequence[m.Node], span: Span) -> InputError:
        types = [argument.type for argument in arguments]
        if any(each.holds("rule") for each in types):
            return InputError(f"`{name}` cannot be applied to a global rule", span, NO_DENIAL)
        shown = ", ".join(map(str, types)) or "nothing"
        hint = None
        if name[0].isalpha():
            forms = [
                f"({', '.join(str(p.settled()).replace('*', '') for p in each.parameters)})"
                for each in self.library.signatures[name]
            ]
            hint = f"it takes {' or '.join(dict.fromkeys(forms))}"
        settled = [m.Constant(None, each.settled()) for each in types]
        if any(each.holds_unknown() for each in types) and self.attempt(name, settled, span):
            hint = "here it needs values that the puzzle's data settles, not unknowns"
            hint = NO_SELECTION if any(each.holds("selection") for each in types) else hint
        elif name == "count":
            hint = "it counts true values; `size` gives the length of a list"
        elif any(each.kind == "bool" for each in types) and name in _ELEMENTWISE:
            hint = "to add up truth values, use `count([a, b])`"
        return InputError(f"`{name}` cannot be applied to ({shown})", span, hint)


def _is_mixed(arguments: Sequence[m.Node]) -> bool:
    """Whether an operator has a map, or a list beside a single value."""
    kinds = [argument.type.kind for argument in arguments]
    return "selection" not in kinds and ("map" in kinds or kinds.count("list") == 1)


def _each(item: m.Slot, source: m.Node, body: m.Node, span: Span) -> m.Loop:
    return m.Loop("list", ("",), (item.position,), source, None, body, list_of(body.type), span)
