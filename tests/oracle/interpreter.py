"""The value of an expression, once every unknown has one.

A local name stands for a function from a step to a value, which is all that `next` needs.
"""

import re
from functools import cache

from oracle.library import FUNCTIONS
from oracle.library.operators import look_up
from oracle.values import Cell, Direction, NoValue, is_list, members
from pzlc.dsl import syntax as s

_KINDS = {"int": int, "text": str, "direction": Direction, "blank": type(None)}
# What each gives, as soon as an operand before the last has this value.
_GUARDS = {"and": (False, False), "or": (True, True), "=>": (False, True)}


class Interpreter:
    """`states` has the unknowns' values at each step."""

    def __init__(self, model, states):
        self.model, self.states = model, states
        self._lets = {}

    def value(self, node, names, step):
        return getattr(self, f"_{type(node).__name__.lower()}")(node, names, step)

    def _literal(self, node, names, step):
        return node.value

    def _demand(self, node, names, step):
        return self.value(node.value, names, step)

    def _name(self, node, names, step):
        name = node.name
        if name in names:
            return names[name](step)
        if name in self.model.unknowns:
            return self.states[step][name]
        if name in self.model.givens:
            return self.model.givens[name]
        if name in self.model.lets:
            if (name, step) not in self._lets:
                self._lets[name, step] = self.value(self.model.lets[name], {}, step)
            return self._lets[name, step]
        return _constant(name, self.model.board)

    def _named(self, node, names, step):
        """What a `let` or a parameter stands for. It is evaluated at once."""
        now = self.value(node, names, step)
        return lambda later: now if later == step else self.value(node, names, later)

    def _call(self, node, names, step):
        name, arguments = node.name, node.arguments
        if definition := self.model.definitions.get(name):
            parameters = {
                parameter.name: self._named(argument, names, step)
                for parameter, argument in zip(definition.parameters, arguments, strict=True)
            }
            return self.value(definition.body, parameters, step)
        if name == "next":
            return self.value(arguments[0], names, step + 1)
        if name in _GUARDS:
            return self._logic(node, names, step)
        if name in ("==", "!="):
            values = [self._or_blank(each, names, step) for each in arguments]
        elif name == "in":
            values = [self._or_blank(arguments[0], names, step)]
            values.append(self.value(arguments[1], names, step))
        else:
            values = [self.value(each, names, step) for each in arguments]
        return FUNCTIONS[name](self.model.board, *values)

    def _logic(self, node, names, step):
        settling, settled = _GUARDS[node.name]
        result = self.value(node.arguments[0], names, step)
        for operand in node.arguments[1:]:
            if result is settling:
                return settled
            result = FUNCTIONS[node.name](
                self.model.board, result, self.value(operand, names, step)
            )
        return result

    def _or_blank(self, node, names, step):
        if isinstance(node, s.Call) and node.name == "[]":
            table, key = (self.value(each, names, step) for each in node.arguments)
            try:
                return look_up(self.model.board, table, key)
            except NoValue:
                if is_list(table):
                    raise
                return None
        if isinstance(node, s.Call) and node.name in ("first", "last"):
            values = self.value(node.arguments[0], names, step)
            return FUNCTIONS[node.name](self.model.board, values) if values else None
        return self.value(node, names, step)

    def _access(self, node, names, step):
        if node.operator == "is":
            return type(self._or_blank(node.target, names, step)) is _KINDS[node.name.name]
        if node.operator == "has":
            record = self._or_blank(node.target, names, step)
            return getattr(record, node.name.name, None) is not None
        field = getattr(self.value(node.target, names, step), node.name.name, None)
        if field is None:
            raise NoValue
        return field

    def _conditional(self, node, names, step):
        branch = node.then if self.value(node.condition, names, step) else node.otherwise
        return True if branch is None else self.value(branch, names, step)

    def _block(self, node, names, step):
        values = []
        for line in node.statements:
            if isinstance(line, s.Let):
                names = names | {line.name: self._named(line.value, names, step)}
            else:
                values.append(self.value(line, names, step))
        return values[0] if len(values) == 1 else all(values)

    def _comprehension(self, node, names, step):
        rounds = list(self._rounds(node.binders, names, step))
        values = tuple(self.value(node.value, inner, step) for inner in rounds)
        if node.key is None:
            return values
        return dict(zip((self.value(node.key, inner, step) for inner in rounds), values))

    def _rounds(self, binders, names, step):
        """The names in each round of some loops."""
        if not binders:
            yield names
            return
        targets, source, condition = binders[0]
        for item in _items(self._named(source, names, step), step):
            parts = [item] if len(targets) == 1 else _parts(item, len(targets))
            inner = names | {target.name: part for target, part in zip(targets, parts)}
            if condition is None or self.value(condition, inner, step):
                yield from self._rounds(binders[1:], inner, step)


def _items(source, step):
    """A list's item may differ a step later; a key or a member is a place, and stays."""
    if is_list(source(step)):
        return _parts(source, len(source(step)))
    return [lambda later, key=key: key for key in members(source(step))]


def _parts(whole, count):
    return [lambda step, at=at: tuple(whole(step))[at] for at in range(count)]


@cache
def _constant(name, board):
    if name in ("true", "false"):
        return name == "true"
    if numbers := re.fullmatch(r"r(\d+)c(\d+)", name):
        return Cell(*map(int, numbers.groups()))
    return FUNCTIONS[name](board)
