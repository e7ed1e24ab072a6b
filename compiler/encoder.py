"""From a circuit to clauses: propagate what is fixed, encode constraints, define used gates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from pzlc.compiler.circuit import Circuit, Clause, Section
from pzlc.compiler.constraints import Cardinality
from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.formula import Choices, Formula

# A sweep looks at everything, so it must fix this share of it to earn another. The solver
# finishes the job far faster.
_WORTHWHILE_SWEEP = 0.05


class Encoder:
    """Each `flush` encodes what the circuit has gained since the last."""

    def __init__(self, circuit: Circuit, choices: Choices) -> None:
        self.circuit = circuit
        self.formula = Formula(circuit, choices, FAMILIES)
        self.by_rule: list[tuple[Section, list[Clause]]] = []
        self._fixed_sent = 0
        self._contradiction_sent = False

    def clauses(self) -> Iterator[Clause]:
        return chain.from_iterable(clauses for _, clauses in self.by_rule)

    def size(self, answer_literals: Iterable[int], by_rule: bool) -> dict[str, Any]:
        """Count variables and clauses. A variable goes to the first rule that mentions it."""
        fixed = self.circuit.true | self.circuit.false
        seen = set(map(abs, set(answer_literals) - fixed))
        rules = {"unknowns": [len(seen), 0]}
        for section, clauses in self.by_rule:
            before = len(seen)
            seen.update(map(abs, set(chain.from_iterable(clauses)) - fixed))
            totals = rules.setdefault(section.name, [0, 0])
            totals[0] += len(seen) - before
            totals[1] += len(clauses)
        size: dict[str, Any] = {
            "variables": len(seen),
            "clauses": sum(n for _, n in rules.values()),
        }
        if by_rule:
            size["rules"] = [
                {"rule": name, "variables": variables, "clauses": clauses}
                for name, (variables, clauses) in rules.items()
            ]
        return size

    def is_behind(self) -> bool:
        circuit = self.circuit
        return (
            len(circuit.fixed) > self._fixed_sent
            or circuit.contradicted != self._contradiction_sent
            or any(section.clauses or section.constraints for section in circuit.sections)
        )

    def flush(self) -> list[Clause]:
        """The new clauses, after a unit for each literal newly fixed.

        The units are no part of the formula's size. They are there so that assumptions and cuts
        may mention any literal, and so that a solver's model is right about all of them.
        """
        circuit = self.circuit
        sections = circuit.sections
        self._propagate(sections)
        self.formula.unconditional += [
            each for section in sections for each, guard in section.constraints if not guard
        ]
        encoded = [(section, self._encode(section)) for section in sections]
        self.by_rule += encoded
        circuit.sections = []
        circuit.begin("unknowns")
        fresh: list[Clause] = [(literal,) for literal in circuit.fixed[self._fixed_sent :]]
        self._fixed_sent = len(circuit.fixed)
        if circuit.contradicted:
            encoded[-1][1].append(())
            self._contradiction_sent = True
        for _, clauses in encoded:
            fresh += clauses
        return fresh

    def _propagate(self, sections: list[Section]) -> None:
        circuit = self.circuit
        gained = len(circuit.fixed) - max(self._fixed_sent, 1)
        size = 0
        while gained > size * _WORTHWHILE_SWEEP and not circuit.contradicted:
            circuit.deadline.check()
            before = len(circuit.fixed)
            size = sum(self._sweep(section) for section in sections)
            gained = len(circuit.fixed) - before

    def _sweep(self, section: Section) -> int:
        circuit = self.circuit
        clauses, constraints = section.clauses, section.constraints
        section.clauses, section.constraints = [], []
        circuit.resume(section)
        for clause in circuit.open_clauses(clauses):
            circuit.add(clause)
        for constraint, guard in constraints:
            if type(constraint) is Cardinality and not guard:
                circuit.require_count(
                    constraint.literals, constraint.low, constraint.high, (), constraint.method
                )
            else:
                section.constraints.append((constraint, guard))
        return len(section.clauses) + 4 * len(section.constraints)

    def _encode(self, section: Section) -> list[Clause]:
        circuit, formula = self.circuit, self.formula
        circuit.resume(section)
        done: list[Clause] = []
        while (section.clauses or section.constraints) and not circuit.contradicted:
            batch = circuit.open_clauses(section.clauses)
            section.clauses.clear()
            formula.written += len(batch)
            constraints = section.constraints[:]
            section.constraints.clear()
            for constraint, guard in constraints:
                if circuit.true.isdisjoint(guard):
                    formula.span = constraint.span or section.span
                    clauses = circuit.open_clauses(
                        formula.guarded(partial(formula.encode, constraint), guard)
                    )
                    formula.written += len(clauses)
                    formula.reserve(0)
                    batch += clauses
            formula.span = section.span
            formula.reserve(0)
            done += batch
            if circuit.undefined:
                for literal in sorted(circuit.undefined.intersection(chain.from_iterable(batch))):
                    circuit.define(literal, (-literal,))
        return done
