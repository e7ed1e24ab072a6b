"""A circuit in words: what each rule became, before any encoding has been chosen."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from pzlc.compiler.logic.circuit import Circuit, Section
from pzlc.compiler.logic.literals import FALSE, TRUE, Clause, Guard, Lit
from pzlc.dsl.diagnostics import printable

# A gate whose meaning is longer than this gets a number and a line of its own.
_LONGEST_INLINE = 70


class _Lister:
    def __init__(self, circuit: Circuit, named: Sequence[tuple[str, Lit]]) -> None:
        self.circuit = circuit
        self.settled = [name for name, literal in named if literal == TRUE and "=" in name]
        self.names = {TRUE: "true", FALSE: "false"}
        for name, literal in named:
            self.names.setdefault(literal, name)
        self.unexplained: list[Lit] = []
        self.numbered: set[Lit] = set()

    def name(self, literal: Lit, depth: int = 0) -> str:
        if literal in self.names:
            return self.names[literal]
        if -literal in self.names:
            return f"not {self.names[-literal]}"
        if abs(literal) in self.circuit.conjunctions and depth < 3:
            text = f"({self._gate(literal, depth + 1)})"
            if len(text) <= _LONGEST_INLINE:
                return text
        if literal not in self.numbered:
            self.numbered.add(literal)
            self.unexplained.append(literal)
        return f"#{literal}" if literal > 0 else f"not #{-literal}"

    def _gate(self, literal: Lit, depth: int) -> str:
        inputs = self.circuit.conjunctions[abs(literal)]
        if literal > 0:
            return " and ".join(self.name(each, depth) for each in inputs)
        return " or ".join(self.name(-each, depth) for each in inputs)

    def _condition(self, guard: Guard) -> str:
        return f"if {' and '.join(self.name(-each) for each in guard)}: " if guard else ""

    def _clause(self, clause: Clause) -> str:
        return " or ".join(self.name(each) for each in clause if each != FALSE) or "false"

    def demands(self, section: Section) -> Iterator[str]:
        yield from (self._clause(clause) for clause in section.clauses if TRUE not in clause)
        for constraint, guard in section.constraints:
            yield self._condition(guard) + constraint.words(self.name)

    def meanings(self) -> Iterator[str]:
        """What the numbered literals imply. Those of a sum's own counters have no other meaning."""
        circuit = self.circuit
        while self.unexplained:
            literal = self.unexplained.pop(0)
            if abs(literal) in circuit.conjunctions:
                yield f"{self.name(literal, 3)} means {self._gate(literal, 1)}"
            elif literal in circuit.meanings:
                section = Section("", None)
                circuit.resume(section)
                circuit.meanings[literal]((-literal,))
                yield from self.demands(section)


def listing(circuit: Circuit, named: Iterable[tuple[str, Lit]]) -> str:
    """`named` must not have been gone through yet. The circuit is not to be encoded afterwards."""
    # A fixed variable has left a constant in its table; naming it needs it back.
    for variable, (table, place) in circuit.homes.items():
        table[place] = variable
    lister, sections = _Lister(circuit, list(named)), list(circuit.sections)
    ends = [*[section.first_fixed for section in sections[1:]], len(circuit.fixed)]
    lines = []
    for section, end in zip(sections, ends):
        own = [
            lister.name(each) for each in circuit.fixed[section.first_fixed : end] if each != TRUE
        ]
        own = [*(lister.settled if section is sections[0] else ()), *own]
        own += [*lister.demands(section), *lister.meanings()]
        if own or section.span:
            where = f"  # {section.span.source.name}:{section.span.line}" if section.span else ""
            lines += [
                f"{section.name}{where}",
                *[f"    {line}" for line in own or ["(nothing is left to demand)"]],
            ]
    lines += ["false  # the rules contradict one another"] * circuit.contradicted
    return "\n".join(map(printable, lines))
