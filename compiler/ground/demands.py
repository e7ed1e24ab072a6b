"""Writes the Python that demands a checked statement, under a guard.

Demanding a statement outright spares the gates that its value would need: a conjunction is its
parts, a condition joins the guard, and a disjunction is one clause.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext

from pzlc.compiler.ground import runtime
from pzlc.compiler.ground.builtin import Builtin, Hook
from pzlc.compiler.ground.values import Mode, Request, ValueWriter
from pzlc.dsl import model as m


class DemandWriter(ValueWriter):
    def demand(self, node: m.Node, wanted: bool, guard: str) -> str:
        """Write lines that make the node true, or false if that is `wanted`."""
        source, job = self.source, "demand" if wanted else "deny"
        if self.is_idle(node) and not wanted:
            # A drawing counts as true, so to deny it is a contradiction.
            source.line(f"circuit.add({guard})")
        if self.is_idle(node) or (self.mode.draws and not node.type.draws):
            return ""
        if source.is_deep:
            source.line(self.call(node, job, guard))
            return ""
        is_split = not self.mode.careful
        match node:
            case m.Not(operand):
                self.demand(operand, not wanted, guard)
            case m.Statement(body):
                if self.mode.traced:
                    source.line(f"context.statement = {source.constant(node.span)}")
                self.demand(body, wanted, guard)
            case m.AllOf(operands) if wanted:
                self._each_of(operands, guard)
            case m.AllOf(operands) if is_split:
                self._unless_one_fails(operands[:-1], operands[-1], False, guard)
            case m.Choose() if is_split or self.is_known(node.condition):
                self._branch(node, wanted, guard)
            case m.Loop() if wanted:
                self._each(node, guard)
            case m.Bind():
                self.demand(self.bind(node), wanted, guard)
            case m.Invoke():
                self.invoke(node, job, lambda body: self.demand(body, wanted, guard), guard)
            case _:
                self._leaf(node, wanted, guard)
        return ""

    def _each_of(self, operands: Sequence[m.Node], guard: str) -> None:
        """Like `and` as a value, this stops at a known operand that is false."""
        source, mode = self.source, self.mode
        stops = [
            self.is_known(each) and not (each.type.draws or isinstance(each, m.Statement))
            for each in operands[:-1]
        ]
        with source.block("while True:") if any(stops) else nullcontext():
            for operand, may_stop in zip(operands, [*stops, False]):
                if not may_stop:
                    self.demand(operand, True, guard)
                elif mode.careful or mode.traced or mode.draws:
                    self.demand(operand, True, guard)
                    source.line(f"if {self._quietly(operand)} != 1: break")
                else:
                    source.line(f"if not {self.test(operand)}: circuit.add({guard}); break")
            if any(stops):
                source.line("break")

    def _quietly(self, node: m.Node) -> str:
        """The value of what has just been demanded, so that a failure in it is already noted."""
        name, arguments = self.outlined(node, "value")
        passed = ", ".join([name, "slots", *arguments])
        return f"{self.source.constant(runtime.quietly)}(context, {passed})"

    def _unless_one_fails(
        self, conditions: Sequence[m.Node], body: m.Node, wanted: bool, guard: str
    ) -> None:
        source = self.source
        with source.block("while True:"):
            for condition in conditions:
                if self.is_known(condition):
                    source.line(f"if not {self.test(condition)}: break")
                else:
                    literal = source.atom(self.value(condition))
                    source.line(f"if {literal} == -1: break")
                    guard = source.assign(f"{guard} if {literal} == 1 else {guard} + (-{literal},)")
            self.demand(body, wanted, guard)
            source.line("break")

    def _branch(self, node: m.Choose, wanted: bool, guard: str) -> None:
        source = self.source
        if isinstance(node.otherwise, m.Constant) and node.otherwise.value is wanted:
            # Each part of the condition joins the guard by itself, which spares their gate.
            is_whole = isinstance(node.condition, m.AllOf)
            conditions = node.condition.operands if is_whole else [node.condition]  # type: ignore[union-attr]
            self._unless_one_fails(conditions, node.then, wanted, guard)
        elif self.is_known(node.condition):
            with source.block(f"if {self.test(node.condition)}:"):
                self.demand(node.then, wanted, guard)
            with source.block("else:"):
                self.demand(node.otherwise, wanted, guard)
        else:
            literal = source.atom(self.value(node.condition))
            for sure, excuse, body in (("1", "-", node.then), ("-1", "", node.otherwise)):
                with source.block(f"if -{literal} != {sure}:"):
                    own = f"{guard} if {literal} == {sure} else {guard} + ({excuse}{literal},)"
                    self.demand(body, wanted, source.assign(own))

    def _each(self, node: m.Loop, guard: str) -> None:
        source = self.source
        entry = node.source.signature if isinstance(node.source, m.Apply) else None
        if isinstance(entry, Builtin) and entry.each and not self.mode.draws:
            self._hand_over(node, entry.each, guard)
            return
        with self.rounds(node):
            if self.mode.traced:
                named = zip(node.names, node.positions)
                noted = [f"({source.constant(name)}, {self.locals[at]})" for name, at in named]
                source.line(f"context.trail += [{', '.join(noted)}]")
            self.demand(node.body, True, guard)
            if self.mode.traced:
                source.line(f"del context.trail[-{len(node.names)}:]")

    def _hand_over(self, node: m.Loop, each: Hook, guard: str) -> None:
        """Give a loop's body to the built-in that makes its items."""
        source = self.source
        assert isinstance(node.source, m.Apply)
        read = {slot.position for slot in self.survey.of(node.body).free}
        free = sorted(read.difference(node.positions))
        routines = [
            self.routine(Request(node.body, (*free, *node.positions), "demand", mode))
            for mode in (Mode(), Mode(careful=True))
        ]
        values = "".join(f"{self.locals[position]}, " for position in free)
        body = f"{source.constant(runtime.Body)}(slots, {', '.join(routines)}, ({values}))"
        passed = [
            self._watched(guard),
            body,
            *self.arguments(node.source),
            source.constant(node.span),
        ]
        source.line(f"{source.constant(each)}(context, {', '.join(passed)})")

    def _watched(self, guard: str) -> str:
        return self.source.assign(f"context.watch({guard})") if self.mode.traced else guard

    def _leaf(self, node: m.Node, wanted: bool, guard: str) -> None:
        source = self.source
        if self.mode.careful:
            name, arguments = self.outlined(node, "value")
            passed = ", ".join([guard, "1" if wanted else "-1", name, "slots", *arguments])
            source.line(f"{source.constant(runtime.require_carefully)}(context, {passed})")
            return
        guard = self._watched(guard)
        if self.is_known(node):
            source.line(f"if {'not ' * wanted}{self.test(node)}: circuit.add({guard})")
        elif isinstance(node, m.Loop):
            self._some_fails(node, guard)
        elif not (isinstance(node, m.Apply) and self._directly(node, wanted, guard)):
            literal = source.atom(self.value(node if wanted else m.Not(node, node.type)))
            with source.block(f"if {literal} != 1:"):
                source.line(f"if {guard} and {literal} != -1: emit({guard} + ({literal},))")
                source.line(f"else: circuit.require({literal}, {guard})")

    def _directly(self, node: m.Apply, wanted: bool, guard: str) -> bool:
        """Let a built-in state itself, if it can."""
        entry, source = node.signature, self.source
        assert isinstance(entry, Builtin)
        direct = entry.demand if wanted else entry.deny
        if node.lifted:
            return False
        if direct:
            passed = [guard, *self.arguments(node)]
            passed += [f"method={source.constant(node.method)}"] * bool(entry.families)
            source.line(f"{source.constant(direct)}(context, {', '.join(passed)})")
        elif node.type.kind == "rule" and entry.families:
            source.line(f"context.post({self.run(node, self.arguments(node))}, {guard})")
        else:
            return False
        return True

    def _some_fails(self, node: m.Loop, guard: str) -> None:
        source = self.source
        clause = source.assign(f"[*{guard}]")
        with self.rounds(node):
            literal = source.atom(self.value(node.body))
            source.line(f"if {literal} == -1: break")
            source.line(f"if {literal} != 1: {clause}.append(-{literal})")
        source.line(f"else: emit({clause}) if len({clause}) > 1 else circuit.add({clause})")
