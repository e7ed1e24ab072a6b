"""Grid logic puzzles, from their rules to SAT and back.

The names in `__all__` are the public interface; the submodules are not.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pzlc.version import VERSION as __version__

if TYPE_CHECKING:
    from pzlc.authoring.explain import Explanation
    from pzlc.authoring.hint import Advice
    from pzlc.authoring.verify import Fault
    from pzlc.comparing import Comparison, compare
    from pzlc.dsl.diagnostics import InputError, InternalError, LimitError, PzlcError, SolverError
    from pzlc.dsl.limits import Limits
    from pzlc.formats.cnf import Cnf
    from pzlc.loading import Model, load, load_model, loads, loads_model
    from pzlc.puzzle import Puzzle
    from pzlc.results import Result, Solution
    from pzlc.solvers.options import Options

__all__ = [
    "Advice",
    "Cnf",
    "Comparison",
    "Explanation",
    "Fault",
    "InputError",
    "InternalError",
    "LimitError",
    "Limits",
    "Model",
    "Options",
    "Puzzle",
    "PzlcError",
    "Result",
    "Solution",
    "SolverError",
    "__version__",
    "compare",
    "load",
    "load_model",
    "loads",
    "loads_model",
]

# Searched in order when a name is first used, so that a command imports only what it needs.
_HOMES = (
    "dsl.diagnostics",
    "dsl.limits",
    "solvers.options",
    "results",
    "loading",
    "formats.cnf",
    "comparing",
    "authoring.hint",
    "authoring.explain",
)


def __getattr__(name: str) -> Any:
    if name in __all__:
        for home in _HOMES:
            module = import_module(f"pzlc.{home}")
            if hasattr(module, name):
                globals()[name] = getattr(module, name)
                return globals()[name]
    raise AttributeError(f"module 'pzlc' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
