"""How to encode and solve: the settings that every command shares."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.encodings.formula import Choices
from pzlc.dsl.diagnostics import InputError, did_you_mean
from pzlc.solvers.backends import HEURISTICS, RESTARTS, solver_name
from pzlc.solvers.interface import SolverSetup


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """None of these changes a puzzle's set of solutions.

    `methods` maps a family of rules to an encoding, as `{"loop": "doubletree"}`, and overrides the
    model's own `method=`. `timeout` is in seconds. `trace` is handed each line of our own solvers'
    account of their search.
    """

    methods: Mapping[str, str] = field(default_factory=dict)
    solver: str = "auto"
    timeout: float | None = None
    seed: int | None = None
    heuristic: str | None = None
    restarts: str | None = None
    trace: Callable[[str], None] | None = None
    bimander_groups: int | None = None
    runs_direction: str = "auto"
    max_steps: int = 500

    def __post_init__(self) -> None:
        ours = solver_name(self.solver) in ("dpll", "cdcl")
        for name, value, allowed in (
            ("heuristic", self.heuristic, HEURISTICS),
            ("restarts", self.restarts, RESTARTS),
            ("runs-direction", self.runs_direction, ("auto", "rows", "columns")),
        ):
            if value is not None and value not in allowed:
                raise InputError(f"`{value}` is no choice of {name}", hint=", ".join(allowed))
        if not ours and (self.heuristic or self.restarts or self.trace):
            message = "only our own solvers take --heuristic, --restarts and --trace"
            raise InputError(message, hint="add --solver cdcl")
        for family, method in self.methods.items():
            if family not in FAMILIES:
                hint = did_you_mean(family, FAMILIES) or f"they are {', '.join(FAMILIES)}"
                raise InputError(f"`{family}` is not a family of encodings", hint=hint)
            if method not in FAMILIES[family]:
                names = FAMILIES[family]
                hint = did_you_mean(method, names) or f"the methods are {', '.join(names)}"
                raise InputError(f"`{method}` is not a method for {family}", hint=hint)


def choices_of(options: Options, complete: bool = False) -> Choices:
    return Choices(options.methods, complete, options.bimander_groups, options.runs_direction)


def setup_of(options: Options) -> SolverSetup:
    return SolverSetup(
        options.solver, options.seed, options.heuristic, options.restarts, options.trace
    )
