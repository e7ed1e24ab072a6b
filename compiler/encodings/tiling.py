"""Jungfer's three encodings of an exact cover, with a variable for each placement."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, filterfalse
from math import comb

from pzlc.compiler.board.shapes import normalized
from pzlc.compiler.encodings import amo
from pzlc.compiler.encodings.formula import Encoding, Formula
from pzlc.compiler.ground.partitions import Tiling
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit

Columns = list[list[Lit]]


def rule_out_placements(circuit: Circuit, rule: Tiling) -> None:
    """Of a tiling that must hold outright, fix the placements on cells that are to stay bare."""
    false = circuit.false
    bare = {cell for cell, literal in rule.area.items() if literal in false}
    for cells, literal in zip(rule.placements, rule.literals) if bare else ():
        if literal not in false and not bare.isdisjoint(cells):
            circuit.fix(-literal)


def _columns(formula: Formula, rule: Tiling) -> tuple[Columns, Columns]:
    """The cells' and the single pieces' literals, of which at least one is now demanded."""
    literals, false = rule.literals, formula.circuit.false
    coverers = {cell: [-literal] for cell, literal in rule.area.items()}
    for placement, literal in zip(rule.placements, literals):
        for cell in dict.fromkeys(placement) if literal not in false else ():
            coverers.setdefault(cell, [TRUE]).append(literal)
    pieces = []
    for numbers, times in rule.pieces:
        if times == 1:
            pieces.append([literals[number] for number in numbers])
        else:
            formula.between([literals[number] for number in numbers], times, times)
    cells, pieces = (
        [[*filterfalse(false.__contains__, column)] for column in columns]
        for columns in (coverers.values(), pieces)
    )
    formula.clauses += cells + pieces
    return cells, pieces


def direct(formula: Formula, rule: Tiling) -> None:
    """A clause for each two placements that clash, once however many cells they share."""
    cells, pieces = _columns(formula, rule)
    largest = max(map(len, rule.placements), default=0) + 1
    pairs = sum(comb(len(column), 2) for column in cells + pieces)
    formula.reserve(2 * pairs // max(largest, 2), "use --tiling bimander")
    clashes: dict[tuple[Lit, Lit], None] = {}
    for column in cells + pieces:
        clashes.update(dict.fromkeys(combinations([-each for each in column], 2)))
        formula.reserve(len(clashes), "use --tiling bimander")
    formula.clauses += clashes


def _by_column(at_most_one: Callable[[Formula, Sequence[Lit]], None]) -> Encoding:
    def encode(formula: Formula, rule: Tiling) -> None:
        cells, pieces = _columns(formula, rule)
        for column in cells + pieces:
            at_most_one(formula, column)
            formula.reserve(0)

    return encode


def cell(formula: Formula, rule: Tiling) -> None:
    """Each cell spells the code of the piece on it. log p variables a cell, for p pieces.

    A piece that may be laid twice could overlap itself, so each cell of its shape has a code.
    """
    for column in _columns(formula, rule)[1]:
        amo.bimander(formula, column)
    single = {n: piece for piece, (own, times) in enumerate(rule.pieces) if times == 1 for n in own}
    codes: dict[object, int] = {}
    spellings = []
    for number, cells in enumerate(rule.placements):
        # Two placements of the very same cells must clash too.
        shape = (normalized(cells), tuple(sorted(range(len(cells)), key=cells.__getitem__)))
        for position, place in enumerate(cells):
            code = codes.setdefault(single.get(number, (shape, position)), len(codes))
            spellings.append((rule.literals[number], code, place))
    width = (len(codes) - 1).bit_length()
    formula.reserve(len(spellings) * (width + 1))
    bits = {place: formula.variables(width) for place in rule.coverers()}
    for literal, code, place in spellings:
        amo.spell(formula, literal, code, bits[place])
        formula.clauses.append((-literal, rule.area.get(place, FALSE)))


METHODS: Mapping[str, Encoding] = {
    "auto": _by_column(Formula.at_most_one),
    "direct": direct,
    "bimander": _by_column(amo.bimander),
    "cell": cell,
}
