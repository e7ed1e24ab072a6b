"""Every method for counts, runs and graphs gives the solution set that brute force gives.

The oracles here share nothing with the package, not even the constraints' own `holds`.
"""

import random
import re
from itertools import combinations, product

import pytest
from pysat.solvers import Solver

import pzlc
from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.encodings.encoder import Encoder
from pzlc.compiler.encodings.formula import Choices
from pzlc.compiler.encodings.linesolving import narrow
from pzlc.compiler.ground.graphs import Acyclic, Connected, Graph, Loop, Path, Runs
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.constraints import Cardinality
from pzlc.dsl.limits import Limits
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver

SIDES = [(0, 1), (1, 0)]
DIAGONALS = [(1, 1), (1, -1)]


def drawn(picture, steps=SIDES):
    rows = picture.split()
    points = [(r, c) for r, row in enumerate(rows) for c, mark in enumerate(row) if mark == "o"]
    edges = [
        (u, v)
        for (u, a), (v, b) in combinations(enumerate(points), 2)
        if (b[0] - a[0], b[1] - a[1]) in steps
    ]
    return Graph(points, edges)


PLANAR = {
    "one cell": drawn("o"),
    "row": drawn("ooooo"),
    "column": drawn("o o o"),
    "square": drawn("oo oo"),
    "3x3": drawn("ooo ooo ooo"),
    "two squares in a strip": drawn("oooo oooo"),
    "ring": drawn("ooo o.o ooo"),
    "no corner": drawn(".oo ooo oo."),
    "cup": drawn("o.o o.o ooo"),
    "islands": drawn("oo.oo oo.oo ..o.."),
    "bridged squares": drawn("oo.oo ooooo"),
    "triangles": drawn("ooo ooo", [*SIDES, (1, 1)]),
    "diagonals": drawn("ooo ooo ooo", DIAGONALS),
    "double edges": Graph(
        [(0, 0), (0, 2), (2, 0), (2, 2)], [(0, 1), (1, 0), (2, 3), (2, 3), (0, 2)]
    ),
}
CROSSING = {
    "king": drawn("ooo ooo", SIDES + DIAGONALS),
    "five, all joined": Graph(
        [(0, 1), (1, 0), (1, 3), (3, 1), (3, 2)], [*combinations(range(5), 2)]
    ),
}
GRAPHS = PLANAR | CROSSING


def pieces(vertices, edges):
    groups = [{vertex} for vertex in vertices]
    for u, v in edges:
        if u in vertices and v in vertices:
            joined = [group for group in groups if u in group or v in group]
            groups = [group for group in groups if group not in joined] + [set().union(*joined)]
    return len(groups)


def chosen(items, bits):
    return [item for item, bit in zip(items, bits) if bit]


def degrees(edges):
    ends = [end for edge in edges for end in edge]
    return {end: ends.count(end) for end in ends}


def is_loop(edges):
    return set(degrees(edges).values()) == {2} and pieces(degrees(edges), edges) == 1


def is_forest(edges):
    return len(degrees(edges)) - pieces(degrees(edges), edges) == len(edges)


def is_path(edges, ends=None):
    degree = degrees(edges)
    tips = {vertex for vertex in degree if degree[vertex] == 1}
    is_line = pieces(degree, edges) == 1 and max(degree.values()) <= 2 and len(tips) == 2
    return is_line and (ends is None or tips == set(ends))


def graph_cases(family, graph):
    """Each case is a number of inputs, the constraint on their literals, and its oracle."""
    size, edges = len(graph.points), graph.edges

    def on_edges(kind, test, *more):
        return (
            len(edges),
            lambda xs: kind(graph, xs, *more),
            lambda b: test(chosen(edges, b), *more),
        )

    if family == "connected":
        yield (
            size,
            lambda xs: Connected(graph, xs),
            lambda bits: pieces(chosen(range(size), bits), edges) <= 1,
        )
        yield (
            size + len(edges),
            lambda xs: Connected(graph, xs[:size], xs[size:]),
            lambda bits: pieces(chosen(range(size), bits), chosen(edges, bits[size:])) <= 1,
        )
    elif family == "loop":
        yield on_edges(Loop, is_loop)
    elif family == "acyclic":
        yield on_edges(Acyclic, is_forest)
    else:
        yield on_edges(Path, is_path)
        if size > 1:
            yield on_edges(Path, is_path, (size - 1, size // 3))


def count_case(size, low, high):
    return size, lambda xs: Cardinality(xs, low, high), lambda bits: low <= sum(bits) <= high


def runs_case(size, lengths):
    def oracle(bits):
        return [len(run) for run in "".join(" x"[bit] for bit in bits).split()] == lengths

    return size, lambda xs: Runs(xs, lengths), oracle


def cases(family, method):
    if family == "amo":
        return [count_case(size, low, 1) for size in (0, 1, 2, 3, 5, 7, 10) for low in (0, 1)]
    if family == "card":
        bounds = [(0, 2), (2, 2), (3, 3), (2, 4), (4, 9), (5, 5), (-1, 3), (6, 7)]
        return [count_case(size, *pair) for size in (1, 3, 4, 6, 8) for pair in bounds]
    if family == "runs":
        clues = [[], [1], [3], [1, 1], [2, 1], [1, 3], [1, 1, 1], [2, 1, 2], [8]]
        return [runs_case(size, clue) for size in (1, 3, 5, 8) for clue in clues]
    graphs = PLANAR if method == "doubletree" else GRAPHS
    return [case for graph in graphs.values() for case in graph_cases(family, graph)]


def wiring(rng, size, free):
    """Inputs as literals of `free` variables: if those are too few, some repeat or are constant."""
    inputs = list(range(2, free + 2))
    inputs += [rng.choice([1, 1, -1, rng.randint(1, free + 1)]) for _ in range(size - free)]
    rng.shuffle(inputs)
    return [each if abs(each) == 1 or rng.random() < 0.8 else -each for each in inputs]


def every_solution(circuit, options, variables):
    solver, found = CircuitSolver(circuit, options), set()
    while (true := solver.solve()) is not None:
        found.add(tuple(each in true for each in variables))
        solver.add([[-each if each in true else each for each in variables]])
    solver.close()
    return found


def check(case, options, inputs, free, guarded=False, fixed=()):
    _, build, oracle = case
    circuit = Circuit()
    variables = list(circuit.variables(free + guarded))
    circuit.constraints.append((build(inputs), tuple(variables[free:])))
    for literal in fixed:
        circuit.fix(literal)
    expected = set()
    for bits in product((False, True), repeat=len(variables)):
        true = {1, *[each if bit else -each for each, bit in zip(variables, bits)]}
        if true.issuperset(fixed) and (any(bits[free:]) or oracle([x in true for x in inputs])):
            expected.add(bits)
    assert every_solution(circuit, options, variables) == expected, (inputs, guarded, fixed)


GRAPH_FAMILIES = ["connected", "loop", "path", "acyclic"]
METHODS = [
    (family, method)
    for family in ("amo", "card", "runs", *GRAPH_FAMILIES)
    for method in FAMILIES[family]
]


@pytest.mark.parametrize(("family", "method"), METHODS)
def test_a_method_gives_the_brute_force_solutions(family, method):
    options, rng = Options(methods={family: method}), random.Random(family)
    for case in cases(family, method):
        size = case[0]
        if size <= (12 if family == "loop" else 10):
            check(case, options, list(range(2, size + 2)), size)
        for guarded in (False, False, True):
            free = min(size, 5 if guarded else 7)
            fixed = [rng.choice([-2, 2])] if free and rng.random() < 0.5 else []
            check(case, options, wiring(rng, size, free), free, guarded, fixed)


@pytest.mark.parametrize("groups", [1, 2, 3, 7, 50])
def test_bimander_takes_any_number_of_groups(groups):
    options = Options(methods={"amo": "bimander"}, bimander_groups=groups)
    check(count_case(7, 0, 1), options, list(range(2, 9)), 7)


def graph_puzzle(size, rule):
    unknown = "x: cells" if "connected" in rule else "x: links"
    return pzlc.loads(f"board {size}\nfind {unknown} -> bool\n{rule}\n")


@pytest.mark.parametrize(
    ("family", "method", "size", "count"),
    [("connected", method, "3 x 3", 219) for method in FAMILIES["connected"]]
    + [("loop", method, "3 x 3", 13) for method in FAMILIES["loop"]]
    + [("loop", method, "4 x 4", 213) for method in FAMILIES["loop"]],
)
def test_known_counts(family, method, size, count):
    assert graph_puzzle(size, f"{family}(x)").count(Options(methods={family: method})) == count


def regions_off_the_border():
    inner = drawn("ooo ooo ooo").edges
    return sum(pieces(chosen(range(9), bits), inner) <= 1 for bits in product((0, 1), repeat=9))


@pytest.mark.parametrize("method", FAMILIES["connected"])
def test_a_region_away_from_the_border(method):
    """The rim is kept out by clauses that no propagation sees through, so it stays in the graph."""
    graph, circuit = drawn("ooooo " * 5), Circuit()
    cells, coin = list(circuit.variables(25)), circuit.variable()
    for cell, point in zip(cells, graph.points):
        if {0, 4} & set(point):
            circuit.clauses += [(-cell, coin), (-cell, -coin)]
    circuit.constraints.append((Connected(graph, cells), ()))
    found = every_solution(circuit, Options(methods={"connected": method}), cells)
    assert len(found) == regions_off_the_border()


def encoded(constraint, methods, limits=None):
    circuit = Circuit(limits)
    circuit.variables(3000)
    circuit.constraints.append((constraint, ()))
    encoder = Encoder(circuit, Choices(methods, complete=True))
    return encoder, encoder.flush()


def on_all_edges(family, graph):
    _, build, _ = next(graph_cases(family, graph))
    return build(list(range(2, 2 + len(graph.points if family == "connected" else graph.edges))))


@pytest.mark.parametrize("family", GRAPH_FAMILIES)
@pytest.mark.parametrize("name", ["triangles", "king"])
def test_auto_is_complete_when_it_must_be(family, name):
    size, build, oracle = next(graph_cases(family, GRAPHS[name]))
    inputs = list(range(2, size + 2))
    encoder, clauses = encoded(build(inputs), {})
    assert not encoder.formula.refiners
    with Solver(bootstrap_with=map(list, clauses)) as solver:
        for bits in product((False, True), repeat=size):
            assumed = [each if bit else -each for each, bit in zip(inputs, bits)]
            assert solver.solve(assumed) == oracle(bits)


@pytest.mark.parametrize("family", GRAPH_FAMILIES)
def test_lazy_is_refused_in_a_complete_formula(family):
    with pytest.raises(pzlc.InputError, match=f"--{family} with one of:.* doubletree"):
        encoded(on_all_edges(family, PLANAR["3x3"]), {family: "lazy"})


@pytest.mark.parametrize("family", GRAPH_FAMILIES)
@pytest.mark.parametrize("name", CROSSING)
def test_doubletree_names_another_method_where_edges_cross(family, name):
    with pytest.raises(pzlc.InputError, match=f"planar.*--{family} elimination"):
        encoded(on_all_edges(family, CROSSING[name]), {family: "doubletree"})


def board(side):
    points = list(product(range(side), repeat=2))
    across = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    return Graph(points, across + [(v, v + side) for v in range(side * side - side)])


@pytest.mark.parametrize("family", ["connected", "loop"])
def test_doubletree_grows_linearly(family):
    small, large = (
        len(encoded(on_all_edges(family, board(side)), {family: "doubletree"})[1]) / side**2
        for side in (10, 32)
    )
    assert large < 1.25 * small


@pytest.mark.parametrize(
    ("family", "method", "constraint"),
    [
        ("connected", "topological", on_all_edges("connected", board(12))),
        ("loop", "counting", on_all_edges("loop", board(12))),
        ("runs", "enumeration", Runs(range(2, 30), [1] * 4)),
        ("card", "direct", Cardinality(range(2, 22), 6, 6)),
        ("amo", "pairwise", Cardinality(range(2, 302), 0, 1)),
    ],
)
def test_a_refusal_predicts_the_size_and_names_a_method_that_fits(family, method, constraint):
    limits = Limits(clauses=20_000)
    with pytest.raises(pzlc.LimitError) as refusal:
        encoded(constraint, {family: method}, limits)
    predicted = int(re.search(r"[\d,]+", refusal.value.message)[0].replace(",", ""))
    assert 0.7 < predicted / len(encoded(constraint, {family: method})[1]) < 1.4
    advised = re.search(rf"--{family} (\w+)", refusal.value.hint)[1]
    assert len(encoded(constraint, {family: advised}, limits)[1]) < 20_000


def test_a_line_is_narrowed_to_just_what_its_placings_allow():
    rng, size = random.Random(2), 9
    for _ in range(150):
        hidden = "".join(rng.choices(" x", k=size))
        lengths = [len(run) for run in hidden.split()]
        known = {at: rng.random() < 0.5 for at in rng.sample(range(size), rng.randrange(4))}
        _, _, oracle = runs_case(size, lengths)
        options = [[known[at]] if at in known else [False, True] for at in range(size)]
        placings = [(*bits, False) for bits in product(*options) if oracle(bits)]

        def masks(cells):
            return [sum(1 << at for at, each in enumerate(cells) if bit in each) for bit in (1, 0)]

        may = dict(zip((1, 0), masks([*options, [False]])))
        can = narrow(size, [(length, 1, 1) for length in lengths], may)
        assert [*can.values()] == masks([*zip(*placings)])


@pytest.mark.parametrize(
    ("method", "direction"),
    [
        ("auto", "auto"),
        ("enumeration", "auto"),
        ("enumeration", "rows"),
        ("enumeration", "columns"),
    ],
)
def test_pruning_across_lines_keeps_every_solution(method, direction):
    model, rng = pzlc.load_model("nonogram"), random.Random(5)
    options = Options(methods={"runs": method}, runs_direction=direction)
    by_clues = {}
    for bits in product(" x", repeat=9):
        rows = [bits[:3], bits[3:6], bits[6:]]
        lines = ["".join(line).split() for line in (*zip(*rows), *rows)]
        clues = "\n".join(" ".join(str(len(run)) for run in line) or "0" for line in lines)
        by_clues.setdefault(clues, set()).add(tuple(bit == "x" for bit in bits))
    real = rng.sample(sorted(by_clues), 30)
    mixed = ["\n".join(a.split("\n")[:3] + b.split("\n")[3:]) for a, b in zip(real, real[1:])]
    for clues in real + mixed:
        solutions = model.puzzle(f"3 3\n{clues}").solutions(options)
        assert {tuple(each["black"].values()) for each in solutions} == by_clues.get(clues, set())


def test_enumeration_prunes_the_second_direction_by_the_first():
    # The full top row leaves each column one way; no column forces anything in a row.
    puzzle = pzlc.load_model("nonogram").puzzle("4 3\n1\n1\n1\n3\n0\n0\n0")
    rows, columns, auto = (
        puzzle.solve(Options(methods={"runs": "enumeration"}, runs_direction=way)).stats["clauses"]
        for way in ("rows", "columns", "auto")
    )
    assert auto == rows < columns
