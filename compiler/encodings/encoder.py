"""From a circuit to clauses: propagate what is fixed, encode constraints, define used gates."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, filterfalse
from typing import Any

from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.encodings.formula import Choices, Formula
from pzlc.compiler.logic.circuit import Circuit, Section
from pzlc.compiler.logic.constraints import Cardinality
from pzlc.compiler.logic.literals import Clause

# A sweep looks at everything, so it must fix this share of it to earn another. The solver
# finishes the job far faster.
_WORTHWHILE_SWEEP = 0.05
_CHECK_EVERY = 16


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
        rules = {"unknowns": [len(seen), 0, 0.0]}
        for section, clauses in self.by_rule:
            before = len(seen)
            seen.update(map(abs, set(chain.from_iterable(clauses)) - fixed))
            totals = rules.setdefault(section.name, [0, 0, 0.0])
            totals[0] += len(seen) - before
            totals[1] += len(clauses)
            totals[2] += section.seconds
        size: dict[str, Any] = {
            "variables": len(seen),
            "clauses": sum(n for _, n, _ in rules.values()),
        }
        if by_rule:
            size["rules"] = [
                {
                    "rule": name,
                    "variables": variables,
                    "clauses": clauses,
                    "seconds": round(seconds, 6),
                }
                for name, (variables, clauses, seconds) in rules.items()
            ]
        return size

    def is_behind(self) -> bool:
        circuit = self.circuit
        return (
            len(circuit.fixed) > self._fixed_sent
            or circuit.contradicted != self._contradiction_sent
            or bool(circuit.pending)
            or any(section.clauses or section.constraints for section in circuit.sections)
        )

    def flush(self) -> list[Clause]:
        """The new clauses, after a unit for each literal newly fixed.

        The units are no part of the formula's size. They are there so that assumptions and cuts
        may mention any literal, and so that a solver's model is right about all of them.
        """
        circuit = self.circuit
        circuit.settle()
        sections = circuit.sections
        self._propagate(sections)
        self.formula.unconditional += [
            each for section in sections for each, guard in section.constraints if not guard
        ]
        encoded = []
        for section in sections:
            start = time.perf_counter()
            encoded.append((section, self._encode(section)))
            section.seconds += time.perf_counter() - start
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
        swept, size = max(self._fixed_sent, 1), 0
        while len(circuit.fixed) - swept > size * _WORTHWHILE_SWEEP and not circuit.contradicted:
            circuit.deadline.check()
            news, swept = circuit.fixed[swept:], len(circuit.fixed)
            touched = {*news, *[-literal for literal in news]}
            size = sum(self._sweep(section, touched) for section in sections)

    def _sweep(self, section: Section, touched: set[int]) -> int:
        circuit, is_untouched = self.circuit, touched.isdisjoint
        clauses, constraints = section.clauses, section.constraints
        section.clauses, section.constraints = list(filter(is_untouched, clauses)), []
        circuit.resume(section)
        for clause in circuit.open_clauses(filterfalse(is_untouched, clauses)):
            circuit.add(clause)
        for entry in constraints:
            count = entry[0]
            if type(count) is not Cardinality or entry[1] or is_untouched(count.literals):
                section.constraints.append(entry)
            else:
                circuit.require_count(count.literals, count.low, count.high, (), count.method)
        return len(section.clauses) + 4 * len(section.constraints)

    def _encode(self, section: Section) -> list[Clause]:
        """A section's clauses, then the definitions that they need, and those that these need."""
        circuit = self.circuit
        circuit.resume(section)
        done = self._drain(section)
        undefined = circuit.undefined
        wanted = sorted(undefined.intersection(chain.from_iterable(done))) if undefined else []
        definitions: list[Clause] = []
        for literal in wanted:
            if literal not in undefined:
                continue
            inputs = circuit.conjunctions.get(abs(literal))
            if inputs is None:
                circuit.define(literal, (-literal,))
                more = self._drain(section)
                done += more
                # A definition's mention of its own gate is no use of the other direction.
                wanted += sorted(undefined.intersection(chain.from_iterable(more)) - {-literal})
                continue
            undefined.discard(literal)
            if literal > 0:
                definitions += [(-literal, each) for each in inputs]
                wanted += inputs
            else:
                negated = [-each for each in inputs]
                definitions.append([-literal, *negated])
                wanted += negated
        return done + self._counted(circuit.open_clauses(definitions)) if definitions else done

    def _drain(self, section: Section) -> list[Clause]:
        circuit, formula = self.circuit, self.formula
        done: list[Clause] = []
        while (section.clauses or section.constraints) and not circuit.contradicted:
            circuit.settle()
            formula.clauses = section.clauses[:]
            constraints = section.constraints[:]
            section.clauses.clear()
            section.constraints.clear()
            for position, (constraint, guard) in enumerate(constraints):
                formula.span = constraint.span or section.span
                if not guard:
                    formula.encode(constraint)
                elif circuit.true.isdisjoint(guard):
                    formula.clauses += formula.guarded(partial(formula.encode, constraint), guard)
                if not position % _CHECK_EVERY:
                    formula.reserve(0)
            formula.span = section.span
            clauses, formula.clauses = formula.clauses, []
            done += self._counted(circuit.open_clauses(clauses))
        return done

    def _counted(self, clauses: list[Clause]) -> list[Clause]:
        self.formula.written += len(clauses)
        self.formula.reserve(0)
        return clauses
