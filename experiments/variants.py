"""The variants of a comparison: every combination of some settings, and a name for each."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from itertools import product
from math import prod
from typing import Any

from pzlc.compiler.encodings import FAMILIES
from pzlc.dsl.diagnostics import InputError
from pzlc.solvers.backends import solver_name
from pzlc.solvers.options import Options

_MOST_VARIANTS = 1000
# The settings that only some variants have a use for: which, in words and as a test.
_USED_BY: Mapping[str, tuple[str, Callable[[Mapping[str, Any]], bool]]] = {
    "bimander_groups": ("--amo bimander", lambda chosen: chosen["amo"] in (None, "bimander")),
    "runs_direction": (
        "--runs enumeration",
        lambda chosen: chosen["runs"] in (None, "enumeration"),
    ),
    "heuristic": (
        "cdcl and dpll",
        lambda chosen: solver_name(chosen["solver"] or "auto") in ("cdcl", "dpll"),
    ),
    "restarts": ("cdcl", lambda chosen: solver_name(chosen["solver"] or "auto") == "cdcl"),
}


def combinations(lists: Mapping[str, Sequence[Any] | None]) -> list[dict[str, Any]]:
    """Each distinct choice of a value from every list, with None for a setting that has no use."""
    values = [each or [None] for each in lists.values()]
    if (size := prod(map(len, values))) > _MOST_VARIANTS:
        raise InputError(f"{size:,} combinations are too many: the most is {_MOST_VARIANTS:,}")
    every = [dict(zip(lists, chosen)) for chosen in product(*values)]
    for name, (users, is_used) in _USED_BY.items():
        idle = [chosen for chosen in every if not is_used(chosen)]
        if lists[name] and len(idle) == len(every):
            raise InputError(f"--{name.replace('_', '-')} is for {users}")
        for chosen in idle:
            chosen[name] = None
    return list({tuple(chosen.values()): chosen for chosen in every}.values())


def named(variants: Sequence[Options]) -> dict[str, Options]:
    """Each variant by the settings in which they differ, as `loop=lazy solver=minisat`."""
    others = [each.name for each in fields(Options) if each.name not in ("methods", "trace")]
    settings = [
        {family: options.methods.get(family) for family in FAMILIES}
        | {name.replace("_", "-"): getattr(options, name) for name in others}
        for options in variants
    ]
    names = [
        " ".join(
            f"{name}={value}"
            for name, value in own.items()
            if value is not None and any(other[name] != value for other in settings)
        )
        or "default"
        for own in settings
    ]
    if len(set(names)) < max(len(names), 2):
        hint = "give a flag a list, as in --connected topological,doubletree"
        raise InputError("a comparison needs two or more variants, all different", hint=hint)
    return dict(zip(names, variants))
