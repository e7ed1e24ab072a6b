"""What a solver has written down so far, with the reason for each entry, and what comes next.

It is unit propagation, with one difference. A *finding*, such as a cell's digit, is only put on
offer, and has no consequences until it is taken. All else, such as a digit ruled out of a cell, is
noted at once. So the offers are just the steps that could be made now.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from pzlc.authoring.reasoning.causes import Cause
from pzlc.authoring.reasoning.rulebook import AtMost, Global, Rulebook
from pzlc.compiler.logic.literals import TRUE


class Look(NamedTuple):
    """A global rule forced this, when the pad had so many entries. Why is worked out on demand."""

    rule: Global
    entries: int


class Refutation(NamedTuple):
    """`supposed` leads to a conflict. `entries` are the supposition's, with their reasons."""

    supposed: int
    entries: dict[int, Reason]
    conflict: Reason


# A cause, and a clause of which all but the entry itself is false; or one of the two above.
Reason = tuple[Cause, "Sequence[int] | Look | Refutation"]
TAKEN: Reason = (Cause(0), ())


class Pad:
    """`known` is in the order of writing."""

    def __init__(self, book: Rulebook) -> None:
        # That a piece is not laid is a note like a digit ruled out: there are far too many.
        self.steps = {
            literal
            for literal, finding in book.premises.findings.items()
            if finding.value is not False or finding.unknown not in book.premises.pieces
        }
        self.known: dict[int, Reason] = {}
        self.offers: dict[int, list[Reason]] = {}
        self.conflict: Reason | None = None
        self._check_time: Callable[[], None] = book.circuit.deadline.check
        self._queue: list[int] = []
        size = 2 * book.circuit.top + 1
        # Both are indexed by the literal whose truth sets them off, which may be negative.
        self._clauses: list[list[tuple[Cause, list[int]]]] = [[] for _ in range(size)]
        self._counts: list[list[AtMost]] = [[] for _ in range(size)]
        self._globals = book.globals
        self._note(TRUE, TAKEN)
        for cause, literals in book.disjunctions:
            clause: tuple[Cause, list[int]] = (cause, [*literals])
            if len(literals) > 1:
                self._clauses[-literals[0]].append(clause)
                self._clauses[-literals[1]].append(clause)
            elif literals:
                self._conclude(literals[0], clause)
            else:
                self.conflict = clause
        for count in book.counts:
            for literal in {*count.literals, *[-each for each in count.guard]}:
                self._counts[literal].append(count)
            if count.most <= 0:
                self._counts[TRUE].append(count)

    def _note(self, literal: int, reason: Reason) -> None:
        self.known[literal] = reason
        self._queue.append(literal)

    def _conclude(self, literal: int, reason: Reason) -> None:
        if literal in self.known:
            return
        if -literal in self.known:
            self.conflict = self.conflict or self.spelled(literal, reason, whole=True)
        elif literal in self.steps:
            self.offers.setdefault(literal, []).append(reason)
        else:
            self._note(literal, reason)

    def take(self, entries: Iterable[tuple[int, Reason]]) -> None:
        """Write these down, and note all that follows short of further findings."""
        for literal, reason in entries:
            self.offers.pop(literal, None)
            if -literal in self.known:
                self._conclude(literal, reason)
            elif literal not in self.known:
                self._note(literal, reason)
        self._propagate()

    def take_offers(self) -> None:
        self.take([(literal, reasons[0]) for literal, reasons in self.offers.items()])

    def _propagate(self) -> None:
        known, watches = self.known, self._clauses
        for literal in self._queue:
            if self.conflict:
                break
            for cause, guard, literals, most in self._counts[literal]:
                held = [-each for each in literals if each in known]
                if len(held) < most:
                    continue
                excuses = [each for each in guard if -each not in known]
                if len(held) > most and len(excuses) < 2:
                    reason = (cause, [*held[: most + 1], *guard])
                    if excuses:
                        self._conclude(excuses[0], reason)
                    else:
                        self.conflict = self.conflict or reason
                elif not excuses:
                    reason = (cause, [*held, *guard])
                    for each in literals:
                        if each not in known and -each not in known:
                            self._conclude(-each, reason)
            waiting, watches[literal] = watches[literal], []
            for entry in waiting:
                clause = entry[1]
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], -literal
                if clause[0] not in known:
                    for position in range(2, len(clause)):
                        if -clause[position] not in known:
                            clause[1], clause[position] = clause[position], -literal
                            break
                    else:
                        self._conclude(clause[0], entry)
                watches[-clause[1]].append(entry)
        self._queue.clear()

    def look_around(self) -> bool:
        """Ask the global rules, which takes a look at the whole board. True if they had news."""
        known, before = self.known, (len(self.known), len(self.offers))
        for rule in self._globals:
            if self.conflict or any(-each not in known for each in rule.guard):
                continue
            if breach := rule.watcher.breach(known):
                clause = [*[-each for each in breach.literals], *rule.guard]
                self.conflict = (rule.cause._replace(remark=breach.remark), clause)
                break
            reason = (rule.cause, Look(rule, len(known)))
            for literal in set(rule.watcher.forced(known)):
                if -literal not in known:
                    self._conclude(literal, reason)
        self._propagate()
        return bool(self.conflict) or before != (len(known), len(self.offers))

    def spelled(self, literal: int, reason: Reason, whole: bool = False) -> Reason:
        """An entry's reason as a clause; if `whole`, one that is sure to hold the entry too."""
        cause, body = reason
        if isinstance(body, Look):
            breach = body.rule.watcher.breach({-literal, *islice(self.known, body.entries)})
            assert breach is not None
            cause = cause._replace(remark=breach.remark)
            body = [*[-each for each in breach.literals], *body.rule.guard]
        if whole and not isinstance(body, Refutation) and literal not in body:
            body = [literal, *body]
        return cause, body

    def run_on(self, rounds: float, widely: bool) -> None:
        """Take every offer, again and again. `widely` consults the global rules too."""
        while not self.conflict:
            self._check_time()
            while widely and not self.offers and self.look_around() and not self.conflict:
                pass
            if self.conflict or not self.offers or rounds <= 0:
                return
            self.take_offers()
            rounds -= 1

    def refute(self, supposed: int, rounds: float, widely: bool) -> Refutation | bool:
        """Try a literal for some rounds, and rub it out again. There must be no offers.

        Without a conflict, the result is whether more rounds would have had anything to do.
        """
        before = len(self.known)
        self.take([(supposed, TAKEN)])
        self.run_on(rounds, widely)
        found: Refutation | bool = bool(self.offers)
        if self.conflict:
            entries = self.entries_behind(self.conflict, before)
            found = Refutation(supposed, entries, self.conflict)
        self.rub_out(before)
        return found

    def entries_behind(self, reason: Reason, since: int) -> dict[int, Reason]:
        """The entries from a position on that a reason rests on, in order."""
        wanted, found = set(premises_of(reason)), []
        for literal in islice(reversed(self.known), len(self.known) - since):
            if literal in wanted:
                found.append((literal, self.spelled(literal, self.known[literal])))
                wanted.update(premises_of(found[-1][1], literal))
        return dict(reversed(found))

    def rub_out(self, entries: int) -> None:
        for _ in range(len(self.known) - entries):
            self.known.popitem()
        self.offers, self.conflict = {}, None

    def is_open(self, literal: int) -> bool:
        return literal not in self.known and -literal not in self.known


def premises_of(reason: Reason, literal: int = 0) -> list[int]:
    """The entries from which a spelled reason leads to a literal, or to a conflict."""
    body = reason[1]
    assert not isinstance(body, Look)
    if not isinstance(body, Refutation):
        return [-each for each in body if each != literal and each != -TRUE]
    inner = [*body.entries.items(), (0, body.conflict)]
    used = [each for entry, why in inner for each in premises_of(why, entry)]
    return [each for each in dict.fromkeys(used) if each not in body.entries]
