"""The methods for every rule on regions."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from itertools import product

from pzlc.compiler.encodings import reach, seeded
from pzlc.compiler.encodings.cover import Cover, Plan
from pzlc.compiler.encodings.cuts import Cutter
from pzlc.compiler.encodings.formula import Encoding, Formula
from pzlc.compiler.ground.partitions import Division, Islands
from pzlc.compiler.ground.regions import Divided, EachRegion, Extent, Partition, Region, ShapeTest
from pzlc.compiler.logic.comparisons import within
from pzlc.compiler.logic.constraints import Constraint
from pzlc.compiler.logic.literals import FALSE, Lit
from pzlc.compiler.logic.unknowns import Number, Sum, count

# A size that may not be demanded at all gets variables of its own only up to this.
_SMALL_EXTENT = 8
_LARGE_EXTENT = 40


def _cover(plan: Plan, formula: Formula, partition: Partition) -> Cover | None:
    """The rules that every region of a partition must keep outright are encoded once, together."""
    shared = formula.circuit.shared
    if (Cover, partition) not in shared:
        outright = formula.unconditional
        rules = [
            each for each in outright if type(each) is EachRegion and each.partition is partition
        ]
        cover = shared[Cover, partition] = Cover(formula, partition, rules) if rules else None
        if cover:
            extents = [
                each
                for each in outright
                if type(each) is Extent
                and each.region.partition is partition
                and not each.region.starts[1:]
            ]
            made = formula.guarded(partial(cover.encode, plan, extents), (), alone=True)
            formula.circuit.clauses += made
    found: Cover | None = shared[Cover, partition]
    return found


def _each(plan: Plan, formula: Formula, rule: EachRegion) -> None:
    cover = _cover(plan, formula, rule.partition)
    if not (cover and rule in cover.rules):
        Cover(formula, rule.partition, [rule]).encode(plan, ())


def _options(plan: Plan, formula: Formula, region: Region) -> list[tuple[Lit, list[int]]] | None:
    """All that a region can be, if that has been listed."""
    cover, start = _cover(plan, formula, region.partition), region.starts[0]
    if region.starts[1:] or not cover or not cover.listed >> start & 1:
        return None
    return [
        (-region.partition.members[start], []),
        *[(a, [*b]) for a, b in cover.placements[start]],
    ]


def _extent(plan: Plan, formula: Formula, rule: Extent) -> None:
    region, low, high = rule.region, rule.low, rule.high
    partition, is_bounded = region.partition, rule.high < len(region.partition.members)
    size = high if is_bounded else low
    if (options := _options(plan, formula, region)) is not None:
        formula.clauses.append([literal for literal, cells in options if low <= len(cells) <= high])
    elif low > high or high < 0:
        formula.clauses.append(())
    elif high == 0:
        formula.clauses += [(-partition.members[start],) for start in region.starts]
    elif low <= 0 and not is_bounded:
        return
    elif not plan.tie or (
        plan.cuts
        and (
            size > _LARGE_EXTENT
            or (len(formula.guard) > 0 and low != high and not 0 < low <= high <= _LARGE_EXTENT)
        )
    ):
        Cutter.of(formula, partition).extents.append((rule, formula.guard))
    elif formula.guard and size > _SMALL_EXTENT and low != high:
        # There may be one of these for each size, so they share the whole region and its counter.
        circuit = formula.circuit
        ladder = count([*region.literals.values()])
        formula.clauses.append((within(circuit, _laddered(formula, ladder), low, high),))
    elif is_bounded and not formula.guard and not region.starts[1:]:
        own = reach.region_at(plan.tie, formula, partition, region.starts[0], size)
        formula.between([*own.values()], low, high)
    else:
        steps = reach.within_reach(formula, partition, region.starts, size)
        starts = {start: partition.members[start] for start in region.starts}
        own = reach.grow(plan.tie, formula, partition, steps, starts, size, is_bounded)
        formula.between([*own.values()], low, high)


def _laddered(formula: Formula, number: Number) -> Number:
    if isinstance(number, int):
        return number
    return Sum(0, (), ((1, number.ladder(formula.circuit, number.bounds()[1])),))


def _shape_test(plan: Plan, formula: Formula, rule: ShapeTest) -> None:
    listed = [_options(plan, formula, region) for region in rule.regions]
    if None not in listed:
        first, *others = [
            _by_key(formula, rule, region, options or [])
            for region, options in zip(rule.regions, listed)
        ]
        if not others:
            formula.clauses.append(
                [each for key, each in first.items() if bool(key) == rule.wanted]
            )
        for second, (key, literal) in product(others, first.items()):
            theirs = second.get(key, FALSE)
            formula.clauses.append((-literal, theirs if rule.wanted else -theirs))
    elif plan.cuts or not plan.tie:
        cutters = [Cutter.of(formula, region.partition) for region in rule.regions]
        cutters[0].tests.append((rule, formula.guard))
    else:
        literal = rule.spelled()
        formula.clauses.append((literal if rule.wanted else -literal,))


def _by_key(
    formula: Formula, rule: ShapeTest, region: Region, options: list[tuple[Lit, list[int]]]
) -> dict[object, Lit]:
    """For each key of a test, a literal for "the region has a shape with this key"."""
    circuit, points = formula.circuit, region.partition.graph.points
    if (rule.key, id(region)) not in circuit.shared:
        keys: dict[Lit, object] = circuit.shared.setdefault((rule.key, region.partition), {})
        literals: dict[object, list[Lit]] = {}
        for literal, vertices in options:
            if literal not in keys:
                keys[literal] = rule.key([points[vertex] for vertex in vertices])
            literals.setdefault(keys[literal], []).append(literal)
        gates = {key: circuit.any_of(each) for key, each in literals.items()}
        circuit.shared[rule.key, id(region)] = gates, region
    found: dict[object, Lit] = circuit.shared[rule.key, id(region)][0]
    return found


def _regions(plan: Plan, formula: Formula, rule: Constraint) -> None:
    if not plan.tie:
        formula.allow_lazy("regions")
    plan = plan._replace(cuts=plan.cuts and not formula.choices.complete)
    tie = plan.tie or reach.by_cuts
    match rule:
        case Islands():
            seeded.islands(tie, formula, rule)
        case Division():
            seeded.division(tie, formula, rule)
        case Divided(partition):
            cover = _cover(plan, formula, partition)
            if not (cover and cover.is_whole):
                edges = partition.edges or ()
                seeded.division(tie, formula, Division(partition.graph, edges, {}, False))
        case EachRegion():
            _each(plan, formula, rule)
        case Extent():
            _extent(plan, formula, rule)
        case ShapeTest():
            _shape_test(plan, formula, rule)


METHODS: Mapping[str, Encoding] = {
    name: partial(_regions, plan)
    for name, plan in {
        "auto": Plan(lists=True, insists=False, tie=reach.best, cuts=True),
        "shapes": Plan(lists=True, insists=True, tie=reach.layers, cuts=False),
        "layers": Plan(lists=False, insists=False, tie=reach.layers, cuts=False),
        "doubletree": Plan(lists=False, insists=False, tie=reach.by_trees, cuts=False),
        "lazy": Plan(lists=False, insists=False, tie=None, cuts=True),
    }.items()
}
