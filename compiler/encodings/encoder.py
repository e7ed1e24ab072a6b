"""From a circuit to clauses: propagate what is fixed, encode constraints, define used gates."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, filterfalse
from operator import neg
from typing import Any

from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.encodings.formula import Choices, Formula
from pzlc.compiler.encodings.tiling import rule_out_placements
from pzlc.compiler.ground.partitions import Tiling
from pzlc.compiler.logic.circuit import Circuit, Section
from pzlc.compiler.logic.constraints import Cardinality
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Lit

# A sweep looks at everything, so it must fix this share of it to earn another. The solver
# finishes the job far faster.
_WORTHWHILE_SWEEP = 0.05
_CHECK_EVERY = 16


class _Tally:
    """How many clauses a section has become, and the literals in them."""

    __slots__ = ("clauses", "literals", "section")

    def __init__(self, section: Section) -> None:
        self.section = section
        self.clauses = 0
        self.literals: list[set[Lit]] = []


class Encoder:
    """Each `flush` encodes what the circuit has gained since the last."""

    def __init__(self, circuit: Circuit, choices: Choices) -> None:
        self.circuit = circuit
        self.formula = Formula(circuit, choices, FAMILIES)
        self._tallies: list[_Tally] = []
        self._kept: list[Clause] = []
        self._fixed_sent = 0
        self._contradiction_sent = False

    def clauses(self) -> Iterator[Clause]:
        """All that were flushed, if the formula is to be complete. A solver's are not kept."""
        return iter(self._kept)

    def size(self, answer_literals: Iterable[Lit], by_rule: bool) -> dict[str, Any]:
        """Count variables and clauses. A variable goes to the first rule that mentions it."""
        seen = set(map(abs, self.circuit.fixed))
        fixed = len(seen)
        seen.update(map(abs, answer_literals))
        rules = {"unknowns": [len(seen) - fixed, 0, 0.0]}
        for tally in self._tallies:
            before = len(seen)
            seen.update(map(abs, chain.from_iterable(tally.literals)))
            totals = rules.setdefault(tally.section.name, [0, 0, 0.0])
            totals[0] += len(seen) - before
            totals[1] += tally.clauses
            totals[2] += tally.section.seconds
        size: dict[str, Any] = {
            "variables": len(seen) - fixed,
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
        may mention any literal, and so that a solver's model is right about all of them. Clauses
        may hold false literals, as a solver drops those far faster than we can.
        """
        circuit = self.circuit
        circuit.settle()
        sections = circuit.sections
        self._propagate(sections)
        self.formula.unconditional += [
            each for section in sections for each, guard in section.constraints if not guard
        ]
        encoded: list[Clause] = []
        for section in sections:
            start = time.perf_counter()
            self._tallies.append(_Tally(section))
            if section.clauses or section.constraints:
                encoded += self._encode(section)
            section.seconds += time.perf_counter() - start
        circuit.sections = []
        circuit.begin("unknowns")
        if circuit.contradicted:
            encoded += self._counted([()])[0]
            self._contradiction_sent = True
        if self.formula.choices.complete:
            self._kept += encoded
        encoded[:0] = zip(circuit.fixed[self._fixed_sent :])
        self._fixed_sent = len(circuit.fixed)
        return encoded

    def _propagate(self, sections: list[Section]) -> None:
        circuit = self.circuit
        swept, size = max(self._fixed_sent, 1), 0
        while len(circuit.fixed) - swept > size * _WORTHWHILE_SWEEP and not circuit.contradicted:
            circuit.deadline.check()
            news, swept = circuit.fixed[swept:], len(circuit.fixed)
            denied = set(map(neg, news))
            touched = denied.union(news)
            size = sum(self._sweep(section, denied, touched) for section in sections)

    def _sweep(self, section: Section, denied: set[Lit], touched: set[Lit]) -> int:
        circuit, is_untouched, false = self.circuit, touched.isdisjoint, self.circuit.false
        constraints, section.constraints = section.constraints, []
        section.clauses = list(filter(circuit.true.isdisjoint, section.clauses))
        circuit.resume(section)
        for clause in filterfalse(denied.isdisjoint, section.clauses):
            if len(rest := {*clause} - false) < 2:
                circuit.fix(rest.pop() if rest else FALSE)
        for entry in constraints:
            rule, guard = entry
            if type(rule) is Cardinality and not guard and not is_untouched(rule.literals):
                circuit.require_count(rule.literals, rule.low, rule.high, (), rule.method)
                continue
            section.constraints.append(entry)
            if type(rule) is Tiling and not guard:
                rule_out_placements(circuit, rule)
        return len(section.clauses) + 4 * len(section.constraints)

    def _encode(self, section: Section) -> list[Clause]:
        """A section's clauses, then the definitions that they need, and those that these need."""
        circuit = self.circuit
        circuit.resume(section)
        done, mentioned = self._drain(section)
        undefined, false, inputs_of = circuit.undefined, circuit.false, circuit.conjunctions.get
        wanted = sorted(undefined & mentioned)
        definitions: list[Clause] = []
        define = definitions.append
        for literal in wanted:
            if literal not in undefined or literal in false:
                continue
            inputs = inputs_of(abs(literal))
            if inputs is None:
                circuit.define(literal, (-literal,))
                more, mentioned = self._drain(section)
                done += more
                # A definition's mention of its own gate is no use of the other direction.
                wanted += sorted((undefined & mentioned) - {-literal})
                continue
            undefined.discard(literal)
            if literal > 0:
                for each in inputs:
                    define((-literal, each))
                wanted += inputs
            else:
                negated = tuple(map(neg, inputs))
                define((-literal, *negated))
                wanted += negated
        return done + self._counted(definitions)[0] if definitions else done

    def _drain(self, section: Section) -> tuple[list[Clause], set[Lit]]:
        circuit, formula = self.circuit, self.formula
        while (section.clauses or section.constraints) and not circuit.contradicted:
            if circuit.pending:
                circuit.settle()
            formula.clauses += section.clauses
            constraints = section.constraints[:]
            section.clauses.clear()
            section.constraints.clear()
            for position, (constraint, guard) in enumerate(constraints, 1):
                formula.span = constraint.span or section.span
                if not guard:
                    formula.encode(constraint)
                elif circuit.true.isdisjoint(guard):
                    formula.clauses += formula.guarded(partial(formula.encode, constraint), guard)
                if not position % _CHECK_EVERY:
                    formula.reserve(0)
        formula.span = section.span
        clauses, formula.clauses = formula.clauses, []
        return self._counted(clauses)

    def _counted(self, clauses: list[Clause]) -> tuple[list[Clause], set[Lit]]:
        """The clauses that are not yet satisfied, and their literals, entered in the tally."""
        true = self.circuit.true
        # While nothing is fixed, most sections have no clause to drop.
        if len(true) > 1 or TRUE in (literals := set(chain.from_iterable(clauses))):
            clauses = list(filter(true.isdisjoint, clauses))
            literals = set(chain.from_iterable(clauses))
        tally = self._tallies[-1]
        tally.clauses += len(clauses)
        tally.literals.append(literals)
        self.formula.written += len(clauses)
        self.formula.reserve(0)
        return clauses, literals
