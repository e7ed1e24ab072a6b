"""An unknown's table of values by place: made of fresh variables, and read back from a model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import repeat
from operator import mul
from typing import Any

from pzlc.compiler.board.places import describe, quoted
from pzlc.compiler.ground.context import Context, Table
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.compiler.logic.unknowns import Choice
from pzlc.dsl import model as m

Tables = Mapping[str, Table]


def is_truth(unknown: m.Binding) -> bool:
    return isinstance(unknown.definition, m.Domain) and unknown.definition.values is None


def table_name(unknown: m.Binding) -> str:
    return f"next({unknown.name})" if unknown.timing == "next" else unknown.name


def truth_table(circuit: Circuit, places: Iterable[Any]) -> Table:
    distinct = dict.fromkeys(places)
    variables = circuit.variables(len(distinct))
    table = dict(zip(distinct, variables))
    circuit.homes.update(zip(variables, zip(repeat(table), distinct)))
    return table


def choice_table(circuit: Circuit, domains: Iterable[tuple[Any, Sequence[Any]]]) -> Table:
    table: Table = {}
    for place, values in domains:
        if place not in table:
            table[place] = Choice.over(values, circuit, table, place) if values[1:2] else values[0]
    circuit.pending.append(lambda: open_literals(table, False))
    return table


def read_table(table: Table, of_truths: bool, true: set[Lit]) -> Table:
    """The table with the values that these true literals give it."""
    if of_truths:
        return {place: TRUE if literal in true else FALSE for place, literal in table.items()}
    return {
        place: _chosen(value, true) if type(value) is Choice else value
        for place, value in table.items()
    }


def _chosen(choice: Choice, true: set[Lit]) -> Any:
    for value, literal in choice.options.items():
        if literal in true:
            return value
    return None


def table_literals(table: Table, of_truths: bool, values: Table) -> list[Lit]:
    """The literals that say the table has these values."""
    if of_truths:
        return [*map(mul, map(table.__getitem__, values), values.values())]
    return [
        entry.options.get(values[place], FALSE)
        if type(entry := table[place]) is Choice
        else (TRUE if entry == values[place] else FALSE)
        for place in values
    ]


def open_literals(table: Table, of_truths: bool) -> list[Lit]:
    if of_truths:
        return list(table.values())
    choices = [entry for entry in table.values() if type(entry) is Choice]
    return [literal for choice in choices for literal in choice.options.values()]


def fact(name: str, place: Any, *value: Any, spell: Callable[[Any], str] = describe) -> str:
    """`black[r3c5]`, or with a value `digit[r3c5]=7`. Compiled files store these names."""
    where = "" if place is None else f"[{spell(place)}]"
    return f"{name}{where}={spell(value[0])}" if value else name + where


def look_alike(values: Iterable[Any]) -> bool:
    """Whether two of these would have the same name, as 1 and `"1"` do."""
    distinct = set(values)
    return len(set(map(describe, distinct))) < len(distinct)


def table_names(
    context: Context, unknown: m.Binding, table: Table, suffix: str = ""
) -> Iterator[tuple[str, Lit]]:
    name, spell = unknown.name + suffix, quoted if unknown.name in context.quoted else describe
    for place, entry in table.items():
        if is_truth(unknown):
            yield fact(name, place, spell=spell), entry
        else:
            options = entry.options if type(entry) is Choice else {entry: TRUE}
            for value, literal in options.items():
                yield fact(name, place, value, spell=spell), literal


def named_literals(model: m.Model, context: Context) -> Iterator[tuple[str, Lit]]:
    for unknown in model.unknowns:
        yield from table_names(context, unknown, context.tables.get(unknown.name, {}))


def read_solution(model: m.Model, context: Context, true: set[Lit]) -> dict[str, Table]:
    return {
        unknown.name: read_table(context.tables[unknown.name], is_truth(unknown), true)
        for unknown in model.unknowns
    }


def answer_literals(model: m.Model, context: Context, solution: Tables) -> list[Lit]:
    """The literals that say the `find` unknowns have these values, at the places given."""
    return [
        literal
        for each in model.answers
        for literal in table_literals(
            context.tables[each.name], is_truth(each), solution[each.name]
        )
    ]
