"""How some rule instances that cannot all hold come to a contradiction on the board."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable

from pzlc.authoring.premises import apart, cells_of
from pzlc.authoring.reasoning.pad import TAKEN
from pzlc.authoring.reasoning.reasoner import Reasoner, concluded
from pzlc.authoring.reasoning.telling import Account, Teller, sentence
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.logic.literals import TRUE
from pzlc.solvers.options import Options

_AT_ONCE = 4
# What follows from one value is looked for among so many others near it.
_NEARBY = 24
# After so many attempts, the chain is no proof anyway, and is not worth a search.
_PATIENCE = 1


def contradiction(
    instance: Instance,
    options: Options,
    rules: Collection[int],
    known: Iterable[int] = (),
    supposed: int | None = None,
) -> Account | None:
    """Where no chain of steps is enough, it is that of one attempt. None if even that has none."""
    reasoner = Reasoner(instance, options, rules)
    pad, tries = reasoner.pad, list[int]()
    reasoner.take_givens(known)
    start = len(pad.known)
    if supposed:
        pad.take([(supposed, TAKEN)])
    names, instances = reasoner.names, reasoner.premises.instances
    centre = [names[-supposed].place] if supposed else []
    centre = cells_of(centre or [place for rule in rules for place in instances[rule].focus])
    nearest = sorted(
        reasoner.suppositions, key=lambda each: apart(cells_of(names[each].place), centre)
    )
    while True:
        pad.run_on(math.inf, widely=True)
        if pad.conflict:
            break
        unsettled = [*filter(pad.is_open, nearest)]
        if not unsettled:
            return None
        wanted = 0 if len(tries) > _PATIENCE else _NEARBY if supposed else None
        searches = reasoner.search(unsettled[:wanted], _AT_ONCE)
        if found := next((found for found, _ in searches if found), None):
            pad.take([concluded(min(found, key=lambda each: len(each.entries)))])
        else:
            tries.append(unsettled[0])
            pad.take([(unsettled[0], TAKEN)])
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
    pad, written = reasoner.pad, {TRUE, *answer}
    # The rule's own view of the whole answer is plainer than the first clause to fail.
    seen = [rule.watcher.breach(written) for rule in reasoner.book.globals if not rule.guard]
    remark = next((each.remark for each in seen if each), None)
    if remark is None:
        pad.take((literal, TAKEN) for literal in sorted(written))
        pad.run_on(math.inf, widely=True)
        remark = pad.conflict[0].remark if pad.conflict else None
    return Teller(reasoner).remark(remark) if remark else None
