"""A solution as grid text, as plain Python values and as JSON."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pzlc.compiler.board.places import Cell, describe, quoted
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import fact, is_truth, look_alike
from pzlc.compiler.library.regions import numbered
from pzlc.compiler.library.routes import exits
from pzlc.compiler.library.tokens import text_of
from pzlc.compiler.logic.literals import TRUE
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.model import Binding
from pzlc.solvers.engine import States


def plain_value(unknown: Binding, solved: Context) -> Any:
    """An unknown's value with Python's own truth values: a dict by place, or a single value."""
    table = solved.tables[unknown.name]
    if unknown.divides:
        return numbered(solved, table)
    if is_truth(unknown):
        table = {place: literal == TRUE for place, literal in table.items()}
    return dict(table) if unknown.type.kind == "map" else table[None]


def states_of(unknown: Binding, states: States) -> States:
    """The states in which an unknown has a value: one between steps has none in the last."""
    return states[:-1] if unknown.timing == "between" else states


def json_value(value: Any, unknown: Binding, instance: Instance) -> Any:
    """Values on cells come as rows, with null for a hole; others by the names of their places."""
    if unknown.type.kind != "map":
        return _json_item(value)
    on_cells = unknown.divides or unknown.type.parts[0].kind == "cell"
    if on_cells and value.keys() <= instance.board.at.keys():
        flat = [_json_item(value.get(cell)) for cell in instance.board.rectangle]
        width = instance.board.width
        return [flat[start : start + width] for start in range(0, len(flat), width)]
    spell = quoted if look_alike(value) else describe
    return {spell(place): _json_item(item) for place, item in value.items()}


def _json_item(value: Any) -> Any:
    if value is None or isinstance(value, int | str):
        return value
    return [_json_item(item) for item in value] if type(value) is tuple else str(value)


def answer_text(instance: Instance, states: States) -> str:
    model, last = instance.model, states[-1]
    if "step" in model.shows:
        return "".join(instance.evaluate(model.shows["step"], state) for state in states[:-1])
    lines = [" ".join(map(text_of, _header(instance, last)))]
    if "cell" in model.shows:
        return "\n".join(lines + _rows(instance, instance.evaluate(model.shows["cell"], last)))
    for unknown in model.answers:
        for state in states_of(unknown, states) if unknown.timing else [last]:
            lines += _default_lines(instance, unknown, state)
    return "\n".join(lines)


def _header(instance: Instance, solved: Context) -> list[Any]:
    if "header" in instance.model.shows:
        return list(instance.evaluate(instance.model.shows["header"], solved))
    data = instance.data
    header = [data.height, data.width]
    for given in instance.model.givens:
        value = data.values[given.name]
        if given.block is None and value is not None:
            header += value if type(value) is tuple else [value]
    return header


def _rows(instance: Instance, tokens: Mapping[Cell, str]) -> list[str]:
    flat = [tokens.get(cell) or "-" for cell in instance.board.rectangle]
    for token in set(flat):
        if token.split() != [token]:
            show = instance.model.shows.get("cell")
            raise InputError(f"the token `{token}` holds a space", show.span if show else None)
    width = instance.board.width
    return [" ".join(flat[start : start + width]) for start in range(0, len(flat), width)]


def _default_lines(instance: Instance, unknown: Binding, solved: Context) -> list[str]:
    """What stands for an unknown when the model has no `show`."""
    table, board = solved.tables[unknown.name], instance.board
    places = unknown.type.parts[0].kind if unknown.type.kind == "map" else None
    if unknown.divides:
        return _rows(instance, {cell: str(n) for cell, n in numbered(solved, table).items()})
    if places == "cell" and table.keys() <= board.at.keys():
        if is_truth(unknown):
            return _rows(instance, {cell: "x" for cell in table if table[cell] == TRUE})
        return _rows(instance, {cell: describe(value) for cell, value in table.items()})
    if places == "link" and is_truth(unknown) and table.keys() <= set(board.links):
        return _rows(instance, {cell: str(exits(solved, table, cell)) for cell in board.cells})
    if is_truth(unknown):
        return [fact(unknown.name, place) for place in table if table[place] == TRUE]
    return [fact(unknown.name, place, value) for place, value in table.items()]
