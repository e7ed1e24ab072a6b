"""Checks someone's answer, and names what it breaks."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any

from pzlc.authoring.claims import Claim, Tokens, UnreadableError, read_claims, read_tokens
from pzlc.authoring.premises import Premises, RuleInstance, cells_of
from pzlc.authoring.reasoning.contradiction import breach
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.checking import checked
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import read_solution
from pzlc.compiler.logic.literals import FALSE
from pzlc.dsl.diagnostics import InputError, Source
from pzlc.formats.answers import answer_text
from pzlc.solvers.options import Options
from pzlc.solvers.selection import open_engine

_MOST_FAULTS = 50
_MOST_REASONS = 5
_MOST_COMPARED = 1000
# To show that a cell is to blame, the solver must fill in all the rest, which lazy rules make slow.
_ROUNDS_TO_CLEAR = 6
_ROUNDS_IN_ALL = 1000


@dataclass(frozen=True, slots=True)
class Fault:
    """Cells of an answer that are wrong together, and the rules that say so, if any do.

    For a global rule, `reason` says what is wrong on the board.
    """

    message: str
    rules: tuple[RuleInstance, ...]
    cells: tuple[Cell, ...]
    reason: str | None = None

    def to_json(self) -> dict[str, Any]:
        rules = [rule.to_json() for rule in self.rules]
        cells = list(map(str, self.cells))
        return {"message": self.message, "rules": rules, "cells": cells, "reason": self.reason}


def verify(
    instance: Instance, answer: Source, options: Options
) -> tuple[list[Fault], Context | None]:
    """Up to 50 faults, and the answer as a solved context if it can be drawn."""
    try:
        faults, solved = _read_back(instance, answer, options, loosely=False)
    except InputError as error:
        if verdict := _compared(instance, answer, options, isinstance(error, UnreadableError)):
            return verdict
        raise error from None
    keys = {each.type.parts[0].kind for each in instance.model.answers if each.type.parts}
    if faults and "link" in keys:
        again = _read_back(instance, answer, options, loosely=True)
        return (faults, solved) if again[0] else again
    return faults, solved


def _compared(
    instance: Instance, answer: Source, options: Options, is_a_grid: bool
) -> tuple[list[Fault], Context | None] | None:
    """Text that cannot be read back cell by cell is compared with that of each solution."""
    if instance.model.has_steps:
        return None
    texts = []
    with closing(open_engine(instance, options)) as engine:
        for states in islice(engine.solutions(), _MOST_COMPARED):
            texts.append(answer_text(instance, states))
            if texts[-1].split() == answer.text.split():
                return [], states[0]
    if not is_a_grid or not 0 < len(texts) < _MOST_COMPARED:
        return None
    given = read_tokens(instance, answer, partial=False)
    printed = [read_tokens(instance, answer._replace(text=text), partial=False) for text in texts]
    nearest = min(([c for c in given if given[c] != each[c]] for each in printed), key=len)
    message = "no solution is written so, and the nearest differs in these cells"
    return [Fault(message, (), tuple(nearest))] if nearest else [], None


def _read_back(
    instance: Instance, answer: Source, options: Options, loosely: bool
) -> tuple[list[Fault], Context | None]:
    with closing(Premises(instance, options)) as premises:
        if not premises.is_possible:
            return [Fault("an unknown has no value that it could take", (), ())], None
        tokens, claims = read_claims(premises, answer, partial=False, loosely=loosely)
        faults = [impossible(claim) for claim in claims if claim.literal == FALSE]
        held = [claim for claim in claims if claim.literal != FALSE]
        selectors = list(premises.instances)
        faults += _conflicts(premises, held, selectors, _MOST_FAULTS - len(faults))
        true = premises.solver.solve([claim.literal for claim in held] + selectors)
        if true is None:
            return faults[:_MOST_FAULTS], None
        solution = read_solution(instance.model, premises.context, true)
    if faults:
        return faults[:_MOST_FAULTS], instance.context(solution)
    solved = checked(instance, solution)
    return list(_misprints(instance, solved, tokens))[:_MOST_FAULTS], solved


def impossible(claim: Claim) -> Fault:
    return Fault(f"it cannot be that {claim.text}", (), claim.cells)


def _conflicts(
    premises: Premises, held: list[Claim], selectors: list[int], most: int
) -> list[Fault]:
    """Takes out of `held` and `selectors` whatever conflicts, until the rest agree."""
    faults: list[Fault] = []
    while len(faults) < most:
        literals = list(dict.fromkeys(claim.literal for claim in held))
        core = premises.core(literals + selectors)
        if core is None:
            break
        rules = premises.minimal(literals, [each for each in core if each in premises.instances])
        blamed = premises.core([*rules, *literals]) or ()
        suspects = [each for each in blamed if each not in rules]
        if premises.solver.rounds < _ROUNDS_IN_ALL:
            suspects = premises.minimal(rules, suspects, _ROUNDS_TO_CLEAR)
        needed = set(suspects)
        guilty = [claim for claim in held if claim.literal in needed]
        broken = tuple(premises.instances[selector] for selector in rules)
        cells = [cell for claim in guilty for cell in claim.cells]
        cells = cells or [cell for rule in broken for cell in cells_of(rule.places)]
        reason = None
        if rules and len(faults) < _MOST_REASONS:
            reason = breach(premises.instance, premises.options, rules, premises.implied(literals))
        if rules:
            message = "; ".join(map(str, broken))
            selectors.remove(rules[0])
        elif guilty:
            message = f"these do not fit together: {', '.join(claim.text for claim in guilty)}"
            held[:] = [claim for claim in held if claim.literal != guilty[-1].literal]
        else:
            return [*faults, Fault("the unknowns have no values that they could take", (), ())]
        faults.append(Fault(message, broken, tuple(sorted(set(cells))), reason))
    return faults


def _misprints(instance: Instance, solved: Context, tokens: Tokens) -> Iterator[Fault]:
    """Where only the regions could be read back, their tokens are still to be compared."""
    shows = instance.model.shows
    if "cell" in shows and "cell unknown" not in shows and "regions" not in shows:
        for cell, token in instance.evaluate(shows["cell"], solved).items():
            if tokens[cell] != (token or "-"):
                yield Fault(
                    f"{cell} is {tokens[cell]}, but its region makes it {token}", (), (cell,)
                )
