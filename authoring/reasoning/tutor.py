"""Chooses each next step of a solve: the plainest one, and of those the nearest to the last."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pzlc.authoring.premises import Premises, apart, cells_of
from pzlc.authoring.reasoning.contradiction import contradiction
from pzlc.authoring.reasoning.pad import TAKEN, Look, Reason, Refutation
from pzlc.authoring.reasoning.reasoner import Basis, Reasoner, concluded
from pzlc.authoring.reasoning.telling import Account, Teller, titles
from pzlc.compiler.board.places import Cell

# So many suppositions that fail are compared, and so many findings that only a search can show.
_COMPARED = 12
_SEARCHED = 3
# Fewer of so many rule instances would be no easier to follow.
_MOST_POLISHED = 30
# A step that takes more rule instances than this is worth a look for a global rule's.
_PLAIN = 2


class Move(NamedTuple):
    """Findings that have one reason, each with all that it rests on."""

    bases: dict[int, Basis]
    account: Account


class Tutor:
    """`true` are the findings of a solution."""

    def __init__(self, reasoner: Reasoner, true: Sequence[int]) -> None:
        self.reasoner, self.pad, self.teller = reasoner, reasoner.pad, Teller(reasoner)
        # The same puzzle again, with the same literals, for a SAT solver.
        self._searcher: Premises | None = None
        self._open = [literal for literal in true if literal in self.pad.steps]
        self._wrong = sorted(set(reasoner.suppositions).difference(true))
        self._cells = {each: cells_of(f.place)[:2] for each, f in reasoner.names.items()}
        self._weights: dict[tuple[int, int], tuple[float, ...]] = {}
        self._last: list[Cell] = []

    def moves(self, together: bool) -> Iterator[Move]:
        """Until nothing more is forced. Unless `together`, a move has one finding."""
        pad = self.pad
        while any(map(pad.is_open, self._open)):
            self.reasoner.check()
            entries = self._offered(together) or self._refuted()
            if entries and entries[0][0] not in pad.steps:
                pad.take(entries)
                continue
            move = self._told(entries) if entries else self._searched()
            if move is None:
                return
            yield move
            self._last = self._cells[next(iter(move.bases))]
            pad.take(entries or [(literal, TAKEN) for literal in move.bases])

    def _told(self, entries: Sequence[tuple[int, Reason]]) -> Move:
        bases = {each[0]: self.reasoner.basis(*each, whole=True) for each in entries}
        return Move(bases, self.teller.deduction(entries))

    def _distance(self, literal: int) -> float:
        return apart(self._cells[literal], self._last)

    def _weight(self, literal: int, position: int) -> tuple[float, ...]:
        """That of a choice's value falls as the cells round it are filled, so it is not kept."""
        if (literal, position) not in self._weights or literal in self.reasoner.rivals:
            reason = self.pad.offers[literal][position]
            rules, findings = self.reasoner.basis(literal, reason)
            cause = self.pad.spelled(literal, reason)[0]
            # Elimination is harder to see than a rule, and a global rule hardest without a spot.
            extra = 1.5 * (not cause.rule) - 0.25 * bool(self.reasoner.shape_behind(reason))
            if isinstance(reason[1], Look):
                extra = 0.5 if cause.remark and cause.remark.shown else 0.75
            self._weights[literal, position] = (len(rules) + extra, len(findings) // 4)
        return self._weights[literal, position]

    def _plainest(self) -> tuple[tuple[float, ...], float, int, int] | None:
        weighed = [
            (self._weight(literal, position), self._distance(literal), literal, position)
            for literal, reasons in self.pad.offers.items()
            for position in range(len(reasons))
        ]
        return min(weighed, key=lambda each: (*each[:2], abs(each[2])), default=None)

    def _offered(self, together: bool) -> list[tuple[int, Reason]]:
        pad, best = self.pad, self._plainest()
        if best is None or best[0][0] > _PLAIN:
            while pad.look_around() and not pad.offers:
                self.reasoner.check()
            best = self._plainest()
        if best is None:
            return []
        literal, reason = best[2], pad.offers[best[2]][best[3]]
        entries = {literal: reason}
        if together and best[0][0] < _PLAIN and literal not in self.reasoner.rivals:
            gist = self._gist(literal, reason)
            for other, reasons in pad.offers.items():
                for position, each in enumerate(reasons):
                    is_alike = each[0].rule == reason[0].rule and other not in self.reasoner.rivals
                    is_plain = is_alike and self._weight(other, position)[0] < _PLAIN
                    if is_plain and self._gist(other, each) == gist:
                        entries.setdefault(other, each)
        return [*entries.items()]

    def _gist(self, literal: int, reason: Reason) -> object:
        """What the findings of one move have in common, besides their rule instance."""
        cause = self.pad.spelled(literal, reason)[0]
        if own := self.reasoner.shape_behind(reason) or (cause.remark and cause.remark[:2]):
            return own
        if cause.rule and self.reasoner.premises.instances[cause.rule].focus:
            return None
        return set(self.reasoner.basis(literal, reason).findings)

    def _refuted(self) -> list[tuple[int, Reason]]:
        """One finding, or else all the plainest notes that suppositions give."""
        reasoner, steps = self.reasoner, self.pad.steps

        def size(refutation: Refutation) -> tuple[int, bool, int]:
            rules = reasoner.basis(*concluded(refutation)).rules
            chain = len(steps.intersection(refutation.entries))
            return len(rules), -refutation.supposed not in steps, chain

        self._wrong = sorted(filter(self.pad.is_open, self._wrong), key=self._distance)
        for found, _ in reasoner.search(self._wrong, _COMPARED):
            if found:
                sizes = [*map(size, found)]
                best = [concluded(each) for each, own in zip(found, sizes) if own == min(sizes)]
                return best if min(sizes)[1] else best[:1]
        return []

    def _searched(self) -> Move | None:
        """Where no supposition is enough, a SAT solver says which rules it takes."""
        own = self.reasoner.premises
        premises = self._searcher = self._searcher or Premises(own.instance, own.options)
        known = [literal for literal in self.pad.known if self.reasoner.is_finding(literal)][::-1]
        spots = {each: cells_of(rule.places) for each, rule in premises.instances.items()}
        cores: list[tuple[int, list[int]]] = []
        for literal in sorted(filter(self.pad.is_open, self._open), key=self._distance):
            # Offered nearest first, the solver blames near ones.
            near = sorted(spots, key=lambda each: apart(self._cells[literal], spots[each]))  # noqa: B023
            core = premises.core([-literal, *known, *near])
            if core is None:
                self._open.remove(literal)
                continue
            cores.append((literal, core))
            if len(cores) == _SEARCHED:
                break
        if not cores:
            return None
        literal, core = min(cores, key=lambda each: sum(one in spots for one in each[1]))
        used = [each for each in core if each not in spots and each != -literal]
        rules = [each for each in core if each in spots]
        if len(rules) <= _MOST_POLISHED:
            rules = premises.minimal([-literal, *used], rules)
        core = premises.core([-literal, *rules, *used]) or []
        used = [each for each in used if each in core]
        instances = [premises.instances[rule] for rule in rules]
        account = contradiction(own.instance, own.options, rules, used, -literal) or Account()
        account.because = (
            f"otherwise every case fails ({titles(instances) or 'by the definitions'})"
        )
        account.marked += [place for rule in instances for place in rule.focus]
        return Move({literal: Basis(rules, used)}, account)

    def close(self) -> None:
        if self._searcher:
            self._searcher.close()
