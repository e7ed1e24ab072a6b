"""The next step of a solve: a forced value whose reason is small."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any

from pzlc.authoring.claims import Claim, claims_of, read_tokens
from pzlc.authoring.premises import Finding, Premises, RuleInstance, cells_of
from pzlc.authoring.verify import Fault, impossible
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.checking import checked
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import read_solution
from pzlc.dsl.diagnostics import Source
from pzlc.solvers.options import Options

# The most rule instances that a puzzle's hardest step may need, for each grade.
GRADES = {"easy": 3, "medium": 6, "hard": 12}
_HARDEST = "fiendish"
_POLISHED = 3


@dataclass(frozen=True, slots=True)
class Hint:
    """`finding` follows from `rules` and `known` alone, and not once any of them is dropped."""

    finding: Finding
    rules: tuple[RuleInstance, ...]
    known: tuple[Finding, ...]

    def to_json(self) -> dict[str, Any]:
        rules = [rule.to_json() for rule in self.rules]
        return {"finding": str(self.finding), "rules": rules, "known": list(map(str, self.known))}


@dataclass(frozen=True, slots=True)
class Advice:
    """`status` is `unique`, `multiple`, `unsolvable`, or `mistaken` if there are `mistakes`.

    Only the whole solve of a puzzle with one solution has a `grade`.
    """

    status: str
    hints: tuple[Hint, ...] = ()
    mistakes: tuple[Fault, ...] = ()
    grade: str | None = None

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "hints": [hint.to_json() for hint in self.hints],
            "mistakes": [mistake.to_json() for mistake in self.mistakes],
            "grade": self.grade,
        }


def grade_of(hints: Sequence[Hint]) -> str:
    hardest = max((len(hint.rules) for hint in hints), default=0)
    return next((name for name, most in GRADES.items() if hardest <= most), _HARDEST)


def _apart(first: Sequence[Cell], second: Sequence[Cell]) -> float:
    """A rule without places is about the whole board, and counts as near, but not nearest."""
    return min((abs(a[0] - b[0]) + abs(a[1] - b[1]) for a in first for b in second), default=0.5)


class _Tutor:
    """`known` are the literals settled so far, and `open` those that are forced but not yet."""

    def __init__(self, premises: Premises, known: list[int], forced: list[int]) -> None:
        self.premises = premises
        self.known = known
        self.open = dict.fromkeys(each for each in forced if each not in set(known))
        self._cells = {each: cells_of(premises.findings[each].place) for each in self.open}
        self._spots = {s: cells_of(rule.places) for s, rule in premises.instances.items()}
        self._nearest: dict[int, list[int]] = {}
        self._last: list[Cell] = []
        self._skip_givens()

    def _settle(self, literal: int) -> None:
        self.known.append(literal)
        del self.open[literal]

    def _skip_givens(self) -> None:
        """What a clue says outright of its own cell, such as a given digit, is no hint."""
        at: dict[Cell, list[int]] = {}
        for literal, cells in self._cells.items():
            for cell in cells:
                at.setdefault(cell, []).append(literal)
        for selector, rule in self.premises.instances.items():
            if rule.clues and len(rule.places) == 1 and isinstance(rule.places[0], Cell):
                candidates = [each for each in at.get(rule.places[0], ()) if each in self.open]
                own = [e for e in candidates if _is_on(self.premises.findings[e].place, rule)]
                for literal in self.premises.forced([selector], own):
                    self._settle(literal)

    def _rules_for(self, literal: int) -> list[int]:
        """Selectors that force a literal. Offered nearest first, the solver blames near ones."""
        if literal not in self._nearest:
            cells = self._cells[literal]
            self._nearest[literal] = sorted(
                self._spots, key=lambda s: _apart(cells, self._spots[s])
            )
        core = self.premises.core([-literal, *self.known, *self._nearest[literal]])
        return [each for each in core or () if each in self._spots]

    def hints(self) -> Iterator[Hint]:
        premises = self.premises
        while self.open:
            reasons: list[tuple[int, list[int]]] = []
            for literal in sorted(
                self.open, key=lambda each: _apart(self._cells[each], self._last)
            ):
                reasons.append((literal, self._rules_for(literal)))
                if len(reasons[-1][1]) <= 1:
                    break
            reasons.sort(key=lambda reason: len(reason[1]))
            polished = [
                (literal, premises.minimal([-literal, *self.known], rules))
                for literal, rules in reasons[: _POLISHED if len(reasons[0][1]) > 1 else 1]
            ]
            literal, rules = min(polished, key=lambda reason: len(reason[1]))
            core = premises.core([-literal, *rules, *self.known[::-1]]) or ()
            used = [each for each in core if each in premises.findings and each != -literal]
            yield Hint(
                premises.findings[literal],
                tuple(premises.instances[selector] for selector in rules),
                tuple(
                    premises.findings[each] for each in premises.minimal([-literal, *rules], used)
                ),
            )
            self._last = self._cells[literal]
            self._settle(literal)


def _is_on(place: Any, rule: RuleInstance) -> bool:
    cell = rule.places[0]
    return type(place) is Cell or (type(place[0]) is Cell and cell in place)


def _mistakes(premises: Premises, claims: Sequence[Claim]) -> list[Fault]:
    selectors = list(premises.instances)
    literals = list(dict.fromkeys(claim.literal for claim in claims))
    core = premises.core(selectors + literals)
    if core is None:
        return []
    wrong = {-literal for literal in premises.forced(selectors, [-each for each in literals])}
    if wrong:
        return [impossible(claim) for claim in claims if claim.literal in wrong]
    needed = set(premises.minimal(selectors, [each for each in core if each in set(literals)]))
    guilty = [claim for claim in claims if claim.literal in needed]
    message = f"no solution has all of these: {', '.join(claim.text for claim in guilty)}"
    return [Fault(message, (), tuple(cell for claim in guilty for cell in claim.cells))]


def advise(instance: Instance, partial: Source | None, options: Options, whole: bool) -> Advice:
    tokens = read_tokens(instance, partial, partial=True) if partial else {}
    with closing(Premises(instance, options)) as premises:
        selectors = list(premises.instances)
        if premises.solver.solve(selectors) is None:
            return Advice("unsolvable")
        claims = claims_of(premises, tokens, partial=True) if tokens else []
        if mistakes := _mistakes(premises, claims):
            return Advice("mistaken", mistakes=tuple(mistakes))
        claimed = [claim.literal for claim in claims]
        true = premises.solver.solve(selectors + claimed) or set()
        checked(instance, read_solution(instance.model, premises.context, true))
        holding = [literal for literal in premises.findings if literal in true]
        known = premises.forced(claimed, holding) if claimed else []
        # One question settles the usual case, in which everything is forced.
        differs = -premises.context.circuit.all_of(holding)
        is_unique = premises.core([*selectors, differs]) is not None
        forced = holding if is_unique else premises.forced(selectors + known, holding)
        hints = tuple(islice(_Tutor(premises, known, forced).hints(), None if whole else 1))
    grade = grade_of(hints) if whole and is_unique else None
    return Advice("unique" if is_unique else "multiple", hints, (), grade)
