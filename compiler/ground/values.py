"""Writes the Python that gives a checked expression's value.

`value` gives an expression, after any lines that it needs; a truth value there is a literal.
`test` gives Python's own truth value, for what is known. With a solution everything is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from pzlc.compiler.ground import runtime
from pzlc.compiler.ground.builtin import Builtin
from pzlc.compiler.ground.source import Source
from pzlc.compiler.ground.survey import BOARD, SOLUTION, Survey
from pzlc.dsl import model as m
from pzlc.dsl.limits import SHORT
from pzlc.dsl.types import Type

# A definition with fewer nodes than this is written out at each call.
_INLINED = 80
_NODES_A_STEP = 12
_BULK = ("list", "map", "text")


class Mode(NamedTuple):
    """How a model is run.

    `solved`: every unknown has its value. `draws`: drawing calls are carried out, and with
    unknowns nothing else is. `traced`: the context is told where each demand comes from.
    `careful`: an operation that fails under an unknown condition becomes a hazard.
    """

    solved: bool = False
    draws: bool = False
    traced: bool = False
    careful: bool = False


class Request(NamedTuple):
    """A routine to write: it takes `parameters`, and does a `job` with the node.

    The jobs are "value", "test", "demand" and "deny"; the last two take a guard first.
    """

    node: m.Node
    parameters: tuple[int, ...]
    job: str
    mode: Mode


class ValueWriter:
    def __init__(self, survey: Survey, mode: Mode, once: bool = False) -> None:
        self.source = Source()
        self.survey = survey
        self.mode = mode
        # The routines that this one calls, by the names that it knows them under.
        self.callees: dict[str, Request] = {}
        self.locals: dict[int, str] = {}
        # Whether the code in hand runs just once a puzzle, so that remembering gains nothing.
        self._once = once
        # For each loop in hand, the local names that were there before it.
        self._loops: list[set[int]] = []
        # Lists that were paid for as they were made.
        self._paid: set[str] = set()

    def is_known(self, node: m.Node) -> bool:
        return self.mode.solved or not node.type.unknown

    def is_idle(self, node: m.Node) -> bool:
        """Whether it only draws, where nothing is to be drawn."""
        return node.type.kind == "mark" and not self.mode.draws

    def value(self, node: m.Node) -> str:
        source = self.source
        match node:
            case m.Slot(position):
                return self.locals.get(position) or f"top{position}"
            case m.Constant(value):
                if isinstance(value, bool):
                    return "1" if value else "-1"
                return source.constant(value)
            case m.Statement(body):
                return self.value(body)
        if self.is_idle(node):
            return "1"
        if source.is_deep:
            return source.assign(self.call(node, "value"))
        if self._is_worth_remembering(node):
            return self._remembered(node)
        return source.short(self._value(node))

    def _value(self, node: m.Node) -> str:
        is_logic = isinstance(node, m.AllOf) or (isinstance(node, m.Loop) and node.kind == "all")
        if is_logic and self.is_known(node):
            return f"(1 if {self.test(node)} else -1)"
        match node:
            case m.Lookup():
                return self._lookup(node)
            case m.Apply():
                return self._apply(node, False)
            case m.Not(operand):
                return f"(-{self.value(operand)})"
            case m.AllOf(operands):
                return self._all_of(operands)
            case m.Choose():
                return self._choose(node, self.value)
            case m.Loop():
                return self._every(node) if node.kind == "all" else self._listing(node)
            case m.Items(items):
                return f"({''.join(f'{self.value(item)}, ' for item in items)})"
            case m.Bind():
                return self.value(self.bind(node))
        assert isinstance(node, m.Invoke)
        return self.invoke(node, "value", self.value)

    def test(self, node: m.Node) -> str:
        if self.is_idle(node):
            return "True"
        if self.source.is_deep and not isinstance(node, m.Slot | m.Constant):
            return self.source.assign(self.call(node, "test"))
        match node:
            case m.Statement(body):
                return self.test(body)
            case m.Not(operand):
                return self.source.short(f"(not {self.test(operand)})")
            case m.AllOf(operands):
                return self._all_hold(operands)
            case m.Choose():
                return self._choose(node, self.test)
            case m.Loop():
                return self._always(node)
            case m.Bind():
                return self.test(self.bind(node))
            case m.Invoke():
                return self.invoke(node, "test", self.test)
            case m.Apply():
                return self.source.short(self._apply(node, True))
        return f"({self.value(node)} == 1)"

    # Names and calls.

    def bind(self, node: m.Bind) -> m.Node:
        self.locals[node.position] = self.source.atom(self.value(node.value))
        return node.body

    def routine(self, request: Request) -> str:
        name = f"f{len(self.callees)}"
        self.callees[name] = request
        return name

    def outlined(self, node: m.Node, job: str) -> tuple[str, list[str]]:
        """The node as a routine of its own, and the local values to give it."""
        free = tuple(sorted({slot.position for slot in self.survey.of(node).free}))
        name = self.routine(Request(node, free, job, self.mode))
        return name, [self.locals[position] for position in free]

    def call(self, node: m.Node, job: str, *guard: str) -> str:
        name, arguments = self.outlined(node, job)
        return f"{name}({', '.join(['slots', *guard, *arguments])})"

    def invoke(self, node: m.Invoke, job: str, write: Callable[[m.Node], str], *guard: str) -> str:
        source, function = self.source, node.function
        arguments = [source.atom(self.value(argument)) for argument in node.arguments]
        if not function.recursive and self.survey.of(function.body).size < _INLINED:
            self.locals.update(zip(function.parameters, arguments))
            return write(function.body)
        name = self.routine(Request(function.body, function.parameters, job, self.mode))
        source.span = node.span
        source.line(
            f"meter.spend({1 + min(self.survey.of(function.body).size, 400) // _NODES_A_STEP})"
        )
        if function.recursive:
            source.line("context.descend()")
        result = source.assign(f"{name}({', '.join(['slots', *guard, *arguments])})")
        if function.recursive:
            source.line("context.depth -= 1")
        return result

    def _is_worth_remembering(self, node: m.Node) -> bool:
        """A list that the data settles is kept for later rounds, and for checking solutions."""
        if node.type.kind not in ("list", "map", "int") or node.type.holds_unknown():
            return False
        summary = self.survey.of(node)
        if summary.depends == SOLUTION or not summary.costly or isinstance(node, m.Lookup):
            return False
        free = {slot.position for slot in summary.free}
        if self._once and not (self._loops and free <= self._loops[-1]):
            return False
        return not any(
            slot.type.holds_unknown()
            or slot.type.holds("map", "regions")
            or any(part.holds("list") for part in slot.type.parts)
            for slot in summary.free
        )

    def _remembered(self, node: m.Node) -> str:
        source, summary = self.source, self.survey.of(node)
        free = sorted(summary.free, key=lambda slot: slot.position)
        names = [self.charged(slot, self.value(slot)) for slot in free]
        mark = source.constant(self.survey.mark(node))
        key = source.assign(f"({mark}, {', '.join(names)})") if names else mark
        table = "board.memo" if summary.depends == BOARD else "memo"
        result = source.assign(f"{table}.get({key})")
        outer, self._once, self._loops = (self._once, self._loops), True, []
        with source.block(f"if {result} is None:"):
            source.line(f"{result} = {table}[{key}] = {self._value(node)}")
        self._once, self._loops = outer
        return result

    # Built-ins.

    def charged(self, node: m.Node, value: str, deeply: bool = True) -> str:
        """The value, once the work of going through it is paid for."""
        source, of = self.source, node.type
        if of.unknown:
            return value
        if deeply and any(part.holds("list", "map") for part in of.parts):
            value = source.atom(value)
            source.line(
                f"{source.constant(runtime.weigh)}(meter, ({value},), {source.constant(of)})"
            )
        elif of.kind in _BULK and not isinstance(node, m.Constant | m.Items):
            if isinstance(node, m.Lookup) and node.lenient:
                return value
            if isinstance(node, m.Apply | m.Loop) and value in self._paid:
                return value
            value = source.atom(value)
            source.line(f"if len({value}) > {SHORT}: meter.spend(len({value}) >> 2)")
        return value

    def arguments(self, node: m.Apply) -> list[str]:
        entry = node.signature
        assert isinstance(entry, Builtin)
        values = [self.value(argument) for argument in node.arguments]
        self.source.span = node.span
        for position, (argument, wanted) in enumerate(zip(node.arguments, entry.parameters)):
            if not entry.free or position in entry.reads or wanted.kind == "K":
                values[position] = self.charged(argument, values[position], _reads_deeply(wanted))
        return values

    def run(self, node: m.Apply, arguments: Sequence[str]) -> str:
        """A variable with what the built-in's own function gives."""
        entry, source = node.signature, self.source
        assert isinstance(entry, Builtin)
        shortcut = ""
        if entry.shortcut:
            arguments = [*map(source.atom, arguments)]
            test, value = (each.format(*arguments) for each in entry.shortcut)
            shortcut = f"{value} if {test} else "
        passed = [*["context"] * entry.takes_context, *arguments]
        if entry.families:
            passed.append(f"method={source.constant(node.method)}")
            passed += [f"span={source.constant(node.span)}"] * (node.type.kind == "rule")
        return source.assign(f"{shortcut}{source.constant(entry.run)}({', '.join(passed)})")

    def _apply(self, node: m.Apply, as_test: bool) -> str:
        entry, source = node.signature, self.source
        assert isinstance(entry, Builtin)
        arguments = self.arguments(node)
        all_known = self.mode.solved or not any(
            each.type.holds_unknown() for each in node.arguments
        )
        is_test = False
        if node.lifted and not self.mode.solved:
            passed = ", ".join([source.constant(node), *arguments])
            result = source.assign(f"{source.constant(runtime.lifted)}(context, {passed})")
        elif entry.known and (all_known or not any(map(Type.holds_unknown, entry.parameters))):
            result, is_test = (
                source.fill(entry.known, arguments),
                entry.result.kind in ("bool", "rule"),
            )
        elif entry.inline:
            result = source.fill(entry.inline, arguments)
            self._paid.add(result)
        else:
            result = self.run(node, arguments)
            if node.type.kind == "rule" and entry.families:
                is_test = self.mode.solved
                result = f"{result}.holds()" if is_test else f"context.promise({result})"
            elif node.type.kind in ("list", "map"):
                self._paid.add(self.charged(node, result, False))
        if is_test == as_test:
            return result
        return f"({result} == 1)" if as_test else f"(1 if {result} else -1)"

    def _lookup(self, node: m.Lookup) -> str:
        source = self.source
        table, key = self.value(node.table), self.value(node.key)
        if node.key.type.holds("list"):
            key = self.charged(node.key, key)
        if node.lenient:
            return f"{table}.get({key})"
        if node.type.kind == "bool":
            return f"{table}.get({key}, -1)"
        table, key, source.span = source.atom(table), source.atom(key), node.span
        result = source.assign(f"{table}.get({key})")
        strict = source.constant(runtime.value_at)
        source.line(f"if {result} is None: {result} = {strict}({table}, {key})")
        return result

    # Conditions.

    def _all_hold(self, operands: Sequence[m.Node]) -> str:
        source = self.source
        start, result = len(source.lines), source.assign("False")
        tests = []
        with source.block("while True:"):
            for operand in operands:
                tests.append(self.test(operand))
                source.line(f"if not {tests[-1]}: break")
            source.line(f"{result} = True; break")
        if len(source.lines) == start + len(operands) + 3 and len(operands) < 8:
            del source.lines[start:]
            return source.short(f"({' and '.join(tests)})")
        return result

    def _under(self, conditions: Sequence[str], node: m.Node) -> str:
        """The value of something that unknown conditions guard; if careful, `...` if it fails."""
        if not self.mode.careful or not conditions:
            return self.value(node)
        name, arguments = self.outlined(node, "value")
        passed = ", ".join([f"[{', '.join(conditions)}]", name, "slots", *arguments])
        return self.source.assign(f"{self.source.constant(runtime.under)}(context, {passed})")

    def _all_of(self, operands: Sequence[m.Node]) -> str:
        source, literals = self.source, list[str]()
        result = source.assign("-1")
        with source.block("while True:"):
            for operand in operands:
                if self.is_known(operand) and not (self.mode.careful and literals):
                    source.line(f"if not {self.test(operand)}: break")
                else:
                    literal = self._under(literals, operand)
                    if self.mode.careful:
                        literal = source.fill("-1 if {0} is ... else {0}", [literal])
                    literals.append(source.atom(literal))
                    source.line(f"if {literals[-1]} == -1: break")
            listed = ", ".join(literals)
            gate = {0: "1", 1: listed, 2: f"circuit.both({listed})"}.get(len(literals))
            source.line(f"{result} = {gate or f'circuit.all_of(({listed}))'}; break")
        return result

    def _choose(self, node: m.Choose, write: Callable[[m.Node], str]) -> str:
        source, result = self.source, self.source.variable()
        if self.is_known(node.condition):
            with source.block(f"if {self.test(node.condition)}:"):
                source.line(f"{result} = {write(node.then)}")
            with source.block("else:"):
                source.line(f"{result} = {write(node.otherwise)}")
            return result
        condition, other = source.atom(self.value(node.condition)), source.variable()
        source.line(f"{result} = {other} = ...")
        with source.block(f"if {condition} != -1:"):
            source.line(f"{result} = {self._under([condition], node.then)}")
        with source.block(f"if {condition} != 1:"):
            source.line(f"{other} = {self._under([f'-{condition}'], node.otherwise)}")
        is_truth = node.type.kind in ("bool", "rule")
        choose = source.constant(runtime.chosen)
        mixed = f"{choose}(context, {condition}, {result}, {other}, {is_truth})"
        if self.mode.careful:
            return source.assign(mixed)
        return source.assign(
            f"{result} if {condition} == 1 else {other} if {condition} == -1 else {mixed}"
        )

    # Loops.

    @contextmanager
    def rounds(self, node: m.Loop) -> Iterator[None]:
        """Lines written meanwhile are run for each item that meets the loop's condition."""
        source = self.source
        items = source.atom(self.value(node.source))
        if node.member is not None:
            items = source.assign(
                f"{items}.items() if type({items}) is dict else {items}.candidates()"
            )
        parts = [self.survey.of(each) for each in (node.condition, node.body) if each is not None]
        weight = 1 + min(sum(part.size for part in parts), 400) // _NODES_A_STEP
        source.span = node.span
        if any(part.loops for part in parts):
            source.line(f"meter.credit -= len({items}) * {weight}")
            source.line("if meter.credit < 0: meter.spend(0)")
        else:
            source.line(f"if len({items}) > 8: meter.spend(len({items}) * {weight})")
        self._loops.append(self.locals.keys() - {*node.positions, node.member, node.counter})
        names = [source.variable() for _ in node.positions]
        self.locals.update(zip(node.positions, names))
        is_uneven = len(names) > 1 and [of.kind for of in node.source.type.parts[:1]] == ["list"]
        item = source.variable() if is_uneven else ", ".join(names)
        target, stream = item, items
        if node.member is not None:
            member = self.locals[node.member] = source.variable()
            target = f"({item}), {member}"
        elif node.counter is not None:
            counter = self.locals[node.counter] = source.variable()
            target, stream = f"{counter}, ({item})", f"enumerate({items}, 1)"
        with source.block(f"for {target} in {stream}:"):
            if node.member is not None:
                source.line(f"if {member} == -1: continue")
            if is_uneven:
                refuse = source.constant(runtime.wrong_length)
                source.line(f"if len({item}) != {len(names)}: {refuse}({item}, {len(names)})")
                source.line(f"{', '.join(names)} = {item}")
            if node.condition is not None:
                source.line(f"if not {self.test(node.condition)}: continue")
            yield
        self._loops.pop()

    def _always(self, node: m.Loop) -> str:
        result = self.source.assign("True")
        with self.rounds(node):
            self.source.line(f"if not {self.test(node.body)}: {result} = False; break")
        return result

    def _every(self, node: m.Loop) -> str:
        source = self.source
        literals = source.assign("[]")
        with self.rounds(node):
            literal = source.atom(self.value(node.body))
            with source.block(f"if {literal} != 1:"):
                source.line(f"{literals}.append({literal})")
                source.line(f"if {literal} == -1: break")
        return source.assign(f"circuit.all_of({literals}) if {literals} else 1")

    def _listing(self, node: m.Loop) -> str:
        source = self.source
        found = source.assign("[]")
        with self.rounds(node):
            if node.kind == "list":
                source.line(f"{found}.append({self.value(node.body)})")
            else:
                source.line(f"{found} += {self.charged(node.body, self.value(node.body), False)}")
                source.span = node.span
                source.line(f"if len({found}) > {SHORT}: context.room_for(len({found}), 0)")
        self._paid.add(f"tuple({found})")
        return f"tuple({found})"


def _reads_deeply(parameter: Type) -> bool:
    """Whether a built-in may go through an argument's inner lists: it does not hand them on."""
    return not parameter.kind.endswith("*") and not (
        parameter.parts and parameter.item.kind.endswith("*")
    )
