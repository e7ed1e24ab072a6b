"""An unknown's table of values by place: made of fresh variables, and read back from a model."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any

from pzlc.compiler.board.places import describe
from pzlc.compiler.ground.context import Table
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import FALSE, TRUE
from pzlc.compiler.logic.unknowns import Choice


def truth_table(circuit: Circuit, places: Iterable[Any]) -> Table:
    table = dict.fromkeys(places)
    variables = circuit.variables(len(table))
    circuit.homes.update(zip(variables, zip(repeat(table), table)))
    table.update(zip(list(table), variables))
    return table


def choice_table(circuit: Circuit, domains: Iterable[tuple[Any, Sequence[Any]]]) -> Table:
    table: Table = {}
    for place, values in domains:
        if place not in table:
            table[place] = Choice.over(values, circuit, table, place) if values[1:2] else values[0]
    return table


def read_table(table: Table, is_truth: bool, true: set[int]) -> Table:
    """The table with the values that these true literals give it."""
    if is_truth:
        return {place: TRUE if literal in true else FALSE for place, literal in table.items()}
    return {
        place: _chosen(value, true) if type(value) is Choice else value
        for place, value in table.items()
    }


def _chosen(choice: Choice, true: set[int]) -> Any:
    for value, literal in choice.options.items():
        if literal in true:
            return value
    return None


def table_literals(table: Table, is_truth: bool, values: Table) -> list[int]:
    """The literals that say the table has these values."""
    if is_truth:
        return [table[place] * value for place, value in values.items()]
    return [
        entry.options.get(values[place], FALSE)
        if type(entry := table[place]) is Choice
        else (TRUE if entry == values[place] else FALSE)
        for place in values
    ]


def open_literals(table: Table, is_truth: bool) -> list[int]:
    if is_truth:
        return list(table.values())
    choices = [entry for entry in table.values() if type(entry) is Choice]
    return [literal for choice in choices for literal in choice.options.values()]


def fact(name: str, place: Any, *value: Any) -> str:
    """`black[r3c5]`, or with a value `digit[r3c5]=7`. Compiled files store these names."""
    where = "" if place is None else f"[{describe(place)}]"
    return f"{name}{where}={describe(value[0])}" if value else name + where


def named_literals(name: str, table: Table, is_truth: bool) -> Iterator[tuple[str, int]]:
    for place, entry in table.items():
        if is_truth:
            yield fact(name, place), entry
        else:
            options = entry.options if type(entry) is Choice else {entry: TRUE}
            yield from ((fact(name, place, value), each) for value, each in options.items())
