"""The checked tree as text, for work on the compiler. A local name is `v` and its slot."""

from __future__ import annotations

from pzlc.dsl import model as m
from pzlc.dsl.schema import Given


def printed(model: m.Model) -> str:
    names = {binding.position: binding.name for binding in model.bindings}

    def text(node: m.Node) -> str:
        match node:
            case m.Constant(value):
                return repr(value)
            case m.Slot(position):
                return names.get(position, f"v{position}")
            case m.Apply() | m.Invoke():
                name = node.signature.name if isinstance(node, m.Apply) else node.function.name
                return f"{name}({', '.join(map(text, node.arguments))})"
            case m.Lookup(table, key):
                return f"{text(table)}[{text(key)}]"
            case m.Bind(position, value, body):
                return f"let v{position} = {text(value)} in {text(body)}"
            case m.Choose(condition, then, otherwise):
                return f"({text(then)} if {text(condition)} else {text(otherwise)})"
            case m.Not(operand):
                return f"not {text(operand)}"
            case m.AllOf(operands):
                return f"({' and '.join(map(text, operands))})"
            case m.Items(items):
                return f"[{', '.join(map(text, items))}]"
            case m.Statement(body):
                return text(body)
        targets = ", ".join(f"v{position}" for position in node.positions)
        test = f" if {text(node.condition)}" if node.condition else ""
        return f"{node.kind}(for {targets} in {text(node.source)}{test}: {text(node.body)})"

    lines = [
        f"{each.name}: {each.type}"
        + ("" if isinstance(each.definition, Given | m.Domain) else f" = {text(each.definition)}")
        for each in model.bindings
    ]
    return "\n".join([*lines, *[f"{unit.title}: {text(unit.body)}" for unit in model.rules]])
