"""A complete formula, and its DIMACS file.

The file's comments hold all that decoding needs: the model's text, the puzzle's data, and what
each variable says. Decoding goes by those names, never by compiling again, so that a file outlives
changes to the encodings.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from pzlc.compiler.encodings.encoder import Encoder
from pzlc.compiler.encodings.formula import Choices
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import Lit
from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.solvers.dimacs import write_clauses

FORMAT = 1
_PIECE = 60


class Origin(NamedTuple):
    """What a formula was compiled from: the model's files, the grid text, and a plan's length."""

    files: Sequence[Source]
    grid: str
    steps: int | None = None


@dataclass(frozen=True, slots=True)
class Cnf:
    """Clauses over the variables 1 to `variables`.

    `names` maps a fact such as `black[r3c5]` or `digit[r1c2]=7` to its literal. `facts` are those
    that hold in every solution and so have no variable; a fact in neither is false.

    With an objective, `soft` has pairs of a weight and a literal: the best solutions are those
    whose false literals weigh least.
    """

    variables: int
    clauses: Sequence[Sequence[int]] = field(repr=False)
    names: Mapping[str, int] = field(repr=False)
    facts: Sequence[str] = field(repr=False)
    _origin: Origin = field(repr=False)
    soft: Sequence[tuple[int, int]] | None = field(default=None, repr=False)

    def dimacs(self) -> str:
        """The file's text: CNF, or with an objective WCNF."""
        if self.soft is None:
            return "\n".join([*self._comments(), write_clauses(self.variables, self.clauses)])
        hard = 1 + sum([weight for weight, _ in self.soft])
        header = f"p wcnf {self.variables} {len(self.clauses) + len(self.soft)} {hard}"
        lines = chain(([hard, *clause] for clause in self.clauses), self.soft)
        return "\n".join(
            [*self._comments(), header, *[" ".join(map(str, [*each, 0])) for each in lines], ""]
        )

    def _comments(self) -> Iterator[str]:
        yield f"c pzlc-format {FORMAT}"
        for source in self._origin.files:
            yield f"c file {json.dumps(source.name)}"
            yield from _pieces("text", source.text)
        yield from _pieces("grid", self._origin.grid)
        if self._origin.steps is not None:
            yield f"c steps {self._origin.steps}"
        yield from (f"c var {literal} {_escaped(name)}" for name, literal in self.names.items())
        yield from (f"c true {_escaped(name)}" for name in self.facts)


def _pieces(keyword: str, text: str) -> Iterator[str]:
    """Short lines of plain ASCII, since some solvers read comments into a fixed buffer."""
    for piece in re.findall(rf"[^\n]{{1,{_PIECE}}}\n?|\n", text):
        yield f"c {keyword} {json.dumps(piece)}"


def _escaped(name: str) -> str:
    return json.dumps(name)[1:-1]


def complete_cnf(
    circuit: Circuit,
    choices: Choices,
    named: Iterable[tuple[str, int]],
    origin: Origin,
    penalties: Mapping[Lit, int] | None = None,
) -> tuple[Cnf, Encoder]:
    """Encode a circuit, and number what is left of its variables from 1, named ones first."""
    encoder = Encoder(circuit, choices)
    for literal in penalties or ():
        if -literal in circuit.undefined:
            circuit.define(-literal, (literal,))
    encoder.flush()
    clauses = [()] if circuit.contradicted else circuit.open_clauses(encoder.clauses())
    literals = dict(named)
    facts = [name for name, literal in literals.items() if literal in circuit.true]
    free = {
        name: literal
        for name, literal in literals.items()
        if literal not in circuit.true and literal not in circuit.false
    }
    wishes = {
        -literal: weight
        for literal, weight in (penalties or {}).items()
        if literal not in circuit.true and literal not in circuit.false
    }
    order = dict.fromkeys(map(abs, chain(free.values(), chain.from_iterable(clauses), wishes)))
    number = {old * sign: new * sign for new, old in enumerate(order, 1) for sign in (1, -1)}
    renumbered = [[number[literal] for literal in clause] for clause in clauses]
    soft = None if penalties is None else [(wishes[each], number[each]) for each in wishes]
    if not all(renumbered):
        # Not every solver reads an empty clause.
        return Cnf(1, [[1], [-1]], {}, [], origin, soft and []), encoder
    names = {name: number[literal] for name, literal in free.items()}
    return Cnf(len(order), renumbered, names, facts, origin, soft), encoder


class Legend(NamedTuple):
    """What the comments of a compiled file say."""

    origin: Origin
    names: Mapping[str, int]
    facts: Sequence[str]
    size: Mapping[str, int]


def read_legend(source: Source) -> Legend:
    files: list[tuple[str, list[str]]] = []
    grid: list[str] = []
    names, facts = {}, []
    version = steps = None
    for number, line in enumerate(source.text.split("\n"), 1):
        words = line.strip().split(None, 2) if line.lstrip().startswith("c ") else []
        try:
            match words[1:]:
                case ["pzlc-format", value]:
                    version = int(value)
                case ["file", value]:
                    files.append((_text(value), []))
                case ["text", value]:
                    files[-1][1].append(_text(value))
                case ["grid", value]:
                    grid.append(_text(value))
                case ["steps", value]:
                    steps = int(value)
                case ["var", value]:
                    literal, name = value.split(None, 1)
                    names[_text(f'"{name}"')] = int(literal)
                case ["true", value]:
                    facts.append(_text(f'"{value}"'))
        except (ValueError, IndexError):
            if version is not None:
                span = Span(source, number, 1, len(line))
                raise InputError("this line of the variable map is damaged", span) from None
    if version is None or not files:
        hint = "decode needs a file from `pzlc compile`, with its comments"
        raise InputError("this file has no variable map", Span(source, 1), hint)
    if version > FORMAT:
        raise InputError(f"format {version} is from a later pzlc", Span(source, 1), "upgrade pzlc")
    sources = [Source(name, "".join(pieces)) for name, pieces in files]
    header = re.search(r"^\s*p +w?cnf +([0-9]{1,18}) +([0-9]{1,18})", source.text, re.MULTILINE)
    if header is None:
        raise InputError("this file has no `p cnf` line", Span(source, 1), "is it whole?")
    size = {"variables": int(header[1]), "clauses": int(header[2])}
    return Legend(Origin(sources, "".join(grid), steps), names, facts, size)


def _text(quoted: str) -> str:
    if not quoted.startswith('"'):
        raise ValueError(quoted)
    return str(json.loads(quoted))


def as_sat_output(output: Source) -> tuple[Source, bool]:
    """A MaxSAT solver's output as a SAT solver would put it, and whether it claims the optimum.

    Its model is a string of bits, or literals without a last 0.
    """
    text, claims = re.subn(r"(?m)^s +OPTIMUM FOUND\b", "s SATISFIABLE", output.text)
    models = list(re.finditer(r"(?m)(?:^v\b.*\n?)+", text))
    if models:
        words = models[-1][0].replace("v", " ").split()
        if len(words) == 1 and re.fullmatch("[01]+", words[0]):
            words = [str(at) for at, bit in enumerate(words[0], 1) if bit == "1"]
        # A solver may print each better model in turn.
        text = re.sub(r"(?m)^v\b.*", "", text[: models[-1].start()]) + " ".join(
            ["v", *words, "0\n", text[models[-1].end() :]]
        )
    return Source(output.name, text), bool(claims)
