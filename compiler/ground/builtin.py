"""The table of built-ins. The modules in `library/` fill it, each entry beside its code."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from pzlc.dsl.signatures import Signature

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Builtin(Signature):
    """A signature with its code.

    `run` gives the value: a literal for a truth value, and a `Constraint` for a `rule`. It gets
    the context first if its first parameter is called `context`; if the signature has `families`,
    it gets `method` too, and for a rule `method` and `span`, as keywords. `demand` and `deny`,
    which get the context and a guard first, can state a truth value without making a gate.
    """

    run: Callable[..., Any]
    takes_context: bool
    demand: Callable[..., None] | None
    deny: Callable[..., None] | None


BUILTINS: dict[str, list[Builtin]] = {}


def builtin(
    *signatures: str,
    families: tuple[str, ...] = (),
    demand: Callable[..., None] | None = None,
    deny: Callable[..., None] | None = None,
) -> Callable[[_Function], _Function]:
    """Enter a function under signatures. Calls take the first that fits.

    A name with a space in it is for the checker's use, as no model can write it. An `InputError`
    raised without a place gets that of the call.
    """

    def enter(function: _Function) -> _Function:
        code = getattr(function, "__code__", None)
        for text in signatures:
            entry = Builtin(text, families)
            entry.run, entry.demand, entry.deny = function, demand, deny
            entry.takes_context = code is not None and code.co_varnames[:1] == ("context",)
            BUILTINS.setdefault(entry.name, []).append(entry)
        return function

    return enter
