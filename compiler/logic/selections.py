"""Lists whose members are unknown: some known candidates, in order, each with its literal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.compiler.logic.unknowns import Choice, Number, cases, select


class Selection:
    """With a solution at hand there is none of these: a plain tuple has the members."""

    __slots__ = ("entries",)

    def __init__(self, entries: Iterable[tuple[Any, Lit]]) -> None:
        self.entries = [entry for entry in entries if entry[1] != FALSE]

    def __len__(self) -> int:
        return len(self.entries)

    def candidates(self) -> Sequence[tuple[Any, Lit]]:
        return self.entries

    def literals(self) -> list[Lit]:
        return [literal for _, literal in self.entries]


def cases_if(circuit: Circuit, item: Any, condition: Lit) -> dict[Any, Lit]:
    """For each value, a literal for: the item has it, and the condition holds."""
    options = dict(cases(circuit, item))
    if len(options) > 1:
        # A test of the item itself only picks among its literals, and needs no gate.
        own = set(options.values())
        for gate, is_any in ((-condition, True), (condition, False)):
            tested = circuit.conjunctions.get(gate, (gate,))
            if own.issuperset([-each for each in tested]):
                return {v: each for v, each in options.items() if (-each in tested) == is_any}
    return {value: circuit.both(condition, literal) for value, literal in options.items()}


def zero_unless(circuit: Circuit, number: Number, condition: Lit) -> Number:
    """The number if the condition holds, or else 0. `source_of` leads back from it."""
    if condition == TRUE:
        return number
    key = ("zero unless", number, condition)
    if key not in circuit.shared:
        options = cases_if(circuit, number, condition)
        options[0] = circuit.any_of((options.get(0, FALSE), -condition))
        kept = circuit.shared[key] = select(circuit, options.items(), False)
        if type(number) is Choice and type(kept) is Choice:
            circuit.shared["source", kept] = number
    found: Number = circuit.shared[key]
    return found


def source_of(circuit: Circuit, choice: Choice) -> Choice:
    """The unknown that this one equals whenever it is not 0."""
    source: Choice = circuit.shared.get(("source", choice), choice)
    return source


def earliest(circuit: Circuit, literals: Iterable[Lit]) -> list[Lit]:
    """For each literal, one that says it is the first to be true; then one that says none is."""
    found, none = [], TRUE
    for literal in literals:
        found.append(circuit.both(none, literal))
        none = circuit.both(none, -literal)
    return [*found, none]
