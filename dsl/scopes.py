"""Resolves top-level names. Each is checked when first read, so their order does not matter."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from pzlc.dsl import model as m
from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import InputError, LimitError, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.schema import Given
from pzlc.dsl.signatures import Library
from pzlc.dsl.types import NOTHING, Type, join

_INFERENCE_ROUNDS = 5
_PARTS_A_LEVEL = 20
# Checking an expression takes as long as this many steps of evaluation.
_STEPS_A_NODE = 150
Later = Callable[[], m.Node]
Meaning = tuple[Given | m.Domain | m.Node, Type]


class Scope(NamedTuple):
    """What an expression can see.

    `solved` is for code that runs once the unknowns have values. `blame` is set inside the
    prelude, whose code sees only the prelude: it is the user's call, where errors are reported.
    `later` has a way to get each local name's value one step on, if that can differ.
    """

    locals: Mapping[str, m.Slot] = {}
    solved: bool = False
    is_next: bool = False
    in_rule: bool = False
    blame: Span | None = None
    later: Mapping[str, Later] = {}

    def bind(self, name: str, slot: m.Slot, later: Later | None = None) -> Scope:
        ahead = (
            {**self.later, name: later}
            if later
            else {other: each for other, each in self.later.items() if other != name}
        )
        return self._replace(locals={**self.locals, name: slot}, later=ahead)


def _is_bundled(span: Span | None) -> bool:
    return span is not None and span.source.name.startswith("models/")


class Globals:
    check: Callable[[s.Expression, Scope], m.Node]
    declare: Callable[[Given | s.Unknown | s.Let, Scope], Meaning]

    def __init__(
        self,
        own: Mapping[str, s.Declaration],
        prelude: Mapping[str, s.Declaration],
        library: Library,
        limits: Limits,
    ) -> None:
        self.library = library
        self.bindings: dict[tuple[int, bool], m.Binding] = {}
        self.called: set[str] = set()
        self.slots = 1  # Slot 0 holds the evaluation's context.
        self.work = 0
        self.has_steps = any(isinstance(each, s.Unknown) and each.timing for each in own.values())
        self._own, self._prelude, self._limits = own, prelude, limits
        self._uses: set[m.Binding] = set()
        self._functions: dict[object, m.Function] = {}
        self._calling: list[m.Function] = []
        self._unfit_for_rules: dict[tuple[int, bool], InputError] = {}
        self._failed: dict[tuple[int, bool], InputError] = {}
        self._reading: set[tuple[int, bool]] = set()

    def visible(self) -> list[str]:
        public = [name for name in self.library.signatures if " " not in name]
        return [*self._own, *self._prelude, *public]

    def declares(self, name: str, scope: Scope) -> s.Declaration | None:
        return (None if scope.blame else self._own.get(name)) or self._prelude.get(name)

    def divides(self, name: str, scope: Scope) -> bool:
        """Whether a name is declared as `regions`, and that word is not one of the model's own."""
        match self.declares(name, scope):
            case s.Unknown(places=None, values=(s.Name("regions"),)):
                return "regions" not in self._own
        return False

    def definition(self, name: str, scope: Scope) -> s.Definition | None:
        for found in (self.declares(name, scope), self._prelude.get(name)):
            if isinstance(found, s.Definition):
                return found
        return None

    def new_slot(self, of: Type) -> m.Slot:
        self.slots += 1
        return m.Slot(self.slots - 1, of)

    def spend(self, of: Type, span: Span) -> None:
        """Account for checking one expression. Definitions can double that work at each level."""
        weight = of.weight() if of.parts else 1
        if weight > _PARTS_A_LEVEL * self._limits.nesting:
            message = f"this value is made of {weight:,} nested parts, which is too many"
            raise LimitError(message, span, "raise the limit with --max-nesting")
        self.work += _STEPS_A_NODE + 4 * weight
        if self.work > self._limits.work:
            self._limits.enforce("work", self.work, span, "simplify the model's definitions")

    def looks_ahead(self, node: object) -> bool:
        """Whether `next` is written in a piece of syntax, or in any definition that it calls."""
        waiting, seen = [node], set()
        while self.has_steps and waiting:
            node = waiting.pop()
            if isinstance(node, s.Call):
                if node.name == "next":
                    return True
                if node.name not in seen and isinstance(self._own.get(node.name), s.Definition):
                    seen.add(node.name)
                    waiting.append(self._own[node.name])
            if isinstance(node, tuple) and not isinstance(node, Span):
                waiting += node
        return False

    @contextmanager
    def noting_uses(self) -> Iterator[set[m.Binding]]:
        outer, self._uses = self._uses, set()
        try:
            yield self._uses
        finally:
            self._uses = outer

    def read(self, name: s.Name, scope: Scope) -> m.Slot | None:
        declared = self.declares(name.name, scope)
        if declared is None or isinstance(declared, s.Definition):
            return None
        binding = self._binding(declared, name.span, scope, False)
        if scope.is_next:
            timings = {each.timing for each in (binding, *binding.uses)}
            if "between" in timings:
                raise InputError(f"`{name.name}` lies between steps, and has no next", name.span)
            if timings & {"at", "next"}:
                binding = self._binding(declared, name.span, scope, True)
        if not scope.solved and (error := self._unfit_for_rules.get((id(declared), False))):
            raise error
        self._uses.update(binding.uses, [binding])
        return m.Slot(binding.position, binding.type.settled() if scope.solved else binding.type)

    def _binding(
        self, declared: Given | s.Unknown | s.Let, span: Span, scope: Scope, is_next: bool
    ) -> m.Binding:
        key = (id(declared), is_next)
        if key in self.bindings:
            return self.bindings[key]
        if key in self._failed:
            raise self._failed[key]
        if key in self._reading:
            raise InputError(f"`{declared.name}` is defined in terms of itself", span)
        self._reading.add(key)
        self._limits.enforce("nesting", len(self._reading), span)
        in_prelude = self._prelude.get(declared.name) is declared
        inner = Scope(is_next=is_next, blame=(scope.blame or span) if in_prelude else None)
        calling, self._calling = self._calling, []
        try:
            with self.noting_uses() as uses:
                definition, of = self._meaning(declared, inner, key)
            binding = m.Binding(declared.name, definition, self.new_slot(of), uses, declared.span)
        except InputError as error:
            self._failed[key] = error
            raise
        finally:
            self._calling = calling
            self._reading.remove(key)
        if isinstance(declared, s.Unknown):
            binding.timing = "next" if is_next else declared.timing
        self.bindings[key] = binding
        return binding

    def _meaning(
        self, declared: Given | s.Unknown | s.Let, scope: Scope, key: tuple[int, bool]
    ) -> Meaning:
        """A `let` that makes sense only of a solution is kept for `show` and `draw`."""
        try:
            return self.declare(declared, scope)
        except InputError as error:
            if not isinstance(declared, s.Let):
                raise
            self._unfit_for_rules[key] = error
            return self.declare(declared, scope._replace(solved=True))

    def invoke(
        self,
        definition: s.Definition,
        arguments: Sequence[m.Node],
        scope: Scope,
        span: Span,
        later: Mapping[str, m.Node | None] = {},
    ) -> m.Node:
        """`later` has some parameters' values one step on, or None where there is none."""
        name, wanted = definition.name, len(definition.parameters)
        if len(arguments) != wanted:
            listed = ", ".join(parameter.name for parameter in definition.parameters)
            message = f"`{name}` takes {wanted} argument{'s' * (wanted != 1)}, not {len(arguments)}"
            raise InputError(message, span, f"write `{name}({listed})`")
        self.called.add(name)
        types = tuple(argument.type for argument in arguments)
        blame = (scope.blame or span) if self._prelude.get(name) is definition else None
        inner = Scope(solved=scope.solved, is_next=scope.is_next, blame=blame)
        ahead = {name: None if node is None else node.type for name, node in later.items()}
        key = (id(definition), types, *inner[1:5], *ahead.items())
        function = self._functions.get(key)
        if function is None:
            self._limits.enforce("nesting", len(self._calling), span)
            function = self._functions[key] = m.Function(name, NOTHING)
            try:
                self._infer(function, definition, types, ahead, inner)
            except InputError as error:
                self._functions.pop(key, None)
                # A mistake in calling a bundled model's definition is the caller's to mend.
                is_called_in = _is_bundled(error.span) and not _is_bundled(span)
                if not is_called_in and (blame is None or scope.blame):
                    raise
                message = f"`{name}` cannot be applied to ({', '.join(map(str, types))})"
                listed = ", ".join(parameter.name for parameter in definition.parameters)
                form = f"it is `{name}({listed})`; " if is_called_in else ""
                raise InputError(message, span, f"{form}inside it, {error.message}") from None
        elif function in self._calling:
            for caller in self._calling[self._calling.index(function) :]:
                caller.recursive = True
        self._uses |= function.uses
        return m.Invoke(
            function,
            (*arguments, *[each for each in later.values() if each is not None]),
            function.result,
            scope.blame or span,
        )

    def _infer(
        self,
        function: m.Function,
        definition: s.Definition,
        types: Sequence[Type],
        ahead: Mapping[str, Type | None],
        scope: Scope,
    ) -> None:
        """Check a body; a recursive one again and again, until its type stops growing."""
        known_before = len(self._functions)
        self._calling.append(function)
        try:
            slots = [self.new_slot(of) for of in types]
            twins = {name: self.new_slot(of) for name, of in ahead.items() if of is not None}
            function.parameters = tuple(slot.position for slot in (*slots, *twins.values()))
            for (name, span), slot in zip(definition.parameters, slots):
                later = partial(_twin, twins.get(name), name, span) if name in ahead else None
                scope = scope.bind(name, slot, later)
            for _ in range(_INFERENCE_ROUNDS):
                with self.noting_uses() as function.uses:
                    function.body = self.check(definition.body, scope)
                assumed = function.result
                function.result = join(assumed, function.body.type) or function.body.type
                if not function.recursive:
                    return
                # Whatever was checked meanwhile leaned on the assumed type.
                for stale in list(self._functions)[known_before:]:
                    del self._functions[stale]
                if function.result == assumed:
                    break
            else:
                raise InputError(f"`{function.name}` gives no one type of value", definition.span)
        finally:
            self._calling.pop()
        provisional = any(caller.recursive for caller in self._calling) or NOTHING in types
        if function.result == NOTHING and not provisional:
            hint = "give it a case in which it stops"
            raise InputError(f"`{function.name}` calls itself for ever", definition.span, hint)


def _twin(slot: m.Slot | None, name: str, span: Span) -> m.Slot:
    if slot is None:
        hint = "it is given something that lies between steps, or that looks ahead already"
        raise InputError(f"`{name}` has no next", span, hint)
    return slot
