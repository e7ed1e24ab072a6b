"""The table of built-ins. The modules in `library/` fill it, each entry beside its code."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from pzlc.dsl.signatures import Signature

_Function = TypeVar("_Function", bound=Callable[..., Any])
Hook = Callable[..., None]


class Builtin(Signature):
    """A signature with its code.

    `run` gives the value: a literal for a truth value, a tuple for a list, and a `Constraint` for
    a `rule`. It gets the context first if its first parameter is called `context`; if the signature
    has `families`, it gets `method` too, and for a rule `method` and `span`, as keywords.

    `demand` and `deny`, which get the context and a guard first, can state a truth value without
    making a gate. `each` demands a loop's body of every item of the value without listing them.

    `inline` and `known` are Python expressions that spare the call: see `source.py` for the names
    that they may use. `known` serves when every argument is known, and gives a truth value as
    Python's own. Neither may fail. A `shortcut` is two such: a test, and the value wherever that
    holds; elsewhere `run` is called.

    A call is charged for the length of its lists and maps, unless it is `free` of that cost;
    even then it pays for the arguments at the positions that it `reads`, and for keys. One
    that is `random` may give another value for the next puzzle on the same board.
    """

    run: Callable[..., Any]
    takes_context: bool
    demand: Hook | None
    deny: Hook | None
    each: Hook | None
    inline: str | None
    known: str | None
    shortcut: tuple[str, str] | None
    free: bool
    reads: tuple[int, ...]
    random: bool


BUILTINS: dict[str, list[Builtin]] = {}


def builtin(
    *signatures: str,
    families: tuple[str, ...] = (),
    demand: Hook | None = None,
    deny: Hook | None = None,
    each: Hook | None = None,
    inline: str | None = None,
    known: str | None = None,
    shortcut: tuple[str, str] | None = None,
    free: bool = False,
    reads: tuple[int, ...] = (),
    random: bool = False,
) -> Callable[[_Function], _Function]:
    """Enter a function under signatures. Calls take the first that fits.

    A name with a space in it is for the checker's use, as no model can write it. An `InputError`
    raised without a place gets that of the call.
    """

    def enter(function: _Function) -> _Function:
        code = getattr(function, "__code__", None)
        for text in signatures:
            entry = Builtin(text, families)
            entry.run, entry.demand, entry.deny, entry.each = function, demand, deny, each
            entry.inline, entry.known, entry.free, entry.random = inline, known, free, random
            entry.reads, entry.shortcut = reads, shortcut
            entry.takes_context = code is not None and code.co_varnames[:1] == ("context",)
            BUILTINS.setdefault(entry.name, []).append(entry)
        return function

    return enter


def formula(*signatures: str, value: str, free: bool = True) -> None:
    """Enter a function of known values that is one Python expression."""

    def run(context: Any, *arguments: Any) -> Any:
        from pzlc.compiler.ground.source import as_function

        is_test = signatures[0].endswith("-> bool")
        return as_function(value, len(arguments), is_test)(context, *arguments)

    builtin(*signatures, known=value, free=free)(run)
