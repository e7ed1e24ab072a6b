"""Resolves top-level names. Each is checked when first read, so their order does not matter."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from pzlc.dsl import model as m
from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import InputError, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.schema import Given
from pzlc.dsl.signatures import Library
from pzlc.dsl.types import NOTHING, Type, join

_INFERENCE_ROUNDS = 5
Meaning = tuple[Given | m.Domain | m.Node, Type]


class Scope(NamedTuple):
    """What an expression can see.

    `solved` is for code that runs once the unknowns have values. `blame` is set inside the
    prelude, whose code sees only the prelude: it is the user's call, where errors are reported.
    """

    locals: Mapping[str, m.Slot] = {}
    solved: bool = False
    is_next: bool = False
    in_rule: bool = False
    blame: Span | None = None

    def bind(self, name: str, slot: m.Slot) -> Scope:
        return self._replace(locals={**self.locals, name: slot})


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

    def definition(self, name: str, scope: Scope) -> s.Definition | None:
        for found in (self.declares(name, scope), self._prelude.get(name)):
            if isinstance(found, s.Definition):
                return found
        return None

    def new_slot(self, of: Type) -> m.Slot:
        self.slots += 1
        self._limits.enforce("domain", self.slots, advice="simplify the model's definitions")
        if self._calling:
            self._calling[-1].locals.append(self.slots - 1)
        return m.Slot(self.slots - 1, of)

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
            if "at" in timings:
                present, binding = binding, self._binding(declared, name.span, scope, True)
                binding.present = present
                self._uses.add(present)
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
        self, definition: s.Definition, arguments: Sequence[m.Node], scope: Scope, span: Span
    ) -> m.Node:
        name, wanted = definition.name, len(definition.parameters)
        if len(arguments) != wanted:
            listed = ", ".join(parameter.name for parameter in definition.parameters)
            message = f"`{name}` takes {wanted} argument{'s' * (wanted != 1)}, not {len(arguments)}"
            raise InputError(message, span, f"write `{name}({listed})`")
        self.called.add(name)
        types = tuple(argument.type for argument in arguments)
        blame = (scope.blame or span) if self._prelude.get(name) is definition else None
        inner = Scope(solved=scope.solved, is_next=scope.is_next, blame=blame)
        key = (id(definition), types, *inner[1:])
        function = self._functions.get(key)
        if function is None:
            self._limits.enforce("nesting", len(self._calling), span)
            function = self._functions[key] = m.Function(name, NOTHING)
            try:
                self._infer(function, definition, types, inner)
            except InputError as error:
                self._functions.pop(key, None)
                if blame is None or scope.blame:
                    raise
                message = f"`{name}` cannot be applied to ({', '.join(map(str, types))})"
                raise InputError(message, span, f"inside it, {error.message}") from None
        elif function in self._calling:
            for caller in self._calling[self._calling.index(function) :]:
                caller.recursive = True
        self._uses |= function.uses
        return m.Invoke(function, tuple(arguments), function.result, scope.blame or span)

    def _infer(
        self, function: m.Function, definition: s.Definition, types: Sequence[Type], scope: Scope
    ) -> None:
        """Check a body; a recursive one again and again, until its type stops growing."""
        known_before = len(self._functions)
        self._calling.append(function)
        try:
            for parameter, of in zip(definition.parameters, types):
                scope = scope.bind(parameter.name, self.new_slot(of))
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
