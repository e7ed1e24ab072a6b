"""How some rule instances that cannot all hold come to a contradiction on the board."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable

from pzlc.authoring.reasoning.pad import TAKEN
from pzlc.authoring.reasoning.reasoner import Reasoner, concluded
from pzlc.authoring.reasoning.telling import Account, Teller, sentence
from pzlc.compiler.ground.instance import Instance
from pzlc.solvers.options import Options

_AT_ONCE = 4


def contradiction(
    instance: Instance,
    options: Options,
    rules: Collection[int],
    known: Iterable[int] = (),
    supposed: int | None = None,
) -> Account | None:
    """Where no chain of steps is enough, it is that of one attempt. None if even that has none."""
    reasoner = Reasoner(instance, options, rules)
    pad, tries = reasoner.pad, []
    reasoner.take_givens(known)
    start = len(pad.known)
    if supposed:
        pad.take([(supposed, TAKEN)])
    while True:
        pad.run_on(math.inf, widely=True)
        if pad.conflict:
            break
        searches = reasoner.search(reasoner.suppositions, _AT_ONCE)
        if found := next((found for found, _ in searches if found), None):
            pad.take([concluded(min(found, key=lambda each: len(each.entries)))])
        elif tried := next(filter(pad.is_open, reasoner.suppositions), None):
            tries.append(tried)
            pad.take([(tried, TAKEN)])
        else:
            return None
    teller = Teller(reasoner)
    account = teller.contradiction(pad.conflict, start)
    needed = pad.entries_behind(pad.conflict, start)
    if tries := [each for each in tries if each in needed]:
        attempt = f"every attempt fails, and here is one: suppose that {teller.statement(tries)}"
        account.details.insert(0, sentence(attempt))
    if supposed:
        account.details.insert(0, sentence(f"suppose that {teller.statement([supposed])}"))
        account.details.append(sentence(f"but then {account.because}"))
    return account


def breach(
    instance: Instance, options: Options, rules: Collection[int], answer: Iterable[int]
) -> str | None:
    """What a global rule among these has to say of an answer's findings, if anything."""
    reasoner = Reasoner(instance, options, rules)
    pad = reasoner.pad
    pad.take((literal, TAKEN) for literal in answer)
    pad.run_on(math.inf, widely=True)
    remark = pad.conflict and pad.conflict[0].remark
    return Teller(reasoner).remark(remark) if remark else None
