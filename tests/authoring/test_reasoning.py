"""Each deduction on a partly filled board, against all the solutions that a SAT solver lists."""

import math
import random

import pytest

import pzlc
from pzlc.authoring.reasoning.pad import TAKEN
from pzlc.authoring.reasoning.reasoner import Reasoner, concluded
from pzlc.authoring.reasoning.telling import Teller

CELLS = "board 3 x 4\nfind black: cells -> bool\n"
LINKS = "board 3 x 3\nfind route: links -> bool\n"
AREA = "board 3 x 3\nfind area: regions\n"
MODELS = {
    "connected": "board 3 x 3\nfind black: cells -> bool\nconnected(black)",
    "reaches the edge": "board 3 x 3\nfind black: cells -> bool\nreaches-edge(black)",
    "connected links": "board 2 x 3\nfind route: links -> bool\nconnected(cells, route)",
    "loop": "board 4 x 4\nfind route: links -> bool\nloop(route)",
    "loop of sides": "board 3 x 3\nfind fence: sides -> bool\nloop(fence)",
    "directed loop": "board 3 x 3\nfind go: arcs -> bool\nloop(go)",
    "crossing loop": LINKS + "crossing-loop(route)",
    "path": LINKS + "path(route)",
    "path with ends": LINKS + "path(route, r1c1, r3c2)",
    "acyclic": "board 2 x 3\nfind route: links -> bool\nacyclic(route)",
    "directed acyclic": "board 2 x 2\nfind go: arcs -> bool\nacyclic(go)",
    "islands": CELLS + "islands(black, {c: c.column + 1 for c in [r1c1, r3c3]})",
    "regions": LINKS + "regions(route, {c: 3 for c in [r1c1, r3c2]})",
    "unequal regions": LINKS + "unequal-regions(route, {c: 2 for c in [r1c1, r2c3]})",
    "listed regions": AREA + "for r in area: is-rectangle(r)\nfor r in area: count(r) < 4",
    "any regions": "board 2 x 4\nfind area: regions\nfor r in area: not is-symmetric(r, east)",
    "regions with a clue": AREA + "for r in area: exactly-k(1, r[[r1c1, r2c2, r3c1]])",
    "one region's size": AREA + "count(area[r1c1]) == 4\ncount(area[r3c3]) == 3",
    "parts": CELLS + "for r in parts(black): count(r) == 3",
    "sizes of parts": CELLS + "count(region(black, adjacent(r2c2))) == 7",
}


@pytest.mark.parametrize("name", MODELS)
def test_no_solution_has_a_reason_without_what_it_leads_to(name):
    puzzle = pzlc.loads(MODELS[name] + "\n")
    reasoner = Reasoner(puzzle._instance(), pzlc.Options())
    pad, teller = reasoner.pad, Teller(reasoner)
    solutions = [
        set(reasoner.premises.holding(each._states[0].tables)) for each in puzzle.solutions()
    ]
    pad.take([])
    pad.run_on(math.inf, widely=True)
    start, chance, checked = len(pad.known), random.Random(name), 0

    def refuted(literals):
        return not any(solution.issuperset(literals) for solution in solutions)

    for _ in range(60):
        pad.rub_out(start)
        share = chance.random()
        written = [each for each in sorted(chance.choice(solutions)) if chance.random() < share]
        written = [-each if chance.random() < 0.08 else each for each in written]
        written = [*filter(pad.is_open, written)]
        pad.take((each, TAKEN) for each in written)
        pad.look_around()
        if pad.conflict:
            assert refuted(written)
            assert refuted(reasoner.basis(0, pad.conflict, whole=True).findings)
            continue
        entries = [(literal, why) for literal, reasons in pad.offers.items() for why in reasons]
        if not entries:
            searches = reasoner.search(sorted(pad.steps), 2)
            entries = [*map(concluded, next((found for found, _ in searches if found), []))]
        for literal, reason in entries:
            assert refuted([-literal, *reasoner.basis(literal, reason, whole=True).findings])
            assert not set(teller.deduction([(literal, reason)]).because) & set("{}|")
            checked += 1
    assert checked
