"""Any function of a few truth values, by its table.

A truth table is an integer with a bit for each row. The last input is the highest bit of a row's
number.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import product
from typing import Any

from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.compiler.logic.unknowns import Choice

# Values for some inputs: each one's number from 1, negative for false.
_Cube = tuple[int, ...]


def tabulated(circuit: Circuit, function: Callable[..., Hashable], inputs: Sequence[Lit]) -> Any:
    """The function's value. Only those values that a rule speaks of get clauses."""
    true, false = circuit.true, circuit.false
    known = tuple([TRUE if each in true else FALSE if each in false else None for each in inputs])
    literals = tuple([each for each, value in zip(inputs, known) if value is None])
    tables, everything = _tables(function, known), (1 << (1 << len(literals))) - 1
    if len(tables) == 1:
        return next(iter(tables))
    circuit.meter.spend(len(tables))
    return Choice(
        {
            value: circuit.reify(
                (literals, rows),
                partial(_forbid, circuit, literals, everything ^ rows),
                partial(_forbid, circuit, literals, rows),
            )
            for value, rows in tables.items()
        }
    )


@lru_cache(maxsize=1024)
def _tables(
    function: Callable[..., Hashable], known: Sequence[Lit | None]
) -> Mapping[Hashable, int]:
    """For each value, the rows of the unknown inputs that give it."""
    found: dict[Hashable, int] = {}
    options = [(FALSE, TRUE) if value is None else (value,) for value in known[::-1]]
    for row, values in enumerate(product(*options)):
        value = function(*values[::-1])
        found[value] = found.get(value, 0) | 1 << row
    return found


def _forbid(circuit: Circuit, literals: Sequence[Lit], rows: int, guard: Guard) -> None:
    """With a clause for each prime implicant, propagation finds all that the table forces."""
    cubes = _primes(rows, len(literals))
    circuit.foresee(len(cubes))
    denials = [FALSE, *[-each for each in literals], *literals[::-1]].__getitem__
    circuit.clauses += [(*guard, *map(denials, cube)) for cube in cubes]


@lru_cache(maxsize=8192)
def _primes(rows: int, inputs: int) -> Sequence[_Cube]:
    """Every cube within the rows that no larger one holds (Coudert and Madre)."""
    if rows in (0, (1 << (1 << inputs)) - 1):
        return [()] if rows else []
    half = 1 << inputs - 1
    without, with_ = rows & (1 << half) - 1, rows >> half
    shared = _primes(without & with_, inputs - 1)
    is_shared = set(shared).__contains__
    return [
        *shared,
        *[(*cube, -inputs) for cube in _primes(without, inputs - 1) if not is_shared(cube)],
        *[(*cube, inputs) for cube in _primes(with_, inputs - 1) if not is_shared(cube)],
    ]
