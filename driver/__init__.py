"""Grid logic puzzles, from their rules to SAT and back.

The names in `__all__` are the public interface; the submodules are not.
"""

from pzlc.version import VERSION as __version__

# Importing `typing` would lengthen the moment at start-up in which Ctrl-C is not in hand.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from pzlc.authoring.explain import Explanation
    from pzlc.authoring.grade import Grade
    from pzlc.authoring.hint import Advice, Hint
    from pzlc.authoring.prove import Proof
    from pzlc.authoring.verify import Fault
    from pzlc.comparing import Comparison, compare
    from pzlc.dsl.diagnostics import InputError, InternalError, LimitError, PzlcError, SolverError
    from pzlc.dsl.limits import Limits
    from pzlc.formats.cnf import Cnf
    from pzlc.loading import Model, load, load_model, loads, loads_model
    from pzlc.publishing import save_booklet
    from pzlc.puzzle import Puzzle
    from pzlc.results import Result, Solution
    from pzlc.solvers.options import Options

__all__ = [
    "Advice",
    "Cnf",
    "Comparison",
    "Explanation",
    "Fault",
    "Grade",
    "Hint",
    "InputError",
    "InternalError",
    "LimitError",
    "Limits",
    "Model",
    "Options",
    "Proof",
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
    "save_booklet",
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
    "authoring.grade",
    "authoring.hint",
    "authoring.explain",
    "authoring.prove",
    "publishing",
)


def __getattr__(name: str) -> "Any":
    from importlib import import_module

    if name in __all__:
        for home in _HOMES:
            module = import_module(f"pzlc.{home}")
            if hasattr(module, name):
                globals()[name] = getattr(module, name)
                return globals()[name]
    raise AttributeError(f"module 'pzlc' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
