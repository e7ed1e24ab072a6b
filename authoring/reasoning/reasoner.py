"""The ways to a next step, from the plainest to the hardest."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from pzlc.authoring.premises import Finding, Premises
from pzlc.authoring.reasoning.causes import Cause
from pzlc.authoring.reasoning.pad import TAKEN, Look, Pad, Reason, Refutation, premises_of
from pzlc.authoring.reasoning.rulebook import Rulebook
from pzlc.compiler.board.places import Cell, Link
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth
from pzlc.compiler.logic.literals import TRUE
from pzlc.compiler.logic.unknowns import Choice
from pzlc.dsl.diagnostics import InternalError
from pzlc.dsl.schema import Named
from pzlc.solvers.options import Options

# How far a supposition is followed: so many rounds, and whether with the global rules.
_REACHES = ((1, False), (1, True), (3, False), (3, True), (8, True), (math.inf, True))
# A global rule looks at the whole board, so it is asked about only so many until the last reach.
_SAMPLE = 120


class Basis(NamedTuple):
    """The rule instances that a deduction uses, and the findings that it starts from."""

    rules: list[int]
    findings: list[int]


class Search(NamedTuple):
    """Suppositions that fail, and how many were tried at the reach at which they did."""

    found: list[Refutation]
    tried: int


class Reasoner:
    """With `rules`, only those rule instances apply."""

    def __init__(
        self, instance: Instance, options: Options, rules: Container[int] | None = None
    ) -> None:
        self.premises = premises = Premises(instance, options)
        self.book = Rulebook(premises, rules)
        self.pad = Pad(self.book)
        # For each value of a choice, the literals of all that choice's values.
        self.rivals: dict[int, list[int]] = {}
        choices: dict[object, list[int]] = {}
        for literal, finding in premises.findings.items():
            if not isinstance(finding.value, bool):
                self.rivals[literal] = choices.setdefault((finding.unknown, finding.place), [])
                self.rivals[literal].append(literal)
        helpers = [each for each in instance.model.unknowns if each not in instance.model.answers]
        self.suppositions = [literal for literal in premises.findings if literal in self.pad.steps]
        # What can be said in words: the findings, and the helpers' values.
        self.names = dict(premises.findings)
        for helper in helpers:
            for place, entry in premises.context.tables.get(helper.name, {}).items():
                values = entry.options if type(entry) is Choice else {}
                for value, literal in {True: entry}.items() if is_truth(helper) else values.items():
                    if abs(literal) != TRUE:
                        self.names[literal] = Finding(helper.name, place, value)
                        self.suppositions.append(literal)

    def take_givens(self, known: Iterable[int] = ()) -> set[int]:
        """Start from some findings, and from what a clue says outright of its own cell.

        The result is the latter.
        """
        instance, pad = self.premises.instance, self.pad
        clued = {
            cell
            for given in instance.model.givens
            if given.block == "cells" and given.kind != Named("label")
            for cell in instance.data.values[given.name]
        }
        pad.take([])
        pad.look_around()
        givens = []
        for literal, reasons in pad.offers.items():
            place = self.premises.findings[literal].place
            if type(place) is Cell and place not in clued:
                continue
            for reason in reasons if type(place) in (Cell, Link) else ():
                rules, findings = self.basis(literal, reason)
                if len(rules) == 1 and not findings and self._is_own(rules[0], literal, clued):
                    givens.append((literal, reason))
        # The global rules' other offers are made again when nothing plainer is left.
        pad.offers = {
            literal: plain
            for literal, reasons in pad.offers.items()
            if (plain := [each for each in reasons if not isinstance(each[1], Look)])
        }
        pad.take([*givens, *[(literal, TAKEN) for literal in known]])
        return {literal for literal, _ in givens}

    def _is_own(self, rule: int, literal: int, clued: set[Cell]) -> bool:
        finding, places = self.premises.findings[literal], self.premises.instances[rule].places
        if type(finding.place) is Cell:
            return places in ((), (finding.place,))
        # Of links, only that a clue's cell has none at all goes without saying.
        cell, findings = places[0] if len(places) == 1 else None, self.premises.findings
        if cell not in clued or cell not in finding.place or finding.value is not False:
            return False
        ruled_out = {findings[each] for each in self.pad.offers}
        links = self.premises.instance.board.links_at[cell]
        return all(Finding(finding.unknown, link, False) in ruled_out for link in links)

    def check(self) -> None:
        """Stop at the time limit, or if sound steps towards a solution have come to a conflict."""
        self.premises.instance.deadline.check()
        if self.pad.conflict:
            hint = "this is a bug in pzlc, not in your puzzle; please report it"
            raise InternalError("a step of the solve contradicts the solution", hint=hint)

    def is_finding(self, literal: int) -> bool:
        """Whether an entry stands by itself: it is a step, or the solver has written it in."""
        is_written = self.pad.known.get(literal) is TAKEN and literal in self.premises.findings
        return is_written or literal in self.pad.steps

    def shape_behind(self, reason: Reason) -> Sequence[Cell]:
        """The region, if any, of whose borders an offer is just one."""
        clause = () if isinstance(reason[1], Look | Refutation) else reason[1]
        shapes = [self.book.shapes[-each] for each in clause if -each in self.book.shapes]
        return shapes[0] if len(clause) == 2 and shapes else ()

    def filled(self, literal: int) -> int | None:
        """For a value that is ruled out, the finding that has since filled its place."""
        known = self.pad.known
        return next((each for each in self.rivals.get(-literal, ()) if each in known), None)

    def basis(self, literal: int, reason: Reason, whole: bool = False) -> Basis:
        """Unless `whole`, what an earlier supposition has shown is taken as read."""
        pad = self.pad
        causes, findings, seen = list[Cause](), dict[int, None](), {literal}
        queue = [(literal, reason)]
        for entry, why in queue:
            why = pad.spelled(entry, why)
            causes.append(why[0])
            if isinstance(why[1], Refutation):
                causes += [cause for cause, _ in (*why[1].entries.values(), why[1].conflict)]
            for premise in premises_of(why, entry):
                if premise in seen:
                    continue
                seen.add(premise)
                if found := premise if self.is_finding(premise) else self.filled(premise):
                    findings[found] = None
                elif whole or not isinstance(pad.known[premise][1], Refutation):
                    queue.append((premise, pad.known[premise]))
        rules = [cause.rule for cause in causes if cause.rule]
        if whole:
            rules += [each for cause in causes for each in cause.others]
            rules += [each for rule in rules for each in self.book.joint.get(rule, ())]
        return Basis([*dict.fromkeys(rules)], [*findings])

    def search(self, suppositions: Iterable[int], enough: int) -> Iterator[Search]:
        """At each reach in turn, try the open suppositions until enough of them fail."""
        pad = self.pad
        candidates = [each for each in suppositions if pad.is_open(each)]
        # Suppositions that have come to rest, with the global rules or without.
        spent = set[tuple[int, bool]]()
        for rounds, is_wide in _REACHES:
            widely = is_wide and bool(self.book.globals)
            if is_wide and not widely and rounds < 4:
                continue
            found, tried = list[Refutation](), 0
            for literal in candidates[: _SAMPLE if widely and rounds < math.inf else None]:
                tried += 1
                outcome = (literal, widely) not in spent and pad.refute(literal, rounds, widely)
                if outcome is False:
                    spent.add((literal, widely))
                elif outcome is not True:
                    found.append(outcome)
                    if len(found) >= enough:
                        break
            yield Search(found, tried)


def concluded(refutation: Refutation) -> tuple[int, Reason]:
    return -refutation.supposed, (Cause(0), refutation)
