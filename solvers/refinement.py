"""A circuit inside an incremental solver: solve, cut off what a lazy rule rejects, solve again."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain, count
from typing import Any, cast

from pzlc.compiler.encodings.encoder import Encoder
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import Clause, Lit
from pzlc.dsl.limits import Deadline
from pzlc.solvers.backends import open_backend
from pzlc.solvers.interface import Backend
from pzlc.solvers.options import Options, choices_of, setup_of

_PORTION = 200_000


def literal_namer(
    named: Callable[[], Iterable[tuple[str, int]]], circuit: Circuit
) -> Callable[[int], str]:
    """Names literals for a trace: `black[r3c5]`, `not digit[r1c1]=4`, or an encoding's `#12`."""
    known: dict[int, str] = {}
    known_up_to = 0

    def name(literal: int) -> str:
        nonlocal known_up_to
        if known_up_to != circuit.top:
            known.clear()
            known.update({literal: name for name, literal in named()})
            known_up_to = circuit.top
        if literal in known or (literal > 0 and -literal not in known):
            return known.get(literal, f"#{literal}")
        return f"not {known.get(-literal, f'#{-literal}')}"

    return name


class CircuitSolver:
    """More may be demanded of the circuit at any time; `solve` takes it in.

    `is_brief` says that only a few solutions will be asked for.
    """

    def __init__(
        self,
        circuit: Circuit,
        options: Options,
        name: Callable[[int], str] = str,
        is_brief: bool = False,
    ) -> None:
        self.circuit = circuit
        self.encoder = Encoder(circuit, choices_of(options))
        self.rounds = 0
        self._unloaded = self.encoder.flush()
        formula = self.encoder.formula
        self._setup = setup_of(options)._replace(
            name=name, roles=formula.roles, variables=circuit.top, is_brief=is_brief
        )
        # Whether compiling has left nothing to solve: the fixed literals are the only model.
        self.is_decided = (
            len(circuit.fixed) == circuit.top
            and not (formula.written or formula.refiners or circuit.hazards)
            and options.solver == "auto"
        )
        if not self.is_decided:
            _ = self.backend

    @cached_property
    def backend(self) -> Backend:
        self.backend = open_backend(self._setup)
        clauses, self._unloaded = self._unloaded, []
        self._load(clauses)
        return self.backend

    def _load(self, clauses: Sequence[Clause]) -> None:
        """In portions, so that neither the clock nor Ctrl-C has to wait for a huge formula."""
        for start in range(0, len(clauses), _PORTION):
            self.circuit.deadline.check()
            self.backend.add(clauses[start : start + _PORTION])

    def add(self, clauses: Sequence[Clause]) -> None:
        """Add clauses that only steer this search, and are no part of the formula's size."""
        self.define(chain.from_iterable(clauses))
        self.backend.add(clauses)

    def define(self, literals: Iterable[int]) -> None:
        if undefined := self.circuit.undefined:
            for literal in sorted(undefined.intersection(literals)):
                self.circuit.define(literal, (-literal,))

    def solve(
        self,
        assumptions: Sequence[int] = (),
        most_rounds: int | None = None,
        turn: Deadline | None = None,
    ) -> set[Lit] | None:
        """The true literals of a model that every rule accepts, lazy ones too.

        None if there is no such model, or if none came within `most_rounds`. A `turn` is the
        solver's deadline in place of the circuit's.
        """
        circuit = self.circuit
        self.define(assumptions)
        for _ in count() if most_rounds is None else range(most_rounds):
            if self.encoder.is_behind():
                self._load(self.encoder.flush())
            self.rounds += 1
            model = self.backend.solve(assumptions, turn or circuit.deadline)
            if model is None:
                return None
            true = cast("set[Lit]", set(model))
            true.update(cast("Iterable[Lit]", range(-circuit.top, -len(model))))
            cuts = [cut for refiner in self.encoder.formula.refiners for cut in refiner(true)]
            if not cuts:
                return true
            circuit.deadline.check()
            self.add(cuts)
        return None

    def refuse_hazards(self, assumptions: Sequence[Lit] = ()) -> None:
        """Raise the error of an operation without a value, if a solution could reach it."""
        circuit = self.circuit
        hazards, circuit.hazards = circuit.hazards, []
        if hazards:
            reached = [hazard.reached for hazard in hazards]
            self.define([*reached, *[-each for each in reached]])
            if true := self.solve([*assumptions, circuit.any_of(reached)]):
                raise next(hazard.error for hazard in hazards if hazard.reached in true)
            if assumptions:
                circuit.hazards += hazards
            else:
                self.add([[-each] for each in reached])

    def stats(self, answer_literals: Sequence[Lit], detailed: bool) -> dict[str, Any]:
        stats = self.encoder.size(answer_literals, detailed)
        if detailed:
            stats.update(self.backend.counters(), rounds=self.rounds)
        return stats

    def close(self) -> None:
        if not self._unloaded:
            self.backend.close()
        self.encoder.formula.refiners.clear()
        self.circuit.release()
