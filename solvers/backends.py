"""Every solver by name."""

from __future__ import annotations

from pzlc.dsl.diagnostics import InputError, did_you_mean
from pzlc.solvers.interface import Backend, SolverSetup

# PySAT's class, and what to call it.
_INCREMENTAL = {
    "cadical": ("Cadical195", "CaDiCaL 1.9.5"),
    "cadical153": ("Cadical153", "CaDiCaL 1.5.3"),
    "cadical300": ("Cadical300", "CaDiCaL 3.0.0"),
    "glucose": ("Glucose42", "Glucose 4.2.1"),
    "glucose3": ("Glucose3", "Glucose 3.0"),
    "glucose4": ("Glucose4", "Glucose 4.1"),
    "gluecard3": ("Gluecard3", "Gluecard 3.0"),
    "gluecard4": ("Gluecard4", "Gluecard 4.1"),
    "maplesat": ("Maplesat", "MapleCOMSPS with LRB"),
    "maplechrono": ("MapleChrono", "MapleLCMDistChronoBT"),
    "maplecm": ("MapleCM", "MapleCM"),
    "mergesat": ("Mergesat3", "MergeSat 3"),
    "minicard": ("Minicard", "Minicard 1.2"),
    "minisat": ("Minisat22", "MiniSat 2.2"),
    "minisatgh": ("MinisatGH", "MiniSat, as last maintained"),
}
# These cannot resume a search, or cannot stop one.
_ONE_SHOT = {
    "kissat": ("Kissat404", "Kissat 4.0.4"),
    "lingeling": ("Lingeling", "Lingeling"),
    "cadical103": ("Cadical103", "CaDiCaL 1.0.3"),
}
_PYSAT_NAMES = {entry[0].lower(): name for name, entry in (_INCREMENTAL | _ONE_SHOT).items()}

SOLVERS = {
    "auto": "dlx for a pure exact cover, and otherwise glucose and cadical",
    **{name: title for name, (_, title) in _INCREMENTAL.items()},
    **{name: f"{title}, started afresh for each call" for name, (_, title) in _ONE_SHOT.items()},
    "dpll": "our own, to study: unit propagation and chronological backtracking",
    "cdcl": "our own, to study: clause learning, with --heuristic and --restarts",
    "dlx": "Knuth's Algorithm X, for a pure exact cover",
    "external:COMMAND": "any program that speaks the SAT Competition format",
}
HEURISTICS = ("random", "vsids", "line-aware", "block-length", "sequential", "combined")
RESTARTS = ("none", "luby", "geometric")


def solver_name(name: str) -> str:
    """Our name for a solver, which may be given by PySAT's."""
    if name.startswith("external:"):
        return name
    known = _PYSAT_NAMES.get(name.lower(), name.lower())
    if known not in SOLVERS:
        hint = did_you_mean(name, SOLVERS) or "`pzlc list` names them"
        raise InputError(f"there is no solver called `{name}`", hint=hint)
    return known


def open_backend(setup: SolverSetup) -> Backend:
    name = solver_name(setup.solver)
    if name == "auto" or name in _INCREMENTAL:
        from pzlc.solvers.partners import Partners
        from pzlc.solvers.pysat_backend import Incremental

        backend: Backend
        # Glucose slows down over thousands of solutions, and a seed forbids turns by the clock.
        if name == "auto" and setup.is_brief and setup.seed is None:
            backend = Partners()
        else:
            backend = Incremental(_INCREMENTAL.get(name, _INCREMENTAL["cadical"])[0], setup.seed)
        if setup.variables:
            # A clause that says nothing, so that the solver's tables grow just once.
            backend.add([(setup.variables, -setup.variables)])
        return backend
    if name == "dpll":
        from pzlc.solvers.dpll import Dpll

        return Dpll(setup)
    if name == "cdcl":
        from pzlc.solvers.cdcl import Cdcl

        return Cdcl(setup)
    if name == "dlx":
        raise InputError("`dlx` solves exact covers, not clauses", hint="choose a SAT solver")
    from pzlc.solvers import oneshot

    if name in _ONE_SHOT:
        return oneshot.in_own_process(name, _ONE_SHOT[name][0])
    return oneshot.external(name.removeprefix("external:"))
